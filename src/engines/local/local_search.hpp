#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engines/local/walker.hpp"
#include "satkit/walksat.hpp"

namespace satkit::local {

enum class Start {
  random,
  propagated,  ///< Near the best assignment of the try before, or at first near the majority signs.
};

/// One way to search: a rule, and how its tries begin and end.
struct WalkMethod {
  RuleChoice choice;
  Start start = Start::random;
  std::uint64_t max_flips = unbounded;  ///< In each try.
  /// A try also ends after this many ticks, times its term of Luby's sequence 1, 1, 2, 1, 1,
  /// 2, 4...
  std::uint64_t restart_ticks = unbounded;
  /// How long it runs before the next method has a turn.
  std::uint64_t turn_ticks = unbounded;
};

/// Methods that take turns.
using Plan = std::vector<WalkMethod>;

/// The plan of the `auto` strategy.
Plan automatic_plan(const WalkClauses& problem);

/// The ticks after which a search that has no other bound gives up.
std::uint64_t default_budget(const WalkClauses& problem);

/// One thread's search. Its steps do not depend on how they are split among calls of `run`.
class LocalSearch {
 public:
  using Observer = std::function<void(const WalkStep&)>;

  LocalSearch(const WalkClauses& clauses, const Plan& plan, std::uint64_t seed,
              std::uint64_t max_tries = unbounded, Observer observer = {});
  ~LocalSearch();

  /// Goes on until no clause is false, the tries are over, `ticks` are spent or the limits end it.
  void run(std::uint64_t ticks, const Limits& limits);

  /// Whether all the clauses that can be true are.
  bool is_solved() const { return best_ && best_->false_count == 0; }
  std::uint64_t flips() const { return flips_; }
  /// The effort and the best assignment, but no status.
  WalksatResult result() const;

 private:
  struct Best {
    Values values;
    std::size_t false_count = 0;
    WalkStrategy rule = WalkStrategy::automatic;
  };
  struct Tries;

  Tries* tries_in_turn();
  std::uint64_t begin_try(Tries& tries);
  std::uint64_t continue_try(Tries& tries);
  void report(const Tries& tries, const Move& move) const;

  const WalkClauses* clauses_;
  std::vector<Tries> methods_;
  Random random_;
  std::uint64_t max_tries_;
  Observer observer_;

  std::size_t turn_ = 0;
  std::uint64_t ticks_in_turn_ = 0;
  std::uint64_t flips_ = 0;
  std::uint64_t tries_ = 0;
  std::optional<Best> best_;
};

}  // namespace satkit::local
