#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "reason/explain/tracing/derivations.hpp"

namespace satkit {

/// A working copy of the sentences of a KB that are necessary or undecided, numbered anew, as
/// are their variables. No clause repeats a literal.
struct Candidates {
  /// Takes the necessity of each sentence of the KB. Throws `Interrupted`.
  Candidates(const KB& kb, std::span<const Necessity> all_necessities, const Limits& limits);

  std::size_t size() const { return necessities.size(); }
  Necessity necessity_of_clause(std::size_t clause) const {
    return necessities[sentence_of[clause]];
  }

  ClauseSet clauses;
  std::vector<std::uint32_t> sentence_of;  ///< For each clause.
  // For each sentence.
  std::vector<Necessity> necessities;
  std::vector<std::uint32_t> sources;        ///< Its index in the KB.
  std::vector<std::uint32_t> first_clauses;  ///< With one more at the end.
};

}  // namespace satkit
