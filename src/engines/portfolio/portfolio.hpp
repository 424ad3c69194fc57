#pragma once

#include <functional>

#include "engines/portfolio/schedule.hpp"
#include "satkit/solve.hpp"

namespace satkit::portfolio {

/// Told on the calling thread, after each of its turns, what effort that has spent in all. True
/// stops the run. May be empty.
using TurnListener = std::function<bool(Effort spent)>;

/// `satkit::solve`, with a listener.
SolveResult run(const KB& kb, const SolveOptions& options, const Limits& limits,
                const TurnListener& after_turn, const Ledger& ledger = {});

}  // namespace satkit::portfolio
