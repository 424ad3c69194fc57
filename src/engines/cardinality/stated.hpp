#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "logic/bounds/bounds.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"

namespace satkit::cardinality {

/// A sentence that wants at least, or at most, `count` of the literals true.
struct Quota {
  std::size_t sentence = 0;
  std::vector<Literal> literals;
  std::size_t count = 0;
  /// The sentences that make its other literals false.
  std::vector<std::size_t> facts;
};

/// Why a KB has no model: the needs share no literal, and together want more true ones than the
/// caps allow, even if every literal outside of the caps were true that no fact rules out.
struct StatedArgument {
  std::vector<Quota> needs;
  std::vector<Quota> caps;
  std::size_t uncapped_count = 0;
  /// All that it rests on, facts included, ascending. They have no model on their own.
  std::vector<std::size_t> sentences;
};

/// Looks for a pigeonhole argument in what the sentences say, so no encoding can hide one.
/// `bounds` are the KB's. Throws `Interrupted`.
std::optional<StatedArgument> refute_stated_bounds(const KB& kb,
                                                   std::span<const StatedBound> bounds,
                                                   const Limits& limits);

/// Writes a DRAT refutation if each need is a clause and it is not too long; else nothing.
/// Returns whether it did. Throws `Interrupted`.
bool write_refutation(const StatedArgument& argument, const KB& kb, ProofObserver& proof,
                      const Limits& limits);

/// The first line says that these sentences need more than these allow, and the others list the
/// first few of each.
std::vector<std::string> explain(const StatedArgument& argument, const KB& kb);

}  // namespace satkit::cardinality
