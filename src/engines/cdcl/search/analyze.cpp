#include "engines/cdcl/search/analyze.hpp"

#include <algorithm>

namespace satkit::cdcl {

void Analyzer::reset() {
  is_involved_.unmark(involved_);
  is_involved_.grow(database_.variables.size());
  involved_.clear();
  clause_.clear();
  strengthenings_.clear();
}

inline bool Analyzer::involve(Literal literal) {
  if (is_involved_[literal] || trail_.level(literal) == 0) return false;
  is_involved_.mark(literal);
  involved_.push_back(literal);
  return true;
}

void Analyzer::analyze(ClauseView conflict, ClauseRef ref, Level assumption_levels) {
  reset();
  const Level level = trail_.level();
  assumption_levels_ = std::min(assumption_levels, level);
  if (level_stamps_.size() <= level) level_stamps_.resize(level + 1);

  std::uint32_t unresolved = 0;
  const auto add = [&](Literal literal) {
    if (!involve(literal)) return;
    if (trail_.level(literal) == level) {
      ++unresolved;
    } else {
      clause_.push_back(literal);
    }
  };

  clause_.emplace_back();
  if (ref != ClauseRef::none) note_use(database_.arena[ref]);
  for (const Literal literal : conflict) add(literal);
  for (std::uint32_t position = trail_.size();;) {
    const Literal literal = trail_[--position];
    if (!is_involved_[~literal] || trail_.level(literal) != level) continue;
    if (--unresolved == 0) {
      clause_[0] = ~literal;
      break;
    }
    const Antecedent antecedent = trail_.antecedent(literal);
    if (antecedent.is_short()) {
      for (const Literal cause : antecedent.others()) add(cause);
      continue;
    }
    StoredClause& clause = database_.arena[antecedent.ref()];
    note_use(clause);
    std::size_t cause_count = 0;
    for (const Literal cause : clause) {
      if (cause == literal || trail_.level(cause) == 0) continue;
      add(cause);
      ++cause_count;
    }
    if (cause_count == unresolved + clause_.size() - 1 && unresolved >= 2) {
      strengthenings_.push_back({antecedent.ref(), literal});
    }
  }

  minimizer_.shorten(clause_);
  lbd_ = count_levels(ClauseView(clause_).subspan(1), UINT32_MAX);
}

void Analyzer::note_use(StoredClause& clause) {
  ++database_.statistics.ticks;
  if (!clause.learnt) return;
  clause.recency = StoredClause::just_used;
  if (clause.lbd > 1) clause.lbd = count_levels(clause, clause.lbd);
  tiers_.note_use(clause.lbd);
}

std::uint32_t Analyzer::count_levels(ClauseView literals, std::uint32_t limit) {
  const std::uint64_t stamp = ++stamp_;
  std::uint32_t count = 0;
  for (const Literal literal : literals) {
    std::uint64_t& seen = level_stamps_[std::max(trail_.level(literal), assumption_levels_)];
    count += seen != stamp ? 1 : 0;
    seen = stamp;
    if (count == limit) break;
  }
  return count;
}

void Analyzer::involve_causes() {
  if (!cause_backoff_.takes_turn()) return;
  const std::size_t before = involved_.size();
  constexpr std::size_t most_growth = 10;
  const std::size_t limit = most_growth * before;
  for (const Literal literal : clause_) {
    if (!trail_.antecedent(literal).exists()) continue;
    ++database_.statistics.ticks;
    database_.for_each_cause(literal, [&](Literal cause) { involve(cause); });
    if (involved_.size() > limit) break;
  }
  const bool are_few = involved_.size() <= limit;
  cause_backoff_.record(are_few);
  if (are_few) return;
  is_involved_.unmark(involved().subspan(before));
  involved_.resize(before);
}

std::span<const Literal> Analyzer::explain_failure(Literal assumption) {
  reset();
  clause_.push_back(assumption);
  involve(assumption);
  std::size_t next = 0;
  while (next < involved_.size()) {
    const Literal literal = involved_[next++];
    if (trail_.antecedent(literal).exists()) {
      database_.for_each_cause(literal, [&](Literal cause) { involve(cause); });
    } else {
      clause_.push_back(~literal);
    }
  }
  return clause_;
}

}  // namespace satkit::cdcl
