#pragma once

#include <sys/types.h>

#include <functional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "satbatch/process/posix.hpp"
#include "satbatch/process/process_monitor.hpp"

namespace satkit::batch {

/// A small process of ours that starts programs and holds them to their limits. It is apart from
/// the caller for two reasons. Linux counts a parent's peak memory as its child's, and the caller
/// holds whole problems. And if the caller is killed, the runner is left to clean up.
class ProcessRunner {
 public:
  using Sink = std::function<void(std::string_view)>;

  /// Forks, so make it while the process is small and has one thread.
  explicit ProcessRunner(const ScratchFolder& scratch);
  ProcessRunner(const ProcessRunner&) = delete;
  ProcessRunner& operator=(const ProcessRunner&) = delete;
  ~ProcessRunner();

  /// Runs the program at the path `arguments[0]`, with empty input and no shell. Throws
  /// `Interrupted` on `stop`, after which the runner runs nothing more.
  ProcessEnd run(const std::vector<std::string>& arguments, const ProcessLimits& limits,
                 const Sink& output, const Sink& errors, const std::stop_token& stop = {});

 private:
  pid_t process_ = 0;
  Descriptor channel_;
  Descriptor output_;
  Descriptor errors_;
};

}  // namespace satkit::batch
