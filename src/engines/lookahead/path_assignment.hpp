#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/memory/lists.hpp"
#include "core/work/pacer.hpp"

namespace satkit::lookahead {

/// The assignment on the path to the current node, closed under unit propagation. It has watches of
/// its own, as the clause learner's also keep reasons and follow clauses that come, move and go.
class PathAssignment {
 public:
  /// Assigns what the unit clauses imply, as level 0.
  /// Throws `Interrupted`.
  PathAssignment(const ClauseSet& clauses, Pacer pacer)
      : watches_(clauses.variable_count()), values_(2 * clauses.variable_count()) {
    std::vector<Literal> units;
    literals_.reserve(clauses.literal_count());
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      const ClauseView clause = clauses[index];
      pacer.throw_if_stopped(clause.size());
      conflict_ |= clause.empty();
      if (clause.size() == 1) units.push_back(clause[0]);
      if (clause.size() < 2) continue;
      const auto number = static_cast<std::uint32_t>(starts_.size() - 1);
      watches_.push(clause[0], {clause[1], number});
      watches_.push(clause[1], {clause[0], number});
      literals_.insert(literals_.end(), clause.begin(), clause.end());
      starts_.push_back(static_cast<std::uint32_t>(literals_.size()));
    }
    for (const Literal unit : units) assume(unit);
  }

  Truth value(Literal literal) const { return values_[literal]; }
  std::size_t level() const { return level_starts_.size(); }
  /// Whether some clause is false. Only `close_level` ends that.
  bool has_conflict() const { return conflict_; }
  std::uint64_t ticks() const { return ticks_; }

  void open_level() { level_starts_.push_back(assigned_.size()); }

  void close_level() {
    for (; assigned_.size() > level_starts_.back(); assigned_.pop_back()) {
      values_[assigned_.back()] = Truth::unassigned;
      values_[~assigned_.back()] = Truth::unassigned;
    }
    level_starts_.pop_back();
    conflict_ = false;
  }

  /// For a false clause that the path does not watch.
  void declare_conflict() { conflict_ = true; }

  /// Makes the literal true, with all that follows. Does nothing after a conflict.
  void assume(Literal literal) {
    std::size_t next = assigned_.size();
    assign(literal);
    while (next < assigned_.size() && !conflict_) visit_watches(~assigned_[next++]);
  }

  /// The assignment, with false for what is unassigned.
  Assignment completed() const {
    Assignment assignment(values_.size() / 2, Truth::is_false);
    for (const Literal literal : assigned_) assignment.make_true(literal);
    return assignment;
  }

 private:
  struct PathWatch {
    Literal blocker;
    std::uint32_t clause;
  };

  void assign(Literal literal) {
    conflict_ |= values_[literal] == Truth::is_false;
    if (conflict_ || values_[literal] == Truth::is_true) return;
    values_[literal] = Truth::is_true;
    values_[~literal] = Truth::is_false;
    assigned_.push_back(literal);
  }

  void visit_watches(Literal falsified) {
    auto& watches = watches_[falsified];
    ticks_ += watches.size();
    PathWatch* kept = watches.begin();
    for (PathWatch watch : watches) {
      if (value(watch.blocker) == Truth::is_true || revisit(watch, falsified)) *kept++ = watch;
    }
    watches.truncate(kept);
  }

  /// Returns false if the watch has moved to another literal.
  bool revisit(PathWatch& watch, Literal falsified) {
    Literal* const first = literals_.data() + starts_[watch.clause];
    Literal* const last = literals_.data() + starts_[watch.clause + 1];
    if (first[0] == falsified) std::swap(first[0], first[1]);
    watch.blocker = first[0];
    if (value(first[0]) == Truth::is_true) return true;
    Literal* const other = std::find_if(
        first + 2, last, [this](Literal literal) { return value(literal) != Truth::is_false; });
    if (other == last) {
      assign(first[0]);
      return true;
    }
    std::swap(first[1], *other);
    watches_.push(first[1], watch);
    return false;
  }

  std::vector<Literal> literals_;  // Each clause has its two watched literals first.
  std::vector<std::uint32_t> starts_{0};
  Lists<PathWatch> watches_;
  PerLiteral<Truth> values_;
  std::vector<Literal> assigned_;
  std::vector<std::size_t> level_starts_;
  bool conflict_ = false;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
