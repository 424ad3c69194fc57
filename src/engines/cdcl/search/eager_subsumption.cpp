#include "engines/cdcl/search/eager_subsumption.hpp"

#include <algorithm>
#include <utility>

namespace satkit::cdcl {

void EagerSubsumer::drop_surpluses(std::span<const Analyzer::Surplus> surpluses) {
  const Trail& trail = database_.trail;
  for (const auto [ref, surplus] : surpluses) {
    const StoredClause& clause = database_.arena[ref];
    if (!clause.learnt) continue;  // It may be part of a gate, which must keep its shape.
    buffer_.clear();
    std::size_t watched = 0;
    for (const Literal literal : clause) {
      if (literal == surplus || trail.fixed_value(literal) == Truth::is_false) continue;
      buffer_.push_back(literal);
      if (watched < 2 && !trail.is_assigned(literal)) std::swap(buffer_[watched++], buffer_.back());
    }
    database_.derive(buffer_, std::uint32_t{clause.lbd});
    database_.remove(ref);
    ++database_.statistics.strengthened;
  }
}

void EagerSubsumer::subsume_recent(ClauseView clause) {
  marks_.grow(database_.variables.size());
  marks_.mark(clause);
  for (const ClauseRef ref : recent_) {
    if (ref == ClauseRef::none) continue;
    const StoredClause& older = database_.arena[ref];
    if (older.garbage || older.size() <= clause.size()) continue;
    const auto shared =
        std::ranges::count_if(older, [&](Literal literal) { return marks_[literal]; });
    if (std::cmp_less(shared, clause.size()) || database_.forced_by(ref)) continue;
    database_.remove(ref);
    ++database_.statistics.subsumed;
  }
  marks_.unmark(clause);
}

}  // namespace satkit::cdcl
