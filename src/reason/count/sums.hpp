#pragma once

#include <optional>

#include "reason/count/problem.hpp"

namespace satkit::counting {

/// What `total_of` gives for the KB's problem, by dynamic programming over the totals of its sums.
/// Search on the clauses of a sum cannot see that two branches have reached the same total.
///
/// Nothing if there is no weighted sum or wide count, if there is a projection, or if the rest of
/// the KB makes for far more states than the sums do. Throws `Interrupted`.
std::optional<Total> total_by_sums(const KB& kb, const CountOptions& options,
                                   Arithmetic::Precision precision, const Limits& limits);

}  // namespace satkit::counting
