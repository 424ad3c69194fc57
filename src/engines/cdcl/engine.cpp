#include "engines/cdcl/engine.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/cdcl/search/search.hpp"
#include "engines/cdcl/snapshot.hpp"
#include "engines/cdcl/state/collect.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "engines/cdcl/state/room.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace cdcl {

/// A solver's state, and the passage from the caller's variables to its own. It is known to this
/// file alone, which keeps the search out of the public header and of its users' compile times.
struct Context {
  Context(const SolverOptions& options, const Tuning& tuning)
      : database(options.proof),
        search(database, reconstruction, options, tuning),
        is_closed(tuning.closed),
        check_interval(tuning.short_schedules ? 64 : Pacer::usual_interval) {
    if (!tuning.shares_formula) return;
    database.numbering.share_own();
    database.proof.keep_formula();
  }

  /// The engine's literal for the caller's. It is made if need be, and may be eliminated.
  Literal inner(Literal outer) {
    if (const std::optional<Literal> known = database.numbering.find(outer)) return *known;
    return Literal(database.add_variable(outer.variable()), outer.is_positive());
  }

  /// The same, ready for use in a clause or assumption.
  Literal usable(Literal outer) {
    const Literal literal = inner(outer);
    if (database.variables[literal.variable()].eliminated) restore(literal.variable());
    return literal;
  }

  void translate_assumptions(std::span<const Literal> assumptions) {
    translated.clear();
    for (const Literal assumption : assumptions) {
      translated.push_back(usable(assumption));
      database.variables[translated.back().variable()].kept = true;
    }
  }

  /// Propagation cannot reach a variable that is eliminated.
  void keep_all() {
    for (; kept_count < database.variables.size(); ++kept_count) {
      const Variable variable(kept_count);
      if (!database.numbering.is_callers(variable)) continue;
      if (database.variables[variable].eliminated) restore(variable);
      database.variables[variable].kept = true;
    }
  }

  /// Brings back a variable with its clauses, and so all eliminated variables that those hold.
  void restore(Variable first) {
    if (is_closed) throw Error("a closed engine was given more after it had begun to solve");
    if (status == Status::sat) complete_model();
    finish_attaching(database);
    ClauseSet clauses;
    const auto revive = [&](Variable variable) {
      if (!database.variables[variable].eliminated) return;
      database.variables.restore(variable);
      search.admit(variable);
      reconstruction.take(variable, clauses);
      ++database.statistics.restored;
    };
    revive(first);
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      const Clause clause(clauses[index]);
      for (const Literal literal : clause) revive(literal.variable());
      add(clause);
    }
  }

  /// Sizes the tables of an empty engine, which saves the slack and the copies of growing them.
  void make_room_for(const KB& kb, Pacer& pacer) {
    database.trail.reserve_variables(std::min(kb.variable_count(), kb.literal_count()));
    ListSizes sizes(database);
    for (const ClauseView clause : kb) {
      pacer.throw_if_stopped(clause.size() + 1);
      translated.clear();
      for (const Literal literal : clause) translated.push_back(inner(literal));
      sizes.count(translated);
    }
    sizes.lay_out();
  }

  /// Adds a clause that the proof has, in any shape.
  void add(ClauseView clause) {
    finish_attaching(database);
    if (database.is_refuted()) return;
    marks.grow(database.variables.size());
    open.clear();
    bool is_satisfied = false;
    bool has_false_literal = false;
    for (const Literal literal : clause) {
      const Truth value = database.trail.fixed_value(literal);
      is_satisfied |= value == Truth::is_true || marks[~literal];
      has_false_literal |= value == Truth::is_false;
      if (value != Truth::unassigned || marks[literal]) continue;
      marks.mark(literal);
      open.push_back(literal);
    }
    marks.unmark(open);
    if (is_satisfied) return;
    if (has_false_literal && open.size() >= 2) {
      database.proof.add(open);
      database.proof.remove_from_formula(clause);
    }
    search.insert(open);
  }

  Status solve(std::span<const Literal> assumptions, const Limits& limits, std::uint64_t ticks,
               std::uint64_t max_conflicts) {
    status = Status::unknown;
    translate_assumptions(assumptions);
    Pacer pacer(limits, stop_condition, check_interval);
    status = search.run(translated, {pacer, database.statistics, ticks}, max_conflicts);
    if (status == Status::sat) {
      model = database.trail.values();
      is_model_complete = false;
    }
    failed.clear();
    for (const Literal literal : search.failed_assumptions()) {
      failed.push_back(database.numbering.outer(literal));
    }
    return status;
  }

  void expect(Status expected) const {
    if (status == expected) return;
    throw Error(expected == Status::sat
                    ? "there is no model, since the last call did not answer sat"
                    : "there are no failed assumptions, since the last call did not answer unsat");
  }

  /// Put off until somebody asks for an eliminated variable, which most callers never do.
  void complete_model() {
    if (!std::exchange(is_model_complete, true)) reconstruction.extend(model);
  }

  /// A variable that the model does not know is false.
  bool holds(Literal literal) {
    if (literal.code() >= model.size()) return literal.is_negative();
    if (model[literal] == Truth::unassigned) complete_model();
    return model[literal] == Truth::is_true;
  }

  Database database;
  Reconstruction reconstruction;
  CdclSearch search;
  bool is_closed;
  std::int64_t check_interval;
  std::uint32_t kept_count = 0;  // The caller's variables before this one are all kept.
  std::function<bool()> stop_condition;

  Status status = Status::unknown;
  PerLiteral<Truth> model;
  bool is_model_complete = false;
  std::vector<Literal> failed;

  Marks marks;
  std::vector<Literal> translated;
  std::vector<Literal> open;
};

