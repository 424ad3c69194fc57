#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "logic/linear_form.hpp"
#include "satkit/clause.hpp"
#include "satkit/solver.hpp"

namespace satkit::cdcl {

/// How an engine trades learnt clauses with others that work on the same formula. The clauses are
/// in the caller's variables, and the formula has a model with them if it has one without. Called
/// from the engine's thread.
class Exchange {
 public:
  virtual ~Exchange() = default;

  /// Learnt clauses longer than this are not offered.
  virtual std::size_t longest_clause() const = 0;
  /// The proof has the clause, for now.
  virtual void offer(ClauseView clause, std::uint32_t lbd) = 0;
  /// For each literal that is fixed, by whatever means.
  virtual void offer_fixed(Literal /*literal*/) {}
  /// Moves the next clause of another engine into `clause` and returns its LBD, if there is one.
  /// The proof has it, and the engine will remove it from there as if it had added it.
  virtual std::optional<std::uint32_t> take(std::vector<Literal>& /*clause*/) {
    return std::nullopt;
  }
  /// After each round of simplification, when `Engine::snapshot` may be called. `variable_count` is
  /// how many variables are left.
  virtual void note_simplified(std::uint32_t /*variable_count*/) {}
};

/// Constraints that are not clauses. They are asked whenever unit propagation has come to rest.
class Theory {
 public:
  virtual ~Theory() = default;

  /// The caller's variables that it constrains. Below, variable i stands for the i-th of these.
  virtual std::span<const Variable> variables() const = 0;
  /// Adds clauses that follow from the constraints: one that `values` make false, or else some that
  /// each force another variable. Adds none if all have values that satisfy it. Returns its ticks.
  virtual std::uint64_t propagate(std::span<const Truth> values, ClauseSet& clauses) = 0;
};

/// Names a cap within its engine.
enum class CapId : std::uint32_t {};

class Snapshot;
struct Statistics;

/// What the library may set beyond `SolverOptions`.
struct Tuning {
  /// The value that a variable is first tried with.
  bool initial_phase = true;
  /// Begin with the variables in an order drawn from the seed.
  bool shuffle = false;
  /// Run everything after a few conflicts, so that tests reach it on small formulas.
  bool short_schedules = false;
  /// A promise that no clause or new assumption comes after the first `solve`. Eliminated clauses
  /// can then leave the proof, which makes it faster to check.
  bool closed = false;
  /// Other engines work on the same clauses. So those that are not learnt never leave the proof,
  /// and its own variables are numbered after the caller's, all of which must be declared first.
  bool shares_formula = false;
};

/// A `Solver` with what a portfolio needs, which is not promised to the public.
class Engine : public Solver {
 public:
  static constexpr std::uint64_t unlimited = UINT64_MAX;

  explicit Engine(const SolverOptions& options = {}, const Tuning& tuning = {})
      : Solver(options, tuning) {}

  /// Null for none. It must outlive the calls to `solve`.
  void connect(Exchange* exchange);
  /// Before the first `solve`, and never with a proof. It must outlive the calls to `solve`.
  void connect(Theory& theory);
  /// Adds a bound on a weighted sum, which is propagated as it is. Its terms may be in any order.
  /// Never with a proof; `simplified` and `snapshot` leave it out. To switch one on by an
  /// assumption, give that literal the weight by which the terms could pass the cap, and add as
  /// much to `most`.
  CapId add_cap(LinearCap cap);
  /// Makes it tighter, as for each better model of an objective.
  void lower_cap(CapId cap, std::uint64_t most);
  /// In place of `add_clauses`. `complete_model` gives the KB's helpers their values.
  void add_form(const LinearForm& form, const Limits& limits = {});
  /// Polled along with the limits; true stops the call.
  void stop_when(std::function<bool()> condition);

  /// Answers `unknown` once `budget` more ticks are spent; a round of simplification is finished
  /// first. The next call goes on where this one stopped, so slicing a run costs next to nothing.
  Status solve(std::span<const Literal> assumptions = {}, const Limits& limits = {},
               std::uint64_t budget = unlimited, std::uint64_t max_conflicts = unlimited);

  /// As `propagate` for one literal, but it keeps no variable, and may leave out what is fixed.
  /// Returns false at a conflict.
  bool find_implied(Literal literal, std::vector<Literal>& implied);

  /// The formula as simplification has left it, without the fixed variables. The engine's own
  /// variables come after the caller's, as in the proof if there is one, which has none past the
  /// KB's.
  KB simplified() const;

  /// The same for other engines to work on. It needs `shares_formula`.
  Snapshot snapshot() const;
  /// Removes its learnt clauses from the proof. The engine is of no use afterwards.
  void withdraw();

  /// All work so far. A tick is about one cache line read, some 20 ns.
  std::uint64_t ticks() const;
  /// See statistics.hpp.
  const Statistics& details() const;
};

}  // namespace satkit::cdcl
