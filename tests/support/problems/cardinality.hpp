#pragma once

#include <cstddef>
#include <vector>

#include "core/numbers/random.hpp"
#include "satkit/kb.hpp"

namespace satkit::test {

enum class AtMost {
  subsets,     ///< A clause for each subset that is too large; pairwise for one.
  sequential,  ///< Sinz's counter.
  banded,      ///< Knuth's version of it, without the bits that cannot matter.
};

/// Builds problems that a cardinality argument refutes, and their near misses, in DIMACS numbers.
struct CardinalityProblem {
  int variable_count = 0;
  std::vector<std::vector<int>> clauses;

  std::vector<int> new_variables(std::size_t count);
  void add_at_most(std::size_t capacity, const std::vector<int>& literals, AtMost encoding);
  /// Adds another problem on variables of its own.
  void add_apart(const KB& other);
  /// Adds random clauses of this length over all the variables so far.
  void add_noise(std::size_t count, std::size_t length, Random& random);

  KB kb() const;
  /// With its variables renamed and negated, and its clauses and literals shuffled.
  KB disguised(Random& random) const;
};

struct PigeonholeShape {
  std::size_t pigeons = 0;
  std::size_t holes = 0;
  std::size_t capacity = 1;
  AtMost encoding = AtMost::subsets;
  bool one_hole_each = false;  ///< Also forbid a pigeon two holes.
};

CardinalityProblem pigeons_in_holes(const PigeonholeShape& shape);
/// Dominoes on a board of even `size` that lacks two corners, opposite or next to each other.
CardinalityProblem chessboard(std::size_t size, AtMost encoding, bool opposite_corners = true);
/// A random graph with a clique planted in it.
CardinalityProblem colouring(std::size_t vertices, double density, std::size_t clique,
                             std::size_t colours, Random& random);

}  // namespace satkit::test
