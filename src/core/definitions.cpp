#include "core/definitions.hpp"

#include <cstdint>

#include <fmt/format.h>

#include "core/text/names.hpp"
#include "core/text/quoting.hpp"

namespace satkit {

void Declarations::add(std::string_view name) {
  names_.intern(name);
  auto known = ends_.find(stem_of(name));
  if (known == ends_.end()) known = ends_.emplace(stem_of(name), std::pair(name, name)).first;
  known->second.second = name;
}

void Declarations::add(const Declarations& others) {
  for (std::uint32_t index = 0; index < others.names_.size(); ++index) {
    add(others.names_.name(Variable(index)));
  }
}

std::string Declarations::objection_to(std::string_view name) const {
  const auto known = ends_.find(stem_of(name));
  if (known == ends_.end() || contains(name)) return "";
  const auto& [first, last] = known->second;
  return fmt::format("'{}' is not declared; with that stem, 'declare' made '{}'{}", name, first,
                     first == last ? "" : fmt::format(" to '{}'", last));
}

std::string supplied_lets(const Symbols& symbols) {
  std::string text;
  if (!symbols.definitions()) return text;
  for (const auto& [name, entry] : symbols.definitions()->entries) {
    if (!entry.is_supplied) continue;
    text += fmt::format("let {} = {}\n", name,
                        entry.set ? to_literal(*entry.set) : to_literal(entry.value));
  }
  return text;
}

std::string objection_to(const Symbols& symbols, const Symbols& declaring) {
  for (const std::string& name : declaring.ambiguous_names()) {
    if (!symbols.find(name) || declaring.find(name)) continue;
    return fmt::format(
        "the DIMACS file names several variables '{}'; give the number of the one that is meant",
        name);
  }
  const Declarations* const declared = declarations_of(declaring);
  const Declarations* const own = declarations_of(symbols);
  if (declared == nullptr || declared == own) return "";
  for (std::uint32_t index = 0; index < symbols.size(); ++index) {
    const std::string name = typed_name(symbols, Variable(index));
    if (own != nullptr && own->contains(name)) continue;
    if (std::string objection = declared->objection_to(name); !objection.empty()) return objection;
  }
  return "";
}

}  // namespace satkit
