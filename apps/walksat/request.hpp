#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/input.hpp"
#include "common/report/report.hpp"
#include "satkit/walksat.hpp"

namespace satkit::app {

/// What the command line asks of `walksat`.
struct WalkRequest {
  InputOptions input;
  Report report;
  WalksatOptions walk;
  std::optional<double> timeout;
  std::optional<std::uint64_t> runs;
  bool show_best = false;
  bool trace = false;
  bool interactive = false;
};

WalkRequest parse_request(int argc, const char* const* argv);

/// Asks for p, the flips and the tries on standard input. An empty answer takes the default.
WalksatOptions ask_for_parameters(WalksatOptions options, const KB& kb);

/// Runs with successive seeds.
struct Series {
  /// That of the first run to find a model, or else of the nearest; with the effort of all runs.
  WalksatResult result;
  std::uint64_t finished_runs = 0;              ///< A run that the limits cut short is no failure.
  std::vector<std::uint64_t> flips_to_success;  ///< Ascending.
  bool was_stopped = false;
};

// `options` have their defaults filled in.

std::string describe_parameters(const WalksatOptions& options);
std::string describe_step(const WalkStep& step, const KB& kb);
Exit print_outcome(const WalkRequest& request, const WalksatOptions& options, const KB& kb,
                   const Series& series);

}  // namespace satkit::app
