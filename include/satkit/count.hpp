#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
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

/// The probability that each of these symbols is true, from one search if its trace fits into half
/// of `cache_bytes`, and else from counts for each. If the limits are reached, the rest are
/// unknown.
std::vector<Probability> probabilities(const KB& kb, std::span<const Variable> symbols,
                                       const CountOptions& options = {}, const Limits& limits = {});

struct SampleOptions {
  std::uint64_t count = 1;
  std::uint64_t seed = 0;
  /// With a projection, it is the values of its symbols that are drawn fairly.
  CountOptions counting;
};

struct SampleResult {
  Status status = Status::unknown;  ///< Of the KB.
  std::uint64_t drawn = 0;          ///< Fewer than were asked for if the limits were reached.
};

/// Calls `visit` with independent models, each as likely as any other, or as its weight says.
/// Throws `Error` for a negative weight, and if the models weigh 0 in all.
SampleResult sample_models(const KB& kb, const std::function<void(const Assignment&)>& visit,
                           const SampleOptions& options = {}, const Limits& limits = {});

}  // namespace satkit
