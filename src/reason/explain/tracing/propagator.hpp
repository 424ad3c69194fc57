#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/explain/tracing/clause_arena.hpp"

namespace satkit::tracing {

/// A trail, and unit propagation by watched literals that passes over clauses with certain marks.
class TracingPropagator {
 public:
  struct Cause {
    std::uint32_t level = 0;
    std::uint32_t position = 0;
    ClauseRef reason = no_clause;
  };

  TracingPropagator(std::size_t variable_count, ClauseArena& clauses,
                    const Derivations& derivations);

  Truth value(Literal literal) const { return values_[literal]; }
  bool is_assigned(Variable variable) const {
    return value(Literal(variable)) != Truth::unassigned;
  }
  const Cause& cause(Variable variable) const { return causes_[variable]; }
  const std::vector<Literal>& trail() const { return trail_; }
  std::uint32_t level() const { return static_cast<std::uint32_t>(level_starts_.size()); }
  /// Where the trail would end after going back to this level.
  std::size_t end_of_level(std::uint32_t level) const { return level_starts_[level]; }
  std::uint64_t ticks() const { return ticks_; }

  void watch(ClauseRef ref);
  /// For when the arena has changed. The trail must be empty. Throws `Interrupted`.
  void watch_all_again(Pacer& pacer);

  /// Begins on an empty trail, without the clauses that have any of these marks. Returns a clause
  /// that is false already, if there is one.
  ClauseRef begin(Marks without);
  void open_level() { level_starts_.push_back(static_cast<std::uint32_t>(trail_.size())); }
  void assign(Literal literal, ClauseRef reason) {
    values_[literal] = Truth::is_true;
    values_[~literal] = Truth::is_false;
    causes_[literal.variable()] = {level(), static_cast<std::uint32_t>(trail_.size()), reason};
    trail_.push_back(literal);
  }
  /// Returns a false clause, if it meets one.
  ClauseRef propagate();
  /// Cuts the trail to this size, with the levels that begin there or later.
  void shorten_trail(std::size_t size, std::uint32_t level);

 private:
  struct Watch {
    Literal blocker;  // While this is true, the clause need not be read.
    ClauseRef clause : 31;
    // Whether it is binary and never left out, so that the blocker is all there is to know.
    std::uint32_t is_plain_pair : 1 = 0;
  };

  bool is_left_out(StoredClause clause) const {
    return (derivations_.marks(clause.get(StoredClause::derivation)) & without_) != 0;
  }
  ClauseRef visit_watches_of(Literal falsified);
  Literal* find_replacement(StoredClause clause) const;

  ClauseArena& clauses_;
  const Derivations& derivations_;
  Marks without_ = 0;
  PerLiteral<std::vector<Watch>> watches_;
  std::vector<ClauseRef> short_clauses_;  // Of under two literals, so not watched.
  PerLiteral<Truth> values_;
  PerVariable<Cause> causes_;
  std::vector<Literal> trail_;
  std::vector<std::uint32_t> level_starts_;
  std::size_t propagated_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::tracing
