#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/propagate.hpp"
#include "logic/bounds/linear_bound.hpp"

namespace satkit::cdcl {

/// Propagates caps on weighted sums by keeping their totals (Chai and Kuehlmann).
///
/// What a cap forces at one time has one explanation: some true terms, negated. That is put in the
/// arena as garbage, where analysis reads it like any antecedent but no list holds it. So while
/// there are caps, garbage may be collected only at level 0.
class CapPropagator {
 public:
  explicit CapPropagator(Database& database) : database_(database), trail_(database.trail) {}

  bool empty() const { return caps_.empty(); }

  // These work at level 0.
  /// Returns its number.
  std::uint32_t add(LinearCap cap);
  void lower(std::uint32_t index, std::uint64_t most);

  /// Takes in what is new on the trail, and assigns what that forces.
  std::optional<Conflict> propagate();

  /// The room that explanations have taken in the arena.
  std::uint64_t garbage_words() const { return garbage_words_; }
  void note_collected() { garbage_words_ = 0; }

 private:
  struct Tally {
    std::uint64_t total = 0;     // Of the true terms that were taken in.
    std::uint64_t alert = 0;     // From this total on, the heaviest term does not fit.
    std::uint32_t assigned = 0;  // The terms before this one all have a value.
    bool is_due = false;
  };
  struct Use {
    std::uint32_t cap;
    std::uint64_t weight;
  };

  void follow_trail();
  void make_due(std::uint32_t index);
  void force_heavy_terms(const LinearCap& cap, Tally& tally);
  void gather_true_terms(const LinearCap& cap);
  bool find_causes(std::uint64_t room);
  Antecedent causes_as_antecedent();
  Conflict causes_as_conflict(Literal fixed);
  ClauseRef store_causes();

  Database& database_;
  Trail& trail_;
  std::vector<LinearCap> caps_;  // Each with its heaviest term first.
  std::vector<Tally> tallies_;
  PerLiteral<std::vector<Use>> uses_;
  std::vector<Literal> taken_in_;  // The trail, as far as the totals know it.
  std::vector<std::uint32_t> due_;
  std::uint64_t garbage_words_ = 0;

  // Of the cap at hand.
  std::vector<LinearTerm> true_terms_;  // Those that are not fixed.
  std::vector<Literal> causes_;         // The first of those, negated.
  std::uint64_t cause_weight_ = 0;      // With the fixed terms.
  Level cause_level_ = 0;
};

}  // namespace satkit::cdcl
