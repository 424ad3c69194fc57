#include "io/read/words.hpp"

#include <algorithm>
#include <vector>

#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"

namespace satkit {
namespace {

// Moves past a name and the blanks after it, if there is one.
bool take_name(const char*& at) {
  const std::string_view word = plain_word_at(at);
  at = skip_blanks(at + word.size());
  return !word.empty() && !is_digits(word);
}

// Whether the keyword is followed by blanks and a name.
bool starts_naming(const char* at, std::string_view keyword) {
  if (*at != keyword.front() || plain_word_at(at) != keyword || !is_blank(at[keyword.size()]))
    return false;
  at = skip_blanks(at + keyword.size());
  const std::string_view name(at, name_stem_end(at, true));
  // In `declare v a`, the letter is OR.
  const char after = *skip_blanks(at + name.size());
  if (name == "v" && after != ',' && after != ';' && after != '#' && !opens_index(at[1]) &&
      !is_line_end(after)) {
    return false;
  }
  return *at == '"' || (!plain_word_at(at).empty() && kind_of_word(name) == TokenKind::name);
}

bool starts_head(const char* at, std::string_view keyword) {
  if (*at != keyword.front() || plain_word_at(at) != keyword) return false;
  at = skip_blanks(at + keyword.size());
  const char* const end = head_end(at);
  // A `%` that was meant as an operator hides the colon, and has a message of its own.
  return (*end == ':' && end != at && end[1] != '-') ||
         (std::string_view(at, end).find("% ") != std::string_view::npos && end[-1] == ':');
}

template <typename Stops>
const char* pass_until(const char* at, Stops stops) {
  for (std::size_t depth = 0; *(at = skip_comment(at)) != '\0';) {
    const bool closes = *at == ')' || *at == ']' || *at == '}';
    if (depth == 0 && (closes || stops(at))) break;
    if (opens_index(*at) || *at == '{') ++depth;
    if (closes) --depth;
    const std::size_t word_size = plain_word_at(at).size();
    at = word_size != 0 ? at + word_size : step_over(at);
  }
  return at;
}

}  // namespace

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

bool starts_declaration(const char* at) { return starts_naming(at, "declare"); }

bool starts_given(const char* at) { return starts_naming(at, "given"); }

bool starts_if(const char* at) { return starts_head(at, "if"); }

bool starts_else(const char* at) {
  if (*at != 'e' || plain_word_at(at) != "else") return starts_head(at, "elif");
  at = skip_blanks(at + 4);
  return *at == ':' || starts_if(at);
}

bool starts_wish(const char* at) {
  if (*at != 'p' || plain_word_at(at) != "prefer") return false;
  const char* const next = skip_blanks(at + 6);
  return (*next == ':' && next[1] != '-') || starts_head(at, "prefer");
}

bool starts_objective(const char* at) {
  const std::string_view keyword = to_lower(*at) == 'm' ? plain_word_at(at) : "";
  if (!is_listed_word(keyword, "minimize maximize minimise maximise")) return false;
  at += keyword.size();
  if (!is_blank(*at) && *at != '(' && *at != ':') return false;
  at = skip_blanks(at);
  if (*at == ':') at = skip_blanks(at + 1);
  const std::string_view first = plain_word_at(at);
  const bool starts_side = first.empty()
                               ? *at == '(' || (*at == '-' && at[1] != '>' && at[1] != '-')
                               : kind_of_word(first) == TokenKind::name;
  // In `minimize(cost) => sum(a, b)`, both are symbols.
  const char* const end = pass_until(at, [](const char* own) {
    return std::string_view(":;\n&|=<>").find(*own) != std::string_view::npos ||
           kind_of_word(plain_word_at(own)) != TokenKind::name;
  });
  while (starts_side && (at = skip_comment(at)) < end) {
    if (bracket_of_sum(at) != nullptr) return true;
    const std::size_t word_size = plain_word_at(at).size();
    at = word_size != 0 ? at + word_size : step_over(at);
  }
  return false;
}

const char* bracket_of_sum(const char* at) {
  if (*at != 's' || plain_word_at(at) != "sum") return nullptr;
  at = skip_blanks(at + 3);
  return *at == '(' ? at : nullptr;
}

const char* head_end(const char* at) {
  return pass_until(at, [](const char* own) { return *own == ':' || *own == ';' || *own == '\n'; });
}

const char* item_end(const char* at) {
  return pass_until(at, [](const char* own) { return *own == ',' || starts_loop(own); });
}

const char* group_end(const char* at) {
  at = pass_until(at + 1, [](const char*) { return false; });
  return *at == '\0' ? at : at + 1;
}

std::string_view date_at(const char* at) {
  const char* const start = at;
  std::vector<std::string_view> parts{plain_word_at(at)};
  const char sign = *(at += parts[0].size());
  while ((sign == '-' || sign == '/') && *at == sign && is_digit(at[1]) && parts.size() < 3) {
    parts.push_back(plain_word_at(at + 1));
    at += 1 + parts.back().size();
  }
  const auto is_year = [](std::string_view part) {
    return part.size() == 4 && (part.starts_with("19") || part.starts_with("20"));
  };
  const bool has_year = parts.size() == 3 ? is_year(parts[0]) || is_year(parts[2])
                                          : is_year(parts[0]) && parts.back().size() == 2;
  const bool is_date = parts.size() > 1 && std::ranges::all_of(parts, is_digits) &&
                       (has_year || std::ranges::any_of(parts, is_padded_number));
  return is_date ? std::string_view(start, at) : std::string_view();
}

}  // namespace satkit
