#include "satbatch/run/batch.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "core/work/threads.hpp"
#include "satbatch/results/file_names.hpp"
#include "satbatch/results/result_file.hpp"
#include "satbatch/run/machine_fault.hpp"
#include "satbatch/run/resumption.hpp"

namespace satkit::batch {
namespace {

constexpr std::size_t most_runs = 1'000'000'000;

double usual_proof_seconds(double solving_seconds) { return std::max(10 * solving_seconds, 60.0); }

// Whether this call was the one that read it.
bool read_once(RunQueue::Shared& shared, const std::string& path, std::size_t file,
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
    unsat_check_.emplace(
        options_.proof_seconds.value_or(usual_proof_seconds(options_.limits.seconds)));
  }
}

void Batch::run(ProblemFiles files, const BatchObserver& observer, const Limits& limits) {
  plan_ = {std::move(files.paths), options_.solvers, options_.first_seed, options_.runs};
  if (plan_.size() > most_runs) throw Error("a batch has at most a billion runs");
  require_room_for_plan(options_.output);
  ResultLog log(options_.output, options_.if_present);
  if (options_.if_present == ResultLog::IfPresent::resume)
    take_earlier_names(files.folders, observer.on_warning, limits);
  if (!options_.retry.empty()) log.remove_rows([this](const Row& row) { return is_to_retry(row); });
  RunQueue queue(plan_, options_.shard);
  mark_earlier_runs(queue, observer.on_warning, limits);
  write_plan(plan_, options_.output, observer.on_warning);

  std::mutex recording;
  std::size_t done = queue.marked_count();
  observer.on_progress(done, queue.size());
  const auto work = [&](const Worker& worker) {
    while (const std::optional<RunQueue::Task> task = queue.next()) {
      if (worker.limits.reached()) throw Interrupted();
      const bool is_first = read_once(*task->shared, path_of(task->run.file), task->run.file,
                                      scratch_, worker.limits.stop);
      Row row = perform(*task, worker.index, worker.limits.stop);
      const std::scoped_lock lock(recording);
      if (is_first)
        std::ranges::for_each(task->shared->problem->warnings(), observer.on_input_warning);
      log.add(row);
      observer.on_row(row);
      observer.on_progress(++done, queue.size());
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

void Batch::mark_earlier_runs(RunQueue& queue, const WarningSink& warn,
                              const Limits& limits) const {
  Resumption resumption(warn, limits);
  const auto mark = [&](const Row& old, std::uint64_t /*status_offset*/) {
    const std::optional<std::size_t> index = plan_.index_of(old);
    if (!index) return resumption.note_unplanned(old);
    queue.mark_done(*index);
    resumption.compare(old, begin_row(plan_[*index]), path_of(plan_[*index].file));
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

Row Batch::perform(const RunQueue::Task& task, unsigned worker, const std::stop_token& stop) {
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
      solver.needs_plain_dimacs() ? problem.plain_argument() : problem.argument();
  Execution run = execute(runners_[worker], solver.arguments(file, row.seed, proof.path()),
                          options_.limits, problem.kb().variable_count(), stop);
  row.wall_seconds = run.end.wall_seconds;
  row.cpu_seconds = run.end.cpu_seconds;
  row.peak_memory_kb = run.end.peak_memory_kb;
  row.effort = run.effort;
  row.outcome = judge(run, problem.kb());
  row.answer = row.has_checked_model() ? Status::sat : answer_of(run);
  if (row.status() == RunStatus::unsat && unsat_check_) {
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
  const bool has_failed = !row.is_solved() && !met_limit;
  if (row.outcome.verified || (!has_failed && !unsat_check_)) return;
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

RunOutcome Batch::check_unsat(const RunQueue::Task& task, const std::string& proof,
                              ProcessRunner& runner, const std::stop_token& stop) const {
  RunQueue::Shared& shared = *task.shared;
  if (solvers_[task.run.solver].writes_proof()) {
    return unsat_check_->check(*shared.problem, proof, runner, stop);
  }
  const std::scoped_lock lock(shared.proving);
  if (!shared.second_opinion) {
    shared.second_opinion = unsat_check_->prove(*shared.problem, proof, runner, stop);
  }
  return *shared.second_opinion;
}

RunQueue::RunQueue(const Plan& plan, Shard shard) : plan_(&plan), is_due_(plan.size()) {
  for (std::size_t index = 0; index < plan.size(); ++index) {
    is_due_[index] = shard.has_file(plan[index].file);
    if (is_due_[index]) ++size_;
  }
}

void RunQueue::mark_done(std::size_t index) {
  if (is_due_[index]) ++marked_count_;
  is_due_[index] = false;
}

std::optional<RunQueue::Task> RunQueue::next() {
  const std::scoped_lock lock(mutex_);
  while (next_ < is_due_.size() && !is_due_[next_]) ++next_;
  if (next_ == is_due_.size()) return std::nullopt;
  const Plan::Run run = (*plan_)[next_++];
  const bool is_same_file = last_ && last_->run.file == run.file;
  last_ = Task{run, is_same_file ? std::move(last_->shared) : std::make_shared<Shared>()};
  return last_;
}

}  // namespace satkit::batch
