#pragma once

#include <algorithm>
#include <string_view>

#include "io/bytes/characters.hpp"

namespace satkit {

/// A failed index is read again as tokens, so without a bound `a(a(a(...` would be quadratic.
inline constexpr std::size_t deepest_index = 8;

constexpr bool opens_index(char byte) { return byte == '(' || byte == '['; }

/// Whether a name goes on after an index, as in `x[1].on`. A letter starts another token, as in
/// `P(1)or Q`.
constexpr bool continues_name(char byte) {
  return byte == '_' || byte == '.' || byte == '\'' || byte == '?';
}

/// What comes before the indices.
constexpr std::string_view stem_of(std::string_view name) {
  return {name.begin(), std::ranges::find_if(name, opens_index)};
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

// The language's keywords are ordinary names too, so these look at what stands around them.

/// The letters, digits and underscores at the place. A dash or `..` ends them.
std::string_view plain_word_at(const char* at);

constexpr bool is_function_name(std::string_view word) {
  return word == "abs" || word == "min" || word == "max";
}

/// Whether the text goes on `name in` or `(name, name) in`.
bool starts_binding(const char* at);
/// Whether it goes on with `for` and a binding.
bool starts_loop(const char* at);
/// Whether it goes on `let name =`.
bool starts_let(const char* at);

}  // namespace satkit
