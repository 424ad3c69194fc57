#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "textbook/walksat/walk_state.hpp"

namespace satkit::local {

/// One bit for each of 256 clauses.
struct alignas(32) BitBlock {
  static constexpr std::size_t word_count = 4;
  static constexpr std::size_t size = 64 * word_count;

  std::array<std::uint64_t, word_count> words{};
};

/// The numbers of true literals in 256 clauses, in binary: one block for each digit.
struct CountBlock {
  BitBlock ones;
  BitBlock twos;
  BitBlock fours;
};

/// The rows that a flip reads and writes, each with a block for every 256 clauses.
struct FlipRows {
  std::span<CountBlock> counts;
  const BitBlock* gaining;  ///< The clauses that gain a true literal.
  const BitBlock* losing;   ///< Those that lose one.
  BitBlock* critical;       ///< Receives those that now have exactly one.
  BitBlock* changed;        ///< Receives those that became true or false.
  /// Receives a bit for each word of `changed`, set unless the word is 0.
  std::uint64_t* changed_words;
};

/// The inner loops of `BitWalk`. All sets of them give the same results.
struct BitKernels {
  void (*flip)(const FlipRows& rows);
  /// The number of bits that are set in both rows.
  std::uint32_t (*count_common)(std::span<const BitBlock> first, const BitBlock* second);
};

BitKernels portable_kernels();
/// The fastest that this processor can run.
BitKernels native_kernels();

/// A walk for formulas with few variables and many clauses, whose occurrence lists are long. Each
/// literal has a row with a bit for every clause, a flip updates 256 clauses at a time, and breaks
/// are counted on demand. For a seed it takes the very steps of `ListWalk`.
class BitWalk : public WalkState {
 public:
  /// Whether it can hold the problem, and is likely to be faster than following lists.
  static bool suits(const WalkClauses& problem);

  /// No clause may have over seven literals.
  explicit BitWalk(const WalkClauses& problem, BitKernels kernels = native_kernels());

  void reset(const Values& values);

  /// How many clauses would become false if this false literal were made true.
  std::uint32_t breaks(Literal literal) const {
    return kernels_.count_common(critical_, row(~literal));
  }

  ClauseView draw_false_clause(Random& random) const {
    return problem_->clause(false_clauses_.draw(random));
  }

  /// Makes a false literal true.
  void flip(Literal literal);

 private:
  const BitBlock* row(Literal literal) const { return &rows_[literal.code() * counts_.size()]; }

  BitKernels kernels_;
  std::vector<CountBlock> counts_;
  std::vector<BitBlock> rows_;
  std::vector<BitBlock> critical_;
  std::vector<BitBlock> changed_;
  std::vector<std::uint64_t> changed_words_;
};

}  // namespace satkit::local
