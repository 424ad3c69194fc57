#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"
#include "satkit/result.hpp"

namespace satkit {

namespace cdcl {
class Engine;
struct Context;
struct Tuning;
}  // namespace cdcl

/// What the clause-learning solver may use. Switching any off changes its speed alone.
struct Techniques {
  bool minimize = true;
  bool shrink = true;
  bool chronological = true;
  bool restart = true;
  bool reduce = true;
  bool focused = true;
  bool stable = true;
  bool target = true;
  bool rephase = true;
  bool walk = true;
  bool lucky = true;
  bool eliminate = true;
  bool gates = true;
  bool subsume = true;
  bool vivify = true;
  bool probe = true;
  bool substitute = true;
  bool congruence = true;
  bool sweep = true;
  bool factor = true;
};

/// A member of `Techniques`, for programs that offer them by name.
struct Technique {
  std::string_view name;
  std::string_view summary;
  bool Techniques::* enabled;
};

std::span<const Technique> all_techniques();

struct SolverOptions {
  std::uint64_t seed = 0;
  /// Receives DRAT steps from all the clauses that the solver is ever given. Must outlive it.
  ProofObserver* proof = nullptr;
  Techniques techniques;
};

/// Totals over all calls.
struct SolverStatistics {
  std::uint64_t conflicts = 0;
  std::uint64_t decisions = 0;
  std::uint64_t propagations = 0;
  std::uint64_t restarts = 0;
};

/// An incremental clause-learning solver. Calls may come in any order, from one thread at a time.
/// After an exception from the proof observer, or `std::bad_alloc`, it can only be destroyed.
class Solver {
 public:
  explicit Solver(const SolverOptions& options = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// Says that the first `count` variables are the caller's; using a variable does so too. A proof
  /// numbers its own variables after these, and to claim one of those later is an `Error`.
  void declare_variables(std::size_t count);
  std::size_t variable_count() const;
  /// Declares one more variable, and returns it.
  Variable add_variable();

  /// The clause may be empty, tautologous or repeat a literal.
  void add_clause(ClauseView clause);
  /// Adds all its clauses. Throws `Interrupted`, with some added, when the limits are reached.
  void add_clauses(const KB& kb, const Limits& limits = {});

  /// A hint that later clauses or assumptions will use the variable, so that simplifying it away
  /// would be wasted work. Assumed variables are kept without it. Answers never depend on it.
  void keep(Variable variable);
  /// A hint to try this literal before its negation, until search finds a reason not to.
  void prefer(Literal literal);
  /// The same for good: each decision on its variable makes it true, until that is unpinned.
  void pin_phase(Literal literal);
  void unpin_phase(Variable variable);

  /// The assumptions hold for this call alone. What was learnt is kept, also after `unknown`.
  /// That is also the answer at this call's `max_conflicts`th conflict: a limit that repeats
  /// exactly.
  Status solve(std::span<const Literal> assumptions = {}, const Limits& limits = {},
               std::uint64_t max_conflicts = UINT64_MAX);
  /// The same, but it answers `unknown` once about so much more `work` is done. A call with the
  /// same assumptions goes on where this one stopped.
  Status solve_within(std::uint64_t budget, std::span<const Literal> assumptions = {},
                      const Limits& limits = {});
  /// The literals that unit propagation makes true, assumed and fixed ones included, or nothing at
  /// a conflict. Learnt clauses take part. From now on, the variables so far are all kept.
  std::optional<std::vector<Literal>> propagate(std::span<const Literal> assumptions = {});

  /// A value for every variable. Throws `Error` unless the last `solve` answered `sat`.
  Assignment model() const;
  /// One value of that model, without the cost of copying it.
  bool is_true(Literal literal) const;
  /// Assumptions that cannot all hold; none if the clauses conflict without any. Throws `Error`
  /// unless the last `solve` answered `unsat`. Valid until the next `solve`.
  std::span<const Literal> failed_assumptions() const;
  /// What the clauses are so far known to imply of this literal, without assumptions.
  Truth fixed_value(Literal literal) const;

  SolverStatistics statistics() const;
  /// The effort of all calls, in units of some 20 ns. It is counted, not timed, so runs repeat.
  std::uint64_t work() const;

 private:
  friend class cdcl::Engine;
  Solver(const SolverOptions& options, const cdcl::Tuning& tuning);

  std::unique_ptr<cdcl::Context> context_;
};

}  // namespace satkit
