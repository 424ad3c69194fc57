// Which search, or simplifying, gets the next turn.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "reason/count/problem.hpp"
#include "reason/count/search/clause_splitter.hpp"
#include "reason/count/search/counter.hpp"
#include "reason/count/search/decomposition.hpp"
#include "reason/count/search/tree_splitter.hpp"
#include "reason/count/simplify/simplify.hpp"
#include "satkit/solve.hpp"

namespace satkit::counting {
namespace {

constexpr std::uint64_t usual_share = 4;
constexpr std::uint64_t late_start = 500'000;  // Small files are done before a long shot begins.

// How many of the largest bags the variables would fill.
std::size_t narrowness_of(const CountProblem& problem, const Decomposition& tree) {
  return problem.variables.size() / (tree.width + 1);
}

// An encoder's order of variables may mean something. Random formulas have one length of clause.
// The portfolio's `structure_of` needs a KB and sorts a sample of it, to choose among engines. Here
// the clauses change with each restart, and a wrong guess costs only a fifth of the time.
bool may_be_encoded(const ClauseSet& clauses) {
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    if (clauses[index].size() == 2 || clauses[index].size() != clauses[0].size()) return true;
  }
  return false;
}

// Propagation spares most of the steps, and the more so the more there are. In a long row of gates,
// such as a counter's, it may spare nearly all.
std::uint64_t share_of_tree(const CountProblem& problem, const Decomposition& tree) {
  if (!TreeSplitter::can_serve(problem, tree)) return 0;
  const double most_steps = TreeSplitter::most_steps(tree);
  const bool is_row_of_gates =
      narrowness_of(problem, tree) >= 16 &&
      10 * problem.count_with(VariableKind::counted) < problem.variables.size();
  // Its steps are then hardly cheaper than those that read the clauses.
  if (narrowness_of(problem, tree) < 4) return most_steps < 2e8 ? 1 : 0;
  if (most_steps < 2e7) return 3 * usual_share;
  if (most_steps < 2e8 || is_row_of_gates) return usual_share;
  return most_steps < 2e9 ? 1 : 0;
}

// The ways to search one problem that its decomposition makes promising. Any of them may be a
// thousand times the fastest, so they take turns, and share the memory.
class Searches {
 public:
  Searches(CountProblem problem, Decomposition tree, const CountTask& task)
      : problem_(std::move(problem)), tree_(std::move(tree)), task_(task) {
    const Methods& methods = task.methods;
    const std::uint64_t tree_share = methods.tree_search ? share_of_tree(problem_, tree_) : 0;
    const bool is_wide = narrowness_of(problem_, tree_) < 6;
    if (methods.clause_search || tree_share == 0)
      entries_.push_back({tree_.is_dense() ? Way::by_vsads : Way::by_priorities, usual_share});
    if (tree_share > 0) {
      entries_.push_back({Way::by_tree, tree_share, tree_share == 1 ? late_start : 0});
    } else if (is_wide && may_be_encoded(problem_.clauses)) {
      entries_.push_back({Way::by_number, 1, late_start});
    }
  }

  // As `Counter::run`.
  std::optional<Total> run(std::uint64_t budget) {
    constexpr std::uint64_t shortest_turn = 200'000;
    while (budget > 0) {
      Entry& entry = *std::ranges::min_element(
          entries_, {}, [](const Entry& one) { return one.spent / one.share; });
      // Long turns keep the processor's caches warm.
      const std::uint64_t turn = std::min(budget, shortest_turn + entry.spent / 8);
      if (!entry.counter) entry.counter = start(entry.way);
      if (std::optional<Total> total = entry.counter->run(turn)) return total;
      entry.spent += turn;
      budget -= turn;
    }
    return std::nullopt;
  }

 private:
  enum class Way : std::uint8_t { by_priorities, by_tree, by_vsads, by_number };
  struct Entry {
    Way way;
    std::uint64_t share;
    std::uint64_t spent = 0;
    std::unique_ptr<Counter> counter;  // Made at its first turn.
  };

