#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/report/model_view.hpp"
#include "common/report/verdicts.hpp"
#include "entails/command.hpp"
#include "satkit/reasoner.hpp"

// What `entails` says beside a verdict, for its options and its shell alike.
namespace satkit::app {

/// From `line 3` to `rules.kb, line 2, R1 (x=2, y=1)`. A sentence from no file is `told`, and
/// the file at `main_path` goes without saying.
std::string citation(const KB& kb, std::size_t sentence, std::string_view main_path);
std::string name_of(Hypothesis hypothesis);
/// One line; `origin` is shown if the clause was given.
std::string step_line(const ResolutionStep& step, const Symbols& symbols, std::string_view origin);
/// The argument of a reason that has one.
std::string argument_line(const Reason& reason);
std::string facts_line(const Facts& facts, const Symbols& symbols, const ViewOptions& view);
/// A reason in full, with its steps if it has any.
std::vector<std::string> reason_lines(const KB& kb, const Reason& reason,
                                      std::string_view main_path, const Limits& limits);

/// Ends the words that introduce a reason which the limits cut short.
inline constexpr std::string_view may_not_be_minimal =
    " (stopped early, so this may not be minimal)";

/// The shell's commands take sentences by their numbers, so its JSON gives them.
enum class Numbers { hide, show };

std::vector<JsonObject> sentences_json(const KB& kb, std::span<const std::size_t> indices,
                                       Numbers numbers);
JsonObject reason_json(const KB& kb, const Reason& reason, Numbers numbers,
                       const Limits& limits = {});
JsonObject facts_json(const Facts& facts, const Symbols& symbols);

/// Sets the observers that print `--trace`. The command must outlive them.
void add_trace(ReasonerOptions& options, const EntailsCommand& command);

}  // namespace satkit::app
