#include "core/values/decimal.hpp"

#include <algorithm>

#include "core/text/characters.hpp"

namespace satkit {
namespace {

__extension__ using WideUnits = __int128;

WideUnits widened(Decimal number, unsigned places) {
  WideUnits units = number.units;
  for (; places > number.places; --places) units *= 10;
  return units;
}

bool fits_units(WideUnits units) { return units >= INT64_MIN && units <= INT64_MAX; }

// Zeros at the end are given up only if they are in the way.
std::optional<Decimal> narrowed(WideUnits units, unsigned places) {
  for (; places > Decimal::max_places || !fits_units(units); --places) {
    if (places == 0 || units % 10 != 0) return std::nullopt;
    units /= 10;
  }
  return Decimal{static_cast<std::int64_t>(units), places};
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative) text.remove_prefix(1);
  const std::size_t point = text.find('.');
  if (point == text.npos || !is_digits(text.substr(0, point)) ||
      !is_digits(text.substr(point + 1)) || (point > 1 && text[0] == '0') ||
      text.size() - point - 1 > max_places) {
    return std::nullopt;
  }
  WideUnits units = 0;
  for (const char digit : text) {
    if (digit != '.') units = 10 * units + (digit - '0');
    if (!fits_units(units)) return std::nullopt;
  }
  return narrowed(is_negative ? -units : units, static_cast<unsigned>(text.size() - point - 1));
}

std::optional<std::int64_t> Decimal::units_at(unsigned finer_places) const {
  const WideUnits finer = widened(*this, finer_places);
  return fits_units(finer) ? std::optional(static_cast<std::int64_t>(finer)) : std::nullopt;
}

Decimal Decimal::shortened() const {
  Decimal number = *this;
  for (; number.places > 0 && number.units % 10 == 0; --number.places) number.units /= 10;
  return number;
}

std::strong_ordering operator<=>(Decimal left, Decimal right) {
  return widened(left, right.places) <=> widened(right, left.places);
}

std::optional<Decimal> sum_of(Decimal left, Decimal right) {
  const unsigned places = std::max(left.places, right.places);
  return narrowed(widened(left, places) + widened(right, places), places);
}

std::optional<Decimal> difference_of(Decimal left, Decimal right) {
  const unsigned places = std::max(left.places, right.places);
  return narrowed(widened(left, places) - widened(right, places), places);
}

std::optional<Decimal> product_of(Decimal left, Decimal right) {
  return narrowed(WideUnits{left.units} * right.units, left.places + right.places);
}

std::string to_string(Decimal number) {
  std::string text = std::to_string(number.units);
  if (number.places == 0) return text;
  const std::size_t start = number.units < 0 ? 1 : 0;
  const std::size_t least_size = start + number.places + 1;
  if (text.size() < least_size) text.insert(start, least_size - text.size(), '0');
  return text.insert(text.size() - number.places, 1, '.');
}

}  // namespace satkit
