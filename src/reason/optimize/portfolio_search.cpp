#include "reason/optimize/portfolio_search.hpp"

#include <algorithm>
#include <optional>

#include "engines/portfolio/portfolio.hpp"

namespace satkit::maxsat {

bool PortfolioSearch::can_bound(const KB& kb) {
  constexpr Cost most_weight = 1000;
  Cost total = 0;
  for (const Objective& objective : kb.objectives()) {
    for (std::size_t index = 0; index < objective.size() && total <= most_weight; ++index) {
      const Cost weight = objective[index].weight;
      total += std::max({weight, -weight, Cost{1}});
    }
  }
  return total <= most_weight;
}

std::uint64_t PortfolioSearch::run(std::uint64_t ticks, const Limits& limits) {
  constexpr portfolio::Effort effort_per_tick = 20;
  constexpr std::string_view finder = "the portfolio";
  const Optimum best = incumbent_.optimum();
  std::optional<KB> better;
  if (best.model) better = restricted_to_better(problem_.source(), best.values);
  ticks = std::max(8 * ticks, 2 * spent_);
  std::uint64_t spent = 0;
  const auto is_over = [&](portfolio::Effort effort) {
    spent = effort / effort_per_tick;
    return incumbent_.is_closed() || (better ? spent >= ticks : incumbent_.version() != 0);
  };
  const SolveResult result = portfolio::run(better ? *better : problem_.hard(),
                                            {.seed = options_.seed + spent_,
                                             .techniques = options_.techniques,
                                             .max_conflicts = options_.max_conflicts},
                                            limits, is_over);
  add_part({result.statistics, 0, result.statistics.flips}, totals_);
  if (result.model) incumbent_.offer(*result.model, finder);
  if (result.status == Status::unsat) incumbent_.close(finder);
  spent += problem_.hard().literal_count() + 1;
  if (better) spent_ += spent;
  return spent;
}

}  // namespace satkit::maxsat
