#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "core/clause_set.hpp"
#include "satkit/assignment.hpp"
#include "satkit/limits.hpp"
#include "textbook/walksat/move.hpp"
#include "textbook/walksat/walk_clauses.hpp"

namespace satkit::local {

struct WalkEffort {
  std::uint64_t flips = 0;
  std::uint64_t ticks = 0;
};

/// A rule with its constants. `aima` is none of them: the textbook's function runs that.
struct RuleChoice {
  WalkStrategy rule = WalkStrategy::probsat;
  double noise = 0;
  /// The length whose constants `probsat` takes; 0 for that of the longest clause.
  std::size_t clause_length = 0;
};

/// A rule at work on a walk. Calls are for many flips at once, so being virtual costs nothing.
class Walker {
 public:
  virtual ~Walker() = default;

  /// Begins a try, and returns the ticks spent.
  virtual std::uint64_t restart(const Values& values) = 0;
  /// Flips until no clause is false or either bound is reached, and returns what it spent.
  virtual WalkEffort advance(WalkEffort most, Random& random) = 0;

  virtual std::size_t false_count() const = 0;
  virtual Move last_move() const = 0;

  /// Of this try.
  virtual std::size_t fewest_false() const = 0;
  virtual const Values& best() = 0;
};

/// Puts the rule on the fastest walk for the problem, which must outlive it.
std::unique_ptr<Walker> make_walker(const WalkClauses& problem, const RuleChoice& choice);

struct Improvement {
  Assignment best;                ///< Of every variable; never worse than the start.
  std::size_t false_clauses = 0;  ///< Under `best`, so 0 for a model.
  std::uint64_t ticks = 0;        ///< Set-up included.
};

/// Walks from `phases`, where unassigned means false, for about `ticks` accesses of a cache line.
/// No clause may be empty or hold a variable twice. A variable in no clause keeps its phase.
/// `should_stop` is asked along with the limits. Throws `Interrupted` if those end its set-up.
Improvement improve(const ClauseSet& clauses, const Assignment& phases, std::uint64_t ticks,
                    std::uint64_t seed, const Limits& limits,
                    const std::function<bool()>& should_stop = {});

}  // namespace satkit::local
