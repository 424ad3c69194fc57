#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace satkit {

/// The candidate that the fewest edits turn into `word`, with letter case counting for nothing.
std::optional<std::string> nearest_spelling(std::string_view word,
                                            std::span<const std::string> candidates);

/// Whether the words differ in letter case, or by a slip in one letter of several.
bool is_near_miss(std::string_view word, std::string_view other);

}  // namespace satkit
