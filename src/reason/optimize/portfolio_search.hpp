#pragma once

#include <cstdint>

#include "reason/optimize/incumbent.hpp"
#include "reason/optimize/search.hpp"

namespace satkit::maxsat {

/// Puts one question to the portfolio of `solve`: is there a better model, or any? Its arguments
/// about pigeons, parity and symmetry settle what no search for cores does. It cannot go on where
/// it stopped, so each turn is longer than all before.
class PortfolioSearch final : public Search {
 public:
  PortfolioSearch(const CostProblem& problem, Incumbent& incumbent, const OptimizeOptions& options)
      : problem_(problem), incumbent_(incumbent), options_(options) {}

  /// Whether the objectives are so small that a bound on them is quickly encoded.
  static bool can_bound(const KB& kb);

  /// Without a model it takes as long as it needs. With one, `can_bound` must hold.
  std::uint64_t run(std::uint64_t ticks, const Limits& limits) override;
  void add_to(OptimizeStatistics& totals) const override { add_part(totals_, totals); }

 private:
  const CostProblem& problem_;
  Incumbent& incumbent_;
  const OptimizeOptions& options_;
  std::uint64_t spent_ = 0;
  OptimizeStatistics totals_;
};

}  // namespace satkit::maxsat
