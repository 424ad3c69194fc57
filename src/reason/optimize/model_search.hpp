#pragma once

#include <cstdint>
#include <vector>

#include "core/numbers/random.hpp"
#include "reason/optimize/relaxation.hpp"
#include "reason/optimize/search.hpp"

namespace satkit::maxsat {

/// Improves on the best model with a clause learner, which crosses the constraints that flips
/// cannot: Nadel's Polosat. Each move asks for a model in which one more goal holds. Decisions make
/// goals true and keep the other variables as the current model has them (his TORC), so the answer
/// is a near neighbour.
class ModelSearch final : public Search {
 public:
  ModelSearch(const CostProblem& problem, Incumbent& incumbent, const SolverOptions& options)
      : problem_(problem), incumbent_(incumbent), engine_(options), random_(options.seed) {}

  /// The incumbent has a model.
  std::uint64_t run(std::uint64_t ticks, const Limits& limits) override;
  void add_to(OptimizeStatistics& totals) const override { add_statistics(engine_, totals); }

 private:
  void start(const Limits& limits);
  void follow_incumbent(const Limits& limits);
  void stand_on_model(Cost cost);
  std::vector<Literal> choose_demands();
  bool find_neighbour(std::vector<Literal> demands, const Limits& limits);
  void move(const Limits& limits);

  const CostProblem& problem_;
  Incumbent& incumbent_;
  cdcl::Engine engine_;
  Random random_;
  Goals cost_;
  std::uint64_t followed_version_ = 0;
  Cost current_cost_ = 0;
  std::vector<Goal> held_;    // By the current model.
  std::vector<Goal> failed_;  // The next to try is last.
  std::uint64_t moves_in_vain_ = 0;
  std::uint64_t other_ticks_ = 0;  // Outside of the engine.
};

}  // namespace satkit::maxsat
