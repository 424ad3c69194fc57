#include "reason/optimize/relaxation.hpp"

#include <algorithm>
#include <cstdint>

#include "core/work/pacer.hpp"

namespace satkit::maxsat {
namespace {

// Adds up the weights of each variable's two literals.
Goals merged(std::vector<Goal> goals) {
  std::ranges::stable_sort(goals, {}, [](const Goal& goal) { return goal.literal.variable(); });
  Goals sum;
  for (const Goal& goal : goals) {
    if (sum.goals.empty() || sum.goals.back().literal.variable() != goal.literal.variable()) {
      sum.goals.push_back(goal);
      continue;
    }
    Goal& last = sum.goals.back();
    if (last.literal == goal.literal) {
      last.weight += goal.weight;
      continue;
    }
    const Cost common = std::min(last.weight, goal.weight);
    sum.least += common;
    if (goal.weight > last.weight) last = goal;
    last.weight -= common;
  }
  std::erase_if(sum.goals, [](const Goal& goal) { return goal.weight == 0; });
  return sum;
}

}  // namespace

Goals load_relaxed(cdcl::Engine& engine, const CostProblem& problem, Sums sums, Cost upper,
                   const Limits& limits) {
  sums == Sums::as_stated && !problem.stated().caps.empty()
      ? engine.add_form(problem.stated(), limits)
      : engine.add_clauses(problem.hard(), limits);
  engine.declare_variables(problem.stated().variable_count);
  Pacer pacer(limits);
  std::vector<Goal> goals;
  for (std::size_t index = 0; index < problem.soft().size(); ++index) {
    const ClauseView clause = problem.soft()[index];
    pacer.throw_if_stopped(16 * clause.size());
    if (problem.weight(index) >= upper) {
      engine.add_clause(clause);
    } else if (clause.size() == 1) {
      goals.push_back({clause[0], problem.weight(index)});
    } else {
      const Literal broken(engine.add_variable());
      Clause relaxed(clause);
      relaxed.add(broken);
      engine.add_clause(relaxed);
      goals.push_back({~broken, problem.weight(index)});
    }
  }
  Goals sum = merged(std::move(goals));
  for (const Goal& goal : sum.goals) engine.keep(goal.literal.variable());
  return sum;
}

Cost offer_model(const cdcl::Engine& engine, const CostProblem& problem, Incumbent& incumbent,
                 std::string_view finder) {
  const auto is_true = [&engine](Literal literal) { return engine.is_true(literal); };
  Cost cost = 0;
  for (std::size_t index = 0; index < problem.soft().size(); ++index) {
    if (std::ranges::none_of(problem.soft()[index], is_true)) cost += problem.weight(index);
  }
  if (cost >= incumbent.upper()) return cost;
  Assignment model(problem.hard().variable_count(), Truth::is_false);
  for (const Variable variable : problem.symbols()) model.set(variable, is_true(Literal(variable)));
  incumbent.offer(model, finder);
  return cost;
}

void add_statistics(const cdcl::Engine& engine, OptimizeStatistics& totals) {
  const SolverStatistics own = engine.statistics();
  totals.conflicts += own.conflicts;
  totals.decisions += own.decisions;
  totals.propagations += own.propagations;
  totals.restarts += own.restarts;
}

}  // namespace satkit::maxsat
