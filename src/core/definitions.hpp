#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "core/values/value.hpp"
#include "core/values/value_set.hpp"
#include "satkit/symbols.hpp"

namespace satkit {

/// The symbols that `declare` has made. No other may have one of their stems.
class Declarations {
 public:
  void add(std::string_view name);
  void add(const Declarations& others);
  bool contains(std::string_view name) const { return names_.find(name).has_value(); }
  /// Why there can be no symbol of this name; empty if there can.
  std::string objection_to(std::string_view name) const;

 private:
  Symbols names_;
  std::map<std::string, std::pair<std::string, std::string>, std::less<>> ends_;  // Of each stem.
};

/// The names that `let` and `given` have set outside of loops, and what was declared.
class Definitions {
 public:
  struct Entry {
    Value value;
    std::shared_ptr<const ValueSet> set;  ///< If it is there, the value means nothing.
    bool is_supplied = false;  ///< For a `given`, from outside: so no passage has its `let`.

    friend bool operator==(const Entry& left, const Entry& right) {
      if (left.set && right.set) return *left.set == *right.set;
      return !left.set && !right.set && left.value == right.value;
    }
  };

  std::map<std::string, Entry, std::less<>> entries;
  std::shared_ptr<const Declarations> declarations;  ///< Null if there are none.
};

/// A `let` for each name that was supplied, so that a saved KB needs nothing from outside.
std::string supplied_lets(const Symbols& symbols);

inline const Declarations* declarations_of(const Symbols& symbols) {
  return symbols.definitions() ? symbols.definitions()->declarations.get() : nullptr;
}

/// Why some of the symbols cannot stand beside what `declaring` declares, or names twice; empty if
/// all can.
std::string objection_to(const Symbols& symbols, const Symbols& declaring);

}  // namespace satkit
