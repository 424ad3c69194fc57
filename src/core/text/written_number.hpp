#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace satkit {

/// A rational number as its digits: `numerator` / `denominator` * 10^`exponent`.
struct WrittenNumber {
  static constexpr int most_exponent = 9999;

  bool is_negative = false;
  std::string numerator;  ///< Without zeros at either end, so empty for 0.
  std::string denominator = "1";
  int exponent = 0;

  /// Reads `3`, `-0.25`, `1.5e-7` or `3/10`.
  static std::optional<WrittenNumber> parse(std::string_view text);

  bool is_between_0_and_1() const;
  /// Between 0 and 1, or one of them.
  bool is_chance() const {
    return numerator.empty() || is_between_0_and_1() ||
           (!is_negative && numerator == denominator && exponent == 0);
  }
};

/// What a count is multiplied by: `number` * 2^`doublings`.
struct WrittenFactor {
  static constexpr std::uint32_t most_doublings = 10'000'000;

  WrittenNumber number{.numerator = "1"};
  std::uint32_t doublings = 0;

  /// Reads a number, or a power like `2**5`.
  static std::optional<WrittenFactor> parse(std::string_view text);

  bool is_whole() const {
    return !number.is_negative && number.denominator == "1" && number.exponent >= 0;
  }
};

/// Says that `text` is no weight, and what would be one.
std::string explain_bad_weight(std::string_view text);

}  // namespace satkit
