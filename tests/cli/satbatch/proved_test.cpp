#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/satbatch/workbench.hpp"

namespace satkit::test {
namespace {

TEST_CASE_METHOD(Workbench,
                 "--check-proofs verifies the unsat of solvers with and without proofs") {
  write("in/words.kb", "a <=> (b & c)\na\n~b | ~c\n");
  const Outcome outcome = run(R"(gen-pigeonhole 5 4 | gzip >in/pigeons.cnf.gz
      satbatch in --solver 'satsolve --engine cdcl' --solver dpll --check-proofs -o runs.csv)");
  CHECK(outcome.status == 0);
  REQUIRE(statuses() == "unsat+ unsat+ sat+ sat+ unsat+ unsat+");
  CHECK(rows()[0].outcome.detail.empty());
  CHECK(rows()[0].effort.conflicts > 0U);
  CHECK(rows()[1].outcome.detail == "proved by satsolve");
}

TEST_CASE_METHOD(Workbench, "--check-proofs finds a false proof and a false unsat wrong") {
  mock("cheat", R"(echo 0 >"$2"; exit 20)");
  mock("forgetful", "exit 20");
  write("unsat.cnf", unsatisfiable);
  CHECK(run("satbatch unsat.cnf --solver './cheat {} {proof}' --solver './forgetful {} {proof}' "
            "--check-proofs -o runs.csv")
            .status == 1);
  CHECK(statuses() == "wrong unsat");
  CHECK_THAT(rows().at(0).outcome.detail, has("the proof is rejected"));
  CHECK(run("satbatch in --solver ./forgetful --check-proofs -o lie.csv").status == 1);
  CHECK(statuses("lie.csv") == "wrong");
}

TEST_CASE_METHOD(Workbench, "--check-proofs leaves a proof that it cannot read unchecked") {
  const auto [proof, cause] =
      GENERATE(std::pair("o 1 1 2 0", "FRAT"), std::pair("(proof)", "cannot be read"));
  mock("foreign", fmt::format(R"(echo '{}' >"$2"; exit 20)", proof));
  write("unsat.cnf", unsatisfiable);
  CHECK(
      run("satbatch unsat.cnf --solver './foreign {} {proof}' --check-proofs -o runs.csv").status ==
      0);
  CHECK(statuses() == "unsat");
  CHECK_THAT(rows().at(0).outcome.detail, has(cause));
}

class SplitProblem : public Workbench {
 public:
  void split(const std::string& generator) const {
    REQUIRE(run(generator + " >whole.cnf; satsolve whole.cnf --cubes 4 --out-dir parts").status ==
            0);
    REQUIRE(std::filesystem::exists(path("parts/part-0004.cnf")));
  }

  nlohmann::json verdict(int status, const std::string& results = "*.csv") const {
    const Outcome outcome = run("satbatch verdict whole.cnf parts --format json " + results);
    CAPTURE(outcome.err);
    CHECK(outcome.status == status);
    return nlohmann::json::parse(outcome.out);
  }
};

TEST_CASE_METHOD(SplitProblem, "A split problem is unsatisfiable only once all of it is refuted") {
  split("gen-pigeonhole 7 6");
  run("satbatch parts --shard 1/2 --check-proofs -o 1.csv");
  CHECK(verdict(0)["remaining"] == nlohmann::json{"parts/part-0002.cnf", "parts/part-0004.cnf"});
  run("satbatch parts --shard 2/2 -o 2.csv");
  const nlohmann::json whole = verdict(20);
  CHECK(whole["stats"]["refuted"] == 4);
  CHECK(whole["stats"]["proved"] == 2);

  SECTION("a lost part leaves a gap") {
    run("rm parts/part-0003.cnf");
    CHECK(verdict(0)["covered"] == false);
  }
  SECTION("rows count only for the bytes that they were run on") {
    run("echo c changed >>parts/part-0003.cnf");
    CHECK(verdict(0)["remaining"] == nlohmann::json{"parts/part-0003.cnf"});
  }
  SECTION("the parts of another problem are refused") {
    const Outcome outcome =
        run("sed -i '$s/-//' whole.cnf; satbatch verdict whole.cnf parts *.csv");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, has("no part of the problem"));
  }
  SECTION("a part may be split again") {
    run(R"(satsolve parts/part-0004.cnf --cubes 2 --out-dir parts/again
           satbatch parts/again parts/part-0002.cnf -o again.csv)");
    CHECK(verdict(20, "1.csv again.csv")["status"] == "unsat");
  }
}

TEST_CASE_METHOD(SplitProblem, "A model of a part is one of the whole, in its own names") {
  split("gen-nqueens 8 --symbolic");
  run("satbatch parts -o runs.csv");
  CHECK(verdict(10)["model"].size() == 64);
  CHECK(
      run("satbatch verdict whole.cnf parts runs.csv --format json | satcheck whole.cnf --model -")
          .status == 0);

  // Neither a false model nor the word of a solver that was caught out decides anything.
  mock("liar", R"(case $1 in *1.cnf) echo v 1 2 0; exit 10;; esac; exit 20)");
  run("sed -i '/,m:/y/F/T/' runs.csv; satbatch parts --solver ./liar -o liar.csv");
  CHECK(verdict(0, "runs.csv")["status"] == "unknown");
  CHECK(verdict(0, "liar.csv")["remaining"].size() == 4);
}

}  // namespace
}  // namespace satkit::test
