// What each release promised. The files in the folders of releases are never edited.

#include <algorithm>
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/json.hpp"

namespace satkit::test {
namespace {

const std::filesystem::path releases = project_root() / "tests/release";

Lines split(const std::string& text, char separator) {
  std::string lines = text;
  std::ranges::replace(lines, separator, '\n');
  return lines_of(lines);
}

// The rows of all releases. Each has only what the earlier ones lack.
std::vector<Lines> released_table(const std::string& name) {
  std::vector<Lines> rows;
  for (const char* const release : {"1.0", "1.1"}) {
    const Lines lines = lines_of(read_file(releases / release / name));
    REQUIRE(lines.size() > 20);
    for (const std::string& line : lines) rows.push_back(split(line, '\t'));
  }
  return rows;
}

// As `/queries/verdict:string`.
void collect_keys(const nlohmann::json& value, const std::string& path,
                  std::set<std::string>& keys) {
  if (!value.is_structured()) return;
  for (const auto& [key, member] : value.items()) {
    const std::string inner = value.is_object() ? fmt::format("{}/{}", path, key) : path;
    if (value.is_object()) keys.insert(inner + ':' + member.type_name());
    collect_keys(member, inner, keys);
  }
}

bool can_run(const std::string& command) {
  return command.find("satbatch") == std::string::npos || has_satbatch();
}

// A missing argument would be reported before an unknown flag.
std::string with_required_arguments(const std::string& command, const std::string& flag) {
  if (command == "gen-nqueens") return command + " 4";
  if (command == "gen-pigeonhole" || command == "gen-random") return command + " 4 3";
  return command == "satconvert" && flag != "--to" ? command + " --to cnf" : command;
}

std::string sample_value(const std::string& flag) {
  if (flag == "--memory") return "1G";
  return flag == "--shard" ? "1/2" : "1";
}

// A row is a command and a flag, then `VALUE` or the choices if it takes a value.
TEST_CASE("the flags of each release are still taken") {
  const Shell shell;
  for (const Lines& row : released_table("flags.tsv")) {
    if (!can_run(row[0])) continue;
    const std::string& flag = row[1];
    const std::string command = with_required_arguments(row[0], flag);
    const std::string usage = fmt::format("{} {}", command, flag);
    CAPTURE(usage);
    if (flag == "--help" || flag == "--version") {
      const Outcome outcome = shell.run(usage);
      CHECK(outcome.status == 0);
      CHECK_THAT(outcome.out, has(row[0]));
      continue;
    }
    if (row.size() == 3) CHECK_THAT(shell.run(usage).err, has(" missing"));
    // The stray option must be the only fault. An unknown flag would be named, or named with it.
    for (const std::string& value : row.size() == 2 ? Lines{""} : split(row[2], ' ')) {
      const Outcome outcome = shell.run(
          fmt::format("{} {} --stray", usage, value == "VALUE" ? sample_value(flag) : value));
      const std::string error = outcome.err.substr(0, outcome.err.find('\n'));
      CAPTURE(value, error);
      CHECK(outcome.status == 1);
      CHECK((error.ends_with("there is no option --stray") ||
             error.ends_with("argument was not expected: --stray")));
    }
  }
}

TEST_CASE("the exit status and the JSON keys of each release are still given") {
  for (const Lines& row : released_table("json.tsv")) {
    if (!can_run(row[0])) continue;
    const Outcome outcome = run(row[0] + " --format json");
    CAPTURE(row[0], outcome.out, outcome.err);
    CHECK(std::to_string(outcome.status) == row[1]);
    if (row.size() == 2) continue;
    std::set<std::string> keys;
    collect_keys(nlohmann::json::parse(outcome.out), "", keys);
    for (const std::string& key : split(row[2], ' ')) {
      CAPTURE(key);
      CHECK(keys.contains(key));
    }
  }
}

TEST_CASE("a KB that a release saved opens whole") {
  const Shell shell;
  const auto open = [&](const std::string& name, std::string_view then = "count\nfacts\n") {
    const std::string commands = fmt::format("load {}\n{}", (releases / name).string(), then);
    return shell.run("entails --interactive --strict", commands).out;
  };
  CHECK(open("1.0/saved.kb") == "added 7 sentences\n2048\nfacts: -a -d -g -j m n o rain wet\n");
  CHECK(open("1.0/saved-numbers.kb") == "added 4 sentences\n3\nfacts: 1 2 -3\n");
  CHECK(open("1.1/saved.kb") ==
        "added 15 sentences\n4\nfacts: -paint[1,green] paint[1,red] paint[2,green] -paint[2,red] "
        "-paint[3,green] paint[3,red] seen[1] seen[3] u[1] u[3]\n");
  // Its loops and `let` names are kept too.
  CHECK(open("1.1/saved.kb", "ask u[m - n]\n") == "added 15 sentences\ntrue (entailed)\n");
  CHECK(open("1.1/saved.kb", "save again.kb\n") == "added 15 sentences\nsaved 15 sentences\n");
  CHECK(shell.read("again.kb") == read_file(releases / "1.1/saved.kb"));
}

// The migration of results from before costs: two empty columns come before the last.
std::string with_cost_columns(const std::string& results) {
  std::string migrated;
  for (std::string line : lines_of(results)) {
    migrated += line.insert(line.rfind(','), migrated.empty() ? ",cost,optimal" : ",,") + '\n';
  }
  return migrated;
}

TEST_CASE("a finished batch of each release opens whole", "[.needs-satbatch]") {
  struct Stored {
    std::string release, file, options, runs, problem;
  };
  const auto batch = GENERATE(
      Stored{"1.0", "finished.csv",
             "--solver dpll --solver 'walksat -p 0.5 --max-flips 100' --runs 2", "12", "rain.kb"},
      Stored{"1.1", "finished.csv.gz",
             "--solver satsolve --solver 'satsolve --proof {proof} --proof-format lrat'", "4",
             "theft.kb"});
  CAPTURE(batch.release);
  const Shell shell;
  REQUIRE(shell.run("cp -r \"$ROOT\"/tests/release/" + batch.release + "/* .").status == 0);
  const auto text = [&] { return shell.run("gzip -dcf " + batch.file).out; };
  const std::string before = with_cost_columns(text());
  const Outcome merged = shell.run("satbatch merge -o merged.csv " + batch.file);
  CHECK(merged.status == 0);
  CHECK(merged.err == batch.runs + " runs, 0 missing, 0 doubled\n");
  CHECK(std::ranges::is_permutation(lines_of(shell.read("merged.csv")), lines_of(before)));
  CHECK(shell.read("merged.csv.plan") == shell.read(batch.file + ".plan"));
  CHECK(shell.run("satbatch report -o page.html " + batch.file).status == 0);
  CHECK_THAT(shell.read("page.html"), has(batch.problem));
  const std::string resume = "satbatch problems --keep-models --check-proofs --resume -o ";
  CHECK(shell.run(resume + batch.file + ' ' + batch.options).status == 0);
  CHECK(text() == before);
}

TEST_CASE("an interrupted batch of release 1.0 resumes", "[.needs-satbatch]") {
  const Shell shell;
  REQUIRE(shell.run("cp -r \"$ROOT\"/tests/release/1.0/* .").status == 0);
  const std::string before = with_cost_columns(shell.read("interrupted.csv"));
  const auto merge = [&] {
    return shell.run("satbatch merge interrupted.csv -o merged.csv --overwrite 2>&1").out;
  };
  CHECK_THAT(merge(), has("3 runs, 3 missing"));
  CHECK(shell
            .run("satbatch problems --solver satsolve --solver 'satsolve --engine local' "
                 "--timeout 2 -o interrupted.csv --resume")
            .status == 0);
  CHECK(shell.read("interrupted.csv").starts_with(before));
  CHECK_THAT(merge(), has("6 runs, 0 missing, 0 doubled"));
}

}  // namespace
}  // namespace satkit::test
