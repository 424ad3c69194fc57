#include "core/text/written_number.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "core/text/strings.hpp"

namespace satkit {
namespace {

bool take_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == characters.npos) return false;
  text.remove_prefix(1);
  return true;
}

bool take_minus(std::string_view& text) {
  return !take_one_of(text, "+") && take_one_of(text, "-");
}

std::string take_digits(std::string_view& text) {
  const std::size_t size = std::min(text.find_first_not_of("0123456789"), text.size());
  std::string digits(text.substr(0, size));
  text.remove_prefix(size);
  return digits;
}

std::optional<int> take_exponent(std::string_view& text) {
  if (!take_one_of(text, "eE")) return 0;
  const bool is_negative = take_minus(text);
  const std::string digits = take_digits(text);
  int exponent = WrittenNumber::most_exponent + 1;
  std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
  if (exponent > WrittenNumber::most_exponent) return std::nullopt;
  return is_negative ? -exponent : exponent;
}

// Returns how many stood at the end.
int strip_zeros(std::string& digits) {
  digits.erase(0, digits.find_first_not_of('0'));
  const std::size_t size = digits.size();
  digits.resize(digits.find_last_not_of('0') + 1);
  return static_cast<int>(size - digits.size());
}

}  // namespace

std::optional<WrittenNumber> WrittenNumber::parse(std::string_view text) {
  constexpr std::size_t most_characters = 1'000'000;
  if (text.size() > most_characters) return std::nullopt;
  WrittenNumber number{.is_negative = take_minus(text), .numerator = take_digits(text)};
  if (take_one_of(text, "/")) {
    number.denominator = take_digits(text);
  } else {
    const std::string decimals = take_one_of(text, ".") ? take_digits(text) : "";
    const std::optional<int> exponent = take_exponent(text);
    if (!exponent) return std::nullopt;
    number.numerator += decimals;
    number.exponent = *exponent - static_cast<int>(decimals.size());
  }
  if (!text.empty() || number.numerator.empty()) return std::nullopt;
  number.exponent += strip_zeros(number.numerator) - strip_zeros(number.denominator);
  if (number.denominator.empty()) return std::nullopt;
  return number;
}

bool WrittenNumber::is_between_0_and_1() const {
  if (is_negative || numerator.empty()) return false;
  using Magnitude = std::pair<int, std::string_view>;
  return Magnitude(static_cast<int>(numerator.size()) + exponent, numerator) <
         Magnitude(static_cast<int>(denominator.size()), denominator);
}

std::optional<WrittenFactor> WrittenFactor::parse(std::string_view text) {
  constexpr std::string_view power = "2**";
  if (text.starts_with(power)) {
    const auto doublings = parse_number<std::uint32_t>(text.substr(power.size()));
    if (!doublings || *doublings > most_doublings) return std::nullopt;
    return WrittenFactor{.doublings = *doublings};
  }
  if (const auto number = WrittenNumber::parse(text)) return WrittenFactor{*number};
  return std::nullopt;
}

std::string explain_bad_weight(std::string_view text) {
  return fmt::format(
      "{} is no weight; write it like 0.25, -3, 1/3 or 1.5e-7, with an exponent of "
      "at most {}",
      text, WrittenNumber::most_exponent);
}

}  // namespace satkit
