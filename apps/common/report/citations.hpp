#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/report/json.hpp"
#include "satkit/kb.hpp"

namespace satkit::app {

/// From `line 3` to `rules.kb, line 2, R1 (x=2, y=1)`. What is from no file is `told`, and the file
/// at `main_path` goes without saying.
std::string citation(std::size_t line, const Origin& origin, std::string_view main_path);
std::string citation(const KB& kb, std::size_t sentence, std::string_view main_path);
/// `line`, and those of `file`, `label` and `bindings` that it has.
JsonObject citation_json(std::size_t line, const Origin& origin);
JsonObject citation_json(const KB& kb, std::size_t sentence);

/// The heading, and an indented line for each sentence.
std::vector<std::string> cited_lines(std::string heading, const KB& kb,
                                     std::span<const std::size_t> indices,
                                     std::string_view main_path);

/// The shell's commands take sentences by their numbers, so its JSON gives them.
enum class Numbers { hide, show };

std::vector<JsonObject> sentences_json(const KB& kb, std::span<const std::size_t> indices,
                                       Numbers numbers);

/// Ends the words that introduce a reason which the limits cut short.
inline constexpr std::string_view may_not_be_minimal =
    " (stopped early, so this may not be minimal)";

}  // namespace satkit::app
