#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/numbers/arithmetic.hpp"
#include "textbook/walksat/move.hpp"
#include "textbook/walksat/walk_state.hpp"

// The rules that choose within one random false clause. They run on any walk.
//
// A rule has three members: `reset` follows the walk's, `choose` names a move while some clause is
// false, and `flip` makes it.

namespace satkit::local {

/// For a rule that keeps no counts of its own.
struct WithoutCounts {
  static void reset(const WalkState& /*walk*/) {}
  template <typename Walk>
  static void flip(Walk& walk, Literal literal) {
    walk.flip(literal);
  }
};

/// WalkSAT as Selman, Kautz and Cohen run it.
class SkcRule : public WithoutCounts {
 public:
  explicit SkcRule(double noise) : noise_(noise) {}

  template <typename Walk>
  Move choose(Walk& walk, Random& random) const {
    const ClauseView clause = walk.draw_false_clause(random);
    BestLiteral best;
    for (const Literal literal : clause) {
      best.offer(literal, -std::int64_t{walk.breaks(literal)}, random);
    }
    if (best.score() == 0) return {best.literal(), WalkStep::Kind::free, clause};
    if (random.chance(noise_)) return random_move(clause, random);
    return {best.literal(), WalkStep::Kind::greedy, clause};
  }

 private:
  double noise_;
};

/// probSAT's weight for each number of breaks up to `most_breaks`, in clauses of this length.
/// The constants are Balint and Schöning's: polynomial for short clauses, and else exponential.
inline std::vector<double> break_weights(std::size_t clause_length, std::size_t most_breaks) {
  constexpr std::array<double, 4> decay_from_length_four = {2.85, 3.7, 5.1, 5.4};
  constexpr double least_weight = 1e-280;
  std::vector<double> weights(most_breaks + 1);
  double weight = 1;
  for (std::size_t breaks = 0; breaks <= most_breaks; ++breaks) {
    if (clause_length <= 3) {
      weights[breaks] = 1 / portable_power(0.9 + static_cast<double>(breaks), 2.06);
    } else {
      weights[breaks] = weight;
      const double decay = decay_from_length_four[std::min<std::size_t>(clause_length, 7) - 4];
      weight = std::max(weight / decay, least_weight);
    }
  }
  return weights;
}

/// Balint and Schöning's probSAT: a literal's chance is in proportion to the weight of its breaks.
class ProbsatRule : public WithoutCounts {
 public:
  ProbsatRule(const WalkClauses& problem, std::size_t clause_length)
      : weights_(break_weights(clause_length, problem.most_occurrences())),
        running_totals_(problem.longest_clause()) {}

  template <typename Walk>
  Move choose(Walk& walk, Random& random) {
    const ClauseView clause = walk.draw_false_clause(random);
    double total = 0;
    for (std::size_t position = 0; position < clause.size(); ++position) {
      running_totals_[position] = total += weights_[walk.breaks(clause[position])];
    }
    // Counting the totals below the mark needs no branch that chance decides.
    const double mark = total * random.fraction();
    std::size_t chosen = 0;
    for (std::size_t position = 0; position + 1 < clause.size(); ++position) {
      chosen += running_totals_[position] <= mark;
    }
    return {clause[chosen], WalkStep::Kind::weighted, clause};
  }

 private:
  std::vector<double> weights_;
  std::vector<double> running_totals_;
};

}  // namespace satkit::local
