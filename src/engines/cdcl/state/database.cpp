#include "engines/cdcl/state/database.hpp"

#include <algorithm>
#include <array>

namespace satkit::cdcl {

Variable Database::add_variable(std::optional<Variable> outer) {
  if (outer) {
    numbering.add(*outer);
  } else {
    numbering.add_own(proof.is_on());
  }
  watches.add_variable();
  trail.add_variable();
  variables.add();
  return Variable(variables.size() - 1);
}

void Database::refute() {
  if (!is_refuted_) proof.add({});
  is_refuted_ = true;
}

void Database::fix(Literal literal) {
  if (trail.is_true(literal) || is_refuted_) return;
  proof.add(std::array{literal});
  if (trail.is_false(literal)) {
    refute();
    return;
  }
  trail.assign(literal, 0, Antecedent());
  ++statistics.fixed;
}

Antecedent Database::attach(ClauseView clause, Lbd lbd) {
  if (clause.size() == 2) {
    variables.note_added(clause);
    watches.push(clause[0], {clause[1]});
    watches.push(clause[1], {clause[0]});
    return Antecedent(clause[1]);
  }
  const ClauseRef ref = store(clause, lbd);
  watch(ref);
  return Antecedent(ref);
}

void Database::derive(ClauseView clause, Lbd lbd) {
  if (clause.empty()) {
    refute();
  } else if (clause.size() == 1) {
    fix(clause[0]);
  } else {
    proof.add(clause);
    attach(clause, lbd);
  }
}

ClauseRef Database::store(ClauseView clause, Lbd lbd) {
  const ClauseRef ref = arena.add(clause);
  if (lbd) {
    StoredClause& stored = arena[ref];
    stored.learnt = true;
    stored.lbd = std::min(*lbd, StoredClause::most_lbd);
    stored.recency = StoredClause::just_used;
  } else {
    variables.note_added(clause);
  }
  return ref;
}

void Database::watch(ClauseRef ref) {
  const StoredClause& clause = arena[ref];
  watches.push(clause[0], {clause[1], ref});
  watches.push(clause[1], {clause[0], ref});
}

void Database::unwatch(Literal literal, ClauseRef ref) {
  watches[literal].erase_if([&](Watch watch) { return watch.ref == ref; });
}

void Database::remove(ClauseRef ref) {
  proof.remove(arena[ref]);
  discard(ref);
}

void Database::discard(ClauseRef ref) {
  if (!arena[ref].learnt) variables.note_removed(arena[ref]);
  arena.discard(ref);
}

void Database::replace(ClauseRef ref, ClauseView part) {
  StoredClause& clause = arena[ref];
  proof.add(part);
  proof.remove(clause);
  if (part.size() == 2) clause.learnt = false;
  if (!clause.learnt) {
    variables.note_removed(clause);
    variables.note_added(part);
  }
  std::ranges::copy(part, clause.begin());
  arena.shorten(ref, static_cast<std::uint32_t>(part.size()));
}

bool Database::is_fixed_true(ClauseView clause) const {
  return std::ranges::any_of(
      clause, [&](Literal literal) { return trail.is_true(literal) && trail.level(literal) == 0; });
}

std::optional<Literal> Database::forced_by(ClauseRef ref) const {
  for (const Literal literal : ClauseView(arena[ref]).first(2)) {
    if (trail.is_true(literal) && trail.antecedent(literal) == Antecedent(ref)) return literal;
  }
  return std::nullopt;
}

}  // namespace satkit::cdcl
