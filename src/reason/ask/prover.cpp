#include "reason/ask/prover.hpp"

#include <utility>
#include <vector>

#include "logic/rewrite.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "satkit/dpll.hpp"
#include "satkit/truth_table.hpp"
#include "textbook/resolution/chaining.hpp"

namespace satkit {

Prover::Prover(const KB& kb, ReasonerOptions options, bool hands_over_at_once)
    : kb_(kb), options_(std::move(options)), oracle_(kb, {options_.threads, hands_over_at_once}) {}

void Prover::require_fit_kb(const Limits& limits) {
  if (options_.method != ReasoningMethod::chaining || horn_sentences_ == kb_.sentence_count())
    return;
  const std::optional<KB> plain = with_plainest_clauses(kb_, limits);
  require_horn(plain ? *plain : kb_);
  horn_sentences_ = kb_.sentence_count();
}

Result Prover::model(const Limits& limits) {
  if (options_.method == ReasoningMethod::cdcl) return oracle_.model(limits);
  if (options_.method != ReasoningMethod::table) return solve(kb_, Hypothesis::none, limits);
  Entailment absurdity = ask(Formula(Clause()), limits);
  if (absurdity.counter_model) return {Status::sat, std::move(absurdity.counter_model)};
  return {absurdity.verdict == Verdict::entailed ? Status::unsat : Status::unknown};
}

Entailment Prover::ask(const Formula& query, const Limits& limits) {
  if (options_.method != ReasoningMethod::table) return judge(query, Pursuit::full, limits);
  KB covering = kb_;
  cover(covering.symbols(), query);
  return tt_entails(covering, query, {}, limits);
}

Diagnosis Prover::why(const Limits& limits) {
  Finding finding = options_.method == ReasoningMethod::cdcl
                        ? oracle_.model(limits, Pursuit::for_core)
                        : Finding{model(limits)};
  if (finding.status != Status::unsat) return {{finding.status, std::move(finding.model)}};
  Reason reason =
      minimal_core(kb_, kb_.sentence_count(), limits, {options_.threads, std::move(finding)});
  if (options_.steps) add_refutation(reason, kb_, limits);
  return {{Status::unsat}, std::move(reason)};
}

Explanation Prover::why(const Formula& query, const Limits& limits) {
  const bool is_table = options_.method == ReasoningMethod::table;
  Explanation answer =
      is_table ? Explanation{ask(query, limits)} : judge(query, Pursuit::for_core, limits);
  const bool is_entailed = answer.verdict == Verdict::entailed;
  if (!is_entailed && answer.verdict != Verdict::refuted) return answer;
  if (is_table)
    answer.reason = reason_against(is_entailed ? opposite_of(query) : query, {}, limits);
  answer.reason->hypothesis = is_entailed ? Hypothesis::negated_query : Hypothesis::query;
  if (options_.steps) {
    add_refutation(*answer.reason, with_sentence(kb_, is_entailed ? ~query : query), limits);
  }
  return answer;
}

// The problem is the KB with the reason's hypothesis.
void Prover::add_refutation(Reason& reason, const KB& problem, const Limits& limits) const {
  std::vector<std::size_t> sentences = reason.sentences;
  if (reason.hypothesis != Hypothesis::none) sentences.push_back(kb_.sentence_count());
  reason.refutation = refute(problem, sentences, options_.resolution.max_literals, limits);
  reason.refutation->symbols = problem.symbols();
}

Explanation Prover::judge(const Formula& query, Pursuit pursuit, const Limits& limits) {
  const bool explains = pursuit == Pursuit::for_core;
  Finding against = model_where(opposite_of(query), Hypothesis::negated_query, pursuit, limits);
  if (against.status == Status::unknown) return {};

  Explanation answer{{Verdict::entailed, std::move(against.model)}};
  Finding in_favour;
  if (against.status == Status::sat) {
    in_favour = model_where(query, Hypothesis::query, pursuit, limits);
    answer.verdict = in_favour.model ? Verdict::undetermined : Verdict::unknown;
    if (in_favour.status == Status::unsat) {
      answer.verdict = Verdict::refuted;
      if (explains) answer.reason = reason_against(query, in_favour, limits);
    }
  } else {
    // It is only left to see whether the KB has a model at all. That is no part of any method, as
    // resolution may take for ever over it; and if it is hard, the reason comes first.
    if (explains) {
      in_favour = oracle_.model_where(query, limits, Pursuit::brief);
      answer.reason = reason_against(opposite_of(query), std::move(against), limits);
    }
    if (in_favour.status == Status::unknown) in_favour = oracle_.model_where(query, limits);
  }
  answer.supporting_model = std::move(in_favour.model);
  answer.cut_short = in_favour.status == Status::unknown;
  return answer;
}

Reason Prover::reason_against(const Formula& condition, Finding finding,
                              const Limits& limits) const {
  return minimal_core(with_sentence(kb_, condition), kb_.sentence_count(), limits,
                      {options_.threads, std::move(finding)});
}

Finding Prover::model_where(const Formula& condition, Hypothesis hypothesis, Pursuit pursuit,
                            const Limits& limits) {
  if (options_.method == ReasoningMethod::cdcl)
    return oracle_.model_where(condition, limits, pursuit);
  return {solve(with_sentence(kb_, condition), hypothesis, limits)};
}

Result Prover::solve(const KB& encoded, Hypothesis hypothesis, const Limits& limits) try {
  if (options_.method == ReasoningMethod::dpll) return dpll(encoded, {}, limits);
  require_fit_kb(limits);
  const std::optional<KB> plain = with_plainest_clauses(encoded, limits);
  const KB& problem = plain ? *plain : encoded;
  if (options_.on_problem) options_.on_problem(problem, hypothesis);
  if (options_.method == ReasoningMethod::chaining) {
    return chain_by_cases(problem, options_.chaining, limits);
  }
  const auto procedure = options_.method == ReasoningMethod::resolution ? resolution : elimination;
  return procedure(problem, options_.resolution, limits);
} catch (const Interrupted&) {
  return {};
}

}  // namespace satkit
