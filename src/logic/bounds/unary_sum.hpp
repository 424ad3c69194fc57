// Circuits that count in unary digits.

#pragma once

#include <cstddef>
#include <cstdint>

#include "core/count_range.hpp"
#include "logic/bounds/linear_bound.hpp"
#include "logic/bounds/sum_circuit.hpp"

namespace satkit {

// The range is not empty. A forecast is about how many gates there would be, when the count must
// reach `highest`.

/// Sinz's sequential counter (2005), of n k gates.
SumCircuit sequential_counter(std::size_t input_count, CountRange range);

/// A cardinality network of odd-even merges (Asín and others, 2011), of n log² k gates.
SumCircuit cardinality_network(std::size_t input_count, CountRange range);
std::uint64_t forecast_network(std::size_t input_count, std::size_t highest);

/// The global polynomial watchdog (Bailleux, Boufkhad and Roussel, 2009): a network for each binary
/// digit of the weights, which carries half of its count to the next. Unit propagation notes as
/// soon as either side of the bound cannot be met. The bound is normalised, and no constant.
SumCircuit polynomial_watchdog(const LinearBound& bound);
std::uint64_t forecast_watchdog(const LinearBound& bound);

}  // namespace satkit
