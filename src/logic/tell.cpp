// Clauses for solvers, which may have helpers.

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "logic/bounds/bounds.hpp"
#include "logic/circuit.hpp"
#include "logic/rewrite.hpp"
#include "logic/subsumption.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

// G. S. Tseitin's encoding: a helper stands for each gate, and clauses make the two equivalent.
class TseitinEncoder {
 public:
  TseitinEncoder(const Circuit& circuit, Symbols& symbols, std::vector<Formula>* steps)
      : circuit_(circuit), symbols_(symbols), steps_(steps), literals_(circuit.size()) {}

  std::vector<Clause> encode(std::span<const Wire> roots) && {
    for (const std::optional<Wire> wire : wires_to_define(roots)) {
      if (wire) define(*wire);
    }
    for (const Wire root : roots) {
      Clause& clause = clauses_.emplace_back();
      for (const Wire disjunct : disjuncts(root)) clause.add(literal_of(disjunct));
      if (steps_ != nullptr) steps_->emplace_back(clause);
    }
    return std::move(clauses_);
  }

 private:
  // For each gate below the roots, a wire as it is used, so that a helper stands for an "or" as
  // written and not for its negation.
  std::vector<std::optional<Wire>> wires_to_define(std::span<const Wire> roots) const {
    std::vector<std::optional<Wire>> wires(circuit_.size());
    for (const Wire root : roots) {
      for (const Wire disjunct : disjuncts(root)) wires[disjunct.gate()] = disjunct;
    }
    for (std::size_t gate = wires.size(); gate-- > 0;) {
      if (!wires[gate]) continue;
      for (const Wire input : circuit_.inputs(*wires[gate])) {
        wires[input.gate()] = input.negated_if(circuit_.is_disjunction(*wires[gate]));
      }
    }
    return wires;
  }

  // A disjunction that is simply asserted needs no helper of its own.
  std::vector<Wire> disjuncts(Wire root) const {
    if (!circuit_.is_disjunction(root) || circuit_.is_shared(root)) return {root};
    std::vector<Wire> wires;
    for (const Wire input : circuit_.inputs(root)) wires.push_back(~input);
    return wires;
  }

  Literal literal_of(Wire wire) const {
    if (circuit_.kind(wire) == Circuit::Kind::symbol) return circuit_.literal(wire);
    return wire.is_negated() ? ~literals_[wire.gate()] : literals_[wire.gate()];
  }

  void define(Wire wire) {
    if (circuit_.kind(wire) == Circuit::Kind::symbol) return;
    const Literal output(symbols_.add_helper(), !wire.is_negated());
    literals_[wire.gate()] = output;
    const std::span<const Wire> inputs = circuit_.inputs(wire);
    if (circuit_.kind(wire) == Circuit::Kind::parity) {
      define_parity(output, literal_of(inputs[0]), literal_of(inputs[1]));
    } else {
      define_conjunction(output, inputs);
    }
    if (steps_ != nullptr) steps_->push_back(definition_of(wire));
  }

  void define_conjunction(Literal output, std::span<const Wire> inputs) {
    Clause all_imply_output{output};
    for (const Wire input : inputs) {
      clauses_.push_back({~output, literal_of(input)});
      all_imply_output.add(~literal_of(input));
    }
    clauses_.push_back(std::move(all_imply_output));
  }

  void define_parity(Literal output, Literal left, Literal right) {
    clauses_.push_back({~output, left, right});
    clauses_.push_back({~output, ~left, ~right});
    clauses_.push_back({output, ~left, right});
    clauses_.push_back({output, left, ~right});
  }

  Formula definition_of(Wire wire) const {
    Formula gate;
    std::vector<Formula::Node> operands;
    for (const Wire input : circuit_.inputs(wire)) {
      operands.push_back(
          gate.add_literal(literal_of(input.negated_if(circuit_.is_disjunction(wire)))));
    }
    if (circuit_.kind(wire) == Circuit::Kind::parity) {
      gate.add(wire.is_negated() ? Connective::equivalence : Connective::exclusive_or, operands);
    } else {
      gate.add(wire.is_negated() ? Connective::disjunction : Connective::conjunction, operands);
    }
    return iff(Formula(literal_of(wire)), gate);
  }

