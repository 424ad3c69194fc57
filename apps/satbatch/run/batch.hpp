#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "satbatch/process/execution.hpp"
#include "satbatch/process/solver_command.hpp"
#include "satbatch/results/plan.hpp"
#include "satbatch/results/result_log.hpp"
#include "satbatch/run/problem_file.hpp"

namespace satkit::batch {

struct Task;
class RunQueue;

struct BatchOptions {
  std::vector<std::string> solvers;
  ProcessLimits limits;
  unsigned jobs = 1;
  std::uint64_t first_seed = 1;
  std::uint64_t runs = 1;
  Shard shard;
  bool check_proofs = false;
  std::optional<double> proof_seconds;
  bool keep_models = false;
  std::string output;  ///< Empty for a temporary file.
  ResultLog::IfPresent if_present = ResultLog::IfPresent::refuse;
  std::set<RunStatus> retry;  ///< On resuming, runs that ended so are done again.
};

/// Called from one thread at a time.
struct BatchObserver {
  WarningSink on_warning;
  std::function<void(const Diagnostic&)> on_input_warning;
  std::function<void(const Row&)> on_row;
  /// Before the first run, and after each. Rows of an earlier start count as done.
  std::function<void(std::size_t done, std::size_t total)> on_progress;
};

/// Runs solvers on files, and writes a row for each run.
class Batch {
 public:
  /// Finds the solvers. It forks, so make it while the process is small and has one thread.
  explicit Batch(BatchOptions options);

  /// Throws `Interrupted` at the limits, and `Error` for a fault of the machine. The rows so far
  /// are in the file.
  void run(ProblemFiles files, const BatchObserver& observer, const Limits& limits);

  const std::string& result_path() const { return options_.output; }

 private:
  void take_earlier_names(const std::set<std::string>& folders, const WarningSink& warn,
                          const Limits& limits);
  void mark_earlier_runs(RunQueue& queue, const WarningSink& warn, const Limits& limits) const;
  bool is_to_retry(const Row& row) const;
  Row begin_row(const Plan::Run& run) const;
  Row perform(const Task& task, unsigned worker, const std::stop_token& stop);
  void require_sound_machine(const Row& row, const Execution& run, const SolverCommand& solver,
                             unsigned worker);
  RunOutcome check_unsat(const Task& task, const std::string& proof, ProcessRunner& runner,
                         const std::stop_token& stop) const;
  RunOutcome run_checker(ProblemFile& problem, const std::string& proof, ProcessRunner& runner,
                         const std::stop_token& stop) const;
  RunOutcome run_prover(ProblemFile& problem, const std::string& proof, ProcessRunner& runner,
                        const std::stop_token& stop) const;

  BatchOptions options_;
  ScratchFolder scratch_;
  std::deque<ProcessRunner> runners_;  // One for each worker.
  std::vector<SolverCommand> solvers_;
  // With `check_proofs`, our executables do that work, under limits of their own.
  std::string checker_;
  std::string prover_;
  ProcessLimits proof_limits_;
  std::string machine_ = describe_machine();
  Plan plan_;
  std::vector<std::string> paths_;  // Of the plan's files, whose names may be an earlier start's.
  std::atomic<bool> has_machine_failed_ = false;
};

}  // namespace satkit::batch
