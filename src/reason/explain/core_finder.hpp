#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/portfolio/portfolio.hpp"
#include "engines/portfolio/schedule.hpp"

namespace satkit {

/// What a tick of either clause learner is worth to the portfolio.
inline constexpr portfolio::Effort effort_per_tick = 20;

struct FindingOptions {
  unsigned threads = 1;
  bool wants_core = true;
  portfolio::TurnListener after_turn;
  /// Sentences that the core may as well hold, ascending.
  std::vector<std::size_t> needed;
};

struct Finding : Result {
  /// Indices of sentences that have no model together, ascending. It may be absent though there is
  /// no model.
  std::optional<std::vector<std::size_t>> core;
  std::optional<EngineKind> engine;  ///< The one that answered.
  std::uint64_t search_ticks = 0;
  std::uint64_t trimming_ticks = 0;
};

/// Runs the portfolio. A core is named by a cardinality or parity argument, or else is what the
/// checker needs of the KB to confirm the proof.
Finding find_by_portfolio(const KB& kb, const FindingOptions& options, const Limits& limits);

/// The same by clause learning alone, on one thread and for at most these ticks. It saves looking
/// for structure, and its cores are not swollen by the mirror images that symmetry draws in.
Finding find_by_learning(const KB& kb, const FindingOptions& options, std::uint64_t ticks,
                         const Limits& limits);

/// The sentences on which a cardinality or parity argument against the KB rests, if they can be
/// told without a proof. Otherwise the status is unknown. Throws `Interrupted`.
Finding find_by_argument(const KB& kb, const Limits& limits);

/// A line that says why these sentences have no model; empty if there is no such argument. It
/// counts only those that are to be mentioned. Both are ascending. Throws `Interrupted`.
std::string argument_in_words(const KB& kb, std::span<const std::size_t> sentences,
                              std::span<const std::size_t> mentioned, const Limits& limits);

}  // namespace satkit
