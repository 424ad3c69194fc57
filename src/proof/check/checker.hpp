#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "proof/check/clause_index.hpp"
#include "proof/check/clause_store.hpp"
#include "proof/check/lemma_judge.hpp"
#include "proof/check/numbering.hpp"
#include "proof/check/proof_parser.hpp"
#include "proof/check/propagator.hpp"
#include "satkit/proof.hpp"

namespace satkit::drat {

/// Checks and trims a DRAT or SR proof backwards (Wetzler, Heule and Hunt, 2014). Steps are taken
/// on trust, with only their units propagated, until a clause is false. `finish` then undoes them
/// from the last, and judges those lemmas that the contradiction rests on.
///
/// Solvers delete clauses that have forced a unit and go on using the unit, so such a deletion is
/// passed over. That is sound, because the clause stays for every purpose, RAT tests included.
///
/// As an observer it checks a solver in memory:
///
///     drat::Checker checker(kb, {.every_step = true});
///     solve(kb, {.proof = &checker});
///     const ProofCheck check = checker.finish();  // `incomplete` if valid but no refutation.
class Checker final : public ProofObserver {
 public:
  /// The KB must outlive it. Once the limits are reached, all members throw `Interrupted` but those
  /// of the observer, whose solver has limits of its own.
  explicit Checker(const KB& kb, ProofCheckOptions options = {}, Limits limits = {});
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  void add(ClauseView clause) override;
  void remove(ClauseView clause) override;
  /// Checks witnesses, yet does not ask for them: they would draw more clauses into the core.
  void add_with_witness(ClauseView clause, const Witness& witness) override;
  /// Throws `ProofFault` for a malformed witness.
  void take(const WrittenStep& step);
  bool has_witnesses() const { return has_witnesses_; }

  /// Counts these clauses of the KB as used, so that propagation prefers them. After the last step.
  void prefer(std::span<const std::size_t> sorted_indices);

  /// Call once. If LRAT is wanted and the proof needs its witnesses, that is an `Error`.
  ProofCheck finish();
  /// In its place: the core, unless it has `fewer_than` clauses or more, at which checking
  /// stops. Throws `Error` if the proof is no refutation.
  std::optional<std::vector<std::size_t>> find_core(std::size_t fewer_than);
  /// All that was done so far, in units of roughly a memory access.
  std::uint64_t work() const { return work_; }

 private:
  struct Step {
    ClauseId id;  // `none` for a deletion that was passed over.
    std::uint32_t pivot_code : 30;
    std::uint32_t is_deletion : 1;
    std::uint32_t has_witness : 1;
  };

  template <typename Literals>
  bool take_step(StepKind kind, const Literals& literals);
  ClauseId add_loaded();
  ClauseId delete_loaded();
  void activate(ClauseId id);

  void begin_witness();
  void replace(int from, int to);

  std::vector<std::size_t> core() const;
  void check_backwards(LemmaJudge& judge, std::size_t core_limit);
  ProofCheck conclude(HintLog* hints, std::size_t core_limit);
  void reject(std::size_t step, const Judgement& judgement);
  void pace(std::uint64_t work, const Progress& progress);

  const KB& kb_;
  ProofCheckOptions options_;
  Limits limits_;
  Pacer pacer_{limits_};

  ClauseLoader loader_;
  ClauseStore clauses_;
  ClauseIndex index_;
  CoreFirstPropagator propagator_{clauses_};
  std::vector<Step> steps_;
  ClauseId first_lemma_{};
  std::size_t input_variable_count_ = 0;
  ClauseId conflict_ = ClauseId::none;
  ProofCheck result_;
  std::uint64_t work_ = 0;

  // The witnesses one after another, and where each starts.
  std::vector<Replacement> replacements_;
  std::vector<std::size_t> witness_starts_;
  bool has_witnesses_ = false;
};

}  // namespace satkit::drat
