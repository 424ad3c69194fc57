#include "engines/cdcl/simplify/simplifier.hpp"

#include <algorithm>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/collect.hpp"
#include "satkit/error.hpp"

namespace satkit::cdcl {

Simplifier::Simplifier(Database& database, Reconstruction& reconstruction, const Tiers& tiers,
                       const SolverOptions& options, const Tuning& tuning)
    : database_(database),
      reconstruction_(reconstruction),
      tiers_(tiers),
      techniques_(options.techniques),
      tuning_(tuning),
      random_(options.seed),
      probing_(tuning.short_schedules ? 2 : 3000, 3),
      elimination_(tuning.short_schedules ? 3 : 4000, 2),
      // Most small problems are over before simplifying them could pay.
      rested_at_(tuning.short_schedules ? random_.below(2) : 100'000) {}

bool Simplifier::may_run(bool is_enabled, Pacer& pacer) const {
  return is_enabled && !database_.is_refuted() && !pacer.should_stop_now();
}

Budget Simplifier::grant(Share& share, Pacer& pacer) {
  const std::uint64_t ticks = share.claim(database_.statistics);
  // Tests need techniques that are cut short at any point, as well as those that finish.
  return {pacer, database_.statistics, tuning_.short_schedules ? 1ULL << random_.below(17) : ticks};
}

// The techniques of a round share one set of lists, for as long as that holds.
OccurrenceLists& Simplifier::occurrences(Pacer& pacer) {
  if (occurrences_) {
    occurrences_->propagate();
    return *occurrences_;
  }
  detach_all(database_);
  return occurrences_.emplace(database_, pacer);
}

// After a stop the pacer bars all techniques, and the next call finishes attaching. A proof
// observer may throw where the formula is not whole, so that exception must end the call.
template <typename Work>
void Simplifier::run_round(Pacer& pacer, Work work) {
  occurrences_.reset();
  try {
    work();
    occurrences_.reset();
    attach_all(database_, pacer);
  } catch (const Interrupted&) {
    if (!pacer.has_thrown()) throw;
    occurrences_.reset();
  }
}

void Simplifier::preprocess(Pacer& pacer) {
  run_round(pacer, [&] {
    merge_gates(pacer);
    merge_equivalents(pacer);
  });
}

void Simplifier::simplify(Pacer& pacer) {
  const Statistics& statistics = database_.statistics;
  run_round(pacer, [&] {
    if (!has_begun_ || probing_.is_due(statistics.conflicts)) {
      if (has_begun_) probing_.postpone(statistics.conflicts);
      run_probing(pacer);
    }
    if (!has_begun_ || elimination_.is_due(statistics.conflicts)) {
      if (has_begun_) elimination_.postpone(statistics.conflicts);
      run_elimination(pacer);
    }
  });
  has_begun_ = true;
  constexpr std::uint64_t passes_of_round = 10;  // Over the formula, however small its budgets.
  rested_at_ = statistics.search_ticks + passes_of_round * formula_size();
}

void Simplifier::merge_gates(Pacer& pacer) {
  if (!may_run(techniques_.congruence, pacer) || !congruence_backoff_.takes_turn()) return;
  constexpr std::uint64_t most_passes = 30;  // It is of use only if it gets through the formula.
  constexpr std::uint64_t variables_per_merge = 1000;  // Fewer merges do not pay for the passes.
  const std::uint64_t before = database_.statistics.congruent;
  OccurrenceLists& lists = occurrences(pacer);
  close_under_congruence(lists,
                         {pacer, database_.statistics, most_passes * database_.word_count()});
  congruence_backoff_.record(variables_per_merge * (database_.statistics.congruent - before) >
                             database_.free_count());
}

void Simplifier::merge_equivalents(Pacer& pacer) {
  if (!may_run(techniques_.substitute, pacer)) return;
  if (substitute(database_, reconstruction_, !tuning_.closed, pacer)) occurrences_.reset();
  if (may_run(true, pacer)) remove_repeated_binaries(database_);
}

void Simplifier::run_sweep(Pacer& pacer) {
  const std::uint64_t ticks = grant(sweep_share_, pacer).remaining();
  if (!may_run(techniques_.sweep, pacer) || !sweep_backoff_.takes_turn()) return;
  OccurrenceLists& lists = occurrences(pacer);
  const Statistics& now = database_.statistics;
  const Statistics before = now;
  sweep(lists, sweep_passes_, random_, {pacer, database_.statistics, ticks});
  constexpr std::uint64_t worth_of_finding = 1'000'000;
  sweep_backoff_.record((now.swept - before.swept) * worth_of_finding > now.ticks - before.ticks);
  if (now.swept > before.swept) merge_equivalents(pacer);
}

void Simplifier::run_factor(Pacer& pacer) {
  if (!may_run(techniques_.factor, pacer) || !factor_backoff_.takes_turn()) return;
  constexpr std::uint32_t least_saving = 2;  // Less is not worth breaking up a gate.
  OccurrenceLists& lists = occurrences(pacer);
  const std::uint64_t before = database_.statistics.factored;
  if (database_.is_refuted()) return;
  factor(lists, std::max(extra_clauses_, least_saving), grant(factor_share_, pacer));
  factor_backoff_.record(database_.statistics.factored > before);
}

// Those that propagate come first, so that the others need the clauses detached just once.
void Simplifier::run_probing(Pacer& pacer) {
  if (may_run(techniques_.probe, pacer)) probe(database_, grant(probe_share_, pacer));
  if (has_begun_ && may_run(techniques_.vivify, pacer))
    vivify(database_, tiers_, grant(vivify_share_, pacer));
  if (has_begun_) merge_gates(pacer);
  merge_equivalents(pacer);
  run_sweep(pacer);
  run_factor(pacer);
}

void Simplifier::run_elimination(Pacer& pacer) {
  if (!may_run(techniques_.eliminate || techniques_.subsume, pacer)) return;
  const EliminationRules rules{extra_clauses_, techniques_.gates, !tuning_.closed};
  OccurrenceLists& lists = occurrences(pacer);
  constexpr int most_rounds = 3;
  const std::uint64_t ticks = grant(eliminate_share_, pacer).remaining();
  const std::uint64_t passes = tuning_.short_schedules ? 0 : 4;  // So that it gets through.
  const Budget budget(pacer, database_.statistics, ticks + passes * database_.word_count());
  for (int round = 0; round < most_rounds && !budget.is_spent(); ++round) {
    if (may_run(techniques_.subsume, pacer)) subsume(lists, budget.part(0.5));
    if (!may_run(techniques_.eliminate, pacer)) return;
    if (!has_elimination_candidates(database_)) break;
    eliminate(lists, reconstruction_, rules, budget);
  }
  if (!has_elimination_candidates(database_)) raise_elimination_bound();
}

// Once nothing more can go, the formula may grow a little with each variable (Nabeshima, Iwanuma
// and Inoue).
void Simplifier::raise_elimination_bound() {
  constexpr std::uint32_t most_extra_clauses = 16;
  if (extra_clauses_ == most_extra_clauses) return;
  extra_clauses_ = std::max(1U, 2 * extra_clauses_);
  for (const Variable variable : database_.variables.all()) {
    database_.variables[variable].lost_clause = true;
  }
}

}  // namespace satkit::cdcl
