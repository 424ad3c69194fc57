#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "reason/explain/probing/candidates.hpp"
#include "textbook/walksat/index_set.hpp"

namespace satkit {

/// A value for each variable of the candidates, and the clauses that those make false. Clauses of
/// dropped sentences do not count.
class World {
 public:
  /// All is false at first. Throws `Interrupted`.
  World(const Candidates& candidates, const Limits& limits);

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
  void forget_dropped();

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
  void make_true(Literal literal);
  std::uint64_t break_count(Literal literal);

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
