#pragma once

#include <cstdint>
#include <string>

#include "core/numbers/random.hpp"
#include "satkit/kb.hpp"

namespace satkit::test {

/// A small KB with one to three objectives: clauses, formulas, choices and sums, under weights that
/// are equal, small, mixed, decimal or as large as may be.
KB random_kb_with_objectives(Random& random);

/// Holds `optimize`, each of its searches, and the questions that rest on an optimum to brute force
/// on one such KB. Returns what went wrong, or nothing.
std::string check_random_optimum(std::uint64_t seed);

}  // namespace satkit::test
