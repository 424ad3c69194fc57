// Rows and other files are not lost, doubled or made false by what happens around a batch.

#include <fmt/format.h>

#include "cli/satbatch/workbench.hpp"

namespace satkit::test {
namespace {

class Keeper : public Workbench {
 public:
  Keeper() { mock("solver", fmt::format(R"(echo "$1" >>calls; {})", right_answer)); }

  Outcome batch(const std::string& arguments, const std::string& before = "") const {
    return run(before + " : >calls; satbatch --solver ./solver -o runs.csv " + arguments);
  }
  std::string names() const {
    std::string text;
    for (const batch::Row& row : rows()) text += row.file + ' ';
    return text;
  }
  /// Runs `script` while a batch waits in its second run.
  Outcome during_batch(const std::string& script) const {
    mock("slow", fmt::format(R"([ $2 = 1 ] || {{ echo >begun; cat gate; }}; {})", right_answer));
    return run(fmt::format(R"(rm -f begun gate; mkfifo begun gate
        satbatch in --solver './slow {{}} {{seed}}' --runs 2 -o live.csv --overwrite & cat begun
        {}; echo >gate; wait $!)",
                           script));
  }
};

TEST_CASE_METHOD(Keeper, "A file in the place of the plan is left alone") {
  batch("in");
  write("exp.plan", "my plan of great value\n");
  for (const std::string command : {"in --solver ./solver", "merge runs.csv"}) {
    CHECK_THAT(run("satbatch " + command + " -o exp --overwrite").err,
               has("exp.plan is in the way"));
  }
  CHECK(!std::filesystem::exists(path("exp")));
  CHECK(run("cp runs.csv exp; satbatch merge exp").status == 0);
  CHECK(read("exp.plan") == "my plan of great value\n");
}

TEST_CASE_METHOD(Keeper, "Results go through links, to long names and to open descriptors") {
  CHECK(batch("in", "ln -s target.csv runs.csv;").status == 0);
  CHECK(statuses("target.csv") == "sat+");
  const std::string longest(255, 'n');
  CHECK(run("satbatch in --solver ./solver -o " + longest).status == 0);
  CHECK(statuses(longest) == "sat+");
  CHECK(run("echo earlier >log; ln -s /dev/fd/1 link; satbatch merge runs.csv -o link >>log")
            .status == 0);
  CHECK(read("log") == "earlier\n" + read("runs.csv"));
  CHECK(!std::filesystem::exists(path("link.plan")));
  CHECK(run("satbatch report runs.csv -o link").out.ends_with("</html>\n"));
}

TEST_CASE_METHOD(Keeper,
                 "The file of a running batch is not replaced, or else its rows are rescued") {
  batch("in");
  const Outcome refused = during_batch(
      "for tool in merge report; do satbatch $tool runs.csv -o live.csv --overwrite; echo status "
      "$?; done");
  CHECK(refused.status == 0);
  CHECK_THAT(refused.out, has("status 1\nstatus 1\n"));
  CHECK_THAT(refused.err, has("another satbatch is writing live.csv"));
  CHECK(statuses("live.csv") == "sat+ sat+");

  const Outcome replaced = during_batch("echo other >new; mv new live.csv");
  CHECK(replaced.status == 1);
  CHECK_THAT(replaced.err, has("live.csv.rescued"));
  CHECK(statuses("live.csv.rescued") == "sat+ sat+");
  CHECK_THAT(during_batch("echo other >live.csv").err, has("another program has changed"));
  CHECK(read("live.csv") == "other\n");

  run("rm live.csv*");
  CHECK(during_batch("ln live.csv backup.csv; echo other >new; mv new live.csv").status == 1);
  CHECK(statuses("live.csv.rescued") == "sat+ sat+");
}

TEST_CASE_METHOD(Keeper, "report and merge heed a signal while they wait for a pipe") {
  batch("in");
  // The first pipe is read to its end, so the signal finds the tool at the second, or soon there.
  const Outcome outcome = run(R"(for tool in report merge; do (mkfifo in-$tool out-$tool
      satbatch $tool in-$tool -o out-$tool & cat runs.csv >in-$tool; sleep 0.1
      kill -INT $!; wait $!; echo $?) & done; wait)");
  CHECK(outcome.out == "1\n1\n");
}

TEST_CASE_METHOD(Keeper, "A fault of the machine stops the batch, and gets no row") {
  write("in/unsat.cnf", unsatisfiable);
  const auto [script, cause] = GENERATE(table<std::string, std::string>({
      {"echo 0 | cat >/dev/full", "No space left"},
      {"ulimit -f 1; exec head -c 9999 /dev/zero >$2", "File size limit"},
      // It says nothing, and its proof is missing.
      {"rm -r tmp/satbatch-*; exit 20", "cannot write in"},
  }));
  CAPTURE(script);
  mock("prover", fmt::format(R"([ $1 = in/sat.cnf ] && {{ {}; }}
      [ -e mended ] && {{ printf '1 0\n0\n' >$2; exit 20; }}; {})",
                             right_answer, script));
  const std::string command =
      "mkdir -p tmp; LC_ALL=C TMPDIR=tmp satbatch in --solver './prover {} {proof}' --check-proofs "
      "-o runs.csv --resume";
  const Outcome outcome = run(command);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("fault of the machine") && has(cause));
  CHECK(statuses() == "sat+");
  CHECK(run("touch mended; " + command).status == 0);
  CHECK(statuses() == "sat+ unsat+");
}

