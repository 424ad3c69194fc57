#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "satkit/clause.hpp"
#include "satkit/symbols.hpp"

namespace satkit::wording {

// For arguments in words, which must fit a screen whatever their size.

inline constexpr std::size_t most_listed = 12;

inline std::string these(std::size_t count, std::string_view noun) {
  return count == 1 ? fmt::format("this {}", noun) : fmt::format("these {} {}s", count, noun);
}

inline std::string listed(ClauseView literals, std::string_view separator, const Symbols& symbols,
                          std::size_t most = most_listed) {
  std::string text;
  for (const Literal literal : literals.first(std::min(literals.size(), most))) {
    text.append(text.empty() ? "" : separator).append(spelling_of(literal, symbols));
  }
  if (literals.size() <= most) return text;
  return fmt::format("{}{}... ({} in all)", text, separator, literals.size());
}

template <typename Item, typename Describe>
void list_first(const std::vector<Item>& items, std::vector<std::string>& lines,
                Describe describe) {
  for (std::size_t index = 0; index < std::min(items.size(), most_listed); ++index) {
    lines.push_back("  " + describe(items[index]));
  }
  if (items.size() > most_listed) {
    lines.push_back(fmt::format("  ... and {} more", items.size() - most_listed));
  }
}

}  // namespace satkit::wording
