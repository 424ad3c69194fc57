#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "logic/subsumption.hpp"
#include "satkit/resolution.hpp"

namespace satkit {

/// The clauses that resolution and elimination work on, sorted and in order of arrival. No live one
/// is a tautology or subsumes another. Dropped ones can still be read.
class ClausePool {
 public:
  using Index = std::uint32_t;
  using List = std::pmr::vector<Index>;

  ClausePool(const KB& kb, const ResolutionOptions& options, const Limits& limits);

  Index size() const { return static_cast<Index>(clauses_.size()); }
  ClauseView operator[](Index index) const { return clauses_[index]; }
  bool is_live(Index index) const { return signatures_[index] != 0; }
  std::uint32_t live_count(Literal literal) const { return live_counts_[literal]; }
  /// The live clauses that hold the literal, ascending. Valid until the pool changes.
  const List& holders(Literal literal);

  /// Keeps the resolvent unless it is a tautology or subsumed, and drops what it subsumes.
  void add_resolvent(Index left, Index right, Variable pivot);
  void drop(Index index);
  /// The variables of the clauses that came or went since the last call.
  std::vector<Variable> take_touched();

  /// Whether the empty clause was found, or a limit reached.
  bool is_finished() const { return ending_.has_value(); }
  /// The result of a pool that is finished, or else "satisfiable" with this model.
  ResolutionResult result(std::optional<Assignment> model = {}) const;

  /// Whether the clause is false but for `literal`.
  bool forces(Index index, Literal literal, const Assignment& model) const;

 private:
  enum class Ending { refuted, too_large, stopped };

  void offer(ClauseView clause, std::optional<ResolutionStep::Parents> parents, std::size_t source);
  bool is_too_large() const;
  void store(ClauseView clause);
  void drop_supersets_of(Index subset);
  void touch(Variable variable);

  const ResolutionOptions& options_;
  Pacer pacer_;
  std::uint64_t work_ = 0;
  std::size_t given_literals_;
  std::size_t formed_literals_ = 0;
  std::size_t derived_literals_ = 0;  // Of the resolvents that were kept.
  std::uint64_t resolvents_ = 0;
  std::optional<Ending> ending_;

  ClauseSet clauses_;
  std::vector<std::uint64_t> signatures_;  // A bit for each literal, hashed; 0 once dropped.
  std::pmr::monotonic_buffer_resource list_memory_;  // Freed at once, so that a stop is prompt.
  std::pmr::vector<List> holders_;                   // By the literal's code.
  PerLiteral<std::uint32_t> live_counts_;
  SubsetIndex subsets_;
  std::vector<Variable> touched_;
  PerVariable<bool> is_touched_;
  std::vector<Literal> resolvent_;
};

}  // namespace satkit
