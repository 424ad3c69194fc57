#include "reason/count/search/propagator.hpp"

#include <algorithm>

#include "core/numbers/arithmetic.hpp"
#include "engines/cdcl/state/room.hpp"

namespace satkit::counting {

void load(const CountProblem& problem, cdcl::Database& database, Pacer& pacer) {
  const ClauseSet& clauses = problem.clauses;
  database.trail.reserve_variables(clauses.variable_count());
  for (std::uint32_t index = 0; index < clauses.variable_count(); ++index) {
    pacer.throw_if_stopped(8);
    database.add_variable(Variable(index));
  }
  cdcl::ListSizes sizes(database);
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    pacer.throw_if_stopped(2);
    sizes.count(clauses[index]);
  }
  sizes.lay_out();
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    pacer.throw_if_stopped(4 + clauses[index].size());
    database.derive(clauses[index]);
  }
}

LearningPropagator::LearningPropagator(const CountProblem& problem, const Limits& limits)
    : analyzer_(database_, tiers_, Techniques()), reducer_(1000), pacer_(limits) {
  load(problem, database_, pacer_);
  heap_.grow(problem.variables.size());
  for (const VariableFacts& facts : problem.variables) notes_.push_back({facts.phase});
}

// Conflicts above `floor` are mended here, by jumping back as far as that.
std::optional<Level> LearningPropagator::propagate_above(Level floor) {
  while (!database_.is_refuted()) {
    const std::optional<cdcl::Conflict> conflict = cdcl::propagate(database_);
    if (pacer_.should_stop_at(statistics().ticks)) throw Interrupted();
    if (!conflict) {
      if (reducer_.is_due(statistics())) {
        tiers_.update();
        reducer_.reduce(database_, tiers_);
      }
      return std::nullopt;
    }
    ++database_.statistics.conflicts;
    const Level level = order_conflict(*conflict);
    if (level == 0) break;
    learn(*conflict, level, floor);
    if (level <= floor) return level;
  }
  return 0;
}

// Copies the false clause with the literals of its two highest levels first, and has those watched.
Level LearningPropagator::order_conflict(const cdcl::Conflict& conflict) {
  const ClauseView literals = conflict.literals(database_.arena);
  clause_.assign(literals.begin(), literals.end());
  const auto level_of = [this](Literal literal) { return trail().level(literal); };
  for (const auto place : {clause_.begin(), clause_.begin() + 1}) {
    std::iter_swap(place, std::ranges::max_element(place, clause_.end(), {}, level_of));
  }
  if (conflict.ref() != cdcl::ClauseRef::none &&
      !std::ranges::is_permutation(literals.first(2), ClauseView(clause_).first(2))) {
    for (const Literal watched : literals.first(2)) database_.unwatch(watched, conflict.ref());
    std::ranges::copy(clause_, database_.arena[conflict.ref()].begin());
    database_.watch(conflict.ref());
  }
  return level_of(clause_[0]);
}

void LearningPropagator::learn(const cdcl::Conflict& conflict, Level level, Level floor) {
  const bool needs_analysis = trail().level(clause_[1]) == level;
  if (needs_analysis) {
    retreat(level);
    analyzer_.analyze(clause_, conflict.ref(), 0);
    bump(analyzer_.involved());
  }
  const ClauseView clause = needs_analysis ? analyzer_.clause() : clause_;
  const Level forcing_level = clause.size() == 1 ? 0 : trail().level(clause[1]);
  retreat(level > floor ? std::max(forcing_level, floor) : level - 1);

  if (forcing_level == 0) {
    database_.fix(clause[0]);
  } else {
    database_.trail.assign(clause[0], forcing_level,
                           needs_analysis ? database_.attach(clause, analyzer_.lbd())
                                          : conflict.antecedent_for(clause[0]));
  }
}

void LearningPropagator::bump(std::span<const Literal> literals) {
  constexpr double decay = 0.99;
  constexpr double largest_increment = 1e100;
  for (const Literal literal : literals) {
    heap_.set_score(literal.variable(), heap_.score(literal.variable()) + increment_);
  }
  increment_ /= decay;
  if (increment_ < largest_increment) return;
  heap_.scale_scores(1 / increment_);
  increment_ = 1;
}

void LearningPropagator::retreat(Level level) {
  database_.trail.backtrack(level, [this](Literal literal) {
    Note& note = notes_[literal.variable()];
    if (!note.is_wanted) return;
    note.phase = literal.is_positive();
    heap_.push(literal.variable());
  });
}

std::optional<Level> LearningPropagator::satisfy(std::span<const Variable> variables) {
  constexpr std::uint64_t restart_unit = 100;
  const Level floor = trail().level();
  for (const Variable variable : variables) {
    notes_[variable].is_wanted = true;
    heap_.push(variable);
  }
  std::optional<Level> failed;
  std::uint64_t restarts = 1;
  std::uint64_t last_restart = statistics().conflicts;
  while (!failed && !heap_.empty()) {
    const Variable variable = heap_.top();
    heap_.pop();
    if (trail().is_assigned(variable)) continue;
    decide(Literal(variable, notes_[variable].phase));
    failed = propagate_above(floor);
    if (!failed && statistics().conflicts >= last_restart + restart_unit * luby_term(restarts)) {
      ++restarts;
      last_restart = statistics().conflicts;
      retreat(floor);
      failed = propagate_above(floor);
    }
  }
  heap_.clear();
  for (const Variable variable : variables) {
    notes_[variable].is_wanted = false;
    if (!failed) notes_[variable].phase = trail().is_true(Literal(variable));
  }
  backtrack(floor);
  return failed;
}

}  // namespace satkit::counting
