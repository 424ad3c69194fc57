#include <string>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

bool says(const std::string& text, const std::string& part) { return text.find(part) != text.npos; }

TEST_CASE("the worked examples in the language have the textbook's answers, and no warning") {
  const auto [command, out] = GENERATE(table<std::string, std::string>({
      {"dpll data/australia.kb --count", "18\n"},
      {"dpll data/australia.kb --let 'paints={red, green}' --count", "0\n"},
      {"dpll data/queens.kb --let n=6 --count", "4\n"},
      {"dpll data/zebra.kb --count", "1\n"},
      {"dpll data/river.kb --count", "2\n"},
      {"dpll data/river.kb --let trips=5 --count", "0\n"},
      {"dpll data/wumpus-world.kb --count", "491520\n"},
      {"dpll data/wumpus-4x4.kb --count", "491520\n"},
      {"ttentails data/sammy-loops.kb --ask 'holds[2,white]'", "true\n"},
      {"entails data/queens.kb --ask 'for r in 1..n: any(Q[r,c] for c in 1..n)'", "true\n"},
      {"entails data/wumpus-world.kb --tell '~B[1,1]' --ask '~P[1, n-2]'", "true\n"},
      {"dpll data/queens.kb --tell 'let k = 1' --tell 'Q[k,k]' --count", "4\n"},
  }));
  INFO(command);
  const Outcome outcome = run(command + " -q --strict");
  CHECK(outcome.out == out);
  CHECK(outcome.err.empty());
}

TEST_CASE("every solver takes loops and --tell with its default options") {
  for (const std::string tool : {"dpll", "walksat", "satsolve"}) {
    const Outcome outcome = run(tool + " data/queens.kb --tell 'Q[1,1] & Q[2,5]' --show 'Q[3,*]'");
    CHECK(outcome.status == 10);
    CHECK(says(outcome.out, "\nfor row in 1..n: exactly(1,"));
    CHECK(says(outcome.out, "\nQ[3,8]\n"));
    CHECK_FALSE(says(outcome.out, "=F"));
  }
}

TEST_CASE("a query gets the warnings that a sentence would") {
  const Shell shell;
  shell.write("rules.kb", "let n = 2\nfor i in 1..n: a[i]\n");
  const std::string query = "for n in 1..2: a[n]";
  CHECK(says(shell.run("entails rules.kb --ask '" + query + "'").err, "hides"));
  CHECK(shell.run("entails rules.kb --strict --ask '" + query + "'").status == 1);
  CHECK(says(shell.run("entails --interactive rules.kb", "ask " + query + '\n').err, "hides"));
  CHECK(says(shell.run("entails --valid 'Rain | ~rain'").err, "warning"));
}

TEST_CASE("a list that is passed by its name, or a range with a dash, draws a warning") {
  const std::string call = GENERATE("atmost(1, x)", "AtLeastOne(x)", "any(x[1-2])");
  CHECK(says(run("satsolve --strict", "x[1] & x[2]\n" + call).err, "range"));
  CHECK(run("satsolve --strict", "x[1] & x[2]\nx => x[1]\nany(x, y)").status == 10);
}

TEST_CASE("satcheck does not take an echoed sentence for a line of values") {
  CHECK(run("echo 'v => w' > v.kb; satsolve v.kb | satcheck v.kb --model -").status == 0);
}

TEST_CASE("views draw what was asked for, or say why not") {
  const std::string kb = "echo 'at[ann,2,x] & ~at[ann,10,x] & at[bob,10,y]' | satsolve -q ";
  CHECK(run(kb + "--board at").out == "success! found a model\n    2 10\nann x .\nbob   y\n");
  CHECK(
      says(run(kb + "--show at --format json").out, R"("shown": ["at[ann,2,x]", "at[bob,10,y]"])"));
  CHECK(says(run(kb + "--show 'on[*]'").err, "--show on[*]: no symbol"));
  CHECK(says(run("echo a | dpll --board a").err, "a board has"));
  CHECK(run("dpll data/queens.kb --let n=4 --all --show 'Q[1,*]' -q | sort | grep Q").out ==
        "Q[1,2]\nQ[1,3]\n");
}

TEST_CASE("a second file sees the lets, is cited by name, and is never written over") {
  const Shell shell;
  shell.write("rules.kb", "let n = 2\nfor i in 1..n: a[i] => b[i]\n");
  shell.write("facts.kb", "R1: a[n]\n");
  const std::string ask = "entails rules.kb --with facts.kb --ask 'b[2]' --why ";
  CHECK(says(shell.run(ask).out, "line 2 (i=2): a[2] => b[2]"));
  CHECK(says(shell.run(ask).out, "facts.kb"));
  CHECK(says(shell.run(ask + "--format json").out, R"("file": "facts.kb")"));
  CHECK(says(shell.run(ask + "--let m=3").err, "no 'let m'"));
  CHECK(shell.run("satconvert rules.kb --with facts.kb --to dimacs -o facts.kb").status == 1);
  CHECK(says(shell.run("entails rules.kb facts.kb").err, "--with"));
}

TEST_CASE("the shell keeps loops and lets through save and load") {
  const Shell shell;
  shell.run("entails --interactive data/queens.kb --let n=4",
            "tell for i in 1..1: ~Q[i,n-1]\nsave q.kb\n");
  CHECK(says(shell.read("q.kb"), "let n = 4\nfor row in 1..n:"));
  shell.write("more.kb", "~Q[n,n]\n");
  const Outcome outcome =
      shell.run("entails --interactive -q",
                "load q.kb\nload more.kb\ncount\nask Q[1,n-2]\nretract 1\nsave r.kb\n");
  CHECK(says(outcome.out, "added 1 sentence\n1\ntrue\n"));
  CHECK(says(shell.read("r.kb"), "let n = 4\nexactly(1, Q[2,1],"));
  CHECK(says(shell.read("r.kb"), "\nfor column in 1..n:"));
}

