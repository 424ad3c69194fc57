#pragma once

#include <string_view>

#include "core/text/names.hpp"

namespace satkit {

// The language's keywords are ordinary names too, so these look at what stands around them.

constexpr bool is_function_name(std::string_view word) {
  return word == "abs" || word == "min" || word == "max";
}

/// These take a set, a list, or values with a loop.
constexpr bool is_aggregate_name(std::string_view word) {
  return word == "len" || word == "sum" || word == "min" || word == "max";
}

/// Whether the text goes on `name in` or `(name, name) in`.
bool starts_binding(const char* at);
/// Whether it goes on with `for` and a binding.
bool starts_loop(const char* at);
/// Whether it goes on `let name =`.
bool starts_let(const char* at);

/// Whether it goes on with `declare` and a name.
bool starts_declaration(const char* at);

/// Whether it goes on with `given` and a name.
bool starts_given(const char* at);
/// Whether it goes on with `if`, and then has a colon.
bool starts_if(const char* at);
/// Whether it goes on `else:`, or with `elif` or `else if` and then has a colon.
bool starts_else(const char* at);

/// Whether it goes on with `prefer`, and then has a colon.
bool starts_wish(const char* at);
/// Whether it goes on with `minimize` or its like, and then has a sum.
bool starts_objective(const char* at);

/// The bracket of the `sum(` at the place; null if there is none.
const char* bracket_of_sum(const char* at);

// These pass over brackets, quotes and comments, and stop at a bracket that they did not open.

/// The first colon, semicolon or line's end.
const char* head_end(const char* at);
/// The first comma, or `for` of a loop.
const char* item_end(const char* at);
/// Just after the bracket that closes the one at `at`, or else the end of the text.
const char* group_end(const char* at);

/// Such as `007`.
constexpr bool is_padded_number(std::string_view word) {
  return word.size() > 1 && word[0] == '0' && is_digits(word);
}

/// Whether the text starts like `2024-01-05`, `5/1/2024` or `2024-01`, and so is hardly meant as
/// arithmetic. Returns that part, or nothing.
std::string_view date_at(const char* at);

}  // namespace satkit
