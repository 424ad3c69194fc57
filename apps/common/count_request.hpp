#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "common/command_line.hpp"
#include "common/report/report.hpp"
#include "satkit/count.hpp"
#include "satkit/read.hpp"

namespace satkit::app {

/// What the command line says of a count.
struct CountRequest {
  std::vector<std::string> projection;
  std::vector<std::string> chances;
  bool is_plain = false;
  std::optional<std::size_t> cache_megabytes;

  /// Adds `--project`, `--weight`, `--plain` and `--cache`.
  void add_options(CommandLine& command_line);
  void add_plain_option(CommandLine& command_line);
  bool is_empty() const {
    return projection.empty() && chances.empty() && !is_plain && !cache_megabytes;
  }

  /// What the file says, with the command line above it. The projection is in the order of output.
  CountOptions options_for(const KB& kb) const;
  /// Says what of the file governs the count, if anything does.
  void remark_on_file(const Report& report, const KB& kb, bool is_count) const;
};

/// Counts the models, and prints the answer.
Exit report_count(const Report& report, const KB& kb, const CountOptions& options,
                  const Limits& limits);

}  // namespace satkit::app
