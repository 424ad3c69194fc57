// A variable that the counted ones define adds nothing to the count, unless it has weights. Gates
// show most such variables at little cost, and the solver the rest (Soos and Meel).

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include "engines/cdcl/simplify/gates.hpp"
#include "reason/count/simplify/simplify.hpp"

namespace satkit::counting {
namespace {

bool is_parity(const cdcl::Gate& gate) {
  return gate.kind == cdcl::Gate::Kind::parity ||
         (gate.kind == cdcl::Gate::Kind::if_then_else && gate.inputs[1] == ~gate.inputs[2]);
}

// Follows gates forward from the counted variables, taking in one more of those when it is stuck.
class GateFollower {
 public:
  GateFollower(Problem& problem, cdcl::OccurrenceLists& occurrences, const cdcl::Budget& budget)
      : problem_(problem), notes_(problem.variables.size()) {
    const cdcl::Database& database = occurrences.database();
    cdcl::GateFinder finder(occurrences);
    for (const Variable variable : database.variables.all()) {
      if (!database.is_free(variable)) continue;
      if (problem.role(variable) == Role::counted) starts_.push_back(variable);
      if (problem.variables[variable].weights || budget.is_spent()) continue;
      finder.find(variable, [&](const cdcl::Gate& gate) {
        for (const Literal input : gate.inputs)
          notes_[input.variable()].readers.push_back(gates_.size());
        gates_.push_back({variable, gate.inputs.size()});
        notes_[variable].is_output = true;
        notes_[variable].is_plain_output |= !is_parity(gate);
        return budget.is_spent();
      });
    }
  }

  // Any variable of a parity gate could be its output. Encoders mostly number inputs first.
  void run() {
    std::ranges::sort(starts_, {}, [this](Variable variable) {
      return std::tuple(notes_[variable].is_output, notes_[variable].is_plain_output, variable);
    });
    for (const Variable start : starts_) {
      if (notes_[start].is_known) continue;
      notes_[start].is_known = true;
      follow_from(start);
    }
  }

 private:
  struct Note {
    std::vector<std::size_t> readers;
    bool is_output = false;
    bool is_plain_output = false;
    bool is_known = false;
  };
  struct Waiting {
    Variable output;
    std::size_t unknown_inputs;
  };

  void follow_from(Variable start) {
    for (known_.assign(1, start); !known_.empty();) {
      const Variable input = known_.back();
      known_.pop_back();
      for (const std::size_t reader : notes_[input].readers) {
        Waiting& gate = gates_[reader];
        if (--gate.unknown_inputs > 0 || notes_[gate.output].is_known) continue;
        notes_[gate.output].is_known = true;
        problem_.variables[gate.output].role = Role::defined;
        known_.push_back(gate.output);
      }
    }
  }

  Problem& problem_;
  PerVariable<Note> notes_;
  std::vector<Waiting> gates_;
  std::vector<Variable> starts_;
  std::vector<Variable> known_;
};

// Holds the clauses twice. A counted variable has a switch that makes it equal to its twin.
class PadoaTester {
 public:
  PadoaTester(Problem& problem, std::uint64_t effort, const Limits& limits)
      : problem_(problem),
        size_(static_cast<std::uint32_t>(problem.variables.size())),
        questioner_(effort, limits),
        occurrences_(2 * std::size_t{size_}) {
    Pacer pacer(limits);
    std::vector<Literal> copy;
    for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
      const ClauseView clause = problem.clauses[index];
      pacer.throw_if_stopped(16 * clause.size());
      copy.clear();
      for (const Literal literal : clause) {
        copy.push_back(twin(literal));
        ++occurrences_[literal];
      }
      questioner_.engine.add_clause(clause);
      questioner_.engine.add_clause(copy);
    }
  }

  // Those that are easy to resolve away are tried first. They come last among the assumptions, so
  // the solver keeps its trail for the others.
  void test_counted() {
    std::vector<Variable> untested = with_role(Role::counted);
    std::ranges::sort(untested, std::greater(), [this](Variable variable) {
      return std::pair(
          occurrences_[Literal(variable, true)] * occurrences_[Literal(variable, false)], variable);
    });
    std::erase_if(untested, [this](Variable variable) {
      if (problem_.variables[variable].weights) tie(variable, {});
      return problem_.variables[variable].weights != nullptr;
    });
    std::vector<Literal> assumptions;
    for (const Variable variable : untested) {
      assumptions.push_back(switch_of(variable));
      tie(variable, {~switch_of(variable)});
    }
    for (; !untested.empty(); untested.pop_back()) {
      const Variable variable = untested.back();
      assumptions.resize(untested.size() - 1);
      assumptions.insert(assumptions.end(), {Literal(variable), ~twin(Literal(variable))});
      const bool is_defined =
          !questioner_.is_spent() && questioner_.ask(assumptions) == Status::unsat;
      if (is_defined) problem_.variables[variable].role = Role::defined;
      questioner_.engine.add_clause(
          std::array{is_defined ? ~switch_of(variable) : switch_of(variable)});
    }
  }

  void test_hidden(std::uint64_t effort) {
    std::vector<Variable> untested = with_role(Role::hidden);
    if (untested.empty()) return;
    questioner_.renew(effort);
    for (const Variable variable : with_role(Role::defined)) tie(variable, {});
    std::ranges::reverse(untested);
    while (!untested.empty() && !questioner_.is_spent()) {
      const Literal literal(untested.back());
      untested.pop_back();
      const Status status = questioner_.ask(std::array{literal, ~twin(literal)});

      if (status == Status::unsat) {
        problem_.variables[literal.variable()].role = Role::defined;
        tie(literal.variable(), {});
      } else if (status == Status::sat) {
        questioner_.charge(untested.size());
        std::erase_if(untested, [this](Variable other) {
          return questioner_.engine.is_true(Literal(other)) !=
                 questioner_.engine.is_true(twin(Literal(other)));
        });
      }
    }
  }

 private:
  Literal twin(Literal literal) const { return Literal::from_code(literal.code() + 2 * size_); }
  Literal switch_of(Variable variable) const { return twin(twin(Literal(variable))); }

  std::vector<Variable> with_role(Role role) const {
    std::vector<Variable> variables;
    for (std::uint32_t index = 0; index < size_; ++index) {
      if (problem_.role(Variable(index)) == role) variables.emplace_back(index);
    }
    return variables;
  }

  void tie(Variable variable, const Clause& unless) {
    for (const bool value : {true, false}) {
      Clause clause = unless;
      clause.add(Literal(variable, value));
      clause.add(twin(Literal(variable, !value)));
      questioner_.engine.add_clause(clause);
    }
  }

  Problem& problem_;
  std::uint32_t size_;
  Questioner questioner_;
  PerLiteral<std::uint64_t> occurrences_;
};

}  // namespace

void define_by_gates(Problem& problem, cdcl::OccurrenceLists& occurrences,
                     const cdcl::Budget& budget) {
  GateFollower(problem, occurrences, budget).run();
}

void define_by_padoa(Problem& problem, std::uint64_t effort, const Limits& limits) {
  // Such a problem has no room for its twin, and no time.
  if (problem.variables.size() > effort / 64) return;
  PadoaTester tester(problem, effort, limits);
  tester.test_counted();
  tester.test_hidden(effort);
}

}  // namespace satkit::counting
