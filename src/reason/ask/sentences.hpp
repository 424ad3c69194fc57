#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/result.hpp"

namespace satkit {

std::vector<std::uint32_t> sentence_of_each_clause(const KB& kb);

/// These sentences of the KB, over the same symbols. Throws `Interrupted`.
KB excerpt(const KB& kb, std::span<const std::size_t> sentences, const Limits& limits);

/// The sentences that hold these clauses. Both are ascending.
std::vector<std::size_t> sentences_with(const KB& kb, std::span<const std::size_t> clauses);

/// The negation, but not a double one: that would hide a clause or a bound from the engines.
Formula opposite_of(const Formula& formula);

/// The KB with one more sentence.
KB with_sentence(KB kb, const Formula& sentence);

/// The KB without this sentence, its helpers, and the named symbols that only it has.
KB without_sentence(const KB& kb, std::size_t index);

/// Adds the symbols of `other`, by name, and those of its sentences and objectives that `kb` lacks.
void merge_into(KB& kb, const KB& other);

/// The sentence's clauses by distribution, if there are at most 10,000; else as the KB has them.
std::vector<Clause> plainest_clauses(const KB& kb, const Sentence& sentence, const Limits& limits);

/// The KB with those clauses for each sentence; nothing if it has no helpers to be rid of.
std::optional<KB> with_plainest_clauses(const KB& kb, const Limits& limits);

}  // namespace satkit
