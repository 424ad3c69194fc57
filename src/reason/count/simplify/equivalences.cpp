// Each model that is found parts the variables that it shows to differ. What no model can part is
// equivalent, and the backbone is the class of a constant.
//
// `satkit::backbone` must be complete, so it asks about chunks of literals, and waits for the
// portfolio. This finder may give up on any literal, and each of its models serves the
// equivalences.

#include <array>
#include <vector>

#include "core/numbers/random.hpp"
#include "reason/count/simplify/simplify.hpp"

namespace satkit::counting {
namespace {

class EquivalenceFinder {
 public:
  EquivalenceFinder(CountProblem& problem, std::uint64_t effort, const Limits& limits)
      : problem_(problem),
        solver_(effort, limits),
        constant_(static_cast<std::uint32_t>(problem.variables.size())),
        leaders_(constant_, constant_) {
    Pacer pacer(limits);
    for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
      pacer.throw_if_stopped(8 * problem.clauses[index].size());
      solver_.engine.add_clause(problem.clauses[index]);
    }
    for (std::uint32_t index = 0; index < constant_; ++index) {
      solver_.engine.keep(Variable(index));
      solver_.engine.prefer(usual(index));
    }
  }

  void run() {
    Status status = Status::unknown;
    while (status == Status::unknown && !solver_.is_spent()) status = solver_.ask({});
    if (status == Status::unsat) problem_.clauses.add({});
    if (status != Status::sat) return;
    for (std::uint32_t index = 0; index < constant_; ++index) {
      problem_.variables[Variable(index)].phase = solver_.engine.is_true(Literal(Variable(index)));
    }
    for (std::uint32_t index = 0; index < constant_; ++index) {
      while (leaders_[index] == constant_ && !solver_.is_spent()) test_unit(index);
    }
    for (std::uint32_t index = 0; index < constant_; ++index) {
      while (leaders_[index] != index && !solver_.is_spent()) test_pair(index, leaders_[index]);
    }
  }

 private:
  Literal usual(std::uint32_t index) const {
    return Literal(Variable(index), problem_.variables[Variable(index)].phase);
  }

  void test_unit(std::uint32_t index) {
    const std::array unit{usual(index)};
    const Status status = look_for(std::array{~unit[0]});
    if (status == Status::unsat) add(unit);
    if (status != Status::sat) leaders_[index] = index;
  }

  void test_pair(std::uint32_t index, std::uint32_t leader) {
    const std::array one_way{usual(index), ~usual(leader)};
    const std::array other_way{~usual(index), usual(leader)};
    Status status = look_for(one_way);
    if (status == Status::unsat) status = look_for(other_way);
    if (status == Status::unsat) {
      add(one_way);
      add(other_way);
    }
    if (status != Status::sat) leaders_[index] = index;
  }

  void add(ClauseView clause) {
    solver_.engine.add_clause(clause);
    problem_.clauses.add(clause);
  }

  Status look_for(ClauseView literals) {
    const Status status = solver_.ask(literals);
    if (status != Status::sat) return status;
    part_classes();
    // A model far from the last parts more.
    for (std::uint32_t index = 0; index < constant_; ++index) {
      if (leaders_[index] == index) continue;
      const bool flips = leaders_[index] == constant_ || random_.coin();
      solver_.engine.prefer(flips ? ~usual(index) : usual(index));
    }
    solver_.charge(constant_);
    return status;
  }

  void part_classes() {
    const auto is_usual = [this](std::uint32_t index) {
      return index == constant_ || solver_.engine.is_true(usual(index));
    };
    new_leaders_.assign(constant_ + 1, constant_);
    for (std::uint32_t index = 0; index < constant_; ++index) {
      std::uint32_t& leader = leaders_[index];
      if (leader == index || is_usual(index) == is_usual(leader)) continue;
      if (new_leaders_[leader] == constant_) new_leaders_[leader] = index;
      leader = new_leaders_[leader];
    }
  }

  CountProblem& problem_;
  BudgetedSolver solver_;
  std::uint32_t constant_;              // Stands for a variable that is always true.
  std::vector<std::uint32_t> leaders_;  // The first variable of each one's class.
  std::vector<std::uint32_t> new_leaders_;
  Random random_{0};
};

}  // namespace

void add_backbone_and_equivalences(CountProblem& problem, std::uint64_t effort,
                                   const Limits& limits) {
  EquivalenceFinder(problem, effort, limits).run();
}

}  // namespace satkit::counting
