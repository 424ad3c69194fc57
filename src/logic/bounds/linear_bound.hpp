#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/count_range.hpp"
#include "core/total_range.hpp"
#include "satkit/literal.hpp"

namespace satkit {

/// How far a sum of at most `total` must be followed, to tell whether it is in the range.
constexpr std::uint64_t highest_demand(std::uint64_t total, std::uint64_t least,
                                       std::uint64_t most) {
  return most < total ? most + 1 : least;
}

struct LinearTerm {
  Literal literal;
  std::uint64_t weight = 1;

  friend bool operator==(LinearTerm, LinearTerm) = default;
};

/// Says that the true terms weigh from `least` to `most`. All terms together are below 2^64.
struct LinearBound {
  std::vector<LinearTerm> terms;
  std::uint64_t least = 0;
  std::uint64_t most = 0;

  std::uint64_t total() const;
  std::uint64_t highest_demand() const { return satkit::highest_demand(total(), least, most); }
  std::vector<Literal> literals() const;
  bool is_empty() const { return least > most; }
  /// For a normalised bound, whose range is then a `CountRange`.
  bool is_cardinality() const { return terms.empty() || terms.front().weight == 1; }
  CountRange counts() const { return {least, most}; }
  /// Says the same of the terms' negations. The range is not empty, nor does it pass the total.
  void negate_terms();

  friend bool operator==(const LinearBound&, const LinearBound&) = default;
};

/// Says that the true terms weigh at most so much. No two have the same variable, and all together
/// are below 2^64.
struct LinearCap {
  std::vector<LinearTerm> terms;
  std::uint64_t most = 0;

  /// For a normalised one.
  bool is_cardinality() const { return terms.empty() || terms.front().weight == 1; }
};

/// An equivalent bound in which
/// - each variable occurs once, and the terms are sorted, the heaviest first;
/// - no weight is zero or larger than makes a difference, and they have no common factor;
/// - all weights are 1 if only the number of true terms matters;
/// - `most` is not above the total, and there are no terms if the range is empty or full.
LinearBound normalised(LinearBound bound);

/// The same for weights of any sign, such as `Formula::add_sum` takes.
LinearBound normalised(std::span<const Literal> literals, std::span<const std::int64_t> weights,
                       TotalRange range);

/// Takes the terms whose value follows from their weight alone out of a normalised bound, which
/// stays so. Returns the literals that must hold.
std::vector<Literal> extract_forced(LinearBound& bound);

}  // namespace satkit
