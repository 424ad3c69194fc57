#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "reason/count/methods.hpp"
#include "reason/count/search/searches.hpp"
#include "reason/count/simplify/simplify.hpp"
#include "satkit/solve.hpp"

namespace satkit::counting {
namespace {

// Notes the model as the phases.
bool solver_finds_model(Problem& problem, const Limits& limits) {
  Pacer pacer(limits);
  KB kb(Symbols::numbered(problem.variables.size()));
  for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
    pacer.throw_if_stopped(2 * problem.clauses[index].size());
    kb.add_clause(problem.clauses[index]);
  }
  const SolveResult result = solve(kb, {}, limits);
  if (result.status == Status::unknown) throw Interrupted();
  if (!result.model) return false;
  for (std::uint32_t index = 0; index < problem.variables.size(); ++index) {
    problem.variables[Variable(index)].phase = result.model->is_true(Variable(index));
  }
  return true;
}

// Adds a unit clause against each literal that weighs nothing.
void rule_out_weightless(Problem& problem) {
  for (std::uint32_t code = 0; code < 2 * problem.variables.size(); ++code) {
    const Literal literal = Literal::from_code(code);
    const auto& weights = problem.variables[literal.variable()].weights;
    if (weights && weights->of(literal).is_zero()) problem.clauses.add(std::array{~literal});
  }
}

bool has_weightless_literal(const VariableFacts& facts) {
  return facts.weights && (facts.weights->of_true.is_zero() || facts.weights->of_false.is_zero());
}

struct Size {
  explicit Size(const Problem& problem)
      : literals(problem.clauses.literal_count()),
        counted(problem.count_with(Role::counted)),
        hidden(problem.count_with(Role::hidden)) {}

  bool is_well_below(const Size& other) const {
    // With nothing hidden, a defined variable is no gain if resolving it away added literals.
    const bool has_fewer_counted =
        10 * counted < 9 * other.counted && (hidden > 0 || literals <= other.literals);
    return 20 * literals < 19 * other.literals || has_fewer_counted ||
           10 * hidden < 9 * other.hidden;
  }

  std::size_t literals;
  std::size_t counted;
  std::size_t hidden;
};

// Most files need little search, and others much simplifying. So the two take turns of growing
// length, and the search starts anew whenever simplifying has paid.
class Schedule {
 public:
  Schedule(Problem problem, const Task& task)
      : problem_(std::move(problem)), task_(task), methods_(task.methods), limits_(task.limits) {}

  Tally run() {
    constexpr int rounds = 3;
    constexpr std::uint64_t growth = 8;
    constexpr std::uint64_t turn_growth =
        5;  // The first turn is long, for the sake of small files.
    tidy(problem_, methods_, limits_);
    restart_if_it_pays(0);
    const std::uint64_t passes = 30 * std::uint64_t{problem_.clauses.literal_count()};
    // With such small separators the search takes nearly linear time, and simplifying as long.
    const bool is_thin = searched_cost_ < 10 * static_cast<double>(problem_.variables.size());
    std::uint64_t turn =
        methods_.first_search == 0 ? 0 : methods_.first_search + (is_thin ? growth : 1) * passes;
    std::uint64_t simplifying = 300'000 + passes;
    std::uint64_t decomposing = 3 * simplifying;
    for (int round = 0; round < rounds; ++round, turn *= turn_growth, decomposing *= growth) {
      if (std::optional<Tally> tally = searches_->run(turn)) return std::move(*tally);
      if (round == 0 && methods_.solver && !solver_finds_model(problem_, limits_)) return {};
      const Size before(problem_);
      simplify(problem_, methods_, simplifying, limits_);
      simplifying *= Size(problem_).is_well_below(before) ? growth : 2;
      restart_if_it_pays(decomposing);
    }
    return searches_->run(UINT64_MAX).value_or(Tally());
  }

 private:
  void restart_if_it_pays(std::uint64_t effort) {
    Pacer pacer(limits_);
    Decomposition tree = decompose(problem_.clauses, effort, pacer);
    const Size size(problem_);
    const bool has_better_tree = !tree.is_dense() && 1.4 * tree.cost < searched_cost_;
    const bool pays = has_better_tree || size.is_well_below(searched_size_);
    if (searches_ && methods_.first_search != 0 && !pays) return;
    searched_size_ = size;
    searched_cost_ = tree.cost;
    searches_.emplace(problem_, std::move(tree), task_);
  }

  Problem problem_;
  const Task& task_;
  const Methods& methods_;
  const Limits& limits_;
  std::optional<Searches> searches_;
  Size searched_size_{problem_};
  double searched_cost_ = 0;
};

}  // namespace

Tally total_of(Problem problem, const Task& task) {
  std::optional<Problem> with_weightless;
  if (std::ranges::any_of(problem.variables, has_weightless_literal)) {
    with_weightless = problem;
    rule_out_weightless(problem);
  }
  Tally tally = Schedule(std::move(problem), task).run();
  if (!tally.has_model && with_weightless)
    tally.has_model = solver_finds_model(*with_weightless, task.limits);
  return tally;
}

}  // namespace satkit::counting
