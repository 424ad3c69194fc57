#include <algorithm>
#include <cmath>
#include <filesystem>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/generator.hpp"
#include "common/supervisor.hpp"
#include "core/text/strings.hpp"
#include "io/bytes/output_file.hpp"

namespace satkit::app {
namespace {

constexpr std::uint64_t most_files = 1'000'000;

struct Options {
  RandomSatOptions problem;
  std::optional<std::uint64_t> clauses;
  std::vector<double> ratios;
  std::uint64_t count = 1;
  std::string folder;
  Generator generator;
};

// "R", or "FIRST:LAST:STEP".
std::vector<double> parse_ratios(const std::string& text) {
  std::vector<double> parts;
  for (const std::string_view part : split(text, ":")) {
    parts.push_back(parse_real_number(std::string(part), 0, max_literals));
  }
  if (parts.size() == 1) return parts;
  if (parts.size() != 3 || parts[1] < parts[0] || parts[2] == 0) {
    throw UsageError("a sweep is FIRST:LAST:STEP, rising, such as 3:6:0.25");
  }
  // The slack keeps LAST in where STEP is no exact binary fraction.
  const double steps = std::floor((parts[1] - parts[0]) / parts[2] + 1e-9);
  if (steps >= most_files) throw UsageError("the sweep has too many steps");
  std::vector<double> ratios;
  for (int step = 0; step <= steps; ++step) ratios.push_back(parts[0] + step * parts[2]);
  return ratios;
}

Options parse_options(int argc, char** argv) {
  CommandLine command_line("gen-random", "Writes uniform random k-SAT to standard output.",
                           {"gen-random 50 213 --seed 1 | dpll", "gen-random 100 --ratio 21 -k 5",
                            "gen-random 100 --ratio 3:6:0.25 --count 50 --out-dir sweep"});
  Options options;
  std::optional<std::uint64_t> seed;
  command_line
      .number<std::uint64_t>("VARIABLES", "N", options.problem.variables, "How many variables",
                             {1, max_variables})
      .required = true;
  command_line.number<std::uint64_t>("CLAUSES", "N", options.clauses, "How many clauses");
  command_line.number<std::uint64_t>("-k", "K", options.problem.clause_length,
                                     "Distinct variables in a clause (default 3)", {.least = 1});
  command_line.add({"--ratio", "R", "Clauses per variable; FIRST:LAST:STEP makes a sweep",
                    [&](const std::string& text) { options.ratios = parse_ratios(text); }});
  command_line.number<std::uint64_t>("--count", "N", options.count,
                                     "Files for each ratio (default 1)", {1, most_files});
  command_line.text("--out-dir", "DIR", options.folder, "Write files into this folder");
  add_seed_option(command_line, seed);
  options.generator.add_options(command_line);
  command_line.parse(argc, argv);

  if (options.clauses.has_value() != options.ratios.empty()) {
    throw UsageError("give either CLAUSES or --ratio");
  }
  if (options.folder.empty() && (options.ratios.size() > 1 || options.count > 1)) {
    throw UsageError("several problems need --out-dir");
  }
  options.problem.seed = given_or_drawn(seed);
  return options;
}

std::vector<std::uint64_t> clause_counts(const Options& options) {
  if (options.clauses) return {*options.clauses};
  std::vector<std::uint64_t> counts;
  for (const double ratio : options.ratios) {
    const auto count = static_cast<std::uint64_t>(
        std::llround(ratio * static_cast<double>(options.problem.variables)));
    if (counts.empty() || count != counts.back()) counts.push_back(count);
  }
  return counts;
}

// The command that makes the same problem again.
std::string title(const RandomSatOptions& problem) {
  return fmt::format("gen-random {} {} -k {} --seed {}", problem.variables, problem.clauses,
                     problem.clause_length, problem.seed);
}

struct PlannedFile {
  std::string path;
  RandomSatOptions problem;
};

// Whatever can be refused is refused here, before the first file is written.
std::vector<PlannedFile> plan_files(const Options& options) {
  const std::vector<std::uint64_t> counts = clause_counts(options);
  if (counts.size() * options.count > most_files) {
    throw UsageError(fmt::format("that is past the limit of {} files", most_files));
  }
  std::vector<PlannedFile> files;
  RandomSatOptions problem = options.problem;
  for (const std::uint64_t clauses : counts) {
    problem.clauses = clauses;
    random_sat(problem);
    for (std::uint64_t number = 1; number <= options.count; ++number, ++problem.seed) {
      const std::string path =
          fmt::format("{}/k{}-v{}-c{:0{}}-{:0{}}.cnf", options.folder, problem.clause_length,
                      problem.variables, clauses, std::to_string(counts.back()).size(), number,
                      std::to_string(options.count).size());
      if (std::filesystem::exists(path)) {
        throw Error(fmt::format("{} exists; remove it or choose another folder", path));
      }
      files.push_back({path, problem});
    }
  }
  return files;
}

Exit fill_folder(const Options& options, const Limits& limits) {
  const std::vector<PlannedFile> files = plan_files(options);
  std::error_code failure;
  std::filesystem::create_directories(options.folder, failure);
  if (failure) throw Error(fmt::format("cannot make {}: {}", options.folder, failure.message()));
  for (const auto& [path, problem] : files) {
    OutputFile file(path);
    options.generator.stream(random_sat(problem), title(problem), limits,
                             [&file](std::string_view bytes) { file.write(bytes); });
    file.commit();
  }
  print_line(fmt::format("wrote {} to {}, from seed {}", counted(files.size(), "file"),
                         options.folder, options.problem.seed));
  return Exit::success;
}

Exit run(Options options) {
  if (!options.folder.empty()) {
    return supervise(options.generator.timeout,
                     [&](const Limits& limits) { return fill_folder(options, limits); });
  }
  options.problem.clauses = clause_counts(options).front();
  return options.generator.print(random_sat(options.problem), title(options.problem));
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("gen-random", [&] { return run(parse_options(argc, argv)); });
}
