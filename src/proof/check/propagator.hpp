#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "proof/check/clause_store.hpp"

namespace satkit::drat {

/// Core-first unit propagation (Heule, Hunt and Wetzler, 2013): a clause that no checked step has
/// used yet gets its turn only when the core is exhausted, since each lemma that joins the core
/// must be checked in turn. The two kinds have their own watch lists, so neither is scanned for
/// the other's sake. It shares no code with a solver's, as a fault in both would go unseen.
class CoreFirstPropagator {
 public:
  explicit CoreFirstPropagator(ClauseStore& clauses) : clauses_(clauses) {}

  void grow_to(std::size_t variable_count);
  std::size_t variable_count() const { return reasons_.size(); }

  Truth value(Literal literal) const { return values_[literal]; }
  /// Of an assigned variable; `none` for an assumption.
  ClauseId reason(Variable variable) const { return reasons_[variable]; }
  /// Whether the clause has forced one of the literals on the trail, which is then its first.
  bool is_reason(ClauseId id) const;
  ClauseView trail() const { return {trail_.data(), trail_size_}; }

  void assign(Literal literal, ClauseId reason) {
    values_[literal] = Truth::is_true;
    values_[~literal] = Truth::is_false;
    reasons_[literal.variable()] = reason;
    trail_[trail_size_++] = literal;
  }
  /// `trail_size` is one at which propagation was complete.
  void backtrack(std::size_t trail_size);

  /// Returns a false clause, or `none`.
  ClauseId propagate();

  /// Watches the first two literals. Call it again when the clause joins the core.
  void watch(ClauseId id);
  /// Watches just the clauses that are not deleted, each once.
  void rewatch();
  /// Forgets the last clause, for good.
  void retire(ClauseId id);

  /// The watches visited since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  class Watch {
   public:
    Watch() = default;
    Watch(ClauseId id, Literal blocker, bool is_binary = false)
        : word_(blocker.code() << 1 | (is_binary ? 1 : 0)), id_(id) {}

    ClauseId id() const { return id_; }
    /// Another literal of the clause. While it is true, the clause need not be read.
    Literal blocker() const { return Literal::from_code(word_ >> 1); }
    bool is_binary() const { return (word_ & 1) != 0; }

   private:
    std::uint32_t word_ = 0;
    ClauseId id_ = ClauseId::none;
  };
  using WatchLists = PerLiteral<std::vector<Watch>>;

  enum class Visit { satisfied, moved, forcing };

  Visit visit(Watch& watch, Literal falsified, WatchLists& lists);
  ClauseId propagate_core(Literal falsified);
  ClauseId next_unit_outside_core();

  ClauseStore& clauses_;
  PerLiteral<Truth> values_;
  PerVariable<ClauseId> reasons_;
  std::vector<Literal> trail_;
  std::size_t trail_size_ = 0;

  WatchLists core_watches_;
  std::size_t core_head_ = 0;

  // Clauses outside the core. Their watches are dropped lazily, when propagation meets them.
  WatchLists non_core_watches_;
  std::size_t non_core_head_ = 0;
  std::size_t non_core_position_ = 0;  // In the list of the literal at `non_core_head_`.
  ClauseId first_retired_ = ClauseId::none;

  std::uint64_t work_ = 0;
};

}  // namespace satkit::drat
