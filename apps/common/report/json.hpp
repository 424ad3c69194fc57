#pragma once

#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace satkit::app {

/// A JSON object that is kept as its text, so a model of millions of symbols costs only its bytes.
/// Keys keep their order, and the caller gives each once.
class JsonObject {
 public:
  /// `value` is a bool, a number, a string, `nullptr`, an object, or a vector of strings or
  /// objects.
  template <typename Value>
  JsonObject& add(std::string_view key, const Value& value) {
    if constexpr (std::is_same_v<Value, bool>) {
      return add_encoded(key, value ? "true" : "false");
    } else if constexpr (std::is_null_pointer_v<Value>) {
      return add_encoded(key, "null");
    } else if constexpr (std::is_integral_v<Value>) {
      return add_encoded(key, std::to_string(value));
    } else {
      return add_encoded(key, encode(value));
    }
  }
  /// Appends the members of another object.
  JsonObject& merge(const JsonObject& other);

  std::string text() const { return '{' + members_ + '}'; }

 private:
  static std::string encode(double number);
  static std::string encode(std::string_view text);
  static std::string encode(const JsonObject& object) { return object.text(); }
  static std::string encode(std::span<const std::string> texts);
  static std::string encode(std::span<const JsonObject> objects);
  template <typename Value>
  static std::string encode_array(std::span<const Value> values);

  JsonObject& add_encoded(std::string_view key, std::string_view value);

  std::string members_;
};

}  // namespace satkit::app
