#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "satkit/kb.hpp"

namespace satkit::cardinality {

using ClauseIndex = std::uint32_t;

/// How far the consequences of a literal are followed.
enum class Reach {
  direct,      ///< Through the clauses that hold its negation.
  propagated,  ///< On through helper variables, by unit propagation.
};

/// Tells what follows from a few literals, by unit propagation over the KB as it stands. It is a
/// propagator of its own since it stops at the edge of one encoding, and since most KBs get only a
/// few probes, which would not pay for a copy of the clauses with watches.
class GroupProber {
 public:
  GroupProber(const KB& kb, EarnedBudget& budget);

  const KB& kb() const { return *kb_; }
  EarnedBudget& budget() const { return *budget_; }
  std::span<const ClauseIndex> clauses_with(Literal literal) const { return occurrences_[literal]; }

  Truth value(Literal literal) const { return values_[literal]; }
  /// Puts the unassigned literals in `open`, each once. False if the clause has a true one.
  bool open_literals(ClauseIndex clause, std::vector<Literal>& open);
  /// Of the first clauses that hold the literal, counting sizes up to 255. Helpers of the
  /// sequential encodings are in none longer than 2, or 3 in a counter.
  std::size_t longest_clause(Literal literal) { return sizes_of(literal).longest; }
  std::size_t shortest_clause(Literal literal) { return sizes_of(literal).shortest; }

  /// Adds to the assumptions. False if that leads to a conflict, where propagation stops.
  bool assume(ClauseView literals, Reach reach = Reach::propagated);
  bool assume(Literal literal, Reach reach = Reach::propagated) {
    return assume({&literal, 1}, reach);
  }
  /// From now on, an implied literal is not followed if its variable is in a clause of at least
  /// this size. That keeps a probe within the helpers of one encoding.
  void stop_at_clauses_of(std::size_t size) { barrier_ = size; }
  void stop_nowhere() { barrier_ = SIZE_MAX; }
  /// The assumptions and what they imply, nearest first.
  ClauseView implied() const { return ClauseView(trail_).subspan(fact_count_); }
  /// Keeps the first `count` of `implied`.
  void retract(std::size_t count = 0);
  /// Makes facts of the unit clauses and what they imply. False if they contradict each other.
  bool learn_facts();

 private:
  struct Sizes {
    std::uint8_t shortest = 0;  // 0 until they are asked for.
    std::uint8_t longest = 0;
  };

  Sizes sizes_of(Literal literal);
  bool is_barrier(Literal literal);
  void assign(Literal literal);
  bool propagate(Literal literal);

  const KB* kb_;
  EarnedBudget* budget_;
  Occurrences occurrences_;
  PerLiteral<Truth> values_;
  PerLiteral<Sizes> sizes_;
  PerLiteral<std::uint8_t> is_listed_;
  std::vector<Literal> trail_;
  std::size_t fact_count_ = 0;
  std::size_t barrier_ = SIZE_MAX;
};

}  // namespace satkit::cardinality
