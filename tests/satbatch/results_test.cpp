#include "satbatch/results/results.hpp"

#include "satbatch/process/solver_command.hpp"
#include "satbatch/report/report.hpp"
#include "satbatch/results/csv.hpp"
#include "satbatch/results/result_file.hpp"
#include "satbatch/results/result_log.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::batch {
namespace {

using test::has;

// Never edit these files: they stand for what users have on their disks.
const std::string frozen_path = test::project_root() / "tests/release/1.0/every-status.csv";

Results load_quietly(const std::vector<std::string>& paths) {
  return load_results(paths, [](const std::string&) {});
}

std::vector<Row> parse_rows(const std::string& bytes) {
  ByteStream input(bytes, "runs.csv", {});
  std::vector<Row> rows;
  read_rows(input, [&](const Row& row, std::uint64_t) { rows.push_back(row); });
  return rows;
}

Row row_of(const std::string& solver, RunStatus status, bool verified = false) {
  return {
      .file = "a.cnf", .solver = solver, .outcome = {status, verified}, .checksum = Checksum{7}};
}

TEST_CASE("A result file of version 1 opens, with every value as it was") {
  const Results results =
      load_results({&frozen_path, 1}, [](const std::string& text) { FAIL(text); });
  REQUIRE(results.rows.size() == 8);
  const Row& first = results.rows[0];
  CHECK(first.file == "=1+1.cnf");
  CHECK(first.has_checked_model());
  CHECK(first.cpu_seconds == 0.24);
  CHECK(first.memory_limit_kb == 2097152U);
  CHECK(first.model->value(Variable(1)) == Truth::is_false);
  CHECK(results.rows[2].file == "a, \"b\"\nc.cnf");
  CHECK(results.rows[6].effort.calls == 123456789012U);
  REQUIRE(results.plans.size() == 1);
  CHECK(results.plans[0].size() == 8);
  CHECK(find_missing(results).empty());

  std::string written = csv_header();
  Summary summary;
  for (const Row& row : results.rows) {
    written += csv_line(row);
    summary.add(row);
  }
  // Written again, it differs only by the two later columns, which are empty.
  std::string expected = test::read_file(frozen_path);
  expected.insert(expected.find(",format\n"), ",cost,optimal");
  for (auto end = expected.find(",1\n"); end != expected.npos;
       end = expected.find(",1\n", end + 3)) {
    expected.insert(end, ",,");
  }
  CHECK(written == expected);
  // PAR-2 is (0.25 + 1.75 + 20 + 20) / 4.
  CHECK(summary.table()[1] == std::vector<std::string>{"dpll", "4", "2", "2", "1", "1", "0", "1",
                                                       "0", "0", "1", "0", "10.500", "1.000", "4.0",
                                                       "503", "12"});
}

TEST_CASE("A file that is cut anywhere gives just its whole rows") {
  const std::string bytes = test::read_file(frozen_path);
  std::vector<std::size_t> row_ends;
  std::size_t end = bytes.find('\n') + 1;
  constexpr std::size_t later_columns = 2;  // The file lacks their commas.
  for (const Row& row : parse_rows(bytes))
    row_ends.push_back((end += csv_line(row).size() - later_columns) - 1);
  for (std::size_t size = 0; size <= bytes.size(); ++size) {
    CAPTURE(size);
    const auto whole = std::ranges::upper_bound(row_ends, size) - row_ends.begin();
    REQUIRE(std::ssize(parse_rows(bytes.substr(0, size))) == whole);
  }
}

TEST_CASE("A damaged result file is refused with its line") {
  const std::string good = csv_line(row_of("dpll", RunStatus::unsat));
  const auto changed = [&](std::string_view from, std::string_view to) {
    return csv_header() + good + std::string(good).replace(good.find(from), from.size(), to) + good;
  };
  CHECK_THROWS_WITH(parse_rows(changed("unsat", "maybe")), has("runs.csv:3: error: 'maybe'"));
  CHECK_THROWS_WITH(parse_rows(changed("0.000000", "nan")), has("'wall_seconds'"));
  CHECK_THROWS_WITH(parse_rows(changed("dpll", "dp,ll")), has("but this row 27"));
  CHECK_THROWS_WITH(parse_rows(changed("dpll", "\"dpll")), has("runs.csv:3"));
  CHECK_THROWS_WITH(parse_rows(changed(",1\n", ",2\n")), has("in format 2"));
  CHECK_THROWS_WITH(parse_rows("p cnf 1 1\n"), has("no result file"));
}

TEST_CASE("Numbers are read as spreadsheets write them, unless they are unclear") {
  const auto parse_with = [](const std::string& seed, const std::string& numbers) {
    std::string header = csv_header();
    std::ranges::replace(header, ',', ';');
    return parse_rows("sep=;\r" + header + ";;;\ra,b.cnf; \"s\";" + seed + ";sat;sat;no;" +
                      numbers + ";;;;;60;;1;1 of 1;;;;;;1")
        .at(0);
  };
  const Row row = parse_with("7", "3,66E-03;1,234;4820;2.0; 3 ;1,23457E+11");
  CHECK(row.file == "a,b.cnf");
  CHECK(row.solver == "s");
  CHECK(row.wall_seconds == 0.00366);
  CHECK(row.cpu_seconds == 1.234);
  CHECK(row.variables == 2U);
  CHECK(row.clauses == 3U);
  CHECK(row.effort.calls == 123457000000U);
  CHECK_THROWS_WITH(parse_with("1,23E+15", "1;1;1;;;"), has("runs.csv:4: error: the seed"));
  CHECK_THROWS_WITH(parse_with("7", "0.5;1,234;1;;;"), has("1,234 is unclear"));
  CHECK_THROWS_WITH(parse_with("7", "1.234.567;1;1;;;"), has("'wall_seconds'"));
  CHECK_THROWS_WITH(parse_with("7", "1;1;4.000;;;"), has("'peak_memory_kb'"));
  CHECK_THROWS_WITH(parse_with("7", "1;1;4,5;;;"), has("'peak_memory_kb'"));
}

TEST_CASE("Names stay text in a spreadsheet, and come back as they were") {
  for (const std::string name : {"=a", "+a", "-a", "@a", "\t=a", "'=a", "'", "=\"a\",b"}) {
    CAPTURE(name);
    const std::string field = csv_field(name);
    CHECK(field[field.starts_with('"') ? 1 : 0] == '\'');
    CHECK(parse_rows(csv_header() + csv_line({.file = name}))[0].file == name);
  }
}

TEST_CASE("An unsat becomes wrong in the file, before or after the model, and across a restart") {
  const test::Shell shell;
  const std::string path = shell.path("runs.csv");
  const auto start_and_add = [&](std::vector<Row> rows) {
    ResultLog log(path, ResultLog::IfPresent::resume);
    for (Row& row : rows) log.add(row);
  };
  start_and_add(
      {row_of("'first', \"quoted\"", RunStatus::unsat), row_of("no model", RunStatus::sat)});
  CHECK(parse_rows(shell.read("runs.csv"))[0].status() == RunStatus::unsat);
  start_and_add({row_of("second", RunStatus::unsat), row_of("model", RunStatus::sat, true),
                 row_of("last", RunStatus::unsat)});
  std::string statuses;
  for (const Row& row : parse_rows(shell.read("runs.csv")))
    statuses.append(to_string(row.status())) += ' ';
  CHECK(statuses == "wrong sat wrong sat wrong ");
}

TEST_CASE("Of a doubled run, the row that shows most is kept, and a contradiction is never lost") {
  const test::Shell shell;
  const auto kept = [&](const Row& first, const Row& second) {
    shell.write("runs.csv", csv_header() + csv_line(first) + csv_line(second));
    const Results results = load_quietly({shell.path("runs.csv")});
    CHECK(results.doubled.size() == 1);
    std::string statuses;
    for (const Row& row : results.rows) statuses.append(to_string(row.status())) += ' ';
    return statuses;
  };
  CHECK(kept(row_of("s", RunStatus::timeout), row_of("s", RunStatus::unsat)) == "unsat ");
  CHECK(kept(row_of("s", RunStatus::unsat), row_of("s", RunStatus::unsat)) == "unsat ");
  CHECK(kept(row_of("s", RunStatus::sat, true), row_of("s", RunStatus::unsat)) == "wrong sat ");
  CHECK(kept(row_of("s", RunStatus::sat), row_of("s", RunStatus::unsat)) == "sat unsat ");
}

TEST_CASE("A solver's command is split as a shell would, and nothing is expanded") {
  CHECK(split_command(R"( a  'b c' "d \" e" f\ g '' $HOME *;)") ==
        std::vector<std::string>{"a", "b c", "d \" e", "f g", "", "$HOME", "*;"});
  CHECK_THROWS_WITH(split_command("a 'b"), has("not closed"));
}

}  // namespace
}  // namespace satkit::batch
