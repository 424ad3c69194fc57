#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "textbook/walksat/list_walk.hpp"
#include "textbook/walksat/move.hpp"

namespace satkit::local {

/// Divide and distribute fixed weights (Ishtaiwi, Thornton, Sattar and Pham), with the transfers of
/// TaSSAT (Chowdhury, Codel and Heule). It makes the flip that most lowers the weight of the false
/// clauses. Where none does, each false clause takes weight from a true one, so the total is fixed.
class DdfwRule {
 public:
  using Weight = std::int64_t;

  static constexpr Weight initial_weight = 1000;
  /// Of more improving flips than this, only a sample of this size is compared.
  static constexpr std::size_t most_compared = 64;

  explicit DdfwRule(const WalkClauses& problem)
      : weights_(problem.clause_count()),
        gains_(problem.variable_count()),
        improving_(problem.variable_count()) {}

  Move choose(WideWalk& walk, Random& random) {
    for (int round = 0; improving_.empty(); ++round) {
      if (round == most_transfer_rounds) return random_move(walk.draw_false_clause(random), random);
      transfer_weights(walk, random);
    }
    return {best_improvement(walk, random), WalkStep::Kind::greedy};
  }

  void reset(const WideWalk& walk) {
    std::ranges::fill(weights_, 0);
    std::ranges::fill(gains_, 0);
    improving_.clear();
    for (ClauseIndex clause = 0; clause < weights_.size(); ++clause) {
      add_weight(walk, clause, initial_weight);
    }
  }

  void flip(WideWalk& walk, Literal literal) {
    const Variable flipped = literal.variable();
    const Weight gain_before = gains_[flipped];
    walk.flip(literal, [&](ClauseIndex clause, Variable critical, int change) {
      add_gain(critical, -change * weights_[clause]);
      walk.charge(2);
    });
    const auto follow = [&](ClauseIndex index, Weight change) {
      const ClauseView clause = walk.problem().clause(index);
      add_gains(clause, change);
      walk.charge(4 + clause.size());
    };
    for (const ClauseIndex clause : walk.repaired()) follow(clause, -weights_[clause]);
    for (const ClauseIndex clause : walk.broken()) follow(clause, weights_[clause]);
    // Flipping it back would undo exactly this flip.
    add_gain(flipped, -gain_before - gains_[flipped]);
  }

  Weight weight(ClauseIndex clause) const { return weights_[clause]; }
  /// The weight that the variable's flip would repair, less the weight that it would break.
  Weight gain(Variable variable) const { return gains_[variable]; }

 private:
  static constexpr double random_donor_chance = 0.1;

  // These bound the cost of one choice on any formula.
  static constexpr int most_transfer_rounds = 32;
  static constexpr int most_donor_draws = 64;
  static constexpr std::size_t most_neighbours_per_literal = 256;

  // An untouched clause gives all that it has; a heavier one gives a fixed part and a share.
  static Weight donation(Weight weight) {
    if (weight == initial_weight) return weight;
    return (75 * weight + 175 * initial_weight) / 1000;
  }

  Literal best_improvement(WideWalk& walk, Random& random) const {
    const bool sampling = improving_.size() > most_compared;
    const std::size_t count = std::min(improving_.size(), most_compared);
    BestLiteral best;
    for (std::size_t position = 0; position < count; ++position) {
      const Variable variable(sampling ? improving_.draw(random) : improving_.members()[position]);
      best.offer(Literal(variable), gains_[variable], random);
    }
    walk.charge(count);
    return walk.values().false_literal(best.literal().variable());
  }

  void transfer_weights(WideWalk& walk, Random& random) {
    for (const ClauseIndex clause : walk.false_clauses().members()) {
      std::optional<ClauseIndex> donor;
      if (!random.chance(random_donor_chance)) donor = heaviest_neighbour(walk, clause, random);
      if (!donor) donor = random_donor(walk, random);
      if (!donor) continue;
      const Weight amount = donation(weights_[*donor]);
      add_weight(walk, *donor, -amount);
      add_weight(walk, clause, amount);
      walk.charge(10 + walk.problem().clause(clause).size());
    }
  }

  // Among the true clauses that share a literal with this one and have at least the initial weight.
  std::optional<ClauseIndex> heaviest_neighbour(WideWalk& walk, ClauseIndex clause,
                                                Random& random) const {
    ClauseIndex heaviest = clause;
    Weight most = initial_weight - 1;
    for (const Literal literal : walk.problem().clause(clause)) {
      auto neighbours = walk.problem().clauses_with(literal);
      if (neighbours.size() > most_neighbours_per_literal) {
        const std::size_t first = random.below(neighbours.size() - most_neighbours_per_literal + 1);
        neighbours = neighbours.subspan(first, most_neighbours_per_literal);
      }
      for (const ClauseIndex neighbour : neighbours) {
        if (weights_[neighbour] <= most || walk.is_false(neighbour)) continue;
        heaviest = neighbour;
        most = weights_[neighbour];
      }
      walk.charge(2 + neighbours.size() / 2);
    }
    return heaviest == clause ? std::nullopt : std::optional(heaviest);
  }

  std::optional<ClauseIndex> random_donor(WideWalk& walk, Random& random) const {
    for (int draw = 0; draw < most_donor_draws; ++draw) {
      const ClauseIndex clause = random.below(weights_.size());
      walk.charge(2);
      if (weights_[clause] >= initial_weight && !walk.is_false(clause)) return clause;
    }
    return std::nullopt;
  }

  void add_weight(const WideWalk& walk, ClauseIndex clause, Weight change) {
    weights_[clause] += change;
    if (walk.is_false(clause)) {
      add_gains(walk.problem().clause(clause), change);
    } else if (walk.has_one_true_literal(clause)) {
      add_gain(walk.critical_variable(clause), -change);
    }
  }

  void add_gains(ClauseView clause, Weight change) {
    for (const Literal literal : clause) add_gain(literal.variable(), change);
  }

  void add_gain(Variable variable, Weight change) {
    const bool was_improving = gains_[variable] > 0;
    const bool is_improving = (gains_[variable] += change) > 0;
    if (is_improving == was_improving) return;
    is_improving ? improving_.add(variable.index()) : improving_.remove(variable.index());
  }

  std::vector<Weight> weights_;
  PerVariable<Weight> gains_;
  IndexSet improving_;  // The variables with a positive gain.
};

}  // namespace satkit::local