void Engine::connect(Exchange* exchange) { context_->search.connect(exchange); }

void Engine::connect(Theory& theory) {
  std::vector<Variable> variables;
  for (const Variable variable : theory.variables()) {
    keep(variable);
    variables.push_back(context_->inner(Literal(variable)).variable());
  }
  context_->search.connect(theory, std::move(variables));
}

CapId Engine::add_cap(LinearCap cap) {
  Context& context = *context_;
  if (context.database.proof.is_on()) throw Error("an engine that writes a proof takes no caps");
  for (LinearTerm& term : cap.terms) {
    term.literal = context.usable(term.literal);
    context.database.variables[term.literal.variable()].kept = true;
  }
  return CapId{context.search.add_cap(std::move(cap))};
}

void Engine::lower_cap(CapId cap, std::uint64_t most) {
  context_->search.lower_cap(static_cast<std::uint32_t>(cap), most);
}

void Engine::add_form(const LinearForm& form, const Limits& limits) {
  declare_variables(form.variable_count);
  Pacer pacer(limits);
  for (std::size_t index = 0; index < form.clauses.size(); ++index) {
    pacer.throw_if_stopped(1 + form.clauses[index].size());
    add_clause(form.clauses[index]);
  }
  for (const LinearCap& cap : form.caps) {
    pacer.throw_if_stopped(1 + 4 * cap.terms.size());
    add_cap(cap);
  }
}

void Engine::stop_when(std::function<bool()> condition) {
  context_->stop_condition = std::move(condition);
}

Status Engine::solve(std::span<const Literal> assumptions, const Limits& limits,
                     std::uint64_t budget, std::uint64_t max_conflicts) {
  return context_->solve(assumptions, limits, budget, max_conflicts);
}

bool Engine::find_implied(Literal literal, std::vector<Literal>& implied) {
  const Database& database = context_->database;
  context_->translate_assumptions({&literal, 1});
  implied.clear();
  if (!context_->search.propagate_assumptions(context_->translated)) return false;
  for (const Literal other : database.trail.literals().subspan(database.trail.start(1))) {
    if (database.numbering.is_callers(other.variable()))
      implied.push_back(database.numbering.outer(other));
  }
  return true;
}

KB Engine::simplified() const {
  const Database& database = context_->database;
  KB kb(Symbols::numbered(variable_count() + database.variables.size()));
  database.for_each_open_clause([&](std::vector<Literal>& clause) {
    for (Literal& literal : clause) {
      const Variable own(static_cast<std::uint32_t>(variable_count()) + literal.variable().index());
      literal = database.numbering.is_callers(literal.variable()) || database.proof.is_on()
                    ? database.numbering.outer(literal)
                    : Literal(own, literal.is_positive());
    }
    kb.add_clause(clause);
  });
  return kb;
}

Snapshot Engine::snapshot() const { return {context_->database, context_->reconstruction}; }

void Engine::withdraw() {
  Database& database = context_->database;
  for (const ClauseRef ref : database.arena) database.remove(ref);
}

std::uint64_t Engine::ticks() const { return details().ticks; }

const Statistics& Engine::details() const { return context_->database.statistics; }

}  // namespace cdcl

std::span<const Technique> all_techniques() {
  static constexpr auto techniques = std::to_array<Technique>({
      {"minimize", "drop implied literals from learnt clauses", &Techniques::minimize},
      {"shrink", "replace a level of a learnt clause by one literal", &Techniques::shrink},
      {"chronological", "step back one level instead of jumping far", &Techniques::chronological},
      {"restart", "take back decisions now and then", &Techniques::restart},
      {"reduce", "forget learnt clauses that promise little", &Techniques::reduce},
      {"focused", "search by move-to-front, with rapid restarts", &Techniques::focused},
      {"stable", "search by scores, with rare restarts", &Techniques::stable},
      {"target", "aim at the longest assignment without a conflict", &Techniques::target},
      {"rephase", "reset the saved values now and then", &Techniques::rephase},
      {"walk", "improve the saved values by local search", &Techniques::walk},
      {"lucky", "try a few simple assignments first", &Techniques::lucky},
      {"eliminate", "resolve variables away", &Techniques::eliminate},
      {"gates", "use definitions to eliminate more variables", &Techniques::gates},
      {"subsume", "drop and shorten clauses that hold others", &Techniques::subsume},
      {"vivify", "shorten clauses by propagation", &Techniques::vivify},
      {"probe", "find failed literals", &Techniques::probe},
      {"substitute", "replace equivalent literals by one", &Techniques::substitute},
      {"congruence", "merge gates that have the same inputs", &Techniques::congruence},
      {"sweep", "prove equivalences in small neighbourhoods", &Techniques::sweep},
      {"factor", "add variables that save clauses", &Techniques::factor},
  });
  return techniques;
}

