#include "reason/optimize/cost_problem.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "core/memory/indexed.hpp"
#include "logic/soft_clauses.hpp"
#include "satkit/optimize.hpp"

namespace satkit::maxsat {

CostProblem::CostProblem(const KB& kb, std::span<const Cost> settled, const Limits& limits)
    : source_(kb), settled_(settled.begin(), settled.end()), hard_(restricted_to(kb, settled)) {
  constexpr Cost highest_ceiling = Cost{1} << 120;
  for (const Objective& objective : kb.objectives().subspan(settled.size())) {
    const SoftClauses soft = to_soft_clauses(objective, hard_, limits);
    std::uint64_t step = 0;
    for (const std::uint64_t weight : soft.weights) step = std::gcd(step, weight);
    step = std::max<std::uint64_t>(step, 1);
    const Cost base = std::accumulate(soft.weights.begin(), soft.weights.end(), Cost{0}) / step + 1;
    if (base > highest_ceiling / ceiling_) break;

    ceiling_ *= base;
    digits_.push_back({soft.constant, step, base});
    for (Cost& weight : weights_) weight *= base;
    for (const std::uint64_t weight : soft.weights) weights_.push_back(weight / step);
    for (const ClauseView clause : soft.clauses) soft_.add(clause);
  }
  stated_ = linear_form(hard_, limits);

  PerVariable<bool> is_used(stated_.variable_count);
  for (const ClauseSet* clauses : {&stated_.clauses, &soft_}) {
    for (std::size_t index = 0; index < clauses->size(); ++index) {
      for (const Literal literal : (*clauses)[index]) is_used[literal.variable()] = true;
    }
  }
  for (const LinearCap& cap : stated_.caps) {
    for (const LinearTerm& term : cap.terms) is_used[term.literal.variable()] = true;
  }
  for (std::uint32_t index = 0; index < hard_.variable_count(); ++index) {
    if (is_used[Variable(index)]) symbols_.emplace_back(index);
  }
}

Sums CostProblem::best_for_refuting() const {
  constexpr std::size_t most_growth = 6;
  return hard_.literal_count() > most_growth * stated_.literal_count() ? Sums::as_stated
                                                                       : Sums::as_clauses;
}

Cost CostProblem::cost_of(std::span<const Cost> values) const {
  Cost cost = 0;
  std::size_t rank = settled_.size();
  for (const Digit& digit : digits_) {
    const Cost value = signed_for(source_.objectives()[rank], values[rank]);
    cost = cost * digit.base + (value - digit.least) / digit.step;
    ++rank;
  }
  return cost;
}

// A digit of the bound holds only if the higher ones are known to be the optimum's.
std::vector<Cost> CostProblem::bounds_from(Cost lower, std::span<const Cost> values) const {
  std::vector<Cost> bounds = settled_;
  Cost place = ceiling_;
  lower = std::min(lower, ceiling_ - 1);
  for (const Digit& digit : digits_) {
    const std::size_t rank = bounds.size();
    place /= digit.base;
    const Cost value = digit.least + lower / place * digit.step;
    bounds.push_back(signed_for(source_.objectives()[rank], value));
    lower = !values.empty() && values[rank] == bounds.back() ? lower % place : 0;
  }
  for (const Objective& objective : source_.objectives().subspan(bounds.size())) {
    bounds.push_back(ideal_value(objective));
  }
  return bounds;
}

Cost ideal_value(const Objective& objective) {
  Cost value = objective.constant();
  for (std::size_t index = 0; index < objective.size(); ++index) {
    const Cost weight = objective[index].weight;
    if (signed_for(objective, weight) < 0) value += weight;
  }
  return value;
}

}  // namespace satkit::maxsat
