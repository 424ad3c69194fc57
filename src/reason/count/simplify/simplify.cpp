#include "reason/count/simplify/simplify.hpp"

#include <utility>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/collect.hpp"
#include "reason/count/search/propagator.hpp"

namespace satkit::counting {
namespace {

// Runs the engine's simplifications on a problem, and keeps the kinds and weights in step.
class Rewriter {
 public:
  Rewriter(CountProblem& problem, const Limits& limits)
      : problem_(problem), pacer_(limits), is_settled_(problem.variables.size()) {
    load(problem, database_, pacer_);
    problem.clauses = ClauseSet();
    cdcl::propagate_fixed(database_);
  }

  void merge_equivalents() {
    if (!goes_on()) return;
    cdcl::Reconstruction equivalences;
    cdcl::substitute(database_, equivalences, false, pacer_);
    for (const Variable variable : database_.variables.all()) {
      if (!database_.variables[variable].eliminated || is_settled_[variable]) continue;
      pacer_.throw_if_stopped(32);
      ClauseSet clauses;
      equivalences.take(variable, clauses);
      merge(clauses[0][0], ~clauses[0][1]);
    }
    cdcl::remove_repeated_binaries(database_);
    cdcl::attach_all(database_, pacer_);
  }

  void merge_congruent_gates(std::uint64_t effort) {
    with_occurrences([&](cdcl::OccurrenceLists& occurrences) {
      cdcl::close_under_congruence(occurrences, {pacer_, database_.statistics, effort});
    });
    merge_equivalents();
  }

  void shorten_clauses(std::uint64_t effort) {
    with_occurrences([&](cdcl::OccurrenceLists& occurrences) {
      cdcl::subsume(occurrences, {pacer_, database_.statistics, effort});
    });
    if (goes_on()) cdcl::vivify(database_, cdcl::Tiers(), {pacer_, database_.statistics, effort});
  }

  void find_gates(std::uint64_t effort) {
    with_occurrences([&](cdcl::OccurrenceLists& occurrences) {
      define_by_gates(problem_, occurrences, {pacer_, database_.statistics, effort});
    });
  }

  // Bounded variable elimination (BVE).
  void eliminate_uncounted(std::uint64_t effort) {
    for (const Variable variable : database_.variables.all()) {
      database_.variables[variable].kept = problem_.kind(variable) == VariableKind::counted;
      database_.variables[variable].lost_clause = true;
    }
    with_occurrences([&](cdcl::OccurrenceLists& occurrences) {
      cdcl::Reconstruction unused;
      cdcl::eliminate(occurrences, unused, {}, {pacer_, database_.statistics, effort});
    });
    for (const Variable variable : database_.variables.all()) {
      database_.variables[variable].kept = false;
      is_settled_[variable] = database_.variables[variable].eliminated;
    }
  }

  // Gives the problem its clauses back, over the variables that they still hold.
  void finish() {
    if (!goes_on()) {
      problem_.variables.clear();
      return problem_.clauses.add({});
    }
    problem_.clauses = ClauseSet(database_.variables.size());
    database_.for_each_open_clause([this](ClauseView clause) {
      pacer_.throw_if_stopped(2 * clause.size());
      problem_.clauses.add(clause);
    });
    const PerVariable<bool> is_used = renumber_densely(problem_.clauses, pacer_);
    PerVariable<VariableFacts> remaining;
    for (const Variable variable : database_.variables.all()) {
      pacer_.throw_if_stopped(4);
      if (is_used[variable]) {
        remaining.push_back(std::move(problem_.variables[variable]));
      } else if (database_.is_free(variable)) {
        problem_.weigh_free(problem_.variables[variable], problem_.factor);
      } else if (!database_.variables[variable].eliminated) {
        problem_.weigh_fixed(Literal(variable, database_.trail.is_true(Literal(variable))),
                             problem_.factor);
      }
    }
    problem_.variables = std::move(remaining);
  }

 private:
  bool goes_on() {
    if (pacer_.limits().reached()) throw Interrupted();
    return cdcl::propagate_fixed(database_);
  }

  template <typename Work>
  void with_occurrences(Work work) {
    if (!goes_on()) return;
    cdcl::detach_all(database_);
    if (cdcl::OccurrenceLists occurrences(database_, pacer_); !database_.is_refuted()) {
      work(occurrences);
    }
    cdcl::attach_all(database_, pacer_);
  }

  void merge(Literal gone, Literal representative) {
    is_settled_[gone.variable()] = true;
    const VariableFacts& from = problem_.variables[gone.variable()];
    VariableFacts& into = problem_.variables[representative.variable()];
    into.kind = std::min(into.kind, from.kind);
    into.is_observed |= from.is_observed;
    if (problem_.trace) {
      problem_.trace->merge(Literal(into.origin, representative.is_positive()),
                            Literal(from.origin, gone.is_positive()));
    }
    if (!from.weights) return;
    const auto weight_with = [&](Literal literal) {
      Number weight = from.weights->of(literal == representative ? gone : ~gone);
      if (into.weights) problem_.arithmetic.multiply(weight, into.weights->of(literal));
      return weight;
    };
    const Literal positive(representative.variable());
    into.weights = problem_.make_weights(weight_with(positive), weight_with(~positive));
  }

  CountProblem& problem_;
  Pacer pacer_;
  cdcl::Database database_{nullptr};
  PerVariable<bool> is_settled_;  // Eliminated, and with no weight left to pass on.
};

void rewrite(CountProblem& problem, const Methods& methods, std::uint64_t effort,
             const Limits& limits) {
  Rewriter rewriter(problem, limits);
  if (methods.equivalences) {
    rewriter.merge_equivalents();
    rewriter.merge_congruent_gates(effort);
  }
  if (methods.gates) rewriter.find_gates(effort);
  if (methods.eliminate) rewriter.eliminate_uncounted(effort);
  if (methods.vivify) rewriter.shorten_clauses(effort);
  if (methods.equivalences) rewriter.merge_equivalents();
  if (methods.gates) rewriter.find_gates(effort);
  rewriter.finish();
}

}  // namespace

void tidy(CountProblem& problem, const Methods& methods, const Limits& limits) {
  if (methods.gates) remove_unread_gates(problem, limits);
  Rewriter rewriter(problem, limits);
  if (methods.equivalences) rewriter.merge_equivalents();
  rewriter.finish();
}

void simplify(CountProblem& problem, const Methods& methods, std::uint64_t effort,
              const Limits& limits) {
  const auto rewrite_while_it_pays = [&] {
    constexpr int most_rounds = 8;  // Each must remove a fiftieth of the literals.
    for (int round = 0; round < most_rounds; ++round) {
      const std::size_t before = problem.clauses.literal_count();
      rewrite(problem, methods, effort / 4, limits);
      if (50 * problem.clauses.literal_count() >= 49 * before) break;
    }
  };
  rewrite(problem, methods, effort / 4, limits);
  if (methods.backbone) add_backbone_and_equivalences(problem, 2 * effort, limits);

  rewrite_while_it_pays();
  if (!methods.padoa) return;
  define_by_padoa(problem, effort, limits);

  rewrite_while_it_pays();
}

}  // namespace satkit::counting
