#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/parity/equation.hpp"
#include "satkit/assignment.hpp"

namespace satkit::parity {

/// Where an equation stands among those given.
using RowIndex = std::uint32_t;

/// An equation on its way through elimination.
struct EchelonRow {
  Equation equation;
  std::vector<RowIndex> addends;  ///< The finished rows that were added to the equation as given.
};

/// A row, and its variable that no later one has.
struct Pivot {
  RowIndex row;
  Variable variable;
};

struct Eliminated {
  std::vector<EchelonRow> rows;
  std::vector<Pivot> pivots;  ///< Addends come before the rows that they were added to.
  /// A row that became 0 = 1, which ended the work.
  std::optional<RowIndex> contradiction;
};

/// What can be read off equations after elimination. A variable is shared if something else than
/// the equations constrains it.
class Echelon {
 public:
  Echelon(std::vector<Equation> equations, PerVariable<bool> is_shared, EarnedBudget& budget);

  /// Equations that add up to 0 = 1, and of which no fewer do. The rest is for when there are none.
  std::optional<std::vector<RowIndex>> contradiction() const;

  struct Sum {
    Equation equation;
    std::vector<RowIndex> terms;
  };
  /// The sum of equations that has just these variables, if there is one.
  std::optional<Sum> sum_with(std::vector<Variable> variables, EarnedBudget& budget) const;
  /// Shared variables that are most likely constant, pairs that most likely move together, and
  /// those of the projection's short rows.
  std::vector<std::vector<Variable>> short_sums() const;

  /// All that the equations say of the shared variables. None follows from the others.
  std::vector<Equation> projection() const;
  /// Makes values that satisfy the projection satisfy the equations. No shared one changes.
  void complete(Assignment& values) const;

 private:
  std::vector<RowIndex> terms_of(const std::vector<RowIndex>& rows, std::uint64_t& work) const;

  static constexpr std::uint32_t unranked = UINT32_MAX;

  PerVariable<bool> is_shared_;
  Eliminated form_;
  // Places among the pivots.
  PerVariable<std::uint32_t> variable_ranks_;
  std::vector<std::uint32_t> row_ranks_;
};

}  // namespace satkit::parity
