#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/state/arena.hpp"

namespace satkit::cdcl {

using Level = std::uint32_t;

/// The clause that forced a literal, also called its reason. A short one is spelt out, by its other
/// literals. Decisions and fixed literals have no antecedent.
class Antecedent {
 public:
  Antecedent() = default;
  explicit Antecedent(Literal other) : Antecedent(other, other) {}
  Antecedent(Literal first, Literal second) : first_(first), rest_(second) {}
  explicit Antecedent(ClauseRef ref) : rest_(ref) {}

  bool exists() const { return rest_ != RefOrLiteral(nowhere); }
  bool is_short() const { return rest_.is_literal(); }
  /// Of a short one. A binary clause has the same literal twice.
  std::array<Literal, 2> others() const { return {first_, rest_.literal()}; }
  ClauseRef ref() const { return rest_.ref(); }

  friend bool operator==(Antecedent, Antecedent) = default;

 private:
  static constexpr ClauseRef nowhere{INT32_MAX};

  Literal first_;
  RefOrLiteral rest_{nowhere};
};

/// The partial assignment, in the order in which it was made. A literal's level is the highest in
/// its antecedent, which after chronological backtracking may be below those of its neighbours.
class Trail {
 public:
  void reserve_variables(std::size_t count) {
    values_.reserve(2 * count);
    origins_.reserve(count);
    literals_.reserve(count);
  }
  void add_variable() {
    values_.resize(values_.size() + 2);
    origins_.emplace_back();
    literals_.emplace_back();
  }

  Truth value(Literal literal) const { return values_[literal]; }
  bool is_true(Literal literal) const { return value(literal) == Truth::is_true; }
  bool is_false(Literal literal) const { return value(literal) == Truth::is_false; }
  bool is_assigned(Literal literal) const { return value(literal) != Truth::unassigned; }
  bool is_assigned(Variable variable) const { return is_assigned(Literal(variable)); }
  /// The value that holds without any decision.
  Truth fixed_value(Literal literal) const {
    return is_assigned(literal) && level(literal) == 0 ? value(literal) : Truth::unassigned;
  }
  const PerLiteral<Truth>& values() const { return values_; }

  // Of a literal that is true or false.
  Level level(Literal literal) const { return origins_[literal.variable()].level; }
  Antecedent antecedent(Literal literal) const { return origins_[literal.variable()].antecedent; }
  std::uint32_t position(Literal literal) const { return origins_[literal.variable()].position; }
  void set_antecedent(Literal literal, Antecedent antecedent) {
    origins_[literal.variable()].antecedent = antecedent;
  }

  std::uint32_t size() const { return size_; }
  Literal operator[](std::size_t position) const { return literals_[position]; }
  std::span<const Literal> literals() const { return {literals_.data(), size_}; }

  Level level() const { return static_cast<Level>(frames_.size()); }
  // Of a level from 1 on.
  Literal decision(Level level) const { return frames_[level - 1].decision; }
  std::uint32_t start(Level level) const { return frames_[level - 1].start; }

  void assign(Literal literal, Level level, Antecedent antecedent) {
    values_[literal] = Truth::is_true;
    values_[~literal] = Truth::is_false;
    origins_[literal.variable()] = {level, antecedent, size_};
    literals_[size_++] = literal;
  }

  /// Opens a level, which stays empty if the literal is true already.
  void decide(Literal literal) {
    frames_.push_back({literal, size_});
    if (!is_true(literal)) assign(literal, level(), Antecedent());
  }

  bool has_pending() const { return propagated_ < size_; }
  Literal next_pending() { return literals_[propagated_++]; }

  /// How many of the first literals have kept their places since the last call.
  std::uint32_t take_unchanged() { return std::exchange(unchanged_, size_); }

  /// Undoes the levels above `target`, and tells `unassigned` of each literal.
  template <typename Callback>
  void backtrack(Level target, Callback unassigned) {
    if (target >= level()) return;
    std::uint32_t kept = start(target + 1);
    propagated_ = std::min(propagated_, kept);
    unchanged_ = std::min(unchanged_, kept);
    for (const Literal literal : literals().subspan(kept)) {
      if (Origin& origin = origins_[literal.variable()]; origin.level <= target) {
        origin.position = kept;
        literals_[kept++] = literal;
      } else {
        values_[literal] = values_[~literal] = Truth::unassigned;
        unassigned(literal);
      }
    }
    size_ = kept;
    frames_.resize(target);
  }
  void backtrack(Level target) {
    backtrack(target, [](Literal) {});
  }
  /// Undoes level 0 as well, for a user whose units hold for one search alone.
  template <typename Callback>
  void clear(Callback unassigned) {
    backtrack(0, unassigned);
    for (const Literal literal : literals()) {
      values_[literal] = values_[~literal] = Truth::unassigned;
      unassigned(literal);
    }
    size_ = propagated_ = unchanged_ = 0;
  }

 private:
  struct Origin {
    Level level = 0;
    Antecedent antecedent;
    std::uint32_t position = 0;
  };
  struct Frame {
    Literal decision;
    std::uint32_t start = 0;
  };

  PerLiteral<Truth> values_;
  PerVariable<Origin> origins_;
  std::vector<Literal> literals_;  // Always with room for every variable.
  std::vector<Frame> frames_;
  std::uint32_t size_ = 0;
  std::uint32_t propagated_ = 0;
  std::uint32_t unchanged_ = 0;
};

}  // namespace satkit::cdcl
