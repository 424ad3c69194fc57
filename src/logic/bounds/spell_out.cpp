// Bounds as formulas in the other connectives.

#include <algorithm>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "logic/bounds/bounds.hpp"
#include "logic/rewrite.hpp"

namespace satkit {
namespace {

class BoundSpeller {
 public:
  using Node = Formula::Node;

  BoundSpeller(Formula& formula, Spelling spelling) : formula_(formula), spelling_(spelling) {}

  Node count(std::vector<Node> items, CountRange range) {
    if (range.is_empty() || (range.least == 0 && range.most == items.size()))
      return constant_beside(items, !range.is_empty());
    if (is_cheaper_negated(items.size(), range.least, range.most)) {
      for (Node& item : items) item = negated(item);
      range = range.of_negations(items.size());
    }
    return is_in_range(circuit_for_count(items.size(), range, BoundEncoding::by_size), items);
  }

  Node sum(std::vector<Node> items, const WeightedSum& sum) {
    const LinearBound bound = normalised(stand_ins(items), sum.weights, compared_totals(sum));
    const bool is_negated = sum.comparison == SumComparison::unequal;
    if (bound.terms.empty()) return constant_beside(items, bound.is_empty() == is_negated);
    std::vector<Node> inputs;
    for (const LinearTerm term : bound.terms) {
      const Node item = items[term.literal.variable().index()];
      inputs.push_back(term.literal.is_positive() ? item : negated(item));
    }
    Node result = bound.is_cardinality() ? count(inputs, bound.counts())
                                         : is_in_range(circuit_for(bound), inputs);
    if (is_negated) result = negated(result);
    if (spelling_ != Spelling::for_print) return result;
    return formula_.add(Connective::conjunction, {result, constant_beside(items, true)});
  }

 private:
  Node negated(Node node) { return formula_.add(Connective::negation, {node}); }
  Node both(Node left, Node right) { return formula_.add(Connective::conjunction, {left, right}); }
  Node either(Node left, Node right) {
    return formula_.add(Connective::disjunction, {left, right});
  }

  // The items stay, so that the formula keeps its symbols in print.
  Node constant_beside(std::vector<Node> items, bool value) {
    items.push_back(formula_.add_constant(value));
    return formula_.add(value ? Connective::disjunction : Connective::conjunction, items);
  }

  // A literal for each item, whose variable is a place in `items`. It is the same place for all
  // literals of a symbol, and the item there loses its negation.
  std::vector<Literal> stand_ins(std::vector<Node>& items) const {
    std::unordered_map<std::uint32_t, std::uint32_t> places;
    std::vector<Literal> literals;
    for (std::uint32_t place = 0; place < items.size(); ++place) {
      const auto literal = formula_.as_literal(items[place]);
      const bool is_negative = literal && literal->is_negative();
      if (is_negative) items[place] = formula_.operands(items[place]).front();
      const std::uint32_t first =
          literal ? places.emplace(literal->variable().index(), place).first->second : place;
      literals.emplace_back(Variable(first), !is_negative);
    }
    return literals;
  }

  SumCircuit circuit_for(const LinearBound& bound) const {
    if (spelling_ != Spelling::smallest) return circuit_for_sum(bound, BoundEncoding::diagram);
    SumCircuit adders = adder_network(bound);
    std::optional<SumCircuit> diagram = decision_diagram(bound, adders.gates().size());
    return std::move(diagram ? *diagram : adders);
  }

  Node is_in_range(const SumCircuit& circuit, std::span<const Node> inputs) {
    std::vector<Node> nodes{formula_.add_constant(false), formula_.add_constant(true)};
    nodes.insert(nodes.end(), inputs.begin(), inputs.end());
    for (const SumCircuit::Gate& gate : circuit.gates()) nodes.push_back(node_for(gate, nodes));
    std::vector<Node> parts;
    if (circuit.has_enough() != SumCircuit::always) parts.push_back(nodes[circuit.has_enough()]);
    if (circuit.has_too_many() != SumCircuit::never)
      parts.push_back(negated(nodes[circuit.has_too_many()]));
    return formula_.add(Connective::conjunction, parts);
  }

  Node node_for(const SumCircuit::Gate& gate, std::span<const Node> nodes) {
    const Node first = nodes[gate.already];
    const Node second = nodes[gate.nearly];
    const Node third = nodes[gate.one_more];
    if (gate.kind == SumCircuit::Kind::parity)
      return formula_.add(Connective::exclusive_or, {first, second, third});
    const Node last_two = gate.nearly == SumCircuit::always ? third : both(second, third);
    if (gate.kind == SumCircuit::Kind::majority)
      return either(both(first, either(second, third)), last_two);
    return gate.already == SumCircuit::never ? last_two : either(first, last_two);
  }

  Formula& formula_;
  Spelling spelling_;
};

}  // namespace

Formula eliminate_bounds(const Formula& formula, Spelling spelling) {
  return rewrite(formula, [&](Formula& result, Formula::Node node,
                              const std::vector<Formula::Node>& operands) {
    const Connective connective = formula.connective(node);
    if (!is_bound(connective)) return add_like(result, formula, node, operands);
    BoundSpeller speller(result, spelling);
    return connective == Connective::sum ? speller.sum(operands, formula.sum(node))
                                         : speller.count(operands, allowed_counts(formula, node));
  });
}

}  // namespace satkit
