#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "logic/bounds/linear_bound.hpp"

namespace satkit {

/// Gates that tell whether the true inputs are too few or too many, by number or by weight.
class SumCircuit {
 public:
  /// A place in a table of values: false, true, then the inputs, then the gates.
  using Signal = std::uint32_t;
  static constexpr Signal never = 0;
  static constexpr Signal always = 1;
  static constexpr Signal input(std::size_t place) { return static_cast<Signal>(2 + place); }

  enum class Kind : std::uint8_t {
    step,      ///< `already | (nearly & one_more)`, where `already` implies `nearly`.
    parity,    ///< An odd number of the three.
    majority,  ///< Two of the three.
  };
  struct Gate {
    Signal already;
    Signal nearly;
    Signal one_more;
    Kind kind = Kind::step;
  };

  static constexpr std::size_t most_gates = 50'000'000;

  explicit SumCircuit(std::size_t input_count) : first_gate_(input(input_count)) {}

  /// Makes no gate for a step that is a constant or one of its inputs. Throws `TooLarge`.
  Signal add(Gate gate);
  /// Ends the building, and drops the gates that neither output needs.
  void set_outputs(Signal has_enough, Signal has_too_many);

  /// Each comes after those that it reads.
  std::span<const Gate> gates() const { return gates_; }
  Signal first_gate() const { return first_gate_; }
  Signal has_enough() const { return has_enough_; }
  Signal has_too_many() const { return has_too_many_; }

 private:
  Signal first_gate_;
  std::vector<Gate> gates_;
  Signal has_enough_ = always;
  Signal has_too_many_ = never;
};

// The inputs of these circuits are the terms of a normalised bound that is no constant.

/// A reduced, ordered decision diagram (Abío and others, 2012), on which unit propagation draws all
/// that follows from either side. Nothing if it has more nodes than `most_nodes`.
std::optional<SumCircuit> decision_diagram(const LinearBound& bound, std::size_t most_nodes);

/// Full adders and a comparison (Warners, 1998; Eén and Sörensson, 2006). They are linear in the
/// digits of the weights, but unit propagation draws little until most terms have a value.
SumCircuit adder_network(const LinearBound& bound);

}  // namespace satkit
