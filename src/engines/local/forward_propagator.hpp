#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "textbook/walksat/walk_clauses.hpp"

namespace satkit::local {

/// Unit propagation that never backtracks: a clause that turns false stays so, and it goes on.
/// No other propagator passes a conflict, and this one needs no lists beyond those of the walk.
class ForwardPropagator {
 public:
  explicit ForwardPropagator(const WalkClauses& problem)
      : problem_(&problem),
        is_true_(2 * problem.variable_count()),
        open_counts_(problem.clause_count()) {}

  /// Unassigns everything, then propagates the unit clauses.
  void reset() {
    std::ranges::fill(is_true_, 0);
    trail_.clear();
    conflicts_.clear();
    propagated_ = 0;
    for (ClauseIndex clause = 0; clause < open_counts_.size(); ++clause) {
      open_counts_[clause] = static_cast<std::uint32_t>(problem_->clause(clause).size());
      if (open_counts_[clause] == 1) assign_last_literal(clause);
    }
    propagate();
  }

  /// Makes the literal true, with all that follows, unless its variable has a value.
  void decide(Literal literal) {
    assign(literal);
    propagate();
  }

  bool is_true(Literal literal) const { return is_true_[literal] != 0; }
  /// The true literals, in the order in which they were set.
  std::span<const Literal> trail() const { return trail_; }
  /// The clauses that turned false.
  std::span<const ClauseIndex> conflicts() const { return conflicts_; }

 private:
  void propagate() {
    while (propagated_ < trail_.size()) {
      for (const ClauseIndex clause : problem_->clauses_with(~trail_[propagated_++])) {
        const std::uint32_t open = --open_counts_[clause];
        if (open == 1) assign_last_literal(clause);
        if (open == 0) conflicts_.push_back(clause);
      }
    }
  }

  void assign(Literal literal) {
    if (is_true(literal) || is_true(~literal)) return;
    is_true_[literal] = 1;
    trail_.push_back(literal);
  }

  // All the clause's literals but one are false, so at most one can be assigned.
  void assign_last_literal(ClauseIndex clause) {
    for (const Literal literal : problem_->clause(clause)) assign(literal);
  }

  const WalkClauses* problem_;
  PerLiteral<std::uint8_t> is_true_;
  std::vector<std::uint32_t> open_counts_;  // For each clause, the literals not known to be false.
  std::vector<Literal> trail_;
  std::size_t propagated_ = 0;
  std::vector<ClauseIndex> conflicts_;
};

}  // namespace satkit::local
