// What DPLL asks of a partial model: its true, false and unit clauses, its pure symbols, and the
// symbol to branch on.

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "satkit/dpll.hpp"

namespace satkit::backtracking {

/// Indices, of which the least comes out first.
class LeastFirst
    : public std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> {
 public:
  void clear() { c.clear(); }
};

struct Unit {
  Literal literal;
  std::uint32_t clause;
};

/// An assignment on a trail, with counters that answer DPLL's questions about the clauses at once.
/// Assigning or undoing a literal costs only its symbol's occurrences. Watched literals, as the
/// clause learner has them, could tell neither the first unit clause nor that all clauses are true.
class PartialModel {
 public:
  /// Without `track_units`, `first_unit` finds none. Throws `Interrupted`.
  PartialModel(ClauseSet clauses, bool track_units, const Limits& limits = {})
      : clauses_(std::move(clauses)),
        occurrences_(clauses_, limits),
        track_units_(track_units),
        values_(clauses_.variable_count(), Truth::unassigned),
        counters_(clauses_.size()),
        open_count_(clauses_.size()) {
    for (std::uint32_t clause = 0; clause < clauses_.size(); ++clause) {
      counters_[clause] = clauses_[clause].size();
      if (counters_[clause] <= 1) note_if_unit_or_false(clause);
    }
  }

  void assign(Literal literal) {
    values_[literal.variable()] = to_truth(literal.is_positive());
    trail_.push_back(literal);
    std::uint64_t* const counters = counters_.data();
    std::size_t closed = 0;
    for (const std::uint32_t clause : occurrences_[literal]) {
      closed += counters[clause] < one_true ? 1 : 0;
      counters[clause] += one_true - 1;
    }
    open_count_ -= closed;
    for (const std::uint32_t clause : occurrences_[~literal]) {
      if (--counters[clause] <= 1) note_if_unit_or_false(clause);
    }
    work_ += 1 + occurrences_[literal].size() + occurrences_[~literal].size();
  }

  /// Undoes assignments until `size` are left. There must have been no false or unit clause then.
  void undo_to(std::size_t size) {
    std::uint64_t* const counters = counters_.data();
    std::size_t opened = 0;
    for (; trail_.size() > size; trail_.pop_back()) {
      const Literal literal = trail_.back();
      values_[literal.variable()] = Truth::unassigned;
      for (const std::uint32_t clause : occurrences_[~literal]) ++counters[clause];
      for (const std::uint32_t clause : occurrences_[literal]) {
        counters[clause] -= one_true - 1;
        opened += counters[clause] < one_true ? 1 : 0;
      }
    }
    open_count_ += opened;
    false_clause_.reset();
    units_.clear();
  }

  bool every_clause_is_true() const { return open_count_ == 0; }
  /// The first clause that the last assignment made false, or at the start an empty one.
  std::optional<std::uint32_t> false_clause() const { return false_clause_; }

  /// The first unit clause in the order of the clauses.
  std::optional<Unit> first_unit() {
    for (; !units_.empty(); units_.pop()) {
      const std::uint32_t clause = units_.top();
      if (counters_[clause] != 1) continue;
      for (const Literal literal : clauses_[clause]) {
        if (!is_assigned(literal.variable())) return Unit{literal, clause};
      }
    }
    return std::nullopt;
  }

  bool is_assigned(Variable variable) const { return values_[variable] != Truth::unassigned; }
  /// Whether the clause has no true literal yet.
  bool is_open(std::size_t clause) const { return counters_[clause] < one_true; }
  /// How many literals of an open clause are unassigned.
  std::size_t open_length(std::size_t clause) const { return counters_[clause]; }

  const std::vector<Literal>& trail() const { return trail_; }
  const ClauseSet& clauses() const { return clauses_; }
  const Occurrences& occurrences() const { return occurrences_; }

  /// The assignment, with free symbols false.
  Assignment completed() const {
    Assignment model(values_.size(), Truth::is_false);
    for (const Literal literal : trail_) model.make_true(literal);
    return model;
  }

  /// The occurrences visited since this was last asked.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  // A counter holds the true literals in its upper half and the unassigned ones in its lower, so
  // 1 means unit and 0 means false.
  static constexpr std::uint64_t one_true = std::uint64_t{1} << 32;

  void note_if_unit_or_false(std::uint32_t clause) {
    if (counters_[clause] == 1) {
      if (track_units_) units_.push(clause);
    } else if (!false_clause_) {
      false_clause_ = clause;
    }
  }

