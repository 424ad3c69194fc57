#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "proof/check/clause_index.hpp"
#include "proof/check/clause_store.hpp"
#include "proof/check/hint_log.hpp"
#include "proof/check/propagator.hpp"

namespace satkit::drat {

/// One entry of a witness.
struct Replacement {
  /// Stands in for the constant true, and its negation for false.
  static constexpr Literal truth = Literal::from_code(UINT32_MAX - 1);

  Literal from;
  Literal to;
};

struct Judgement {
  enum class Kind { rup, rat, sr, invalid, wrong_witness, ambiguous_witness };

  Kind kind = Kind::invalid;
  /// The clause whose resolvent or image does not follow, if that is the fault.
  ClauseId obstacle = ClauseId::none;

  bool is_valid() const { return kind < Kind::invalid; }
};

/// Undoes a proof step by step, decides whether its lemmas are redundant, and adds the clauses that
/// show it to the core. Throughout, the core that remains has no model.
///
/// A RAT is tested against the core alone. Flipping its pivot mends a model of the core, and may
/// break other clauses freely, as no later step has used them. The same goes for a witness (Buss
/// and Thapen, 2019; Codel, Avigad and Heule, 2024).
class LemmaJudge {
 public:
  /// `hints` may be null.
  LemmaJudge(ClauseStore& clauses, ClauseId first_lemma, CoreFirstPropagator& propagator,
             HintLog* hints);

  /// How many of the KB's clauses it has added to the core.
  std::size_t added_inputs() const { return added_inputs_; }

  /// Adds a false clause to the core, with the reasons why it is false.
  void blame(ClauseId conflict);

  /// Takes back a deletion.
  void restore(ClauseId id);
  /// Takes back the last lemma and what it forced.
  void retract(ClauseId lemma);
  /// For the lemma that was retracted last. `witness` may be empty.
  Judgement judge(ClauseId lemma, Literal pivot, std::span<const Replacement> witness);

 private:
  bool follows(ClauseView clause);
  bool is_blocked(ClauseId lemma, Literal pivot);
  Judgement judge_resolvents(ClauseId lemma, Literal pivot);
  template <typename Test>
  ClauseId first_failing_partner(ClauseId lemma, Literal pivot, Test test);
  Judgement judge_witness(ClauseId lemma, std::span<const Replacement> witness);
  bool image_follows(ClauseId id, ClauseId lemma);
  void backtrack(std::size_t trail_size);

  void add_to_core(ClauseId id);
  void explain(ClauseView literals);
  void list_all_occurrences(ClauseId lemma);
  void list_occurrences(ClauseId id);

  ClauseStore& clauses_;
  ClauseId first_lemma_;
  CoreFirstPropagator& propagator_;
  HintLog* hints_;
  std::size_t added_inputs_ = 0;

  // Assigned variables whose reasons are in the core, all the way down. Those that the clauses
  // alone force stay so between lemmas, which spares walking their reasons again.
  PerVariable<std::uint8_t> explained_;
  std::vector<ClauseId> pending_;

  // The core clauses that hold each literal. Most proofs have no RAT, so the first one lists them.
  PerLiteral<std::vector<ClauseId>> occurrences_;
  PerLiteral<std::uint8_t> marks_;
  std::vector<Literal> remainder_;

  // Empty until the first witness.
  PerLiteral<Literal> images_;
  ClauseIndex index_;
  std::vector<ClauseId> touched_;
};

}  // namespace satkit::drat
