#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "core/memory/block.hpp"
#include "textbook/walksat/bit_walk.hpp"
#include "textbook/walksat/index_set.hpp"
#include "textbook/walksat/walk_state.hpp"

namespace satkit::local {

/// Draws from a changing set with equal chances, yet knows the next few draws, so that their data
/// can be fetched from memory in time. It draws positions below a bound that seldom changes, and
/// passes over those that are past the set's end when their turn comes.
class DrawQueue {
 public:
  static constexpr std::size_t length = 4;

  std::uint32_t draw(const IndexSet& set, Random& random) {
    if (set.size() > bound_ || set.size() + set.size() / 8 < bound_) refill(set.size(), random);
    while (true) {
      const std::uint32_t position = positions_[next_];
      positions_[next_] = random.below(bound_);
      next_ = (next_ + 1) % length;
      if (position < set.size()) return set.members()[position];
    }
  }

  /// The likely result of the draw after `skipped` others.
  std::uint32_t peek(const IndexSet& set, std::size_t skipped) const {
    const std::uint32_t position = positions_[(next_ + skipped) % length];
    return set.members()[position < set.size() ? position : 0];
  }

 private:
  void refill(std::size_t size, Random& random) {
    bound_ = size + size / 32;
    for (std::uint32_t& position : positions_) position = random.below(bound_);
  }

  std::array<std::uint32_t, length> positions_{};
  std::size_t next_ = 0;
  std::size_t bound_ = 0;
};

/// A walk that follows occurrence lists, so a flip costs its variable's occurrences.
///
/// Each clause keeps one number: the sum of `base + 1 + variable` over its true literals, where
/// `base` is a power of two above every variable. So 0 is a false clause; below twice the base it
/// has one true literal, whose variable is critical and stands in the low bits; and otherwise it
/// has several. A variable's break count is the number of clauses in which it is critical.
template <typename Sum>
class ListWalk : public WalkState {
 public:
  /// Whether no clause's sum can overflow.
  static bool fits(const WalkClauses& problem) {
    return problem.longest_clause() < std::numeric_limits<Sum>::max() / (2 * base_for(problem));
  }

  explicit ListWalk(const WalkClauses& problem)
      : WalkState(problem),
        base_(base_for(problem)),
        exceeds_cache_(problem.literal_count() > literals_in_cache),
        ticks_for_misses_(std::min<std::uint64_t>(problem.literal_count() >> 15, 200)),
        sums_(problem.clause_count()),
        breaks_(base_) {}

  void reset(const Values& values) {
    begin_reset(values);
    std::ranges::fill(breaks_, 0);
    for (ClauseIndex clause = 0; clause < sums_.size(); ++clause) {
      Sum sum = 0;
      for (const Literal literal : problem_->clause(clause)) {
        sum += share(literal.variable()) * Sum{values_.is_true(literal)};
      }
      sums_[clause] = sum;
      breaks_[sum & (base_ - 1)] += sum < 2 * base_;
      if (sum == 0) false_clauses_.add(clause);
    }
  }

  /// How many clauses would become false if this false literal were made true.
  std::uint32_t breaks(Literal literal) const { return breaks_[slot(literal.variable())]; }

  bool is_false(ClauseIndex clause) const { return sums_[clause] == 0; }
  bool has_one_true_literal(ClauseIndex clause) const { return is_single(sums_[clause]); }
  /// The variable of that one literal.
  Variable critical_variable(ClauseIndex clause) const { return variable_of(sums_[clause]); }

  ClauseView draw_false_clause(Random& random) {
    if (!exceeds_cache_) return problem_->clause(false_clauses_.draw(random));
    if (++draws_ == draws_to_repay_huge_pages) move_tables_to_huge_pages();
    const ClauseIndex clause = queue_.draw(false_clauses_, random);
    prefetch_next_draws();
    return problem_->clause(clause);
  }

