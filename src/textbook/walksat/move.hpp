#pragma once

#include <cstddef>
#include <cstdint>

#include "core/numbers/random.hpp"
#include "satkit/walksat.hpp"

namespace satkit::local {

/// A rule's choice.
struct Move {
  Literal literal;  ///< False until the flip.
  WalkStep::Kind kind = WalkStep::Kind::start;
  ClauseView clause;  ///< The false clause that it was chosen from, if any.
};

inline Move random_move(ClauseView clause, Random& random) {
  return {clause[random.below(clause.size())], WalkStep::Kind::random, clause};
}

/// Keeps the literal with the highest score, and gives equal chances to those that tie.
class BestLiteral {
 public:
  void offer(Literal literal, std::int64_t score, Random& random) {
    if (score < score_) return;
    ties_ = score > score_ ? 1 : ties_ + 1;
    if (ties_ == 1 || random.below(ties_) == 0) literal_ = literal;
    score_ = score;
  }

  Literal literal() const { return literal_; }
  std::int64_t score() const { return score_; }

 private:
  Literal literal_;
  std::int64_t score_ = INT64_MIN;
  std::size_t ties_ = 0;
};

}  // namespace satkit::local
