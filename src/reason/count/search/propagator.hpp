#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engines/cdcl/search/analyze.hpp"
#include "engines/cdcl/search/reduce.hpp"
#include "engines/cdcl/state/heap.hpp"
#include "engines/cdcl/state/propagate.hpp"
#include "reason/count/problem.hpp"

namespace satkit::counting {

using cdcl::Level;

/// Gives an empty database the problem's clauses, under the same numbers.
void load(const CountProblem& problem, cdcl::Database& database, Pacer& pacer);

/// Propagation and clause learning, from the parts of the engine, for a search that must not jump
/// over the counts that it has gathered. Every assigned literal follows from the formula and the
/// decisions up to its level. Unit propagation itself is `cdcl::propagate`.
class LearningPropagator {
 public:
  LearningPropagator(const CountProblem& problem, const Limits& limits);

  const cdcl::Trail& trail() const { return database_.trail; }
  const cdcl::Statistics& statistics() const { return database_.statistics; }
  /// About how many recent conflicts the variable took part in.
  double activity(Variable variable) const { return heap_.score(variable) / increment_; }

  /// The literal is not false.
  void decide(Literal literal) { database_.trail.decide(literal); }
  void backtrack(Level level) { database_.trail.backtrack(level); }

  /// At a conflict, returns the level whose decisions leave no model. The trail is then below it,
  /// and is to be propagated again.
  std::optional<Level> propagate() { return propagate_above(trail().level()); }

  /// Looks for values of these variables, which are a component. Returns as `propagate` does if
  /// there are none; else the trail is back on its level.
  std::optional<Level> satisfy(std::span<const Variable> variables);

 private:
  std::optional<Level> propagate_above(Level floor);
  Level order_conflict(const cdcl::Conflict& conflict);
  void learn(const cdcl::Conflict& conflict, Level level, Level floor);
  void bump(std::span<const Literal> literals);
  void retreat(Level level);

  cdcl::Database database_{nullptr};
  cdcl::Tiers tiers_;
  cdcl::Analyzer analyzer_;
  cdcl::Reducer reducer_;
  Pacer pacer_;

  cdcl::VariableHeap heap_;  // Holds variables only within `satisfy`.
  double increment_ = 1;
  struct Note {
    bool phase = false;
    bool is_wanted = false;  // By `satisfy`.
  };
  PerVariable<Note> notes_;
  std::vector<Literal> clause_;
};

}  // namespace satkit::counting
