#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "core/memory/indexed.hpp"
#include "proof/check/clause_store.hpp"
#include "proof/check/numbering.hpp"
#include "proof/check/propagator.hpp"
#include "satkit/write.hpp"

namespace satkit::drat {

/// Notes, from the last step to the first, which clauses propagate in each, as LRAT wants them
/// (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017).
///
/// A clause that forces a literal without assumptions is derived anew as that unit, and its id
/// means the unit from there on. So no later step repeats the chain that led to it.
class HintLog {
 public:
  struct Derivation {
    enum class Kind : std::uint8_t { lemma, unit, contradiction };

    Kind kind;
    ClauseId id;
    Literal first;  ///< The pivot, or the unit.
    // Its entries run from here to where those of the next begin.
    std::size_t first_hint;
    std::size_t first_last_use;
  };

  /// Starts from a clause that is false without assumptions.
  HintLog(const ClauseStore& clauses, const CoreFirstPropagator& propagator, ClauseId conflict,
          std::size_t input_variable_count);

  /// A RAT on one of the KB's variables costs some checkers a pass over all clauses.
  bool is_cheap_pivot(Literal pivot) const {
    return pivot.variable().index() >= input_variable_count_;
  }

  /// Call before a literal that needed no assumption is taken back, the latest first.
  void retract(Literal fixed);
  /// Starts on a lemma. What is noted of one that no later step uses is dropped.
  void begin(ClauseId lemma, Literal pivot);
  /// The hints that follow are for the resolvent with this clause.
  void begin_partner(ClauseId partner);
  /// Assuming the lemma or resolvent false has made this clause false.
  void note_conflict(ClauseId conflict);
  /// The lemma or resolvent has this literal, which is true.
  void note_true(Literal literal);

  bool is_used(ClauseId id) const { return is_used_[static_cast<std::size_t>(id)]; }
  const std::vector<Derivation>& derivations() const { return derivations_; }
  /// `none` comes before each partner.
  const std::deque<ClauseId>& hints() const { return hints_; }
  const std::vector<ClauseId>& last_uses() const { return last_uses_; }

 private:
  struct Visit {
    ClauseId id;
    std::uint32_t next;
  };

  void open(Derivation::Kind kind, ClauseId id, Literal first);
  void assume(ClauseId id);
  void reach(Variable variable);
  void finish_chain();
  void use(ClauseId id);

  const ClauseStore& clauses_;
  const CoreFirstPropagator& propagator_;
  std::size_t input_variable_count_;

  std::vector<Derivation> derivations_;
  std::deque<ClauseId> hints_;  // By far the largest, so it is never copied to grow.
  std::vector<ClauseId> last_uses_;
  std::vector<bool> is_used_;
  PerVariable<std::uint8_t> is_fixed_;

  ClauseId lemma_ = ClauseId::none;
  ClauseId partner_ = ClauseId::none;
  bool is_noting_ = true;
  PerVariable<std::uint64_t> seen_in_;  // The last chain that had the variable.
  std::uint64_t chain_ = 1;
  std::vector<Visit> visits_;
};

/// Writes a whole log as text LRAT, in which each clause is deleted after its last use. The store
/// begins with the KB's clauses, up to `first_lemma`; its labels are overwritten.
void write_lrat(const KB& kb, ClauseStore& clauses, ClauseId first_lemma,
                const DenseNumbers& numbering, const HintLog& log, const TextSink& sink,
                const Limits& limits);

}  // namespace satkit::drat
