#include "textbook/walksat/bit_walk.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <algorithm>
#include <bit>

namespace satkit::local {
namespace {

// The compiler maps this to whatever vectors the function that uses it may have.
using Lanes [[gnu::vector_size(sizeof(BitBlock)), gnu::may_alias]] = std::uint64_t;

Lanes& lanes(BitBlock& block) { return reinterpret_cast<Lanes&>(block); }
const Lanes& lanes(const BitBlock& block) { return reinterpret_cast<const Lanes&>(block); }

// Adds 1 to some counts and takes 1 from others, by a ripple of carries and borrows.
[[gnu::always_inline]] inline void flip_block(const FlipRows& rows, std::size_t block) {
  CountBlock& count = rows.counts[block];
  Lanes ones = lanes(count.ones);
  Lanes twos = lanes(count.twos);
  Lanes fours = lanes(count.fours);
  const Lanes was_true = ones | twos | fours;
  const Lanes losing = lanes(rows.losing[block]);
  const Lanes into_ones = lanes(rows.gaining[block]) | losing;
  const Lanes into_twos = into_ones & (ones ^ losing);
  const Lanes into_fours = into_twos & (twos ^ losing);
  lanes(count.ones) = ones ^= into_ones;
  lanes(count.twos) = twos ^= into_twos;
  lanes(count.fours) = fours ^= into_fours;
  lanes(rows.critical[block]) = ones & ~(twos | fours);
  lanes(rows.changed[block]) = was_true ^ (ones | twos | fours);
}

template <std::uint64_t (*nonzero_words)(const BitBlock&)>
[[gnu::always_inline]] inline void flip_blocks(const FlipRows rows) {
  constexpr std::size_t group = 64 / BitBlock::word_count;
  for (std::size_t first = 0; first < rows.counts.size(); first += group) {
    std::uint64_t summary = 0;
    for (std::size_t block = std::min(first + group, rows.counts.size()); block-- > first;) {
      flip_block(rows, block);
      summary = summary << BitBlock::word_count | nonzero_words(rows.changed[block]);
    }
    rows.changed_words[first / group] = summary;
  }
}

std::uint64_t nonzero_words_portable(const BitBlock& block) {
  std::uint64_t mask = 0;
  for (std::size_t word = 0; word < BitBlock::word_count; ++word) {
    mask |= std::uint64_t{block.words[word] != 0} << word;
  }
  return mask;
}

void flip_portable(const FlipRows& rows) { flip_blocks<nonzero_words_portable>(rows); }

std::uint32_t count_common_portable(std::span<const BitBlock> first, const BitBlock* second) {
  std::uint32_t count = 0;
  for (std::size_t block = 0; block < first.size(); ++block) {
    for (std::size_t word = 0; word < BitBlock::word_count; ++word) {
      count += std::popcount(first[block].words[word] & second[block].words[word]);
    }
  }
  return count;
}

#if defined(__x86_64__)

[[gnu::target("avx2")]] inline std::uint64_t nonzero_words_avx2(const BitBlock& block) {
  return _mm256_movemask_pd(reinterpret_cast<__m256d>(lanes(block) == 0)) ^ 0xfU;
}

[[gnu::target("avx2"), gnu::flatten]] void flip_avx2(const FlipRows& rows) {
  flip_blocks<nonzero_words_avx2>(rows);
}

// Common bits are rare. So the blocks are laid over one another, noting the places that are hit
// once and twice, and only those two blocks are counted. A third hit sends it the slow way.
[[gnu::target("avx2,popcnt"), gnu::flatten]] std::uint32_t count_common_avx2(
    std::span<const BitBlock> first, const BitBlock* second) {
  Lanes once{};
  Lanes twice{};
  Lanes thrice{};
  for (std::size_t block = 0; block < first.size(); ++block) {
    const Lanes common = lanes(first[block]) & lanes(second[block]);
    thrice |= twice & common;
    twice |= once & common;
    once |= common;
  }
  const auto overflow = reinterpret_cast<__m256i>(thrice);
  if (_mm256_testz_si256(overflow, overflow) == 0) return count_common_portable(first, second);
  std::uint32_t count = 0;
  for (std::size_t word = 0; word < BitBlock::word_count; ++word) {
    count += std::popcount(once[word]) + std::popcount(twice[word]);
  }
  return count;
}

#endif

std::size_t blocks_for(const WalkClauses& problem) {
  return (problem.clause_count() + BitBlock::size - 1) / BitBlock::size;
}

std::uint64_t word_at(const BitBlock* row, std::size_t word) {
  return row[word / BitBlock::word_count].words[word % BitBlock::word_count];
}

void set_bit(BitBlock& block, ClauseIndex clause, bool value = true) {
  block.words[clause / 64 % BitBlock::word_count] |= std::uint64_t{value} << (clause % 64);
}

}  // namespace

BitKernels portable_kernels() { return {flip_portable, count_common_portable}; }

BitKernels native_kernels() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return {flip_avx2, count_common_avx2};
#endif
  return portable_kernels();
}

