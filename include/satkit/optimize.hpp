#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/reasoner.hpp"
#include "satkit/result.hpp"
#include "satkit/solver.hpp"
#include "satkit/walksat.hpp"

namespace satkit {

/// The best model so far, and how good a model can be. In a model, helpers may have any value.
struct Optimum : Result {
  /// Whether it is proved that no model is better.
  bool optimal = false;
  /// For each objective, its value in the model, worked out from the KB. Empty without a model.
  std::vector<Cost> values;
  /// For each objective, a value that no model betters while it is optimal in the earlier ones.
  std::vector<Cost> bounds;
};

/// Told of each better model and of better bounds, from one thread at a time.
using OptimumObserver = std::function<void(const Optimum&)>;

struct OptimizeOptions {
  std::uint64_t seed = 0;
  unsigned threads = 1;  ///< 0 is all cores.
  Techniques techniques;
  /// Stop soon after clause learning has met so many conflicts on one thread.
  std::optional<std::uint64_t> max_conflicts;
  OptimumObserver on_progress;
  /// Told which search finds what, from one thread at a time. The words may change.
  std::function<void(std::string_view)> on_trace;
};

/// Totals over all searches and threads.
struct OptimizeStatistics : SolverStatistics {
  std::uint64_t cores = 0;
  std::uint64_t flips = 0;
  std::uint64_t tries = 0;
  std::uint64_t models = 0;  ///< Each better than the last.
};

struct OptimizeResult : Optimum {
  OptimizeStatistics statistics;
};

/// Finds a best model by the KB's objectives; without any, every model is optimal. When the limits
/// end it, the best model so far is given.
OptimizeResult optimize(const KB& kb, const OptimizeOptions& options = {},
                        const Limits& limits = {});

/// Local search for a good model. With the strategy `aima` it is MaxWalkSAT, step for step; with
/// `automatic` it weights clauses, and ends as `walksat` does. Throws `Error` for the others.
OptimizeResult max_walksat(const KB& kb, const WalksatOptions& options = {},
                           const Limits& limits = {}, const OptimumObserver& on_progress = {});

// These take values for the first objectives, such as an optimum's.

/// The KB without its objectives, and with a sentence for each that it is no worse than its value.
KB restricted_to(KB kb, std::span<const Cost> values);
/// The KB without its objectives, and with a last sentence that a model is better than the values.
KB restricted_to_better(KB kb, std::span<const Cost> values);
/// A minimal set of sentences that rules out anything better than these values, which are optimal.
Reason why_nothing_better(const KB& kb, std::span<const Cost> values, const Limits& limits = {},
                          unsigned threads = 1);

/// The status is `unsat` if the sentences that must stay have no model.
struct Correction : Result {
  /// The indices of sentences, ascending. The model satisfies all others.
  std::vector<std::size_t> removed;
  /// Whether it is proved that fewer will not do.
  bool optimal = false;
};

/// The fewest sentences to drop so that there is a model. Those before `first_droppable` stay, and
/// objectives are passed over. `on_progress` is not called.
Correction fewest_to_drop(const KB& kb, std::size_t first_droppable = 0,
                          const OptimizeOptions& options = {}, const Limits& limits = {});

}  // namespace satkit
