#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/clause_set.hpp"
#include "core/numbers/random.hpp"
#include "engines/symmetry/round.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"

namespace satkit::symmetry {

/// Breaks a KB's symmetries with unit and binary clauses, in rounds. The clauses rule out models
/// but never all, so they serve one question alone: whether there is any. After `Interrupted` it
/// can only explain.
class SymmetryBreaker {
 public:
  /// All must outlive this. A `proof` takes witnesses, and no other engine writes to it before this
  /// is done. It gets no step unless a symmetry is found.
  SymmetryBreaker(const KB& kb, ProofObserver* proof, const Limits& limits);
  SymmetryBreaker(const SymmetryBreaker&) = delete;
  SymmetryBreaker& operator=(const SymmetryBreaker&) = delete;

  bool is_done() const { return is_done_; }
  /// Whether the last round broke a symmetry that matters, so that the next should follow soon.
  bool is_promising() const { return is_promising_; }
  bool has_steps() const { return step_count_ > 0; }
  /// Whether the KB is shown to have no model.
  bool is_refuted() const { return step_count_ > 0 && formula_.is_refuted(); }
  /// In units of roughly a nanosecond.
  std::uint64_t work() const { return budget_.spent(); }

  /// Finds symmetries, breaks them and simplifies. Returns the clauses that this adds.
  ClauseSet run_round();

  /// A line that sums up, and one for each of the first steps.
  std::vector<std::string> explain() const;

 private:
  void prove(const BreakingStep& step);
  void prove_units();
  bool is_major(const Round& round) const;
  ClauseSet take_steps(const Round& round);

  const KB& kb_;
  ProofObserver* proof_;
  EarnedBudget budget_;
  Random random_{0};
  SimplifiedFormula formula_;
  Pace pace_;
  bool is_done_;
  bool is_promising_ = false;
  std::size_t proved_units_ = 0;
  std::size_t returned_units_ = 0;
  std::uint64_t minor_work_ = 0;

  std::size_t step_count_ = 0;
  std::size_t cut_count_ = 0;
  std::vector<std::string> first_steps_;
};

}  // namespace satkit::symmetry
