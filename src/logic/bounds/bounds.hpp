// What becomes of the bounds in a formula: `at_most`, `at_least`, `exactly` and `sum`.

#pragma once

#include <cstddef>
#include <vector>

#include "core/count_range.hpp"
#include "logic/bounds/encoder.hpp"
#include "satkit/kb.hpp"

namespace satkit {

bool has_bounds(const Formula& formula);

enum class Spelling {
  for_distribution,  ///< Without parities, where that can be.
  for_print,         ///< The same, and symbols that make no difference stay.
  smallest,
};

/// An equivalent formula in the other connectives, over the same symbols. It shares subformulas,
/// so it is of polynomial size, but may be vast when printed.
Formula eliminate_bounds(const Formula& formula, Spelling spelling = Spelling::for_distribution);

/// Adds clauses for the formula's bounds, and returns what is left to say, which has none. Every
/// helper is a function of the user's symbols, and unit propagation draws all that follows from a
/// count of different symbols.
Formula encode_bounds(const Formula& formula, BoundEncoder encoder);

/// A bound on a count of literals that a sentence states outright, perhaps as a sum.
struct StatedBound {
  std::size_t sentence = 0;
  std::vector<Literal> literals;
  CountRange range;
  bool is_whole_sentence = false;
};

std::vector<StatedBound> stated_bounds(const KB& kb);

}  // namespace satkit
