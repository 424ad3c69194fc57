#include "engines/cdcl/state/collect.hpp"

#include <algorithm>

#include "engines/cdcl/state/propagate.hpp"
#include "engines/cdcl/state/room.hpp"

namespace satkit::cdcl {

namespace {

void drop_watches_from(Database& database, ClauseRef first) {
  for (const Literal literal : database.variables.literals()) {
    database.watches[literal].erase_if(
        [&](Watch watch) { return !watch.is_ternary() && watch.rest.ref() >= first; });
  }
}

bool has_eliminated_variable(const Database& database, ClauseView clause) {
  return std::ranges::any_of(
      clause, [&](Literal literal) { return database.variables[literal.variable()].eliminated; });
}

}  // namespace

void collect_garbage(Database& database) {
  if (database.arena.first_waste() == ClauseRef::none) return;
  drop_watches_from(database, database.arena.first_waste());
  Trail& trail = database.trail;
  database.arena.compact([&](ClauseRef from, ClauseRef to) {
    if (database.is_spelt_out(database.arena[to])) return;
    for (const Literal literal : ClauseView(database.arena[to]).first(2)) {
      if (trail.is_true(literal) && trail.antecedent(literal) == Antecedent(from)) {
        trail.set_antecedent(literal, Antecedent(to));
      }
    }
    database.watch(to);
  });
}

void detach_all(Database& database) {
  database.is_attached = false;
  database.watches = Lists<Watch>();
  database.arena.compact([](ClauseRef, ClauseRef) {});
  database.arena.trim();
}

bool drop_fixed_literals(Database& database, ClauseRef ref, std::vector<Literal>& buffer) {
  const StoredClause& clause = database.arena[ref];
  const Trail& trail = database.trail;
  if (std::ranges::none_of(clause, [&](Literal literal) { return trail.is_assigned(literal); })) {
    return true;
  }
  if (database.is_fixed_true(clause)) {
    database.remove(ref);
    return false;
  }
  buffer.clear();
  for (const Literal literal : clause) {
    if (!trail.is_false(literal)) buffer.push_back(literal);
  }
  return database.replace(ref, buffer);
}

namespace {

void watch_all(Database& database, Pacer& pacer) {
  Arena& arena = database.arena;
  ListSizes sizes(database);
  std::vector<Literal> buffer;
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(arena[ref].size());
    if (arena[ref].learnt && has_eliminated_variable(database, arena[ref])) {
      database.remove(ref);
    } else if (drop_fixed_literals(database, ref, buffer)) {
      sizes.count(arena[ref], arena[ref].learnt);
    }
  }
  for (std::uint32_t position = 0; position < database.trail.size(); ++position) {
    database.settle_binaries(database.trail[position], [](Literal) {});
  }
  database.purge_binaries();
  database.binaries.pack_if_sparse();
  detach_all(database);
  database.watches = Lists<Watch>(database.variables.size());
  sizes.lay_out();
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(2);
    database.watch(ref);
  }
  database.is_attached = true;
  database.statistics.ticks += arena.word_count() / 4 + database.variables.size();
}

}  // namespace

void attach_all(Database& database, Pacer& pacer) {
  if (!database.is_attached) watch_all(database, pacer);
  propagate_fixed(database);
}

void finish_attaching(Database& database) {
  if (database.is_attached) return;
  const Limits no_limits;
  Pacer never(no_limits);
  attach_all(database, never);
}

}  // namespace satkit::cdcl
