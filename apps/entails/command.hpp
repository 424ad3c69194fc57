#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/count_request.hpp"
#include "common/queries.hpp"
#include "common/report/report.hpp"
#include "common/report/verdicts.hpp"
#include "satkit/reasoner.hpp"

namespace satkit::app {

/// The command line of `entails`.
struct EntailsCommand {
  /// Throws `UsageError`, also for options that do not go together.
  EntailsCommand(int argc, const char* const* argv);

  bool needs_no_kb() const { return !valid.empty() || !equivalent.empty(); }

  QueryOptions queries;
  Report report;
  ReasonerOptions reasoning;
  bool why = false;
  bool facts = false;
  bool trace = false;
  bool interactive = false;
  std::string valid;
  std::vector<std::string> equivalent;
  std::optional<double> timeout;
  bool probability = false;
  CountRequest counting;
};

/// Reads the input, and answers all that the command line asks.
Exit answer(const EntailsCommand& command, Verdicts& verdicts, const Limits& limits);

/// Reads the input, and gives each query's probability.
Exit answer_probabilities(const EntailsCommand& command);

/// Answers the commands on standard input, one by one. Through a pipe each gets exactly one line,
/// and any that fails makes the exit status 1.
Exit run_shell(const EntailsCommand& command);

}  // namespace satkit::app
