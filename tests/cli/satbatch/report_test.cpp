#include <unistd.h>

#include <fmt/format.h>

#include "cli/satbatch/workbench.hpp"

namespace satkit::test {
namespace {

using batch::RunStatus;

const std::string markup_name = "</script><img src=x onerror=document.title='hit'>&amp;\xff.cnf";

// Two files at each of the ratios 3, 4 and 5, of which 2, 1 and 0 are satisfiable.
std::string sweep_results() {
  std::string text = batch::csv_header();
  for (std::uint64_t file = 0; file < 6; ++file) {
    batch::Row row{.file = file == 0 ? markup_name : fmt::format("f{}.cnf", file),
                   .solver = "fast",
                   .outcome = {file < 3 ? RunStatus::sat : RunStatus::unsat, file < 3},
                   .wall_seconds = 2 * static_cast<double>(file + 1),
                   .variables = 10,
                   .clauses = 30 + file / 2 * 10,
                   .effort = {.calls = 100 * (file + 1)},
                   .checksum = batch::Checksum{file},
                   .timeout_seconds = 100};
    text += csv_line(row);
    row.solver = "<b>slow";
    row.wall_seconds *= 5;
    if (file == 0) row.outcome = {RunStatus::unsat};
    if (file == 5) row.outcome = {RunStatus::timeout};
    text += csv_line(row);
  }
  return text;
}

// Files of all sizes in two folders. `kissat` alone solves the last, and is fastest on the first.
std::string contest_results() {
  std::string text = batch::csv_header();
  for (std::uint64_t file = 0; file < 6; ++file) {
    for (const std::string solver : {"kissat", "other"}) {
      const bool is_first = solver == "kissat";
      batch::Row row{.file = fmt::format("set/{}/f{}.cnf", file < 2 ? "a" : "b", file),
                     .solver = solver,
                     .outcome = {file % 2 == 0 ? RunStatus::sat : RunStatus::unsat},
                     .wall_seconds = is_first ? 1 + 2 * static_cast<double>(file) : 2,
                     .variables = 10 + file,
                     .clauses = 30 + file * file,
                     .timeout_seconds = 100};
      if (file == 5 && !is_first) row.outcome = {RunStatus::timeout};
      text += csv_line(row);
    }
  }
  return text;
}

// Uses the page as a reader would. `steps` put what they see into `seen`.
std::string browse(const Workbench& bench, const std::string& results, const std::string& steps) {
  bench.write("runs.csv", results);
  bench.run("satbatch report runs.csv -o report.html");
  bench.write("used.html", bench.read("report.html") + R"js(<script>
const all = selector => [...document.querySelectorAll(selector)];
const texts = selector => all(selector).map(node => node.textContent).join("|");
const filter = (section, title, text) => {
  const field = find(`${section} [aria-label="filter by ${title}"]`);
  field.value = text;
  field.dispatchEvent(new Event("input"));
  return texts(`${section} tbody td:first-child`);
};
const seen = {broken: all("svg").filter(svg => /NaN|Infinity/.test(svg.outerHTML)).length};)js" +
                               steps + R"js(
document.documentElement.textContent = Object.entries(seen).map(entry => entry.join("=") + ";").join("\n");
</script>)js");
  const Outcome browser = bench.run(fmt::format(
      "chromium --headless {} --disable-gpu --disable-quic --no-first-run --disable-sync"
      " --disable-background-networking --disable-component-update --user-data-dir=profile"
      " --host-resolver-rules='MAP * ~NOTFOUND' --dump-dom \"file://$PWD/used.html\"",
      geteuid() == 0 ? "--no-sandbox" : ""));
  return browser.status == 0 ? browser.out : browser.err;
}

TEST_CASE_METHOD(Workbench, "The report loads nothing, and names stay text") {
  write("runs.csv", sweep_results());
  CHECK(run("satbatch report runs.csv -o report.html").status == 1);  // One answer is wrong.
  const std::string page = read("report.html");
  CHECK_THAT(page, !has("<img") && !has("<b>") && !has("href=") && !has("<script src"));
}

TEST_CASE_METHOD(Workbench, "The report works in a browser, offline", "[.needs-chromium]") {
  const std::string seen = browse(*this, sweep_results(), R"js(
Object.assign(seen, {
  title: document.title, markup: all("img, b").length, first: all("section")[0].id,
  wrong: texts("#disagreements td:nth-child(2)"), name: all("#runs tbody td")[0].textContent.slice(0, 21),
  cactus: all("#cactus circle").length, scatter: all("#scatter .sign").length,
  share: texts("#share circle"), crossing: texts("#crossing"), effort: texts("#effort circle")});
const heading = all("#runs th button").find(button => button.textContent === "wall s");
heading.click();
seen.ascending = texts("#runs tbody td:nth-child(6)");
heading.click();
seen.descending = texts("#runs tbody td:nth-child(6)");
seen.filtered = filter("#runs", "status", "timeout");
seen.pair = texts("#scatter figcaption > :last-child");
find("#across").selectedIndex = 1;
find("#across").dispatchEvent(new Event("change"));
seen.otherPair = texts("#scatter figcaption > :last-child");)js");
  for (const char* const fact :
       {"title=satbatch report;", "markup=0;", "first=disagreements;", "wrong=&lt;b&gt;slow;",
        "name=&lt;/script&gt;&lt;img src=x o;", "cactus=10;", "scatter=6;", "broken=0;",
        "share=ratio 3: 2 of 2|ratio 4: 1 of 2|ratio 5: 0 of 2;", "one half at 4.00.",
        "ratio 3: 150 calls|ratio 4: 350 calls|ratio 5: 550 calls;",
        "ascending=2.000|4.000|6.000|8.000|10.000|", "descending=60.000|50.000|",
        "filtered=f5.cnf;", "slow is faster on 0, fast on 6.", "fast is faster on 0, fast on 0."}) {
    CHECK_THAT(seen, has(fact));
  }
}

TEST_CASE_METHOD(Workbench, "The report sets solvers side by side", "[.needs-chromium]") {
  const std::string seen = browse(*this, contest_results(), R"js(
const colours = selector => all(selector).flatMap(node => ["fill", "stroke"].map(name => node.getAttribute(name)));
Object.assign(seen, {
  curves: all("#cactus polyline").map(line => line.points.length),
  sweep: !find("#ratio").hidden, folders: texts("#folders tbody td"), bestFolders: texts("#folders .best"),
  last: texts("#files tbody tr:last-child td"), fastest: texts("#files .best"), sole: texts("#sole h2 + p, #sole tbody td"),
  shared: colours("#scatter .sign").some(colour => colours("#cactus circle").includes(colour)),
  slow: filter("#files", "kissat", ">= 9"), range: filter("#files", "kissat", "3..5"),
  all: filter("#files", "kissat", ""), late: filter("#files", "other", "timeout"),
  sat: filter("#runs", "status", "sat"), both: filter("#runs", "solver", "other")});)js");
  for (const char* const fact :
       {"broken=0;", "curves=6,5,6;", "sweep=false;", "shared=false;",
        "folders=a/|2|2|2.000 (2/2)|2.000 (2/2)|b/|4|4|8.000 (4/4)|51.500 (3/4);",
        "bestFolders=2.000 (2/2)|2.000 (2/2)|8.000 (4/4);",
        "last=b/f5.cnf|unsat|15|55|11.000|timeout|kissat;",
        "fastest=1.000|2.000|2.000|2.000|2.000|11.000;",
        "sole=1 by kissat.|b/f5.cnf|unsat|kissat|11.000;", "slow=b/f4.cnf|b/f5.cnf;",
        "range=a/f1.cnf|b/f2.cnf;", "all=a/f0.cnf|a/f1.cnf|b/f2.cnf|b/f3.cnf|", "late=b/f5.cnf;",
        "sat=a/f0.cnf|a/f0.cnf|b/f2.cnf|b/f2.cnf|b/f4.cnf|b/f4.cnf;",
        "both=a/f0.cnf|b/f2.cnf|b/f4.cnf;"}) {
    CHECK_THAT(seen, has(fact));
  }
}

TEST_CASE_METHOD(Workbench, "The virtual best solver takes the fastest answer for each file") {
  write("runs.csv", contest_results());
  // PAR-2 is (1 + 2 + 2 + 2 + 2 + 11) / 6.
  CHECK_THAT(run("satbatch report runs.csv | sed 's|</td><td>| |g'").out,
             has("virtual best 6 6 0 3 3 0 3.333 2.000"));
}

TEST_CASE_METHOD(Workbench, "The report replaces an older report, but no result file") {
  write("runs.csv", sweep_results());
  write("other.csv", sweep_results());
  write("report.html", "old");
  CHECK_THAT(run("satbatch report runs.csv -o runs.csv").err, has("is an input"));
  CHECK_THAT(run("satbatch report runs.csv -o other.csv").err, has("--overwrite"));
  CHECK(read("other.csv") == sweep_results());
  run("satbatch report runs.csv other.csv -o report.html");
  CHECK_THAT(read("report.html"), has("some runs are doubled"));
}

TEST_CASE_METHOD(Workbench, "--time chooses the time that solvers are compared by") {
  mock("right", right_answer);
  CHECK_THAT(run("satbatch in --solver ./right --time cpu -o runs.csv").out, has("median CPU s"));
  batch::Row row = rows().at(0);
  row.wall_seconds = 7;
  row.cpu_seconds = 3;
  write("runs.csv", batch::csv_header() + csv_line(row));
  CHECK_THAT(run("satbatch report runs.csv -o wall.html").out, has("7.000") && !has("3.000"));
  CHECK_THAT(run("satbatch report runs.csv -o cpu.html --time cpu").out,
             has("3.000") && !has("7.000"));
  CHECK_THAT(read("cpu.html"), has(">CPU</span>") && has("<td>3.000</td>"));
}

TEST_CASE_METHOD(Workbench, "A terminal gets the report's table, and no HTML",
                 "[.][needs-script]") {
  run("satbatch in -o runs.csv");
  CHECK_THAT(run("script -qec 'satbatch report runs.csv' /dev/null").out,
             has("PAR-2") && has("-o report.html") && !has("<html"));
  CHECK_THAT(run("satbatch report runs.csv").out, has("<html"));
}

}  // namespace
}  // namespace satkit::test