  PerVariable<double> priorities_for(Way way, std::size_t variable_count) const {
    Pacer pacer(task_.limits);
    if (way == Way::by_priorities) return priorities_from(tree_, variable_count, pacer);
    PerVariable<double> priorities(variable_count);
    if (way == Way::by_vsads) return priorities;
    for (std::uint32_t index = 0; index < variable_count; ++index) {
      priorities[Variable(index)] = 1e6 * static_cast<double>(variable_count - index);
    }
    return priorities;
  }

  std::unique_ptr<Counter> start(Way way) {
    const auto make_splitter =
        [&](CountProblem& problem,
            const LearningPropagator& propagator) -> std::unique_ptr<Splitter> {
      if (way == Way::by_tree) return std::make_unique<TreeSplitter>(problem, propagator, tree_);
      return std::make_unique<ClauseSplitter>(problem, propagator,
                                              priorities_for(way, problem.variables.size()),
                                              task_.methods.drop_blocked, task_.limits);
    };
    const bool is_only = entries_.size() == 1;
    auto counter = std::make_unique<Counter>(is_only ? std::move(problem_) : problem_,
                                             make_splitter, task_.cache_bytes / entries_.size(),
                                             task_.statistics, task_.limits);
    if (is_only) tree_ = {};
    return counter;
  }

  CountProblem problem_;
  Decomposition tree_;
  const CountTask& task_;
  std::vector<Entry> entries_;
};

// Notes the model as the phases.
bool solver_finds_model(CountProblem& problem, const Limits& limits) {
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
void rule_out_weightless(CountProblem& problem) {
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
  explicit Size(const CountProblem& problem)
      : literals(problem.clauses.literal_count()),
        counted(problem.count_with(VariableKind::counted)),
        hidden(problem.count_with(VariableKind::hidden)) {}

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
  Schedule(CountProblem problem, const CountTask& task)
      : problem_(std::move(problem)), task_(task), methods_(task.methods), limits_(task.limits) {}

  Total run() {
    constexpr int rounds = 3;
    constexpr std::uint64_t growth = 8;
    constexpr std::uint64_t turn_growth = 5;  // The first is long, for the sake of small files.
    tidy(problem_, methods_, limits_);
    restart_if_it_pays(0);
    const std::uint64_t passes = 30 * std::uint64_t{problem_.clauses.literal_count()};
    // With such small separators the search takes a few passes for each halving of the tree, and
    // simplifying may take far longer.
    const bool is_thin = searched_cost_ < 20 * static_cast<double>(problem_.variables.size());
    const std::uint64_t halvings = std::bit_width(problem_.variables.size());
    std::uint64_t turn = methods_.first_search == 0
                             ? 0
                             : methods_.first_search + (is_thin ? 2 * halvings : 1) * passes;
    std::uint64_t simplifying = 300'000 + passes;
    std::uint64_t decomposing = 3 * simplifying;
    for (int round = 0; round < rounds; ++round, turn *= turn_growth, decomposing *= growth) {
      if (std::optional<Total> total = searches_->run(turn)) return std::move(*total);
      if (round == 0 && methods_.solver && !solver_finds_model(problem_, limits_)) return {};
      const Size before(problem_);
      simplify(problem_, methods_, simplifying, limits_);
      simplifying *= Size(problem_).is_well_below(before) ? growth : 2;
      restart_if_it_pays(decomposing);
    }
    return searches_->run(UINT64_MAX).value_or(Total());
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

  CountProblem problem_;
  const CountTask& task_;
  const Methods& methods_;
  const Limits& limits_;
  std::optional<Searches> searches_;
  Size searched_size_{problem_};
  double searched_cost_ = 0;
};

}  // namespace

Total total_of(CountProblem problem, const CountTask& task) {
  std::optional<CountProblem> with_weightless;
  if (std::ranges::any_of(problem.variables, has_weightless_literal)) {
    with_weightless = problem;
    rule_out_weightless(problem);
  }
  Total total = Schedule(std::move(problem), task).run();
  if (!total.has_model && with_weightless)
    total.has_model = solver_finds_model(*with_weightless, task.limits);
  return total;
}

}  // namespace satkit::counting
