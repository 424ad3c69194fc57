#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/numbers/random.hpp"
#include "core/work/pacer.hpp"
#include "engines/cdcl/search/analyze.hpp"
#include "engines/cdcl/search/modes.hpp"
#include "engines/cdcl/search/queue.hpp"
#include "engines/cdcl/search/reduce.hpp"
#include "engines/cdcl/state/propagate.hpp"
#include "reason/explain/tracing/derivations.hpp"
#include "satkit/result.hpp"

namespace satkit::tracing {

/// Makes a search's decisions, so that only the variables that differ from the solver's latest
/// model need values.
class Guide {
 public:
  virtual ~Guide() = default;
  /// An unassigned literal; or none, if that model with the trail's values is a model of the task.
  virtual std::optional<Literal> decide(const cdcl::Trail& trail) = 0;
  virtual void note_backtrack(std::size_t trail_size) = 0;
};

/// Clause learning that remembers every resolution it makes. That shows which given clauses a
/// refutation needs, and lets it take one away and keep all that was learnt without it (Dershowitz,
/// Hanna and Nadel). `Solver` could do so only with a selector variable for each clause, and
/// thousands of those swell every learnt clause.
///
/// Propagation, analysis, VMTF, restarts and reduction are the engine's. The loop is its own, as
/// the engine's fixes units for good, and rewrites clauses without saying from which.
class TracingSolver {
 public:
  struct Task {
    Mask without = 0;  ///< Leave out the clauses with any of these marks.
    std::span<const Literal> assumptions;
    std::uint64_t budget = UINT64_MAX;  ///< In ticks.
    Guide* guide = nullptr;             ///< Only once there has been a model.
  };

  /// No clause may repeat a literal. The record of resolutions stays within about twice
  /// `most_parents`, by default a gigabyte. Throws `Interrupted`, as `revise` does, after which it
  /// can only be destroyed.
  TracingSolver(const ClauseSet& clauses, const Limits& limits,
                std::size_t most_parents = std::size_t{1} << 27);

  /// Answers unknown when the budget is spent; at the limits it may also throw `Interrupted`.
  Status solve(const Task& task);
  /// Takes one premise for each given clause, and forgets all that depends on dropped ones. What is
  /// necessary must stay so, without marks.
  void revise(std::span<const Premise> premises);
  /// Draws the order and the values of the first decisions.
  void shuffle(Random& random);

  /// After `sat`, a value in the model.
  bool is_true(Variable variable) const { return phases_[variable] != 0; }
  /// After `unsat`, whether the empty clause was derived; if not, it is the assumptions that fail.
  bool has_refutation() const { return refutation_.has_value(); }
  /// For each derivation, how often the way to the empty clause uses it.
  std::vector<std::uint32_t> uses_in_refutation() const {
    return derivations_.count_uses({&*refutation_, 1});
  }
  const Derivations& derivations() const { return derivations_; }
  /// False once memory was saved by counting all undecided clauses as parents of those learnt so
  /// far.
  bool is_exact() const { return is_exact_; }
  /// All work so far.
  std::uint64_t ticks() const { return database_.statistics.ticks; }

 private:
  // A clause of under two literals, which cannot be watched.
  struct ShortClause {
    std::optional<Literal> literal;
    Derivations::Id derivation;
  };

  cdcl::Antecedent add(ClauseView clause, Derivations::Id derivation, cdcl::Lbd lbd = {});
  void begin(Mask without);
  void assign_unit(Literal literal, Derivations::Id derivation);
  void derive_units();
  Derivations::Id derive(ClauseView clause, const cdcl::Conflict& conflict);
  void learn(const cdcl::Conflict& conflict, cdcl::Level assumption_levels);
  std::optional<Status> decide(std::span<const Literal> assumptions);
  void backtrack(std::optional<cdcl::Level> level);

  void reduce();
  void remove_if(const auto& is_unwanted);
  void map_derivations(const auto& visit);
  void collect_derivations();
  void collapse_derivations();
  void list_marked();

  std::size_t most_parents_;
  Pacer pacer_;
  // The tag of a clause is its derivation, so binary clauses are in the arena too, until they are
  // necessary and their derivations of no interest.
  cdcl::Database database_{nullptr, true};
  cdcl::Arena& arena_ = database_.arena;
  cdcl::Trail& trail_ = database_.trail;
  cdcl::Tiers tiers_;
  cdcl::Analyzer analyzer_;
  cdcl::VmtfQueue queue_;
  cdcl::RestartPolicy restarts_{1};
  cdcl::Reducer reducer_;
  PerVariable<std::uint8_t> phases_;
  PerVariable<std::uint8_t> model_;  // The latest.

  std::vector<ShortClause> short_clauses_;
  std::vector<std::pair<Mask, cdcl::ClauseRef>> marked_;
  Mask without_ = 0;        // Propagation ignores the clauses with any of these marks.
  Guide* guide_ = nullptr;  // That of the task at hand.

  Derivations derivations_;
  PerVariable<Derivations::Id> unit_derivations_;
  std::size_t derived_units_ = 0;  // How much of the trail has those.
  std::optional<Derivations::Id> refutation_;
  std::size_t parents_after_collection_ = 0;
  bool is_exact_ = true;

  cdcl::Marks is_reached_;
  std::vector<Literal> reached_;
  cdcl::KeyedSort sort_;
  std::vector<Derivations::Id> parents_;
};

}  // namespace satkit::tracing
