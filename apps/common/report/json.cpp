#include "common/report/json.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace satkit::app {

std::string JsonObject::encode(double number) { return nlohmann::json(number).dump(); }

std::string JsonObject::encode(std::string_view text) {
  // A model is millions of plain names, which need not go through the library.
  const auto is_plain = [](unsigned char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
  };
  if (std::ranges::all_of(text, is_plain)) return std::string("\"").append(text).append("\"");
  // A file's name need not be UTF-8.
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <typename Value>
std::string JsonObject::encode_array(std::span<const Value> values) {
  std::string text = "[";
  for (const Value& value : values) {
    if (text.size() > 1) text += ", ";
    text += encode(value);
  }
  return text + ']';
}

std::string JsonObject::encode(std::span<const std::string> texts) { return encode_array(texts); }

std::string JsonObject::encode(std::span<const JsonObject> objects) {
  return encode_array(objects);
}

JsonObject& JsonObject::add_encoded(std::string_view key, std::string_view value) {
  if (!members_.empty()) members_ += ", ";
  members_.append(encode(key)).append(": ").append(value);
  return *this;
}

JsonObject& JsonObject::merge(const JsonObject& other) {
  if (!members_.empty() && !other.members_.empty()) members_ += ", ";
  members_ += other.members_;
  return *this;
}

}  // namespace satkit::app
