#include "io/read/names.hpp"

#include <string>

#include "io/read/lines.hpp"

namespace satkit {
namespace {

// The size of the character at `at` if a name may hold it, else 0.
std::size_t name_character_size(const char* at) {
  const Character character = character_at(at);
  return is_name_character(character.code) ? character.size : 0;
}

bool is_subscript(const char* at) {
  const char32_t code = character_at(at).code;
  return code >= U'₀' && code <= U'ₜ';
}

// Whether the comma stands between digits, or between subscripts.
bool is_inner_comma(const char* start, const char* comma) {
  return (comma != start && is_digit(comma[-1]) && is_digit(comma[1])) ||
         (comma - start >= 3 && is_subscript(comma - 3) && is_subscript(comma + 1));
}

// The end of `_{1,2}` or `^{t+1}`; null if there is no such script.
const char* script_end(const char* at) {
  if ((*at != '_' && *at != '^') || at[1] != '{' || at[2] == '}') return nullptr;
  for (at += 2; *at != '}';) {
    const std::size_t size = *at == ',' || *at == '+' || *at == '-' ? 1 : name_character_size(at);
    if (size == 0) return nullptr;
    at += size;
  }
  return at + 1;
}

// Moves past a name and the blanks after it, if there is one.
bool take_name(const char*& at) {
  const std::string_view word = plain_word_at(at);
  at = skip_blanks(at + word.size());
  return !word.empty() && !is_digits(word);
}

}  // namespace

const char* name_index_end(const char* at) {
  std::string closers;
  do {
    if (opens_index(*at)) {
      if (closers.size() == deepest_index) return nullptr;
      closers += *at == '(' ? ')' : ']';
    } else if (*at == closers.back()) {
      closers.pop_back();
      ++at;
      continue;
    } else if (*at != ',') {
      return nullptr;
    }
    const char* start = skip_blanks(at + 1);
    if (opens_index(*start)) {
      at = start;
      continue;
    }
    if (*start == '-' && is_digit(start[1])) ++start;
    if (name_character_size(start) == 0) return nullptr;
    at = name_stem_end(start, false);
    if (!opens_index(*skip_blanks(at))) at = skip_blanks(at);
  } while (!closers.empty());
  return at;
}

const char* name_stem_end(const char* start, bool commas_part_numbers) {
  bool is_number = true;
  for (const char* at = start;;) {
    for (; is_letter(*at) || is_digit(*at); ++at) is_number = is_number && is_digit(*at);
    if (const char* const end = at == start ? nullptr : script_end(at)) {
      at = end;
      continue;
    }
    const char* next = at;
    while (*next == '-') ++next;
    if (next == at && *at == ',' && is_inner_comma(start, at) &&
        !(is_number && commas_part_numbers)) {
      ++next;
    }
    const std::size_t size = name_character_size(next);
    if (size == 0) return at;
    is_number = is_number && is_digit(*at);
    at = next + size;
  }
}

const char* name_indices_end(const char* at) {
  while (opens_index(*at)) {
    const char* const end = name_index_end(at);
    if (end == nullptr) break;
    at = continues_name(*end) ? name_stem_end(end, false) : end;
  }
  return at;
}

std::string_view plain_word_at(const char* at) {
  const char* end = at;
  while (!(end[0] == '.' && end[1] == '.')) {
    const Character character = character_at(end);
    if (!is_name_character(character.code)) break;
    end += character.size;
  }
  return {at, end};
}

bool starts_binding(const char* at) {
  if (*at == '(') {
    do {
      at = skip_blanks(at + 1);
      if (!take_name(at)) return false;
    } while (*at == ',');
    if (*at != ')') return false;
    at = skip_blanks(at + 1);
  } else if (!take_name(at)) {
    return false;
  }
  return plain_word_at(at) == "in" || character_at(at).code == U'∈';
}

bool starts_loop(const char* at) {
  return *at == 'f' && plain_word_at(at) == "for" && starts_binding(skip_blanks(at + 3));
}

bool starts_let(const char* at) {
  if (*at != 'l' || plain_word_at(at) != "let") return false;
  at = skip_blanks(at + 3);
  return take_name(at) && at[0] == '=' && at[1] != '>' && at[1] != '=';
}

}  // namespace satkit