  /// Makes a false literal true. `on_critical(clause, variable, change)` hears of each other
  /// variable that becomes critical in a clause (+1) or ceases to be (-1).
  ///
  /// Whether a clause changes state is as good as random, so the loops do not branch on it: they
  /// always write, and a comparison decides whether the write counts.
  template <typename Listener = std::nullptr_t>
  void flip(Literal literal, Listener on_critical = nullptr) {
    constexpr bool listening = !std::is_null_pointer_v<Listener>;
    const auto gaining = problem_->clauses_with(literal);
    const auto losing = problem_->clauses_with(~literal);
    const Sum base = base_;
    const Sum change = share(literal.variable());
    __builtin_prefetch(losing.data());

    std::size_t repaired = 0;
    for (const ClauseIndex clause : gaining) {
      const Sum before = sums_[clause];
      sums_[clause] = before + change;
      breaks_[before & (base - 1)] -= before < 2 * base;
      repaired_[repaired] = clause;
      repaired += before == 0;
      if constexpr (listening) {
        if (is_single(before)) on_critical(clause, variable_of(before), -1);
      }
    }
    std::size_t broken = 0;
    for (const ClauseIndex clause : losing) {
      const Sum after = sums_[clause] -= change;
      breaks_[after & (base - 1)] += after < 2 * base;
      broken_[broken] = clause;
      broken += after == 0;
      if constexpr (listening) {
        if (is_single(after)) on_critical(clause, variable_of(after), +1);
      }
    }
    breaks_[slot(literal.variable())] = static_cast<std::uint32_t>(repaired);
    charge(gaining.size() + losing.size() + ticks_for_misses_);
    end_flip(literal, repaired, broken);
  }

 private:
  static constexpr std::size_t literals_in_cache = 1 << 19;
  static constexpr std::uint64_t draws_to_repay_huge_pages = 50'000;

  static Sum base_for(const WalkClauses& problem) {
    return static_cast<Sum>(std::bit_ceil(problem.variable_count() + 1));
  }
  // Slot 0 of the break counts takes the writes that false clauses cause.
  static std::uint32_t slot(Variable variable) { return variable.index() + 1; }
  Sum share(Variable variable) const { return base_ + slot(variable); }
  bool is_single(Sum sum) const { return sum - base_ < base_; }
  Variable variable_of(Sum sum) const {
    return Variable(static_cast<std::uint32_t>(sum - base_ - 1));
  }

  void move_tables_to_huge_pages() const {
    problem_->move_to_huge_pages();
    false_clauses_.move_to_huge_pages();
    ask_for_huge_pages(std::as_bytes(std::span(sums_)), HugePages::now);
  }

  // Each stage reads what an earlier call fetched, so a flip's misses overlap and form no chain.
  void prefetch_next_draws() const {
    const auto upcoming = [&](std::size_t skipped) {
      const ClauseView clause = problem_->clause(queue_.peek(false_clauses_, skipped));
      return clause.first(std::min<std::size_t>(clause.size(), 4));
    };
    __builtin_prefetch(upcoming(3).data());
    for (const Literal literal : upcoming(1)) {
      __builtin_prefetch(&breaks_[slot(literal.variable())]);
      __builtin_prefetch(problem_->clauses_with(literal).data());
      __builtin_prefetch(problem_->clauses_with(~literal).data());
    }
  }

  Sum base_;
  bool exceeds_cache_;
  std::uint64_t ticks_for_misses_;  // The larger the formula, the further away its data.
  std::vector<Sum> sums_;
  std::vector<std::uint32_t> breaks_;
  DrawQueue queue_;
  std::uint64_t draws_ = 0;
};

/// The walk that fits every problem.
using WideWalk = ListWalk<std::uint64_t>;

/// Calls the generic `use` with the type of the fastest walk for the clauses.
template <typename Use>
auto with_fastest_walk(const WalkClauses& clauses, Use use) {
  using NarrowWalk = ListWalk<std::uint32_t>;
  if (BitWalk::suits(clauses)) return use.template operator()<BitWalk>();
  if (NarrowWalk::fits(clauses)) return use.template operator()<NarrowWalk>();
  return use.template operator()<WideWalk>();
}

}  // namespace satkit::local
