#include "textbook/resolution/clause_pool.hpp"

#include <algorithm>
#include <utility>

#include "textbook/resolution/resolvent.hpp"

namespace satkit {

ClausePool::ClausePool(const KB& kb, const ResolutionOptions& options, const Limits& limits)
    : options_(options),
      pacer_(limits),
      given_literals_(kb.literal_count()),
      holders_(2 * kb.variable_count(), &list_memory_),
      live_counts_(2 * kb.variable_count()),
      is_touched_(kb.variable_count()) {
  for (std::size_t source = 0; source < kb.clause_count() && !is_finished(); ++source) {
    offer(Clause(kb[source]).normalized(), std::nullopt, source);
  }
}

const ClausePool::List& ClausePool::holders(Literal literal) {
  List& list = holders_[literal.code()];
  if (list.size() != live_counts_[literal]) {
    std::erase_if(list, [this](Index index) { return !is_live(index); });
  }
  return list;
}

void ClausePool::add_resolvent(Index left, Index right, Variable pivot) {
  resolve(clauses_[left], clauses_[right], pivot, resolvent_);
  const Index old_size = size();
  offer(resolvent_, {{std::size_t{left} + 1, std::size_t{right} + 1, pivot}}, 0);
  formed_literals_ += resolvent_.size();
  if (size() != old_size) {
    ++resolvents_;
    derived_literals_ += resolvent_.size();
  }
  if (!is_finished() && is_too_large()) ending_ = Ending::too_large;
}

// Near the closure almost every resolvent is subsumed, so the kept ones alone would bound no time.
bool ClausePool::is_too_large() const {
  constexpr std::size_t formed_per_kept = 50;
  const std::size_t most = given_literals_ + std::min(options_.max_literals, max_literals);
  return derived_literals_ > most || formed_literals_ > formed_per_kept * most ||
         clauses_.literal_count() > max_literals;
}

void ClausePool::offer(ClauseView clause, std::optional<ResolutionStep::Parents> parents,
                       std::size_t source) {
  if (pacer_.should_stop(std::exchange(work_, 0) + clause.size(), {resolvents_, "resolvents"})) {
    ending_ = Ending::stopped;
    return;
  }
  const bool is_tautology =
      std::ranges::adjacent_find(clause, {}, &Literal::variable) != clause.end();
  if (is_tautology || subsets_.has_subset_of(clause, work_)) return;
  store(clause);
  if (options_.on_step) options_.on_step({size(), Clause(clause), parents, source});
  if (clause.empty()) {
    ending_ = Ending::refuted;
    return;
  }
  subsets_.insert(clause);
  drop_supersets_of(size() - 1);
}

void ClausePool::store(ClauseView clause) {
  std::uint64_t signature = 0;
  for (const Literal literal : clause) {
    signature |= std::uint64_t{1} << (literal.code() % 64);
    holders_[literal.code()].push_back(size());
    ++live_counts_[literal];
    touch(literal.variable());
  }
  signatures_.push_back(signature);
  clauses_.add(clause);
}

void ClausePool::drop_supersets_of(Index subset) {
  const ClauseView clause = clauses_[subset];
  const Literal rarest =
      std::ranges::min(clause, {}, [this](Literal literal) { return live_counts_[literal]; });
  const List& candidates = holders(rarest);
  work_ += candidates.size();
  for (const Index candidate : candidates) {
    if ((signatures_[subset] & ~signatures_[candidate]) != 0 || candidate == subset) continue;
    if (!std::ranges::includes(clauses_[candidate], clause)) continue;
    if (options_.on_subsumed) options_.on_subsumed(candidate + 1, subset + 1);
    drop(candidate);
  }
}

void ClausePool::drop(Index index) {
  if (!is_live(index)) return;
  signatures_[index] = 0;
  for (const Literal literal : clauses_[index]) {
    --live_counts_[literal];
    touch(literal.variable());
  }
}

void ClausePool::touch(Variable variable) {
  if (is_touched_[variable]) return;
  is_touched_[variable] = true;
  touched_.push_back(variable);
}

std::vector<Variable> ClausePool::take_touched() {
  for (const Variable variable : touched_) is_touched_[variable] = false;
  return std::exchange(touched_, {});
}

bool ClausePool::forces(Index index, Literal literal, const Assignment& model) const {
  return std::ranges::all_of(clauses_[index], [&](Literal other) {
    return other == literal || model.value(other) == Truth::is_false;
  });
}

ResolutionResult ClausePool::result(std::optional<Assignment> model) const {
  Status status = ending_ ? Status::unknown : Status::sat;
  if (ending_ == Ending::refuted) status = Status::unsat;
  return {{status, std::move(model)}, resolvents_, ending_ == Ending::too_large};
}

}  // namespace satkit
