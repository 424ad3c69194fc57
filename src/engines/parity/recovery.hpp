#pragma once

#include <cstdint>
#include <vector>

#include "core/work/earned_budget.hpp"
#include "engines/parity/equation.hpp"
#include "satkit/kb.hpp"

namespace satkit::parity {

/// The parity constraints that a KB spells out in clauses.
struct Recovered {
  std::vector<Equation> equations;
  std::vector<std::vector<std::uint32_t>> sources;  ///< For each, the clauses that imply it.
  std::vector<bool> is_linear;                      ///< For each clause, whether they imply it.
};

/// Finds those of up to 12 variables, also where shorter clauses stand in for some of their own.
/// Unit clauses and equivalences count only beside a longer one.
Recovered recover_equations(const KB& kb, EarnedBudget& budget);

}  // namespace satkit::parity
