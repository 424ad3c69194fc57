// Problems with weighted sums.

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/numbers/random.hpp"
#include "satkit/kb.hpp"

namespace satkit::test {

/// Weights of one of several kinds: few and small, close together, or up to 2^60, with either sign.
/// The bound is mostly at or beside a total that some of them have.
WeightedSum random_weighted_sum(Random& random, std::size_t size);

/// Sums and counts of literals and of other such formulas, under any connective.
Formula random_formula_with_sums(Random& random, std::size_t variables, std::size_t depth);

Formula sum_of(const WeightedSum& sum, std::span<const Literal> literals);

/// Goods of random weights and values, half of whose weight fits.
class Knapsack {
 public:
  Knapsack(Random& random, std::size_t size, std::uint32_t largest);

  /// By dynamic programming.
  std::int64_t best_value() const;
  KB worth_at_least(std::int64_t value) const;

 private:
  WeightedSum weights_;
  std::vector<std::int64_t> values_;
};

}  // namespace satkit::test
