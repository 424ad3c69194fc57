#include "logic/rewrite.hpp"

#include <vector>

#include <fmt/format.h>

#include "logic/bounds/bounds.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

using Nodes = std::vector<Formula::Node>;

Formula::Node add_difference(Formula& formula, Formula::Node left, Formula::Node right) {
  const Formula::Node some_is_true = formula.add(Connective::disjunction, {left, right});
  const Formula::Node some_is_false = formula.add(
      Connective::disjunction,
      {formula.add(Connective::negation, {left}), formula.add(Connective::negation, {right})});
  return formula.add(Connective::conjunction, {some_is_true, some_is_false});
}

// In pairs, which squares the printed size where a chain would double it at each operand.
Formula::Node add_parity(Formula& formula, Nodes& operands) {
  if (operands.size() < 2) return formula.add(Connective::disjunction, operands);
  for (std::size_t next = 0; next + 1 < operands.size(); next += 2) {
    operands.push_back(add_difference(formula, operands[next], operands[next + 1]));
  }
  return operands.back();
}

}  // namespace

Formula eliminate_equivalences(const Formula& formula) {
  if (has_bounds(formula)) return eliminate_equivalences(eliminate_bounds(formula));
  return rewrite(formula, [&](Formula& result, Formula::Node node, Nodes& operands) {
    const Connective connective = formula.connective(node);
    if (connective == Connective::exclusive_or) return add_parity(result, operands);
    if (connective != Connective::equivalence) return result.add(connective, operands);
    return result.add(Connective::conjunction,
                      {result.add(Connective::implication, {operands[0], operands[1]}),
                       result.add(Connective::implication, {operands[1], operands[0]})});
  });
}

Formula eliminate_implications(const Formula& formula) {
  return rewrite(formula, [&](Formula& result, Formula::Node node, Nodes& operands) {
    if (formula.connective(node) != Connective::implication)
      return add_like(result, formula, node, operands);
    return result.add(Connective::disjunction,
                      {result.add(Connective::negation, {operands[0]}), operands[1]});
  });
}

void cover(Symbols& symbols, const Formula& formula) {
  for (Formula::Node node; node.index < formula.size(); ++node.index) {
    if (formula.connective(node) != Connective::symbol) continue;
    symbols.extend_to(std::size_t{formula.variable(node).index()} + 1);
  }
}

Formula rename_variables(const Formula& formula, const std::function<Variable(Variable)>& rename) {
  const auto keep = [&](Formula& result, Formula::Node node, const Nodes& operands) {
    return add_like(result, formula, node, operands);
  };
  return rewrite(formula, keep, rename);
}

double printed_size(const Formula& formula) {
  std::vector<double> sizes(formula.size());
  for (Formula::Node node; node.index < formula.size(); ++node.index) {
    if (formula.operands(node).empty()) sizes[node.index] = 1;
    for (const Formula::Node operand : formula.operands(node)) {
      sizes[node.index] += sizes[operand.index];
    }
  }
  return sizes[formula.root().index];
}

double require_printable(const Formula& formula) {
  const double size = printed_size(formula);
  if (size <= static_cast<double>(formula.size() + max_normal_form_literals)) return size;
  throw TooLarge(
      fmt::format("the formula grows past the limit of {} literals", max_normal_form_literals));
}

Formula conjunction_of(std::span<const Clause> clauses) {
  Formula formula;
  Nodes members;
  for (const Clause& clause : clauses) members.push_back(formula.add_clause(clause));
  formula.add(Connective::conjunction, members);
  return formula;
}

Formula negation_of(std::span<const Clause> clauses) {
  Formula formula;
  Nodes cubes;
  for (const Clause& clause : clauses) {
    Nodes literals;
    for (const Literal literal : clause) literals.push_back(formula.add_literal(~literal));
    cubes.push_back(literals.size() == 1 ? literals.front()
                                         : formula.add(Connective::conjunction, literals));
  }
  if (cubes.size() != 1) formula.add(Connective::disjunction, cubes);
  return formula;
}

}  // namespace satkit