  ClauseSet clauses_;
  Occurrences occurrences_;
  bool track_units_;
  PerVariable<Truth> values_;
  std::vector<Literal> trail_;
  std::vector<std::uint64_t> counters_;
  std::size_t open_count_;
  std::optional<std::uint32_t> false_clause_;
  LeastFirst units_;  // Some may have become true since.
  std::uint64_t work_ = 0;
};

/// Finds symbols that have one sign in all clauses that are not yet true. It follows the trail at
/// its own pace, so a search without the rule pays nothing for it.
class PureSymbols {
 public:
  PureSymbols(const PartialModel& model, std::span<const Variable> order)
      : model_(model),
        order_(order),
        ranks_(order.size()),
        open_occurrences_(2 * order.size()),
        is_closed_(model.clauses().size()) {
    for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
      ranks_[order[rank]] = rank;
      for (const Literal literal : {Literal(order[rank]), ~Literal(order[rank])}) {
        open_occurrences_[literal] =
            static_cast<std::uint32_t>(model.occurrences()[literal].size());
        if (open_occurrences_[literal] == 0) candidates_.push(rank);
      }
    }
  }

  /// The first pure symbol in the order, as the literal that occurs.
  std::optional<Literal> first() {
    catch_up();
    for (; !candidates_.empty(); candidates_.pop()) {
      const Variable variable = order_[candidates_.top()];
      const bool positive = open_occurrences_[Literal(variable)] != 0;
      const bool negative = open_occurrences_[~Literal(variable)] != 0;
      if (positive != negative && !model_.is_assigned(variable)) return Literal(variable, positive);
    }
    return std::nullopt;
  }

  /// Follows `PartialModel::undo_to`. There must have been no pure symbol at that size.
  void undo_to(std::size_t size) {
    for (; !closed_.empty() && closed_.back().trail_position >= size; closed_.pop_back()) {
      is_closed_[closed_.back().clause] = false;
      for (const Literal literal : model_.clauses()[closed_.back().clause]) {
        ++open_occurrences_[literal];
      }
    }
    followed_ = size;
    candidates_.clear();
  }

 private:
  struct Closed {
    std::uint32_t clause;
    std::uint32_t trail_position;
  };

  void catch_up() {
    for (; followed_ < model_.trail().size(); ++followed_) {
      for (const std::uint32_t clause : model_.occurrences()[model_.trail()[followed_]]) {
        if (is_closed_[clause]) continue;
        is_closed_[clause] = true;
        closed_.push_back({clause, static_cast<std::uint32_t>(followed_)});
        for (const Literal literal : model_.clauses()[clause]) {
          if (--open_occurrences_[literal] == 0) candidates_.push(ranks_[literal.variable()]);
        }
      }
    }
  }

  const PartialModel& model_;
  std::span<const Variable> order_;
  PerVariable<std::uint32_t> ranks_;
  PerLiteral<std::uint32_t> open_occurrences_;
  std::vector<bool> is_closed_;
  std::vector<Closed> closed_;
  std::size_t followed_ = 0;
  LeastFirst candidates_;  // By rank.
};

/// The rules that choose by scoring the literals of the open clauses.
class ScoredBranching {
 public:
  ScoredBranching(const PartialModel& model, Branching rule)
      : model_(model), rule_(rule), scores_(2 * model.clauses().variable_count()) {}

  /// The literal to try first. The first candidate must be unassigned.
  Literal choose(std::span<const Variable> candidates) {
    score_literals();
    Literal best(candidates.front());
    double best_score = 0;
    const auto consider = [&](Literal literal, double score) {
      if (score <= best_score) return;
      best = literal;
      best_score = score;
    };
    for (const Variable variable : candidates) {
      if (model_.is_assigned(variable)) continue;
      const Literal positive(variable);
      if (rule_ == Branching::moms) {
        // Freeman's form: the product prefers, among equals, a symbol that has both signs.
        constexpr double sum_weight = 1024;
        consider(positive, (scores_[positive] + scores_[~positive]) * sum_weight +
                               scores_[positive] * scores_[~positive]);
      } else {
        consider(positive, scores_[positive]);
        consider(~positive, scores_[~positive]);
      }
    }
    return best;
  }

 private:
  void score_literals() {
    const ClauseSet& clauses = model_.clauses();
    std::size_t shortest = SIZE_MAX;
    for (std::size_t clause = 0; clause < clauses.size(); ++clause) {
      if (model_.is_open(clause)) shortest = std::min(shortest, model_.open_length(clause));
    }
    std::ranges::fill(scores_, 0);
    for (std::size_t clause = 0; clause < clauses.size(); ++clause) {
      if (!model_.is_open(clause)) continue;
      const double share = weight(model_.open_length(clause), shortest);
      for (const Literal literal : clauses[clause]) scores_[literal] += share;
    }
  }

  double weight(std::size_t length, std::size_t shortest) const {
    if (rule_ == Branching::moms) return length == shortest ? 1 : 0;
    if (rule_ == Branching::dlis) return 1;
    // Scaled by 2^shortest, which keeps the order and keeps long clauses from underflowing.
    return std::ldexp(1.0, -static_cast<int>(length - shortest));
  }

  const PartialModel& model_;
  Branching rule_;
  PerLiteral<double> scores_;
};

}  // namespace satkit::backtracking
