#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engines/cdcl/search/minimize.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "engines/cdcl/state/schedule.hpp"
#include "engines/cdcl/state/tiers.hpp"
#include "satkit/solver.hpp"

namespace satkit::cdcl {

/// Explains conflicts by resolving along the trail (Marques-Silva and Sakallah).
class Analyzer {
 public:
  Analyzer(Database& database, Tiers& tiers, const Techniques& techniques)
      : database_(database),
        trail_(database.trail),
        tiers_(tiers),
        minimizer_(database, techniques.minimize, techniques.shrink) {}

  /// Derives the clause of the first unique implication point (first UIP) from a false clause with
  /// two or more literals on the current level. The levels of assumptions count as one towards LBD
  /// (Audemard, Lagniez and Simon).
  void analyze(ClauseView conflict, ClauseRef ref, Level assumption_levels);

  /// The literal to assert comes first, and one of the highest level after it second.
  ClauseView clause() const { return clause_; }
  /// How many levels the clause has beside the current one.
  std::uint32_t lbd() const { return lbd_; }
  /// The literals that took part.
  std::span<const Literal> involved() const { return involved_; }
  /// Reason-side bumping: counts the causes of the clause's literals among them (Liang, Ganesh,
  /// Poupart and Czarnecki), unless they are too many.
  void involve_causes();

  /// An antecedent that was found to hold without its forced literal, while two or more of its
  /// others were still to be resolved (Han and Somenzi; Hamadi, Jabbour and Saïs).
  struct Strengthening {
    ClauseRef ref;
    Literal pivot;
  };
  std::span<const Strengthening> strengthenings() const { return strengthenings_; }

  /// A false assumption, and the assumptions that made it so.
  std::span<const Literal> explain_failure(Literal assumption);

 private:
  void reset();
  bool involve(Literal literal);
  void note_use(StoredClause& clause);
  std::uint32_t count_levels(ClauseView literals, std::uint32_t limit);

  Database& database_;
  const Trail& trail_;
  Tiers& tiers_;
  Minimizer minimizer_;
  Marks is_involved_;
  std::vector<Literal> involved_;  // As they are false.
  std::vector<Literal> clause_;
  std::vector<Strengthening> strengthenings_;
  std::uint32_t lbd_ = 0;
  Level assumption_levels_ = 0;
  std::vector<std::uint64_t> level_stamps_;
  std::uint64_t stamp_ = 0;
  Backoff cause_backoff_;
};

}  // namespace satkit::cdcl
