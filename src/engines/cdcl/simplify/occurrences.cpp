#include "engines/cdcl/simplify/occurrences.hpp"

#include <utility>

#include "engines/cdcl/state/collect.hpp"

namespace satkit::cdcl {

OccurrenceLists::OccurrenceLists(Database& database, Pacer& pacer)
    : database_(database),
      lists_(database.variables.size()),
      counts_(2 * database.variables.size()),
      stale_counts_(counts_.size()) {
  database.purge_binaries();
  const Arena& arena = database.arena;
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(arena[ref].size());
    if (arena[ref].learnt || !drop_fixed_literals(database, ref, buffer_)) continue;
    for (const Literal literal : arena[ref]) ++counts_[literal];
  }
  lists_.lay_out(counts_);
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(arena[ref].size());
    if (arena[ref].learnt) continue;
    for (const Literal literal : arena[ref]) lists_.push(literal, ref);
  }
  database.statistics.ticks += arena.word_count() / 4;
  propagate();
}

Variable OccurrenceLists::add_variable() {
  lists_.add_variable();
  counts_.resize(counts_.size() + 2);
  stale_counts_.resize(counts_.size());
  return database_.add_variable(std::nullopt);
}

std::span<const Literal> OccurrenceLists::partners(Literal literal) {
  auto& list = database_.binaries[literal];
  if (std::exchange(stale_counts_[literal], 0) != 0) {
    database_.statistics.ticks += 1 + list.size() / 4;
    list.erase_if([&](Literal partner) { return database_.is_stale(partner); });
  }
  return list;
}

std::span<const ClauseRef> OccurrenceLists::longer(Literal literal) {
  auto& list = lists_[literal];
  if (list.size() != counts_[literal]) {
    database_.statistics.ticks += list.size();
    list.erase_if([&](ClauseRef ref) { return database_.arena[ref].garbage; });
  }
  return list;
}

void OccurrenceLists::uncount(ClauseRef ref) {
  for (const Literal literal : database_.arena[ref]) --counts_[literal];
}

void OccurrenceLists::add(ClauseView clause) {
  if (clause.size() <= 2) {
    database_.derive(clause);
    return;
  }
  database_.proof.add(clause);
  const ClauseRef ref = database_.store(clause);
  for (const Literal literal : clause) {
    lists_.push(literal, ref);
    ++counts_[literal];
  }
  database_.statistics.ticks += clause.size();
}

void OccurrenceLists::remove(ClauseRef ref) {
  uncount(ref);
  database_.remove(ref);
}

void OccurrenceLists::retire(Literal literal, bool stays_in_proof) {
  database_.retire_binaries(literal, [&](Literal partner) {
    const std::array clause{literal, partner};
    ++stale_counts_[partner];
    database_.variables.note_removed(clause);
    if (!stays_in_proof) database_.proof.remove_from_formula(clause);
  });
  for (const ClauseRef ref : longer(literal)) {
    if (!stays_in_proof) database_.proof.remove_from_formula(database_.arena[ref]);
    uncount(ref);
    database_.discard(ref);
  }
}

void OccurrenceLists::strengthen(ClauseRef ref, Literal literal) {
  buffer_.assign(database_.arena[ref].begin(), database_.arena[ref].end());
  std::erase(buffer_, literal);
  if (!database_.replace(ref, buffer_)) return uncount(ref);
  database_.statistics.ticks += 1 + lists_[literal].size() / 16;
  lists_[literal].erase_if([&](ClauseRef other) { return other == ref; });
  --counts_[literal];
}

bool OccurrenceLists::propagate() {
  const Arena& arena = database_.arena;
  while (!database_.is_refuted() && propagated_ < database_.trail.size()) {
    const Literal literal = database_.trail[propagated_++];
    database_.statistics.ticks += lists_[literal].size() + lists_[~literal].size();
    database_.settle_binaries(literal, [&](Literal partner) { ++stale_counts_[partner]; });
    for (const ClauseRef ref : lists_[literal]) {
      if (!arena[ref].garbage) remove(ref);
    }
    for (const ClauseRef ref : lists_[~literal]) {
      if (arena[ref].garbage || arena[ref].size() > longest_clause) continue;
      if (!drop_fixed_literals(database_, ref, buffer_)) uncount(ref);
    }
    lists_[literal].clear();
    lists_[~literal].clear();
  }
  return !database_.is_refuted();
}

}  // namespace satkit::cdcl
