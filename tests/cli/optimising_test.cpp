// What each executable does with objectives.

#include <string>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

class CostShell : public Shell {
 public:
  CostShell() {
    write("a.wcnf", "h 1 2 0\nh -1 3 0\n11 -1 0\n26 -2 0\n13 -3 0\n");
    write("a.opb",
          "* #variable= 3 #constraint= 1\nmin: -3 x1 -2 x2 -2 x3 ;\n+3 x1 +2 x2 +2 x3 <= 4 ;\n");
  }
  void write_hard_problem() const {
    REQUIRE(
        run("gen-random 200 3000 --seed 1 | grep -v '^[cp]' | sed 's/^/1 /' > hard.wcnf").status ==
        0);
  }
};

TEST_CASE("satsolve gives an optimum in each format") {
  const CostShell shell;
  const Outcome answer = shell.run("satsolve a.wcnf --format json");
  CHECK(answer.status == 30);
  CHECK_THAT(
      answer.out,
      has(R"("optimal": true, "objective": ["24"], "bound": ["24"], "broken": [{"line": 3, "sentence": "~1"}, {"line": 5, "sentence": "~3"}])"));
  CHECK(shell.run("satsolve a.wcnf --format competition -q")
            .out.ends_with("o 24\ns OPTIMUM FOUND\nv 101\n"));
  CHECK(shell.run("satsolve a.opb --format competition -q")
            .out.ends_with("o -4\ns OPTIMUM FOUND\nv -x1 x2 x3\n"));
  CHECK(shell.run("satsolve a.wcnf --exit-zero").status == 0);
  CHECK(shell.run("satsolve a.wcnf --assume -1 --assume -2").status == 20);
  CHECK(shell.run("satsolve", "+1 x1 +1 x2 = 1 ;\n").status == 10);
  CHECK_THAT(shell.run("satsolve a.wcnf --engine local").err, has("objectives"));
}

TEST_CASE("objectives of the command line rank in their order") {
  const std::string kb = "a[1] | a[2]; a[1] <=> b[1]; a[2] <=> b[2]\n";
  CHECK(run("satsolve -q --maximize b --minimize a", kb).out.starts_with("optimum: 2, 2\n"));
  CHECK(run("satsolve -q --minimize a --maximize b", kb).out.starts_with("optimum: 1, 1\n"));
  CHECK(run("satsolve --minimize c", kb).status == 1);
}

TEST_CASE("a time-out or a signal gives the best model so far") {
  const CostShell shell;
  shell.write_hard_problem();
  const Outcome timed = shell.run("satsolve hard.wcnf --conflicts 500 -q");
  CHECK(timed.status == 10);
  CHECK(timed.out.starts_with("best found: "));
  const Outcome stopped = shell.run(
      "satsolve hard.wcnf --format competition > out & until grep -q '^o ' out; do sleep 0.05; "
      "done; "
      "kill $!; wait; grep '^s ' out; satcheck hard.wcnf --model out");
  CHECK_THAT(stopped.out, has("s SATISFIABLE\nverified"));
}

TEST_CASE("tools that pass over objectives say so") {
  const CostShell shell;
  for (const char* command : {"dpll", "entails --facts", "ttentails --count", "walksat --runs 2",
                              "walksat --strategy gsat", "satconvert --to dimacs",
                              "satsolve --cubes 2 --out-dir parts"}) {
    CAPTURE(command);
    CHECK_THAT(shell.run(std::string(command) + " a.wcnf").err, has("objectives are passed over"));
  }
  CHECK(shell.run("dpll a.wcnf --strict").status == 1);
  CHECK_THAT(shell.run("entails --interactive a.wcnf", "count\n").err,
             has("only 'best' heeds them"));
}

