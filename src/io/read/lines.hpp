#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "core/text/characters.hpp"

namespace satkit {

// Steps through a text that ends with a zero byte.

inline const char* line_end(const char* at) {
  while (!is_line_end(*at)) ++at;
  return at;
}

/// The start of the next line, or the end of the text.
inline const char* next_line(const char* at) {
  at = line_end(at);
  return *at == '\0' ? at : at + 1;
}

/// Moves past the next run of characters between blanks, and returns it; empty at the line's end.
inline std::string_view take_word(const char*& at) {
  const char* const start = at = skip_blanks(at);
  while (!is_blank(*at) && !is_line_end(*at)) ++at;
  return {start, at};
}

inline std::string_view word_at(const char* at) { return take_word(at); }

/// `#` and `//` start a comment in every format.
inline bool starts_comment(const char* at) {
  return at[0] == '#' || (at[0] == '/' && at[1] == '/');
}

/// Passes over a comment, if one starts here. The end of a line stays.
inline const char* skip_comment(const char* at) {
  while (const char* end = at[0] == '/' && at[1] == '*' ? std::strstr(at + 2, "*/") : nullptr) {
    at = end + 2;
  }
  return starts_comment(at) || *at == '%' ? line_end(at) : at;
}

/// Passes over blanks, line ends and comments.
inline const char* skip_space(const char* at) {
  for (at = skip_comment(at); is_blank(*at) || *at == '\n';) at = skip_comment(at + 1);
  return at;
}

/// Whether the word is one of a list of words between spaces.
inline bool is_listed(std::string_view word, std::string_view list) {
  for (auto at = list.find(word); at != list.npos && !word.empty(); at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
      return word != " ";
  }
  return false;
}

/// The same in any letter case, for a list in lower case.
inline bool is_listed_word(std::string_view word, std::string_view list) {
  std::string small(word);
  std::ranges::transform(small, small.begin(), to_lower);
  return is_listed(small, list);
}

/// The value of digits, or the largest there is if they are too many.
inline std::uint64_t saturated_value(std::string_view digits) {
  std::uint64_t value = UINT64_MAX;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

}  // namespace satkit
