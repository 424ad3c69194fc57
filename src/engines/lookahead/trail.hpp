#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/memory/lists.hpp"
#include "core/work/pacer.hpp"

namespace satkit::lookahead {

/// The assignment on the path to the current node, closed under unit propagation.
class Trail {
 public:
  /// Assigns what the unit clauses imply, as level 0.
  /// Throws `Interrupted`.
  Trail(const ClauseSet& clauses, Pacer pacer);

  Truth value(Literal literal) const { return values_[literal]; }
  std::size_t level() const { return level_starts_.size(); }
  /// Whether some clause is false. Only `close_level` ends that.
  bool has_conflict() const { return conflict_; }
  std::uint64_t ticks() const { return ticks_; }

  void open_level() { level_starts_.push_back(assigned_.size()); }
  void close_level();
  /// For a false clause that the trail does not watch.
  void declare_conflict() { conflict_ = true; }
  /// Makes the literal true, with all that follows. Does nothing after a conflict.
  void assume(Literal literal);

  /// The assignment, with false for what is unassigned.
  Assignment completed() const;

 private:
  struct Watch {
    Literal blocker;
    std::uint32_t clause;
  };

  void assign(Literal literal);
  void visit_watches(Literal falsified);
  /// Returns false if the watch has moved to another literal.
  bool revisit(Watch& watch, Literal falsified);

  std::vector<Literal> literals_;  // Each clause has its two watched literals first.
  std::vector<std::uint32_t> starts_{0};
  Lists<Watch> watches_;
  PerLiteral<Truth> values_;
  std::vector<Literal> assigned_;
  std::vector<std::size_t> level_starts_;
  bool conflict_ = false;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
