#pragma once

#include <cstdint>

namespace satkit {

/// Spreads a number over 64 bits, so that sums of the results tell multisets of numbers apart.
constexpr std::uint64_t scramble(std::uint64_t value) {
  value = (value + 1) * 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 32)) * 0xd6e8feb86659fd93;
  return value ^ (value >> 32);
}

}  // namespace satkit
