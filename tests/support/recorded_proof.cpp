#include "support/recorded_proof.hpp"

#include "proof/check/checker.hpp"

namespace satkit::test {
namespace {

std::string dimacs_line(ClauseView clause) {
  std::string line;
  for (const Literal literal : clause) line += std::to_string(literal.to_dimacs()) + ' ';
  return line + "0\n";
}

}  // namespace

void RecordedProof::add_with_witness(ClauseView clause, const Witness& witness) {
  if (!allows_witnesses) return ProofObserver::add_with_witness(clause, witness);
  steps.push_back({false,
                   Clause(clause),
                   true,
                   Clause(witness.made_true),
                   {witness.replaced.begin(), witness.replaced.end()}});
}

void RecordedProof::replay(ProofObserver& observer) const {
  for (const Step& step : steps) {
    if (step.is_deletion) {
      observer.remove(step.clause);
    } else if (step.has_witness) {
      observer.add_with_witness(step.clause, {step.made_true, step.replaced});
    } else {
      observer.add(step.clause);
    }
  }
}

ProofCheck RecordedProof::check(const KB& kb, const ProofCheckOptions& options) const {
  drat::Checker checker(kb, options);
  replay(checker);
  return checker.finish();
}

std::string RecordedProof::text() const {
  const KB unused;
  std::string text;
  ProofWriter writer(unused, {ProofFormat::sr, [&text](std::string_view piece) { text += piece; }});
  replay(writer);
  writer.finish();
  return text;
}

std::string dimacs_text(const KB& kb) {
  std::string lines = "p cnf " + std::to_string(kb.variable_count()) + ' ' +
                      std::to_string(kb.clause_count()) + '\n';
  for (const ClauseView clause : kb) lines += dimacs_line(clause);
  return lines;
}

}  // namespace satkit::test
