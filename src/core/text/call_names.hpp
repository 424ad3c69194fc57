#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace satkit {

enum class Call : std::uint8_t {
  all,
  any,
  exclusive_or,
  negation,
  implies,
  nand,
  nor,
  xnor,
  distinct,
  if_then_else,
  equivalent,
  exactly_one,
  at_most_one,
  at_least_one,
  // Z3's, with pairs of an item and its weight.
  weighted_at_most,
  weighted_at_least,
  weighted_exactly,
  // These have a bound.
  exactly,
  at_most,
  at_least,
};

constexpr bool has_weights(Call call) {
  return call >= Call::weighted_at_most && call <= Call::weighted_exactly;
}
constexpr bool has_bound(Call call) { return call >= Call::exactly; }

/// The call that this name starts before this bracket. Letter case and underscores do not count.
std::optional<Call> call_named(std::string_view name, char bracket);

}  // namespace satkit
