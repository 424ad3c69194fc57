#include "satkit/formula.hpp"

#include <algorithm>
#include <utility>

#include "core/count_range.hpp"
#include "core/memory/all_or_nothing.hpp"
#include "core/total_range.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

bool takes(Connective connective, std::size_t operand_count) {
  switch (connective) {
    case Connective::constant_false:
    case Connective::constant_true:
      return operand_count == 0;
    case Connective::symbol:
    case Connective::sum:
      return false;
    case Connective::negation:
      return operand_count == 1;
    case Connective::implication:
    case Connective::equivalence:
      return operand_count == 2;
    default:
      return !is_cardinality(connective);
  }
}

Truth exclusive_or(Truth left, Truth right) {
  if (left == Truth::unassigned || right == Truth::unassigned) return Truth::unassigned;
  return to_truth(left != right);
}

// Of a node that `is_cardinality`, given the values of the nodes before it.
Truth value_of_count(const Formula& formula, Formula::Node node, std::span<const Truth> values) {
  std::size_t sure = 0;
  std::size_t possible = 0;
  for (const Formula::Node operand : formula.operands(node)) {
    sure += values[operand.index] == Truth::is_true ? 1 : 0;
    possible += values[operand.index] != Truth::is_false ? 1 : 0;
  }
  const CountRange allowed = allowed_counts(formula, node);
  if (std::max(sure, allowed.least) > std::min(possible, allowed.most)) return Truth::is_false;
  return sure >= allowed.least && possible <= allowed.most ? Truth::is_true : Truth::unassigned;
}

Truth value_of_sum(const Formula& formula, Formula::Node node, std::span<const Truth> values) {
  const WeightedSum& sum = formula.sum(node);
  TotalRange possible;
  auto weight = sum.weights.begin();
  for (const Formula::Node operand : formula.operands(node)) {
    const Truth value = values[operand.index];
    if (value == Truth::is_true || (value == Truth::unassigned && *weight < 0))
      possible.least += *weight;
    if (value == Truth::is_true || (value == Truth::unassigned && *weight > 0))
      possible.most += *weight;
    ++weight;
  }
  const TotalRange both = possible & compared_totals(sum);
  if (!both.is_empty() && both != possible) return Truth::unassigned;
  return to_truth(both.is_empty() == (sum.comparison == SumComparison::unequal));
}

void require_no_overflow(const WeightedSum& sum) {
  std::int64_t positive = 0;
  std::int64_t negative = 0;
  bool overflows = sum.bound == INT64_MIN;
  for (const std::int64_t weight : sum.weights) {
    overflows |= weight < 0 ? __builtin_sub_overflow(negative, weight, &negative)
                            : __builtin_add_overflow(positive, weight, &positive);
  }
  if (overflows) throw Error("the sum overflows: its totals and bound must be within 2^63 - 1");
}

Formula combine(Connective connective, Formula left, const Formula& right) {
  const Formula::Node left_root = left.root();
  left.add(connective, {left_root, left.add_formula(right)});
  return left;
}

}  // namespace

Formula::Node Formula::append(Entry entry) {
  if (entries_.size() >= UINT32_MAX || operands_.size() >= UINT32_MAX) {
    throw Error("a formula is past the limit of 2^32 parts");
  }
  entries_.push_back(entry);
  return root();
}

Formula::Node Formula::add_constant(bool value) {
  return append({value ? Connective::constant_true : Connective::constant_false, 0, 0});
}

Formula::Node Formula::add_symbol(Variable variable) {
  return append({Connective::symbol, variable.index(), 0});
}

Formula::Node Formula::add_literal(Literal literal) {
  if (literal.is_positive()) return add_symbol(literal.variable());
  const auto negate = [&] { return add(Connective::negation, {add_symbol(literal.variable())}); };
  return all_or_nothing(negate, entries_);
}

Formula::Node Formula::add_clause(ClauseView clause) {
  std::vector<Node> literals;
  literals.reserve(clause.size());
  const auto join = [&] {
    for (const Literal literal : clause) literals.push_back(add_literal(literal));
    return literals.size() == 1 ? literals.front() : add(Connective::disjunction, literals);
  };
  return all_or_nothing(join, entries_, operands_);
}

Formula::Node Formula::append(Connective connective, std::span<const Node> operands,
                              std::int32_t bound) {
  const auto is_missing = [this](Node operand) { return operand.index >= size(); };
  if (std::ranges::any_of(operands, is_missing)) throw Error("an operand is not in the formula");
  const std::size_t start = operands_.size();
  // The operands may be a view of this formula's own, which growing would move.
  std::vector<Node> copy;
  if (start + operands.size() > operands_.capacity() && start != 0) {
    copy.assign(operands.begin(), operands.end());
    operands = copy;
  }
  const auto store = [&] {
    operands_.resize(start + operands.size());
    std::ranges::copy(operands, operands_.begin() + static_cast<std::ptrdiff_t>(start));
    return append({connective, static_cast<std::uint32_t>(start),
                   static_cast<std::uint32_t>(operands.size()), bound});
  };
  return all_or_nothing(store, operands_);
}

Formula::Node Formula::add(Connective connective, std::span<const Node> operands) {
  if (!takes(connective, operands.size())) throw Error("the operands do not fit the connective");
  return append(connective, operands, 0);
}

Formula::Node Formula::add_cardinality(Connective connective, std::int32_t bound,
                                       std::span<const Node> operands) {
  if (!is_cardinality(connective)) throw Error("the connective takes no bound");
  return append(connective, operands, bound);
}

Formula::Node Formula::add_sum(WeightedSum sum, std::span<const Node> operands) {
  if (sum.weights.size() != operands.size()) throw Error("a sum needs a weight for each operand");
  if (sum.comparison > SumComparison::unequal)
    throw Error("a sum needs one of the six comparisons");
  if (sum.decimal_places > 18) throw Error("a sum has at most 18 decimal places");
  require_no_overflow(sum);
  const auto store = [&] {
    sums_.push_back(std::move(sum));
    return append(Connective::sum, operands, static_cast<std::int32_t>(sums_.size() - 1));
  };
  return all_or_nothing(store, sums_);
}

Formula::Node Formula::add_formula(const Formula& other) {
  const auto node_shift = static_cast<std::uint32_t>(entries_.size());
  const auto operand_shift = static_cast<std::uint32_t>(operands_.size());
  // By index and with the sizes fixed first, as `other` may be this formula.
  const std::size_t node_count = std::size_t{other.root().index} + 1;
  const auto copy = [&] {
    operands_.resize(operands_.size() + other.operands_.size());
    for (std::size_t index = operand_shift; index < operands_.size(); ++index) {
      operands_[index] = {other.operands_[index - operand_shift].index + node_shift};
    }
    for (std::size_t index = 0; index < node_count; ++index) {
      Entry entry = other.entries_[index];
      if (entry.connective != Connective::symbol) entry.payload += operand_shift;
      if (entry.connective == Connective::sum) {
        sums_.push_back(other.sums_[static_cast<std::size_t>(entry.bound)]);
        entry.bound = static_cast<std::int32_t>(sums_.size() - 1);
      }
      append(entry);
    }
  };
  all_or_nothing(copy, entries_, operands_, sums_);
  return root();
}

Formula::Node Formula::root() const {
  if (entries_.empty()) throw Error("the formula is empty");
  return {static_cast<std::uint32_t>(entries_.size() - 1)};
}

std::span<const Formula::Node> Formula::operands(Node node) const {
  const Entry& entry = entries_[node.index];
  if (entry.operand_count == 0) return {};
  return {operands_.data() + entry.payload, entry.operand_count};
}

std::optional<Literal> Formula::as_literal(Node node) const {
  const bool negated = connective(node) == Connective::negation;
  if (negated) node = operands(node).front();
  if (connective(node) != Connective::symbol) return std::nullopt;
  return Literal(variable(node), !negated);
}

std::optional<Clause> Formula::as_clause(Node node) const {
  if (const auto literal = as_literal(node)) return Clause{*literal};
  if (connective(node) != Connective::disjunction) return std::nullopt;
  Clause clause;
  for (const Node operand : operands(node)) {
    const auto literal = as_literal(operand);
    if (!literal) return std::nullopt;
    clause.add(*literal);
  }
  return clause;
}

std::vector<Variable> Formula::variables() const {
  std::vector<Variable> found;
  for (const Entry& entry : entries_) {
    if (entry.connective == Connective::symbol) found.emplace_back(entry.payload);
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Truth Formula::value(const Assignment& assignment) const {
  std::vector<Truth> values(size());
  const auto value_of = [&](Node node) {
    const std::span<const Node> parts = operands(node);
    const auto fold = [&](Truth result, auto step) {
      for (const Node part : parts) result = step(result, values[part.index]);
      return result;
    };
    // With false < unassigned < true, "and" is the least and "or" the greatest.
    const auto least = [](Truth left, Truth right) { return std::min(left, right); };
    const auto greatest = [](Truth left, Truth right) { return std::max(left, right); };
    switch (connective(node)) {
      case Connective::constant_false:
        return Truth::is_false;
      case Connective::constant_true:
        return Truth::is_true;
      case Connective::symbol:
        return assignment.value(variable(node));
      case Connective::negation:
        return ~values[parts[0].index];
      case Connective::conjunction:
        return fold(Truth::is_true, least);
      case Connective::disjunction:
        return fold(Truth::is_false, greatest);
      case Connective::exclusive_or:
        return fold(Truth::is_false, exclusive_or);
      case Connective::equivalence:
        return fold(Truth::is_true, exclusive_or);
      case Connective::at_most:
      case Connective::at_least:
      case Connective::exactly:
        return value_of_count(*this, node, values);
      case Connective::sum:
        return value_of_sum(*this, node, values);
      case Connective::implication:
        break;
    }
    return greatest(~values[parts[0].index], values[parts[1].index]);
  };
  for (std::uint32_t index = 0; index < size(); ++index) values[index] = value_of({index});
  return values[root().index];
}

Formula operator~(Formula operand) {
  operand.add(Connective::negation, {operand.root()});
  return operand;
}

Formula operator&(Formula left, const Formula& right) {
  return combine(Connective::conjunction, std::move(left), right);
}

Formula operator|(Formula left, const Formula& right) {
  return combine(Connective::disjunction, std::move(left), right);
}

Formula implies(Formula premise, const Formula& conclusion) {
  return combine(Connective::implication, std::move(premise), conclusion);
}

Formula iff(Formula left, const Formula& right) {
  return combine(Connective::equivalence, std::move(left), right);
}

}  // namespace satkit
