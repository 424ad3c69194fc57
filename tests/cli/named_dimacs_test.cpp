// A DIMACS file's names, projection and weights hold on every path.

#include <string>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

constexpr const char* car = "c 1 Car\nc 2 Cruise Control\nc 3 Radar\np cnf 3 2\n1 0\n-2 3 0\n";

TEST_CASE("two named files join by name, whatever their numbers") {
  const Shell shell;
  shell.write("car.cnf", car);
  shell.write("order.cnf", "c 1 Radar\nc 2 Car\np cnf 2 1\n-1 0\n");
  const auto facts = [&](const std::string& files) {
    return shell.run("entails --facts -q --strict " + files).out;
  };
  CHECK(facts("car.cnf --with order.cnf") == "facts: Car -\"Cruise Control\" -Radar\n");
  CHECK(facts("order.cnf --with car.cnf") == "facts: -Radar Car -\"Cruise Control\"\n");
  CHECK(shell.run("entails car.cnf order.cnf -q --assume -Radar").out == "true\n");
  CHECK_THAT(shell.run("entails --interactive car.cnf", "load order.cnf\nfacts\n").out,
             has("facts: Car -\"Cruise Control\" -Radar\n"));
}

TEST_CASE("variables that share a name stay apart") {
  const Shell shell;
  shell.write("twice.cnf", "c 1 a\nc 2 b\nc 3 aux\nc 4 aux\np cnf 4 2\n3 0\n-4 0\n");
  CHECK(shell.run("satconvert twice.cnf --to infix | dpll --count -q").out == "4\n");
  CHECK_THAT(shell.run("dpll twice.cnf --tell '~aux'").err, has("several variables 'aux'"));
  CHECK(shell.run("entails twice.cnf --ask aux").status == 1);
}

TEST_CASE("a table with gaps or odd names still joins by name") {
  const auto [first, second] = GENERATE(table<std::string, std::string>({
      {"c 1 Car\nc 2 Cruise Control\nc 3 Radio\n", "c 1 Radio\nc 2 Cruise Control\nc 3 Car\n"},
      {"c 1 -O2\nc 2 a\nc 3 -O3\nc 4 b\n", "c 1 -O3\nc 2 a\nc 3 -O2\nc 4 b\n"},
      {"c 1 Car\nc 2 Radio\n", "c 1 Radio\n"},
  }));
  const Shell shell;
  shell.write("a.cnf", first + "p cnf 4 1\n1 0\n");
  shell.write("b.cnf", second + "p cnf 4 1\n-1 0\n");
  CHECK(shell.run("dpll a.cnf --with b.cnf --strict").status == 10);
}

TEST_CASE("slips in the names of a later file are reported") {
  const Shell shell;
  shell.write("car.cnf", car);
  shell.write("slip.cnf", "c 1 radar\nc 2 Car\np cnf 2 1\n1 0\n");
  shell.write("new.cnf", "c 1 Roof\nc 2 Car\np cnf 2 1\n1 0\n");
  shell.write("number.cnf", "c 1 1080\nc 2 Car\np cnf 2 1\n1 0\n");
  CHECK_THAT(shell.run("dpll car.cnf --with slip.cnf").err, has("slip.cnf:1:5: warning: 'radar'"));
  CHECK_THAT(shell.run("dpll car.cnf --with number.cnf").err, has("a number is no name"));
  CHECK_THAT(shell.run("entails car.cnf new.cnf").err, has("no symbol 'Roof'"));
}

TEST_CASE("variables that neither file names are joined by number, with a warning") {
  const Shell shell;
  shell.write("a.cnf", "c 1 Car\nc 2 Radar\np cnf 3 1\n3 0\n");
  shell.write("b.cnf", "c 1 Car\nc 2 Radar\np cnf 3 1\n-3 0\n");
  const Outcome with = shell.run("dpll a.cnf --with b.cnf");
  CHECK(with.status == 20);
  CHECK_THAT(with.err, has("variable 3 has no name"));
  CHECK(shell.run("entails --interactive a.cnf", "load b.cnf\n").err == with.err);
  CHECK(shell.run("dpll a.cnf --with b.cnf --strict").status == 1);
}

TEST_CASE("a proof about joined files comes with its clauses") {
  const Shell shell;
  shell.write("car.cnf", car);
  shell.write("none.cnf", "c 1 Radar\nc 2 Car\np cnf 2 1\n-2 0\n");
  CHECK(shell.run("satsolve car.cnf --with none.cnf --proof p").status == 20);
  CHECK(shell.run("satcheck p.cnf --proof p").status == 0);
}

TEST_CASE("patterns and sentences use the names in JSON, whose models keep the numbers") {
  const Shell shell;
  shell.write("car.cnf", car);
  const std::string solved =
      shell.run("satsolve car.cnf --assume 'Cruise Control' --show 'C*' --format json").out;
  CHECK_THAT(solved, has(R"("model": {"1": true, "2": true, "3": true}, "shown": ["1", "2"])"));
  const std::string asked =
      shell.run(R"(entails car.cnf --ask '"Cruise Control" => Radar' --why --facts --format json)")
          .out;
  CHECK_THAT(asked, has(R"(Cruise Control\" | Radar)") && has(R"("facts": ["1"])"));
}

TEST_CASE("the text of --facts heeds --show, and JSON stays whole") {
  const std::string facts = "echo 'a[1] & ~a[2] & b' | entails --facts --show a -q";
  CHECK(run(facts).out == "facts: a[1] -a[2]\n");
  CHECK_THAT(run(facts + " --format json").out, has(R"("facts": ["a[1]", "-a[2]", "b"])"));
}

TEST_CASE("every count heeds the file, and every writer keeps what it says") {
  const auto [comments, count] = GENERATE(table<std::string, std::string>({
      {"c p show 2 0\n", "2\n"},
      {"c p show 2 0\nc MUST MULTIPLY BY 2**3\n", "16\n"},
      {"c MUST MULTIPLY BY 5 0\n", "15\n"},
      {"c weights 0.5 0.5 0.25 0.75 0.5 0.5\n", "0.4375\n"},
      {"c p show 2 0\nc p weight 2 0.25 0\nc p weight -2 2 0\nc MUST MULTIPLY BY 1/2 0\n",
       "1.125\n"},
  }));
  INFO(comments);
  const Shell shell;
  shell.write("car.cnf", car + comments);
  CHECK(shell.run("dpll car.cnf --count -q").out == count);
  CHECK(shell.run("ttentails car.cnf --count -q").out == count);
  CHECK(shell.run("ttentails car.cnf --count -q --plain").out == "3\n");
  CHECK(
      shell.run("entails --interactive car.cnf", "count\nsave saved.kb\n").out.starts_with(count));
  CHECK(shell.run("entails --interactive car.cnf --plain", "count\n").out == "3\n");
  CHECK(shell.run("dpll saved.kb --count -q --strict").out == count);
  for (const std::string form :
       {"dimacs", "infix", "sexpr", "symbolic", "list", "cnf", "tseitin", "dnf"}) {
    INFO(form);
    REQUIRE(shell.run("satconvert car.cnf -o copy --to " + form).status == 0);
    CHECK(shell.run("dpll copy --count -q --strict").out == count);
    CHECK(shell.run(R"(entails copy --assume 'Cruise Control' --ask Radar -q --strict)").out ==
          "true\n");
  }
}

}  // namespace
}  // namespace satkit::test
