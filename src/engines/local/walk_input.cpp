#include "engines/local/walk_input.hpp"

#include <algorithm>
#include <utility>

#include "engines/local/forward_propagator.hpp"
#include "satkit/error.hpp"

namespace satkit::local {
namespace {

std::size_t count_of_length(const ClauseSet& clauses, std::size_t length) {
  std::size_t count = 0;
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    count += clauses[index].size() == length;
  }
  return count;
}

// The clauses without those that are empty or true, and without their false literals.
ClauseSet remaining_clauses(const ClauseSet& clauses, const Assignment& settled) {
  ClauseSet remaining(clauses.variable_count());
  std::vector<Literal> open;
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    if (settled.value(clauses[index]) != Truth::unassigned) continue;
    open.clear();
    for (const Literal literal : clauses[index]) {
      if (settled.value(literal) == Truth::unassigned) open.push_back(literal);
    }
    remaining.add(open);
  }
  return remaining;
}

// What the unit clauses imply; nothing if they contradict, so that the best can still be sought.
std::vector<Literal> implied_by_units(const ClauseSet& clauses, const Limits& limits) {
  const WalkClauses problem(clauses, limits);
  ForwardPropagator propagator(problem);
  propagator.reset();
  if (!propagator.conflicts().empty()) return {};
  return {propagator.trail().begin(), propagator.trail().end()};
}

}  // namespace

WalkInput::WalkInput(const KB& kb, Units units, const Limits& limits)
    : dense_(kb, nullptr, limits) {
  const auto go_on_with = [&](ClauseSet clauses) {
    if (limits.reached()) throw Interrupted();
    clauses_ = std::move(clauses);
  };
  go_on_with(merged_clauses(dense_.kb(), Tautologies::drop, limits));
  empty_clause_count_ = count_of_length(clauses_, 0);
  if (empty_clause_count_ > 0) go_on_with(remaining_clauses(clauses_, Assignment()));
  if (units == Units::propagate && count_of_length(clauses_, 1) > 0) {
    settled_ = implied_by_units(clauses_, limits);
    Assignment settled;
    for (const Literal literal : settled_) settled.make_true(literal);
    go_on_with(remaining_clauses(clauses_, settled));
  }
  walked_.emplace(clauses_, limits);
}

WalkStep WalkInput::restored(WalkStep step) const {
  if (step.kind != WalkStep::Kind::start) step.made_true = dense_.original(step.made_true);
  step.clause = dense_.original(step.clause);
  step.false_clauses += empty_clause_count_;
  return step;
}

WalksatResult WalkInput::restored(WalksatResult result) const {
  if (!result.best) return result;
  for (const Literal literal : settled_) result.best->make_true(literal);
  dense_.restore(result.best);
  result.false_clauses += empty_clause_count_;
  if (result.false_clauses == 0) {
    result.status = Status::sat;
    result.model = result.best;
  }
  return result;
}

}  // namespace satkit::local
