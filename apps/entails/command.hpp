#pragma once

#include <functional>
#include <optional>
#include <span>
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
  bool fix = false;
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

std::string probability_text(const Probability& found);
JsonObject probability_json(const std::string& query, const Probability& found);
/// One for each symbol of the view; without a view, of the projection or else the KB.
std::vector<Query> queries_for_all(const KB& kb, const ViewOptions& view,
                                   const CountOptions& options);
/// Reports each by its place as it is found. The queries that are symbols share one search.
void find_probabilities(const KB& kb, std::span<const Query> queries, const CountOptions& options,
                        const Limits& limits,
                        const std::function<void(std::size_t, Probability)>& report);

/// Reads the input, and gives the fewest sentences to drop so that there is a model.
Exit answer_with_fix(const EntailsCommand& command, const Limits& limits);

/// Reads the input, and gives each query's probability.
Exit answer_probabilities(const EntailsCommand& command);

/// Answers the commands on standard input, one by one. Through a pipe each gets exactly one line,
/// and any that fails makes the exit status 1.
Exit run_shell(const EntailsCommand& command);

}  // namespace satkit::app
