#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "satbatch/commands.hpp"
#include "satbatch/report/report.hpp"
#include "satbatch/results/csv.hpp"
#include "satbatch/results/result_file.hpp"
#include "satbatch/run/batch.hpp"
#include "satbatch/run/problem_file.hpp"

namespace satkit::app {
namespace {

using batch::ResultLog;
using batch::Row;
using batch::RunStatus;

struct RunRequest {
  std::vector<std::string> roots;
  batch::BatchOptions batch;
  batch::Timing timing = batch::Timing::wall;
  bool quiet = false;
};

std::uint64_t parse_kilobytes(const std::string& text) {
  constexpr std::string_view units = "KMGT";
  std::string size;
  for (const unsigned char letter : text) size += static_cast<char>(std::toupper(letter));
  if (size.ends_with("IB")) size.erase(size.size() - 2);
  if (size.ends_with('B')) size.pop_back();
  if (const std::size_t unit = size.empty() ? units.npos : units.find(size.back());
      unit != units.npos) {
    size.pop_back();
    const double kilobytes =
        std::ldexp(parse_number<double>(size).value_or(0), 10 * static_cast<int>(unit));
    if (kilobytes >= 1 && kilobytes <= 1e15) return static_cast<std::uint64_t>(kilobytes);
  }
  throw UsageError(fmt::format("'{}' is not a size such as 500M or 2G", text));
}

batch::Shard parse_shard(const std::string& text) {
  if (const auto shard = batch::Shard::parse(text)) return *shard;
  throw UsageError(fmt::format("'{}' is not I/N with I from 1 to N", text));
}

void add_statuses(std::string_view list, std::set<RunStatus>& statuses) {
  const auto& names = batch::run_status_names;
  for (const std::string_view part : split(list, ",")) {
    const std::string_view name = trimmed(part);
    const auto* const found = std::ranges::find(names, name);
    if (found == names.end()) {
      throw UsageError(fmt::format("'{}' is none of {}", name, fmt::join(names, ", ")));
    }
    statuses.insert(static_cast<RunStatus>(found - names.begin()));
  }
}

void add_batch_options(CommandLine& line, batch::BatchOptions& options) {
  constexpr CommandLine::Range<double> seconds{0.001, 1e9};
  line.texts("--solver", "COMMAND", options.solvers,
             "A solver with its options; repeatable. {} is the file, {seed} the seed, {proof} a "
             "proof to write (default satsolve)");
  line.number<double>("--timeout", "SECONDS", options.limits.seconds,
                      "Wall time for each run (default 60)", seconds);
  line.add({"--memory", "SIZE", "Resident memory for each run, such as 2G",
            [&](const std::string& text) { options.limits.memory_kb = parse_kilobytes(text); }});
  line.number<unsigned>("-j,--jobs", "N", options.jobs,
                        "Runs at a time; 0 is all cores (default 1)", {0, 1024});
  line.number<std::uint64_t>("--runs", "N", options.runs,
                             "Seeds for each file and solver (default 1)",
                             {1, batch::Plan::most_seeds});
  line.number<std::uint64_t>("--seed", "N", options.first_seed, "The first seed (default 1)",
                             {0, UINT64_MAX - batch::Plan::most_seeds});
  line.add({"--shard", "I/N", "Run only part I of N, counted from 1",
            [&](const std::string& text) { options.shard = parse_shard(text); }});
  line.flag("--check-proofs", options.check_proofs, "Verify each unsat by a checked proof");
  line.number<double>("--proof-timeout", "SECONDS", options.proof_seconds,
                      "Time for each check (default 10 timeouts, at least 60)", seconds);
  line.flag("--keep-models", options.keep_models, "Keep checked models in the result file");
  line.text("-o,--output", "FILE", options.output, "The result file, CSV");
}

RunRequest parse_run_request(int argc, const char* const* argv) {
  CommandLine line(
      "satbatch",
      "Runs solvers over folders of problems, and checks their answers.\n"
      "Further commands, each with its own --help: satbatch report, satbatch merge, satbatch "
      "verdict.",
      {R"(satbatch problems --solver dpll --solver "walksat -p 0.5" --timeout 10 --runs 5 -o runs.csv)",
       R"(satbatch problems --solver satsolve --solver "cadical -q" --memory 2G -j 2 -o runs.csv --resume)",
       "satbatch report runs.csv -o report.html", "satbatch merge shard-*.csv -o runs.csv",
       "satbatch verdict hard.cnf parts runs.csv"});
  line.subcommands({"report", "merge", "verdict"});
  RunRequest request;
  batch::BatchOptions& options = request.batch;
  bool resume = false;
  bool overwrite = false;
  line.texts("FOLDER", "FOLDER", request.roots, "Folders to walk, or single files").required = true;
  add_batch_options(line, options);
  add_time_option(line, request.timing);
  line.flag("--resume", resume, "Run only what the result file lacks");
  line.add({.names = "--retry",
            .value_name = "STATUS,...",
            .help = "With --resume, also run again what ended so, such as error,crash",
            .take = [&](const std::string& text) { add_statuses(text, options.retry); },
            .repeatable = true});
  line.flag("--overwrite", overwrite, "Replace the result file");
  line.flag("-q,--quiet", request.quiet, "Print only the table, warnings and wrong answers");
  line.parse(argc, argv);

  if (resume && overwrite) throw UsageError("--resume and --overwrite exclude each other");
  if (resume && options.output.empty()) throw UsageError("--resume needs the result file: -o FILE");
  if (!resume && !options.retry.empty()) throw UsageError("--retry needs --resume");
  if (options.proof_seconds && !options.check_proofs)
    throw UsageError("--proof-timeout needs --check-proofs");
  if (resume) options.if_present = ResultLog::IfPresent::resume;
  if (overwrite) options.if_present = ResultLog::IfPresent::overwrite;
  if (options.solvers.empty()) options.solvers = {"satsolve"};
  return request;
}

batch::ProblemFiles list_problems(const RunRequest& request) {
  batch::ProblemFiles files = batch::find_problem_files(request.roots);
  const std::string passed_over =
      files.passed_over == 0
          ? ""
          : fmt::format("; passed over {}", counted(files.passed_over, "other file"));
  if (files.paths.empty()) throw Error("there are no problem files" + passed_over);
  InputOptions inputs{std::move(files.paths)};
  if (request.batch.if_present != ResultLog::IfPresent::refuse)
    refuse_to_overwrite(request.batch.output, inputs);
  if (!request.quiet) print_message(counted(inputs.files.size(), "problem file") + passed_over);
  files.paths = std::move(inputs.files);
  return files;
}

void run_batch(batch::Batch& batch, const RunRequest& request, const Limits& limits) {
  FewMessages input_warnings("warnings about the files");
  FewMessages failures("crashes and errors", request.quiet ? 0 : 10);
  std::size_t wrong_count = 0;
  bool has_begun = false;
  const batch::BatchObserver observer{
      .on_warning = warn,
      .on_input_warning =
          [&](const Diagnostic& warning) { input_warnings.add(to_string(warning)); },
      .on_row =
          [&](const Row& row) {
            if (row.status() == RunStatus::wrong) ++wrong_count;
            if (row.status() == RunStatus::crash || row.status() == RunStatus::error)
              failures.add(describe(row));
          },
      .on_progress =
          [&](std::size_t done, std::size_t total) {
            if (!std::exchange(has_begun, true) && done != 0 && !request.quiet) {
              print_message(fmt::format("resuming: {} of {} done", done, counted(total, "run")));
            }
            if (!limits.on_progress) return;
            const std::string wrong =
                wrong_count == 0 ? "" : fmt::format(", {} wrong", wrong_count);
            limits.on_progress({done, fmt::format("of {} runs done{}", total, wrong)});
          }};
  batch.run(list_problems(request), observer, limits);
  begin_answer();
  input_warnings.finish();
  failures.finish();
}

// From the file, so that rows of an earlier start count, and those found wrong after their time.
Exit summarize(const std::string& path, const RunRequest& request) {
  batch::Evidence evidence;
  batch::read_rows(path, [&](const Row& row, std::uint64_t) { evidence.add(row); });
  batch::Summary summary(request.timing, request.batch.solvers);
  Disagreements disagreements(evidence);
  batch::read_rows(path, [&](Row& row, std::uint64_t) {
    evidence.correct(row);
    disagreements.check(row);
    summary.add(row);
  });
  const bool disagree = disagreements.finish();
  const batch::Table table = summary.table();
  write(table.size() > 1 ? batch::to_text(table) : "no runs fall to this shard\n");
  return disagree ? Exit::error : Exit::success;
}

}  // namespace

void add_time_option(CommandLine& line, batch::Timing& timing) {
  line.choice<batch::Timing>("--time", "CLOCK", timing,
                             "The time that solvers are compared by (default wall)",
                             {{"wall", batch::Timing::wall}, {"cpu", batch::Timing::cpu}});
}

Exit run_command(int argc, const char* const* argv) {
  const RunRequest request = parse_run_request(argc, argv);
  batch::Batch batch(request.batch);
  const auto work = [&](const Limits& limits) {
    run_batch(batch, request, limits);
    return summarize(batch.result_path(), request);
  };
  return supervise(std::nullopt, work, [&] {
    const std::string& output = request.batch.output;
    print_message(
        output.empty()
            ? "satbatch: stopped"
            : fmt::format(
                  "satbatch: stopped; {} holds the runs that ended, and --resume does the rest",
                  output));
    return Exit::error;
  });
}

}  // namespace satkit::app
