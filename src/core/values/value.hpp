#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/numbers/hashing.hpp"
#include "core/values/decimal.hpp"

namespace satkit {

/// The sorts of value that something may be.
struct Sorts {
  bool integer = false;
  bool decimal = false;
  bool word = false;  ///< One that is no decimal.

  bool has_numbers() const { return integer || decimal; }
  friend Sorts operator|(Sorts left, Sorts right) {
    return {left.integer || right.integer, left.decimal || right.decimal, left.word || right.word};
  }
};

/// What a loop variable holds: an integer or a word. All integers come before all words.
///
/// A decimal is a word that also serves as a number. So it keeps its spelling, and the versions
/// `1.1` and `1.10` name different things.
class Value {
 public:
  /// The name of the file that a word was read from, shared by its cells.
  using File = std::shared_ptr<const std::string>;

  Value() = default;
  explicit Value(std::int64_t number) : number_(number) {}
  explicit Value(std::string word) : Value(std::move(word), false, nullptr) {}
  /// If it `is_decimal`, `Decimal::parse` takes the word.
  Value(std::string word, bool is_decimal, File file);
  /// An integer if it is whole.
  explicit Value(Decimal number);

  /// Decimals included.
  bool is_word() const { return word_ != nullptr; }
  bool is_number() const { return !word_ || word_->is_decimal; }
  Sorts sorts() const { return {!is_word(), is_word() && is_number(), !is_number()}; }

  /// Of an integer.
  std::int64_t number() const { return number_; }
  /// Of any number.
  Decimal decimal() const;
  const std::string& word() const { return word_->text; }
  std::uint64_t hash() const {
    return word_ ? word_->hash : scramble(static_cast<std::uint64_t>(number_));
  }

  // Where a word was read. The file is null if it is no cell.
  const std::string* file() const { return word_->file.get(); }
  std::size_t line() const { return static_cast<std::size_t>(number_); }
  void set_line(std::size_t line) { number_ = static_cast<std::int64_t>(line); }

  friend std::strong_ordering operator<=>(const Value& left, const Value& right) {
    if (left.is_word() != right.is_word()) return left.is_word() <=> right.is_word();
    if (!left.is_word()) return left.number_ <=> right.number_;
    return (left.word_ == right.word_ ? 0 : left.word().compare(right.word())) <=> 0;
  }
  friend bool operator==(const Value& left, const Value& right) {
    return std::is_eq(left <=> right);
  }

 private:
  struct Word {
    std::string text;
    File file;
    std::uint32_t hash;
    bool is_decimal;
  };

  std::int64_t number_ = 0;  // Or the line of a word.
  std::shared_ptr<const Word> word_;
};

/// The integer that is printed just so: not `007`, `+1` or `-0`.
std::optional<std::int64_t> printed_integer(std::string_view text);

/// A word has quotes if it needs them as an index.
std::string to_string(const Value& value);
/// As a `let` has it, whatever other names are set.
std::string to_literal(const Value& value);

}  // namespace satkit
