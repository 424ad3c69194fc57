#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "reason/explain/probing/candidates.hpp"

namespace satkit {

/// Finds the undecided sentences that consist of blocked clauses, which no MUS has (Belov,
/// Järvisalo and Marques-Silva). Throws `Interrupted`.
void find_blocked_sentences(const KB& kb, std::span<Necessity> necessities, const Limits& limits);

/// In the tracing solver's ticks.
struct ProbeBudget {
  std::uint64_t each = 0;     ///< For one search.
  std::uint64_t in_vain = 0;  ///< For all searches together that end without an answer.
  /// Probing ends early if, at its pace, deciding all sentences would take longer.
  std::uint64_t horizon = UINT64_MAX;
};

/// Leaves undecided sentences out, solves the rest for a short time, and notes in `necessities`
/// what that shows. The sentences that are not dropped must have no model, and still have none
/// afterwards.
///
/// Models are mostly easy to find, so a search without an answer suggests that a sentence can go.
/// If there were any, it returns the necessities as they are if that guess is right. Throws
/// `Interrupted`, with `necessities` up to date.
std::optional<std::vector<Necessity>> probe_sentences(const KB& kb,
                                                      std::vector<Necessity>& necessities,
                                                      const ProbeBudget& budget,
                                                      const Limits& limits);

}  // namespace satkit
