#include "engines/portfolio/specialists.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "engines/cardinality/cardinality.hpp"
#include "engines/cardinality/stated.hpp"
#include "engines/local/repair.hpp"
#include "engines/parity/bit_matrix.hpp"
#include "engines/symmetry/graph.hpp"

namespace satkit::portfolio {
namespace {

using MaybeResult = std::optional<SolveResult>;

// One call of a specialist.
struct SpecialistCall {
  SharedState& shared;
  const Narrator& say;
  const EngineRunner* learner;
  const Limits& limits;
  Effort searched;
  Effort due;
  std::optional<Effort> next_due;  // Set by one that wants another call.
  Effort work = 0;                 // What it took, set-up included.
};

// Up to this size a specialist takes some milliseconds, and little memory.
constexpr std::size_t most_literals_unrationed = 150'000;

bool is_small(const KB& kb) { return kb.literal_count() <= most_literals_unrationed; }

// Of the specialists that count memory accesses.
constexpr Effort effort_per_step = 5;

// The effort that search has before a specialist: many times what that takes to find nothing.
struct Delay {
  Effort fixed = 0;
  Effort per_literal_if_small = 0;
  Effort per_literal = 0;
  std::size_t most_literals_of_small = 300'000;

  Effort on(const KB& kb) const {
    return fixed +
           kb.literal_count() *
               (kb.literal_count() <= most_literals_of_small ? per_literal_if_small : per_literal);
  }
};

// A proof must begin with the specialists, and one that is asked for has nothing to wait for.
bool runs_at_once(const SharedState& shared) {
  return shared.proof != nullptr || shared.options.engine;
}

// The shares of Gauss-Jordan search, where clause learning has 1.
constexpr double leading_share = 8;
constexpr double side_share = 0.5;

// The matrix pays where it replaces many clauses by a few long rows, whose sums clause learning
// cannot find. In an adder's short rows it finds nothing new, and only hinders simplification.
double share_for_gauss_jordan(const parity::LinearPart& part) {
  constexpr std::size_t most_entries = 1'000'000;  // Each propagation reads the whole matrix.
  // Fractions of the clauses that the matrix replaces.
  constexpr double some = 0.1;
  constexpr double most = 0.5;
  constexpr double nearly_all = 0.8;
  const std::vector<parity::Equation> rows = part.projection();
  const std::size_t columns = parity::variables_in(rows).size();
  const double covered =
      static_cast<double>(part.covered_count()) / static_cast<double>(part.kb().clause_count());
  if (rows.size() * columns > most_entries || covered < some) return 0;
  const bool is_condensed = 2 * rows.size() <= part.equation_count();
  if (is_condensed && covered > most) return leading_share;
  return is_condensed || covered > nearly_all ? side_share : 0;
}

// Cheap beside the clauses that encode the bounds, so it comes first at any size.
MaybeResult try_stated_bounds(SpecialistCall& call) {
  SharedState& shared = call.shared;
  const KB& kb = shared.kb;
  const std::vector<StatedBound> bounds = stated_bounds(kb);
  const auto argument = cardinality::refute_stated_bounds(kb, bounds, call.limits);
  if (argument &&
      (shared.proof == nullptr || write_refutation(*argument, kb, *shared.proof, call.limits))) {
    return {{{Status::unsat}, EngineKind::cardinality, explain(*argument, kb)}};
  }
  if (argument || shared.options.engine) return std::nullopt;
  std::optional<Assignment> model =
      repair_stated_bounds(kb, bounds, shared.options.seed, call.limits);
  if (!model) return std::nullopt;
  call.say("local search on the stated bounds finds a model");
  return {{{Status::sat, std::move(model)}, EngineKind::local}};
}

// The clauses of counts must be this many times as large as the counts for search to do better
// without them. Those of "at most one" are not.
constexpr std::size_t least_growth_of_counts = 12;

// A first look, which costs less than the linear form.
bool has_only_compact_counts(const KB& kb) {
  std::size_t item_count = 0;
  for (std::size_t index = 0; kb.has_formulas() && index < kb.sentence_count(); ++index) {
    const Formula* const formula = kb.sentence(index).formula;
    for (Formula::Node node; formula != nullptr && node.index < formula->size(); ++node.index) {
      if (formula->connective(node) == Connective::sum) return false;
      if (is_cardinality(formula->connective(node))) item_count += formula->operands(node).size();
    }
  }
  return item_count == 0 || least_growth_of_counts * item_count > kb.literal_count();
}

// Only if the clauses that encode bounds are much of the KB.
bool start_linear_search(SharedState& shared, const Limits& limits) {
  const KB& kb = shared.kb;
  if (has_only_compact_counts(kb) || 8 * literals_of_bounds(kb) <= kb.literal_count()) return false;
  LinearForm form = linear_form(kb, limits);
  const bool has_only_counts = std::ranges::all_of(form.caps, &LinearCap::is_cardinality);
  if (form.caps.empty() ||
      (has_only_counts && least_growth_of_counts * form.literal_count() > kb.literal_count())) {
    return false;
  }
  shared.linear_search.emplace(std::move(form), shared.options, limits);
  return true;
}

// The larger the encodings, the further it keeps ahead of search on the clauses, whose helpers and
// symmetries allow shorter refutations. Under a proof it can only find a model.
Effort effort_for_caps(const SharedState& shared, std::size_t term_count, Effort searched) {
  const std::size_t growth = shared.kb.literal_count() / term_count;
  const Effort effort = 2'000'000 + 1000 * shared.kb.literal_count() +
                        searched / 64 * std::clamp<Effort>(growth, 8, 128);
  return shared.proof != nullptr ? effort / 8 : effort;
}

MaybeResult search_on_caps(SpecialistCall& call) {
  SharedState& shared = call.shared;
  if (!shared.linear_search) {
    if (!start_linear_search(shared, call.limits)) return std::nullopt;
    call.say("search starts on the counts and sums as they are stated");
  }
  linear::LinearSearch& search = *shared.linear_search;
  const Effort before = search.effort();
  const Effort allowed = effort_for_caps(shared, search.term_count(), call.searched);
  SolveStatistics others;
  if (call.learner != nullptr) call.learner->add_to(others);
  const std::uint64_t conflicts = shared.options.max_conflicts.value_or(UINT64_MAX);
  SolveResult result = search.run(allowed - std::min(allowed, before),
                                  conflicts - std::min(conflicts, others.conflicts), call.limits);
  call.work = search.effort() - before;
  if (result.status == Status::unknown) {
    call.next_due = call.searched + 1;
  } else if (result.model && !complete_model(shared.kb, *result.model, call.limits)) {
    for (std::uint32_t index = 0; index < shared.kb.variable_count(); ++index) {
      shared.phases.emplace_back(Variable(index), result.model->is_true(Variable(index)));
    }
  } else if (result.model || shared.proof == nullptr) {
    return result;
  } else {
    call.say("the stated bounds have no model, but search on their clauses must prove that");
  }
  return std::nullopt;
}

// For when local search alone is asked for.
MaybeResult walk_on_caps(SpecialistCall& call) {
  return call.shared.options.engine ? search_on_caps(call) : std::nullopt;
}

MaybeResult try_cardinality(SpecialistCall& call) {
  SharedState& shared = call.shared;
  // It cannot go on where it stopped. So on a large formula it starts over with twice the
  // allowance, once search has had twenty times that.
  constexpr Effort search_per_step = 20 * effort_per_step;
  const std::uint64_t allowance = 16 * shared.kb.literal_count() + call.searched / search_per_step;
  const bool is_rationed = !is_small(shared.kb) && !runs_at_once(shared);
  cardinality::CardinalityResult found = cardinality::refute_by_cardinality(
      shared.kb, shared.proof, call.limits, is_rationed ? allowance : UINT64_MAX);
  call.work = effort_per_step * found.work;
  if (found.argument) {
    return {{{Status::unsat}, EngineKind::cardinality, explain(*found.argument, shared.kb)}};
  }
  if (call.limits.reached()) throw Interrupted();
  if (is_rationed && found.work > allowance) {
    call.next_due = call.searched + search_per_step * allowance;
    return std::nullopt;
  }
  call.say(
      "the cardinality engine finds no clauses that need more true literals than they can have");
  shared.phases = std::move(found.phases);
  return std::nullopt;
}

MaybeResult eliminate_xors(const KB& kb, SpecialistCall& call) {
  SharedState& shared = call.shared;
  EarnedBudget budget(call.limits, parity::unit_of_work);
  std::optional<parity::LinearPart> part = parity::LinearPart::of(kb, budget);
  call.work += effort_per_step * budget.spent();
  if (!part) {
    if (!shared.simplified) {
      call.say("the parity engine finds no XOR constraints that it can eliminate");
    }
    return std::nullopt;
  }
  call.say(fmt::format("parity: {} of the {} {}clauses spell out XOR constraints, {} in all",
                       part->covered_count(), kb.clause_count(),
                       shared.simplified ? "simplified " : "", part->equation_count()));
  if (const std::optional<parity::Contradiction> argument = part->contradiction()) {
    if (shared.proof == nullptr || write_refutation(*argument, kb, *shared.proof, call.limits)) {
      std::vector<std::string> lines = explain(*argument, shared.kb);
      if (shared.simplified) lines.front().insert(0, "once the clauses are simplified, ");
      return {{{Status::unsat}, EngineKind::parity, std::move(lines)}};
    }
    call.say("parity: they contradict each other, but a proof of that would be too long");
  } else if (part->covered_count() == kb.clause_count() && !shared.simplified) {
    Assignment model(kb.variable_count(), Truth::is_false);
    part->complete(model);
    return {{{Status::sat, std::move(model)}, EngineKind::parity}};
  } else {
    shared.linear_part = std::move(part);
  }
  return std::nullopt;
}

MaybeResult try_parity(SpecialistCall& call) { return eliminate_xors(call.shared.kb, call); }

MaybeResult hand_over_parity(SpecialistCall& call) {
  SharedState& shared = call.shared;
  if (shared.options.engine || !shared.linear_part) return std::nullopt;
  const parity::LinearPart& part = *shared.linear_part;
  // Other threads read the count, which only a proof's new variables change.
  std::size_t variable_count = shared.variable_count;
  ClauseSet clauses;
  // Clause learning takes no more clauses once it has begun to write a proof.
  if (shared.proof == nullptr || !shared.simplified) {
    clauses = part.short_clauses(shared.proof, variable_count, call.limits);
  }
  if (variable_count != shared.variable_count) shared.variable_count = variable_count;
  shared.added.add(clauses);
  shared.parity_share = share_for_gauss_jordan(part);
  // It proves nothing, and can only spare the others the search for a model.
  if (shared.proof != nullptr) shared.parity_share = std::min(shared.parity_share, side_share);
  call.say(fmt::format(
      "parity: Gaussian elimination leaves {} on the variables of other clauses (short clauses "
      "added: {})",
      part.projection().size(), clauses.size()));
  if (shared.parity_share == 0) shared.linear_part.reset();
  return std::nullopt;
}

// Variable elimination bares XOR constraints that the input spells in other gates. The simplified
// formula follows from the input and the added clauses, but for the learner's own definitions.
MaybeResult try_simplified_parity(SpecialistCall& call) {
  constexpr Effort growth = 5;  // So that all looks together cost little more than the last.
  SharedState& shared = call.shared;
  const bool must_wait = shared.linear_part || call.learner == nullptr;
  call.next_due = must_wait ? call.searched + 1 : growth * call.searched;
  if (must_wait) return std::nullopt;
  MaybeResult answer = eliminate_xors(shared.simplified.emplace(call.learner->simplified()), call);
  call.work += 4 * effort_per_step * shared.simplified->literal_count();
  hand_over_parity(call);
  if (!shared.linear_part) shared.simplified.reset();
  return answer;
}

// One round at each call.
MaybeResult break_symmetries(SpecialistCall& call) {
  // For a formula that hashing does not show to be symmetric.
  constexpr Delay full_delay{10'000'000, 4000, 40'000, most_literals_unrationed};
  // A round that finds nothing should be a thirtieth of the run.
  constexpr Effort search_per_round = 30;
  SharedState& shared = call.shared;
  std::optional<symmetry::SymmetryBreaker>& breaker = shared.breaker;
  if (!breaker && !runs_at_once(shared)) {
    const Effort latest = full_delay.on(shared.kb);
    call.next_due = latest;
    if (call.searched < latest) call.work = 6 * effort_per_step * shared.kb.literal_count();
    if (call.searched < latest && !symmetry::looks_symmetric(shared.kb, call.limits)) return {};
    call.due = std::min(call.searched, latest);
  }
  const Effort work_before = breaker ? breaker->work() : 0;
  if (!breaker) breaker.emplace(shared.kb, shared.proof, call.limits);
  if (!breaker->is_done()) shared.added.add(breaker->run_round());

  const Effort work = breaker->work() - work_before;
  call.work += work;
  // On a large formula even rounds that find much get ever less, for as long as none refutes it.
  const Effort patience = is_small(shared.kb) ? 0 : 2 + breaker->work() / 50'000'000;
  const Effort pause =
      breaker->is_promising() ? work / 2 + work * patience : work * search_per_round;
  call.next_due = runs_at_once(shared) ? 0 : call.due + pause;
  if (!breaker->is_done()) return std::nullopt;

  const bool is_refuted = breaker->is_refuted();
  std::vector<std::string> lines = breaker->explain();
  breaker.reset();
  call.next_due.reset();
  if (is_refuted) return {{{Status::unsat}, EngineKind::symmetry, std::move(lines)}};
  for (const std::string& line : lines) call.say(line);
  return std::nullopt;
}

// Its cost is known beforehand. Once that is within reach, it gets as much effort as search does.
MaybeResult simulate(SpecialistCall& call) {
  constexpr Effort reach = 30;  // Times what search has had.
  SharedState& shared = call.shared;
  std::optional<simulation::Simulator>& simulator = shared.simulator;
  if (!simulator) {
    simulator = simulation::Simulator::of(shared.kb, call.limits);
    call.work = effort_per_step * shared.kb.literal_count();
    if (!simulator) return std::nullopt;
    call.say(
        fmt::format("the clauses may be a circuit (free inputs: {})", simulator->input_count()));
  }
  const Effort before = simulator->remaining_work();
  const Effort spent = simulator->spent_work();
  if (!shared.options.engine && before / reach > call.searched) {
    call.next_due = before / reach;
    return std::nullopt;
  }
  const Effort turn = shared.options.engine ? before : call.searched / 4;
  Result result = simulator->run(turn, call.limits);
  call.work += simulator->spent_work() - spent;
  if (result.status == Status::sat) return {{std::move(result), EngineKind::simulation}};
  if (result.status == Status::unsat) {
    return {{std::move(result),
             EngineKind::simulation,
             {fmt::format("each of the {} cases of a circuit's free inputs ends in a conflict",
                          std::uint64_t{1} << simulator->input_count())}}};
  }
  if (simulator->remaining_work() > 0) call.next_due = call.searched + call.work;
  if (!call.next_due) simulator.reset();
  return std::nullopt;
}

struct Specialist {
  MaybeResult (*run)(SpecialistCall&);
  EngineKind engine;  // That it belongs to, for the options.
  Delay delay;
  bool needs_search = false;  // It keeps its delay where the others run at once.
};

constexpr Delay parity_delay{0, 100, 400};

// Those that are due run in this order.
constexpr std::array specialist_table{
    Specialist{try_stated_bounds, EngineKind::cardinality, {}},
    Specialist{search_on_caps, EngineKind::cdcl, {}},
    Specialist{walk_on_caps, EngineKind::local, {}},
    Specialist{try_cardinality, EngineKind::cardinality, {0, 0, 200}},
    Specialist{try_parity, EngineKind::parity, parity_delay},
    Specialist{
        break_symmetries, EngineKind::symmetry, {10'000'000, 100, 2000, most_literals_unrationed}},
    // After symmetry, since the lemmas of parity would spoil the symmetry of a proof's clauses.
    Specialist{hand_over_parity, EngineKind::parity, parity_delay},
    Specialist{simulate, EngineKind::simulation, {10'000'000, 100, 100}},
    Specialist{try_simplified_parity, EngineKind::parity, {200'000'000, 2000, 2000}, true},
};

bool is_wanted(EngineKind engine, const SharedState& shared) {
  if (shared.options.engine.value_or(engine) != engine) return false;
  if (engine == EngineKind::parity) return shared.options.parity;
  if (engine == EngineKind::simulation) return shared.proof == nullptr;
  if (engine != EngineKind::symmetry) return true;
  return shared.options.symmetry && (shared.proof == nullptr || shared.proof->takes_witnesses());
}

}  // namespace

Specialists::Specialists(SharedState& shared, Narrator say, Ledger ledger)
    : shared_(shared), say_(std::move(say)), ledger_(std::move(ledger)) {
  for (const Specialist& specialist : specialist_table) {
    const bool waits = specialist.needs_search || !runs_at_once(shared);
    due_.emplace_back(waits ? specialist.delay.on(shared.kb) : 0);
    if (!is_wanted(specialist.engine, shared)) due_.back().reset();
  }
}

MaybeResult Specialists::consult(Effort searched, const EngineRunner* learner,
                                 const Limits& limits) {
  for (std::size_t row = 0; row < specialist_table.size(); ++row) {
    while (due_[row] && *due_[row] <= searched) {
      SpecialistCall call{shared_, say_, learner, limits, searched, *due_[row]};
      MaybeResult answer = specialist_table[row].run(call);
      if (ledger_) ledger_(specialist_table[row].engine, call.work);
      if (answer) return answer;
      due_[row] = call.next_due;
    }
  }
  return std::nullopt;
}

void Specialists::conclude() const {
  if (!shared_.breaker || !shared_.breaker->has_steps()) return;
  for (const std::string& line : shared_.breaker->explain()) say_(line);
}

}  // namespace satkit::portfolio
