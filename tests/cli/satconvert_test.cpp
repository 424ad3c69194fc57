#include <string>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using namespace satkit::test;

TEST_CASE("satconvert gives each form") {
  const auto converted = [](const std::string& form) {
    const Outcome outcome = run("satconvert --to " + form, "~(a & b) => c\n");
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    return outcome.out;
  };
  CHECK(converted("nnf") == "(a & b) | c\n");
  CHECK(converted("cnf") == "a | c\nb | c\n");
  CHECK(converted("dnf") == "(a & b) | c\n");
  CHECK(converted("symbolic") == "a c\nb c\n");
  CHECK(converted("list") == "[[a, c], [b, c]]\n");
  CHECK(converted("infix") == "~(a & b) => c\n");
  CHECK(converted("sexpr") == "(implies (not (and a b)) c)\n");
  CHECK_THAT(converted("dimacs"), has("c satkit symbol 3 c\np cnf 3 2\n1 3 0\n2 3 0\n"));
  CHECK_THAT(converted("tseitin --trace"), has("define: _h4 <=> a & b\n#   assert: _h4 | c\n"));
  CHECK_THAT(converted("cnf --trace"), has("2. eliminate =>: ~~(a & b) | c\n"
                                           "#   3. move ~ inwards: (a & b) | c\n"
                                           "#   4. distribute | over &: (a | c) & (b | c)\n"));
}

TEST_CASE("converted files keep their count and hide their helpers, with a trace too") {
  for (const std::string form : {"nnf", "cnf", "dnf", "tseitin", "dimacs", "symbolic", "list"}) {
    CAPTURE(form);
    const Shell shell;
    shell.run("satconvert \"$ROOT\"/tests/io/inputs/formula-wide-dnf.kb --trace -o out --to " +
              form);
    CHECK_THAT(shell.run("dpll out --strict --count").out, has("58975"));
    const std::string model = shell.run("dpll out --format json").out;
    CHECK_THAT(model, has("\"y7\""));
    CHECK_THAT(model, !has("_h"));
  }
}

TEST_CASE("clauses are simplified as a formula of them is, in far less memory") {
  const Shell shell;
  for (const std::string extra : {"", "7 -7 0\n3 3 2 0\n2 3 0\n", "0\n0\n"}) {
    shell.write("extra", extra);
    const Outcome outcome = shell.run(R"(
        { for k in 4 2 5 3; do gen-random 40 $((k * k * 9)) -k $k --seed $k; done; cat extra; } |
          grep -v '^[cp]' >in
        satconvert in --to cnf >direct; satconvert in --to infix >formula; echo '1 => 1' >>formula
        satconvert formula --to cnf | cmp - direct && wc -l <direct)");
    CHECK(outcome.status == 0);
    CHECK(std::stoi(outcome.out) < 486);
  }
#ifndef SATKIT_SANITIZED
  CHECK(shell
            .run("gen-nqueens 70 >in; ulimit -d 80000; satconvert in --to cnf -o out && "
                 "satconvert in --to tseitin -o out")
            .status == 0);
#endif
}

TEST_CASE("satconvert quotes a name that its format could not spell bare") {
  CHECK(run("echo '1,2 a' | satconvert --to list").out.ends_with("[[\"1,2\", a]]\n"));
}

TEST_CASE("satconvert fails cleanly") {
  const Shell shell;
  shell.write("in", "a => b\n");
  const auto check_fails = [&shell](const std::string& command, const std::string& cause) {
    CAPTURE(command);
    const Outcome outcome = shell.run(command);
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has(cause));
  };
  check_fails("satconvert in", "--to");
  check_fails("satconvert in --to cnf -o ./in", "is an input");
  check_fails("satconvert in --to cnf > /dev/full", "space");
  check_fails("seq -s ' <=> ' 40 | satconvert --to nnf", "tseitin");
  check_fails("printf 'TELL\\na\\nASK\\na' | satconvert --to cnf --strict", "ASK");
  CHECK(shell.run("ls").out == "data\nin\n");
}

}  // namespace
