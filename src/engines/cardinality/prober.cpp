#include "engines/cardinality/prober.hpp"

#include <algorithm>
#include <utility>

namespace satkit::cardinality {

GroupProber::GroupProber(const KB& kb, EarnedBudget& budget)
    : kb_(&kb),
      budget_(&budget),
      occurrences_(kb),
      values_(2 * kb.variable_count()),
      sizes_(values_.size()),
      is_listed_(values_.size()) {
  budget.spend(2 * kb.clause_count());
}

bool GroupProber::open_literals(ClauseIndex clause, std::vector<Literal>& open) {
  const ClauseView literals = kb()[clause];
  budget_->spend(1 + literals.size() / 4);
  open.clear();
  bool is_satisfied = false;
  for (const Literal literal : literals) {
    is_satisfied |= value(literal) == Truth::is_true;
    if (value(literal) != Truth::unassigned) continue;
    if (std::exchange(is_listed_[literal], 1) == 0) open.push_back(literal);
  }
  for (const Literal literal : open) is_listed_[literal] = 0;
  return !is_satisfied;
}

GroupProber::Sizes GroupProber::sizes_of(Literal literal) {
  Sizes& sizes = sizes_[literal];
  if (sizes.shortest != 0) return sizes;
  const auto sample =
      clauses_with(literal).first(std::min<std::size_t>(clauses_with(literal).size(), 128));
  budget_->spend(sample.size() / 2);
  sizes.shortest = UINT8_MAX;
  for (const ClauseIndex clause : sample) {
    const auto size =
        static_cast<std::uint8_t>(std::min<std::size_t>(kb()[clause].size(), UINT8_MAX));
    sizes = {std::min(sizes.shortest, size), std::max(sizes.longest, size)};
  }
  return sizes;
}

bool GroupProber::is_barrier(Literal literal) {
  return barrier_ != SIZE_MAX &&
         (longest_clause(~literal) >= barrier_ || longest_clause(literal) >= barrier_);
}

void GroupProber::assign(Literal literal) {
  values_[literal] = Truth::is_true;
  values_[~literal] = Truth::is_false;
  trail_.push_back(literal);
}

bool GroupProber::assume(ClauseView literals, Reach reach) {
  std::size_t head = trail_.size();
  for (const Literal literal : literals) {
    if (value(literal) == Truth::is_false) return false;
    if (value(literal) == Truth::unassigned) assign(literal);
  }
  for (const std::size_t assumed = trail_.size(); head < assumed; ++head) {
    if (!propagate(trail_[head])) return false;
  }
  for (; reach == Reach::propagated && head < trail_.size(); ++head) {
    if (!is_barrier(trail_[head]) && !propagate(trail_[head])) return false;
  }
  return true;
}

bool GroupProber::propagate(Literal literal) {
  for (const ClauseIndex index : clauses_with(~literal)) {
    const ClauseView clause = kb()[index];
    const auto is_possible = [this](Literal other) { return value(other) != Truth::is_false; };
    const auto first = std::ranges::find_if(clause, is_possible);
    if (first == clause.end()) return false;
    auto second = first;
    if (value(*first) == Truth::unassigned) {
      while (second != clause.end() && (*second == *first || !is_possible(*second))) ++second;
      if (second == clause.end()) assign(*first);
    }
    budget_->spend(1 + static_cast<std::size_t>(second - clause.begin()) / 4);
  }
  return true;
}

void GroupProber::retract(std::size_t count) {
  for (const Literal literal : implied().subspan(count)) {
    values_[literal] = Truth::unassigned;
    values_[~literal] = Truth::unassigned;
  }
  trail_.resize(fact_count_ + count);
}

bool GroupProber::learn_facts() {
  bool is_consistent = true;
  for (const ClauseView clause : kb()) {
    if (clause.size() == 1) is_consistent = is_consistent && assume(clause);
  }
  fact_count_ = trail_.size();
  return is_consistent;
}

}  // namespace satkit::cardinality
