#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/numbers/random.hpp"
#include "core/work/pacer.hpp"
#include "engines/cdcl/search/queue.hpp"
#include "engines/cdcl/search/restarts.hpp"
#include "reason/explain/tracing/learner.hpp"
#include "satkit/result.hpp"

namespace satkit::tracing {

/// Makes a search's decisions, so that only the variables that differ from the solver's latest
/// model need values.
class Guide {
 public:
  virtual ~Guide() = default;
  /// An unassigned literal; or none, if that model with the trail's values is a model of the task.
  virtual std::optional<Literal> decide(const TracingPropagator& propagator) = 0;
  virtual void note_backtrack(std::size_t trail_size) = 0;
};

/// A plain clause-learning solver that remembers every resolution it makes. That shows which given
/// clauses a refutation needs, and lets it take one away and keep all that was learnt without it
/// (Dershowitz, Hanna and Nadel). `Solver` could do so only with a selector variable for each
/// clause, and thousands of those swell every learnt clause.
class TracingSolver {
 public:
  struct Task {
    Marks without = 0;  ///< Leave out the clauses with any of these.
    std::span<const Literal> assumptions;
    std::uint64_t budget = UINT64_MAX;  ///< In ticks.
    Guide* guide = nullptr;             ///< Only once there has been a model.
  };

  /// No clause may repeat a literal. The record of resolutions stays within about twice
  /// `most_parents`, by default a gigabyte. Throws `Interrupted`, as `revise` does, after which it
  /// can only be destroyed.
  TracingSolver(const ClauseSet& clauses, Pacer& pacer,
                std::size_t most_parents = std::size_t{1} << 27);
  TracingSolver(const TracingSolver&) = delete;
  TracingSolver& operator=(const TracingSolver&) = delete;

  /// Answers unknown when the budget is spent; at the limits it may also throw `Interrupted`.
  Status solve(const Task& task, Pacer& pacer);
  /// Takes one premise for each given clause, and forgets all that depends on dropped ones.
  void revise(std::span<const Premise> premises, Pacer& pacer);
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
  /// False once memory was saved by counting all open clauses as parents of those learnt so far.
  bool is_exact() const { return is_exact_; }
  /// All work so far, in clauses read.
  std::uint64_t ticks() const { return propagator_.ticks(); }

 private:
  void learn_from(ClauseRef conflict);
  std::optional<Status> decide(std::span<const Literal> assumptions);
  void backtrack(std::uint32_t level);
  void clear_trail();
  void unassign_from(std::size_t position, std::uint32_t level);

  bool is_reduction_due() const;
  void reduce(Marks without, Pacer& pacer);
  void collect_derivations();
  void collapse_derivations(Marks without);

  std::size_t most_parents_;
  ClauseArena clauses_;
  Derivations derivations_;
  TracingPropagator propagator_;
  Learner learner_;
  cdcl::VariableQueue queue_;
  Guide* guide_ = nullptr;  // That of the task at hand.
  PerVariable<std::uint8_t> phases_;
  PerVariable<std::uint8_t> model_;  // The latest.
  std::optional<Derivations::Id> refutation_;
  bool is_exact_ = true;

  std::uint32_t conflicts_ = 0;
  cdcl::RestartPolicy restarts_{1};
  std::uint64_t restart_count_ = 0;
  std::uint32_t last_reduction_ = 0;
  std::uint32_t reductions_ = 0;
  std::size_t parents_after_collection_ = 0;
};

}  // namespace satkit::tracing
