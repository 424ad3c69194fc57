#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "reason/explain/core_finder.hpp"
#include "satkit/reasoner.hpp"
#include "satkit/resolution.hpp"

namespace satkit {

struct CoreOptions {
  unsigned threads = 1;
  /// What the portfolio made of the KB, if it was asked for a core already.
  Finding first;
  /// Give probes next to no time, so that tests reach guessing on small KBs.
  bool short_probes = false;
};

/// A minimal set of the sentences before `first_fixed` that has no model together with all the
/// later ones. The KB must be known to have none. Progress counts the smallest set so far.
Reason minimal_core(const KB& kb, std::size_t first_fixed, const Limits& limits = {},
                    const CoreOptions& options = {});

/// The sentences of a short refutation by unit propagation, if there is one. Throws `Interrupted`.
std::optional<std::vector<std::size_t>> core_by_propagation(const KB& kb, const Limits& limits);

/// Derives the empty clause from these sentences of the KB. It is too large if the resolvents hold
/// `most_literals` more literals than the sentences. Throws `Error` if they have a model.
Refutation refute(const KB& kb, std::span<const std::size_t> sentences, std::size_t most_literals,
                  const Limits& limits = {});

/// Drops steps that a refutation can do without. Returns the work, which ends at about `budget`.
std::uint64_t shorten(std::vector<ResolutionStep>& steps, std::uint64_t budget,
                      const Limits& limits = {});

}  // namespace satkit
