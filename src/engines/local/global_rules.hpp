#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/local/focused_rules.hpp"
#include "textbook/walksat/list_walk.hpp"
#include "textbook/walksat/walk_state.hpp"

// The rules that look at all variables. Each keeps its candidates up to date, and never scans.

namespace satkit::local {

/// The variables, kept sorted by scores that change in small steps. A step is one swap with the
/// variable at the edge of those with the same score.
class ScoreOrder {
 public:
  /// No score may exceed `largest` in size.
  ScoreOrder(std::size_t variable_count, std::size_t largest);

  /// Gives every variable the score 0.
  void reset();
  void set_score(Variable variable, std::int64_t score);
  /// All the variables with the highest score.
  std::span<const Variable> best() const;

 private:
  void move(Variable variable, std::uint32_t position);

  std::uint32_t zero_level_;  // Levels are scores, shifted so that none is negative.
  std::vector<Variable> ascending_;
  std::vector<std::uint32_t> level_starts_;
  PerVariable<std::uint32_t> positions_;
  PerVariable<std::uint32_t> levels_;
};

/// Selman, Levesque and Mitchell's GSAT; with noise, Selman and Kautz's GSAT with random walk.
class GsatRule {
 public:
  GsatRule(const WalkClauses& problem, double noise);

  Move choose(const WideWalk& walk, Random& random) const;
  void reset(const WideWalk& walk);
  void flip(WideWalk& walk, Literal literal);

 private:
  void refresh(const WideWalk& walk, Variable variable);

  double noise_;
  MakeCounts makes_;
  ScoreOrder by_gain_;
  IndexSet in_false_clauses_;
};

/// Takes a flip that breaks nothing from any false clause, before it turns to one clause.
class FreebieRule {
 public:
  FreebieRule(const WalkClauses& problem, double noise);

  Move choose(WideWalk& walk, Random& random) const;
  void reset(const WideWalk& walk);
  void flip(WideWalk& walk, Literal literal);

 private:
  void refresh(const WideWalk& walk, Variable variable);

  SkcRule otherwise_;
  MakeCounts makes_;
  IndexSet free_;
};

}  // namespace satkit::local
