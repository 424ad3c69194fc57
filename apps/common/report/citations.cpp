#include "common/report/citations.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"

namespace satkit::app {
namespace {

// From `x=2, colour=red`.
JsonObject bindings_json(std::string_view text) {
  constexpr std::string_view separator = ", ";
  JsonObject object;
  while (!text.empty()) {
    const std::string_view name = text.substr(0, text.find('='));
    text.remove_prefix(name.size() + 1);
    const std::size_t quoted = quoted_size(text);
    const std::string_view value = text.substr(0, text.find(separator, quoted));
    text.remove_prefix(std::min(text.size(), value.size() + separator.size()));
    const std::int64_t number = parse_number<std::int64_t>(value).value_or(0);
    // `007` is a word.
    if (std::to_string(number) == value) {
      object.add(name, number);
    } else {
      object.add(name, quoted != 0 ? without_quotes(value) : std::string(value));
    }
  }
  return object;
}

}  // namespace

std::string citation(std::size_t line, const Origin& origin, std::string_view main_path) {
  const auto [file, label, bindings] = origin;
  std::string text = line == 0 ? "told" : fmt::format("line {}", line);
  const bool is_main = file.empty() || file == (main_path == "-" ? "<stdin>" : main_path);
  if (line != 0 && !is_main) text = fmt::format("{}, {}", file, text);
  if (!label.empty())
    text += fmt::format(", {}{}", parse_number<std::int64_t>(label) ? "no. " : "", label);
  if (!bindings.empty()) text += fmt::format(" ({})", bindings);
  return text;
}

std::string citation(const KB& kb, std::size_t sentence, std::string_view main_path) {
  return citation(kb.sentence(sentence).line, kb.origin(sentence), main_path);
}

JsonObject citation_json(std::size_t line, const Origin& origin) {
  const auto [file, label, bindings] = origin;
  JsonObject object;
  object.add("line", line);
  if (line != 0 && !file.empty()) object.add("file", file);
  if (!label.empty()) object.add("label", label);
  if (!bindings.empty()) object.add("bindings", bindings_json(bindings));
  return object;
}

JsonObject citation_json(const KB& kb, std::size_t sentence) {
  return citation_json(kb.sentence(sentence).line, kb.origin(sentence));
}

std::vector<std::string> cited_lines(std::string heading, const KB& kb,
                                     std::span<const std::size_t> indices,
                                     std::string_view main_path) {
  std::vector<std::string> lines{std::move(heading)};
  for (const std::size_t index : indices) {
    lines.push_back(
        fmt::format("  {}: {}", citation(kb, index, main_path), to_string(kb.sentence(index), kb)));
  }
  return lines;
}

std::vector<JsonObject> sentences_json(const KB& kb, std::span<const std::size_t> indices,
                                       Numbers numbers) {
  std::vector<JsonObject> objects;
  for (const std::size_t index : indices) {
    JsonObject& object = objects.emplace_back();
    if (numbers == Numbers::show) object.add("number", index + 1);
    object.merge(citation_json(kb, index)).add("sentence", to_string(kb.sentence(index), kb));
  }
  return objects;
}

}  // namespace satkit::app
