// Where search gets its phases from, other than by saving them. All of this starts at level 0.

#include <array>

#include "engines/cdcl/search/search.hpp"
#include "engines/local/walker.hpp"
#include "satkit/error.hpp"

namespace satkit::cdcl {

namespace {

bool holds_up(Database& database, Literal literal) {
  database.trail.decide(literal);
  if (!propagate(database)) return true;
  database.trail.backtrack(database.trail.level() - 1);
  return false;
}

bool assign_in_order(Database& database, bool value, bool is_forwards, const Budget& budget) {
  const std::uint32_t count = database.variables.size();
  for (std::uint32_t step = 0; step < count; ++step) {
    const Literal literal(Variable(is_forwards ? step : count - 1 - step), value);
    if (!database.is_free(literal.variable())) continue;
    if (budget.is_spent() || !(holds_up(database, literal) || holds_up(database, ~literal))) {
      database.trail.backtrack(0);
      return false;
    }
  }
  return true;
}

}  // namespace

// Tries all true and all false, forwards and backwards, with propagation but no learning. Many
// generated formulas yield to that. Leaves a model on the trail if it finds one.
void CdclSearch::find_lucky_model(Pacer& pacer) {
  // Enough to propagate everything a few times; failed tries could cost far more.
  const std::uint64_t ticks = 4 * database_.word_count() + 100ULL * database_.variables.size();
  for (const bool is_forwards : {true, false}) {
    for (const bool value : {true, false}) {
      if (assign_in_order(database_, value, is_forwards, {pacer, statistics_, ticks})) {
        ++statistics_.lucky_models;
        return;
      }
    }
  }
}

// A walk's tables take a pass over the clauses, and several times their memory.
bool CdclSearch::is_worth_walking(std::uint64_t ticks) const {
  return techniques_.walk && (tuning_.short_schedules || ticks >= database_.word_count());
}

// Leaves the phases alone if more than `most_false` clauses stay false.
bool CdclSearch::walk_phases(const Budget& budget, std::size_t most_false) {
  if (budget.is_spent()) return false;
  Phases& phases = brancher_.phases();
  Assignment start(database_.variables.size());
  for (const Variable variable : database_.variables.all()) {
    start.set(variable, phases.saved(variable));
  }
  constexpr std::uint64_t walk_ticks_per_tick = 4;  // Local search reads memory in order.
  Pacer& pacer = budget.pacer();
  local::Improvement found;
  try {
    ClauseSet clauses(database_.variables.size());
    database_.for_each_open_clause([&](ClauseView clause) {
      pacer.throw_if_stopped(clause.size());
      clauses.add(clause);
    });
    found = local::improve(clauses, start, walk_ticks_per_tick * budget.remaining(), random_.next(),
                           pacer.limits(), [&] { return pacer.should_stop_now(); });
  } catch (const Interrupted&) {
    return false;
  }
  statistics_.ticks += found.ticks / walk_ticks_per_tick;
  ++statistics_.walks;
  if (found.false_clauses > most_false) return false;
  for (const Variable variable : database_.variables.all()) {
    phases.save(Literal(variable, found.best.is_true(variable)));
  }
  phases.aim_at_saved();
  return true;
}

// A short local search from the saved phases. Leaves a model on the trail if it finds one.
bool CdclSearch::walk_to_model(const Budget& budget) {
  if (!walk_phases(budget, 0)) return false;
  while (database_.free_count() > 0) {
    trail_.decide(brancher_.choose());
    if (propagate(database_) || budget.pacer().should_stop_at(statistics_.ticks)) {
      brancher_.backtrack(0);
      return false;
    }
  }
  return true;
}

// Local search is poor at following long chains of implications, so it starts from an assignment
// that propagation has made, heedless of conflicts.
void CdclSearch::propagate_phases(Pacer& pacer) {
  while (database_.free_count() > 0 && !pacer.should_stop_at(statistics_.ticks)) {
    trail_.decide(brancher_.choose());
    while (trail_.has_pending()) propagate(database_);
  }
  brancher_.backtrack(0);
}

// Moves stable search elsewhere by resetting its phases: to the best trail so far, to what local
// search makes of that (Cai and Zhang), and to all true or all false (Biere and Fleury).
void CdclSearch::rephase(Pacer& pacer) {
  enum class Source { best, walk, inverted, initial };
  constexpr std::array cycle{Source::best, Source::walk, Source::inverted,
                             Source::best, Source::walk, Source::initial};
  Phases& phases = brancher_.phases();
  switch (cycle[statistics_.rephasings++ % cycle.size()]) {
    case Source::best:
      phases.save_best();
      break;
    case Source::walk:
      if (const std::uint64_t ticks = walk_share_.claim(statistics_); is_worth_walking(ticks)) {
        propagate_phases(pacer);
        walk_phases({pacer, statistics_, ticks}, SIZE_MAX);
      }
      break;
    case Source::inverted:
      phases.save_all(!phases.initial());
      break;
    case Source::initial:
      phases.save_all(phases.initial());
      break;
  }
  phases.aim_at_saved();
  rephasing_.postpone(statistics_.conflicts);
}

}  // namespace satkit::cdcl
