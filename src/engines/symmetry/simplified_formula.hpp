#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/symmetry/permutation.hpp"

namespace satkit::symmetry {

/// Resolves away the variables that only link clauses: those that cut a long clause into pieces,
/// and the helpers of an "at most one", sequential or by a product. They impose an
/// order on literals that could otherwise be interchanged. If the clauses have a model, the result
/// has just their models, less those variables. No clause may have a variable twice.
ClauseSet without_links(const ClauseSet& clauses, EarnedBudget& budget);

/// A Schreier-Sims cut: the clause that `follower` implies `leader`.
struct Cut {
  Literal leader;
  Literal follower;
};

/// What is left of a formula after unit propagation and pure literals, with each clause once.
/// These simplifications treat all variables alike, so they keep every symmetry and may bare more.
/// It propagates by counting, not by watches, since pure literals need the counts anyway.
class SimplifiedFormula {
 public:
  /// No clause has a variable twice.
  SimplifiedFormula(ClauseSet clauses, EarnedBudget& budget);

  /// Adds both, shortens the clauses that the cuts allow to, and simplifies. No variable is in cuts
  /// of two leaders, and none both leads and follows.
  void add(std::span<const Literal> units, std::span<const Cut> cuts);

  bool is_refuted() const { return is_refuted_; }
  /// In order. Each was added, or follows by propagation from those before it, or is pure.
  std::span<const Literal> units() const { return units_; }
  bool is_fixed(Variable variable) const { return values_[Literal(variable)] != Truth::unassigned; }

  // These hold unless it is refuted.
  const ClauseSet& clauses() const { return clauses_; }
  std::span<const std::uint32_t> occurrences(Literal literal) const {
    return (*occurrences_)[literal];
  }
  bool contains(ClauseView clause) { return slot_of(clause) != 0; }
  /// Whether the map is one to one, and sends every clause to a clause.
  bool has_symmetry(const Permutation& permutation);

 private:
  void shorten(std::span<const Cut> cuts);
  void assign(Literal literal);
  void propagate(std::size_t first_unit);
  void rebuild();
  std::uint32_t& slot_of(ClauseView clause);

  EarnedBudget& budget_;
  ClauseSet clauses_;
  std::optional<Occurrences> occurrences_;
  std::vector<std::uint32_t> slots_;  // Open addressing: a clause's index plus one, or 0.
  PerLiteral<Truth> values_;
  std::vector<Literal> units_;
  bool is_refuted_ = false;
  PerLiteral<Literal> images_;  // The identity between calls.
  PerLiteral<std::uint8_t> marks_;
};

}  // namespace satkit::symmetry
