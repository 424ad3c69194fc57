// Which encoding a bound gets.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "logic/bounds/linear_bound.hpp"
#include "logic/bounds/sum_circuit.hpp"
#include "logic/bounds/totalizer.hpp"

namespace satkit {

enum class BoundEncoding {
  by_size,
  counter,  ///< This and the next are for counts. A sum that is no count gets its own by size.
  network,
  diagram,  ///< These are for sums, even those that are counts. They give way if they are vast.
  totalizer,
  watchdog,
  adder,
};

/// About how many helpers a count needs. The range is not empty.
std::uint64_t forecast_helpers(std::size_t item_count, CountRange range);

/// Whether it takes fewer digits to count the false items than the true ones.
bool is_cheaper_negated(std::uint64_t total, std::uint64_t least, std::uint64_t most);

/// The range is not empty.
SumCircuit circuit_for_count(std::size_t item_count, CountRange range, BoundEncoding encoding);

// These take a normalised bound that is no constant.

/// The one that propagates best among those that are small. Not for `totalizer`.
SumCircuit circuit_for_sum(const LinearBound& bound, BoundEncoding encoding);
std::variant<SumCircuit, Totalizer> plan_for_sum(const LinearBound& bound, BoundEncoding encoding);

}  // namespace satkit
