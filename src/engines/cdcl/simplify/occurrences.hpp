#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// For each literal, the clauses that hold it, learnt ones aside. It stands in for the watches,
/// between `detach_all` and `attach_all`, and clauses change through it meanwhile. Binary clauses
/// stay in the database's lists, as a formula may have many millions.
class OccurrenceLists {
 public:
  /// Longer clauses may keep false literals, and no technique resolves or compares them.
  static constexpr std::uint32_t longest_clause = 100;

  /// Throws `Interrupted`.
  OccurrenceLists(Database& database, Pacer& pacer);

  Database& database() const { return database_; }
  Variable add_variable();

  // Of a literal that is not assigned. Clauses that are removed later stay in the span.
  std::span<const Literal> partners(Literal literal);
  std::span<const ClauseRef> longer(Literal literal);
  /// Calls `visit` with the clauses of both kinds, until it returns false.
  template <typename Visitor>
  void for_each(Literal literal, Visitor visit) {
    for (const Literal partner : partners(literal)) {
      if (!visit(std::array{literal, partner})) return;
    }
    for (const ClauseRef ref : longer(literal)) {
      if (!visit(database_.arena[ref])) return;
    }
  }
  std::uint32_t count(Literal literal) const {
    return database_.binaries[literal].size() - stale_counts_[literal] + counts_[literal];
  }
  std::uint32_t count(Variable variable) const {
    return count(Literal(variable)) + count(~Literal(variable));
  }

  /// Derives a clause of any size.
  void add(ClauseView clause);
  void remove(ClauseRef ref);
  /// Removes all clauses of a literal whose variable is eliminated.
  void retire(Literal literal, bool stays_in_proof);
  /// Derives the clause without this literal in its place.
  void strengthen(ClauseRef ref, Literal literal);

  /// Applies the literals that have been fixed. Returns whether the formula still stands. There are
  /// no watches to propagate by, and unlike those it rewrites the clauses.
  bool propagate();

 private:
  void uncount(ClauseRef ref);

  Database& database_;
  Lists<ClauseRef> lists_;
  PerLiteral<std::uint32_t> counts_;        // Of longer clauses.
  PerLiteral<std::uint32_t> stale_counts_;  // In the lists of binary ones.
  std::uint32_t propagated_ = 0;
  std::vector<Literal> buffer_;
};

}  // namespace satkit::cdcl
