#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ranges>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/memory/lists.hpp"
#include "engines/cdcl/state/arena.hpp"
#include "engines/cdcl/state/numbering.hpp"
#include "engines/cdcl/state/trail.hpp"
#include "engines/cdcl/statistics.hpp"
#include "satkit/clause.hpp"
#include "satkit/proof.hpp"

namespace satkit::cdcl {

/// What simplification knows of each variable. The marks say where something has changed since a
/// technique last looked, so that the next round looks only there.
class Variables {
 public:
  struct Flags {
    bool eliminated : 1 = false;
    bool kept : 1 = false;  ///< The caller needs it.
    bool lost_clause : 1 = true;
    bool gained_clause : 1 = true;
    bool to_factor : 1 = true;
    bool swept : 1 = false;
    bool probed : 1 = false;
  };

  void add() { flags_.emplace_back(); }
  std::uint32_t size() const { return static_cast<std::uint32_t>(flags_.size()); }
  std::uint32_t eliminated_count() const { return eliminated_count_; }

  Flags& operator[](Variable variable) { return flags_[variable]; }
  const Flags& operator[](Variable variable) const { return flags_[variable]; }

  auto all() const {
    return std::views::iota(0U, size()) |
           std::views::transform([](std::uint32_t index) { return Variable(index); });
  }
  auto literals() const {
    return std::views::iota(0U, 2 * size()) |
           std::views::transform([](std::uint32_t code) { return Literal::from_code(code); });
  }

  void eliminate(Variable variable) {
    flags_[variable].eliminated = true;
    ++eliminated_count_;
  }
  void restore(Variable variable) {
    flags_[variable].eliminated = false;
    flags_[variable].lost_clause = true;
    --eliminated_count_;
  }

  void note_added(ClauseView clause) {
    for (const Literal literal : clause) {
      flags_[literal.variable()].gained_clause = true;
      flags_[literal.variable()].to_factor = true;
    }
  }
  void note_removed(ClauseView clause) {
    for (const Literal literal : clause) flags_[literal.variable()].lost_clause = true;
  }

 private:
  PerVariable<Flags> flags_;
  std::uint32_t eliminated_count_ = 0;
};

/// A clause in the list of one of its literals. A ternary clause that must stay is spelt out in the
/// lists of all three, as in Biere's Lingeling: circuits are mostly made of such, and propagate
/// without a visit to the arena. Any other is in the lists of the two that it watches.
struct Watch {
  Literal blocker;    ///< Another of its literals: while that is true, the clause need not be read.
  RefOrLiteral rest;  ///< The clause, or its third literal.

  bool is_ternary() const { return rest.is_literal(); }
};

/// The literal block distance, or glue, of a learnt clause: how many levels it spans. None for a
/// clause that must stay. Binary clauses always stay.
using Lbd = std::optional<std::uint32_t>;

/// Hands DRAT steps to the observer, if there is one, in the caller's variables.
class ProofLog {
 public:
  ProofLog(ProofObserver* observer, const InnerNumbering& numbering)
      : observer_(observer), numbering_(&numbering) {}

  bool is_on() const { return observer_ != nullptr; }

  void add(ClauseView clause) {
    if (is_on()) observer_->add(translated(clause));
  }
  void remove(ClauseView clause) {
    if (is_on()) observer_->remove(translated(clause));
  }
  /// For a clause of the formula, as opposed to a lemma or a learnt clause that may be dropped.
  void remove_from_formula(ClauseView clause) {
    if (!keeps_formula_) remove(clause);
  }
  /// From now on such clauses stay in the proof, for other engines that rest on them.
  void keep_formula() { keeps_formula_ = true; }
  /// For a clause that is in the caller's variables already.
  void remove_outer(ClauseView clause) {
    if (is_on()) observer_->remove(clause);
  }

 private:
  ClauseView translated(ClauseView clause) {
    buffer_.clear();
    for (const Literal literal : clause) buffer_.push_back(numbering_->outer(literal));
    return buffer_;
  }

  ProofObserver* observer_;
  const InnerNumbering* numbering_;
  std::vector<Literal> buffer_;
  bool keeps_formula_ = false;
};

/// The current formula and its partial assignment. Its functions keep the parts and the proof in
/// step; it makes no choices.
class Database {
 public:
  explicit Database(ProofObserver* observer, bool traced = false)
      : is_traced(traced), arena(traced), proof(observer, numbering) {}
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  /// `outer` is the caller's name for it, if it has one.
  Variable add_variable(std::optional<Variable> outer);
  /// Whether it is neither eliminated nor assigned.
  bool is_free(Variable variable) const {
    return !trail.is_assigned(variable) && !variables[variable].eliminated;
  }
  std::uint32_t free_count() const {
    return variables.size() - variables.eliminated_count() - trail.size();
  }

  /// About what it costs to read the whole formula, with the tables and lists of each variable.
  std::uint64_t pass_ticks() const { return word_count() + 10ULL * variables.size(); }
  /// The room that the clauses take.
  std::uint64_t word_count() const { return arena.word_count() + binaries.room(); }

