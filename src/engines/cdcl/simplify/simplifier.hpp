#pragma once

#include <cstdint>
#include <optional>

#include "core/numbers/random.hpp"
#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/simplify/occurrences.hpp"
#include "engines/cdcl/state/budget.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/reconstruction.hpp"
#include "engines/cdcl/state/schedule.hpp"
#include "engines/cdcl/state/tiers.hpp"

namespace satkit::cdcl {

/// Inprocessing: says when each simplification runs, and for how long. All run at level 0, after
/// propagation. A stopped call may leave the clauses unwatched.
class Simplifier {
 public:
  Simplifier(Database& database, Reconstruction& reconstruction, const Tiers& tiers,
             const SolverOptions& options, const Tuning& tuning);

  /// Merges like gates before search, whose units would change one of two twins and not the other.
  void preprocess(Pacer& pacer);

  bool is_due() const {
    const Statistics& statistics = database_.statistics;
    if (statistics.search_ticks < rested_at_) return false;
    // Many large formulas need few conflicts, and the first round costs many passes.
    constexpr std::uint64_t first_wait = 6;
    if (!has_begun_) return statistics.search_ticks >= first_wait * formula_size();
    return probing_.is_due(statistics.conflicts) || elimination_.is_due(statistics.conflicts);
  }
  void simplify(Pacer& pacer);

 private:
  std::uint64_t formula_size() const {
    return tuning_.short_schedules ? 0 : database_.pass_ticks();
  }
  bool may_run(bool is_enabled, Pacer& pacer) const;
  Budget grant(Share& share, Pacer& pacer);
  OccurrenceLists& occurrences(Pacer& pacer);
  template <typename Work>
  void run_round(Pacer& pacer, Work work);

  void merge_gates(Pacer& pacer);
  void merge_equivalents(Pacer& pacer);
  void run_sweep(Pacer& pacer);
  void run_factor(Pacer& pacer);
  void run_probing(Pacer& pacer);
  void run_elimination(Pacer& pacer);
  void raise_elimination_bound();

  Database& database_;
  Reconstruction& reconstruction_;
  const Tiers& tiers_;
  Techniques techniques_;
  Tuning tuning_;
  Random random_;
  std::optional<OccurrenceLists> occurrences_;  // During a round.

  ConflictSchedule probing_;
  ConflictSchedule elimination_;
  std::uint64_t rested_at_;  // In search ticks.
  bool has_begun_ = false;

  Share probe_share_{0.02};
  Share vivify_share_{0.25};
  Share sweep_share_{0.1};
  Share factor_share_{0.05};
  Share eliminate_share_{0.2};
  Backoff congruence_backoff_;
  Backoff sweep_backoff_;
  Backoff factor_backoff_;

  std::uint32_t extra_clauses_ = 0;
  std::uint32_t sweep_passes_ = 0;
};

}  // namespace satkit::cdcl
