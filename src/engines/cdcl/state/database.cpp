#include "engines/cdcl/state/database.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace satkit::cdcl {

Variable Database::add_variable(std::optional<Variable> outer) {
  if (outer) {
    numbering.add(*outer);
  } else {
    numbering.add_own(proof.is_on());
  }
  binaries.add_variable();
  if (is_attached) watches.add_variable();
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
    binaries.push(clause[0], clause[1]);
    binaries.push(clause[1], clause[0]);
    return Antecedent(clause[1]);
  }
  const ClauseRef ref = store(clause, lbd);
  watch(ref);
  return is_spelt_out(arena[ref]) ? Antecedent(clause[1], clause[2]) : Antecedent(ref);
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
  const bool is_spelt = is_spelt_out(clause);
  const RefOrLiteral rest = is_spelt ? RefOrLiteral(clause[2]) : RefOrLiteral(ref);
  watches.push(clause[0], {clause[1], rest});
  watches.push(clause[1], {clause[0], rest});
  if (is_spelt) watches.push(clause[2], {clause[0], RefOrLiteral(clause[1])});
}

void Database::unwatch(Literal literal, ClauseRef ref) {
  watches[literal].erase_if([&](Watch watch) { return watch.rest == RefOrLiteral(ref); });
}

void Database::set_ignored(ClauseRef ref, bool is_ignored) {
  StoredClause& clause = arena[ref];
  clause.ignored = is_ignored;
  if (!is_spelt_out(clause)) return;
  if (!is_ignored) return watch(ref);
  for (const Literal literal : clause) {
    auto& list = watches[literal];
    statistics.ticks += 1 + list.size() / 16;
    Watch* const found = std::ranges::find_if(list, [&](Watch watch) {
      return clause.contains(watch.blocker) && watch.is_ternary() &&
             clause.contains(watch.rest.literal());
    });
    list.truncate(std::copy(found + 1, list.end(), found));
  }
}

void Database::remove(ClauseRef ref) {
  remove_from_proof(arena[ref]);
  discard(ref);
}

void Database::discard(ClauseRef ref) {
  if (!arena[ref].learnt) variables.note_removed(arena[ref]);
  arena.discard(ref);
}

bool Database::replace(ClauseRef ref, ClauseView part) {
  if (part.size() <= 2) {
    derive(part);
    remove(ref);
    return false;
  }
  StoredClause& clause = arena[ref];
  proof.add(part);
  remove_from_proof(clause);
  if (!clause.learnt) {
    variables.note_removed(clause);
    variables.note_added(part);
  }
  std::ranges::copy(part, clause.begin());
  arena.shorten(ref, static_cast<std::uint32_t>(part.size()));
  return true;
}

void Database::purge_binaries() {
  if (!std::exchange(has_stale_binaries_, false)) return;
  for (const Literal literal : variables.literals()) {
    binaries[literal].erase_if([&](Literal partner) { return is_stale(partner); });
  }
}

bool Database::is_fixed_true(ClauseView clause) const {
  return std::ranges::any_of(
      clause, [&](Literal literal) { return trail.is_true(literal) && trail.level(literal) == 0; });
}

std::optional<Literal> Database::forced_by(ClauseRef ref) const {
  if (const StoredClause& clause = arena[ref]; is_spelt_out(clause)) {
    const auto is_here = [&](Literal cause) { return clause.contains(cause); };
    for (const Literal literal : clause) {
      if (!trail.is_true(literal) || !trail.antecedent(literal).is_short()) continue;
      if (std::ranges::all_of(trail.antecedent(literal).others(), is_here)) return literal;
    }
    return std::nullopt;
  }
  for (const Literal literal : ClauseView(arena[ref]).first(2)) {
    if (trail.is_true(literal) && trail.antecedent(literal) == Antecedent(ref)) return literal;
  }
  return std::nullopt;
}

}  // namespace satkit::cdcl
