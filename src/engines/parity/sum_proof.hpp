#pragma once

#include <cstddef>
#include <vector>

#include "core/work/earned_budget.hpp"
#include "engines/parity/equation.hpp"
#include "satkit/proof.hpp"

namespace satkit::parity {

/// How many new variables `prove_sum` takes at most. It writes a dozen lemmas for each.
std::size_t proof_size(const std::vector<Equation>& terms);

/// Derives in DRAT the clauses of the terms' sum, which has few variables. The proof has
/// each term's clauses, or parts of them. New variables are numbered from `variable_count`, which
/// grows.
void prove_sum(const std::vector<Equation>& terms, ProofObserver& proof,
               std::size_t& variable_count, EarnedBudget& budget);

}  // namespace satkit::parity
