#include "engines/cdcl/state/collect.hpp"

#include <algorithm>
#include <array>

#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

namespace {

// Binary clauses go first, since they propagate without a visit to the arena.
void drop_watches_from(Database& database, ClauseRef first) {
  std::vector<Watch> longer;
  for (const Literal literal : database.variables.literals()) {
    auto& list = database.watches[literal];
    Watch* kept = list.begin();
    longer.clear();
    for (const Watch watch : list) {
      if (watch.is_binary()) {
        *kept++ = watch;
      } else if (watch.ref < first) {
        longer.push_back(watch);
      }
    }
    list.truncate(std::ranges::copy(longer, kept).out);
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
    for (const Literal literal : ClauseView(database.arena[to]).first(2)) {
      if (trail.is_true(literal) && trail.antecedent(literal) == Antecedent(from)) {
        trail.set_antecedent(literal, Antecedent(to));
      }
    }
    database.watch(to);
  });
}

void detach_all(Database& database, Pacer& pacer) {
  database.watched = Watched::some;
  database.arena.compact([](ClauseRef, ClauseRef) {});
  for (const Literal literal : database.variables.literals()) {
    pacer.throw_if_stopped(1 + database.watches[literal].size());
    for (const Watch watch : database.watches[literal]) {
      if (!watch.is_binary() || watch.blocker < literal) continue;
      const std::array clause{literal, watch.blocker};
      if (database.trail.is_true(literal) || database.trail.is_true(watch.blocker)) {
        database.note_removed(clause);
      } else {
        database.arena.add(clause);
      }
    }
    database.watches[literal].clear();
  }
  database.watches = Lists<Watch>();
  database.watched = Watched::none;
}

bool drop_fixed_literals(Database& database, ClauseRef ref, std::vector<Literal>& buffer) {
  const StoredClause& clause = database.arena[ref];
  const Trail& trail = database.trail;
  if (std::ranges::none_of(clause, [&](Literal literal) { return trail.is_assigned(literal); })) {
    return true;
  }
  if (!database.is_fixed_true(clause)) {
    buffer.clear();
    for (const Literal literal : clause) {
      if (!trail.is_false(literal)) buffer.push_back(literal);
    }
    if (buffer.size() >= 2) {
      database.replace(ref, buffer);
      return true;
    }
    database.derive(buffer);
  }
  database.remove(ref);
  return false;
}

void attach_all(Database& database, Pacer& pacer) {
  Arena& arena = database.arena;
  PerLiteral<std::uint32_t> sizes(2 * database.variables.size());
  std::vector<Literal> buffer;
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(arena[ref].size());
    if (arena[ref].learnt && has_eliminated_variable(database, arena[ref])) {
      database.remove(ref);
    } else if (drop_fixed_literals(database, ref, buffer)) {
      ++sizes[arena[ref][0]];
      ++sizes[arena[ref][1]];
    }
  }
  database.watches = Lists<Watch>(database.variables.size());
  database.watches.lay_out(sizes);
  database.watched = Watched::some;
  for (const ClauseRef ref : arena) {
    const StoredClause& clause = arena[ref];
    pacer.throw_if_stopped(2);
    if (clause.size() > 2) continue;
    database.watches.push(clause[0], {clause[1]});
    database.watches.push(clause[1], {clause[0]});
    arena.discard(ref);
  }
  arena.compact([](ClauseRef, ClauseRef) {});
  arena.trim();
  for (const ClauseRef ref : arena) {
    pacer.throw_if_stopped(2);
    database.watch(ref);
  }
  database.watched = Watched::all;
  database.statistics.ticks += arena.word_count() / 4 + database.variables.size();
  propagate_fixed(database);
}

void finish_attaching(Database& database) {
  if (database.watched == Watched::all) return;
  const Limits no_limits;
  Pacer never(no_limits);
  if (database.watched == Watched::some) detach_all(database, never);
  attach_all(database, never);
}

}  // namespace satkit::cdcl
