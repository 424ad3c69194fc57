#include "engines/parity/parity.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/text/wording.hpp"
#include "engines/parity/sum_proof.hpp"

namespace satkit::parity {
namespace {

PerVariable<bool> shared_variables(const KB& kb, const std::vector<bool>& is_linear) {
  PerVariable<bool> is_shared(kb.variable_count());
  for (std::size_t index = 0; index < kb.clause_count(); ++index) {
    if (is_linear[index]) continue;
    for (const Literal literal : kb[index]) is_shared[literal.variable()] = true;
  }
  return is_shared;
}

// So that a slip in elimination cannot become a wrong answer.
void add_up_again(const std::vector<Equation>& terms, const Equation& sum) {
  std::vector<Variable> variables = sum.variables;
  bool is_odd = sum.is_odd;
  for (const Equation& term : terms) {
    variables.insert(variables.end(), term.variables.begin(), term.variables.end());
    is_odd ^= term.is_odd;
  }
  std::ranges::sort(variables);
  bool holds = !is_odd && variables.size() % 2 == 0;
  for (std::size_t index = 0; holds && index < variables.size(); index += 2) {
    holds = variables[index] == variables[index + 1];
  }
  if (!holds) throw Error("internal error: parity constraints do not add up");
}

// Clause learning sees the rest for itself. Sums that take many clauses must save more.
bool is_hidden_sum(const Equation& sum, const std::vector<Equation>& terms) {
  const auto is_long = [](const Equation& term) { return term.variables.size() > 2; };
  return std::ranges::count_if(terms, is_long) >= (is_long(sum) ? 16 : 2);
}

}  // namespace

LinearPart::LinearPart(const KB& kb, Recovered found, EarnedBudget& budget)
    : kb_(&kb),
      found_(std::move(found)),
      echelon_(found_.equations, shared_variables(kb, found_.is_linear), budget) {}

std::optional<LinearPart> LinearPart::of(const KB& kb, EarnedBudget& budget) {
  // Tables for each variable would dwarf a short file that names a huge one.
  if (kb.variable_count() > 2 * kb.literal_count() + (1U << 21)) return std::nullopt;
  Recovered found = recover_equations(kb, budget);
  if (found.equations.empty()) return std::nullopt;
  // Where nearly all is parity, no other engine has much of a chance.
  const auto other = static_cast<std::size_t>(std::ranges::count(found.is_linear, false));
  const std::uint64_t allowance =
      (10 * other < kb.clause_count() ? 2'000'000'000 : 20'000'000) + 50 * kb.literal_count();
  budget.renew(allowance, allowance);
  try {
    return LinearPart(kb, std::move(found), budget);
  } catch (const OutOfBudget&) {
    return std::nullopt;
  }
}

std::size_t LinearPart::covered_count() const {
  return static_cast<std::size_t>(std::ranges::count(found_.is_linear, true));
}

std::vector<Equation> LinearPart::equations_at(const std::vector<RowIndex>& rows) const {
  std::vector<Equation> equations;
  equations.reserve(rows.size());
  for (const RowIndex row : rows) equations.push_back(found_.equations[row]);
  return equations;
}

std::optional<Contradiction> LinearPart::contradiction() const {
  std::optional<std::vector<RowIndex>> rows = echelon_.contradiction();
  if (!rows) return std::nullopt;
  std::ranges::sort(*rows, {},
                    [&](RowIndex row) { return std::pair(found_.sources[row][0], row); });
  Contradiction argument{.equations = equations_at(*rows)};
  add_up_again(argument.equations, {.is_odd = true});
  std::vector<std::size_t>& clauses = argument.clauses;
  for (const RowIndex row : *rows) {
    clauses.insert(clauses.end(), found_.sources[row].begin(), found_.sources[row].end());
  }
  std::ranges::sort(clauses);
  clauses.erase(std::unique(clauses.begin(), clauses.end()), clauses.end());
  return argument;
}

ClauseSet LinearPart::short_clauses(ProofObserver* proof, std::size_t& variable_count,
                                    const Limits& limits) const {
  constexpr std::size_t most_proof_variables = 50'000;
  const std::size_t known_count = variable_count;
  const std::size_t last_variable =
      std::min<std::size_t>(variable_count + most_proof_variables, max_variables);
  const std::uint64_t allowance = 20'000'000 + 20 * kb_->literal_count();
  EarnedBudget budget(limits, unit_of_work);
  ClauseSet clauses;
  for (std::vector<Variable>& variables : echelon_.short_sums()) {
    if (budget.spent() > allowance) break;
    const std::optional<Echelon::Sum> sum = echelon_.sum_with(std::move(variables), budget);
    if (!sum || sum->equation.variables.back().index() >= known_count) continue;
    const std::vector<Equation> terms = equations_at(sum->terms);
    budget.spend(100 * terms.size());
    if (!is_hidden_sum(sum->equation, terms)) continue;
    add_up_again(terms, sum->equation);
    if (proof != nullptr) {
      if (variable_count + proof_size(terms) > last_variable) continue;
      prove_sum(terms, *proof, variable_count, budget);
    }
    for_each_clause(sum->equation.variables, sum->equation.is_odd,
                    [&](const Clause& clause) { clauses.add(clause); });
  }
  return clauses;
}

std::optional<Contradiction> refute_by_parity(const KB& kb, const Limits& limits) {
  try {
    EarnedBudget budget(limits, unit_of_work);
    const std::optional<LinearPart> part = LinearPart::of(kb, budget);
    return part ? part->contradiction() : std::nullopt;
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

bool write_refutation(const Contradiction& argument, const KB& kb, ProofObserver& proof,
                      const Limits& limits) {
  constexpr std::size_t most_new_variables = 10'000'000;
  std::size_t variable_count = kb.variable_count();
  const std::size_t size = proof_size(argument.equations);
  if (size > most_new_variables || variable_count + size > max_variables) return false;
  EarnedBudget budget(limits, "steps of a parity proof");
  prove_sum(argument.equations, proof, variable_count, budget);
  return true;
}

std::vector<std::string> explain(const Contradiction& argument, const KB& kb) {
  std::vector<std::string> lines{
      fmt::format("{} add up to 0 = 1",
                  wording::these(argument.equations.size(), "parity constraint")),
      "each variable is in an even number of them, yet an odd number of them are odd:"};
  Symbols symbols = kb.symbols();
  for (const Equation& equation : argument.equations) {
    while (symbols.size() <= equation.variables.back().index()) symbols.add_helper();
  }
  wording::list_first(argument.equations, lines, [&](const Equation& equation) {
    return fmt::format("an {} number of {}", equation.is_odd ? "odd" : "even",
                       wording::listed(forbid(equation.variables, 0), ", ", symbols));
  });
  return lines;
}

}  // namespace satkit::parity
