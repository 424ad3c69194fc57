#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "engines/cdcl/search/modes.hpp"
#include "engines/cdcl/search/queue.hpp"
#include "engines/cdcl/search/score_order.hpp"
#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// The values with which variables are tried: the last that each had (phase saving; Pipatsrisawat
/// and Darwiche), and those of the longest trail without a conflict (Biere and Fleury).
class Phases {
 public:
  explicit Phases(bool initial) : initial_(initial) {}

  void grow(std::size_t variable_count) {
    saved_.resize(variable_count, to_truth(initial_));
    target_.resize(variable_count);
    best_.resize(variable_count);
  }

  bool initial() const { return initial_; }
  bool saved(Variable variable) const { return saved_[variable] == Truth::is_true; }
  bool target(Variable variable) const {
    const Truth value = target_[variable];
    return value == Truth::unassigned ? saved(variable) : value == Truth::is_true;
  }

  void save(Literal literal) { saved_[literal.variable()] = to_truth(literal.is_positive()); }
  void prefer(Literal literal) {
    save(literal);
    target_[literal.variable()] = Truth::unassigned;
  }

  /// A pinned value outranks all others.
  void pin(Variable variable, Truth value) {
    if (variable.index() >= pinned_.size()) pinned_.resize(saved_.size());
    pinned_[variable] = value;
  }
  Truth pinned(Variable variable) const {
    return variable.index() < pinned_.size() ? pinned_[variable] : Truth::unassigned;
  }

  /// The first `size` literals of the trail were propagated without a conflict.
  void note_consistent(const Trail& trail, std::size_t size) {
    // Fixed literals need no phase, and in a long session they far outnumber the others.
    const std::size_t fixed = trail.level() == 0 ? size : trail.start(1);
    const std::span<const Literal> literals = trail.literals().subspan(fixed, size - fixed);
    if (size > target_size_) keep(literals, target_);
    if (size > best_size_) keep(literals, best_);
    target_size_ = std::max(target_size_, size);
    best_size_ = std::max(best_size_, size);
  }

  void save_all(bool value) { std::ranges::fill(saved_, to_truth(value)); }
  void save_best() {
    std::ranges::transform(best_, saved_, saved_.begin(), [](Truth best, Truth saved) {
      return best == Truth::unassigned ? saved : best;
    });
    best_size_ = 0;
  }
  void aim_at_saved() {
    target_ = saved_;
    target_size_ = 0;
  }
  /// For when the problem has changed, so that old trails are no measure for new ones.
  void forget_records() { target_size_ = best_size_ = 0; }

 private:
  static void keep(std::span<const Literal> literals, PerVariable<Truth>& phases) {
    for (const Literal literal : literals) {
      phases[literal.variable()] = to_truth(literal.is_positive());
    }
  }

  bool initial_;
  PerVariable<Truth> saved_;
  PerVariable<Truth> target_;
  PerVariable<Truth> best_;
  PerVariable<Truth> pinned_;  // Empty unless some are.
  std::size_t target_size_ = 0;
  std::size_t best_size_ = 0;
};

/// Chooses decisions: by VMTF in focused mode, and in stable mode by decaying scores (VSIDS, in
/// the form of Eén and Sörensson, or EVSIDS). Search backtracks through it.
class Brancher {
 public:
  Brancher(Database& database, Mode mode, bool initial_phase, bool uses_target)
      : database_(database), phases_(initial_phase), mode_(mode), uses_target_(uses_target) {}

  Mode mode() const { return mode_; }
  Phases& phases() { return phases_; }

  /// Takes in the variables that the caller has added, as the first to be tried.
  void admit_new_variables();
  /// Takes a variable back that was eliminated.
  void admit(Variable variable);

  // These work at level 0.
  void set_mode(Mode mode);
  /// Drops the variables that simplification has removed, and puts those that it made last.
  void refresh();
  void shuffle(Random& random);

  /// Some variable must be free.
  Literal choose();
  /// The highest level from `lowest` on whose decisions would only be made again after a restart
  /// (van der Tak, Ramos and Heule).
  Level reusable_level(Level lowest);

  /// Favours the variables of these literals, which are assigned.
  void bump(std::span<const Literal> literals);
  void backtrack(Level level);

 private:
  void grow();
  Variable best_variable();
  double priority(Variable variable) const;

  Database& database_;
  VmtfQueue queue_;
  ScoreOrder scores_;
  Phases phases_;
  Mode mode_;
  bool uses_target_;
  double increment_ = 1;
  std::uint32_t known_count_ = 0;
};

}  // namespace satkit::cdcl
