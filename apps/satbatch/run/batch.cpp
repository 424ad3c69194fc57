#include "satbatch/run/batch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "core/work/threads.hpp"
#include "satbatch/results/file_names.hpp"
#include "satbatch/results/result_file.hpp"

namespace satkit::batch {

// One run to do.
struct Task {
  // What the runs of one file share. It lasts while one of them is at work or next in line.
  struct Shared {
    std::mutex reading;
    std::optional<ProblemFile> problem;
    std::mutex proving;
    std::optional<RunOutcome> proved_by_satsolve;
  };

  Plan::Run run;
  std::shared_ptr<Shared> shared;
};

// Hands the runs that are still to do to the workers, in the plan's order.
class RunQueue {
 public:
  RunQueue(const Plan& plan, Shard shard) : plan_(&plan), is_due_(plan.size()) {
    for (std::size_t index = 0; index < plan.size(); ++index) {
      is_due_[index] = shard.has_file(plan[index].file);
    }
  }

  // Call before the first `next`.
  void mark_done(std::size_t index) { is_due_[index] = false; }
  // The shard's runs that are not marked.
  std::size_t size() const { return std::count(is_due_.begin(), is_due_.end(), true); }

  std::optional<Task> next() {
    const std::scoped_lock lock(mutex_);
    while (next_ < is_due_.size() && !is_due_[next_]) ++next_;
    if (next_ == is_due_.size()) return std::nullopt;
    const Plan::Run run = (*plan_)[next_++];
    const bool is_same_file = last_ && last_->run.file == run.file;
    last_ = Task{run, is_same_file ? std::move(last_->shared) : std::make_shared<Task::Shared>()};
    return last_;
  }

