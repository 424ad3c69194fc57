#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "core/clause_set.hpp"
#include "core/numbers/random.hpp"
#include "satkit/kb.hpp"
#include "satkit/result.hpp"

namespace satkit::test {

KB kb_of(std::initializer_list<std::initializer_list<int>> clauses);

struct KbShape {
  std::size_t variables = 8;
  std::size_t clauses = 20;
  std::size_t shortest = 1;
  std::size_t longest = 3;
};

/// Literals are drawn one by one, so repeats and tautologies occur.
KB random_kb(Random& random, const KbShape& shape);
/// A KB of any shape with up to `most_variables`; about half of them have a model.
KB random_kb(Random& random, std::size_t most_variables);
/// A tree with every connective, over the first `variables`.
Formula random_formula(Random& random, std::size_t variables, std::size_t depth);

/// The world in which variable i has bit i of `bits` as its value.
Assignment world(std::size_t variables, std::uint64_t bits);

// By brute force over all variables, helpers included.
std::vector<Assignment> all_models(const KB& kb);
Status status_of(const KB& kb);
Verdict verdict_of(const KB& kb, const Formula& query);

/// Plain unit propagation. False on a conflict.
bool propagate_units(const ClauseSet& clauses, Assignment& values);

bool satisfies_clauses(const KB& kb, const Assignment& assignment);

}  // namespace satkit::test
