#include "reason/explain/probing/world.hpp"

#include <algorithm>

#include "core/work/pacer.hpp"

namespace satkit {

World::World(const Candidates& candidates, const Limits& limits)
    : candidates_(candidates),
      occurrences_(candidates.clauses, limits),
      true_counts_(candidates.clauses.size()),
      false_clauses_(candidates.clauses.size()) {
  const ClauseSet& clauses = candidates.clauses;
  for (std::uint32_t index = 0; index < clauses.variable_count(); ++index) {
    values_.emplace_back(Variable(index), false);
  }
  Pacer pacer(limits);
  for (std::uint32_t clause = 0; clause < clauses.size(); ++clause) {
    pacer.throw_if_stopped(clauses[clause].size() + 1);
    true_counts_[clause] =
        static_cast<std::uint32_t>(std::ranges::count_if(clauses[clause], &Literal::is_negative));
    if (true_counts_[clause] == 0) false_clauses_.add(clause);
  }
}

void World::forget_dropped() {
  for (std::size_t place = false_clauses_.size(); place-- > 0;) {
    if (!counts(false_clauses()[place])) false_clauses_.remove(false_clauses()[place]);
  }
}

void World::make_true(Literal literal) {
  values_[literal.variable()] = literal;
  for (const std::uint32_t clause : occurrences_[literal]) {
    if (true_counts_[clause]++ == 0 && counts(clause)) false_clauses_.remove(clause);
  }
  for (const std::uint32_t clause : occurrences_[~literal]) {
    if (--true_counts_[clause] == 0 && counts(clause)) false_clauses_.add(clause);
  }
  ticks_ += 1 + (occurrences_[literal].size() + occurrences_[~literal].size()) / 4;
}

std::uint64_t World::break_count(Literal literal) {
  ticks_ += 1 + occurrences_[~literal].size() / 4;
  const auto breaks = [this](std::uint32_t clause) {
    return true_counts_[clause] == 1 && counts(clause);
  };
  return static_cast<std::uint64_t>(std::ranges::count_if(occurrences_[~literal], breaks));
}

}  // namespace satkit
