#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "satkit/kb.hpp"

namespace satkit::cardinality {

using ClauseIndex = std::uint32_t;

/// How often each literal occurs, which hints at where an argument may start.
class LiteralCounts {
 public:
  LiteralCounts(const KB& kb, EarnedBudget& budget);

  const std::vector<ClauseIndex>& unit_clauses() const { return unit_clauses_; }

  /// A literal in a group is forbidden in more clauses than want it. Each literal scores from -1
  /// to 1 by that balance, so a pigeon's clause scores high, and a gate's or a random one near 0.
  int promise(ClauseView clause) const;
  /// Whether it is worth looking for an argument from this clause, whose promise is `score`.
  bool is_promising(ClauseView clause, int score) const;

 private:
  static constexpr int full_score = 100;

  // The longest clause of over three literals that has a literal.
  struct Longest {
    std::uint8_t size = 0;
    bool is_alone = false;
  };

  bool stands_out(ClauseView clause) const;

  PerLiteral<Longest> longest_;
  PerLiteral<std::uint32_t> counts_;
  PerLiteral<std::int8_t> scores_;
  std::vector<ClauseIndex> unit_clauses_;
  bool has_short_clauses_ = false;
};

/// The most promising clauses. Sizes take turns, so that one part of a KB cannot crowd out another.
std::vector<ClauseIndex> find_seeds(const KB& kb, const LiteralCounts& counts,
                                    EarnedBudget& budget);

}  // namespace satkit::cardinality
