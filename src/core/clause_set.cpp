#include "core/clause_set.hpp"

#include <numeric>

#include "core/memory/indexed.hpp"

namespace satkit {

ClauseSet merged_clauses(const KB& kb, Tautologies tautologies, const Limits& limits) {
  Pacer pacer(limits);
  ClauseSet clauses(kb.variable_count());
  PerLiteral<std::uint8_t> seen(2 * kb.variable_count());
  std::vector<Literal> merged;
  for (const ClauseView clause : kb) {
    pacer.throw_if_stopped(clause.size());
    merged.clear();
    bool tautology = false;
    for (const Literal literal : clause) {
      if (seen[literal] != 0) continue;
      tautology |= seen[~literal] != 0;
      seen[literal] = 1;
      merged.push_back(literal);
    }
    for (const Literal literal : merged) seen[literal] = 0;
    if (!tautology || tautologies == Tautologies::keep) clauses.add(merged);
  }
  return clauses;
}

template <typename Clauses>
Occurrences::Occurrences(const Clauses& clauses, std::size_t clause_count, Pacer pacer)
    : starts_(2 * clauses.variable_count() + 1), clauses_(clauses.literal_count()) {
  for (std::size_t index = 0; index < clause_count; ++index) {
    pacer.throw_if_stopped(clauses[index].size());
    for (const Literal literal : clauses[index]) ++starts_[literal.code()];
  }
  // The sums are the lists' ends; filling each list from its back moves them to the starts.
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto index = static_cast<std::uint32_t>(clause_count); index-- > 0;) {
    pacer.throw_if_stopped(clauses[index].size());
    for (const Literal literal : clauses[index]) clauses_[--starts_[literal.code()]] = index;
  }
}

Occurrences::Occurrences(const ClauseSet& clauses, const Limits& limits)
    : Occurrences(clauses, clauses.size(), Pacer(limits)) {}
Occurrences::Occurrences(const KB& kb, const Limits& limits)
    : Occurrences(kb, kb.clause_count(), Pacer(limits)) {}

}  // namespace satkit
