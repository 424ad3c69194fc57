#include "logic/bounds/bounds.hpp"

#include <optional>
#include <span>
#include <utility>

#include "logic/rewrite.hpp"

namespace satkit {
namespace {

using Node = Formula::Node;

// The nodes that the formula states through conjunctions alone.
std::vector<bool> stated_nodes(const Formula& formula) {
  std::vector<bool> is_stated(formula.size());
  is_stated.back() = true;
  for (auto index = static_cast<std::uint32_t>(formula.size()); index-- > 0;) {
    if (!is_stated[index] || formula.connective({index}) != Connective::conjunction) continue;
    for (const Node operand : formula.operands({index})) is_stated[operand.index] = true;
  }
  return is_stated;
}

// Encodes a bound on the items, and adds to `rest` what stands for it.
Node encode_bound(const Formula& formula, Node node, std::vector<Literal> items, bool is_stated,
                  BoundEncoder& encoder, Formula& rest) {
  std::vector<Literal> conditions;
  bool is_negated = false;
  if (formula.connective(node) == Connective::sum) {
    const WeightedSum& sum = formula.sum(node);
    LinearBound bound = normalised(items, sum.weights, compared_totals(sum));
    is_negated = sum.comparison == SumComparison::unequal;
    if (bound.is_empty()) return rest.add_constant(is_negated);
    if (is_stated && !is_negated) {
      encoder.require(std::move(bound));
    } else {
      conditions = encoder.define(std::move(bound));
    }
  } else if (const CountRange range = allowed_counts(formula, node); range.is_empty()) {
    return rest.add_constant(false);
  } else if (is_stated) {
    encoder.require(std::move(items), range);
  } else {
    conditions = encoder.define(std::move(items), range);
  }
  if (conditions.empty()) return rest.add_constant(!is_negated);
  std::vector<Node> parts;
  parts.reserve(conditions.size());
  for (const Literal condition : conditions) parts.push_back(rest.add_literal(condition));
  const Node all = parts.size() == 1 ? parts.front() : rest.add(Connective::conjunction, parts);
  return is_negated ? rest.add(Connective::negation, {all}) : all;
}

std::optional<StatedBound> as_count_of_literals(const Formula& formula, Node node) {
  std::vector<Literal> literals;
  for (const Node item : formula.operands(node)) {
    const std::optional<Literal> literal = formula.as_literal(item);
    if (!literal) return std::nullopt;
    literals.push_back(*literal);
  }
  if (is_cardinality(formula.connective(node)))
    return StatedBound{.literals = std::move(literals), .range = allowed_counts(formula, node)};
  const WeightedSum& sum = formula.sum(node);
  if (sum.comparison == SumComparison::unequal) return std::nullopt;
  const LinearBound bound = normalised(literals, sum.weights, compared_totals(sum));
  if (bound.terms.empty() || !bound.is_cardinality()) return std::nullopt;
  return StatedBound{.literals = bound.literals(), .range = bound.counts()};
}

}  // namespace

bool has_bounds(const Formula& formula) {
  for (Node node; node.index < formula.size(); ++node.index) {
    if (is_bound(formula.connective(node))) return true;
  }
  return false;
}

Formula encode_bounds(const Formula& formula, BoundEncoder encoder) {
  const std::vector<bool> is_stated = stated_nodes(formula);
  std::vector<Node> definitions;  // Of the helpers for items that are more than a literal.
  const auto literal_for = [&](Formula& rest, Node item) {
    if (const auto literal = rest.as_literal(item)) return *literal;
    const Variable helper = encoder.add_helper().variable();
    definitions.push_back(rest.add(Connective::equivalence, {rest.add_symbol(helper), item}));
    return Literal(helper);
  };
  Formula left = rewrite(formula, [&](Formula& rest, Node node, std::span<const Node> operands) {
    if (!is_bound(formula.connective(node))) return add_like(rest, formula, node, operands);
    std::vector<Literal> items;
    items.reserve(operands.size());
    for (const Node operand : operands) items.push_back(literal_for(rest, operand));
    return encode_bound(formula, node, std::move(items), is_stated[node.index], encoder, rest);
  });
  if (definitions.empty()) return left;
  definitions.push_back(left.root());
  left.add(Connective::conjunction, definitions);
  return left;
}

std::vector<StatedBound> stated_bounds(const KB& kb) {
  std::vector<StatedBound> bounds;
  if (!kb.has_formulas()) return bounds;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Formula* formula = kb.sentence(index).formula;
    if (formula == nullptr || !has_bounds(*formula)) continue;
    const std::vector<bool> is_stated = stated_nodes(*formula);
    for (Node node; node.index < formula->size(); ++node.index) {
      if (!is_stated[node.index] || !is_bound(formula->connective(node))) continue;
      std::optional<StatedBound> bound = as_count_of_literals(*formula, node);
      if (!bound || bound->range.is_empty()) continue;
      bound->sentence = index;
      bound->is_whole_sentence = node == formula->root();
      bounds.push_back(std::move(*bound));
    }
  }
  return bounds;
}

}  // namespace satkit
