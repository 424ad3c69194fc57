#include "satbatch/results/verdict.hpp"

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/report/report.hpp"
#include "common/supervisor.hpp"
#include "satbatch/commands.hpp"
#include "satbatch/run/folder_walk.hpp"

namespace satkit::app {
namespace {

Answer explain_split(const batch::SplitVerdict& verdict, std::size_t part_count) {
  Answer answer{verdict.result};
  answer.stats.add("parts", part_count);
  if (verdict.result.status == Status::sat) {
    answer.remarks = {fmt::format("the model comes from {}, and is checked against the whole",
                                  batch::printable(verdict.satisfiable_part))};
    return answer;
  }
  answer.stats.add("refuted", verdict.refuted_count).add("proved", verdict.proved_count);
  answer.remarks = {fmt::format("{} of {} refuted, {} with a checked proof", verdict.refuted_count,
                                counted(part_count, "part"), verdict.proved_count)};
  if (verdict.result.status == Status::unsat) {
    answer.remarks.emplace_back("the refuted parts cover all assignments");
    return answer;
  }
  answer.headline =
      verdict.parts_cover_all
          ? fmt::format("unknown: {} to go", counted(verdict.remaining.size(), "part"))
          : "unknown: the parts do not cover all assignments, so some must be lost";
  std::vector<std::string> paths;
  for (const auto& [path, reason] : verdict.remaining) {
    answer.remarks.push_back(fmt::format("remains: {} ({})", batch::printable(path), reason));
    paths.push_back(path);
  }
  answer.members.add("remaining", paths).add("covered", verdict.parts_cover_all);
  return answer;
}

}  // namespace

Exit verdict_command(int argc, const char* const* argv) {
  CommandLine line("satbatch verdict",
                   "Answers a problem that satsolve --cubes split, from the runs on its parts.",
                   {"satsolve hard.cnf --cubes 64 --out-dir parts",
                    "satbatch parts -j 0 -o runs.csv", "satbatch verdict hard.cnf parts runs.csv"});
  InputOptions input;
  Report report;
  std::optional<double> timeout;
  add_input_options(line, input, "The problem, then the folder of its parts, then result files");
  report.add_options(line);
  add_timeout_option(line, timeout);
  line.parse(argc, argv);
  const std::vector<std::string> words = input.files;
  if (words.size() < 3)
    throw UsageError("verdict needs the problem, the folder of its parts, and result files");
  input.files.resize(1);

  const auto work = [&](const Limits& limits) {
    const KB kb = load(input, limits).kb;
    const std::vector<std::string> parts = batch::find_problem_files({&words[1], 1}).paths;
    if (parts.empty()) throw Error(fmt::format("there are no parts in {}", words[1]));
    const batch::Results results = batch::load_results(std::span(words).subspan(2), warn, limits);
    name_disagreements(results);
    return report.finish(kb, explain_split(decide_split(kb, parts, results, limits), parts.size()));
  };
  return supervise(timeout, work, [&] { return report.give_up(); });
}

}  // namespace satkit::app
