#pragma once

#include "core/clause_set.hpp"
#include "satkit/symbols.hpp"

namespace satkit {

/// Where an encoding puts its helpers and clauses.
class ClauseWriter {
 public:
  /// Stands beside literals in tables and short clauses, and never reaches the KB.
  static constexpr Literal truth{Variable(max_variables)};

  ClauseWriter(Symbols& symbols, ClauseSet& clauses) : symbols_(symbols), clauses_(clauses) {}

  Literal add_helper() { return Literal(symbols_.add_helper()); }
  void add_long(ClauseView clause) { clauses_.add(clause); }
  /// Of literals or constants.
  template <typename... Literals>
  void add(Literals... literals) {
    if (((literals == truth) || ...)) return;
    ((literals == ~truth ? void() : clauses_.extend_next(literals)), ...);
    clauses_.end_next();
  }

 private:
  Symbols& symbols_;
  ClauseSet& clauses_;
};

/// What an encoding says of a sum: literals or constants.
struct SumOutputs {
  Literal has_enough = ClauseWriter::truth;
  Literal has_too_many = ~ClauseWriter::truth;
};

}  // namespace satkit
