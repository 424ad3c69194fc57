#include <filesystem>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

const std::string clash = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const std::string make_unsat = "gen-random 130 620 --seed 1 >f.cnf; ";
const std::string make_hard = "gen-random 900 4100 --seed 1 >f.cnf; ";

}  // namespace

TEST_CASE("satsolve answers in each format") {
  const Outcome text = run("satsolve", "a | b\n~a\n");
  CHECK(text.status == 10);
  CHECK_THAT(text.out, has("model: a=F b=T\n") && has("engine: cdcl\n") && has("seed: "));
  CHECK(run("satsolve -q", clash).out == "unsatisfiable\n");
  CHECK(run("satsolve -q --format competition", clash).out == "s UNSATISFIABLE\n");
  CHECK(run("satsolve --exit-zero", clash).status == 0);
  CHECK(run("satsolve --assume -b", "a | b\n~a\n").status == 20);
  const Outcome json = run("satsolve --format json --engine lookahead --seed 5 --trace", clash);
  CHECK(json.status == 20);
  CHECK_THAT(json.out, has("\"lookahead\"") && has("\"unsat\"") && !has(" starts"));
  CHECK_THAT(json.err, has("lookahead starts"));
}

TEST_CASE("satsolve gives a cardinality argument in words") {
  const Outcome outcome = run("gen-pigeonhole 11 10 | satsolve");
  CHECK(outcome.status == 20);
  CHECK_THAT(outcome.out, has("these 11 clauses need more than these 10 groups allow") &&
                              has("engine: counting"));
  const Outcome undecided = run("gen-nqueens 6 | satsolve --engine counting");
  CHECK(undecided.status == 0);
  CHECK_THAT(undecided.out, has("a cardinality argument alone does not decide"));
}

TEST_CASE("a switch reaches clause learning") {
  const std::string command = "gen-random 200 900 --seed 1 | satsolve --engine cdcl --seed 1";
  CHECK_THAT(run(command).out, has("restarts: "));
  CHECK_THAT(run(command + " --no-restart --no-stable --no-rephase").out,
             has("conflicts: ") && !has("restarts: "));
}

void check_proofs_with(const std::string& checker) {
  for (const std::string options : {"", "--engine cdcl --proof-format binary",
                                    "--engine lookahead --threads 2", "--threads 3"}) {
    CAPTURE(options);
    const Shell shell;
    REQUIRE(shell.run(make_unsat + "satsolve f.cnf --proof p " += options).status == 20);
    CHECK_FALSE(std::filesystem::exists(shell.path("p.cnf")));
    CHECK_THAT(shell.run(checker + " p").out, has("s VERIFIED"));
  }
}

TEST_CASE("satcheck accepts satsolve's proofs") {
  check_proofs_with("satcheck f.cnf --format competition --proof");
}

TEST_CASE("drat-trim accepts satsolve's proofs", "[.needs-drat-trim]") {
  check_proofs_with("drat-trim f.cnf");
}

TEST_CASE("the clauses that a proof refutes are written where they are not the input") {
  const Shell shell;
  CHECK_THAT(shell.run("satsolve --proof p", "(a <=> b) & (a <=> ~b)\n").out, has("p.cnf"));
  CHECK(shell.run("satcheck p.cnf --proof p").status == 0);
  CHECK(shell.run("satsolve --proof p --assume 1", "p cnf 2 2\n-1 2 0\n-1 -2 0\n").status == 20);
  CHECK_THAT(shell.read("p.cnf"), has("p cnf 2 3\n"));
  CHECK(shell.run("satcheck p.cnf --proof p").status == 0);
  CHECK(shell.run("satsolve --proof q --proof-cnf exact", clash).status == 20);
  CHECK(shell.run("satcheck exact --proof q").status == 0);
}

TEST_CASE("no file is lost to a proof") {
  const Shell shell;
  shell.write("f.cnf", clash);
  for (const std::string options : {"--proof f.cnf", "--proof p --proof-cnf ./f.cnf",
                                    "--proof p --proof-cnf ./p", "--proof f --assume 1"}) {
    CHECK(shell.run("satsolve f.cnf " + options).status == 1);
  }
  CHECK_THAT(shell.run("satsolve --proof f", "a\n~a\n").err, has("f.cnf is in the way"));
  CHECK(shell.read("f.cnf") == clash);
  CHECK(shell.run("ls").out == "data\nf.cnf\n");
}

TEST_CASE("no cut proof is left") {
  const Shell shell;
  CHECK(shell.run("satsolve --proof p", "a | b\n").status == 10);
  const Outcome stopped = shell.run(make_hard + "satsolve f.cnf --proof p --timeout 0.1");
  CHECK(stopped.status == 0);
  CHECK_THAT(stopped.out, has("unknown"));
  const Outcome full = shell.run(make_unsat + "ulimit -f 4; satsolve f.cnf --proof p -q");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, has("cannot write p"));
  CHECK_THAT(full.out, !has("unsatisfiable"));
  CHECK_FALSE(std::filesystem::exists(shell.path("p")));
  CHECK(shell.run("satsolve f.cnf --proof missing/p").status == 1);
}

TEST_CASE("satsolve refuses options that do not go together") {
  const std::string options = GENERATE(
      "--cubes 2 --out-dir -", "--proof-format binary", "--proof-cnf c", "--engine local --proof p",
      "--cubes 4", "--out-dir d", "--cubes 0 --out-dir d", "--engine best",
      "--cubes 4 --out-dir d --assume 1", "--cubes 4 --out-dir d --proof p");
  const Outcome outcome = run("satsolve " + options, clash);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("satsolve --help"));
}

TEST_CASE("cubes are solved apart and give one verdict", "[.needs-satbatch]") {
  const auto [clauses, status] = GENERATE(std::pair("760", 10), std::pair("940", 20));
  const Shell shell;
  shell.run(std::string("gen-random 200 --seed 1 >f.cnf ") + clauses);
  CHECK_THAT(shell.run("satsolve f.cnf --cubes 5 --out-dir parts").out, has("wrote 5 parts"));
  CHECK(shell.read("parts/part-0005.cnf").starts_with("c satkit part 5 of 5\n"));
  CHECK_THAT(shell.run("satsolve f.cnf --cubes 5 --out-dir parts").err, has("not empty"));
  shell.run("satbatch parts --solver satsolve -o runs.csv");
  CHECK(shell.run("satbatch verdict f.cnf parts runs.csv").status == status);
}

TEST_CASE("a split that is cut short leaves no parts") {
  const Shell shell;
  CHECK(shell.run(make_hard + "satsolve f.cnf --cubes 999999 --out-dir d --timeout 0.05").status ==
        1);
  CHECK(shell.run("ulimit -f 4; satsolve f.cnf --cubes 3 --out-dir d").status == 1);
  CHECK(shell.run("ls d").out.empty());
}

}  // namespace satkit::test
