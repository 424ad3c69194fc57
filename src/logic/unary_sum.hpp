#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/count_range.hpp"

namespace satkit {

/// A circuit that tells whether the number of its true inputs is within a range.
class UnarySum {
 public:
  /// A place in a table of values: false, true, then the inputs, then the gates.
  using Signal = std::uint32_t;
  static constexpr Signal never = 0;
  static constexpr Signal always = 1;

  /// Stands for `already | (nearly & one_more)`, where `already` implies `nearly`.
  struct Gate {
    Signal already;
    Signal nearly;
    Signal one_more;
  };

  enum class Shape {
    counter,  ///< Sinz's sequential counter (2005), of n k gates.
    network,  ///< A cardinality network of odd-even merges (Asín and others, 2011): n log² k.
  };

  /// The range is not empty. Without a `shape`, the sizes choose. Throws `TooLarge`.
  UnarySum(std::size_t input_count, CountRange range, std::optional<Shape> shape = std::nullopt);

  static constexpr std::size_t most_gates = 50'000'000;
  /// About how many gates it takes to count up to `highest`, without making any.
  static std::uint64_t forecast(std::size_t input_count, std::size_t highest);

  /// Each comes after those that it reads, and each is needed for an output.
  std::span<const Gate> gates() const { return gates_; }
  Signal first_gate() const { return first_gate_; }
  /// The two outputs.
  Signal has_enough() const { return has_enough_; }
  Signal has_too_many() const { return has_too_many_; }

 private:
  // Entry t says that more than t inputs are true.
  using Digits = std::vector<Signal>;

  Digits count_in_turn(std::size_t lowest, std::size_t highest);
  Digits count_by_merging(std::size_t highest);
  Digits merge(const Digits& left, const Digits& right);
  Signal add(Gate gate);
  void drop_unused_gates();

  Signal first_gate_;
  std::vector<Gate> gates_;
  Signal has_enough_ = always;
  Signal has_too_many_ = never;
};

}  // namespace satkit
