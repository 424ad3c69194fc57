#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "engines/linear/linear_search.hpp"
#include "engines/lookahead/shared_tree.hpp"
#include "engines/parity/parity.hpp"
#include "engines/portfolio/schedule.hpp"
#include "engines/portfolio/shared_clauses.hpp"
#include "engines/simulation/simulator.hpp"
#include "engines/symmetry/symmetry.hpp"

namespace satkit::portfolio {

/// What the specialists add to the formula while threads search it. With them it has a model if it
/// had one without.
class AddedClauses {
 public:
  void add(const ClauseSet& clauses) {
    const std::lock_guard lock(mutex_);
    for (std::size_t index = 0; index < clauses.size(); ++index) clauses_.add(clauses[index]);
  }

  /// Those from the `seen`-th on, which then counts all.
  ClauseSet take_new(std::size_t& seen) {
    const std::lock_guard lock(mutex_);
    ClauseSet clauses;
    for (; seen < clauses_.size(); ++seen) clauses.add(clauses_[seen]);
    return clauses;
  }

 private:
  std::mutex mutex_;
  ClauseSet clauses_;
};

/// What the engines of all threads have in common.
struct SharedState {
  const KB& kb;
  const SolveOptions& options;
  unsigned thread_count = 1;
  SharedProof* proof = nullptr;
  bool short_schedules = false;                      ///< For tests: see `cdcl::Tuning`.
  std::size_t variable_count = kb.variable_count();  ///< With those that the proof has added.
  std::optional<SharedClauses> pool;                 ///< If several threads learn clauses.
  AddedClauses added;
  std::mutex tree_mutex;
  std::optional<lookahead::SharedTree> tree;  ///< Built by the first thread that looks ahead.

  // What the specialists have found. It is the first thread's alone.
  std::vector<Literal> phases;                        ///< For search to start from.
  std::optional<linear::LinearSearch> linear_search;  ///< If the KB has large bounds.
  std::optional<KB> simplified;
  std::optional<parity::LinearPart> linear_part;  ///< Of `simplified`, if that is there.
  double parity_share = 0;  ///< What Gauss-Jordan search deserves, until the schedule is told.
  std::optional<simulation::Simulator> simulator;    ///< While it has cases to come.
  std::optional<symmetry::SymmetryBreaker> breaker;  ///< While it has rounds to come.

  /// The KB's clauses and those added so far.
  KB extended_kb();
};

/// One thread's instance of an engine, which works in turns.
class EngineRunner {
 public:
  virtual ~EngineRunner() = default;

  /// Goes on for about `effort`, and sets that to what it took. Stops at `max_conflicts` more.
  virtual Result run(Effort& effort, std::uint64_t max_conflicts, const Limits& limits) = 0;
  /// A guess at how much of its tree look-ahead has done.
  virtual double refuted_share() const { return 0; }
  /// The formula as clause learning has simplified it.
  virtual KB simplified() const { return {}; }
  /// Offers values to start from.
  virtual void prefer(ClauseView /*literals*/) {}
  virtual void add_to(SolveStatistics& totals) const = 0;
};

/// `engine` is one of `searching_engines`. Throws `Interrupted`.
std::unique_ptr<EngineRunner> make_runner(EngineKind engine, SharedState& shared, unsigned thread,
                                          const Limits& limits);

}  // namespace satkit::portfolio