  const Circuit& circuit_;
  Symbols& symbols_;
  std::vector<Formula>* steps_;
  std::vector<Literal> literals_;  // Of each gate that has a helper.
  std::vector<Clause> clauses_;
};

// Distribution may give this many literals, and this many more for each one written.
constexpr double free_literals = 200;
constexpr double growth_factor = 4;

// The literals under each gate. A shared gate counts as one, so all together stay linear.
std::vector<double> written_sizes(const Circuit& circuit) {
  std::vector<double> sizes(circuit.size());
  for (std::size_t gate = 0; gate < circuit.size(); ++gate) {
    for (const Wire input : circuit.inputs(Wire(gate))) sizes[gate] += sizes[input.gate()];
    if (circuit.inputs(Wire(gate)).empty() || circuit.is_shared(Wire(gate))) sizes[gate] = 1;
  }
  return sizes;
}

std::vector<Clause> clauses_for_solvers(const Formula& formula, Symbols& symbols) {
  const Circuit circuit(formula);
  const std::vector<DistributedSize> distributed = distributed_sizes(circuit);
  const std::vector<double> written = written_sizes(circuit);
  std::vector<Wire> small;
  std::vector<Wire> large;
  for (const Wire conjunct : circuit.conjuncts()) {
    const double allowed = free_literals + growth_factor * written[conjunct.gate()];
    (distributed[conjunct.code()].literals <= allowed ? small : large).push_back(conjunct);
  }
  std::vector<Clause> clauses = distribute(circuit, small);
  const Limits none;
  Pacer pacer(none);
  remove_tautologies(clauses, pacer);
  if (!large.empty()) {
    std::ranges::move(encode_tseitin(circuit, large, symbols), std::back_inserter(clauses));
  }
  return clauses;
}

// `add_rest` is for what is left once the bounds have their own clauses.
template <typename AddRest>
ClauseSet clauses_of(const Formula& formula, Symbols& symbols, AddRest add_rest) {
  cover(symbols, formula);  // Or a helper could take the number of one of its variables.
  ClauseSet clauses;
  if (has_bounds(formula)) {
    add_rest(encode_bounds(formula, {symbols, clauses}), symbols, clauses);
  } else {
    add_rest(formula, symbols, clauses);
  }
  return clauses;
}

void add_tseitin_clauses(const Formula& formula, Symbols& symbols, ClauseSet& clauses) {
  const Circuit circuit(formula);
  for (const Clause& clause : encode_tseitin(circuit, circuit.conjuncts(), symbols))
    clauses.add(clause);
}

}  // namespace

std::vector<Clause> encode_tseitin(const Circuit& circuit, std::span<const Wire> roots,
                                   Symbols& symbols, std::vector<Formula>* steps) {
  return TseitinEncoder(circuit, symbols, steps).encode(roots);
}

void add_clauses_for_solvers(const Formula& formula, Symbols& symbols, ClauseSet& clauses) {
  if (formula.connective(formula.root()) == Connective::constant_true) return;
  for (const Clause& clause : clauses_for_solvers(formula, symbols)) clauses.add(clause);
}

void tell(KB& kb, Formula formula, std::size_t line) {
  if (const auto clause = formula.as_clause(formula.root())) return kb.add_clause(*clause, line);
  const ClauseSet clauses = clauses_of(formula, kb.symbols(), add_clauses_for_solvers);
  kb.add_encoded(std::move(formula), clauses, line);
}

std::vector<Clause> to_tseitin(const Formula& formula, Symbols& symbols) {
  const ClauseSet flat = clauses_of(formula, symbols, add_tseitin_clauses);
  std::vector<Clause> clauses;
  clauses.reserve(flat.size());
  for (std::size_t index = 0; index < flat.size(); ++index) clauses.emplace_back(flat[index]);
  return clauses;
}

}  // namespace satkit
