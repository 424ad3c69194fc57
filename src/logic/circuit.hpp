#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "core/work/pacer.hpp"
#include "satkit/formula.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// The output of a gate, or its negation.
class Wire {
 public:
  constexpr Wire() = default;
  constexpr explicit Wire(std::size_t gate, bool negated = false)
      : code_(2 * gate + (negated ? 1 : 0)) {}

  constexpr std::size_t gate() const { return code_ / 2; }
  constexpr bool is_negated() const { return code_ % 2 != 0; }
  /// A dense index for tables.
  constexpr std::size_t code() const { return code_; }

  constexpr Wire operator~() const { return Wire(gate(), !is_negated()); }
  constexpr Wire negated_if(bool condition) const { return condition ? ~*this : *this; }
  friend constexpr bool operator==(Wire, Wire) = default;

 private:
  std::size_t code_ = 0;
};

/// A formula in the few shapes that conversions need: constants are folded away, negations lie on
/// the wires, and nested conjunctions are merged. Inputs come before their gate.
class Circuit {
 public:
  /// A conjunction has two inputs or more, or none for the constant true. A parity has two.
  enum class Kind : std::uint8_t { symbol, conjunction, parity };
  /// Whether a conjunction with several users is merged into each, which may square the size.
  enum class Shared { keep, merge };

  /// Throws `Interrupted` at the limits.
  explicit Circuit(const Formula& given, Shared shared = Shared::keep, const Limits& limits = {});

  std::size_t size() const { return gates_.size(); }
  Wire output() const { return output_; }
  /// Wires whose conjunction is the output.
  std::span<const Wire> conjuncts() const;

  Kind kind(Wire wire) const { return gates_[wire.gate()].kind; }
  bool is_disjunction(Wire wire) const {
    return kind(wire) == Kind::conjunction && wire.is_negated();
  }
  bool is_shared(Wire wire) const { return gates_[wire.gate()].users > 1; }
  /// For the wire of a symbol.
  Literal literal(Wire wire) const {
    return Literal(gates_[wire.gate()].variable, !wire.is_negated());
  }
  /// Those of the wire's gate, whether or not the wire is negated.
  std::span<const Wire> inputs(Wire wire) const {
    const Gate& gate = gates_[wire.gate()];
    return std::span(inputs_).subspan(gate.first_input, gate.input_count);
  }

  /// For each wire's code, how often it is asked for when negations are pushed down from `roots`.
  std::vector<std::size_t> demand(std::span<const Wire> roots, const Limits& limits = {}) const;

 private:
  struct Gate {
    Kind kind = Kind::conjunction;
    Variable variable;
    std::size_t first_input = 0;
    std::size_t input_count = 0;
    std::size_t users = 0;
  };
  static constexpr Wire true_wire{0};

  Wire add_node(const Formula& formula, Formula::Node node, std::vector<Wire>& operands);
  Wire add_conjunction(std::vector<Wire>& inputs);
  Wire add_parity(Wire left, Wire right);
  Wire add_gate(Kind kind, std::span<const Wire> inputs);
  void count_users(Pacer& pacer);
  void merge_conjunctions(Shared shared, Pacer& pacer);

  std::vector<Gate> gates_;
  std::vector<Wire> inputs_;
  Wire output_;
};

/// The clauses of the conjunction of `roots` by distributing "or" over "and", just as they come.
/// Ask `distributed_sizes` first.
std::vector<Clause> distribute(const Circuit& circuit, std::span<const Wire> roots);

/// The same without tautologies, repeats and subsumed clauses, which are removed on the way.
/// Throws `TooLarge` or `Interrupted`.
std::vector<Clause> distribute_and_simplify(const Circuit& circuit, Wire root,
                                            const Limits& limits);

/// Reals, as the counts may pass any integer.
struct DistributedSize {
  double clauses = 0;
  double literals = 0;
};

/// For each wire's code, what `distribute` would give.
std::vector<DistributedSize> distributed_sizes(const Circuit& circuit);

/// Tseitin's clauses for the conjunction of `roots`. `symbols` holds all of the circuit's variables
/// and gains the helpers. If `steps` is given, it gains the formulas that the clauses spell out.
std::vector<Clause> encode_tseitin(const Circuit& circuit, std::span<const Wire> roots,
                                   Symbols& symbols, std::vector<Formula>* steps = nullptr);

/// What `tell` makes of a formula without bounds: distribution where that stays small, else
/// Tseitin's clauses.
void add_clauses_for_solvers(const Formula& formula, Symbols& symbols, ClauseSet& clauses);

}  // namespace satkit
