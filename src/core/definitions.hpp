#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "satkit/symbols.hpp"

namespace satkit {

/// What a loop variable holds: an integer or a word. All integers come before all words.
class Value {
 public:
  Value() = default;
  explicit Value(std::int64_t number) : number_(number) {}
  explicit Value(std::string word) : word_(std::make_shared<const std::string>(std::move(word))) {}

  bool is_word() const { return word_ != nullptr; }
  std::int64_t number() const { return number_; }
  const std::string& word() const { return *word_; }

  friend std::strong_ordering operator<=>(const Value& left, const Value& right) {
    if (left.is_word() != right.is_word()) return left.is_word() <=> right.is_word();
    return left.is_word() ? left.word().compare(right.word()) <=> 0
                          : left.number_ <=> right.number_;
  }
  friend bool operator==(const Value& left, const Value& right) {
    return std::is_eq(left <=> right);
  }

 private:
  std::int64_t number_ = 0;
  std::shared_ptr<const std::string> word_;
};

/// A word has quotes if it needs them as an index.
std::string to_string(const Value& value);

/// What a loop runs through: a range of integers, or members of one width in their written order.
class ValueSet {
 public:
  /// Empty if the ends cross.
  ValueSet(std::int64_t first, std::int64_t last) : first_(first), last_(last) {}
  /// `cells` holds the members one after another. A repeated member counts once.
  ValueSet(std::vector<Value> cells, std::size_t width);

  bool is_range() const { return cells_.empty(); }
  /// At most the largest number that there is.
  std::uint64_t size() const;
  /// How many values make a member.
  std::size_t width() const { return width_; }
  Value at(std::uint64_t position, std::size_t column) const;
  bool contains(std::span<const Value> member) const;

  /// The positions of the members by their values in the column, and then by all their values.
  /// Not for a range.
  std::span<const std::size_t> order(std::size_t column) const { return orders_[column]; }
  // The ends of a column, in a set that is not empty.
  Value least(std::size_t column) const;
  Value most(std::size_t column) const;

  friend bool operator==(const ValueSet&, const ValueSet&) = default;

 private:
  std::span<const Value> member_at(std::size_t position) const {
    return std::span(cells_).subspan(position * width_, width_);
  }
  void sort_columns();

  std::int64_t first_ = 1;
  std::int64_t last_ = 0;
  std::size_t width_ = 1;
  std::vector<Value> cells_;
  std::vector<std::vector<std::size_t>> orders_;
};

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

/// The names that `let` has set outside of loops, and what was declared.
class Definitions {
 public:
  struct Entry {
    Value value;
    std::shared_ptr<const ValueSet> set;  ///< If it is there, the value means nothing.

    friend bool operator==(const Entry& left, const Entry& right) {
      if (left.set && right.set) return *left.set == *right.set;
      return !left.set && !right.set && left.value == right.value;
    }
  };

  std::map<std::string, Entry, std::less<>> entries;
  std::shared_ptr<const Declarations> declarations;  ///< Null if there are none.
};

inline const Declarations* declarations_of(const Symbols& symbols) {
  return symbols.definitions() ? symbols.definitions()->declarations.get() : nullptr;
}

/// Why some of the symbols cannot stand beside what `declaring` declares, or names twice; empty if
/// all can.
std::string objection_to(const Symbols& symbols, const Symbols& declaring);

}  // namespace satkit
