#include "engines/cdcl/search/rephase.hpp"

#include <array>
#include <vector>

#include "engines/cdcl/state/propagate.hpp"
#include "engines/local/walker.hpp"
#include "satkit/error.hpp"

namespace satkit::cdcl {

namespace {

// Local search is poor at following long chains of implications, so it starts from an assignment
// that propagation has made, heedless of conflicts.
void propagate_phases(Database& database, Brancher& brancher, Pacer& pacer) {
  while (database.free_count() > 0 && !pacer.should_stop_at(database.statistics.ticks)) {
    database.trail.decide(brancher.choose());
    while (database.trail.has_pending()) propagate(database);
  }
  brancher.backtrack(0);
}

ClauseSet open_clauses(const Database& database, Pacer& pacer) {
  ClauseSet clauses(database.variables.size());
  std::vector<Literal> open;
  const auto add = [&](ClauseView clause) {
    pacer.throw_if_stopped(clause.size());
    if (database.is_fixed_true(clause)) return;
    open.clear();
    for (const Literal literal : clause) {
      if (!database.trail.is_false(literal)) open.push_back(literal);
    }
    clauses.add(open);
  };
  database.for_each_binary([&](Literal first, Literal second) { add(std::array{first, second}); });
  for (const ClauseRef ref : database.arena) {
    if (!database.arena[ref].learnt) add(database.arena[ref]);
  }
  return clauses;
}

// Leaves the phases alone if more than `most_false` clauses stay false.
bool walk_phases(Database& database, Phases& phases, Random& random, const Budget& budget,
                 std::size_t most_false = SIZE_MAX) {
  if (budget.is_spent()) return false;
  Assignment start(database.variables.size());
  for (const Variable variable : database.variables.all()) {
    start.set(variable, phases.saved(variable));
  }
  constexpr std::uint64_t walk_ticks_per_tick = 4;  // Local search reads memory in order.
  Pacer& pacer = budget.pacer();
  local::Improvement found;
  try {
    found = local::improve(open_clauses(database, pacer), start,
                           walk_ticks_per_tick * budget.remaining(), random.next(), pacer.limits(),
                           [&] { return pacer.should_stop_now(); });
  } catch (const Interrupted&) {
    return false;
  }
  database.statistics.ticks += found.ticks / walk_ticks_per_tick;
  ++database.statistics.walks;
  if (found.false_clauses > most_false) return false;
  for (const Variable variable : database.variables.all()) {
    phases.save(Literal(variable, found.best.is_true(variable)));
  }
  phases.aim_at_saved();
  return true;
}

}  // namespace

bool walk_to_model(Database& database, Brancher& brancher, Random& random, const Budget& budget) {
  if (!walk_phases(database, brancher.phases(), random, budget, 0)) return false;
  while (database.free_count() > 0) {
    database.trail.decide(brancher.choose());
    if (propagate(database) || budget.pacer().should_stop_at(database.statistics.ticks)) {
      brancher.backtrack(0);
      return false;
    }
  }
  return true;
}

void Rephaser::rephase(Database& database, Brancher& brancher, Random& random, Pacer& pacer) {
  enum class Source { best, walk, inverted, initial };
  constexpr std::array cycle{Source::best, Source::walk, Source::inverted,
                             Source::best, Source::walk, Source::initial};
  Phases& phases = brancher.phases();
  switch (cycle[database.statistics.rephasings++ % cycle.size()]) {
    case Source::best:
      phases.save_best();
      break;
    case Source::walk:
      if (!walks_) break;
      propagate_phases(database, brancher, pacer);
      walk_phases(database, phases, random,
                  {pacer, database.statistics, walk_share_.claim(database.statistics)});
      break;
    case Source::inverted:
      phases.save_all(!phases.initial());
      break;
    case Source::initial:
      phases.save_all(phases.initial());
      break;
  }
  phases.aim_at_saved();
  schedule_.postpone(database.statistics.conflicts);
}

}  // namespace satkit::cdcl
