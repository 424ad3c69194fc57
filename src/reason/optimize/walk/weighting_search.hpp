#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/numbers/random.hpp"
#include "reason/optimize/incumbent.hpp"
#include "reason/optimize/search.hpp"
#include "reason/optimize/walk/cost_counters.hpp"

namespace satkit::maxsat {

/// Local search under weights that grow where it is stuck, after SPB-MaxSAT (Zheng, Chen, Li and
/// He) and NuWLS (Chu, Cai and Luo). False hard constraints gain weight one by one, and the cost as
/// a whole while it is no better than the best.
class WeightingSearch final : public Search {
 public:
  WeightingSearch(const CostProblem& problem, Incumbent& incumbent, std::uint64_t seed)
      : problem_(problem), incumbent_(incumbent), random_(seed) {}

  std::uint64_t run(std::uint64_t ticks, const Limits& limits) override;
  void add_to(OptimizeStatistics& totals) const override;

 private:
  void begin_try(const Limits& limits);
  std::uint64_t flips_in_vain() const;
  double gain(Variable variable) const;
  bool is_better(Variable variable, Variable other) const;
  void note_candidate(Variable variable);
  std::optional<Variable> sample_improving();
  void reweigh();
  std::optional<Variable> escape();
  void flip(Variable variable);
  void keep_best();

  const CostProblem& problem_;
  Incumbent& incumbent_;
  Random random_;
  std::optional<CostCounters> counters_;
  Cost built_for_ = 0;             // The upper bound by which the counters chose what is hard.
  double pressure_ = 0;            // The weight of the cost.
  local::IndexSet candidates_{0};  // All whose flip gains, and some stale ones.
  PerVariable<std::uint64_t> flipped_at_;

  Cost best_cost_ = 0;
  std::optional<Assignment> unreported_;
  bool is_at_best_ = false;
  std::uint64_t seen_version_ = 0;
  std::uint64_t flips_ = 0;
  std::uint64_t tries_ = 0;
  std::uint64_t reweighings_ = 0;
  std::uint64_t try_end_ = 0;  // In flips.
  std::uint64_t work_ = 0;     // Beside the counters'.
};

}  // namespace satkit::maxsat
