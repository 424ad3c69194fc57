#pragma once

#include <functional>
#include <span>
#include <vector>

#include "satkit/formula.hpp"

namespace satkit {

/// Rebuilds the formula bottom-up. `rule` is given the result, a node that is no symbol, and the
/// images of its operands. It adds the node's replacement last, and returns it.
template <typename Rule, typename Rename = std::identity>
Formula rewrite(const Formula& formula, Rule rule, const Rename& rename = {}) {
  Formula result;
  std::vector<Formula::Node> images(formula.size());
  std::vector<Formula::Node> operands;
  for (Formula::Node node; node.index < formula.size(); ++node.index) {
    operands.clear();
    for (const Formula::Node operand : formula.operands(node)) {
      operands.push_back(images[operand.index]);
    }
    images[node.index] = formula.connective(node) == Connective::symbol
                             ? result.add_symbol(rename(formula.variable(node)))
                             : rule(result, node, operands);
  }
  return result;
}

/// Adds the connective that `node` has in `original`, over other operands.
inline Formula::Node add_like(Formula& result, const Formula& original, Formula::Node node,
                              std::span<const Formula::Node> operands) {
  const Connective connective = original.connective(node);
  if (connective == Connective::sum) return result.add_sum(original.sum(node), operands);
  return is_cardinality(connective)
             ? result.add_cardinality(connective, original.bound(node), operands)
             : result.add(connective, operands);
}

// The steps of section 7.5.2 of Russell and Norvig. Their results share subformulas, so they are
// linear in size, but may be vast when printed.

/// `a <=> b` becomes `(a => b) & (b => a)`, and `a xor b` becomes `(a | b) & (~a | ~b)`.
Formula eliminate_equivalences(const Formula& formula);
/// `a => b` becomes `~a | b`.
Formula eliminate_implications(const Formula& formula);

/// Adds numbered symbols for any of the formula's variables that are past the end.
void cover(Symbols& symbols, const Formula& formula);

Formula rename_variables(const Formula& formula, const std::function<Variable(Variable)>& rename);

/// The number of symbols and constants that printing it would show.
double printed_size(const Formula& formula);
/// The same, but throws `TooLarge` past the limit for normal forms.
double require_printable(const Formula& formula);

Formula conjunction_of(std::span<const Clause> clauses);
/// The negation of the clauses, as a disjunction of cubes.
Formula negation_of(std::span<const Clause> clauses);

}  // namespace satkit
