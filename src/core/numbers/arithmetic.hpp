#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

namespace satkit {

// Numbers that steer a search. The C library's `pow` and `log10` differ between platforms in their
// last digits, which would change a seeded run; products, quotients and square roots do not.

inline double portable_power(double base, double exponent) {
  double result = 1;
  for (int digit = 0; digit < 24; ++digit) {
    while (exponent >= 1) {
      result *= base;
      exponent -= 1;
    }
    base = std::sqrt(base);
    exponent *= 2;
  }
  return result;
}

/// For 1 or more. Squaring a number doubles its logarithm, which brings out one binary digit.
inline double portable_log10(double number) {
  double result = 0;
  double digit = 1;
  for (int place = 0; place < 50; ++place) {
    while (number >= 10) {
      number /= 10;
      result += digit;
    }
    number *= number;
    digit /= 2;
  }
  return result;
}

/// Luby, Sinclair and Zuckerman's sequence 1, 1, 2, 1, 1, 2, 4..., from position 1.
inline std::uint64_t luby_term(std::uint64_t position) {
  while (!std::has_single_bit(position + 1)) position -= std::bit_floor(position) - 1;
  return (position + 1) / 2;
}

}  // namespace satkit
