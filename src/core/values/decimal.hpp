#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace satkit {

/// The exact number `units` / 10^`places`. Whatever gives nothing has overflowed.
struct Decimal {
  static constexpr unsigned max_places = 18;

  std::int64_t units = 0;
  unsigned places = 0;

  /// Of a text such as `9.99` or `-0.50`: with a point, and no needless zero before it.
  static std::optional<Decimal> parse(std::string_view text);

  /// Its units if it is written with at least its own number of places.
  std::optional<std::int64_t> units_at(unsigned finer_places) const;
  /// Without zeros at the end of its places.
  Decimal shortened() const;

  friend std::strong_ordering operator<=>(Decimal left, Decimal right);
  friend bool operator==(Decimal left, Decimal right) { return std::is_eq(left <=> right); }
};

std::optional<Decimal> sum_of(Decimal left, Decimal right);
std::optional<Decimal> difference_of(Decimal left, Decimal right);
std::optional<Decimal> product_of(Decimal left, Decimal right);

std::string to_string(Decimal number);

}  // namespace satkit
