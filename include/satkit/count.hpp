#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/result.hpp"

namespace satkit {

struct CountOptions {
  /// Count the assignments to these symbols that extend to a model. Without it, the KB's own
  /// projection holds (`Symbols::counting`), or else all symbols count.
  std::optional<std::vector<Variable>> projection;
  /// About the most memory that remembered counts may take.
  std::size_t cache_bytes = std::size_t{1} << 30;
  /// With these, a model counts as the product of its literals' weights. A literal without one
  /// gets 1 less that of its negation, or else 1. Of two for one literal the later holds, and
  /// those outside the projection play no part. Without them, the KB's own hold.
  std::optional<std::vector<LiteralWeight>> weights;
};

/// The significant digits of a weighted count.
inline constexpr int weighted_count_digits = 30;

struct CountResult {
  /// Exact and in decimal; absent if the limits were reached first, or if there are weights.
  std::optional<std::string> count;
  std::uint64_t decisions = 0;
  std::uint64_t cache_hits = 0;
  /// In place of `count` if there are weights, like `0.346` or `-1.5e-334`.
  std::optional<std::string> weighted_count;
  bool is_rounded = false;  ///< If not, the weighted count is exact.
  /// Whether there is a model, which a weighted count of 0 does not tell.
  Status status = Status::unknown;
};

/// Counts the models over the user's symbols. Throws `Error` for a bad projection or weight.
CountResult count_models(const KB& kb, const CountOptions& options = {}, const Limits& limits = {});

struct Probability {
  Status status = Status::unknown;  ///< Of the KB.
  Verdict verdict = Verdict::unknown;
  /// Exact and in lowest terms, like `9/29` or `1`. Empty unless the KB has models, and their
  /// weights have a sum other than 0.
  std::string fraction;
  std::string decimal;  ///< The same to 15 digits.
};

/// The share of the KB's models in which the query holds, by weight if there are weights. A
/// projection must have the query's symbols.
Probability probability(const KB& kb, const Formula& query, const CountOptions& options = {},
                        const Limits& limits = {});

}  // namespace satkit
