#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/numbers/random.hpp"
#include "engines/symmetry/permutation.hpp"
#include "engines/symmetry/simplified_formula.hpp"

namespace satkit::symmetry {

/// A way to break a symmetry. If a model makes some follower true, a symmetry turns it into one
/// that makes the leader true. So the followers may be taken to imply the leader.
struct BreakingStep {
  enum class Kind {
    cuts,      ///< That is all.
    clause,    ///< The leader and its followers are a clause, so the leader is true.
    negation,  ///< Its one follower is its negation, so the leader is true.
  };

  Kind kind;
  Orbit orbit;
  std::vector<Literal> followers;
  /// One more symmetry of the step, which moves few variables. For proofs alone.
  std::optional<Permutation> small;
};

struct Round {
  /// The symmetries of each fix the variables of the clauses that earlier ones add.
  std::vector<BreakingStep> steps;
  std::size_t moved_variables = 0;
  /// A hasty round left off where a patient one might find more.
  bool is_cut_short = false;
};

/// How much work may go to searches that find nothing: some two milliseconds, or twenty.
enum class Pace { hasty, patient };

/// Looks at the formula once.
Round find_round(SimplifiedFormula& formula, Pace pace, bool has_proof, Random& random,
                 EarnedBudget& budget);

}  // namespace satkit::symmetry
