#pragma once

#include <algorithm>
#include <cstdint>

#include "satkit/formula.hpp"

namespace satkit {

/// Some totals of a weighted sum. If `least` is above `most`, there are none.
struct TotalRange {
  std::int64_t least = 0;
  std::int64_t most = 0;

  bool is_empty() const { return least > most; }
  friend TotalRange operator&(TotalRange left, TotalRange right) {
    return {std::max(left.least, right.least), std::min(left.most, right.most)};
  }
  friend bool operator==(TotalRange, TotalRange) = default;
};

/// The totals that make the sum true; for `unequal`, the one that makes it false.
inline TotalRange compared_totals(const WeightedSum& sum) {
  switch (sum.comparison) {
    case SumComparison::at_most:
      return {INT64_MIN, sum.bound};
    case SumComparison::less:
      return {INT64_MIN, sum.bound - 1};
    case SumComparison::at_least:
      return {sum.bound, INT64_MAX};
    case SumComparison::greater:
      return sum.bound == INT64_MAX ? TotalRange{1, 0} : TotalRange{sum.bound + 1, INT64_MAX};
    default:
      return {sum.bound, sum.bound};
  }
}

/// Whether the connective compares a count or a sum of its operands with a bound.
constexpr bool is_bound(Connective connective) {
  return is_cardinality(connective) || connective == Connective::sum;
}

}  // namespace satkit
