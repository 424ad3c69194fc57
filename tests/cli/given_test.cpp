#include <string>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

TEST_CASE("a given is supplied by an option, or by a let in any file") {
  const Shell shell;
  shell.write("rules.kb", "given k\nlet twice = 2 * k\ngiven nodes(n)\nexactly(k, x[nodes])\n");
  shell.write(
      "case.kb",
      "for i in 1..1:\n  let k = 9\n  true\nlet k = 2; let top = twice + 1\nlet nodes = 1..top\n");
  shell.write("nodes.csv", "n\na\nb\nc\n");
  CHECK(shell.run("dpll rules.kb --with case.kb --count -q").out == "10\n");
  CHECK(shell.run("dpll rules.kb --with - --let k=1 --count -q < case.kb").out == "3\n");
  CHECK(shell.run("dpll rules.kb --with case.kb --data nodes=nodes.csv --count -q").out == "3\n");
  CHECK(shell.run("gzip < nodes.csv | dpll rules.kb --let k=0 --data nodes=- --count -q").out ==
        "1\n");
  CHECK_THAT(shell.run("dpll rules.kb --let k=1 --data node=nodes.csv").err,
             has("--data nodes=FILE"));
  CHECK_THAT(shell.run("dpll rules.kb --data k=nodes.csv").err, has("say what it holds"));
  CHECK_THAT(shell.run("dpll rules.kb --data nodes.csv").err, has("NAME=FILE is needed"));
  CHECK_THAT(shell.run("dpll --data nodes=- < rules.kb").err, has("only once"));
  CHECK_THAT(
      shell.run("satconvert rules.kb --let k=1 --data nodes=nodes.csv --to dimacs -o nodes.csv")
          .err,
      has("is an input"));
}

TEST_CASE("a reason names the row that clashes, and --strict heeds the data's warnings") {
  const Shell shell;
  shell.write("duty.kb",
              "given wishes(name, day)\nfor (n, d) in wishes: ~on[n,d]\non[\"Ann Lee\",2]\n");
  shell.write("wishes.csv", "name,day\nBo,1\nAnn Lee,2\nBo,1\n");
  const std::string command = "entails duty.kb --data wishes=wishes.csv ";
  CHECK_THAT(shell.run(command + "--why").out, has("n=\"Ann Lee\", d=2") && !has("n=Bo"));
  CHECK_THAT(shell.run(command + "--why --strict").err,
             has("wishes.csv:4: error: this row is repeated"));
}

TEST_CASE("the shell takes data, and saves a KB that needs none") {
  const Shell shell;
  shell.write("pick.kb", "given items(name)\nexactly(1, pick[items])\n");
  shell.write("items.csv", "name\ntea\noat milk\nrye\n");
  shell.write("prices.csv", "item;price\ntea;3,10\noat milk;0,99\nrye;2\n");
  const Outcome outcome =
      shell.run("entails --interactive --data items=items.csv",
                "load pick.kb\ndata price = prices.csv\ntell given price(item, price)\n"
                "tell sum(price[g] * pick[g] for g in items) < 3.1\ncount\n"
                "save prices.csv\nsave all.kb\n");
  CHECK_THAT(outcome.out, has("ok\n2\nerror: prices.csv is an input") && has("saved 2 sentences"));
  CHECK_THAT(shell.read("all.kb"), has("for g in items"));
  CHECK(shell.run("rm *.csv; dpll all.kb --count -q --strict").out == "2\n");
}

TEST_CASE("the examples with data have their known answers") {
  const std::string graph =
      "cd data/colouring; dpll colouring.kb -q --count "
      "--data nodes=groetzsch.col --data edges=groetzsch.col --let k=";
  CHECK(run(graph + "3").out == "0\n");
  CHECK(run(graph + "4").out == "12480\n");
  CHECK(
      run("dpll data/sudoku.kb --with data/sudoku/clues.kb --data clues=data/sudoku/puzzle.txt -q")
          .out == run("dpll data/sudoku.kb --with data/sudoku-puzzle.kb -q").out);
  CHECK(run("cd data/nonogram; dpll nonogram.kb --data rows=rows.csv --data columns=columns.csv "
            "--count -q --strict")
            .out == "1\n");
}

}  // namespace
}  // namespace satkit::test
