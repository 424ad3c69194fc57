#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/clause_set.hpp"
#include "core/numbers/random.hpp"
#include "engines/cdcl/state/budget.hpp"

namespace satkit::cdcl {

/// What a few clauses imply.
struct SweepFindings {
  bool is_refuted = false;
  std::vector<Literal> units;
  std::vector<std::array<Literal, 2>> equivalences;
  /// Steps of a proof, after which all of the above are RUP.
  ClauseSet lemmas;
  std::uint64_t ticks = 0;

  bool empty() const { return !is_refuted && units.empty() && equivalences.empty(); }
};

/// Finds the backbone and equivalences of a small formula with an engine of its own. Each model
/// rules out some candidates, and the rest are put to it as assumptions.
SweepFindings examine_neighbourhood(const ClauseSet& clauses, bool needs_lemmas, Random& random,
                                    const Budget& budget);

}  // namespace satkit::cdcl
