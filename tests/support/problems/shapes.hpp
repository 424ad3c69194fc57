#pragma once

#include <cstddef>
#include <vector>

#include "core/numbers/random.hpp"
#include "satkit/clause.hpp"

namespace satkit::test {

/// Clauses over the first `variable_count` variables.
struct Shape {
  std::size_t variable_count = 0;
  std::vector<Clause> clauses;
};

/// Two copies of a random circuit of AND, XOR and if-then-else gates, and the claim that their
/// outputs differ. Each gate of the second is built another way with chance `rebuilt`, and is wrong
/// with chance `faulty`.
Shape miter(Random& random, std::size_t inputs, std::size_t gates, double rebuilt, double faulty);

/// A small formula that takes some search: random clauses, a miter, XOR chains, pigeonholes or a
/// colouring.
Shape random_shape(Random& random);

}  // namespace satkit::test
