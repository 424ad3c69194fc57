#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "io/read/dimacs/dimacs.hpp"

namespace satkit {

struct ShortNumber {
  std::uint32_t value;
  unsigned length;
};

/// Up to eight digits at once, without a branch, after Wojciech Muła's method.
inline ShortNumber short_number_at(const char* at) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  word ^= '0' * each_byte;
  const std::uint64_t other_bytes = ((word + (0x80 - 10) * each_byte) | word) & (0x80 * each_byte);
  const auto length = static_cast<unsigned>(std::countr_zero(other_bytes)) / 8;
  word <<= (64 - 8 * length) % 64;
  word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FF;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFF;
  return {static_cast<std::uint32_t>(word * (1 + (10000ULL << 32)) >> 32), length};
}

/// The hot loop of reading DIMACS: takes literals with one space after each, while there is room
/// for them after the first `size`. Returns where it stopped.
inline const char* take_tidy_literals(const char* at, std::vector<Literal>& literals,
                                      std::size_t& size) {
  while (size < literals.size()) {
    const bool negative = *at == '-';
    const char* const digits = at + (negative ? 1 : 0);
    if (*digits == '0') break;
    const ShortNumber number = short_number_at(digits);
    if (number.length == 0 || digits[number.length] != ' ') break;
    literals[size++] = Literal(Variable(number.value - 1), !negative);
    at = digits + number.length + 1;
  }
  return at;
}

inline bool is_tidy_end(const char* at) { return at[0] == '0' && at[1] == '\n'; }

/// Makes room for the clauses of so many bytes. The header may lie, but their number does not.
inline void reserve_clauses(KB& kb, const DimacsHeader& header, std::size_t bytes) {
  const std::size_t bytes_a_literal = std::to_string(header.variables / 4).size() + 1;
  kb.reserve(std::min<std::size_t>(header.clauses, bytes / 2),
             std::min(bytes / bytes_a_literal, max_literals));
}

}  // namespace satkit
