#pragma once

#include <cstddef>

#include "reason/ask/oracle.hpp"
#include "satkit/reasoner.hpp"

namespace satkit {

/// Answers the questions of a `Reasoner` by the method of its options.
class Prover {
 public:
  /// The KB must outlive it, and may only gain symbols and sentences. See `OracleOptions` for
  /// `hands_over_at_once`.
  Prover(const KB& kb, ReasonerOptions options, bool hands_over_at_once = false);

  /// Throws `Error` if the method is chaining and the KB is not Horn.
  void require_fit_kb(const Limits& limits);

  Result model(const Limits& limits = {});
  Entailment ask(const Formula& query, const Limits& limits = {});
  Diagnosis why(const Limits& limits = {});
  Explanation why(const Formula& query, const Limits& limits = {});

  const ReasonerOptions& options() const { return options_; }
  Oracle& oracle() { return oracle_; }

 private:
  Explanation judge(const Formula& query, Pursuit pursuit, const Limits& limits);
  Reason reason_against(const Formula& condition, Finding finding, const Limits& limits) const;
  void add_refutation(Reason& reason, const KB& problem, const Limits& limits) const;
  Finding model_where(const Formula& condition, Hypothesis hypothesis, Pursuit pursuit,
                      const Limits& limits);
  Result solve(const KB& encoded, Hypothesis hypothesis, const Limits& limits);

  const KB& kb_;
  ReasonerOptions options_;
  Oracle oracle_;
  std::size_t horn_sentences_ = 0;  // So many of the first are known to be Horn.
};

}  // namespace satkit
