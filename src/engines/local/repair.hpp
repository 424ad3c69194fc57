#pragma once

#include <optional>
#include <span>

#include "logic/bounds/bounds.hpp"
#include "satkit/assignment.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// A short local search on the bounds as they are stated, where a queen moves in two flips and no
/// helper is in the way (Minton and others, 1992; Walser, 1997). It gives up after some passes'
/// worth of work. `bounds` are the KB's. The model has the helpers too. Throws `Interrupted`.
std::optional<Assignment> repair_stated_bounds(const KB& kb, std::span<const StatedBound> bounds,
                                               std::uint64_t seed, const Limits& limits);

}  // namespace satkit
