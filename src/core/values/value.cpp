#include "core/values/value.hpp"

#include <functional>

#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"

namespace satkit {

Value::Value(std::string word, bool is_decimal, File file) {
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string>{}(word));
  word_ = std::make_shared<const Word>(Word{std::move(word), std::move(file), hash, is_decimal});
}

Value::Value(Decimal number) {
  number = number.shortened();
  *this = number.places == 0 ? Value(number.units) : Value(to_string(number), true, nullptr);
}

Decimal Value::decimal() const {
  return word_ ? Decimal::parse(word()).value_or(Decimal()) : Decimal{number_};
}

std::optional<std::int64_t> printed_integer(std::string_view text) {
  if (text.starts_with("-0") || (text.starts_with('0') && text.size() > 1)) return std::nullopt;
  return parse_number<std::int64_t>(text);
}

std::string to_string(const Value& value) {
  if (!value.is_word()) return std::to_string(value.number());
  std::string text;
  append_index(text, value.word());
  return text;
}

std::string to_literal(const Value& value) {
  if (!value.is_word()) return std::to_string(value.number());
  return value.is_number() ? value.word() : in_quotes(value.word());
}

}  // namespace satkit
