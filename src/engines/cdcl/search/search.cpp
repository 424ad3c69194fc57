#include "engines/cdcl/search/search.hpp"

#include <algorithm>
#include <utility>

#include "engines/cdcl/state/collect.hpp"

namespace satkit::cdcl {

// The numbers are the first waits, in conflicts.
CdclSearch::CdclSearch(Database& database, Reconstruction& reconstruction,
                       const SolverOptions& options, const Tuning& tuning)
    : database_(database),
      trail_(database.trail),
      statistics_(database.statistics),
      techniques_(options.techniques),
      tuning_(tuning),
      random_(options.seed),
      brancher_(database, techniques_.stable && !techniques_.focused ? Mode::stable : Mode::focused,
                tuning.initial_phase, techniques_.target),
      analyzer_(database, tiers_, techniques_),
      restarts_(tuning.short_schedules ? 2 : 1024),
      modes_(tuning.short_schedules ? 3 : 1000),
      reducer_(tuning.short_schedules ? 5 : 500),
      rephasing_(tuning.short_schedules ? 1 : 1000, 3),
      simplifier_(database, reconstruction, tiers_, options, tuning) {
  recent_.fill(ClauseRef::none);
}

Status CdclSearch::run(std::span<const Literal> assumptions, const Budget& budget,
                       std::uint64_t max_conflicts) {
  failed_ = {};
  if (!database_.is_attached && budget.is_spent()) return Status::unknown;
  finish_attaching(database_);
  brancher_.admit_new_variables();
  if (techniques_.reduce && !was_interrupted_) tidy_if_cluttered();
  collect_explanations();
  set_assumptions(assumptions);
  if (!is_prepared_ && !budget.is_spent()) outside_search([&] { prepare(budget.pacer()); });
  const Status status = search(budget, max_conflicts);
  if (status == Status::sat && brancher_.mode() == Mode::stable) {
    brancher_.phases().note_consistent(trail_, trail_.size());
  }
  if (status == Status::sat) reducer_.note_model();
  was_interrupted_ = status == Status::unknown;
  if (!was_interrupted_) brancher_.phases().forget_records();
  return status;
}

bool CdclSearch::propagate_assumptions(std::span<const Literal> assumptions) {
  finish_attaching(database_);
  was_interrupted_ = false;
  brancher_.admit_new_variables();
  set_assumptions(assumptions);
  while (!database_.is_refuted()) {
    if (const std::optional<Conflict> conflict = propagate_all()) {
      resolve(*conflict);
      return false;
    }
    if (trail_.level() == assumption_levels()) return true;
    if (!assume_next()) return false;
  }
  return false;
}

Status CdclSearch::search(const Budget& budget, std::uint64_t max_conflicts) {
  const std::uint64_t conflicts_before = statistics_.conflicts;
  const bool alternates = techniques_.focused && techniques_.stable;
  while (!database_.is_refuted()) {
    if (!database_.is_attached) return Status::unknown;
    if (const std::optional<Conflict> conflict = propagate_all()) {
      resolve(*conflict);
      collect_explanations();
      count_search_ticks();
      if (statistics_.conflicts - conflicts_before >= max_conflicts && !database_.is_refuted())
        return Status::unknown;
    } else if (theory_ != nullptr && consult_theory()) {
      count_search_ticks();
    } else if (database_.free_count() == 0 && trail_.level() >= assumption_levels()) {
      return Status::sat;
    } else if (budget.is_spent()) {
      return Status::unknown;
    } else if (techniques_.reduce && reducer_.is_due(statistics_)) {
      reduce();
    } else if (alternates && modes_.is_due(brancher_.mode(), statistics_)) {
      outside_search([&] { switch_mode(); });
    } else if (is_restart_due()) {
      restart();
    } else if (exchange_ != nullptr && statistics_.conflicts >= next_trade_) {
      trade_clauses();
    } else if (techniques_.rephase && brancher_.mode() == Mode::stable &&
               rephasing_.is_due(statistics_.conflicts)) {
      outside_search([&] { rephase(budget.pacer()); });
    } else if (simplifier_.is_due()) {
      outside_search([&] { simplify(budget.pacer()); });
    } else if (trail_.level() < assumption_levels()) {
      if (!assume_next()) return Status::unsat;
    } else {
      decide();
    }
  }
  return Status::unsat;
}

std::optional<Conflict> CdclSearch::propagate_all() {
  std::optional<Conflict> conflict = propagate(database_);
  while (!caps_.empty() && !conflict) {
    conflict = caps_.propagate();
    if (conflict || !trail_.has_pending()) break;
    conflict = propagate(database_);
  }
  return conflict;
}

// Lucky tries and walks know only the clauses.
std::uint32_t CdclSearch::add_cap(LinearCap cap) {
  techniques_.lucky = techniques_.walk = false;
  brancher_.backtrack(0);
  return caps_.add(std::move(cap));
}

void CdclSearch::lower_cap(std::uint32_t index, std::uint64_t most) {
  brancher_.backtrack(0);
  caps_.lower(index, most);
}

// Once the caps' explanations outweigh all else in the arena.
void CdclSearch::collect_explanations() {
  const std::uint64_t tolerated = tuning_.short_schedules ? 10 : 1 << 20;
  if (caps_.garbage_words() < tolerated) return;
  if (2 * caps_.garbage_words() < database_.pass_ticks() && !tuning_.short_schedules) return;
  brancher_.backtrack(0);
  recent_.fill(ClauseRef::none);
  collect_garbage(database_);
  caps_.note_collected();
}

void CdclSearch::reduce() {
  if (caps_.garbage_words() > 0) brancher_.backtrack(0);
  tiers_.update();
  recent_.fill(ClauseRef::none);
  reducer_.reduce(database_, tiers_);
  caps_.note_collected();
}

void CdclSearch::tidy_if_cluttered() {
  if (tuning_.short_schedules ? !random_.chance(0.2) : !reducer_.is_cluttered(database_)) return;
  outside_search([&] {
    reducer_.tidy(database_);
    recent_.fill(ClauseRef::none);
    brancher_.refresh();
  });
}

// The levels of the assumptions that this call shares with the last stay as they are.
void CdclSearch::set_assumptions(std::span<const Literal> assumptions) {
  if (was_interrupted_ && std::ranges::equal(assumptions, assumptions_)) return;
  const auto first_change = std::ranges::mismatch(assumptions, assumptions_).in1;
  brancher_.backtrack(static_cast<Level>(first_change - assumptions.begin()));
  assumptions_.assign(assumptions.begin(), assumptions.end());
}

void CdclSearch::prepare(Pacer& pacer) {
  is_prepared_ = true;
  if (tuning_.shuffle) brancher_.shuffle(random_);
  const bool tries_luck = techniques_.lucky && assumptions_.empty() && !has_preferences_;
  if (tries_luck) find_lucky_model(pacer);
  if (database_.free_count() == 0) return;
  simplifier_.preprocess(pacer);
  brancher_.refresh();
  note_simplified();
}

bool CdclSearch::assume_next() {
  const Literal assumption = assumptions_[trail_.level()];
  if (trail_.is_false(assumption)) {
    failed_ = analyzer_.explain_failure(assumption);
    return false;
  }
  ++statistics_.ticks;
  trail_.decide(assumption);
  return true;
}

void CdclSearch::decide() {
  ++statistics_.decisions;
  ++recent_decisions_;
  trail_.decide(brancher_.choose());
}

bool CdclSearch::is_restart_due() const {
  return techniques_.restart && trail_.level() > assumption_levels() &&
         restarts_.is_due(brancher_.mode());
}

void CdclSearch::restart() {
  restarts_.note_restart(brancher_.mode(), ++statistics_.restarts);
  brancher_.backtrack(brancher_.reusable_level(assumption_levels()));
  next_trade_ = 0;
}

void CdclSearch::switch_mode() {
  ++statistics_.mode_switches;
  brancher_.set_mode(brancher_.mode() == Mode::focused ? Mode::stable : Mode::focused);
  modes_.begin_turn(brancher_.mode(), statistics_);
  restarts_.begin_turn();
}

// Simplifying makes a formula harder for local search, which therefore gets a short try first.
void CdclSearch::simplify(Pacer& pacer) {
  const std::uint64_t first_walk_ticks = tuning_.short_schedules ? 100 : 2'500'000;
  // It has to get to a model, which takes many passes.
  const bool walks = !std::exchange(has_walked_, true) && assumptions_.empty() &&
                     is_worth_walking(first_walk_ticks / 10);
  if (walks && walk_to_model({pacer, statistics_, first_walk_ticks})) return;
  recent_.fill(ClauseRef::none);
  simplifier_.simplify(pacer);
  brancher_.refresh();
  note_simplified();
}

// Does work at level 0, and keeps its ticks out of those by which such work is granted.
template <typename Work>
void CdclSearch::outside_search(Work work) {
  brancher_.backtrack(0);
  if (!propagate_fixed(database_)) return;
  count_search_ticks();
  work();
  counted_ticks_ = statistics_.ticks;
}

void CdclSearch::count_search_ticks() {
  statistics_.search_ticks += statistics_.ticks - std::exchange(counted_ticks_, statistics_.ticks);
}

void CdclSearch::prefer(Literal literal) {
  has_preferences_ = true;
  brancher_.admit_new_variables();
  // Backtracking saves a variable's value as its phase, which must not come after this.
  if (trail_.is_assigned(literal) && trail_.level(literal) > assumption_levels()) {
    brancher_.backtrack(assumption_levels());
  }
  if (trail_.is_false(literal) && trail_.level(literal) > 0) {
    brancher_.backtrack(trail_.level(literal) - 1);
  }
  brancher_.phases().prefer(literal);
}

void CdclSearch::pin(Variable variable, Truth value) {
  has_preferences_ = true;
  brancher_.admit_new_variables();
  brancher_.phases().pin(variable, value);
}

// Puts first the two literals that backtracking leaves false for the shortest.
void CdclSearch::order_for_watching(std::span<Literal> clause) const {
  const auto lifetime = [&](Literal literal) {
    return trail_.is_false(literal) ? trail_.level(literal) : UINT32_MAX;
  };
  for (const std::size_t watch : {0, 1}) {
    std::swap(clause[watch], *std::ranges::max_element(clause.subspan(watch), {}, lifetime));
  }
}

void CdclSearch::insert(std::span<Literal> clause, Lbd lbd) {
  if (clause.empty()) {
    database_.refute();
  } else if (clause.size() == 1) {
    if (trail_.is_assigned(clause[0])) brancher_.backtrack(trail_.level(clause[0]) - 1);
    database_.fix(clause[0]);
    if (trail_.level() == 0) propagate_fixed(database_);
  } else {
    if (trail_.level() > 0) {
      order_for_watching(clause);
      if (trail_.is_false(clause[1])) brancher_.backtrack(trail_.level(clause[1]) - 1);
    }
    database_.attach(clause, lbd);
  }
}

}  // namespace satkit::cdcl
