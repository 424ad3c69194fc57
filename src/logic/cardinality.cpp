#include "logic/cardinality.hpp"

#include <algorithm>
#include <initializer_list>
#include <span>
#include <utility>

#include "core/numbers/subsets.hpp"
#include "logic/rewrite.hpp"

namespace satkit {
namespace {

using Node = Formula::Node;

// How far a sum must count to tell whether it is in the range.
std::size_t digit_count(std::size_t item_count, CountRange range) {
  return range.most < item_count ? range.most + 1 : range.least;
}

// Whether it takes fewer digits to count the false items than the true ones.
bool is_cheaper_negated(std::size_t item_count, CountRange range) {
  return digit_count(item_count, range.of_negations(item_count)) < digit_count(item_count, range);
}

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

Node spell_out(Formula& formula, std::vector<Node>& items, CountRange range) {
  if (range.is_empty() || (range.least == 0 && range.most == items.size())) {
    // The items stay, so that the formula keeps its symbols in print.
    items.push_back(formula.add_constant(!range.is_empty()));
    return formula.add(range.is_empty() ? Connective::conjunction : Connective::disjunction, items);
  }
  if (is_cheaper_negated(items.size(), range)) {
    for (Node& item : items) item = formula.add(Connective::negation, {item});
    range = range.of_negations(items.size());
  }
  const UnarySum sum(items.size(), range);
  std::vector<Node> nodes(2);  // The constants are never read.
  nodes.insert(nodes.end(), items.begin(), items.end());
  for (const UnarySum::Gate& gate : sum.gates()) {
    Node node = nodes[gate.one_more];
    if (gate.nearly != UnarySum::always) {
      node = formula.add(Connective::conjunction, {nodes[gate.nearly], node});
    }
    if (gate.already != UnarySum::never) {
      node = formula.add(Connective::disjunction, {nodes[gate.already], node});
    }
    nodes.push_back(node);
  }
  std::vector<Node> parts;
  if (range.least > 0) parts.push_back(nodes[sum.has_enough()]);
  if (range.most < items.size()) {
    parts.push_back(formula.add(Connective::negation, {nodes[sum.has_too_many()]}));
  }
  return formula.add(Connective::conjunction, parts);
}

class BoundEncoder {
 public:
  BoundEncoder(Symbols& symbols, std::vector<Clause>& clauses, std::optional<UnarySum::Shape> shape)
      : symbols_(symbols), clauses_(clauses), shape_(shape) {}

  // Adds clauses that hold just if the count is in the range, which is not empty.
  void require(std::vector<Literal> items, CountRange range) {
    const std::size_t size = items.size();
    if (!shape_) {
      // Each side that has a plainer encoding than a sum leaves the range.
      if (cap_plainly(negations(items), size - range.least)) range.least = 0;
      if (cap_plainly(items, range.most)) range.most = size;
    }
    const UnarySum sum = sum_of(items, range);
    std::vector<Literal> values = values_of(sum, items);
    settle_outputs(sum, values);
    define_gates(sum, values);
    add({values[sum.has_enough()]});
    add({~values[sum.has_too_many()]});
  }

  // Literals that all hold just if the count is in the range, which is not empty.
  std::vector<Literal> define(std::vector<Literal> items, CountRange range) {
    const UnarySum sum = sum_of(items, range);
    std::vector<Literal> values = values_of(sum, items);
    define_gates(sum, values);
    std::vector<Literal> conditions{values[sum.has_enough()], ~values[sum.has_too_many()]};
    std::erase(conditions, truth);
    return conditions;
  }

 private:
  // These stand beside literals in tables and clauses, and never reach the KB.
  static constexpr Literal truth{Variable(max_variables)};
  static constexpr Literal undefined{Variable(max_variables + 1)};

  static std::vector<Literal> negations(std::vector<Literal> literals) {
    for (Literal& literal : literals) literal = ~literal;
    return literals;
  }

  UnarySum sum_of(std::vector<Literal>& items, CountRange range) const {
    if (is_cheaper_negated(items.size(), range)) {
      items = negations(std::move(items));
      range = range.of_negations(items.size());
    }
    return {items.size(), range, shape_};
  }

  static std::vector<Literal> values_of(const UnarySum& sum, std::span<const Literal> items) {
    std::vector<Literal> values{~truth, truth};
    values.insert(values.end(), items.begin(), items.end());
    values.resize(values.size() + sum.gates().size(), undefined);
    return values;
  }

  // A gate whose value the outputs force needs no helper.
  static void settle_outputs(const UnarySum& sum, std::vector<Literal>& values) {
    const auto settle = [&](UnarySum::Signal signal, Literal value) {
      if (values[signal] == undefined) values[signal] = value;
    };
    settle(sum.has_enough(), truth);
    settle(sum.has_too_many(), ~truth);
    for (std::size_t index = sum.gates().size(); index-- > 0;) {
      const Literal value = values[sum.first_gate() + index];
      if (value == truth) settle(sum.gates()[index].nearly, truth);
      if (value == ~truth) settle(sum.gates()[index].already, ~truth);
    }
  }

  void define_gates(const UnarySum& sum, std::vector<Literal>& values) {
    UnarySum::Signal signal = sum.first_gate();
    for (const UnarySum::Gate& gate : sum.gates()) {
      Literal& output = values[signal++];
      if (output == undefined) output = Literal(symbols_.add_helper());
      add({~values[gate.already], output});
      add({~values[gate.nearly], ~values[gate.one_more], output});
      add({~output, values[gate.nearly]});
      add({~output, values[gate.already], values[gate.one_more]});
    }
  }

