// The commands that join result files: report and merge.

#include <unistd.h>

#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/output_files.hpp"
#include "common/supervisor.hpp"
#include "io/bytes/output_file.hpp"
#include "satbatch/commands.hpp"
#include "satbatch/report/report.hpp"
#include "satbatch/results/result_file.hpp"
#include "satbatch/results/result_log.hpp"

namespace satkit::app {
namespace {

struct JoinRequest {
  InputOptions input;
  std::string output;
  bool has_named_output = false;
  bool overwrite = false;
};

JoinRequest parse_join_request(CommandLine line, int argc, const char* const* argv) {
  JoinRequest request;
  line.texts("RESULTS", "RESULTS", request.input.files, "Result files of satbatch").required = true;
  line.text("-o,--output", "FILE", request.output, "Where to write (default standard output)");
  line.flag("--overwrite", request.overwrite, "Replace a result file of that name");
  line.parse(argc, argv);
  request.has_named_output = !request.output.empty();
  if (!request.has_named_output) request.output = "-";
  refuse_to_overwrite(request.output, request.input);
  return request;
}

// Throws unless the output may be written, and keeps a batch from starting on it meanwhile.
Descriptor claim_output(const JoinRequest& request,
                        bool (*needs_overwrite_flag)(const std::string&)) {
  Descriptor present = batch::keep_batches_off(request.output);
  if (present && !request.overwrite && needs_overwrite_flag(request.output)) {
    throw Error(fmt::format("{} exists; add --overwrite to replace it", request.output));
  }
  return present;
}

void name_gaps(const batch::Results& results, const batch::Missing& missing) {
  FewMessages doubled("doubled runs", batch::Missing::most_named);
  for (const std::string& run : results.doubled) doubled.add("doubled: " + run);
  doubled.finish();
  for (const std::string& run : missing.runs) print_message("missing: " + run);
  for (const std::string& shard : missing.shards) print_message("missing: shard " + shard);
  print_message(fmt::format("{}, {} missing, {} doubled", counted(results.rows.size(), "run"),
                            missing.run_count, results.doubled.size()));
}

}  // namespace

Exit merge_command(int argc, const char* const* argv) {
  const JoinRequest request =
      parse_join_request({"satbatch merge",
                          "Joins result files, and names the runs that are missing or doubled.",
                          {"satbatch merge shard-*.csv -o runs.csv"}},
                         argc, argv);

  return supervise(std::nullopt, [&](const Limits& limits) {
    const batch::Results results = batch::load_results(request.input.files, warn, limits);
    const batch::Missing missing = find_missing(results);
    const Descriptor claim = claim_output(request, [](const std::string&) { return true; });
    const bool has_side_file = !OutputFile::is_stream(request.output);
    if (has_side_file) batch::require_room_for_plan(request.output);
    OutputFile output(request.output);
    output.write(batch::csv_header());
    for (const batch::Row& row : results.rows) output.write(csv_line(row));
    commit_answer(output);
    if (has_side_file) {
      std::error_code ignored;
      std::filesystem::remove(batch::plan_path(request.output), ignored);
      if (results.plans.size() == 1) write_plan(results.plans.front(), request.output, warn);
    }
    name_gaps(results, missing);
    return name_disagreements(results) || !missing.empty() ? Exit::error : Exit::success;
  });
}

Exit report_command(int argc, const char* const* argv) {
  CommandLine line("satbatch report",
                   "Makes one HTML page of result files, with plots; it works offline.",
                   {"satbatch report runs.csv -o report.html"});
  batch::Timing timing = batch::Timing::wall;
  add_time_option(line, timing);
  const JoinRequest request = parse_join_request(std::move(line), argc, argv);

  return supervise(std::nullopt, [&](const Limits& limits) {
    std::vector<std::string> notes;
    const auto note = [&](const std::string& text) { warn(notes.emplace_back(text)); };
    const batch::Results results = batch::load_results(request.input.files, note, limits);
    if (results.rows.empty()) throw Error("there are no runs to report on");
    if (!find_missing(results).empty()) note("some runs are missing; satbatch merge names them");
    if (!results.doubled.empty())
      note("some runs are doubled, and count once; satbatch merge names them");
    const Descriptor claim = claim_output(request, batch::is_result_file);
    OutputFile output(request.output);
    const bool wants_page = request.has_named_output || isatty(STDOUT_FILENO) == 0;
    if (wants_page) {
      write_report_page(results, timing, notes, [&](std::string_view text) { output.write(text); });
    } else {
      print_message("the page is not for a terminal; give -o report.html to write it");
    }
    commit_answer(output);
    if (!wants_page || !output.is_standard_output()) {
      batch::Summary summary(timing);
      for (const batch::Row& row : results.rows) summary.add(row);
      write(batch::to_text(summary.table()));
    }
    return name_disagreements(results) ? Exit::error : Exit::success;
  });
}

}  // namespace satkit::app
