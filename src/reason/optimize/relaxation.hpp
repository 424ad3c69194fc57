#pragma once

#include <string_view>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "reason/optimize/incumbent.hpp"

namespace satkit::maxsat {

/// A literal that costs its weight where it is false.
struct Goal {
  Literal literal;
  Cost weight = 0;
};

/// A cost as a sum over literals.
struct Goals {
  Cost least = 0;           ///< The cost if all are true.
  std::vector<Goal> goals;  ///< Over different variables.
};

/// Gives an empty engine the problem, with a goal for each soft clause. It may lose the models that
/// cost `upper` or more. Throws `Interrupted`.
Goals load_relaxed(cdcl::Engine& engine, const CostProblem& problem, Sums sums, Cost upper,
                   const Limits& limits);

/// Hands over the engine's model if it is better than the best. Returns its cost.
Cost offer_model(const cdcl::Engine& engine, const CostProblem& problem, Incumbent& incumbent,
                 std::string_view finder);

void add_statistics(const cdcl::Engine& engine, OptimizeStatistics& totals);

}  // namespace satkit::maxsat
