#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "reason/optimize/relaxation.hpp"
#include "reason/optimize/search.hpp"
#include "reason/optimize/totalizer.hpp"

namespace satkit::maxsat {

/// Core-guided search, which raises the lower bound: OLL (Andres, Kaufmann, Matheis and Schaub;
/// Morgado, Dodaro and Marques-Silva), with the refinements of RC2 (Ignatiev, Morgado and
/// Marques-Silva).
///
/// It assumes that all goals hold. A core says that one of its goals fails, so its least weight is
/// lost for sure; new goals then say that no second one fails, no third, and so on.
class CoreSearch final : public Search {
 public:
  CoreSearch(const CostProblem& problem, Incumbent& incumbent, const SolverOptions& options,
             const cdcl::Tuning& tuning, Sums sums)
      : problem_(problem), incumbent_(incumbent), engine_(options, tuning), form_(sums) {}

  std::uint64_t run(std::uint64_t ticks, const Limits& limits) override;
  void add_to(OptimizeStatistics& totals) const override;

  // For another search to take over, once this one has run.
  cdcl::Engine& engine() { return engine_; }
  const Goals& loaded_cost() const { return loaded_; }
  /// The cost as the cores have restated it. No model that is better than the best costs less.
  Goals finish(const Limits& limits);

 private:
  using Core = std::vector<Literal>;

  // Counts the goals of a core that fail. Each after the first costs the weight.
  struct Sum {
    IncrementalTotalizer failures;
    Cost weight;
  };
  // The goal that fewer than `count` of a sum's goals fail.
  struct SumBound {
    std::size_t sum;
    std::size_t count;
  };
  struct GoalState {
    Cost weight = 0;
    std::optional<SumBound> next;  // Matters once this goal may fail.
  };

  void start(const Limits& limits);
  void step(std::uint64_t ticks, const Limits& limits);
  void add_goal(Goal goal, std::optional<SumBound> next = {});
  void harden();
  void choose_assumptions();
  void lower_stratum();
  void minimize(Core& core, const Limits& limits);
  void pay_for(const Core& core);
  void relax(SumBound bound, const Limits& limits);
  std::uint64_t ticks_for_refining() const;
  Status try_briefly(std::span<const Literal> assumptions, std::uint64_t ticks,
                     const Limits& limits);
  void raise_lower(Cost amount);

  const CostProblem& problem_;
  Incumbent& incumbent_;
  cdcl::Engine engine_;
  Sums form_;
  Goals loaded_;
  bool has_started_ = false;

  // A model that is better than the best costs `lower_`, and the weights of the goals that fail.
  Cost lower_ = 0;
  std::vector<Literal> goals_;
  PerVariable<GoalState> states_;
  std::vector<Sum> sums_;
  std::vector<SumBound> delayed_;
  Cost stratum_ = 0;  // Lighter goals are not yet assumed.
  std::vector<Literal> assumptions_;

  std::uint64_t core_count_ = 0;
  std::uint64_t minimized_in_vain_ = 0;  // Cores in a row.
  std::uint64_t minimizing_due_ = 0;
  std::uint64_t search_ticks_ = 0;
  std::uint64_t refining_ticks_ = 0;
  std::uint64_t other_ticks_ = 0;  // Outside of the engine.
};

}  // namespace satkit::maxsat
