#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"

namespace satkit::backtracking {

/// Indices, of which the least comes out first.
class LeastFirst
    : public std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> {
 public:
  void clear() { c.clear(); }
};

struct Unit {
  Literal literal;
  std::uint32_t clause;
};

/// An assignment on a trail, with counters that answer DPLL's questions about the clauses at once.
/// Assigning or undoing a literal costs only its symbol's occurrences.
class PartialModel {
 public:
  /// Without `track_units`, `first_unit` finds none. Throws `Interrupted`.
  PartialModel(ClauseSet clauses, bool track_units, const Limits& limits = {});

  void assign(Literal literal);
  /// Undoes assignments until `size` are left. There must have been no false or unit clause then.
  void undo_to(std::size_t size);

  bool every_clause_is_true() const { return open_count_ == 0; }
  /// The first clause that the last assignment made false, or at the start an empty one.
  std::optional<std::uint32_t> false_clause() const { return false_clause_; }
  /// The first unit clause in the order of the clauses.
  std::optional<Unit> first_unit();

  bool is_assigned(Variable variable) const { return values_[variable] != Truth::unassigned; }
  /// Whether the clause has no true literal yet.
  bool is_open(std::size_t clause) const { return counters_[clause] < one_true; }
  /// How many literals of an open clause are unassigned.
  std::size_t open_length(std::size_t clause) const { return counters_[clause]; }

  const std::vector<Literal>& trail() const { return trail_; }
  const ClauseSet& clauses() const { return clauses_; }
  const Occurrences& occurrences() const { return occurrences_; }
  /// The assignment, with free symbols false.
  Assignment completed() const;
  /// The occurrences visited since this was last asked.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  // A counter holds the true literals in its upper half and the unassigned ones in its lower, so
  // 1 means unit and 0 means false.
  static constexpr std::uint64_t one_true = std::uint64_t{1} << 32;

  void note_if_unit_or_false(std::uint32_t clause);

  ClauseSet clauses_;
  Occurrences occurrences_;
  bool track_units_;
  PerVariable<Truth> values_;
  std::vector<Literal> trail_;
  std::vector<std::uint64_t> counters_;
  std::size_t open_count_;
  std::optional<std::uint32_t> false_clause_;
  LeastFirst units_;  // Some may have become true since.
  std::uint64_t work_ = 0;
};

}  // namespace satkit::backtracking