bool BitWalk::suits(const WalkClauses& problem) {
  constexpr std::size_t most_bytes = 1 << 19;  // Rows must come from the second-level cache.
  const std::size_t blocks = blocks_for(problem);
  const std::size_t variables = problem.variable_count();
  if (blocks == 0 || problem.longest_clause() > 7) return false;
  if (2 * variables * blocks * sizeof(BitBlock) > most_bytes) return false;
  // A step passes over a row for each literal of a clause, and the flip costs about three more.
  const std::size_t passes = problem.longest_clause() + 3;
  return 2 * passes * (blocks + 8) * variables < 3 * problem.literal_count();
}

BitWalk::BitWalk(const WalkClauses& problem, BitKernels kernels)
    : WalkState(problem),
      kernels_(kernels),
      counts_(blocks_for(problem)),
      rows_(2 * problem.variable_count() * counts_.size()),
      critical_(counts_.size()),
      changed_(counts_.size()),
      changed_words_((counts_.size() * BitBlock::word_count + 63) / 64) {
  for (ClauseIndex clause = 0; clause < problem.clause_count(); ++clause) {
    for (const Literal literal : problem.clause(clause)) {
      set_bit(rows_[literal.code() * counts_.size() + clause / BitBlock::size], clause);
    }
  }
}

void BitWalk::reset(const Values& values) {
  begin_reset(values);
  std::ranges::fill(counts_, CountBlock());
  std::ranges::fill(critical_, BitBlock());
  for (ClauseIndex clause = 0; clause < problem_->clause_count(); ++clause) {
    unsigned count = 0;
    for (const Literal literal : problem_->clause(clause)) count += values_.is_true(literal);
    const std::size_t block = clause / BitBlock::size;
    set_bit(counts_[block].ones, clause, (count & 1) != 0);
    set_bit(counts_[block].twos, clause, (count & 2) != 0);
    set_bit(counts_[block].fours, clause, (count & 4) != 0);
    set_bit(critical_[block], clause, count == 1);
    if (count == 0) false_clauses_.add(clause);
  }
}

void BitWalk::flip(Literal literal) {
  const BitBlock* gaining = row(literal);
  kernels_.flip(
      {counts_, gaining, row(~literal), critical_.data(), changed_.data(), changed_words_.data()});

  std::size_t repaired = 0;
  std::size_t broken = 0;
  for (std::size_t group = 0; group < changed_words_.size(); ++group) {
    for (std::uint64_t words = changed_words_[group]; words != 0; words &= words - 1) {
      const std::size_t word = 64 * group + std::countr_zero(words);
      for (std::uint64_t bits = word_at(changed_.data(), word); bits != 0; bits &= bits - 1) {
        const int bit = std::countr_zero(bits);
        const std::uint64_t gained = word_at(gaining, word) >> bit & 1;
        repaired_[repaired] = broken_[broken] = static_cast<ClauseIndex>(64 * word + bit);
        repaired += gained;
        broken += 1 - gained;
      }
    }
  }
  charge((problem_->longest_clause() + 3) * (counts_.size() + 8) / 2);
  end_flip(literal, repaired, broken);
}

}  // namespace satkit::local
