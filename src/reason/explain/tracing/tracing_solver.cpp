#include "reason/explain/tracing/tracing_solver.hpp"

#include <array>
#include <utility>

#include "engines/cdcl/state/budget.hpp"
#include "engines/cdcl/state/collect.hpp"

namespace satkit::tracing {
namespace {

using cdcl::ClauseRef;

// Most searches here are short, and some start badly, so restarts are frequent.
constexpr cdcl::Mode mode = cdcl::Mode::focused;
// Shrinking draws in more antecedents, which makes for larger cores and more steps.
constexpr Techniques analysis{.shrink = false};
constexpr double conflicts_between_reductions = 1000;

}  // namespace

TracingSolver::TracingSolver(const ClauseSet& clauses, const Limits& limits,
                             std::size_t most_parents)
    : most_parents_(most_parents),
      pacer_(limits),
      analyzer_(database_, tiers_, analysis),
      reducer_(conflicts_between_reductions),
      phases_(clauses.variable_count()),
      derivations_(clauses.size()),
      unit_derivations_(clauses.variable_count()),
      is_reached_(clauses.variable_count()) {
  const auto count = static_cast<std::uint32_t>(clauses.variable_count());
  queue_.grow(count);
  for (std::uint32_t index = 0; index < count; ++index) {
    pacer_.throw_if_stopped(1);
    database_.add_variable(Variable(index));
    queue_.push_front(Variable(count - 1 - index));
  }
  for (Derivations::Id id = 0; id < clauses.size(); ++id) {
    pacer_.throw_if_stopped(clauses[id].size() + 1);
    add(clauses[id], id);
  }
  database_.statistics.ticks += clauses.size();
}

cdcl::Antecedent TracingSolver::add(ClauseView clause, Derivations::Id derivation, cdcl::Lbd lbd) {
  if (clause.size() < 2) {
    short_clauses_.push_back(
        {clause.empty() ? std::nullopt : std::optional(clause[0]), derivation});
    return {};
  }
  if (clause.size() == 2 && derivations_.is_necessary(derivation)) return database_.attach(clause);
  const ClauseRef ref = database_.store(clause, lbd);
  database_.watch(ref);
  arena_.set_tag(ref, derivation);
  if (const Mask marks = derivations_.marks(derivation); marks != 0)
    marked_.emplace_back(marks, ref);
  return cdcl::Antecedent(ref);
}

void TracingSolver::shuffle(Random& random) {
  std::vector<Variable> order = queue_.order();
  random.shuffle(order);
  queue_.set_order(order);
  for (std::uint8_t& phase : phases_) phase = random.coin() ? 1 : 0;
}

Status TracingSolver::solve(const Task& task) {
  guide_ = task.guide;
  const cdcl::Budget budget(pacer_, database_.statistics, task.budget);
  const auto assumption_levels = static_cast<cdcl::Level>(task.assumptions.size());
  begin(task.without);
  std::optional<Status> status;
  while (!status && !refutation_) {
    const std::optional<cdcl::Conflict> conflict = cdcl::propagate(database_);
    if (trail_.level() == 0) derive_units();
    if (conflict && trail_.level() == 0) {
      refutation_ = derive({}, *conflict);
    } else if (conflict) {
      learn(*conflict, assumption_levels);
    } else if (budget.is_spent()) {
      status = Status::unknown;
    } else if (reducer_.is_due(database_.statistics)) {
      reduce();
    } else {
      if (restarts_.is_due(mode)) {
        restarts_.note_restart(mode, ++database_.statistics.restarts);
        backtrack(assumption_levels);
      }
      status = decide(task.assumptions);
    }
  }
  if (guide_ != nullptr) phases_ = model_;
  backtrack(std::nullopt);
  // The values of a search that failed are a worse start than a model of nearly the same clauses.
  if (status == Status::sat) {
    model_ = phases_;
  } else if (!model_.empty()) {
    phases_ = model_;
  }
  return status.value_or(Status::unsat);
}

// Switches clauses on and off, and assigns the units. The trail is empty.
void TracingSolver::begin(Mask without) {
  const Mask changed = std::exchange(without_, without) ^ without;
  for (const auto& [marks, ref] : marked_) {
    if ((marks & changed) != 0) arena_[ref].ignored = (marks & without) != 0;
  }
  refutation_.reset();
  derived_units_ = 0;
  for (const auto& [literal, derivation] : short_clauses_) {
    if (refutation_ || (derivations_.marks(derivation) & without) != 0) continue;
    if (!literal) {
      refutation_ = derivation;
    } else if (trail_.is_false(*literal)) {
      refutation_ =
          derivations_.add(std::array{derivation, unit_derivations_[literal->variable()]});
    } else if (!trail_.is_true(*literal)) {
      assign_unit(*literal, derivation);
    }
  }
}

void TracingSolver::assign_unit(Literal literal, Derivations::Id derivation) {
  trail_.assign(literal, 0, {});
  unit_derivations_[literal.variable()] = derivation;
  ++derived_units_;
}

void TracingSolver::derive_units() {
  for (; derived_units_ < trail_.size(); ++derived_units_) {
    const Literal unit = trail_[derived_units_];
    unit_derivations_[unit.variable()] = derive({&unit, 1}, {unit, trail_.antecedent(unit)});
  }
}

// Records how a clause follows from one whose other literals are false: by resolving each of those
// with its antecedent, the latest first, and then with the units. Finding that chain afterwards
// keeps it out of analysis and minimisation.
Derivations::Id TracingSolver::derive(ClauseView clause, const cdcl::Conflict& conflict) {
  const auto reach = [&](Literal literal) {
    if (is_reached_[literal]) return;
    is_reached_.mark(literal);
    reached_.push_back(literal);
  };
  is_reached_.mark(clause);
  for (const Literal literal : conflict.literals(arena_)) reach(literal);
  for (std::size_t next = 0; next < reached_.size();) {
    const Literal literal = reached_[next++];
    if (trail_.level(literal) == 0) {
      sort_.add(trail_.size(), unit_derivations_[literal.variable()]);
      continue;
    }
    if (const cdcl::Antecedent antecedent = trail_.antecedent(literal); !antecedent.is_short()) {
      sort_.add(trail_.size() - trail_.position(literal), arena_.tag(antecedent.ref()));
    }
    database_.for_each_cause(literal, reach);
  }
  is_reached_.unmark(clause);
  is_reached_.unmark(reached_);
  reached_.clear();
  parents_.clear();
  if (conflict.ref() != ClauseRef::none) parents_.push_back(arena_.tag(conflict.ref()));
  sort_.drain([&](Derivations::Id parent) { parents_.push_back(parent); });
  return derivations_.add(parents_);
}

void TracingSolver::learn(const cdcl::Conflict& conflict, cdcl::Level assumption_levels) {
  ++database_.statistics.conflicts;
  analyzer_.analyze(conflict.literals(arena_), conflict.ref(), assumption_levels);
  const ClauseView clause = analyzer_.clause();
  const Derivations::Id derivation = derive(clause, conflict);
  queue_.bump(analyzer_.involved());
  restarts_.note_conflict(mode, analyzer_.lbd());

  backtrack(clause.size() > 1 ? trail_.level(clause[1]) : 0);
  const cdcl::Antecedent antecedent = add(clause, derivation, analyzer_.lbd());
  if (antecedent.exists()) {
    trail_.assign(clause[0], trail_.level(), antecedent);
  } else {
    assign_unit(clause[0], derivation);
  }
}

// Returns the answer, if there is nothing left to decide.
std::optional<Status> TracingSolver::decide(std::span<const Literal> assumptions) {
  if (trail_.level() < assumptions.size()) {
    if (trail_.is_false(assumptions[trail_.level()])) return Status::unsat;
    trail_.decide(assumptions[trail_.level()]);
  } else if (guide_ != nullptr) {
    const std::optional<Literal> choice = guide_->decide(trail_);
    if (!choice) return Status::sat;
    trail_.decide(*choice);
  } else {
    if (database_.free_count() == 0) return Status::sat;
    const Variable variable = queue_.first_unassigned(trail_);
    trail_.decide(Literal(variable, is_true(variable)));
  }
  return std::nullopt;
}

// To no level at all empties the trail: even level 0 holds only for the clauses of one task.
void TracingSolver::backtrack(std::optional<cdcl::Level> level) {
  const auto unassigned = [this](Literal literal) {
    phases_[literal.variable()] = literal.is_positive() ? 1 : 0;
    queue_.note_unassigned(literal.variable());
  };
  if (level) {
    trail_.backtrack(*level, unassigned);
  } else {
    trail_.clear(unassigned);
  }
  if (guide_ != nullptr) guide_->note_backtrack(trail_.size());
}

// Takes a predicate on derivations.
void TracingSolver::remove_if(const auto& is_unwanted) {
  std::erase_if(short_clauses_, [&](ShortClause clause) { return is_unwanted(clause.derivation); });
  for (const ClauseRef ref : arena_) {
    if (is_unwanted(arena_.tag(ref))) arena_.discard(ref);
  }
  cdcl::collect_garbage(database_);
}

// Gives each clause the derivation that `visit` returns for its present one.
void TracingSolver::map_derivations(const auto& visit) {
  for (ShortClause& clause : short_clauses_) clause.derivation = visit(clause.derivation);
  for (const ClauseRef ref : arena_) arena_.set_tag(ref, visit(arena_.tag(ref)));
}

void TracingSolver::reduce() {
  backtrack(std::nullopt);
  tiers_.update();
  reducer_.reduce(database_, tiers_);
  if (derivations_.parent_count() > 2 * parents_after_collection_) collect_derivations();
  if (parents_after_collection_ > most_parents_) collapse_derivations();
  list_marked();
  begin(without_);
}

void TracingSolver::revise(std::span<const Premise> premises) {
  refutation_.reset();
  derivations_.revise(premises);
  for (const ClauseRef ref : arena_) {
    if (arena_[ref].size() > 2 || !derivations_.is_necessary(arena_.tag(ref))) continue;
    database_.attach(arena_[ref]);
    arena_.discard(ref);
  }
  remove_if([this](Derivations::Id id) { return derivations_.is_dropped(id); });
  collect_derivations();
  list_marked();
}

void TracingSolver::collect_derivations() {
  std::vector<Derivations::Id> roots;
  map_derivations([&](Derivations::Id id) { return roots.emplace_back(id); });
  const std::vector<Derivations::Id> renumbered = derivations_.collect_garbage(roots);
  map_derivations([&](Derivations::Id id) { return renumbered[id]; });
  parents_after_collection_ = derivations_.parent_count();
}

void TracingSolver::collapse_derivations() {
  remove_if([this](Derivations::Id id) {
    return !derivations_.is_given(id) && (derivations_.marks(id) & without_) != 0;
  });
  const Derivations::Id all = derivations_.collapse(without_);
  map_derivations([&](Derivations::Id id) { return derivations_.is_given(id) ? id : all; });
  parents_after_collection_ = 0;
  is_exact_ = false;
}

// For when clauses have moved, or their marks have changed.
void TracingSolver::list_marked() {
  marked_.clear();
  for (const ClauseRef ref : arena_) {
    const Mask marks = derivations_.marks(arena_.tag(ref));
    arena_[ref].ignored = (marks & without_) != 0;
    if (marks != 0) marked_.emplace_back(marks, ref);
    pacer_.throw_if_stopped(4);
    ++database_.statistics.ticks;
  }
}

}  // namespace satkit::tracing
