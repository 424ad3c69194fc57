#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/numbers/random.hpp"
#include "textbook/walksat/walk_clauses.hpp"

namespace satkit::local {

/// Unit propagation that never backtracks: a clause that turns false stays so, and it goes on.
class ForwardPropagator {
 public:
  explicit ForwardPropagator(const WalkClauses& problem);

  /// Unassigns everything, then propagates the unit clauses.
  void reset();
  /// Makes the literal true, with all that follows, unless its variable has a value.
  void decide(Literal literal);

  bool is_true(Literal literal) const { return is_true_[literal] != 0; }
  /// The true literals, in the order in which they were set.
  std::span<const Literal> trail() const { return trail_; }
  /// The clauses that turned false.
  std::span<const ClauseIndex> conflicts() const { return conflicts_; }

 private:
  void propagate();
  void assign(Literal literal);
  void assign_last_literal(ClauseIndex clause);

  const WalkClauses* problem_;
  PerLiteral<std::uint8_t> is_true_;
  std::vector<std::uint32_t> open_counts_;  // For each clause, the literals not known to be false.
  std::vector<Literal> trail_;
  std::size_t propagated_ = 0;
  std::vector<ClauseIndex> conflicts_;
};

/// Each variable gets the sign that it has in more clauses.
Values majority_values(const WalkClauses& problem, Random& random);

/// Starts that respect the formula's implications, after Hirsch and Kojevnikov's UnitWalk: the
/// variables take their wished values one by one, unless propagation has set them by then.
class PropagatedStarts {
 public:
  explicit PropagatedStarts(const WalkClauses& problem);

  Values next(Values wishes, Random& random);
  /// What one start costs.
  std::uint64_t ticks() const;

 private:
  void put_conflicts_first(Values& wishes, Random& random);

  const WalkClauses* problem_;
  ForwardPropagator propagator_;
  std::vector<Variable> order_;
};

}  // namespace satkit::local
