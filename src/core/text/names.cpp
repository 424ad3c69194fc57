#include "core/text/names.hpp"

#include <string>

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

}  // namespace

const char* quoted_end(const char* at) {
  if (*at != '"' || at[1] == '"') return nullptr;
  for (++at; *at != '"'; at += is_escape(at) ? 2 : 1) {
    if (is_line_end(*at)) return nullptr;
  }
  return at + 1;
}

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
    at = name_character_size(start) == 0 ? quoted_end(start) : name_stem_end(start, false);
    if (at == nullptr) return nullptr;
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

bool is_no_name(std::string_view word) {
  if (is_letter(word.front()) || is_digit(word.front())) return false;
  return (word.front() == '\'' && word.back() == '\'') ||
         word.find_first_not_of("?.'-$@") == word.npos;
}

bool has_range(std::string_view name) {
  if (name.find("..") == name.npos) return false;
  const char* const last = &name.back();
  for (const char* at = place_of(name) + stem_of(name).size(); at < last; at = step_over(at)) {
    if (at[0] == '.' && at[1] == '.') return true;
  }
  return false;
}

IndexedName split_indices(std::string_view name, Brackets brackets) {
  IndexedName parts{stem_of(name)};
  const char* const end = place_of(name) + name.size();
  if (parts.stem.size() != name.size()) parts.indices.reserve(4);  // Enough for most.
  const char* start = nullptr;
  int depth = 0;
  for (const char* at = place_of(name) + parts.stem.size(); at < end; at = step_over(at)) {
    if (opens_index(*at) && depth++ == 0) start = at + 1;
    if (*at == ']' || *at == ')') --depth;
    if (depth == 0 && at + 1 != end && (brackets == Brackets::single || !opens_index(at[1]))) {
      return {name};
    }
    if (depth == 0 || (depth == 1 && *at == ',')) {
      parts.indices.emplace_back(start, at);
      start = at + 1;
    }
  }
  return depth == 0 && !parts.stem.empty() ? parts : IndexedName{name};
}

}  // namespace satkit
