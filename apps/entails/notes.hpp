#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/report/citations.hpp"
#include "common/report/model_view.hpp"
#include "common/report/verdicts.hpp"
#include "entails/command.hpp"
#include "satkit/reasoner.hpp"

// What `entails` says beside a verdict, for its options and its shell alike.
namespace satkit::app {

std::string name_of(Hypothesis hypothesis);
/// One line; `origin` is shown if the clause was given.
std::string step_line(const ResolutionStep& step, const Symbols& symbols, std::string_view origin);
/// The argument of a reason that has one.
std::string argument_line(const Reason& reason);
std::string facts_line(const Facts& facts, const Symbols& symbols, const ViewOptions& view);
/// A reason in full, with its steps if it has any.
std::vector<std::string> reason_lines(const KB& kb, const Reason& reason,
                                      std::string_view main_path, const Limits& limits);

JsonObject reason_json(const KB& kb, const Reason& reason, Numbers numbers,
                       const Limits& limits = {});
JsonObject facts_json(const Facts& facts, const Symbols& symbols);

/// Sets the observers that print `--trace`. The command must outlive them.
void add_trace(ReasonerOptions& options, const EntailsCommand& command);

}  // namespace satkit::app
