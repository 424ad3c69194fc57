#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engines/linear/relaxation.hpp"
#include "reason/optimize/core_search.hpp"

namespace satkit::maxsat {

/// Asks a clause learner for a better model, again and again, under a cap on the cost that it
/// propagates as it is. Where cores are large or hard, this proves the optimum sooner.
///
/// It begins as a core-guided search, and also caps the cost as those cores restate it (Berg,
/// Demirović and Stuckey). Where the KB has sums, a further cap is Lagrange's, which knows what
/// they and the cost say together.
class CappedSearch final : public Search {
 public:
  CappedSearch(const CostProblem& problem, Incumbent& incumbent, const SolverOptions& options,
               std::uint64_t boosting_ticks)
      : problem_(problem),
        incumbent_(incumbent),
        cores_(problem, incumbent, options, {.initial_phase = false}, Sums::as_stated),
        boosting_ticks_(boosting_ticks) {}

  /// The incumbent has a model.
  std::uint64_t run(std::uint64_t ticks, const Limits& limits) override;
  void add_to(OptimizeStatistics& totals) const override { cores_.add_to(totals); }

 private:
  // A cost in coarser units, if it would not fit a cap. Rounding down only makes the cap weaker.
  struct CostCap {
    explicit CostCap(const Goals& cost);
    /// For the models that cost less than `upper`, which is above the least cost.
    std::uint64_t most_below(Cost upper) const;

    Cost least;
    Cost unit = 1;
    LinearCap cap;
    cdcl::CapId id{};
  };

  void start(const Limits& limits);
  void follow_incumbent();
  void rule_out_model();
  std::uint64_t relax(std::uint64_t ticks, const Limits& limits);
  void add_lagrangian_cap();

  const CostProblem& problem_;
  Incumbent& incumbent_;
  CoreSearch cores_;
  cdcl::Engine& engine_ = cores_.engine();
  std::uint64_t boosting_ticks_;
  std::vector<CostCap> caps_;  // The first is of the cost as it was loaded.
  Cost capped_at_ = 0;

  std::optional<linear::Rows> rows_;
  std::optional<linear::Relaxation> relaxation_;
  Cost relaxed_at_ = 0;  // The upper bound of the last Lagrangian cap.
  std::uint64_t relaxed_steps_ = 0;
};

}  // namespace satkit::maxsat
