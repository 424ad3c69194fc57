#pragma once

#include <algorithm>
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
  ScoreOrder(std::size_t variable_count, std::size_t largest)
      : zero_level_(static_cast<std::uint32_t>(largest)),
        ascending_(variable_count),
        level_starts_(2 * largest + 2),
        positions_(variable_count),
        levels_(variable_count) {}

  /// Gives every variable the score 0.
  void reset() {
    const auto count = static_cast<std::uint32_t>(ascending_.size());
    for (std::uint32_t index = 0; index < count; ++index) {
      ascending_[index] = Variable(index);
      positions_[Variable(index)] = index;
    }
    std::ranges::fill(levels_, zero_level_);
    for (std::size_t level = 0; level < level_starts_.size(); ++level) {
      level_starts_[level] = level <= zero_level_ ? 0 : count;
    }
  }

  void set_score(Variable variable, std::int64_t score) {
    const auto target = static_cast<std::uint32_t>(zero_level_ + score);
    std::uint32_t& level = levels_[variable];
    while (level < target) move(variable, --level_starts_[++level]);
    while (level > target) move(variable, level_starts_[level--]++);
  }

  /// All the variables with the highest score.
  std::span<const Variable> best() const {
    return std::span(ascending_).subspan(level_starts_[levels_[ascending_.back()]]);
  }

 private:
  void move(Variable variable, std::uint32_t position) {
    const Variable displaced = ascending_[position];
    std::swap(ascending_[position], ascending_[positions_[variable]]);
    std::swap(positions_[variable], positions_[displaced]);
  }

  std::uint32_t zero_level_;  // Levels are scores, shifted so that none is negative.
  std::vector<Variable> ascending_;
  std::vector<std::uint32_t> level_starts_;
  PerVariable<std::uint32_t> positions_;
  PerVariable<std::uint32_t> levels_;
};

/// For a rule that needs makes too. Its `refresh` is told of each variable whose makes or breaks
/// change, of which the flipped one is one.
template <typename Rule>
class WithMakeCounts {
 public:
  void reset(const WideWalk& walk) {
    makes_.reset(walk);
    for (std::uint32_t index = 0; index < walk.values().size(); ++index) {
      rule().refresh(walk, Variable(index));
    }
  }

  void flip(WideWalk& walk, Literal literal) {
    walk.flip(literal, [&](ClauseIndex, Variable variable, int) {
      rule().refresh(walk, variable);
      walk.charge(3);
    });
    makes_.update(walk, [&](Variable variable) { rule().refresh(walk, variable); });
  }

 private:
  friend Rule;
  explicit WithMakeCounts(const WalkClauses& problem) : makes_(problem) {}
  Rule& rule() { return static_cast<Rule&>(*this); }

  MakeCounts makes_;
};

/// Selman, Levesque and Mitchell's GSAT; with noise, Selman and Kautz's GSAT with random walk.
class GsatRule : public WithMakeCounts<GsatRule> {
 public:
  GsatRule(const WalkClauses& problem, double noise)
      : WithMakeCounts(problem),
        noise_(noise),
        // In the middle of a flip, a variable's makes may come from both of its literals.
        by_gain_(problem.variable_count(), 2 * problem.most_occurrences()),
        in_false_clauses_(problem.variable_count()) {}

  Move choose(const WideWalk& walk, Random& random) const {
    if (random.chance(noise_)) {
      const Variable variable(in_false_clauses_.draw(random));
      return {walk.values().false_literal(variable), WalkStep::Kind::random};
    }
    const auto best = by_gain_.best();
    return {walk.values().false_literal(best[random.below(best.size())]), WalkStep::Kind::greedy};
  }

  void reset(const WideWalk& walk) {
    by_gain_.reset();
    WithMakeCounts::reset(walk);
  }

 private:
  friend WithMakeCounts;

  void refresh(const WideWalk& walk, Variable variable) {
    const std::int64_t made = makes_[variable];
    by_gain_.set_score(variable, made - walk.breaks(walk.values().false_literal(variable)));
    if (noise_ > 0) in_false_clauses_.set(variable.index(), made > 0);
  }

  double noise_;
  ScoreOrder by_gain_;
  IndexSet in_false_clauses_;
};

/// Takes a flip that breaks nothing from any false clause, before it turns to one clause.
class FreebieRule : public WithMakeCounts<FreebieRule> {
 public:
  FreebieRule(const WalkClauses& problem, double noise)
      : WithMakeCounts(problem), otherwise_(noise), free_(problem.variable_count()) {}

  Move choose(WideWalk& walk, Random& random) const {
    if (free_.empty()) return otherwise_.choose(walk, random);
    return {walk.values().false_literal(Variable(free_.draw(random))), WalkStep::Kind::free};
  }

 private:
  friend WithMakeCounts;

  void refresh(const WideWalk& walk, Variable variable) {
    const bool breaks_nothing = walk.breaks(walk.values().false_literal(variable)) == 0;
    free_.set(variable.index(), makes_[variable] > 0 && breaks_nothing);
  }

  SkcRule otherwise_;
  IndexSet free_;
};

}  // namespace satkit::local
