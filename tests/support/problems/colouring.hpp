#pragma once

#include "satkit/kb.hpp"

namespace satkit::test {

/// The 3-colourings of a grid; with one row it is a path.
inline KB grid_colouring(int rows, int columns) {
  KB kb;
  const auto colour_of = [](int node, int colour) { return 3 * node + colour % 3 + 1; };
  for (int node = 0; node < rows * columns; ++node) {
    kb.add_clause(
        Clause::from_dimacs({colour_of(node, 0), colour_of(node, 1), colour_of(node, 2)}));
    for (int colour = 0; colour < 3; ++colour) {
      const auto exclude = [&](int other) {
        kb.add_clause(Clause::from_dimacs({-colour_of(node, colour), -other}));
      };
      exclude(colour_of(node, colour + 1));
      if (node % columns != 0) exclude(colour_of(node - 1, colour));
      if (node >= columns) exclude(colour_of(node - columns, colour));
    }
  }
  return kb;
}

}  // namespace satkit::test
