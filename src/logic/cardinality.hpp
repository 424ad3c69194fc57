#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/count_range.hpp"
#include "logic/unary_sum.hpp"
#include "satkit/kb.hpp"

namespace satkit {

// What becomes of `at_most`, `at_least` and `exactly`.

bool has_cardinality(const Formula& formula);

/// About how many helpers a bound needs. The range is not empty.
std::uint64_t forecast_helpers(std::size_t item_count, CountRange range);

/// An equivalent formula in the other connectives, over the same symbols. It shares subformulas,
/// so it is near linear in size, but may be vast when printed.
Formula eliminate_cardinality(const Formula& formula);

/// Adds clauses for the formula's bounds, and returns what is left to say, which has none. Every
/// helper is a function of the user's symbols, and unit propagation draws all that follows from a
/// bound on different symbols. With a `shape`, every bound is encoded so.
Formula encode_cardinality(const Formula& formula, Symbols& symbols, std::vector<Clause>& clauses,
                           std::optional<UnarySum::Shape> shape = std::nullopt);

/// A bound on literals that a sentence states outright.
struct StatedBound {
  std::size_t sentence = 0;
  std::vector<Literal> literals;
  CountRange range;
  bool is_whole_sentence = false;
};

std::vector<StatedBound> stated_bounds(const KB& kb);

}  // namespace satkit
