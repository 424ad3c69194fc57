#include "proof/check/checker.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "proof/check/hint_log.hpp"

namespace satkit::drat {

Checker::Checker(const KB& kb, ProofCheckOptions options, Limits limits)
    : kb_(kb), options_(std::move(options)), limits_(std::move(limits)), loader_(kb) {
  for (std::size_t index = 0; index < kb.clause_count() && conflict_ == ClauseId::none; ++index) {
    loader_.load(kb[index]);
    add_loaded();
    pace(kb[index].size() + 1, {index, "clauses read"});
  }
  first_lemma_ = clauses_.end();
  input_variable_count_ = loader_.numbering().size();
}

void Checker::add(ClauseView clause) { take_step(StepKind::addition, clause); }
void Checker::remove(ClauseView clause) { take_step(StepKind::deletion, clause); }

void Checker::add_with_witness(ClauseView clause, const Witness& witness) {
  if (!take_step(StepKind::addition, clause) || clause.empty()) return;
  begin_witness();
  for (const Literal literal : witness.made_true) replace(literal.to_dimacs(), 0);
  for (const auto& [from, to] : witness.replaced) replace(from.to_dimacs(), to.to_dimacs());
}

// In SR, the pivot comes a second time before the true literals, and a third before the pairs.
void Checker::take(const WrittenStep& step) {
  pace(step.literals.size() + 1, {result_.statistics.steps, "steps read"});
  std::span<const int> rest = step.literals;
  if (options_.system == ProofSystem::drat || step.kind == StepKind::deletion || rest.empty()) {
    take_step(step.kind, rest);
    return;
  }
  const auto take_part = [&rest] {
    if (rest.empty()) return rest;
    const std::span part(rest.begin(), std::find(rest.begin() + 1, rest.end(), rest.front()));
    rest = rest.subspan(part.size());
    return part;
  };
  if (!take_step(step.kind, take_part()) || rest.size() < 2) return;
  begin_witness();
  for (const int number : take_part()) replace(number, 0);
  if (!rest.empty() && rest.size() % 2 == 0) throw ProofFault("the witness ends in half a pair");
  for (std::size_t place = 1; place < rest.size(); place += 2)
    replace(rest[place], rest[place + 1]);
}

// False once the contradiction is reached, after which steps are only counted.
template <typename Literals>
bool Checker::take_step(StepKind kind, const Literals& literals) {
  ++result_.statistics.steps;
  if (conflict_ != ClauseId::none) return false;
  loader_.load(literals);
  if (kind == StepKind::deletion) {
    steps_.push_back({delete_loaded(), 0, 1, 0});
  } else {
    const Literal pivot = literals.empty() ? Literal() : loader_.clause().front();
    steps_.push_back({add_loaded(), pivot.code(), 0, 0});
  }
  return true;
}

void Checker::begin_witness() {
  has_witnesses_ = true;
  steps_.back().has_witness = 1;
  witness_starts_.push_back(replacements_.size());
  replacements_.push_back({Literal::from_code(steps_.back().pivot_code), Replacement::truth});
}

// In DIMACS numbers, with 0 for true.
void Checker::replace(int from, int to) {
  DenseNumbers& numbering = loader_.numbering();
  replacements_.push_back(
      {numbering.literal_of(from), to == 0 ? Replacement::truth : numbering.literal_of(to)});
}

ClauseId Checker::add_loaded() {
  const std::size_t variable_count = loader_.numbering().size();
  if (variable_count > propagator_.variable_count()) propagator_.grow_to(variable_count);
  const ClauseId id = clauses_.add(loader_.clause());
  index_.insert(id, loader_.clause());
  if (loader_.is_tautology()) {
    clauses_.set(id, Flag::tautology);
  } else {
    activate(id);
  }
  return id;
}

// The watches chosen here stay right on the way back: what is assigned now outlives the clause.
void Checker::activate(ClauseId id) {
  const std::span<Literal> clause = clauses_[id];
  std::size_t open = 0;
  for (std::size_t position = 0; position < clause.size() && open < 2; ++position) {
    if (propagator_.value(clause[position]) == Truth::is_false) continue;
    std::swap(clause[open++], clause[position]);
  }
  propagator_.watch(id);
  if (open == 0) {
    conflict_ = id;
  } else if (open == 1 && propagator_.value(clause[0]) == Truth::unassigned) {
    propagator_.assign(clause[0], id);
    conflict_ = propagator_.propagate();
  }
}

ClauseId Checker::delete_loaded() {
  const ClauseId id = index_.take(loader_.clause(), [this](ClauseId candidate) {
    return loader_.matches(clauses_[candidate]);
  });
  if (id == ClauseId::none) {
    ++result_.statistics.unmatched_deletions;
  } else if (propagator_.is_reason(id)) {
    ++result_.statistics.unit_deletions;
    return ClauseId::none;
  } else {
    clauses_.set(id, Flag::deleted);
  }
  return id;
}

void Checker::prefer(std::span<const std::size_t> sorted_indices) {
  ClauseId id{};
  std::size_t index = 0;
  for (const std::size_t wanted : sorted_indices) {
    for (; index < wanted && id != first_lemma_; ++index) id = clauses_.after(id);
    if (id != first_lemma_ && !clauses_.is(id, Flag::tautology)) clauses_.set(id, Flag::core);
  }
}

ProofCheck Checker::finish() {
  propagator_.grow_to(loader_.numbering().size());
  if (!options_.lrat || conflict_ == ClauseId::none) return conclude(nullptr, SIZE_MAX);
  HintLog hints(clauses_, propagator_, conflict_, input_variable_count_);
  ProofCheck check = conclude(&hints, SIZE_MAX);
  if (!check.verified()) return check;
  if (check.statistics.sr_steps != 0)
    throw Error("the proof needs its witnesses, which LRAT cannot hold");
  for (std::size_t left = propagator_.trail().size(); left > 0; --left) {
    hints.retract(propagator_.trail()[left - 1]);
  }
  write_lrat(kb_, clauses_, first_lemma_, loader_.numbering(), hints, options_.lrat, limits_);
  return check;
}

std::optional<std::vector<std::size_t>> Checker::find_core(std::size_t fewer_than) {
  propagator_.grow_to(loader_.numbering().size());
  const ProofCheck check = conclude(nullptr, fewer_than);
  if (!check.verified()) throw Error("a refutation did not pass its check: " + check.cause);
  if (check.statistics.core_clauses >= fewer_than) return std::nullopt;
  return core();
}

std::vector<std::size_t> Checker::core() const {
  std::vector<std::size_t> indices;
  std::size_t index = 0;
  for (ClauseId id{}; id != first_lemma_; id = clauses_.after(id), ++index) {
    if (clauses_.is(id, Flag::core)) indices.push_back(index);
  }
  return indices;
}

ProofCheck Checker::conclude(HintLog* hints, std::size_t core_limit) {
  index_ = ClauseIndex();
  if (conflict_ != ClauseId::none) {
    result_.outcome = ProofCheck::Outcome::verified;
  } else {
    const std::size_t count = result_.statistics.steps;
    result_.cause = count == 0
                        ? "the proof is empty, and unit propagation finds no contradiction"
                        : fmt::format("the proof ends at step {} without a contradiction", count);
  }
  if (conflict_ == ClauseId::none && !options_.every_step) return std::move(result_);
  for (ClauseId id{}; options_.every_step && id != clauses_.end(); id = clauses_.after(id)) {
    if (!clauses_.is(id, Flag::tautology)) clauses_.set(id, Flag::core);
  }
  propagator_.rewatch();
  LemmaJudge judge(clauses_, first_lemma_, propagator_, hints);
  if (conflict_ != ClauseId::none) judge.blame(conflict_);
  check_backwards(judge, core_limit);
  result_.statistics.core_clauses = core().size();
  if (options_.wants_core && result_.verified()) result_.core = core();
  return std::move(result_);
}

void Checker::check_backwards(LemmaJudge& judge, std::size_t core_limit) {
  const std::size_t preferred = core().size() - judge.added_inputs();
  for (std::size_t left = steps_.size(); left > 0 && preferred + judge.added_inputs() < core_limit;
       --left) {
    pace(1, {left, "steps left"});
    const Step step = steps_[left - 1];
    if (step.is_deletion != 0) {
      if (step.id != ClauseId::none) judge.restore(step.id);
      continue;
    }
    judge.retract(step.id);
    const std::size_t start = step.has_witness != 0 ? witness_starts_.back() : replacements_.size();
    if (clauses_.is(step.id, Flag::core)) {
      const Judgement judgement = judge.judge(step.id, Literal::from_code(step.pivot_code),
                                              std::span(replacements_).subspan(start));
      ++result_.statistics.checked_steps;
      if (judgement.kind == Judgement::Kind::rat) ++result_.statistics.rat_steps;
      if (judgement.kind == Judgement::Kind::sr) ++result_.statistics.sr_steps;
      if (!judgement.is_valid()) return reject(left, judgement);
    }
    if (step.has_witness != 0) witness_starts_.pop_back();
    replacements_.resize(start);
  }
}

void Checker::reject(std::size_t step, const Judgement& judgement) {
  result_.outcome = ProofCheck::Outcome::invalid_step;
  result_.step = step;
  const DenseNumbers& numbering = loader_.numbering();
  const Literal pivot = Literal::from_code(steps_[step - 1].pivot_code);
  const ClauseView lemma = clauses_[steps_[step - 1].id];
  result_.cause =
      fmt::format("the {} does not follow by unit propagation",
                  lemma.empty() ? "empty clause" : "clause " + numbering.spell(lemma, pivot));
  if (judgement.kind == Judgement::Kind::ambiguous_witness) {
    result_.cause += ", and its witness gives a variable two values";
  } else if (judgement.kind == Judgement::Kind::wrong_witness) {
    result_.cause += fmt::format(", and its witness is wrong: what it makes of {} does not follow",
                                 numbering.spell(clauses_[judgement.obstacle], ~pivot));
  } else if (!lemma.empty()) {
    result_.cause += fmt::format(", and is no RAT on {}: its resolvent with {} does not follow",
                                 numbering.number_of(pivot),
                                 numbering.spell(clauses_[judgement.obstacle], ~pivot));
  }
}

void Checker::pace(std::uint64_t work, const Progress& progress) {
  work += propagator_.take_work();
  work_ += work;
  if (pacer_.should_stop(work, progress)) throw Interrupted();
}

}  // namespace satkit::drat
