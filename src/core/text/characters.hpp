#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace satkit {

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_blank(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v';
}
/// A text's end is marked by a zero byte.
constexpr bool is_line_end(char byte) { return byte == '\n' || byte == '\0'; }
constexpr bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
/// Whether the byte is a later one of a UTF-8 character.
constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }
constexpr std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}
constexpr char to_lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

constexpr bool is_letter(char byte) { return to_lower(byte) >= 'a' && to_lower(byte) <= 'z'; }

/// Whether `text` is `word`, which is in lower case, in any letter case.
constexpr bool is_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, {}, to_lower);
}
constexpr bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}
constexpr bool is_integer(std::string_view text) {
  return is_digits(text.starts_with('-') || text.starts_with('+') ? text.substr(1) : text);
}

/// Where a part of a text starts. The text goes on past the part, up to a zero byte.
constexpr const char* place_of(std::string_view part) { return part.data(); }

inline const char* skip_blanks(const char* at) {
  while (is_blank(*at)) ++at;
  return at;
}

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  ///< In bytes; 0 if they are not UTF-8.
};

/// The character at `at`, in a text that ends with a zero byte.
Character character_at(const char* at);
std::string to_utf8(char32_t code);

/// A letter, digit or accent of any script, or one of `_ ? . ' $ @`.
bool is_name_character(char32_t code);

}  // namespace satkit
