#pragma once

#include <cstdint>

namespace satkit::cdcl {

/// What an engine has done, over all calls. Tests read most of it, to see that each technique
/// fires.
struct Statistics {
  std::uint64_t ticks = 0;
  std::uint64_t search_ticks = 0;  ///< The part that was not spent on simplifying or walking.
  std::uint64_t conflicts = 0;
  std::uint64_t decisions = 0;
  std::uint64_t propagations = 0;
  std::uint64_t restarts = 0;
  std::uint64_t reductions = 0;
  std::uint64_t mode_switches = 0;
  std::uint64_t rephasings = 0;
  std::uint64_t walks = 0;
  std::uint64_t lucky_models = 0;
  std::uint64_t chronological = 0;  ///< Backtracks of one level in place of a long jump.
  std::uint64_t imported = 0;       ///< Clauses of other engines.

  // Literals.
  std::uint64_t minimized = 0;
  std::uint64_t shrunk = 0;
  std::uint64_t failed_literals = 0;

  // Clauses.
  std::uint64_t subsumed = 0;
  std::uint64_t strengthened = 0;
  std::uint64_t vivified = 0;

  // Variables.
  std::uint64_t fixed = 0;
  std::uint64_t eliminated = 0;
  std::uint64_t eliminated_gates = 0;
  std::uint64_t substituted = 0;
  std::uint64_t congruent = 0;
  std::uint64_t swept = 0;
  std::uint64_t factored = 0;
  std::uint64_t restored = 0;
};

}  // namespace satkit::cdcl
