#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "satkit/literal.hpp"

namespace satkit {

/// The names that `let` has set. Only the library looks inside.
class Definitions;

/// What a literal weighs, written like `0.25`, `-3`, `1.5e-7` or `1/3`. It is read exactly.
struct LiteralWeight {
  Literal literal;
  std::string weight;
};

/// What a file says of counting its models. Every count heeds it, and every writer keeps it.
struct CountingRules {
  std::optional<std::vector<Variable>> projection;
  std::optional<std::vector<LiteralWeight>> weights;
  /// Unless empty, multiplies a count over this projection. Written like a weight, or like `2**5`;
  /// without weights it is a whole number.
  std::string factor;

  bool empty() const { return !projection && !weights && factor.empty(); }
};

/// The variables of a KB: the user's symbols, and the helpers that conversion to clauses adds.
/// A symbol that is known by its DIMACS number takes no memory.
class Symbols {
 public:
  Symbols() = default;
  /// The symbols "1" to "count".
  static Symbols numbered(std::size_t count);

  /// The number of variables, helpers included.
  std::size_t size() const { return numbered_count_ + names_.size(); }
  /// How many of the first variables are symbols named by their numbers.
  std::size_t numbered_count() const { return numbered_count_; }
  std::size_t helper_count() const { return helper_count_; }
  std::size_t user_count() const { return size() - helper_count_; }
  /// Whether the symbols are DIMACS numbers, so that "1" is a symbol and not a constant.
  bool is_numbered() const { return numbered_count_ > 0; }

  /// The symbol of this name, which is added if it is new. Throws `Error` past `max_variables`.
  Variable intern(std::string_view name);
  Variable add_helper();
  /// Adds symbols, named by their numbers, until there are `count` variables.
  void extend_to(std::size_t count);

  std::optional<Variable> find(std::string_view name) const;
  /// Throws `Error`, suggesting the nearest name, if there is no such symbol.
  Variable at(std::string_view name) const;

  bool is_helper(Variable variable) const {
    return variable.index() >= numbered_count_ && stored_name(variable).empty();
  }
  /// A helper's name is made up, and differs from every symbol's.
  std::string name(Variable variable) const;
  /// The name, after a `-` if the literal is negative.
  std::string name(Literal literal) const;
  /// The name that it has if aliases are not shown.
  std::string plain_name(Variable variable) const;

  /// The user's symbols in the order of output: numbers by value, then names by their bytes.
  std::vector<Variable> in_order() const;

  /// Gives a numbered symbol a second name, which `find` knows too, and by which KBs are joined.
  /// Does nothing if the symbol has one, or the name is taken.
  void add_alias(Variable variable, std::string_view alias);
  /// Empty if there is none.
  std::string_view alias(Variable variable) const;
  bool has_aliases() const { return !aliases_.empty(); }
  /// Notes a name that a file gives to several variables. No sentence that is added may use it.
  void add_ambiguous_name(std::string_view name) { ambiguous_names_.emplace(name); }
  const std::set<std::string>& ambiguous_names() const { return ambiguous_names_; }
  /// Makes `name` give a symbol's alias, where it has one.
  void show_aliases() { shows_aliases_ = true; }
  bool shows_aliases() const { return shows_aliases_; }

  const CountingRules& counting() const { return counting_; }
  CountingRules& counting() { return counting_; }

  /// Text that is parsed against these symbols sees these names. Null if there are none.
  const std::shared_ptr<const Definitions>& definitions() const { return definitions_; }
  void set_definitions(std::shared_ptr<const Definitions> all) { definitions_ = std::move(all); }

 private:
  struct Slot {
    std::uint32_t hash = 0;  // 0 marks a free slot.
    Variable variable;
  };

  const std::string& stored_name(Variable variable) const {
    return names_[variable.index() - numbered_count_];
  }
  std::string_view key_of(Variable variable) const;
  Slot& claim_slot(std::string_view name);
  Variable append(std::string_view name);
  std::size_t slot_of(std::string_view name, std::uint32_t hash) const;
  void grow_slots();

  std::size_t numbered_count_ = 0;
  std::size_t helper_count_ = 0;
  std::size_t key_count_ = 0;       // The slots in use.
  std::vector<std::string> names_;  // Of the variables after the numbered ones; empty for helpers.
  std::vector<Slot> slots_;         // Open addressing over names and aliases, at most half full.
  std::vector<std::string> aliases_;  // Of the first variables; empty for none.
  bool shows_aliases_ = false;
  std::set<std::string> ambiguous_names_;
  CountingRules counting_;
  std::shared_ptr<const Definitions> definitions_;
};

}  // namespace satkit
