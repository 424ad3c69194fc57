#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "textbook/walksat/index_set.hpp"
#include "textbook/walksat/walk_clauses.hpp"

namespace satkit::local {

/// What a walk knows however it counts true literals: the values, and which clauses are false.
class WalkState {
 public:
  const WalkClauses& problem() const { return *problem_; }
  const Values& values() const { return values_; }
  const IndexSet& false_clauses() const { return false_clauses_; }

  /// The clauses that the last flip made true, and those that it made false.
  std::span<const ClauseIndex> repaired() const { return {repaired_.data(), repaired_count_}; }
  std::span<const ClauseIndex> broken() const { return {broken_.data(), broken_count_}; }

  /// The work done so far. A tick is about one access of a cache line.
  std::uint64_t ticks() const { return ticks_; }
  void charge(std::uint64_t ticks) { ticks_ += ticks; }

 protected:
  explicit WalkState(const WalkClauses& problem)
      : problem_(&problem),
        false_clauses_(problem.clause_count()),
        repaired_(problem.most_occurrences() + 1),
        broken_(problem.most_occurrences() + 1) {}

  void begin_reset(const Values& values) {
    values_ = values;
    false_clauses_.clear();
    charge(problem_->literal_count() + problem_->variable_count() + ticks_per_flip);
  }

  void end_flip(Literal literal, std::size_t repaired_count, std::size_t broken_count) {
    repaired_count_ = repaired_count;
    broken_count_ = broken_count;
    for (const ClauseIndex clause : repaired()) false_clauses_.remove(clause);
    for (const ClauseIndex clause : broken()) false_clauses_.add(clause);
    values_.make_true(literal);
    charge(ticks_per_flip);
  }

  const WalkClauses* problem_;
  Values values_;
  IndexSet false_clauses_;
  std::vector<ClauseIndex> repaired_;
  std::vector<ClauseIndex> broken_;

 private:
  static constexpr std::uint64_t ticks_per_flip = 20;

  std::size_t repaired_count_ = 0;
  std::size_t broken_count_ = 0;
  std::uint64_t ticks_ = 0;
};

/// For each variable, the number of false clauses that hold it: those that its flip would repair.
class MakeCounts {
 public:
  explicit MakeCounts(const WalkClauses& problem) : counts_(problem.variable_count()) {}

  std::uint32_t operator[](Variable variable) const { return counts_[variable]; }

  void reset(const WalkState& walk) {
    std::ranges::fill(counts_, 0);
    for (const ClauseIndex clause : walk.false_clauses().members()) {
      for (const Literal literal : walk.problem().clause(clause)) ++counts_[literal.variable()];
    }
  }

  /// Follows the walk's last flip, and calls `on_change(variable)` after each change of a count.
  template <typename Listener>
  void update(WalkState& walk, Listener on_change) {
    const auto add = [&](ClauseIndex index, int change) {
      const ClauseView clause = walk.problem().clause(index);
      for (const Literal literal : clause) {
        counts_[literal.variable()] += change;
        on_change(literal.variable());
      }
      walk.charge(clause.size());
    };
    for (const ClauseIndex clause : walk.repaired()) add(clause, -1);
    for (const ClauseIndex clause : walk.broken()) add(clause, +1);
  }

 private:
  PerVariable<std::uint32_t> counts_;
};

/// The best assignment of a try. Copying each new best would cost all the variables, so it notes
/// the flips, and now and then takes the current values back to the best.
class BestOfTry {
 public:
  explicit BestOfTry(std::size_t variable_count)
      : flipped_(std::max<std::size_t>(variable_count / 4, 1024)) {}

  void reset(const Values& values, std::size_t false_count) {
    best_ = values;
    fewest_false_ = false_count;
    length_ = length_at_best_ = 0;
  }

  /// `values` and `false_count` are those after the flip.
  void note(Variable flipped, const Values& values, std::size_t false_count) {
    flipped_[length_++] = flipped;
    if (false_count < fewest_false_) {
      fewest_false_ = false_count;
      length_at_best_ = length_;
    }
    if (length_ == flipped_.size()) settle(values);
  }

  std::size_t fewest_false() const { return fewest_false_; }
  const Values& best(const Values& current) {
    settle(current);
    return best_;
  }

 private:
  void settle(const Values& current) {
    if (length_at_best_ != 0) {
      best_ = current;
      while (length_ > length_at_best_) best_.make_true(best_.false_literal(flipped_[--length_]));
    }
    length_ = length_at_best_ = 0;
  }

  Values best_;
  std::size_t fewest_false_ = 0;
  std::vector<Variable> flipped_;
  std::size_t length_ = 0;
  std::size_t length_at_best_ = 0;  // 0 if `best_` is up to date.
};

}  // namespace satkit::local
