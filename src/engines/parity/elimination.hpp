#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/parity/equation.hpp"

namespace satkit::parity {

/// Where an equation stands among those given.
using RowIndex = std::uint32_t;

/// An equation on its way through elimination.
struct Row {
  Equation equation;
  std::vector<RowIndex> addends;  ///< The finished rows that were added to the equation as given.
};

/// A row, and its variable that no later one has.
struct Pivot {
  RowIndex row;
  Variable variable;
};

struct Eliminated {
  std::vector<Row> rows;
  std::vector<Pivot> pivots;  ///< Addends come before the rows that they were added to.
  /// A row that became 0 = 1, which ended the work.
  std::optional<RowIndex> contradiction;
};

/// Gaussian elimination. The row of a pivot that `is_shared` has only such variables.
Eliminated eliminate(std::vector<Equation> equations, const PerVariable<bool>& is_shared,
                     EarnedBudget& budget);

}  // namespace satkit::parity
