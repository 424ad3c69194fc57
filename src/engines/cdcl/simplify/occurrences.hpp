#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// For each literal, the clauses that hold it, learnt ones aside. It stands in for the watches,
/// between `detach_all` and `attach_all`, and clauses change through it meanwhile.
class OccurrenceLists {
 public:
  /// Longer clauses may keep false literals, and no technique resolves or compares them.
  static constexpr std::uint32_t longest_clause = 100;

  /// Throws `Interrupted`.
  OccurrenceLists(Database& database, Pacer& pacer);

  Database& database() const { return database_; }
  Variable add_variable();

  // Of a literal that is not assigned. Clauses that are removed later stay in the span.
  std::span<const ClauseRef> of(Literal literal);
  std::uint32_t count(Literal literal) const { return counts_[literal]; }
  std::uint32_t count(Variable variable) const {
    return count(Literal(variable)) + count(~Literal(variable));
  }

  /// Derives a clause of any size.
  void add(ClauseView clause);
  void remove(ClauseRef ref);
  /// As `remove`, but the proof keeps the clause.
  void discard(ClauseRef ref);
  /// Derives the clause without this literal in its place.
  void strengthen(ClauseRef ref, Literal literal);

  /// Applies the literals that have been fixed. Returns whether the formula still stands. There are
  /// no watches to propagate by, and unlike those it rewrites the clauses.
  bool propagate();

 private:
  void uncount(ClauseRef ref);

  Database& database_;
  Lists<ClauseRef> lists_;
  PerLiteral<std::uint32_t> counts_;
  std::uint32_t propagated_;
  std::vector<Literal> buffer_;
};

}  // namespace satkit::cdcl