TEST_CASE("the shell warns of a slip in any sentence, and if strict takes none of it") {
  const Shell shell;
  for (const std::string slip : {"a v b", "for\ti in 1..2: Q[i,1] | Q[i,k]"}) {
    const std::string commands = "tell " + slip + "\nlist\n";
    CHECK(says(shell.run("entails --interactive", commands).err, "warning: "));
    const Outcome strict = shell.run("entails --interactive --strict", commands);
    CHECK(strict.out.starts_with("error: "));
    CHECK(strict.out.ends_with("\n0 sentences\n"));
  }
}

TEST_CASE("pigeons that are stated in two lines are refuted by cardinality") {
  const Shell shell;
  shell.write("p.kb",
              "let n = 20\nfor p in 1..3*n+1: exactly(1, in[p,h] for h in 1..n)\n"
              "for h in 1..n: atmost(3, in[p,h] for p in 1..3*n+1)\n");
  CHECK(says(shell.run("satsolve p.kb --engine cardinality").out,
             "these 61 sentences need more than these 20 allow"));
  CHECK(shell.run("satsolve p.kb --let n=8 --engine cardinality --proof p.drat").status == 20);
  CHECK(shell.run("satcheck p.kb --let n=8 --proof p.drat").status == 0);
  CHECK(shell.run("satconvert p.kb --to dimacs | satsolve --engine cardinality").status == 20);
}

TEST_CASE("the names of a feature model serve in queries and text, and JSON keeps the numbers") {
  const Shell shell;
  shell.write("f.cnf", "c 1 Root\nc 2 Gui\nc 3 Core\np cnf 3 2\n1 0\n-2 3 0\n");
  CHECK(shell.run("entails f.cnf --ask 'Gui => Core' -q").out == "true\n");
  CHECK(says(shell.run("satsolve f.cnf --assume Gui").out, "model: Root=T Gui=T Core=T"));
  CHECK(says(shell.run("satsolve f.cnf --assume Gui --format competition").out, "v 1 2 3 0"));
  for (const std::string command :
       {"dpll", "dpll --all", "dpll --count", "dpll --count --weight Gui=0.2", "ttentails --count",
        "entails --ask Gui", "entails --ask Gui --probability"}) {
    CHECK(says(shell.run(command + " f.cnf --format json").out,
               R"("names": {"1": "Root", "2": "Gui", "3": "Core"})"));
  }
}

TEST_CASE("text has a name's quotes, JSON has none, and options take both") {
  const Shell shell;
  shell.write("q.kb", R"("Cruise Control" => "a,b"
for n in {"Lee, B", "007"}: on[n] & "Cruise Control")");
  const auto [command, part] = GENERATE(table<std::string, std::string>({
      {"dpll", R"(model: "Cruise Control"=T "a,b"=T on["Lee, B"]=T on[007]=T)"},
      {"satsolve --format json", R"({"Cruise Control": true, "a,b": true, "on[\"Lee, B\"]": true)"},
      {"satsolve --show 'Cruise *'", "\n\"Cruise Control\"\n"},
      {"satsolve --show 'Cruise *' --format json", R"("shown": ["Cruise Control"])"},
      {"entails --facts", R"(facts: "Cruise Control" "a,b")"},
      {"satsolve --assume '-Cruise Control'", "unsatisfiable"},
      {R"(satsolve --assume '~on["Lee, B"]')", "unsatisfiable"},
      {R"(dpll --count --project '"a,b",Cruise Control' --weight '"a,b"=0.25')", "0.25"},
      {R"(entails --ask 'on["Lee, B"]' --why --format json)", R"("bindings": {"n": "Lee, B"})"},
      {"entails --ask 'on[007]' --why --format json", R"("bindings": {"n": "007"})"},
      {"dpll --trace", R"("Cruise Control"=T)"},
  }));
  CHECK_THAT(shell.run(command + " q.kb --strict").out, has(part));
}

TEST_CASE("models and saved KBs with quoted names read back") {
  const Shell shell;
  shell.write("q.kb", R"(declare on[{"Ann Lee"}, 1..2]; "say \"hi\"" xor on["Ann Lee",1])");
  for (const std::string format : {"text", "json"}) {
    shell.run("satsolve q.kb --format " + format + " > model");
    const Outcome checked = shell.run("satcheck q.kb --model model");
    CHECK(checked.status == 0);
    CHECK(checked.err.empty());
  }
  const std::string commands = "tell \"a b\" xor c\nask Distinct(\"a b\", c)\nsave s.kb\n";
  CHECK(shell.run("entails q.kb --interactive -q", commands).out.starts_with("ok\ntrue\n"));
  CHECK(shell.run("dpll s.kb --count -q --strict").out == "8\n");
  CHECK_THAT(shell.run("entails s.kb --ask 'on[bob,1]'").err, has("not declared"));
}

TEST_CASE("--tell speaks up about a near miss alone") {
  CHECK(says(run("echo 'Rain => wet' | dpll --tell rain").err, "the nearest is 'Rain'"));
  CHECK(says(run("dpll data/queens.kb --tell 'Q[9,9]'").err, "new symbol"));
  CHECK(run("echo 'P11 => wet' | dpll --tell 'P12 & snow'").err.empty());
}

}  // namespace
}  // namespace satkit::test
