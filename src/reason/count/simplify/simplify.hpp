#pragma once

#include <algorithm>
#include <cstdint>

#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/simplify/occurrences.hpp"
#include "engines/cdcl/state/budget.hpp"
#include "reason/count/problem.hpp"

namespace satkit::counting {

// All of these keep the answer to the problem. Effort is in the engine's ticks.

/// What takes linear time: unread gates, propagation, and cycles of implications.
void tidy(CountProblem& problem, const Methods& methods, const Limits& limits);

/// Applies all methods in rounds, while they shrink the problem.
void simplify(CountProblem& problem, const Methods& methods, std::uint64_t effort,
              const Limits& limits);

/// Adds a unit clause for each literal that holds in all models, and two binary clauses for each
/// pair that is equivalent in all. Notes a model as the phases.
void add_backbone_and_equivalences(CountProblem& problem, std::uint64_t effort,
                                   const Limits& limits);

/// Removes the clauses of each variable that they define and do not otherwise constrain.
void remove_unread_gates(CountProblem& problem, const Limits& limits);

/// Marks as defined the outputs of gates that, without a cycle, lead back to counted variables.
void define_by_gates(CountProblem& problem, cdcl::OccurrenceLists& occurrences,
                     const cdcl::Budget& budget);

/// Marks as defined the variables on which two models must agree if they agree on the other counted
/// ones. That is Padoa's test, as Lagniez, Lonca and Marquis use it.
void define_by_padoa(CountProblem& problem, std::uint64_t effort, const Limits& limits);

/// The incremental solver, for many short questions that share an allowance of ticks. It meters
/// nothing itself: the engine counts the ticks and heeds the limits, and this keeps the balance.
class BudgetedSolver {
 public:
  BudgetedSolver(std::uint64_t effort, const Limits& limits)
      : engine(
            {.techniques = {.walk = false, .lucky = false, .eliminate = false, .factor = false}}),
        left_(effort),
        most_each_(effort / 8),
        limits_(limits) {}

  bool is_spent() const { return left_ == 0; }
  void charge(std::uint64_t ticks) { left_ -= std::min(left_, ticks); }
  void renew(std::uint64_t effort) { left_ = effort; }
  /// An answer of `unsat` is a finding, and so costs less.
  Status ask(ClauseView assumptions) {
    constexpr std::uint64_t discount = 16;
    const std::uint64_t before = engine.ticks();
    const Status status = engine.solve(assumptions, limits_, most_each_);
    if (status == Status::unknown && limits_.reached()) throw Interrupted();
    const std::uint64_t spent = engine.ticks() - before + 16 + assumptions.size() / 16;
    charge(status == Status::unsat ? spent / discount : spent);
    return status;
  }

  cdcl::Engine engine;

 private:
  std::uint64_t left_;
  std::uint64_t most_each_;
  const Limits& limits_;
};

}  // namespace satkit::counting
