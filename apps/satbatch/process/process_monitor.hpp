#pragma once

#include <cstdint>
#include <optional>

#include "satbatch/process/posix.hpp"

namespace satkit::batch {

struct ProcessLimits {
  double seconds = 60;
  /// Resident memory, of the process and its descendants together.
  std::optional<std::uint64_t> memory_kb;
};

/// How a process ended, and what it and its descendants used.
struct ProcessEnd {
  enum class Cause { exit, signal, time_limit, memory_limit };

  Cause cause = Cause::exit;
  int code = 0;  ///< The exit status, or the signal's number.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_memory_kb = 0;
};

/// The exit status of a program that could not be started, as in shells.
inline constexpr int status_not_started = 127;

/// Runs programs one at a time under limits. It takes over the signals and children of its
/// process, which must have no other thread and no other work: see `ProcessRunner`.
class ProcessMonitor {
 public:
  /// Any event on the descriptor `cancel` ends a run, as SIGINT, SIGTERM and SIGHUP do.
  explicit ProcessMonitor(int cancel);

  /// Runs `arguments[0]` as a process group of its own, of which nothing is left afterwards.
  /// Gives nothing if the run was cancelled.
  std::optional<ProcessEnd> run(char* const* arguments, const ProcessLimits& limits);

 private:
  /// Returns early if a child ends.
  void wait(double seconds);

  int cancel_;
  Descriptor signals_;
  bool cancelled_ = false;
};

}  // namespace satkit::batch
