#include "core/text/patterns.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "core/text/names.hpp"
#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

bool fits_pattern(std::string_view name, std::string_view pattern) {
  // Which starts of the name the pattern so far can be.
  std::vector<bool> fits(name.size() + 1);
  fits[0] = true;
  int depth = 0;
  for (const char wanted : pattern) {
    if (wanted == '*') {
      for (std::size_t size = 1; size <= name.size(); ++size) {
        const bool leaves_index = depth > 0 && name[size - 1] == ',';
        if (fits[size - 1] && !leaves_index) fits[size] = true;
      }
      continue;
    }
    if (opens_index(wanted)) ++depth;
    if (wanted == ']' || wanted == ')') --depth;
    bool some_fit = false;
    for (std::size_t size = name.size(); size > 0; --size) {
      fits[size] = fits[size - 1] && name[size - 1] == wanted;
      some_fit = some_fit || fits[size];
    }
    if (!some_fit) return false;
    fits[0] = false;
  }
  return fits.back();
}

// The name, if it is in quotes as a whole.
std::string without_outer_quotes(std::string_view typed) {
  std::string text(trimmed(typed, " "));
  return quoted_end(text.c_str()) != nullptr ? name_of(text) : text;
}

// What a name shares with each way to type it: no quotes in its indices, and no blanks beside their
// brackets and commas. A comma in quotes becomes a line's end, which parts no indices.
std::string loosened(std::string name) {
  if (name.find_first_of("\" ") == name.npos) return name;
  const auto is_mark = [](char byte) {
    return std::string_view("[](),").find(byte) != std::string_view::npos;
  };
  std::string loose;
  for (const char* at = name.c_str(); *at != '\0'; at = step_over(at)) {
    if (const char* const end = quoted_end(at)) {
      std::string word = without_quotes({at, end});
      std::ranges::replace(word, ',', '\n');
      loose += word;
    } else if (*at != ' ' ||
               !(loose.empty() || is_mark(loose.back()) || is_mark(*skip_blanks(at)))) {
      loose += *at;
    }
  }
  return loose;
}

}  // namespace

std::optional<Variable> find_typed(const Symbols& symbols, std::string_view text) {
  const std::string name = without_outer_quotes(text);
  if (const auto symbol = symbols.find(name)) return symbol;
  const auto [stem, indices] = split_indices(name);
  if (indices.empty()) return symbols.find(text);
  if (const auto symbol = symbols.find(name_of(name))) return symbol;
  // As in `on[Ann Lee, 3]`.
  std::string quoted = without_outer_quotes(stem) + name[stem.size()];
  for (const std::string_view index : indices) {
    append_index(quoted, without_outer_quotes(index));
    quoted += ',';
  }
  quoted.back() = name.back();
  return symbols.find(quoted);
}

Variable typed_symbol(const Symbols& symbols, std::string_view text) {
  const std::optional<Variable> symbol = find_typed(symbols, text);
  return symbol ? *symbol : symbols.at(without_outer_quotes(text));
}

std::vector<Variable> matching_symbols(const Symbols& symbols, std::string_view pattern) {
  if (const auto symbol = find_typed(symbols, pattern)) return {*symbol};
  const std::string loose = loosened(without_outer_quotes(pattern));
  const bool has_wildcard = loose.find('*') != std::string::npos;
  const auto fitting = [&](const auto& name_for) {
    std::vector<Variable> found = symbols.in_order();
    std::erase_if(found, [&](Variable variable) {
      const std::string name = name_for(variable);
      return has_wildcard ? !fits_pattern(loosened(name), loose)
                          : split_indices(name).stem != loose;
    });
    return found;
  };
  std::vector<Variable> found =
      fitting([&](Variable variable) { return typed_name(symbols, variable); });
  if (found.empty() && symbols.has_aliases())
    found = fitting([&](Variable variable) { return symbols.plain_name(variable); });
  if (!found.empty()) return found;
  if (!has_wildcard) return {typed_symbol(symbols, pattern)};  // It throws, with the nearest name.
  throw Error(fmt::format("no symbol of the KB fits the pattern '{}'", pattern));
}

}  // namespace satkit