 private:
  const Plan* plan_;
  std::vector<bool> is_due_;
  std::mutex mutex_;
  std::size_t next_ = 0;
  std::optional<Task> last_;
};

namespace {

constexpr std::size_t most_runs = 1'000'000'000;

RunOutcome unchecked(const std::string& reason) { return {RunStatus::unsat, false, reason}; }

// Looks for a fault of the machine after a run of `program` that failed. `detail` is what
// its checks said.
std::optional<std::string> find_machine_fault(const Execution& run, const std::string& program,
                                              std::string_view detail) {
  const ProcessEnd& end = run.end;
  // The second is how a shell script reports that the signal ended its solver.
  if ((end.cause == ProcessEnd::Cause::signal && end.code == SIGXFSZ) ||
      (end.cause == ProcessEnd::Cause::exit && end.code == 128 + SIGXFSZ)) {
    return strsignal(SIGXFSZ);
  }
  if (end.cause == ProcessEnd::Cause::exit && end.code == status_not_started) {
    if (access(program.c_str(), X_OK) != 0) return program + " is gone";
    if (run.complaint.ends_with(std::strerror(ENOMEM))) return run.complaint;
  }
  return machine_fault_in(run.complaint + '\n' + std::string(detail));
}

// Why no more can be written to the file's folder, as a solver may not have said or noticed.
std::optional<std::string> find_lack_of_room(const ScratchFile& probe) {
  constexpr off_t least_room = 1 << 16;
  const Descriptor file(open(probe.path().c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  const int failure = file ? posix_fallocate(file.get(), 0, least_room) : errno;
  // A limit on the size of files that the solver did not meet is no fault.
  if (failure == 0 || failure == EFBIG) return std::nullopt;
  return "cannot write in " + probe.path().substr(0, probe.path().rfind('/')) + ": " +
         std::strerror(failure);
}

// `fresh` is the same run's row as it would be begun now.
template <typename Warn>
void compare_conditions(const Row& old, const Row& fresh, Warn warn_once) {
  const auto expect_same = [&](const std::string& what, const auto& text_of) {
    const std::string before = text_of(old);
    const std::string now = text_of(fresh);
    if (before != now)
      warn_once(what,
                fmt::format("{} differs: earlier rows have {}, new ones {}", what, before, now));
  };
  expect_same("the timeout",
              [](const Row& row) { return fmt::format("{:g} s", row.timeout_seconds); });
  expect_same("the memory limit", describe_memory_limit);
  expect_same("the number of jobs", [](const Row& row) { return std::to_string(row.jobs); });
  expect_same("the shard", [](const Row& row) {
    return fmt::format("{}/{}", row.shard.index, row.shard.count);
  });
  expect_same("the machine", [](const Row& row) { return row.machine; });
  expect_same("the version of " + old.solver, [](const Row& row) { return row.solver_version; });
}

// Says so if the file at `path` is not known to be the one that the row is about.
std::optional<std::string> find_change(const Row& old, const std::string& path,
                                       const Limits& limits) try {
  if (checksum_of(path, limits) == old.checksum) return std::nullopt;
  return old.file + " has changed since its rows were written; they are kept";
} catch (const Interrupted&) {
  throw;
} catch (const Error& error) {
  return error.what();
}

// Whether this call was the one that read it.
bool read_once(Task::Shared& shared, const std::string& path, std::size_t file,
               const ScratchFolder& scratch, const std::stop_token& stop) {
  const std::scoped_lock lock(shared.reading);
  if (shared.problem) return false;
  shared.problem.emplace(path, file, scratch, Limits{.stop = stop});
  return true;
}

}  // namespace

Batch::Batch(BatchOptions options) : options_(std::move(options)) {
  options_.jobs = thread_count(options_.jobs);
  if (options_.output.empty()) options_.output = scratch_.path() + "/runs.csv";
  while (runners_.size() < options_.jobs) runners_.emplace_back(scratch_);
  for (const std::string& text : options_.solvers) {
    if (std::ranges::count(options_.solvers, text) > 1) {
      throw Error(fmt::format("the solver '{}' is given twice; --runs repeats runs", text));
    }
    solvers_.emplace_back(text, options_.check_proofs, runners_.front());
  }
  if (options_.check_proofs) {
    checker_ = own_program("satcheck");
    prover_ = own_program("satsolve");
    const double usual_seconds = std::max(10 * options_.limits.seconds, 60.0);
    proof_limits_.seconds = options_.proof_seconds.value_or(usual_seconds);
  }
}

void Batch::run(ProblemFiles files, const BatchObserver& observer, const Limits& limits) {
  plan_ = {std::move(files.paths), options_.solvers, options_.first_seed, options_.runs};
  paths_ = plan_.files;
  if (plan_.size() > most_runs) throw Error("a batch has at most a billion runs");
  require_room_for_plan(options_.output);
  ResultLog log(options_.output, options_.if_present);
  if (options_.if_present == ResultLog::IfPresent::resume)
    take_earlier_names(files.folders, observer.on_warning, limits);
  if (!options_.retry.empty()) log.remove_rows([this](const Row& row) { return is_to_retry(row); });
  RunQueue queue(plan_, options_.shard);
  const std::size_t total = queue.size();
  mark_earlier_runs(queue, observer.on_warning, limits);
  write_plan(plan_, options_.output, observer.on_warning);

  std::mutex recording;
  std::size_t done = total - queue.size();
  observer.on_progress(done, total);
  const auto work = [&](const Worker& worker) {
    while (const std::optional<Task> task = queue.next()) {
      if (worker.limits.reached()) throw Interrupted();
      const bool is_first = read_once(*task->shared, paths_[task->run.file], task->run.file,
                                      scratch_, worker.limits.stop);
      Row row = perform(*task, worker.index, worker.limits.stop);
      const std::scoped_lock lock(recording);
      if (is_first)
        std::ranges::for_each(task->shared->problem->warnings(), observer.on_input_warning);
      log.add(row);
      observer.on_row(row);
      observer.on_progress(++done, total);
    }
  };
  try {
    run_workers(options_.jobs, limits, work);
  } catch (const Interrupted&) {
    log.finish();
    throw;
  }
  log.finish();
}

// Rows keep the names of the first start, so that they stay one table and shards one plan.
void Batch::take_earlier_names(const std::set<std::string>& folders, const WarningSink& warn,
                               const Limits& limits) {
  KnownFiles known;
  read_rows(options_.output, [&](const Row& row, std::uint64_t) { known.add(row); }, limits);
  try {
    if (const std::optional<Plan> plan = find_plan(options_.output)) known.add(*plan);
  } catch (const InputError& error) {
    warn(error.diagnostic().file + " is damaged, and is written anew");
  }
  std::vector<std::string> names = known.names_for(plan_.files, folders, limits);
  std::map<std::string, std::string> paths;
  for (std::size_t file = 0; file < names.size(); ++file) {
    paths.emplace(std::move(names[file]), std::move(plan_.files[file]));
  }
  plan_.files.clear();
  paths_.clear();
  for (auto& [name, path] : paths) {
    plan_.files.push_back(name);
    paths_.push_back(std::move(path));
  }
}

bool Batch::is_to_retry(const Row& row) const {
  const std::optional<std::size_t> index = plan_.index_of(row);
  return index && options_.retry.contains(row.status()) &&
         options_.shard.has_file(plan_[*index].file);
}

// Warns, once for each kind, where the rows of an earlier start cannot be compared with new ones.
void Batch::mark_earlier_runs(RunQueue& queue, const WarningSink& warn,
                              const Limits& limits) const {
  std::set<std::string> warned;
  const auto warn_once = [&](const std::string& kind, const std::string& warning) {
    if (warned.insert(kind).second) warn(printable(warning));
  };
  std::string last_file;
  const auto mark = [&](const Row& old, std::uint64_t /*status_offset*/) {
    const std::optional<std::size_t> index = plan_.index_of(old);
    if (!index) {
      return warn_once(
          "",
          fmt::format(
              "some earlier rows are of runs that are not asked for now, such as {}; they are kept",
              name_run(old.file, old.solver, old.seed)));
    }
    queue.mark_done(*index);
    const Plan::Run run = plan_[*index];
    compare_conditions(old, begin_row(run), warn_once);
    if (!old.checksum || std::exchange(last_file, old.file) == old.file) return;
    if (const auto change = find_change(old, paths_[run.file], limits))
      warn_once(old.file, *change);
  };
  read_rows(options_.output, mark, limits);
}

Row Batch::begin_row(const Plan::Run& run) const {
  return {.file = plan_.files[run.file],
          .solver = plan_.solvers[run.solver],
          .seed = run.seed,
          .timeout_seconds = options_.limits.seconds,
          .memory_limit_kb = options_.limits.memory_kb,
          .jobs = options_.jobs,
          .shard = options_.shard,
          .solver_version = solvers_[run.solver].version(),
          .machine = machine_};
}

Row Batch::perform(const Task& task, unsigned worker, const std::stop_token& stop) {
  ProblemFile& problem = *task.shared->problem;
  Row row = begin_row(task.run);
  row.checksum = problem.checksum();
  if (!problem.fault().empty()) {
    row.outcome = {RunStatus::error, false, problem.fault()};
    return row;
  }
  row.variables = problem.kb().variable_count();
  row.clauses = problem.kb().clause_count();

  const SolverCommand& solver = solvers_[task.run.solver];
  const ScratchFile proof(scratch_, fmt::format("proof-{}.drat", worker));
  const std::string file =
      solver.needs_plain_dimacs() ? problem.foreign_argument() : problem.argument();
  Execution run = execute(runners_[worker], solver.arguments(file, row.seed, proof.path()),
                          options_.limits, problem.kb(), stop);
  row.wall_seconds = run.end.wall_seconds;
  row.cpu_seconds = run.end.cpu_seconds;
  row.peak_memory_kb = run.end.peak_memory_kb;
  row.effort = run.effort;
  row.outcome = judge(run, problem.kb());
  row.answer = row.has_checked_model() ? Status::sat : answer_of(run);
  if (row.status() == RunStatus::sat && !problem.kb().objectives().empty()) {
    row.cost = cost_of(run, problem.kb());
    row.optimal = claims_optimum(run);
  }
  if (row.status() == RunStatus::unsat && options_.check_proofs) {
    row.outcome = check_unsat(task, proof.path(), runners_[worker], stop);
  }
  require_sound_machine(row, run, solver, worker);
  if (row.has_checked_model() && (options_.keep_models || problem.is_part())) {
    row.model = std::move(run.output.model);
  }
  return row;
}

// Called while the run's proof still takes its room. A proof that a full disk cut short would be
// rejected, so `wrong` is in doubt too.
void Batch::require_sound_machine(const Row& row, const Execution& run, const SolverCommand& solver,
                                  unsigned worker) {
  const bool met_limit =
      row.status() == RunStatus::timeout || run.end.cause == ProcessEnd::Cause::memory_limit;
  const bool has_failed = !row.has_answer() && !met_limit;
  if (row.outcome.verified || (!has_failed && !options_.check_proofs)) return;
  std::optional<std::string> fault = find_lack_of_room({scratch_, fmt::format("probe-{}", worker)});
  if (!fault) fault = find_machine_fault(run, solver.program(), row.outcome.detail);
  // Another worker may have found it, and made room since.
  if (!fault && has_machine_failed_) fault = "another run met it too";
  if (!fault) return;
  has_machine_failed_ = true;
  throw Error(fmt::format(
      "{} met a fault of the machine: {}. The run has no row; mend that, and --resume goes on",
      name_run(row.file, row.solver, row.seed), printable(*fault)));
}

// Where the check cannot be finished, the answer stays `unsat` and unverified.
RunOutcome Batch::check_unsat(const Task& task, const std::string& proof, ProcessRunner& runner,
                              const std::stop_token& stop) const {
  Task::Shared& shared = *task.shared;
  if (solvers_[task.run.solver].writes_proof()) {
    return run_checker(*shared.problem, proof, runner, stop);
  }
  const std::scoped_lock lock(shared.proving);
  if (!shared.proved_by_satsolve) {
    shared.proved_by_satsolve = run_prover(*shared.problem, proof, runner, stop);
  }
  return *shared.proved_by_satsolve;
}

RunOutcome Batch::run_checker(ProblemFile& problem, const std::string& proof, ProcessRunner& runner,
                              const std::stop_token& stop) const {
  std::string said;
  std::string complaint;
  const ProcessEnd end = runner.run(
      {checker_, problem.plain_argument(), "--proof", proof, "--format", "json"}, proof_limits_,
      [&said](std::string_view bytes) { said += bytes; }, keep_start(complaint), stop);
  const bool exited = end.cause == ProcessEnd::Cause::exit;
  if (exited && end.code == 0) return {RunStatus::unsat, true};
  const auto rejection = nlohmann::json::parse(said, nullptr, false);
  if (!exited || !rejection.is_object()) {
    return unchecked("satcheck gave no verdict: " + describe_end(end, complaint));
  }
  const std::string cause = printable(rejection.value("cause", ""));
  if (rejection.contains("malformed")) return unchecked("the proof cannot be read: " + cause);
  return {RunStatus::wrong, false, "the proof is rejected: " + cause};
}

// For a solver that writes no proof: has satsolve write one to `proof`, and checks that.
RunOutcome Batch::run_prover(ProblemFile& problem, const std::string& proof, ProcessRunner& runner,
                             const std::stop_token& stop) const {
  const Execution run = execute(runner,
                                {prover_, problem.plain_argument(), "--format", "competition",
                                 "--seed", "1", "--proof", proof},
                                proof_limits_, problem.kb(), stop);
  const RunOutcome answer = judge(run, problem.kb());
  if (answer.verified) return {RunStatus::wrong, false, "satsolve found a checked model"};
  if (answer.status != RunStatus::unsat) {
    return unchecked("satsolve gave no proof: " + describe_end(run.end, run.complaint));
  }
  // A fault in this proof is none of the solver whose answer is being checked.
  const RunOutcome outcome = run_checker(problem, proof, runner, stop);
  return outcome.verified ? RunOutcome{RunStatus::unsat, true, "proved by satsolve"}
                          : unchecked("satsolve's proof: " + outcome.detail);
}

}  // namespace satkit::batch
