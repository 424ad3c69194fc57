#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/cardinality/prober.hpp"
#include "satkit/kb.hpp"

namespace satkit::cardinality {

/// How often each literal occurs, which hints at where an argument may start.
class LiteralCounts {
 public:
  LiteralCounts(const KB& kb, EarnedBudget& budget)
      : longest_(2 * kb.variable_count()),
        counts_(2 * kb.variable_count()),
        scores_(2 * kb.variable_count()) {
    for (ClauseIndex index = 0; index < kb.clause_count(); ++index) {
      const ClauseView clause = kb[index];
      for (const Literal literal : clause) ++counts_[literal];
      for (const Literal literal : clause.size() > 3 ? clause : ClauseView()) {
        const auto size =
            static_cast<std::uint8_t>(std::min<std::size_t>(clause.size(), UINT8_MAX));
        if (size >= longest_[literal].size)
          longest_[literal] = {size, size > longest_[literal].size};
      }
      has_short_clauses_ |= clause.size() <= 2;
      budget.spend(1);
    }
    for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
      const Literal literal{Variable(index)};
      const auto wanted = static_cast<float>(counts_[literal]);
      const auto forbidden = static_cast<float>(counts_[~literal]);
      const float score = full_score * (forbidden - wanted) / std::max(forbidden + wanted, 1.0F);
      scores_[literal] = static_cast<std::int8_t>(score);
      scores_[~literal] = static_cast<std::int8_t>(-score);
    }
  }

  /// A literal in a group is forbidden in more clauses than want it. Each literal scores from -1
  /// to 1 by that balance, so a pigeon's clause scores high, and a gate's or a random one near 0.
  int promise(ClauseView clause) const {
    constexpr std::size_t most_counted = 1 << 16;
    int sum = 0;
    for (const Literal literal : clause.first(std::min(clause.size(), most_counted))) {
      sum += scores_[literal];
    }
    return sum < least_promise && stands_out(clause) ? least_promise : sum;
  }

  /// The most promising clauses. Sizes take turns, so that no part of a KB crowds out another.
  std::vector<ClauseIndex> seeds(const KB& kb, EarnedBudget& budget) const {
    constexpr std::size_t most_of_one_size = 128;
    using Seed = std::pair<int, ClauseIndex>;  // By negated promise.
    std::vector<std::set<Seed>> by_size;
    for (ClauseIndex index = 0; index < kb.clause_count(); ++index) {
      budget.spend(1);
      const ClauseView clause = kb[index];
      const int score = promise(clause);
      if (!is_promising(clause, score)) continue;
      const std::size_t size = std::min<std::size_t>(clause.size(), UINT8_MAX);
      if (size >= by_size.size()) by_size.resize(size + 1);
      std::set<Seed>& best = by_size[size];
      if (best.size() == most_of_one_size && -score >= best.rbegin()->first) continue;
      best.emplace(-score, index);
      if (best.size() > most_of_one_size) best.erase(*best.rbegin());
    }
    std::vector<std::pair<std::size_t, Seed>> turns;
    for (const std::set<Seed>& best : by_size) {
      std::size_t turn = 0;
      for (const Seed& seed : best) turns.emplace_back(turn++, seed);
    }
    std::ranges::sort(turns);
    std::vector<ClauseIndex> clauses(turns.size());
    std::ranges::transform(turns, clauses.begin(),
                           [](const auto& turn) { return turn.second.second; });
    return clauses;
  }

 private:
  static constexpr int full_score = 100;
  static constexpr int least_promise = full_score / 4 + 1;  // Of a seed.

  // The longest clause of over three literals that has a literal.
  struct Longest {
    std::uint8_t size = 0;
    bool is_alone = false;
  };

  // Whether it is worth looking for an argument from this clause, whose promise is `score`.
  bool is_promising(ClauseView clause, int score) const {
    if (score < least_promise || clause.size() < 2) return false;
    if (has_short_clauses_) return true;
    // Only a clause for every subset can make a group then, and that takes many.
    return std::ranges::all_of(clause, [this](Literal literal) {
      return scores_[literal] >= 2 * full_score / 3 && counts_[~literal] >= 10;
    });
  }

  // Helpers that are defined both ways even out the counts, but their clauses are short.
  bool stands_out(ClauseView clause) const {
    const std::size_t size = std::min<std::size_t>(clause.size(), UINT8_MAX);
    return size > 3 && std::ranges::all_of(clause, [&](Literal literal) {
             return longest_[literal].size == size && longest_[literal].is_alone &&
                    counts_[~literal] > 0;
           });
  }

  PerLiteral<Longest> longest_;
  PerLiteral<std::uint32_t> counts_;
  PerLiteral<std::int8_t> scores_;
  bool has_short_clauses_ = false;
};

}  // namespace satkit::cardinality
