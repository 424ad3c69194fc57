#pragma once

#include "reason/optimize/relaxation.hpp"

namespace satkit::maxsat {

/// Restates the cost where unit propagation shows that at most one of some goals can hold, or at
/// most one can fail. The first raises the least cost at once, where cores would take a step for
/// each goal (Ignatiev, Morgado and Marques-Silva). The second lets one literal stand for a choice
/// among prices, so that cores are short.
void restate_at_most_ones(Goals& cost, cdcl::Engine& engine, const Limits& limits);

}  // namespace satkit::maxsat
