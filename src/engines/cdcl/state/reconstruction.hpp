#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"

namespace satkit::cdcl {

/// The clauses that left with each eliminated variable. They turn a model of what remains into one
/// of the whole formula, and they come back if the caller uses the variable again (Fazekas, Biere
/// and Scholl).
class Reconstruction {
 public:
  /// Saves a clause of `pivot`'s variable. Those of one variable come in a row.
  void save(Literal pivot, ClauseView clause);

  /// Gives values to the eliminated variables, the last first.
  void extend(PerLiteral<Truth>& values) const;

  /// Forgets the clauses of an eliminated variable, and appends them to `clauses`.
  void take(Variable variable, ClauseSet& clauses);

 private:
  struct Record {
    Variable variable;
    std::size_t start;  // Its clauses end where those of the next record start.
  };
  static constexpr std::uint32_t no_record = UINT32_MAX;
  static constexpr Literal end_of_clause = Literal::from_code(UINT32_MAX);

  std::size_t end_of(std::size_t record) const;

  // Each clause begins with its pivot. A deque grows without a second copy.
  std::deque<Literal> literals_;
  std::vector<Record> records_;
  PerVariable<std::uint32_t> record_of_;
};

}  // namespace satkit::cdcl
