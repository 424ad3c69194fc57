#include "reason/count/search/searches.hpp"

#include <algorithm>
#include <utility>

#include "reason/count/search/clause_splitter.hpp"
#include "reason/count/search/tree_splitter.hpp"

namespace satkit::counting {
namespace {

constexpr std::uint64_t usual_share = 4;
constexpr std::uint64_t late_start = 500'000;  // Small files are done before a long shot begins.

std::size_t narrowness_of(const Problem& problem, const Decomposition& tree) {
  return problem.variables.size() / (tree.width + 1);
}

// An encoder's order of variables may mean something. Random formulas have one length of clause.
bool may_be_encoded(const ClauseSet& clauses) {
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    if (clauses[index].size() == 2 || clauses[index].size() != clauses[0].size()) return true;
  }
  return false;
}

// Propagation spares most of the steps, and the more so the more there are. In a long row of gates,
// such as a counter's, it may spare nearly all.
std::uint64_t share_of_tree(const Problem& problem, const Decomposition& tree) {
  if (!TreeSplitter::can_serve(problem, tree)) return 0;
  const double most_steps = TreeSplitter::most_steps(tree);
  const bool is_row_of_gates = narrowness_of(problem, tree) >= 16 &&
                               10 * problem.count_with(Role::counted) < problem.variables.size();
  // Its steps are then hardly cheaper than those that read the clauses.
  if (narrowness_of(problem, tree) < 4) return most_steps < 2e8 ? 1 : 0;
  if (most_steps < 2e7) return 3 * usual_share;
  if (most_steps < 2e8 || is_row_of_gates) return usual_share;
  return most_steps < 2e9 ? 1 : 0;
}

}  // namespace

Searches::Searches(Problem problem, Decomposition tree, const Task& task)
    : problem_(std::move(problem)), tree_(std::move(tree)), task_(task) {
  const Methods& methods = task.methods;
  const std::uint64_t tree_share = methods.tree_search ? share_of_tree(problem_, tree_) : 0;
  const std::size_t narrowness = narrowness_of(problem_, tree_);
  if (methods.clause_search || tree_share == 0)
    entries_.push_back({tree_.is_dense() ? Way::by_demand : Way::by_priorities, usual_share});
  if (tree_share > 0) {
    entries_.push_back({Way::by_tree, tree_share, tree_share == 1 ? late_start : 0});
  } else if (narrowness < 6) {
    if (may_be_encoded(problem_.clauses)) entries_.push_back({Way::by_number, 1, late_start});
  } else if (narrowness < 16) {
    entries_.push_back({Way::by_demand, usual_share / 2});
  }
}

PerVariable<double> Searches::priorities_for(Way way, std::size_t variable_count) const {
  Pacer pacer(task_.limits);
  if (way == Way::by_priorities) return priorities_from(tree_, variable_count, pacer);
  PerVariable<double> priorities(variable_count);
  if (way == Way::by_demand) return priorities;
  for (std::uint32_t index = 0; index < variable_count; ++index) {
    priorities[Variable(index)] = 1e6 * static_cast<double>(variable_count - index);
  }
  return priorities;
}

std::unique_ptr<Counter> Searches::start(Way way) {
  const auto make_splitter = [&](Problem& problem,
                                 const Learner& learner) -> std::unique_ptr<Splitter> {
    if (way == Way::by_tree) return std::make_unique<TreeSplitter>(problem, learner, tree_);
    return std::make_unique<ClauseSplitter>(problem, learner,
                                            priorities_for(way, problem.variables.size()),
                                            task_.methods.drop_idle, task_.limits);
  };
  const bool is_only = entries_.size() == 1;
  auto counter = std::make_unique<Counter>(is_only ? std::move(problem_) : problem_, make_splitter,
                                           task_.cache_bytes / entries_.size(), task_.statistics,
                                           task_.limits);
  if (is_only) tree_ = {};
  return counter;
}

std::optional<Tally> Searches::run(std::uint64_t budget) {
  constexpr std::uint64_t shortest_turn = 200'000;
  while (budget > 0) {
    Entry& entry = *std::ranges::min_element(
        entries_, {}, [](const Entry& one) { return one.spent / one.share; });
    // Long turns keep the processor's caches warm.
    const std::uint64_t turn = std::min(budget, shortest_turn + entry.spent / 8);
    if (!entry.counter) entry.counter = start(entry.way);
    if (std::optional<Tally> tally = entry.counter->run(turn)) return tally;
    entry.spent += turn;
    budget -= turn;
  }
  return std::nullopt;
}

}  // namespace satkit::counting
