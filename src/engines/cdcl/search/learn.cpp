// What search does about a conflict. After chronological backtracking (Nadel and Ryvchin; Möhle
// and Biere) a conflict may lie below the current level, or be a propagation that was missed.

#include <algorithm>
#include <utility>

#include "engines/cdcl/search/search.hpp"

namespace satkit::cdcl {

void CdclSearch::resolve(const Conflict& conflict) {
  ++statistics_.conflicts;
  const ClauseView literals = conflict.literals(database_.arena);
  Literal highest = literals[0];
  Level level = trail_.level(highest);
  Level second_level = 0;
  for (const Literal literal : literals.subspan(1)) {
    second_level = std::max(second_level, std::min(level, trail_.level(literal)));
    if (trail_.level(literal) > level) {
      highest = literal;
      level = trail_.level(literal);
    }
  }
  if (level == 0) {
    database_.refute();
    return;
  }
  if (conflict.ref() != ClauseRef::none) watch_highest_levels(conflict.ref());

  if (second_level < level) {
    brancher_.backtrack(level - 1);
    assert_literal(highest, second_level, conflict.antecedent_for(highest));
    return;
  }
  brancher_.backtrack(level);
  analyzer_.analyze(literals, conflict.ref(), assumption_levels());
  learn();
}

// Backtracking must free the watches of a false clause before its other literals.
void CdclSearch::watch_highest_levels(ClauseRef ref) {
  StoredClause& clause = database_.arena[ref];
  const auto level_of = [&](Literal literal) { return trail_.level(literal); };
  for (const std::size_t watch : {0, 1}) {
    if (level_of(clause[watch]) == trail_.level()) continue;
    Literal* const highest =
        std::ranges::max_element(clause.begin() + watch, clause.end(), {}, level_of);
    if (highest >= clause.begin() + 2) {
      database_.unwatch(clause[watch], ref);
      database_.watches.push(*highest, {clause[1 - watch], RefOrLiteral(ref)});
    }
    std::swap(clause[watch], *highest);
  }
}

void CdclSearch::learn() {
  const ClauseView clause = analyzer_.clause();
  const Level level = trail_.level();
  restarts_.note_conflict(brancher_.mode(), analyzer_.lbd());
  if (brancher_.mode() == Mode::stable) {
    brancher_.phases().note_consistent(trail_, trail_.start(level));
  }
  constexpr double many_decisions = 10;
  decisions_per_conflict_.add(static_cast<double>(std::exchange(recent_decisions_, 0)));
  if (decisions_per_conflict_.value() < many_decisions) analyzer_.involve_causes();
  brancher_.bump(analyzer_.involved());

  // A long jump throws away work that would mostly be done again.
  const Level longest_jump = tuning_.short_schedules ? 1 : 100;
  const Level jump_level = clause.size() == 1 ? 0 : trail_.level(clause[1]);
  const bool steps_back = techniques_.chronological && level - 1 - jump_level > longest_jump;
  if (steps_back) ++statistics_.chronological;
  brancher_.backtrack(steps_back ? level - 1 : jump_level);

  Antecedent antecedent;
  if (clause.size() > 1) {
    database_.proof.add(clause);
    antecedent = database_.attach(clause, analyzer_.lbd());
  }
  if (techniques_.subsume) strengthen_antecedents();
  assert_literal(clause[0], jump_level, antecedent);
  if (exchange_ != nullptr) offer(clause, analyzer_.lbd());
  if (techniques_.subsume) subsume_recent(clause);
  if (clause.size() > 2) recent_[recent_count_++ % recent_.size()] = antecedent.ref();
}

// On-the-fly strengthening. It works after backtracking.
void CdclSearch::strengthen_antecedents() {
  for (const auto [ref, pivot] : analyzer_.strengthenings()) {
    const StoredClause& clause = database_.arena[ref];
    if (!clause.learnt) continue;  // It may be part of a gate, which must keep its shape.
    buffer_.clear();
    std::size_t watched = 0;
    for (const Literal literal : clause) {
      if (literal == pivot || trail_.fixed_value(literal) == Truth::is_false) continue;
      buffer_.push_back(literal);
      if (watched < 2 && !trail_.is_assigned(literal))
        std::swap(buffer_[watched++], buffer_.back());
    }
    database_.derive(buffer_, std::uint32_t{clause.lbd});
    database_.remove(ref);
    ++statistics_.strengthened;
  }
}

// Eager subsumption: removes those of the last few learnt clauses that hold this new one.
void CdclSearch::subsume_recent(ClauseView clause) {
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
    ++statistics_.subsumed;
  }
  marks_.unmark(clause);
}

void CdclSearch::assert_literal(Literal literal, Level level, Antecedent antecedent) {
  if (level == 0) {
    database_.fix(literal);
  } else {
    trail_.assign(literal, level, antecedent);
  }
}

}  // namespace satkit::cdcl
