#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "satkit/kb.hpp"

namespace satkit::symmetry {

using Vertex = std::uint32_t;

/// A coloured graph whose automorphisms are the symmetries of some clauses. Its first vertices are
/// literals, each beside its negation, and the others are clauses. A binary clause is an edge.
/// Variables that a few passes of hashing tell from all others are left out: in most formulas, all.
/// So it numbers the rest itself, where `DenseKb` would keep all that are in a clause.
class ClauseGraph {
 public:
  ClauseGraph(const ClauseSet& clauses, EarnedBudget& budget);

  std::uint32_t size() const { return static_cast<std::uint32_t>(colours_.size()); }
  std::uint32_t literal_count() const { return static_cast<std::uint32_t>(2 * variables_.size()); }
  std::size_t edge_count() const { return neighbours_.size() / 2; }

  static Vertex negation(Vertex literal) { return literal ^ 1; }
  Literal literal(Vertex vertex) const { return Literal(variables_[vertex / 2], vertex % 2 == 0); }
  bool has(Literal literal) const { return positives_[literal.variable()] != absent; }
  Vertex vertex(Literal literal) const {
    return positives_[literal.variable()] + literal.code() % 2;
  }

  std::uint64_t colour(Vertex vertex) const { return colours_[vertex]; }
  /// Without a literal's negation.
  std::span<const Vertex> neighbours(Vertex vertex) const {
    return {neighbours_.data() + starts_[vertex], starts_[vertex + 1] - starts_[vertex]};
  }

 private:
  static constexpr Vertex absent = UINT32_MAX;

  void choose_variables(const ClauseSet& clauses, const PerLiteral<std::uint64_t>& colours);
  void connect(const ClauseSet& clauses, const PerLiteral<std::uint64_t>& colours);

  std::vector<Variable> variables_;
  PerVariable<Vertex> positives_;
  std::vector<std::uint64_t> colours_;
  std::vector<std::uint32_t> starts_;
  std::vector<Vertex> neighbours_;
};

/// Whether a few passes of hashing leave the variables in large classes, and then split no more.
/// This costs far less than a search, and such a KB nearly always has much symmetry.
bool looks_symmetric(const KB& kb, const Limits& limits);

}  // namespace satkit::symmetry
