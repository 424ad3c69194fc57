#pragma once

#include <cstddef>
#include <vector>

#include "core/numbers/random.hpp"
#include "support/problems/cardinality.hpp"

namespace satkit::test {

// Problems with symmetry or parity, in DIMACS numbers.

using NumberedProblem = CardinalityProblem;

/// Says that the literals have this parity, in pieces of at most `width` (3 or more).
void add_parity(NumberedProblem& problem, std::vector<int> literals, bool is_odd,
                std::size_t width = 4);

/// A variable for each edge of a random connected 4-regular graph, and a parity for each node. It
/// has a model exactly if the parities' sum is even.
NumberedProblem tseitin(std::size_t nodes, bool is_sum_odd, Random& random);

/// Is there a graph on these nodes that has such a clique, and such a colouring?
NumberedProblem clique_colouring(std::size_t nodes, std::size_t clique, std::size_t colours);

/// Dense random parities of a secret, of which `errors` are wrong and `tolerated` may be.
NumberedProblem noisy_parities(std::size_t bits, std::size_t errors, std::size_t tolerated,
                               Random& random);

/// Cuts each clause of over three literals into a chain of clauses of three.
void cut_long_clauses(NumberedProblem& problem);

/// A small problem with planted symmetries or XOR constraints, perhaps a little spoilt, and
/// disguised. About half have a model.
KB random_structured_kb(Random& random);

}  // namespace satkit::test
