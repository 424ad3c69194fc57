#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/solver.hpp"

namespace satkit {

enum class EngineKind {
  cdcl,       ///< Clause learning.
  lookahead,  ///< DPLL that probes before it branches.
  local,      ///< Local search, which runs until it finds a model or the limits are reached.
  counting,   ///< A pigeonhole argument, or else unknown.
  cardinality = counting,  ///< The same engine, by the name that the manual uses.
  parity,      ///< Gaussian elimination of XOR constraints, and search that propagates by it.
  symmetry,    ///< Symmetry breaking, if unit propagation then refutes; or else unknown.
  simulation,  ///< All cases of a circuit with few inputs, and no proof; or else unknown.
};

std::string_view to_string(EngineKind engine);

struct SolveOptions {
  /// Without one, all share the effort by the formula's structure.
  std::optional<EngineKind> engine;
  std::uint64_t seed = 0;
  unsigned threads = 1;  ///< 0 is all cores.
  /// Receives DRAT steps, from one thread at a time. They are a refutation if the answer is
  /// `unsat`.
  ProofObserver* proof = nullptr;
  Techniques techniques;  ///< Of clause learning.
  /// Rule out models that mirror others. With a `proof`, only if that takes witnesses.
  bool symmetry = true;
  bool parity = true;  ///< Reason about XOR constraints.
  /// Answer unknown once clause learning has met so many conflicts on one thread.
  std::optional<std::uint64_t> max_conflicts;
  /// Told which engines are chosen and what they find, from one thread at a time. The words are
  /// for people, and may change.
  std::function<void(std::string_view)> on_trace = {};
};

/// Totals over all engines and threads.
struct SolveStatistics : SolverStatistics {
  std::uint64_t nodes = 0;  ///< Of look-ahead's tree.
  std::uint64_t flips = 0;  ///< Of local search.
};

struct SolveResult : Result {
  std::optional<EngineKind> engine;  ///< The one that answered.
  std::vector<std::string> reason;   ///< A refutation without search, in lines of words.
  SolveStatistics statistics;
};

/// Decides satisfiability by the fastest means at hand.
SolveResult solve(const KB& kb, const SolveOptions& options = {}, const Limits& limits = {});

/// Splits the assignments into `count` cubes of decisions, for the cube-and-conquer of Heule,
/// Kullmann, Wieringa and Biere. Every assignment agrees with exactly one. There are fewer if
/// look-ahead decides them all. Throws `Interrupted`.
std::vector<std::vector<Literal>> split_into_cubes(const KB& kb, std::size_t count,
                                                   const Limits& limits = {});

}  // namespace satkit
