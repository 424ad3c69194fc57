#include "support/structure_tester.hpp"

#include <stdexcept>
#include <utility>

#include "engines/parity/parity.hpp"
#include "engines/symmetry/symmetry.hpp"
#include "satkit/solve.hpp"
#include "support/problems/structured.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

class StructureSession {
 public:
  StructureSession(std::uint64_t seed, Tally& tally)
      : random_(seed), kb_(random_structured_kb(random_)), tally_(tally) {}

  StructureCase run() {
    status_ = decide(kb_).status;
    ++tally_[std::string(to_string(status_))];
    test_symmetry(true);
    test_symmetry(false);
    test_parity();
    test_portfolio({.engine = EngineKind::parity}, false);
    test_portfolio({.seed = random_.next()}, false);
    test_portfolio({.seed = random_.next(), .threads = random_.chance(0.05) ? 2U : 1U}, true);
    return {std::move(kb_), std::move(proofs_)};
  }

 private:
  static void ensure(bool holds, const std::string& fault) {
    if (!holds) throw std::logic_error(fault);
  }

  static Result decide(const KB& kb) { return solve(kb, {.engine = EngineKind::cdcl}); }

  void add_all(const ClauseSet& clauses, KB& kb, const std::string& name) {
    for (std::size_t index = 0; index < clauses.size(); ++index) kb.add_clause(clauses[index]);
    tally_[name] += clauses.size();
  }

  void check_proof(RecordedProof proof, bool is_refutation, const std::string& name) {
    const ProofCheck check = proof.check(kb_);
    ensure(check.verified() || (!is_refutation && check.outcome == ProofCheck::Outcome::incomplete),
           name + ": " + check.cause);
    ensure(check.statistics.unmatched_deletions == 0, name + " deletes what it lacks");
    ensure(!check.verified() || status_ == Status::unsat, name + " refutes what has a model");
    tally_["checked witnesses"] += check.statistics.sr_steps;
    if (is_refutation) proofs_.push_back(std::move(proof));
  }

  void test_symmetry(bool has_proof) {
    RecordedProof proof;
    proof.allows_witnesses = true;
    const Limits limits;
    symmetry::SymmetryBreaker breaker(kb_, has_proof ? &proof : nullptr, limits);
    KB extended = kb_;
    while (!breaker.is_done()) add_all(breaker.run_round(), extended, "clauses from symmetry");
    if (extended.clause_count() == kb_.clause_count()) {
      ensure(proof.steps.empty() && !breaker.is_refuted(), "symmetry has steps without clauses");
      return;
    }
    ensure(decide(extended).status == status_, "symmetry breaking lost the last model");
    ensure(!breaker.is_refuted() || status_ == Status::unsat, "symmetry refutes what has a model");
    if (!has_proof) return;
    ++tally_[breaker.is_refuted() ? "refuted by symmetry" : "broken symmetry"];
    check_proof(std::move(proof), breaker.is_refuted(), "the proof of symmetry");
  }

  void test_parity() {
    const Limits none;
    EarnedBudget budget(none, parity::unit_of_work);
    const std::optional<parity::LinearPart> part = parity::LinearPart::of(kb_, budget);
    if (!part) return;
    RecordedProof proof;
    const std::optional<parity::Contradiction> argument = part->contradiction();
    if (argument) {
      ++tally_["refuted by parity"];
      KB core;
      for (const std::size_t index : argument->clauses) core.add_clause(kb_[index]);
      ensure(decide(core).status == Status::unsat, "a parity argument's clauses have a model");
      ensure(write_refutation(*argument, kb_, proof, {}), "a parity argument has no proof");
    } else {
      std::size_t variable_count = kb_.variable_count();
      KB extended = kb_;
      add_all(part->short_clauses(&proof, variable_count, {}), extended, "clauses from parity");
      ensure(decide(extended).status == status_, "parity's clauses lost the last model");
    }
    check_proof(std::move(proof), argument.has_value(), "the proof of parity");
  }

  void test_portfolio(SolveOptions options, bool has_proof) {
    RecordedProof proof;
    proof.allows_witnesses = random_.chance(0.7);
    if (has_proof) options.proof = &proof;
    const SolveResult result = solve(kb_, options);
    if (options.engine && result.status == Status::unknown) return;
    ensure(result.status == status_, "the portfolio's answer is wrong");
    if (result.engine == EngineKind::parity && result.statistics.conflicts > 0) {
      ++tally_["Gauss-Jordan searches"];
    }
    if (result.model) {
      ensure(result.model->size() == kb_.variable_count() && satisfies_clauses(kb_, *result.model),
             "the portfolio's model is wrong");
    } else if (has_proof) {
      check_proof(std::move(proof), true, "the portfolio's proof");
    }
  }

  Random random_;
  KB kb_;
  Tally& tally_;
  Status status_ = Status::unknown;
  std::vector<RecordedProof> proofs_;
};

}  // namespace

StructureCase run_structure_case(std::uint64_t seed, Tally& tally) {
  return StructureSession(seed, tally).run();
}

}  // namespace satkit::test
