#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "common/command_line.hpp"
#include "common/supervisor.hpp"
#include "satkit/generate.hpp"
#include "satkit/limits.hpp"

namespace satkit::app {

/// What the generators' executables share.
struct Generator {
  bool symbolic = false;
  std::optional<double> timeout;

  void add_options(CommandLine& command_line);

  /// Streams the problem to `sink` in flat memory, after `title` as a comment.
  void stream(const Problem& problem, std::string_view title, const Limits& limits,
              const std::function<void(std::string_view)>& sink) const;
  /// Streams it to standard output.
  Exit print(const Problem& problem, std::string_view title) const;
};

}  // namespace satkit::app
