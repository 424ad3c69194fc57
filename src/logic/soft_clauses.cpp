#include "logic/soft_clauses.hpp"

#include <utility>

#include "core/work/pacer.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

// A clause that implies the formula, and can be true wherever that is.
Clause clause_for(const Formula& formula, KB& hard) {
  KB trial(Symbols::numbered(hard.variable_count()));
  tell(trial, formula);
  if (trial.clause_count() == 1 && trial.symbols().helper_count() == 0) return Clause(trial[0]);
  const Literal helper(hard.symbols().add_helper());
  tell(hard, implies(Formula(helper), formula));
  return {helper};
}

Clause clause_for(const Objective::Term& term, bool value, KB& hard) {
  if (term.formula == nullptr && value) return Clause(term.clause);
  if (term.formula == nullptr && term.clause.size() == 1) return {~term.clause[0]};
  return clause_for(value ? term.to_formula() : ~term.to_formula(), hard);
}

}  // namespace

SoftClauses to_soft_clauses(const Objective& objective, KB& hard, const Limits& limits) {
  SoftClauses soft{.constant = signed_for(objective, objective.constant())};
  Pacer pacer(limits);
  hard.set_origin({});
  for (std::size_t index = 0; index < objective.size(); ++index) {
    const Objective::Term term = objective[index];
    pacer.throw_if_stopped(term.formula != nullptr ? 1000 : 16 + term.clause.size());
    if (term.weight == 0) continue;
    // A gain is taken for granted, and to miss it is a cost.
    const Cost cost = signed_for(objective, term.weight);
    if (cost < 0) soft.constant += cost;
    const auto weight = static_cast<std::uint64_t>(cost < 0 ? -cost : cost);
    const bool is_wanted = (objective.kind() == Objective::Kind::wishes) == (cost > 0);
    const Clause clause = clause_for(term, is_wanted, hard).normalized();
    if (clause.empty()) {
      soft.constant += weight;
    } else if (!clause.is_tautology()) {
      soft.clauses.add_clause(clause);
      soft.weights.push_back(weight);
    }
  }
  return soft;
}

}  // namespace satkit
