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

namespace {

// After a stop the pacer bars all techniques, and the next call finishes attaching. A proof
// observer may throw where the formula is not whole, so that exception must end the call.
template <typename Pass>
void until_stopped(const Pacer& pacer, Pass pass) {
  try {
    pass();
  } catch (const Interrupted&) {
    if (!pacer.has_thrown()) throw;
  }
}

}  // namespace

template <typename Work>
void Simplifier::with_occurrences(Pacer& pacer, Work work) {
  until_stopped(pacer, [&] {
    detach_all(database_, pacer);
    if (OccurrenceLists occurrences(database_, pacer); !database_.is_refuted()) work(occurrences);
    attach_all(database_, pacer);
  });
}

void Simplifier::preprocess(Pacer& pacer) {
  merge_gates(pacer);
  merge_equivalents(pacer);
}

void Simplifier::simplify(Pacer& pacer) {
  const Statistics& statistics = database_.statistics;
  if (!has_begun_) {
    run_probing(pacer);
    run_elimination(pacer);
    has_begun_ = true;
  }
  if (probing_.is_due(statistics.conflicts)) {
    run_probing(pacer);
    probing_.postpone(statistics.conflicts);
  }
  if (elimination_.is_due(statistics.conflicts)) {
    run_elimination(pacer);
    elimination_.postpone(statistics.conflicts);
  }
  constexpr std::uint64_t passes_of_round = 10;  // Over the formula, however small its budgets.
  rested_at_ = statistics.search_ticks + passes_of_round * formula_size();
}

void Simplifier::merge_gates(Pacer& pacer) {
  if (!may_run(techniques_.congruence, pacer) || !congruence_backoff_.takes_turn()) return;
  constexpr std::uint64_t most_passes = 30;  // It is of use only if it gets through the formula.
  constexpr std::uint64_t variables_per_merge = 1000;  // Fewer merges do not pay for the passes.
  const std::uint64_t before = database_.statistics.congruent;
  with_occurrences(pacer, [&](OccurrenceLists& occurrences) {
    close_under_congruence(
        occurrences, {pacer, database_.statistics, most_passes * database_.arena.word_count()});
  });
  congruence_backoff_.record(variables_per_merge * (database_.statistics.congruent - before) >
                             database_.free_count());
}

void Simplifier::merge_equivalents(Pacer& pacer) {
  if (!may_run(techniques_.substitute, pacer)) return;
  until_stopped(pacer, [&] { substitute(database_, reconstruction_, !tuning_.closed, pacer); });
  if (may_run(true, pacer)) remove_repeated_binaries(database_);
}

void Simplifier::sweep_and_factor(Pacer& pacer) {
  const std::uint64_t sweep_ticks = grant(sweep_share_, pacer).remaining();
  const bool sweeps = may_run(techniques_.sweep, pacer) && sweep_backoff_.takes_turn();
  const bool factors = may_run(techniques_.factor, pacer) && factor_backoff_.takes_turn();
  if (!sweeps && !factors) return;
  const Statistics& now = database_.statistics;
  const Statistics before = now;
  with_occurrences(pacer, [&](OccurrenceLists& occurrences) {
    if (sweeps) {
      sweep(occurrences, sweep_passes_, random_, {pacer, database_.statistics, sweep_ticks});
      constexpr std::uint64_t worth_of_finding = 1'000'000;
      sweep_backoff_.record((now.swept - before.swept) * worth_of_finding >
                            now.ticks - before.ticks);
    }
    if (may_run(factors, pacer)) {
      constexpr std::uint32_t least_saving = 2;  // Less is not worth breaking up a gate.
      factor(occurrences, std::max(extra_clauses_, least_saving), grant(factor_share_, pacer));
      factor_backoff_.record(now.factored > before.factored);
    }
  });
  if (now.swept > before.swept) merge_equivalents(pacer);
}

void Simplifier::run_probing(Pacer& pacer) {
  if (may_run(techniques_.substitute, pacer)) remove_repeated_binaries(database_);
  if (has_begun_) merge_gates(pacer);
  merge_equivalents(pacer);
  if (may_run(techniques_.probe, pacer)) probe(database_, grant(probe_share_, pacer));
  if (has_begun_ && may_run(techniques_.vivify, pacer))
    vivify(database_, tiers_, grant(vivify_share_, pacer));
  sweep_and_factor(pacer);
}

void Simplifier::run_elimination(Pacer& pacer) {
  if (!may_run(techniques_.eliminate || techniques_.subsume, pacer)) return;
  const EliminationRules rules{extra_clauses_, techniques_.gates, !tuning_.closed};
  with_occurrences(pacer, [&](OccurrenceLists& occurrences) {
    constexpr int most_rounds = 3;
    const std::uint64_t ticks = grant(eliminate_share_, pacer).remaining();
    const std::uint64_t passes = tuning_.short_schedules ? 0 : 10;  // So that it gets through.
    const Budget budget(pacer, database_.statistics, ticks + passes * database_.arena.word_count());
    for (int round = 0; round < most_rounds && !budget.is_spent(); ++round) {
      if (may_run(techniques_.subsume, pacer)) subsume(occurrences, budget.part(0.5));
      if (!may_run(techniques_.eliminate, pacer)) return;
      if (!has_elimination_candidates(database_)) break;
      eliminate(occurrences, reconstruction_, rules, budget);
    }
    if (!has_elimination_candidates(database_)) raise_elimination_bound();
  });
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