TEST_CASE_METHOD(Keeper, "A solver or problem that vanishes stops the batch") {
  mock("solver", fmt::format("rm -f solver; {}", right_answer));
  CHECK_THAT(batch("in --runs 2").err, has("./solver is gone"));
  write("in/then.cnf", satisfiable);
  mock("solver", fmt::format("rm in/then.cnf; {}", right_answer));
  CHECK_THAT(batch("in --overwrite").err, has("in/then.cnf: it is gone"));
  CHECK(statuses() == "sat+");
}

TEST_CASE_METHOD(Keeper, "--retry runs again what ended so, and keeps the rest") {
  mock("flaky", fmt::format(R"(echo $2 >>calls
      [ -e mended ] || case $2 in 1) exit 1;; 2) exit 3;; 3) exit 0;; 5) exit 1;; esac; {})",
                            right_answer));
  const std::string command = "satbatch in --solver './flaky {} {seed}' -o runs.csv ";
  run(command + "--runs 5");
  REQUIRE(statuses() == "error crash unknown sat+ error");
  CHECK(
      run("touch mended; rm calls; " + command + "--runs 4 --resume --retry error,crash").status ==
      0);
  CHECK(read("calls") == "1\n2\n");
  CHECK(statuses() == "unknown sat+ error sat+ sat+");
}

TEST_CASE_METHOD(
    Keeper, "A result file that was saved by a spreadsheet, or compressed, opens and resumes") {
  run("cp -r \"$ROOT\"/tests/release/1.0/finished.csv original.csv");
  const std::string merged = run("satbatch merge original.csv").out;
  const std::string commas = R"(sed -E 's/([0-9])\.([0-9]{6})/\1,\2/g; s/60,0+/60/; s/$/\r/')";
  for (const std::string& saving : Lines{
           "tr , ';' | " + commas, "tr , '\\t' | " + commas + " | iconv -t UTF-16",
           R"(sed -E 's/([0-9])\.([0-9]{6})/\1~\2/g; s/[^,]+/"&"/g; s/~/,/g; s/$/,,/')", "gzip"}) {
    CAPTURE(saving);
    run("{ " + saving + "; } <original.csv >runs.csv; rm -f runs.csv.plan");
    CHECK(run("satbatch merge runs.csv").out == merged);
    CHECK(run("satbatch report runs.csv -o page.html").status == 0);
    CHECK_THAT(run("satbatch report original.csv -o runs.csv").err, has("--overwrite"));
    CHECK(batch("in --resume").status == 0);
    CHECK(rows().size() == 13);
    CHECK(run("head -n 13 runs.csv | satbatch merge -").out == merged);
  }
  for (const std::string adding : {"sed '1s/$/,note/; 2,$s/$/,/'", "sed '1i My runs'"}) {
    const std::string before = run(adding + " <original.csv | tee runs.csv").out;
    CHECK(run("rm -f runs.csv.plan; satbatch merge runs.csv").out == merged);
    CHECK_THAT(batch("in --resume").err, has("resuming would lose"));
    CHECK(read("runs.csv") == before);
  }
}

TEST_CASE_METHOD(Keeper, "A result file is compressed as its name says") {
  const std::string command = "satbatch in --solver ./solver -o runs.gz --resume --runs ";
  CHECK(run(command + "1 && " + command + "2 && gzip -t runs.gz").status == 0);
  CHECK(statuses("runs.gz") == "sat+ sat+");
}

TEST_CASE_METHOD(Keeper, "A problem is known by its checksum and its path inside the folder") {
  for (const char* name : {"in/sub/sat.cnf", "in/z.cnf"}) write(name, satisfiable);
  const std::string all = "in/sat.cnf in/z.cnf in/sub/sat.cnf ";
  for (const auto& [before, folder] : {std::pair("", "$PWD/in"),
                                       {"", "$PWD/in/*"},
                                       {"", "$PWD/in/sub/.."},
                                       {"mv in moved;", "moved"}}) {
    CAPTURE(folder);
    batch("in --shard 1/2 --overwrite");
    const Outcome outcome = batch(std::string(folder) + " --resume", before);
    CHECK_THAT(outcome.err, has("2 of 3 runs done") && !has("not asked for"));
    CHECK(lines_of(read("calls")).size() == 1);
    CHECK(names() == all);
  }
  batch("other --resume", "cp -r moved other; echo c >>other/z.cnf;");
  CHECK(names() == all + "other/z.cnf ");
}

TEST_CASE_METHOD(Keeper, "merge knows one folder under two paths, and tells two folders apart") {
  write("in/z.cnf", satisfiable);
  batch("in --shard 1/2");
  run("satbatch $PWD/in --solver ./solver --shard 2/2 -o half.csv");
  CHECK_THAT(run("satbatch merge runs.csv half.csv").err, has("2 runs, 0 missing, 0 doubled"));
  run("cp -r in other; echo c >>other/sat.cnf; satbatch other --solver ./solver -o other.csv");
  CHECK_THAT(run("satbatch merge runs.csv half.csv other.csv").err,
             has("4 runs, 0 missing, 0 doubled"));
}

}  // namespace
}  // namespace satkit::test
