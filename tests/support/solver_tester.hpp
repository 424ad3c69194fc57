#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "engines/cdcl/statistics.hpp"
#include "satkit/kb.hpp"
#include "satkit/result.hpp"

namespace satkit::test {

struct SolverCase {
  KB question;  ///< The clauses of the last call, and its assumptions as units.
  Status answer = Status::unknown;
  std::uint64_t calls = 0;
  cdcl::Statistics statistics;
};

/// Drives the incremental engine with clauses, assumptions, hints, budgets and switches drawn from
/// the seed. Checks each model, each set of failed assumptions and each step of the proof, and
/// throws `std::logic_error` at a fault.
SolverCase run_solver_case(std::uint64_t seed);

struct TeamCase {
  Status answer = Status::unknown;
  unsigned thread = 0;  ///< That answered.
};

/// Has the clause learners of two to four threads take turns at random, on one thread so that a
/// fault repeats. Checks the model or the proof, and throws `std::logic_error` at a fault.
TeamCase run_team_case(std::uint64_t seed);

/// Every count under the name of its member.
std::vector<std::pair<std::string_view, std::uint64_t>> named(const cdcl::Statistics& counts);

}  // namespace satkit::test
