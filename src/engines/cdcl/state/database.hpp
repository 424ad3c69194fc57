#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ranges>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/memory/lists.hpp"
#include "engines/cdcl/state/arena.hpp"
#include "engines/cdcl/state/numbering.hpp"
#include "engines/cdcl/state/proof_log.hpp"
#include "engines/cdcl/state/trail.hpp"
#include "engines/cdcl/statistics.hpp"
#include "satkit/clause.hpp"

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

/// A clause in the list of a literal that it watches.
struct Watch {
  Literal blocker;  ///< Another of its literals: while that is true, the clause need not be read.
  ClauseRef ref = ClauseRef::none;

  bool is_binary() const { return ref == ClauseRef::none; }
};

/// The literal block distance, or glue, of a learnt clause: how many levels it spans. None for a
/// clause that must stay. Binary clauses always stay.
using Lbd = std::optional<std::uint32_t>;

/// Where the clauses can be found. Only a stopped call leaves them other than `all` watched.
enum class Watched {
  all,
  some,  ///< Each binary clause is in the arena, or else at least in the list of its lower literal.
  none,  ///< All are in the arena, and there are no lists.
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
  /// Stores a clause without watching it.
  ClauseRef store(ClauseView clause, Lbd lbd = {});
  void watch(ClauseRef ref);
  void unwatch(Literal literal, ClauseRef ref);

  /// Its watches go when propagation meets them, or at the next collection.
  void remove(ClauseRef ref);
  /// As `remove`, but the proof keeps the clause.
  void discard(ClauseRef ref);
  /// Derives a part of an unwatched clause in its place. The part has two literals or more.
  void replace(ClauseRef ref, ClauseView part);

  bool is_fixed_true(ClauseView clause) const;
  /// The literal that the clause is the antecedent for.
  std::optional<Literal> forced_by(ClauseRef ref) const;

  /// Calls `visit` with each literal, all false, that forced this variable's value.
  template <typename Visitor>
  void for_each_cause(Literal literal, Visitor visit) const {
    const Antecedent antecedent = trail.antecedent(literal);
    if (antecedent.is_binary()) {
      visit(antecedent.other());
      return;
    }
    for (const Literal other : arena[antecedent.ref()]) {
      if (other.variable() != literal.variable()) visit(other);
    }
  }

  /// Calls `visit` with each binary clause, once.
  template <typename Visitor>
  void for_each_binary(Visitor visit) const {
    for (const Literal literal : variables.literals()) {
      for (const Watch watch : watches[literal]) {
        if (watch.is_binary() && literal < watch.blocker) visit(literal, watch.blocker);
      }
    }
  }

  /// For a user that records derivations: clauses have tags, and the literals that propagation
  /// forces on level 0 keep their antecedents.
  const bool is_traced;
  Arena arena;
  Lists<Watch> watches;
  Watched watched = Watched::all;
  Trail trail;
  Variables variables;
  Numbering numbering;
  ProofLog proof;
  Statistics statistics;

 private:
  bool is_refuted_ = false;
};

}  // namespace satkit::cdcl
