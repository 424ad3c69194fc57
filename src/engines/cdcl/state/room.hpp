#pragma once

#include <cstdint>

#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// Counts the entries that clauses will make in the lists, which then need not grow.
class ListSizes {
 public:
  explicit ListSizes(Database& database) : database_(database) {}

  /// Its variables are the database's.
  void count(ClauseView clause, bool is_learnt = false) {
    if (clause.size() < 2) return;
    PerLiteral<std::uint32_t>& sizes = clause.size() == 2 ? binaries_ : watches_;
    sizes.resize(2 * database_.variables.size());
    ++sizes[clause[0]];
    ++sizes[clause[1]];
    if (clause.size() == 3 && !is_learnt) ++sizes[clause[2]];
  }

  /// The lists of the kinds that were counted must be empty.
  void lay_out() {
    database_.binaries.lay_out(binaries_);
    // Watches wander, and a list that outgrows its place leaves that unused.
    for (std::uint32_t& size : watches_) size += size == 0 ? 0 : 1 + size / 8;
    database_.watches.lay_out(watches_);
  }

 private:
  Database& database_;
  PerLiteral<std::uint32_t> binaries_;
  PerLiteral<std::uint32_t> watches_;
};

}  // namespace satkit::cdcl
