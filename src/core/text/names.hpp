#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "core/text/characters.hpp"

namespace satkit {

// How names are written. Each text goes on up to a zero byte.

/// A failed index is read again as tokens, so without a bound `a(a(a(...` would be quadratic.
inline constexpr std::size_t deepest_index = 8;

constexpr bool opens_index(char byte) { return byte == '(' || byte == '['; }

/// Whether a name goes on after an index, as in `x[1].on`. A letter starts another token, as in
/// `P(1)or Q`.
constexpr bool continues_name(char byte) {
  return byte == '_' || byte == '.' || byte == '\'' || byte == '?';
}

constexpr bool is_escape(const char* at) { return *at == '\\' && (at[1] == '"' || at[1] == '\\'); }

/// Just after the quotes that open at `at`. Null if none do, or they hold nothing, or the line ends
/// first.
const char* quoted_end(const char* at);

/// The next byte, or what follows the quotes that open here.
inline const char* step_over(const char* at) {
  const char* const end = *at == '"' ? quoted_end(at) : nullptr;
  return end != nullptr ? end : at + 1;
}

/// What comes before the indices.
inline std::string_view stem_of(std::string_view name) {
  const char* const end = place_of(name) + name.size();
  const char* const start = name.starts_with('"') ? step_over(place_of(name)) : place_of(name);
  return {place_of(name), std::find_if(std::min(start, end), end, opens_index)};
}

/// The end of a run of a name's characters, inner dashes, commas between digits, and scripts such
/// as `_{1,2}`. With `commas_part_numbers`, a comma after nothing but digits ends it.
const char* name_stem_end(const char* start, bool commas_part_numbers);

/// The end of the index that opens at `at`, or null if it is more than names between commas.
const char* name_index_end(const char* at);

/// The end of the indices, such as `[3,4]` or `(A, B)`, that follow a stem which ends at `at`.
const char* name_indices_end(const char* at);

/// Whether the name is a number that DIMACS could use, but for its size.
constexpr bool is_number_name(std::string_view name) { return is_digits(name) && name[0] != '0'; }

/// Whether it is made of a name's characters, but is only punctuation or stands in single quotes.
bool is_no_name(std::string_view word);

/// Whether an index has `..`, outside of quotes.
bool has_range(std::string_view name);

/// The letters, digits and underscores at the place. A dash or `..` ends them.
std::string_view plain_word_at(const char* at);

/// Whether some plain word of the text, outside of quotes, fits.
template <typename Fits>
bool has_word(std::string_view text, Fits fits) {
  for (const char* at = place_of(text); at < place_of(text) + text.size();) {
    const std::string_view word = plain_word_at(at);
    if (!word.empty() && fits(word)) return true;
    at = !word.empty() ? at + word.size() : *at == '.' ? at + 2 : step_over(at);
  }
  return false;
}

/// `P[1,a]` or `P(1,a)` in its parts. Any other name is all stem.
struct IndexedName {
  std::string_view stem;
  std::vector<std::string_view> indices;
};
/// Whether `P[1][a]` has those parts too.
enum class Brackets { single, chained };
IndexedName split_indices(std::string_view name, Brackets brackets = Brackets::single);

}  // namespace satkit