Solver::Solver(const SolverOptions& options) : Solver(options, {}) {}
Solver::Solver(const SolverOptions& options, const cdcl::Tuning& tuning)
    : context_(std::make_unique<cdcl::Context>(options, tuning)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::declare_variables(std::size_t count) { context_->database.numbering.declare(count); }

std::size_t Solver::variable_count() const { return context_->database.numbering.declared_count(); }

Variable Solver::add_variable() {
  const std::size_t index = variable_count();
  if (index >= max_variables) throw Error("the solver is past the limit of its variables");
  declare_variables(index + 1);
  return Variable(static_cast<std::uint32_t>(index));
}

void Solver::add_clause(ClauseView clause) {
  cdcl::Context& context = *context_;
  context.translated.clear();
  for (const Literal literal : clause) context.translated.push_back(context.usable(literal));
  context.add(context.translated);
}

void Solver::add_clauses(const KB& kb, const Limits& limits) {
  declare_variables(kb.variable_count());
  Pacer pacer(limits);
  if (context_->database.variables.size() == 0) context_->make_room_for(kb, pacer);
  for (const ClauseView clause : kb) {
    pacer.throw_if_stopped(clause.size() + 1);
    add_clause(clause);
  }
}

void Solver::keep(Variable variable) {
  const Literal literal = context_->inner(Literal(variable));
  context_->database.variables[literal.variable()].kept = true;
}

void Solver::prefer(Literal literal) { context_->search.prefer(context_->inner(literal)); }

void Solver::pin_phase(Literal literal) {
  const Literal inner = context_->inner(literal);
  context_->search.pin(inner.variable(), to_truth(inner.is_positive()));
}

void Solver::unpin_phase(Variable variable) {
  context_->search.pin(context_->inner(Literal(variable)).variable(), Truth::unassigned);
}

Status Solver::solve_within(std::uint64_t budget, std::span<const Literal> assumptions,
                            const Limits& limits) {
  return context_->solve(assumptions, limits, budget, cdcl::Engine::unlimited);
}

std::uint64_t Solver::work() const { return context_->database.statistics.ticks; }

Status Solver::solve(std::span<const Literal> assumptions, const Limits& limits,
                     std::uint64_t max_conflicts) {
  return context_->solve(assumptions, limits, cdcl::Engine::unlimited, max_conflicts);
}

std::optional<std::vector<Literal>> Solver::propagate(std::span<const Literal> assumptions) {
  cdcl::Context& context = *context_;
  const cdcl::Database& database = context.database;
  context.translate_assumptions(assumptions);
  context.keep_all();
  if (!context.search.propagate_assumptions(context.translated)) return std::nullopt;
  std::vector<Literal> implied;
  for (const Literal literal : database.trail.literals()) {
    if (database.numbering.is_callers(literal.variable()))
      implied.push_back(database.numbering.outer(literal));
  }
  return implied;
}

Assignment Solver::model() const {
  context_->expect(Status::sat);
  const cdcl::Database& database = context_->database;
  Assignment model(variable_count(), Truth::is_false);
  for (const Variable variable : database.variables.all()) {
    if (database.numbering.is_callers(variable) && context_->holds(Literal(variable))) {
      model.make_true(database.numbering.outer(Literal(variable)));
    }
  }
  return model;
}

bool Solver::is_true(Literal literal) const {
  context_->expect(Status::sat);
  const std::optional<Literal> inner = context_->database.numbering.find(literal);
  return inner ? context_->holds(*inner) : literal.is_negative();
}

std::span<const Literal> Solver::failed_assumptions() const {
  context_->expect(Status::unsat);
  return context_->failed;
}

Truth Solver::fixed_value(Literal literal) const {
  const std::optional<Literal> inner = context_->database.numbering.find(literal);
  return inner ? context_->database.trail.fixed_value(*inner) : Truth::unassigned;
}

SolverStatistics Solver::statistics() const {
  const cdcl::Statistics& all = context_->database.statistics;
  return {.conflicts = all.conflicts,
          .decisions = all.decisions,
          .propagations = all.propagations,
          .restarts = all.restarts};
}

}  // namespace satkit
