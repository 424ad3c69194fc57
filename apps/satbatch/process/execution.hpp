#pragma once

#include <cstddef>
#include <stop_token>
#include <string>
#include <vector>

#include "common/check/solver_output.hpp"
#include "satbatch/process/process_runner.hpp"
#include "satbatch/results/row.hpp"
#include "satkit/kb.hpp"

namespace satkit::batch {

/// All that is kept of a solver's process, however much it printed.
struct Execution {
  ProcessEnd end;
  SolverOutput output;
  SolverEffort effort;
  std::string complaint;  ///< The start of its standard error.
};

/// Keeps the first few hundred bytes of a stream in `text`.
ProcessRunner::Sink keep_start(std::string& text);

/// Runs a solver on this KB.
Execution execute(ProcessRunner& runner, const std::vector<std::string>& arguments,
                  const ProcessLimits& limits, const KB& kb, const std::stop_token& stop);

/// What the solver said, by its `s` line or else by its exit status.
Status answer_of(const Execution& run);

/// What the run shows of the KB. Only a process that ended well, within its limits, shows anything.
RunOutcome judge(const Execution& run, const KB& kb);

/// The `cost` column of a run that found a model: by that model if it was printed, else as claimed.
std::string cost_of(const Execution& run, const KB& kb);
/// Whether the solver said so, by its `s` line or its exit status.
bool claims_optimum(const Execution& run);

/// How a process ended, such as "signal 11 (Segmentation fault)", and the start of its complaint.
std::string describe_end(const ProcessEnd& end, std::string_view complaint);

}  // namespace satkit::batch
