#include "core/text/patterns.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "satkit/error.hpp"

namespace satkit {
namespace {

int depth_change(char character) {
  if (character == '[' || character == '(') return 1;
  return character == ']' || character == ')' ? -1 : 0;
}

}  // namespace

bool fits_pattern(std::string_view name, std::string_view pattern) {
  // Which starts of the name the pattern so far can be.
  std::vector<bool> fits(name.size() + 1);
  fits[0] = true;
  int depth = 0;
  for (const char wanted : pattern) {
    if (wanted == ' ') continue;
    if (wanted == '*') {
      for (std::size_t size = 1; size <= name.size(); ++size) {
        const bool leaves_index = depth > 0 && name[size - 1] == ',';
        if (fits[size - 1] && !leaves_index) fits[size] = true;
      }
      continue;
    }
    depth += depth_change(wanted);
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

std::vector<Variable> matching_symbols(const Symbols& symbols, std::string_view pattern) {
  std::string tight(pattern);
  std::erase(tight, ' ');
  if (const auto symbol = symbols.find(tight)) return {*symbol};
  const bool has_wildcard = tight.find('*') != std::string::npos;
  std::vector<Variable> found = symbols.in_order();
  std::erase_if(found, [&](Variable variable) {
    const std::string name = symbols.name(variable);
    return has_wildcard ? !fits_pattern(name, tight) : split_indices(name).stem != tight;
  });
  if (!found.empty()) return found;
  if (!has_wildcard) return {symbols.at(tight)};  // It throws, with the nearest name.
  throw Error(fmt::format("no symbol of the KB fits the pattern '{}'", pattern));
}

IndexedName split_indices(std::string_view name) {
  const std::size_t opening = name.find_first_of("[(");
  if (opening == 0 || opening == std::string_view::npos) return {name};
  IndexedName parts{name.substr(0, opening)};
  int depth = 0;
  for (std::size_t at = opening, start = opening + 1; at < name.size(); ++at) {
    depth += depth_change(name[at]);
    if (depth == 0 && at + 1 != name.size()) return {name};
    if (depth == 0 || (depth == 1 && name[at] == ',')) {
      parts.indices.push_back(name.substr(start, at - start));
      start = at + 1;
    }
  }
  return depth == 0 ? parts : IndexedName{name};
}

}  // namespace satkit
