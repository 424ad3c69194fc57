#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "core/work/pacer.hpp"
#include "reason/explain/probing/candidates.hpp"
#include "textbook/walksat/index_set.hpp"

namespace satkit {

/// A value for each variable of the candidates, and the clauses that those make false. Clauses of
/// dropped sentences do not count.
class World {
 public:
  /// All is false at first. Throws `Interrupted`.
  World(const Candidates& candidates, const Limits& limits)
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

  bool is_true(Literal literal) const { return values_[literal.variable()] == literal; }
  std::span<const std::uint32_t> false_clauses() const { return false_clauses_.members(); }
  std::size_t flip_count() const { return flips_.size(); }
  std::uint64_t ticks() const { return ticks_; }

  /// Takes the value of each variable from `value_of`, for good.
  template <typename ValueOf>
  void become(ValueOf value_of) {
    for (const Literal literal : values_) {
      if (value_of(literal.variable()) != literal.is_positive()) make_true(~literal);
    }
    flips_.clear();
    forget_dropped();
  }
  /// Call it once sentences have been dropped, before the false clauses are read.
  void forget_dropped() {
    for (std::size_t place = false_clauses_.size(); place-- > 0;) {
      if (!counts(false_clauses()[place])) false_clauses_.remove(false_clauses()[place]);
    }
  }

  /// The literal is false.
  void flip_to(Literal literal) {
    flips_.push_back(literal);
    make_true(literal);
  }
  void undo_flips(std::size_t kept) {
    for (; flips_.size() > kept; flips_.pop_back()) make_true(~flips_.back());
  }

  /// Of the free literals of a false clause, one whose flip makes the fewest other clauses false.
  template <typename IsFree>
  std::optional<Literal> least_breaking_flip(ClauseView clause, IsFree is_free) {
    constexpr std::uint32_t tie_breaks = 16;
    std::optional<Literal> best;
    std::uint64_t least = UINT64_MAX;
    for (const Literal literal : clause) {
      if (!is_free(literal)) continue;
      const std::uint64_t score = tie_breaks * break_count(literal) + random_.below(tie_breaks);
      if (score >= least) continue;
      least = score;
      best = literal;
    }
    return best;
  }

 private:
  bool counts(std::uint32_t clause) const {
    return candidates_.necessity_of_clause(clause) != Necessity::dropped;
  }
  void make_true(Literal literal) {
    values_[literal.variable()] = literal;
    for (const std::uint32_t clause : occurrences_[literal]) {
      if (true_counts_[clause]++ == 0 && counts(clause)) false_clauses_.remove(clause);
    }
    for (const std::uint32_t clause : occurrences_[~literal]) {
      if (--true_counts_[clause] == 0 && counts(clause)) false_clauses_.add(clause);
    }
    ticks_ += 1 + (occurrences_[literal].size() + occurrences_[~literal].size()) / 4;
  }

  std::uint64_t break_count(Literal literal) {
    ticks_ += 1 + occurrences_[~literal].size() / 4;
    const auto breaks = [this](std::uint32_t clause) {
      return true_counts_[clause] == 1 && counts(clause);
    };
    return static_cast<std::uint64_t>(std::ranges::count_if(occurrences_[~literal], breaks));
  }

  const Candidates& candidates_;
  Occurrences occurrences_;
  PerVariable<Literal> values_;
  std::vector<std::uint32_t> true_counts_;
  local::IndexSet false_clauses_;
  std::vector<Literal> flips_;
  Random random_{0};
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit
