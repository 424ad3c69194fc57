#include "logic/circuit.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "logic/bounds/bounds.hpp"

namespace satkit {

Circuit::Circuit(const Formula& given, Shared shared, const Limits& limits) {
  Pacer pacer(limits);
  const Formula spelled_out = has_bounds(given) ? eliminate_bounds(given) : Formula();
  const Formula& formula = spelled_out.size() == 0 ? given : spelled_out;
  gates_.reserve(formula.size() + 1);
  gates_.emplace_back();  // That of `true_wire`.
  std::vector<Wire> wires(formula.size());
  std::vector<Wire> operands;
  for (Formula::Node node; node.index < formula.size(); ++node.index) {
    operands.clear();
    for (const Formula::Node operand : formula.operands(node)) {
      operands.push_back(wires[operand.index]);
    }
    wires[node.index] = add_node(formula, node, operands);
    pacer.throw_if_stopped(1 + operands.size());
  }
  output_ = wires[formula.root().index];
  count_users(pacer);
  merge_conjunctions(shared, pacer);
}

std::span<const Wire> Circuit::conjuncts() const {
  if (kind(output_) == Kind::conjunction && !output_.is_negated()) return inputs(output_);
  return {&output_, 1};
}

std::vector<std::size_t> Circuit::demand(std::span<const Wire> roots, const Limits& limits) const {
  Pacer pacer(limits);
  std::vector<std::size_t> counts(2 * size());
  for (const Wire root : roots) ++counts[root.code()];
  for (std::size_t gate = size(); gate-- > 0;) {
    for (const Wire wire : {Wire(gate), ~Wire(gate)}) {
      if (counts[wire.code()] == 0) continue;
      pacer.throw_if_stopped(1 + inputs(wire).size());
      for (const Wire input : inputs(wire)) {
        ++counts[input.negated_if(wire.is_negated()).code()];
        if (kind(wire) == Kind::parity) ++counts[input.negated_if(!wire.is_negated()).code()];
      }
    }
  }
  return counts;
}

Wire Circuit::add_node(const Formula& formula, Formula::Node node, std::vector<Wire>& operands) {
  switch (formula.connective(node)) {
    case Connective::constant_false:
      return ~true_wire;
    case Connective::constant_true:
      return true_wire;
    case Connective::symbol:
      gates_.push_back({.kind = Kind::symbol, .variable = formula.variable(node)});
      return Wire(size() - 1);
    case Connective::negation:
      return ~operands[0];
    case Connective::conjunction:
      return add_conjunction(operands);
    case Connective::disjunction:
      for (Wire& operand : operands) operand = ~operand;
      return ~add_conjunction(operands);
    case Connective::implication:
      operands[1] = ~operands[1];
      return ~add_conjunction(operands);
    case Connective::equivalence:
      return ~add_parity(operands[0], operands[1]);
    default:  // Exclusive or, as the bounds are gone.
      break;
  }
  Wire parity = ~true_wire;
  for (const Wire operand : operands) parity = add_parity(parity, operand);
  return parity;
}

Wire Circuit::add_conjunction(std::vector<Wire>& inputs) {
  if (std::ranges::find(inputs, ~true_wire) != inputs.end()) return ~true_wire;
  std::erase(inputs, true_wire);
  if (inputs.empty()) return true_wire;
  return inputs.size() == 1 ? inputs[0] : add_gate(Kind::conjunction, inputs);
}

Wire Circuit::add_parity(Wire left, Wire right) {
  if (left.gate() == true_wire.gate()) return right.negated_if(left == true_wire);
  if (right.gate() == true_wire.gate()) return left.negated_if(right == true_wire);
  return add_gate(Kind::parity, std::array{left, right});
}

Wire Circuit::add_gate(Kind kind, std::span<const Wire> inputs) {
  gates_.push_back({.kind = kind, .first_input = inputs_.size(), .input_count = inputs.size()});
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  return Wire(size() - 1);
}

void Circuit::count_users(Pacer& pacer) {
  gates_[output_.gate()].users = 1;
  for (std::size_t gate = size(); gate-- > 0;) {
    if (gates_[gate].users == 0) continue;
    pacer.throw_if_stopped(1 + gates_[gate].input_count);
    for (const Wire input : inputs(Wire(gate))) ++gates_[input.gate()].users;
  }
}

// From the output down, so that a long chain is walked once. Gates left unused become constants.
void Circuit::merge_conjunctions(Shared shared, Pacer& pacer) {
  std::vector<Wire> merged;
  merged.reserve(inputs_.size());
  std::vector<bool> used(size());
  used[output_.gate()] = true;
  std::vector<Wire> pending;
  const auto push_inputs = [&](Wire wire) {
    pending.insert(pending.end(), inputs(wire).rbegin(), inputs(wire).rend());
  };
  for (std::size_t gate = size(); gate-- > 0;) {
    if (!used[gate]) gates_[gate] = Gate();
    const std::size_t first = merged.size();
    push_inputs(Wire(gate));
    while (!pending.empty()) {
      const Wire input = pending.back();
      pending.pop_back();
      pacer.throw_if_stopped(1);
      if (gates_[gate].kind == Kind::conjunction && kind(input) == Kind::conjunction &&
          !input.is_negated() && (shared == Shared::merge || !is_shared(input))) {
        push_inputs(input);
      } else {
        merged.push_back(input);
        used[input.gate()] = true;
      }
    }
    gates_[gate].first_input = first;
    gates_[gate].input_count = merged.size() - first;
  }
  inputs_ = std::move(merged);
}

}  // namespace satkit
