#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "common/command_line.hpp"
#include "satkit/limits.hpp"

namespace satkit {
class OutputFile;
}

namespace satkit::app {

enum class Exit {
  success = 0,
  unknown = 0,
  error = 1,
  model_found = 10,
  no_model = 20,
  optimum_found = 30
};

/// The body of every `main`: runs `tool`, flushes its output, and turns what it throws into a
/// message and exit status 1. After Ctrl-C or a hang-up it then ends by that signal.
int guard(std::string_view name, const std::function<Exit()>& tool);

/// Runs `work` with limits that the timeout and the signals reach, and shows its progress.
///
/// `give_up` answers in its place if `work` throws `Interrupted`. It does so too, on another thread
/// and ending the process, if `work` neither returns nor calls `begin_answer` soon after the limits
/// are reached: a read from a silent pipe cannot heed them.
Exit supervise(std::optional<double> timeout, const std::function<Exit(const Limits&)>& work,
               const std::function<Exit()>& give_up);

/// The same for a tool that decides nothing, where being cut short is an error.
Exit supervise(std::optional<double> timeout, const std::function<Exit(const Limits&)>& work);

/// Tells `supervise` that the answer is being printed, which it must then leave alone.
void begin_answer();

/// Commits a file that is the whole answer. Until it is written out, as to a pipe that nobody
/// reads, `supervise` may still end the process.
void commit_answer(OutputFile& file);

double seconds_since_start();

}  // namespace satkit::app
