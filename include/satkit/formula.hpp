#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "satkit/assignment.hpp"
#include "satkit/symbols.hpp"

namespace satkit {

enum class Connective : std::uint8_t {
  constant_false,
  constant_true,
  symbol,
  negation,      ///< One operand.
  conjunction,   ///< Any number of operands; true with none.
  disjunction,   ///< Any number; false with none.
  exclusive_or,  ///< Any number; true if an odd number are.
  implication,   ///< Two: the premise, then the conclusion.
  equivalence,   ///< Two.
  // Any number of operands, and a bound on how many of them are true. Repeats count again.
  at_most,
  at_least,
  exactly,
  sum,  ///< Any number of operands, and a `WeightedSum`.
};

constexpr bool is_cardinality(Connective connective) {
  return connective >= Connective::at_most && connective <= Connective::exactly;
}

/// `<=`, `<`, `>=`, `>`, `==` and `!=`.
enum class SumComparison : std::uint8_t { at_most, less, at_least, greater, equal, unequal };

/// Says how the total weight of some true operands compares with a bound.
struct WeightedSum {
  std::vector<std::int64_t> weights;  ///< One for each operand, of any sign.
  SumComparison comparison = SumComparison::at_most;
  std::int64_t bound = 0;
  /// Only for printing: with 2, the numbers are hundredths, and 310 is shown as 3.10. At most 18.
  unsigned decimal_places = 0;

  friend bool operator==(const WeightedSum&, const WeightedSum&) = default;
};

/// A propositional formula, stored flat with operands before their connective. One loop over the
/// nodes visits it bottom-up, so depth never costs stack. The node added last is the root; a node
/// may be the operand of several others.
class Formula {
 public:
  /// A subformula by its position, from 0 to `size() - 1`.
  struct Node {
    std::uint32_t index = 0;
    friend bool operator==(Node, Node) = default;
  };

  /// No nodes yet. Add at least one before use.
  Formula() = default;
  explicit Formula(Literal literal) { add_literal(literal); }
  explicit Formula(ClauseView clause) { add_clause(clause); }

  Node add_constant(bool value);
  Node add_symbol(Variable variable);
  Node add_literal(Literal literal);
  Node add_clause(ClauseView clause);
  /// Throws `Error` if the operands do not fit the connective.
  Node add(Connective connective, std::span<const Node> operands);
  Node add(Connective connective, std::initializer_list<Node> operands) {
    return add(connective, std::span(operands.begin(), operands.size()));
  }
  /// For `at_most`, `at_least` and `exactly`, which `add` does not take.
  Node add_cardinality(Connective connective, std::int32_t bound, std::span<const Node> operands);
  /// `add_sum({{3, 2}, SumComparison::at_most, 4}, operands)`. Operands may repeat. Throws `Error`
  /// if the bound, or the positive or the negative weights together, are past 2^63 - 1 in size.
  Node add_sum(WeightedSum sum, std::span<const Node> operands);
  /// Copies another formula in, and returns where its root now is.
  Node add_formula(const Formula& other);

  std::size_t size() const { return entries_.size(); }
  /// Throws `Error` if there are no nodes.
  Node root() const;
  Connective connective(Node node) const { return entries_[node.index].connective; }
  /// The variable of a `symbol` node.
  Variable variable(Node node) const { return Variable(entries_[node.index].payload); }
  std::span<const Node> operands(Node node) const;
  /// The bound of a node that `is_cardinality`.
  std::int32_t bound(Node node) const { return entries_[node.index].bound; }
  /// The numbers of a `sum` node, as they were stated.
  const WeightedSum& sum(Node node) const { return sums_[static_cast<std::size_t>(bound(node))]; }

  /// The node as a literal, if it is a symbol or a negated symbol.
  std::optional<Literal> as_literal(Node node) const;
  /// The node as a clause, if it is a literal or a disjunction of literals.
  std::optional<Clause> as_clause(Node node) const;
  /// Its variables, sorted, each once.
  std::vector<Variable> variables() const;

  /// The value in Kleene's three-valued logic.
  Truth value(const Assignment& assignment) const;

 private:
  struct Entry {
    Connective connective;
    std::uint32_t payload;  // A symbol's variable, or where the operands start.
    std::uint32_t operand_count;
    std::int32_t bound = 0;  // Or a place in `sums_`.
  };

  Node append(Entry entry);
  Node append(Connective connective, std::span<const Node> operands, std::int32_t bound);

  std::vector<Entry> entries_;
  std::vector<Node> operands_;
  std::vector<WeightedSum> sums_;
};

Formula operator~(Formula operand);
Formula operator&(Formula left, const Formula& right);
Formula operator|(Formula left, const Formula& right);
Formula implies(Formula premise, const Formula& conclusion);
Formula iff(Formula left, const Formula& right);

/// The formula on one line, in `~ & xor | => <=>`, calls and sums, with few brackets.
std::string to_string(const Formula& formula, const Symbols& symbols);

}  // namespace satkit