TEST_CASE("questions keep to the optimal models") {
  const CostShell shell;
  CHECK(shell.run("dpll a.wcnf --optimal --count -q").out == "1\n");
  CHECK(shell.run("entails a.opb --optimal --ask 'x2 & x3' -q").status == 20);
  CHECK(shell.run("entails a.opb --optimal --probability --ask x1 -q").out.starts_with("0"));
  CHECK(shell.run("entails --interactive a.wcnf", "best\ntell ~1\nbest\n").out ==
        "optimum: 24: model: 1=T 2=F 3=T; broken: line 3: ~1 (costs 11); broken: line 5: ~3 (costs "
        "13)\nok\n"
        "optimum: 26: model: 1=F 2=T 3=F; broken: line 4: ~2 (costs 26)\n");
}

TEST_CASE("wishes and prices of the language are optimised, explained and saved") {
  const Shell shell;
  shell.write(
      "a.kb",
      "a | b\nfor x in {1, 2}: prefer 2.5: ~c[x]\nc[1] | c[2]\nmaximize sum(3*a, -4*b) + 1\n");
  CHECK(shell.run("satsolve a.kb -q").out.starts_with("optimum: 2.5, 4\n"));
  CHECK_THAT(
      shell.run("satsolve a.kb --assume -c[2] --why --format json").out,
      has(R"("broken": [{"line": 2, "file": "a.kb", "bindings": {"x": 1}, "sentence": "~c[1]"}])"));
  shell.run("entails --interactive a.kb", "tell prefer 7: b\nload a.kb\nretract 1\nsave b.kb\n");
  CHECK(shell.run("satsolve b.kb -q").out.starts_with("optimum: 2.5, 0\n"));
  CHECK(shell.run("satsolve a.kb --proof p -q >/dev/null; satcheck p.cnf --proof p").status == 0);
  CHECK(shell.run("satconvert a.kb --to tseitin | dpll --optimal --count -q").out == "2\n");
}

TEST_CASE("walksat lowers the cost") {
  const CostShell shell;
  for (const char* options : {"", " -p 0.5 --max-flips 50", " --threads 2"}) {
    const Outcome outcome = shell.run(std::string("walksat a.opb --seed 1 -q") + options);
    CHECK(outcome.status == 10);
    CHECK(outcome.out.starts_with("best found: -4 (bound -7)\n"));
  }
  CHECK(shell.run("walksat --timeout 0.2", "h 0\n1 1 0\n").status == 0);
}

TEST_CASE("the fewest sentences to drop come from what was added, if that will do") {
  const Shell shell;
  shell.write("rules.kb", "a\na => b & c\n");
  shell.write("facts.kb", "~b\n~c\n");
  const Outcome outcome = shell.run("entails rules.kb --with facts.kb --fix -q");
  CHECK(outcome.status == 30);
  CHECK(outcome.out.starts_with("remove 2 sentences:\n  facts.kb, line 1: ~b\n"));
  CHECK_THAT(shell.run("entails --fix --tell a --format json", "a\na\n~a\n").out,
             has(R"("remove": [{"line": 3, "sentence": "~a"}])"));
  CHECK(shell.run("entails rules.kb --fix").status == 10);
}

TEST_CASE("satcheck checks a cost") {
  const CostShell shell;
  const auto check = [&](const char* file, const char* output) {
    return shell.run(std::string("satcheck --model - ") + file, output);
  };
  CHECK_THAT(check("a.wcnf", "o 50\no 26\ns OPTIMUM FOUND\nv 010\n").out, has("its cost is 26"));
  CHECK(check("a.wcnf", "o 24\ns SATISFIABLE\nv 1 -2 3\n").status == 0);
  CHECK_THAT(check("a.wcnf", "o 23\ns OPTIMUM FOUND\nv 101\n").out,
             has("given as 23, but the model's is 24"));
  CHECK_THAT(check("a.wcnf", "s SATISFIABLE\nv -1 2 0\n").out, has("the cost needs a value"));
  CHECK(check("a.wcnf", R"({"model": {"1": true, "2": false, "3": true}, "objective": ["2"]})")
            .status == 1);
  CHECK(check("a.opb", "o -3\ns SATISFIABLE\nv x1 -x2\nv -x3\n").status == 0);
  CHECK(check("a.opb", "s SATISFIABLE\nv x1 x2 x3\n").status == 1);
}

}  // namespace
}  // namespace satkit::test
