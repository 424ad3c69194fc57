#pragma once

#include "logic/soft_clauses.hpp"
#include "satkit/write.hpp"

namespace satkit {

/// A KB with all its objectives as one, for the formats of other optimisers.
struct WeightedProblem {
  KB hard;
  SoftClauses soft;
};

/// Throws `Error` if the weights overflow.
WeightedProblem to_weighted_problem(const KB& kb);

// `kb` is the problem's source. A comment says how the cost relates to its objectives.

/// The form of the MaxSAT Evaluations since 2022.
void write_wcnf(const WeightedProblem& problem, const KB& kb, const TextSink& sink);
void write_opb(const WeightedProblem& problem, const KB& kb, const TextSink& sink);

}  // namespace satkit
