#pragma once

#include <cstdint>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// An objective as MaxSAT has it: the constant, plus the weights of the clauses that are false, is
/// to be least. That is the objective's value, or its negative if it is to be maximised.
struct SoftClauses {
  Cost constant = 0;
  /// None is empty or a tautology, or repeats a literal.
  KB clauses;
  std::vector<std::uint64_t> weights;  ///< Above 0.
};

/// A term that is no clause gets a helper that implies it, by a sentence that `hard` gains. So an
/// assignment may cost more than the objective says, but each has a twin that costs just that.
/// Throws `Interrupted`.
SoftClauses to_soft_clauses(const Objective& objective, KB& hard, const Limits& limits = {});

/// Turns a cost of those clauses into the objective's value, and back.
inline Cost signed_for(const Objective& objective, Cost cost) {
  return objective.kind() == Objective::Kind::maximize ? -cost : cost;
}

}  // namespace satkit
