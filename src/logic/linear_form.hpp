#pragma once

#include <cstddef>
#include <vector>

#include "core/clause_set.hpp"
#include "logic/bounds/linear_bound.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// A KB with its counts and sums as caps, in place of the clauses that encode them. It has the
/// same models over the KB's symbols.
struct LinearForm {
  /// The KB's variables, and then helpers of its own, such as for a sum inside a formula.
  std::size_t variable_count = 0;
  ClauseSet clauses;
  /// Normalised, and each weighs less than 2^63.
  std::vector<LinearCap> caps;

  std::size_t literal_count() const;
};

/// How many literals the clauses of the sentences with counts or sums have.
std::size_t literals_of_bounds(const KB& kb);

/// Throws `Interrupted`.
LinearForm linear_form(const KB& kb, const Limits& limits = {});

/// Takes values that satisfy the KB's linear form, and works out those of the KB's own helpers.
/// Returns whether all clauses then hold. They do, if `tell` made them. Throws `Interrupted`.
bool complete_model(const KB& kb, Assignment& model, const Limits& limits = {});

}  // namespace satkit