  // Lets at most `most` be true, if that can be said without a sum: by the binomial (for
  // AMO, the pairwise) encoding or the product encoding.
  bool cap_plainly(std::span<const Literal> items, std::size_t most) {
    if (most == items.size()) return true;
    if (has_few_subsets(items.size(), most + 1)) {
      for_each_subset(items.size(), most + 1, [&](std::span<const std::size_t> subset) {
        std::vector<Literal> clause;
        clause.reserve(subset.size());
        for (const std::size_t place : subset) clause.push_back(~items[place]);
        clauses_.emplace_back(std::move(clause));
      });
      return true;
    }
    if (most == 1) cap_at_one(items);
    return most == 1;
  }

  // That is, hardly more than a sum would have clauses. For pairs it holds up to ten items.
  static bool has_few_subsets(std::size_t count, std::size_t size) {
    if (size == count || size == 1) return true;

    std::size_t subsets = 1;
    for (std::size_t taken = 0; taken < std::min(size, count - size); ++taken) {
      subsets = subsets * (count - taken) / (taken + 1);
      if (2 * subsets > 9 * count) return false;
    }
    return true;
  }

  // Chen's product encoding of AMO (2010): the items form a square, in which one row and one column
  // may hold a true one. The recursion takes square roots, so it stays shallow.
  void cap_at_one(std::span<const Literal> items) {
    std::size_t width = 1;
    while (width * width < items.size()) ++width;
    std::vector<Literal> rows;
    std::vector<Literal> columns;
    columns.reserve(width);
    for (std::size_t start = 0; start < items.size(); start += width) {
      rows.push_back(define_any(items.subspan(start, std::min(width, items.size() - start)), 1));
    }
    for (std::size_t start = 0; start < width; ++start) {
      columns.push_back(define_any(items.subspan(start), width));
    }
    cap_plainly(rows, 1);
    cap_plainly(columns, 1);
  }

  // A literal for the disjunction of every `stride`-th item.
  Literal define_any(std::span<const Literal> items, std::size_t stride) {
    if (items.size() <= stride) return items.front();
    const Literal any(symbols_.add_helper());
    Clause some_item{~any};
    for (std::size_t place = 0; place < items.size(); place += stride) {
      clauses_.push_back({~items[place], any});
      some_item.add(items[place]);
    }
    clauses_.push_back(std::move(some_item));
    return any;
  }

  void add(std::initializer_list<Literal> literals) {
    if (std::ranges::find(literals, truth) != literals.end()) return;
    std::vector<Literal> clause(literals);
    std::erase(clause, ~truth);
    clauses_.emplace_back(std::move(clause));
  }

  Symbols& symbols_;
  std::vector<Clause>& clauses_;
  std::optional<UnarySum::Shape> shape_;
};

}  // namespace

bool has_cardinality(const Formula& formula) {
  for (Node node; node.index < formula.size(); ++node.index) {
    if (is_cardinality(formula.connective(node))) return true;
  }
  return false;
}

std::uint64_t forecast_helpers(std::size_t item_count, CountRange range) {
  if (is_cheaper_negated(item_count, range)) range = range.of_negations(item_count);
  // Up to "exactly one" needs no sum, and next to no helpers.
  const std::size_t digits = digit_count(item_count, range);
  return digits <= 2 ? 0 : UnarySum::forecast(item_count, digits);
}

Formula eliminate_cardinality(const Formula& formula) {
  return rewrite(formula, [&](Formula& result, Node node, std::vector<Node>& operands) {
    if (!is_cardinality(formula.connective(node))) return add_like(result, formula, node, operands);
    return spell_out(result, operands, allowed_counts(formula, node));
  });
}

Formula encode_cardinality(const Formula& formula, Symbols& symbols, std::vector<Clause>& clauses,
                           std::optional<UnarySum::Shape> shape) {
  BoundEncoder encoder(symbols, clauses, shape);
  const std::vector<bool> is_stated = stated_nodes(formula);
  std::vector<Node> definitions;  // Of the helpers for items that are more than a literal.
  const auto literal_for = [&](Formula& rest, Node item) {
    if (const auto literal = rest.as_literal(item)) return *literal;
    const Variable helper = symbols.add_helper();
    definitions.push_back(rest.add(Connective::equivalence, {rest.add_symbol(helper), item}));
    return Literal(helper);
  };
  Formula left = rewrite(formula, [&](Formula& rest, Node node, std::vector<Node>& operands) {
    if (!is_cardinality(formula.connective(node))) return add_like(rest, formula, node, operands);
    const CountRange range = allowed_counts(formula, node);
    if (range.is_empty()) return rest.add_constant(false);
    std::vector<Literal> items;
    items.reserve(operands.size());
    for (const Node operand : operands) items.push_back(literal_for(rest, operand));
    if (is_stated[node.index]) {
      encoder.require(std::move(items), range);
      return rest.add_constant(true);
    }
    operands.clear();
    for (const Literal condition : encoder.define(std::move(items), range)) {
      operands.push_back(rest.add_literal(condition));
    }
    return operands.size() == 1 ? operands.front() : rest.add(Connective::conjunction, operands);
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
    if (formula == nullptr || !has_cardinality(*formula)) continue;
    const std::vector<bool> is_stated = stated_nodes(*formula);
    for (Node node; node.index < formula->size(); ++node.index) {
      if (!is_stated[node.index] || !is_cardinality(formula->connective(node))) continue;
      StatedBound bound{index, {}, allowed_counts(*formula, node), node == formula->root()};
      for (const Node item : formula->operands(node)) {
        if (const auto literal = formula->as_literal(item)) bound.literals.push_back(*literal);
      }
      const bool is_plain = bound.literals.size() == formula->operands(node).size();
      if (is_plain && !bound.range.is_empty()) bounds.push_back(std::move(bound));
    }
  }
  return bounds;
}

}  // namespace satkit
