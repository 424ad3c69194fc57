// The command that answers a split problem from the runs on its parts.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/input.hpp"
#include "common/report/report.hpp"
#include "common/supervisor.hpp"
#include "satbatch/commands.hpp"
#include "satbatch/run/problem_file.hpp"
#include "satkit/read.hpp"
#include "satkit/solver.hpp"

namespace satkit::app {
namespace {

using namespace batch;

// What the runs on the parts of a split problem show of the whole.
struct SplitVerdict {
  struct OpenPart {
    std::string path;
    std::string reason;
  };

  Result result;
  std::string satisfiable_part;  // Whose model it is.
  std::size_t refuted_count = 0;
  std::size_t proved_count = 0;  // Of those refuted.
  std::vector<OpenPart> remaining;
  bool parts_cover_all = true;
};

using Cube = std::vector<Literal>;

Cube read_cube(const std::string& path, const KB& original, const Limits& limits) {
  const KB part = read_document(path, {}, limits).kb;
  const auto refuse = [&](const std::string& reason) {
    throw InputError({.file = path, .cause = "this is no part of the problem: " + reason});
  };
  if (part.clause_count() < original.clause_count()) refuse("it has fewer clauses");
  Cube cube;
  for (std::size_t index = 0; index < part.clause_count(); ++index) {
    if (index < original.clause_count()) {
      if (!std::ranges::equal(part[index], original[index]))
        refuse(fmt::format("clause {} differs", index + 1));
    } else {
      if (part[index].size() != 1)
        refuse(fmt::format("clause {} is added, and is no unit", index + 1));
      cube.push_back(part[index].front());
    }
  }
  return cube;
}

// What the rows say of one part.
struct PartAnswer {
  bool refuted = false;
  bool proved = false;
  std::string doubt = "not run";  // Why it is not refuted.
};

std::map<Checksum, PartAnswer> answers_by_part(const Results& results) {
  std::map<Checksum, PartAnswer> answers;
  std::set<std::string_view> discredited;
  for (const Row& row : results.rows) {
    if (row.status() == RunStatus::wrong) discredited.insert(row.solver);
  }
  for (const Row& row : results.rows) {
    if (!row.checksum) continue;
    PartAnswer& answer = answers[*row.checksum];
    if (results.evidence.is_disputed(row)) {
      answer.doubt = "the runs disagree";
    } else if (row.status() == RunStatus::sat) {
      answer.doubt = "said to be sat, but no model of it is kept";
    } else if (row.status() != RunStatus::unsat) {
      answer.doubt = to_string(row.status());
    } else if (!row.outcome.verified && discredited.contains(row.solver)) {
      answer.doubt = "unsat without a proof, from a solver that is wrong elsewhere";
    } else {
      answer.refuted = true;
      answer.proved |= row.outcome.verified;
    }
  }
  return answers;
}

std::optional<Assignment> model_of(const KB& kb, const Row& row) {
  if (!row.model) return std::nullopt;
  Assignment model(kb.variable_count());
  for (std::uint32_t index = 0; index < model.size(); ++index) {
    model.set(Variable(index), row.model->is_true(Variable(index)));
  }
  if (kb.value(model) != Truth::is_true) return std::nullopt;
  return model;
}

// A part is the KB's clauses and then a cube as unit clauses; any other file is an `InputError`.
// Nothing else is taken on trust: a model is checked against the KB, rows count for the very bytes
// that they were run on, and `unsat` needs the refuted cubes to cover all assignments.
SplitVerdict decide_split(const KB& kb, std::span<const std::string> parts, const Results& results,
                          const Limits& limits) {
  SplitVerdict verdict;
  for (const Row& row : results.rows) {
    verdict.result.model = model_of(kb, row);
    if (!verdict.result.model) continue;
    verdict.result.status = Status::sat;
    verdict.satisfiable_part = row.file;
    return verdict;
  }

  std::map<Checksum, PartAnswer> answers = answers_by_part(results);
  Solver uncovered;  // Its models are the assignments that lie in none of the cubes so far.
  const auto cover = [&](const Cube& cube) {
    Clause outside;
    for (const Literal literal : cube) outside.add(~literal);
    uncovered.add_clause(outside);
  };
  const auto is_covered = [&](const Cube& cube) {
    const Status status = uncovered.solve(cube, limits);
    if (status == Status::unknown) throw Interrupted();
    return status == Status::unsat;
  };
  std::vector<std::pair<SplitVerdict::OpenPart, Cube>> open;
  for (const std::string& path : parts) {
    Cube cube = read_cube(path, kb, limits);
    const PartAnswer& answer = answers[checksum_of(path, limits)];
    if (answer.refuted) {
      cover(cube);
      ++verdict.refuted_count;
      if (answer.proved) ++verdict.proved_count;
    } else {
      open.emplace_back(SplitVerdict::OpenPart{path, answer.doubt}, std::move(cube));
    }
  }
  if (is_covered({})) {
    verdict.result.status = Status::unsat;
    return verdict;
  }
  // A part that was split again is settled once its own parts are.
  for (const auto& [part, cube] : open) {
    if (!is_covered(cube)) verdict.remaining.push_back(part);
  }
  for (const auto& [part, cube] : open) cover(cube);
  verdict.parts_cover_all = is_covered({});
  return verdict;
}

Answer explain_split(const SplitVerdict& verdict, std::size_t part_count) {
  Answer answer{verdict.result};
  answer.stats.add("parts", part_count);
  if (verdict.result.status == Status::sat) {
    answer.remarks = {fmt::format("the model comes from {}, and is checked against the whole",
                                  printable(verdict.satisfiable_part))};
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
    answer.remarks.push_back(fmt::format("remains: {} ({})", printable(path), reason));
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
    const std::vector<std::string> parts = find_problem_files({&words[1], 1}).paths;
    if (parts.empty()) throw Error(fmt::format("there are no parts in {}", words[1]));
    const Results results = load_results(std::span(words).subspan(2), warn, limits);
    name_disagreements(results);
    return report.finish(kb, explain_split(decide_split(kb, parts, results, limits), parts.size()));
  };
  return supervise(timeout, work, [&] { return report.give_up(); });
}

}  // namespace satkit::app
