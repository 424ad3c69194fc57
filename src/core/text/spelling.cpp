#include "core/text/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace satkit {
namespace {

bool same_letter(char left, char right) {
  return std::tolower(static_cast<unsigned char>(left)) ==
         std::tolower(static_cast<unsigned char>(right));
}

// Levenshtein's distance. It is quadratic, so only the start of a long name is compared.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  constexpr std::size_t longest = 64;
  from = from.substr(0, longest);
  to = to.substr(0, longest);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (same_letter(letter, to[column - 1]) ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest_spelling(std::string_view word,
                                            std::span<const std::string> candidates) {
  std::optional<std::string> nearest;
  std::size_t least = SIZE_MAX;
  for (const std::string& candidate : candidates) {
    if (candidate.empty()) continue;
    const std::size_t distance = edit_distance(word, candidate);
    if (distance >= least) continue;
    least = distance;
    nearest = candidate;
  }
  return nearest;
}

bool is_near_miss(std::string_view word, std::string_view other) {
  const bool is_long = std::max(word.size(), other.size()) > 3;
  while (!word.empty() && !other.empty() && same_letter(word.front(), other.front())) {
    word.remove_prefix(1);
    other.remove_prefix(1);
  }
  while (!word.empty() && !other.empty() && same_letter(word.back(), other.back())) {
    word.remove_suffix(1);
    other.remove_suffix(1);
  }
  if (word.empty() && other.empty()) return true;
  const auto has_digit = [](std::string_view part) {
    return part.find_first_of("0123456789") != part.npos;
  };
  if (!is_long || word.size() > 2 || other.size() > 2 || has_digit(word) || has_digit(other))
    return false;
  if (word.size() < 2 && other.size() < 2) return true;
  return word.size() == other.size() && same_letter(word[0], other[1]) &&
         same_letter(word[1], other[0]);
}

}  // namespace satkit
