#include <filesystem>

#include "support/catch.hpp"
#include "support/problems/structured.hpp"
#include "support/recorded_proof.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

// A folder with parity.cnf and clique.cnf, which have no model.
struct StructureShell : Shell {
  StructureShell() {
    Random random(1);
    write("parity.cnf", dimacs_text(tseitin(60, true, random).disguised(random)));
    write("clique.cnf", dimacs_text(clique_colouring(12, 9, 8).disguised(random)));
  }
};

TEST_CASE("satsolve tells of symmetry and parity in words") {
  const StructureShell shell;
  CHECK_THAT(shell.run("satsolve parity.cnf --trace").out,
             has("480 of the 480 clauses spell out XOR constraints, 60 in all") &&
                 has("these 60 parity constraints add up to 0 = 1") && has("engine: parity"));
  CHECK_THAT(shell.run("satsolve clique.cnf --trace").out, has("are interchangeable, so let"));
  CHECK_THAT(shell.run("satsolve clique.cnf --proof p --conflicts 10").out,
             has("--proof-format sr would"));
  CHECK_THAT(shell.run("gen-nqueens 6 | satsolve --engine symmetry --trace").out,
             has("symmetry allows") && has("symmetry breaking alone does not decide"));
  CHECK_THAT(shell.run("gen-nqueens 6 | satsolve --engine parity").out,
             has("parity reasoning alone does not decide"));
}

TEST_CASE("a limit on conflicts repeats exactly") {
  const StructureShell shell;
  const std::string limit = " --conflicts 2000 --seed 1";
  const Outcome first = shell.run("satsolve clique.cnf --no-symmetry" + limit);
  CHECK(first.status == 0);
  CHECK_THAT(first.out, has("no answer within 2000 conflicts") && has("conflicts: 2000,"));
  CHECK(shell.run("satsolve clique.cnf --no-symmetry" + limit).out == first.out);
  CHECK(shell.run("satsolve parity.cnf --no-symmetry --no-parity" + limit).status == 0);
  CHECK(shell.run("satsolve parity.cnf --no-symmetry" + limit).status == 20);
}

TEST_CASE("satcheck accepts each format of proof") {
  const auto [file, format] =
      GENERATE(std::pair("parity.cnf", "text"), std::pair("parity.cnf", "lrat"),
               std::pair("parity.cnf", "sr"), std::pair("clique.cnf", "sr"));
  const StructureShell shell;
  const std::string arguments = std::string(file) + " --proof p";
  REQUIRE(shell.run("satsolve " + arguments + " --proof-format " + format).status == 20);
  CHECK(shell.run("satcheck " + arguments).status == 0);
}

TEST_CASE("drat-trim accepts a parity proof", "[.needs-drat-trim]") {
  CHECK_THAT(StructureShell().run("satsolve parity.cnf --proof p; drat-trim parity.cnf p").out,
             has("s VERIFIED"));
}

TEST_CASE("dsr-trim accepts a proof by symmetry", "[.needs-dsr-trim]") {
  const StructureShell shell;
  REQUIRE(shell.run("satsolve clique.cnf --proof p --proof-format sr").status == 20);
  CHECK_THAT(shell.run("dsr-trim clique.cnf p").out, has("s VERIFIED"));
}

TEST_CASE("satsolve writes the clauses that its refutation uses") {
  const std::string proof =
      GENERATE("", " --proof p --proof-format sr", " --proof p --proof-format lrat");
  const Shell shell;
  shell.write("f.cnf", "p cnf 4 6\n3 4 0\n1 2 0\n-1 2 0\n-3 -4 0\n1 -2 0\n-1 -2 0\n");
  CHECK_THAT(shell.run("satsolve f.cnf --core c" + proof).out, has("core: c (4 of 6 clauses)"));
  CHECK_THAT(shell.read("c"), has("1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n") && !has("3 4 0"));
  CHECK(shell.run("satsolve --core d" + proof, "a | b\n").status == 10);
  CHECK_FALSE(std::filesystem::exists(shell.path("d")));
}

TEST_CASE("a proof of XOR lines comes with the clauses that it refutes") {
  const Shell shell;
  shell.write("f.cnf", "p cnf 8 2\nx1 2 3 4 5 6 7 8 0\nx-8 6 4 2 7 5 3 1 0\n");
  CHECK_THAT(shell.run("satsolve f.cnf --proof p").out, has("engine: parity") && has("p.cnf"));
  CHECK(shell.run("satcheck p.cnf --proof p").status == 0);
}

TEST_CASE("satsolve says what is wrong with options for proofs") {
  const auto [options, cause] =
      GENERATE(std::pair("out.drat", "--proof out.drat"), std::pair("parity.cnf", "--proof OUT"),
               std::pair("--core clique.cnf", "an input"),
               std::pair("--core p --proof ./p", "--proof and --core name the same file"),
               std::pair("--engine symmetry --proof p", "--proof-format sr"),
               std::pair("--engine symmetry --core c", "no core"),
               std::pair("--engine local --core c", "refutes nothing"),
               std::pair("--engine parity --no-parity", "no engine"),
               std::pair("--engine lookahead --conflicts 5", "limits clause learning"));
  const Outcome outcome = StructureShell().run(std::string("satsolve clique.cnf ") + options);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has(cause));
}

TEST_CASE("two outputs are compared by where they lead") {
  const std::string command = GENERATE(
      "ln -s out link; satsolve f.cnf --proof link --core out",
      "mkdir d; ln -s d e; ln -s ../e/out d/link; satsolve f.cnf --proof d/link --proof-cnf d/out",
      "touch out; ln out twin; satsolve f.cnf --proof twin --core out",
      "satsolve f.cnf --proof /dev/fd/3 --core out 3>out",
      "satsolve f.cnf --proof - --core /dev/stdout",
      "ln -s out link; satsolve f.cnf --proof p; satcheck f.cnf --proof p --lrat link --core out");
  const Outcome outcome = run("gen-pigeonhole 4 3 >f.cnf; " + command);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("name the same file"));
}

TEST_CASE("a proof on standard output can be piped to a checker") {
  const std::string format = GENERATE("text", "binary", "lrat", "sr");
  const std::string answer = GENERATE("text", "json", "competition");
  const Outcome outcome =
      run("gen-pigeonhole 5 4 >f.cnf; satsolve f.cnf --proof - --proof-format " + format +
          " --format " + answer + " | tee proof | satcheck f.cnf --proof -; grep -a ^s proof >&2");
  CHECK_THAT(outcome.out, has("verified"));
  CHECK_THAT(outcome.err, has("unsat") || has("s UNSATISFIABLE"));
}

}  // namespace
}  // namespace satkit::test
