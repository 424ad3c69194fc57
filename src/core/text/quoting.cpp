#include "core/text/quoting.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/definitions.hpp"
#include "core/text/call_names.hpp"
#include "core/text/names.hpp"

namespace satkit {
namespace {

bool is_keyword(std::string_view word) {
  constexpr std::array keywords{"not", "and", "or", "xor", "implies", "iff", "true", "false"};
  return std::ranges::any_of(keywords, [word](const char* known) { return is_word(word, known); });
}

// Whether reading would take it for LaTeX, and change it: `$x$`, `x_{1}` and `L^{0}_{1,2}`.
bool looks_like_latex(std::string_view stem) {
  if (stem.starts_with('$') && stem.ends_with('$')) return true;
  for (auto at = stem.find("_{"); at != stem.npos; at = stem.find("_{", at + 1)) {
    const std::size_t sign = stem.find_first_of(",+-}", at);
    if (sign == stem.npos || stem[sign] == '}' || stem.rfind("^{", at) != stem.npos) return true;
  }
  return false;
}

// `nand[1]`, `any(x)` and `any(a,b).on` do not.
bool looks_like_call(const std::string& name) {
  const auto [stem, indices] = split_indices(name);
  if (indices.empty() || !call_named(stem, name[stem.size()])) return false;
  if (std::ranges::all_of(indices, is_integer)) return false;
  return indices.size() > 1 || is_keyword(indices[0]) ||
         name_stem_end(place_of(indices[0]), true) != &name.back();
}

bool looks_like_objective(std::string_view name) {
  return (is_word(name.substr(0, 6), "minimi") || is_word(name.substr(0, 6), "maximi")) &&
         name.find("sum(") != name.npos;
}

bool needs_quotes(const std::string& name) {
  if (is_simple_word(name)) return name == "0" || is_keyword(name);
  const std::string_view stem(name.c_str(), name_stem_end(name.c_str(), false));
  return !is_name_character(character_at(name.c_str()).code) || is_keyword(stem) ||
         name_indices_end(name.c_str() + stem.size()) != name.c_str() + name.size() ||
         is_no_name(name) || has_range(name) || looks_like_latex(stem) || looks_like_call(name) ||
         looks_like_objective(name) ||
         (name.find_first_of("\" \t") != name.npos && name_of(name) != name);
}

bool is_plain_index(const std::string& word) {
  if (is_simple_word(word)) return true;
  const std::string name = "x[" + word + "]";
  return word.find_first_of("\" \t") == word.npos && !has_range(name) &&
         name_index_end(name.c_str() + 1) == name.c_str() + name.size() &&
         split_indices(name).indices.size() == 1;
}

bool is_captured(const std::string& name, const Definitions& definitions) {
  const auto is_taken = [&](std::string_view word) {
    const auto found = definitions.entries.find(word);
    if (found == definitions.entries.end()) return false;
    const char next = place_of(word)[word.size()];
    return !opens_index(next) || (next == '[' && found->second.set);  // Which may be a lookup.
  };
  return is_taken(name) || has_word(std::string_view(name).substr(stem_of(name).size()), is_taken);
}

}  // namespace

bool is_simple_word(std::string_view text) {
  return std::ranges::all_of(
      text, [](char byte) { return is_letter(byte) || is_digit(byte) || byte == '_'; });
}

bool is_in_quotes(std::string_view text) {
  return quoted_end(place_of(text)) == place_of(text) + text.size();
}

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return quoted + '"';
}

std::string without_quotes(std::string_view quoted) {
  std::string text;
  for (std::size_t place = 1; place + 1 < quoted.size(); ++place) {
    if (is_escape(&quoted[place])) ++place;
    text += quoted[place];
  }
  return text;
}

std::size_t quoted_size(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (std::size_t place = 1; place < text.size() && text[place] != '\n'; ++place) {
    if (text[place] == '"') return place + 1;
    if (text[place] == '\\') ++place;
  }
  return 0;
}

void append_index(std::string& name, const std::string& word) {
  name += is_plain_index(word) ? word : in_quotes(word);
}

std::string name_of(std::string_view token) {
  std::string name;
  for (const char* at = place_of(token); at < place_of(token) + token.size();) {
    const char* const end = quoted_end(at);
    if (end == nullptr) {
      if (!is_blank(*at)) name += *at;
      ++at;
    } else if (at == place_of(token)) {
      name = without_quotes({std::exchange(at, end), end});
    } else {
      append_index(name, without_quotes({std::exchange(at, end), end}));
    }
  }
  return name;
}

std::string spelling_of(std::string name) {
  return needs_quotes(name) ? in_quotes(name) : std::move(name);
}

std::string spelling_of(Variable variable, const Symbols& symbols) {
  std::string name = symbols.name(variable);
  if (variable.index() < symbols.numbered_count() && !symbols.has_aliases()) return name;
  if (symbols.definitions() && is_captured(name, *symbols.definitions())) return in_quotes(name);
  return spelling_of(std::move(name));
}

std::string spelling_in_sum(Variable variable, const Symbols& symbols) {
  constexpr std::array functions{"abs", "len", "max", "min", "sum"};
  const std::string name = symbols.name(variable);
  const std::string_view word = plain_word_at(name.c_str());
  const bool is_value = is_digit(name.front()) ||
                        (name[word.size()] == '(' && std::ranges::count(functions, word) != 0) ||
                        (symbols.definitions() && symbols.definitions()->entries.contains(word));
  return is_value ? in_quotes(name) : spelling_of(variable, symbols);
}

std::string spelling_of(Literal literal, const Symbols& symbols) {
  std::string name = spelling_of(literal.variable(), symbols);
  return literal.is_negative() ? '-' + name : std::move(name);
}

std::string typed_name(const Symbols& symbols, Variable variable) {
  if (symbols.is_helper(variable)) return "";
  const std::string_view alias = symbols.alias(variable);
  return alias.empty() ? symbols.name(variable) : std::string(alias);
}

}  // namespace satkit