  bool is_refuted() const { return is_refuted_; }
  /// Derives the empty clause.
  void refute();
  /// Derives a unit clause. The literal is unassigned, or else fixed either way.
  void fix(Literal literal);

  /// Stores a clause that the proof has already, and watches its first two literals. Returns it as
  /// an antecedent for the first.
  Antecedent attach(ClauseView clause, Lbd lbd = {});
  /// Derives a clause of any size, none of whose literals is false.
  void derive(ClauseView clause, Lbd lbd = {});
  /// Stores a clause in the arena without watching it.
  ClauseRef store(ClauseView clause, Lbd lbd = {});
  bool is_spelt_out(const StoredClause& clause) const {
    return clause.size() == 3 && !clause.learnt && !is_traced;
  }
  void watch(ClauseRef ref);
  void unwatch(Literal literal, ClauseRef ref);
  /// Has propagation pass over a clause, or take it in again.
  void set_ignored(ClauseRef ref, bool is_ignored);

  /// Its watches go when propagation meets them, or at the next collection. One that is spelt out
  /// must be ignored, satisfied or detached.
  void remove(ClauseRef ref);
  /// As `remove`, but the proof keeps the clause.
  void discard(ClauseRef ref);
  /// For a binary clause that the caller drops from its lists.
  void note_removed(ClauseView clause) {
    variables.note_removed(clause);
    proof.remove_from_formula(clause);
  }
  /// Derives a part of an unwatched clause in its place. Returns whether that is in the arena.
  bool replace(ClauseRef ref, ClauseView part);

  /// Drops the binary clauses of a literal that leaves the formula, and calls `visit` with the
  /// other literal of each. The lists of those are stale until `purge_binaries`, as searching each
  /// would take quadratic time.
  template <typename Visitor>
  void retire_binaries(Literal literal, Visitor visit) {
    for (const Literal partner : binaries[literal]) {
      if (!is_stale(partner)) visit(partner);
    }
    has_stale_binaries_ |= !binaries[literal].empty();
    binaries[literal].clear();
  }
  /// Retires those of both signs of a fixed literal, and fixes what they imply.
  template <typename Visitor>
  void settle_binaries(Literal fixed, Visitor visit) {
    for (const Literal literal : {~fixed, fixed}) {
      retire_binaries(literal, [&](Literal partner) {
        if (literal != fixed) fix(partner);
        note_removed(std::array{literal, partner});
        visit(partner);
      });
    }
  }
  /// Of an entry in a list of `binaries`.
  bool is_stale(Literal partner) const { return binaries[partner].empty(); }
  void purge_binaries();

  bool is_fixed_true(ClauseView clause) const;
  /// The literal that the clause is the antecedent for.
  std::optional<Literal> forced_by(ClauseRef ref) const;

  /// Calls `visit` with each literal, all false, that forced this variable's value.
  template <typename Visitor>
  void for_each_cause(Literal literal, Visitor visit) const {
    const Antecedent antecedent = trail.antecedent(literal);
    if (antecedent.is_short()) {
      const auto [first, second] = antecedent.others();
      visit(first);
      if (second != first) visit(second);
      return;
    }
    for (const Literal other : arena[antecedent.ref()]) {
      if (other.variable() != literal.variable()) visit(other);
    }
  }

  /// Calls `visit` with each clause that is neither learnt nor satisfied on level 0, without the
  /// literals that are false there. It may change them.
  template <typename Visitor>
  void for_each_open_clause(Visitor visit) const {
    std::vector<Literal> open;
    const auto take = [&](ClauseView clause) {
      open.clear();
      for (const Literal literal : clause) {
        const Truth value = trail.fixed_value(literal);
        if (value == Truth::is_true) return;
        if (value == Truth::unassigned) open.push_back(literal);
      }
      visit(open);
    };
    for (const Literal literal : variables.literals()) {
      for (const Literal partner : binaries[literal]) {
        if (literal < partner && !is_stale(partner)) take(std::array{literal, partner});
      }
    }
    for (const ClauseRef ref : arena) {
      if (!arena[ref].learnt) take(arena[ref]);
    }
  }

  /// For a user that records derivations: clauses have tags, and the literals that propagation
  /// forces on level 0 keep their antecedents.
  const bool is_traced;
  Arena arena;
  /// The other literal of each binary clause, which is stored nowhere else.
  Lists<Literal> binaries;
  Lists<Watch> watches;
  /// Whether there are watches. Only simplification, or a stopped call, leaves none.
  bool is_attached = true;
  Trail trail;
  Variables variables;
  InnerNumbering numbering;
  ProofLog proof;
  Statistics statistics;
  /// Unless empty, it is told of the clauses from simplification that other engines would gain by.
  std::function<void(ClauseView, std::uint32_t lbd)> on_finding;

 private:
  void remove_from_proof(const StoredClause& clause) {
    clause.learnt ? proof.remove(clause) : proof.remove_from_formula(clause);
  }

  bool is_refuted_ = false;
  bool has_stale_binaries_ = false;
};

}  // namespace satkit::cdcl
