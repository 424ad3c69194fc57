#include "reason/explain/probing/world.hpp"

#include <algorithm>

#include "core/work/pacer.hpp"

namespace satkit {

World::World(const Candidates& candidates, const Limits& limits)
    : candidates_(candidates),
      occurrences_(candidates.clauses, limits),
      true_counts_(candidates.clauses.size()),
      places_(candidates.clauses.size()) {
  const ClauseSet& clauses = candidates.clauses;
  for (std::uint32_t index = 0; index < clauses.variable_count(); ++index) {
    values_.emplace_back(Variable(index), false);
  }
  Pacer pacer(limits);
  for (std::uint32_t clause = 0; clause < clauses.size(); ++clause) {
    pacer.throw_if_stopped(clauses[clause].size() + 1);
    true_counts_[clause] =
        static_cast<std::uint32_t>(std::ranges::count_if(clauses[clause], &Literal::is_negative));
    if (true_counts_[clause] == 0) note_false(clause);
  }
}

void World::forget_dropped() {
  for (std::size_t place = false_clauses_.size(); place-- > 0;) {
    if (!counts(false_clauses_[place])) note_true(false_clauses_[place]);
  }
}

void World::make_true(Literal literal) {
  values_[literal.variable()] = literal;
  for (const std::uint32_t clause : occurrences_[literal]) {
    if (true_counts_[clause]++ == 0 && counts(clause)) note_true(clause);
  }
  for (const std::uint32_t clause : occurrences_[~literal]) {
    if (--true_counts_[clause] == 0 && counts(clause)) note_false(clause);
  }
  ticks_ += 1 + (occurrences_[literal].size() + occurrences_[~literal].size()) / 4;
}

void World::note_false(std::uint32_t clause) {
  places_[clause] = static_cast<std::uint32_t>(false_clauses_.size());
  false_clauses_.push_back(clause);
}

void World::note_true(std::uint32_t clause) {
  const std::uint32_t last = false_clauses_.back();
  false_clauses_[places_[clause]] = last;
  places_[last] = places_[clause];
  false_clauses_.pop_back();
}

std::uint64_t World::break_count(Literal literal) {
  ticks_ += 1 + occurrences_[~literal].size() / 4;
  const auto breaks = [this](std::uint32_t clause) {
    return true_counts_[clause] == 1 && counts(clause);
  };
  return static_cast<std::uint64_t>(std::ranges::count_if(occurrences_[~literal], breaks));
}

}  // namespace satkit
