#include <sstream>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "satkit/resolution.hpp"
#include "support/catch.hpp"
#include "support/replay.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

using nlohmann::json;

json queries_of(const std::string& command) {
  return json::parse(run(command + " --format json").out).at("queries");
}

// No engine settles this in a moment.
const std::string hard_problem = "gen-random 600 2800 --seed 1 | ";

}  // namespace

TEST_CASE("every engine gives the verdicts and exit status of ttentails") {
  const std::string engine = GENERATE("cdcl", "dpll", "table", "resolution", "elimination");
  const std::string arguments = " data/wumpus.kb --tell '~B11' --assume B21 --ask -P12";
  CHECK(run("entails --engine " + engine + arguments).out == run("ttentails" + arguments).out);
  CHECK(run("entails --engine " + engine + arguments).status == 20);

  const std::string more = arguments + " --ask P22 --ask 'P12 | P21'";
  CHECK(run("entails --engine " + engine + more).status == 10);
  json ours = queries_of("entails --engine " + engine + more);
  json theirs = queries_of("ttentails" + more);
  CHECK(ours[1]["counter_model"]["P31"] == true);
  for (json* queries : {&ours, &theirs}) {
    for (json& query : *queries) query.erase("counter_model");
  }
  CHECK(ours == theirs);
}

TEST_CASE("--why explains the unicorn") {
  const json queries =
      queries_of("entails data/unicorn.kb --why --ask horned --ask '~horned' --ask mythical");
  const json because = json::parse(R"([{"line": 2, "sentence": "mythical => ~mortal"},
      {"line": 3, "sentence": "~mythical => mortal & mammal"},
      {"line": 4, "sentence": "~mortal | mammal => horned"}])");
  CHECK(queries[0].at("because") == because);
  CHECK(queries[0].at("minimal") == true);
  CHECK(queries[1].at("verdict") == "refuted");
  CHECK(queries[1].at("because") == because);
  CHECK(queries[2].at("counter_model").at("mythical") == false);
  CHECK(queries[2].at("supporting_model").at("mythical") == true);
}

TEST_CASE("--why with no query finds a model, or sentences that clash") {
  const Outcome clash = run("entails --why -q --tell b", "a\nc | d\n\nb => ~a\n");
  CHECK(clash.out ==
        "unsatisfiable: the KB has no model\nthese sentences clash:\n"
        "  line 1: a\n  line 4: b => ~a\n  told: b\n");
  CHECK(clash.status == 20);
  const Outcome fine = run("entails --why -q", "a\nb => ~a\n");
  CHECK(fine.out == "satisfiable: the KB has a model\nmodel: a=T b=F\n");
  CHECK(fine.status == 10);
  CHECK_THAT(run("entails --ask b", "a\n~a\nb | c\n").out, has("the KB has no model"));
}

TEST_CASE(
    "a citation has the file, the label and the bindings, also in steps and after a retraction") {
  const Shell shell;
  shell.write("rules.kb", "z\nfor x in -1..0, w in {red}: a[x,w] => b\n");
  shell.write("facts.kb", "R1: a[-1,red] | c\nR2: ~c\n");
  const std::string command = "entails rules.kb --with facts.kb ";
  CHECK(shell.run(command + "--ask b --why -q").out ==
        "true\nbecause:\n  line 2 (x=-1, w=red): a[-1,red] => b\n"
        "  facts.kb, line 1, R1: a[-1,red] | c\n  facts.kb, line 2, R2: ~c\n");
  for (const std::string option : {"--steps", "--engine resolution --trace"}) {
    CHECK_THAT(shell.run(fmt::format("{}--ask b {}", command, option)).out,
               has("  line 2 (x=-1, w=red)\n") && has("  facts.kb, line 2, R2\n"));
  }
  const Outcome outcome = shell.run(command + "--interactive --format json", "retract z\nwhy b\n");
  const json because = json::parse(lines_of(outcome.out).back()).at("because");
  CHECK(because.at(0).at("bindings") == json{{"x", -1}, {"w", "red"}});
  CHECK(because.at(0).at("file") == "rules.kb");
  CHECK(
      because.at(2) ==
      json{{"number", 4}, {"line", 2}, {"file", "facts.kb"}, {"label", "R2"}, {"sentence", "~c"}});
}

TEST_CASE("text names the features of a feature model, and the shell saves the names") {
  const Shell shell;
  shell.write("model.cnf", "c 1 Root\nc 2 Gui\nc 3 Core\np cnf 3 3\n1 0\n-2 3 0\n-3 1 0\n");
  CHECK_THAT(shell.run("entails model.cnf --ask 'Gui => Core' --why").out,
             has("line 6: ~Gui | Core"));
  const Outcome outcome = shell.run("entails --interactive model.cnf",
                                    "retract Root\ntell Gui\nfacts\nwhy 3\nsave saved.kb\n");
  CHECK(outcome.out ==
        "retracted: Root\nok\nfacts: Root Gui Core\n"
        "true (entailed) because: 1. ~Gui | Core; 3. Gui\nsaved 3 sentences\n");
  CHECK(shell.run("entails saved.kb --facts -q").out == "facts: Root Gui Core\n");
}

TEST_CASE("the printed steps can be replayed") {
  const std::string output = run("gen-pigeonhole 5 4 | entails --steps --format json").out;
  std::vector<ResolutionStep> steps;
  const json answer = json::parse(output);
  for (const json& printed : answer.at("steps")) {
    ResolutionStep& step = steps.emplace_back(ResolutionStep{printed.at("number")});
    const auto literal_of = [](const json& name) {
      return Literal::from_dimacs(std::stoi(name.get<std::string>()));
    };
    for (const json& name : printed.at("clause")) step.clause.add(literal_of(name));
    if (printed.contains("line")) continue;
    step.parents = {printed.at("left"), printed.at("right"),
                    literal_of(printed.at("symbol")).variable()};
  }
  REQUIRE(steps.size() > 50);
  CHECK(first_wrong_step(steps) == 0);
  CHECK(steps.back().clause.empty());
}

TEST_CASE("steps and traces name their parents, and no helper") {
  CHECK_THAT(run("entails data/modus-ponens.kb --ask Q --steps").out,
             has("4. [Q]                         from 1 and 2 on P"));
  const std::string engine = GENERATE("resolution --trace", "elimination --trace", "cdcl --steps");
  const Outcome wide =
      run("entails -q --ask z --engine " + engine,
          "(a&b&c) | (d&e&f) | (g&h&i) | (j&k&l) | (m&n&o) | z\n~a; ~d; ~g; ~j; ~m\n");
  CHECK_THAT(wide.out, has("[]") && has("negated query") && !has("_h"));
  CHECK(wide.status == 20);
}

TEST_CASE("chaining answers any query of a Horn KB, and names a sentence that is not Horn") {
  CHECK(
      run("entails --engine chaining -q --trace --ask b", "a\na => b\n").out ==
      "can the query be false?\n  infer a by [a] (line 1)\n  infer b by [-a, b] (line 2)\ntrue\n");
  CHECK(run("entails --engine chaining -q --ask 'c | d => e' --ask 'c xor d'", "c => e\nd => e\n")
            .out == "true\nfalse\n");
  const Outcome refusal = run("entails data/unicorn.kb --ask horned --engine chaining");
  CHECK_THAT(refusal.err, has("line 3 is not Horn: ~mythical => mortal & mammal"));
  CHECK(refusal.out.empty());
  CHECK(refusal.status == 1);
}

TEST_CASE("--facts lists all that the agent knows") {
  const std::string command =
      "entails data/wumpus.kb --tell '~B11' --tell B21 --tell '~B12' --facts";
  CHECK(run(command + " -q").out == "facts: -B11 -B12 B21 -P11 -P12 -P13 -P21 -P22 P31\n");
  CHECK(json::parse(run(command + " --ask P31 --format json").out).at("facts").size() == 9);
  CHECK(run(command + " --tell P22").status == 20);
}

TEST_CASE("--valid and --equivalent need no KB") {
  CHECK(run("entails --valid '((a => b) => a) => a' -q").out == "true\n");
  CHECK(run("entails --equivalent '-a | b' '-b => -a'").status == 20);
  CHECK_THAT(run("entails --valid 'a => b'").out, has("counter-model: a=T b=F"));
  CHECK(queries_of("entails --equivalent=a 'a & b'")[0].at("counter_model") ==
        json{{"a", true}, {"b", false}});
}

TEST_CASE("--valid does not take a file's name for a symbol") {
  const Shell shell;
  shell.write("law.txt", "p | ~p\n");
  shell.write("law", "p | ~p\n");
  for (const std::string arguments :
       {"--valid law.txt", "--equivalent p ./law", "--valid law --strict"}) {
    const Outcome refusal = shell.run("entails " + arguments);
    CHECK_THAT(refusal.err, has("is a file") && has("$(cat "));
    CHECK(refusal.status == 1);
  }
  CHECK_THAT(shell.run("entails --valid law").err, has("warning") && has("law is a file"));
  CHECK_THAT(shell.run("entails --valid lwa.txt").err, has("looks like the name of a file"));
  CHECK(shell.run("entails --valid \"$(cat law.txt)\"").status == 20);
  CHECK(shell.run("entails --valid 'law | ~law'").err.empty());
}

TEST_CASE("hard questions reach all engines, from the shell too") {
  const Shell shell;
  shell.run("gen-pigeonhole 16 15 > pigeons.cnf");
  CHECK(shell.run("entails pigeons.cnf --ask 1 --threads 2").status == 20);
  CHECK(shell.run("entails pigeons.cnf --facts").status == 20);
  CHECK(shell
            .run(R"sh(entails --valid "~($(gen-pigeonhole 13 12 | satconvert --to cnf |
                                         sed -E 's/[0-9]+/p&/g; s/.*/(&) \&/' | tr '\n' ' ') true)")sh")
            .status == 20);

  const json clash = json::parse(shell.run("entails pigeons.cnf --why --format json").out);
  CHECK(clash.at("because").size() == 1816);
  CHECK(clash.at("minimal") == true);
  const std::string argument = clash.at("argument");
  CHECK(argument.starts_with("these 16 sentences need more than these 1800 allow"));
  CHECK(shell.run("entails --interactive --threads 2", "load pigeons.cnf\nwhy\n")
            .out.ends_with(argument + '\n'));
}

TEST_CASE("a long refutation says how long it is") {
  const std::string command = "gen-pigeonhole 6 5 | entails --steps";
  const std::size_t length = json::parse(run(command + " --format json").out).at("steps").size();
  CHECK_THAT(run(command).out,
             has("steps: " + std::to_string(length) + " in all, 81 given clauses"));
  CHECK_THAT(run(command + " --max-literals 10").out, has("past --max-literals, with "));
  CHECK(json::parse(run(command + " --format json").out).at("step_count") == length);
}

TEST_CASE("limits give unknown, and say which") {
  const std::string engine = GENERATE("resolution", "elimination");
  const Outcome full = run(hard_problem + "entails --ask 1 --max-literals 5000 --engine " + engine);
  CHECK_THAT(full.out, has("unknown: the resolvents are past the size limit of 5000 literals"));
  CHECK(full.status == 0);
}

TEST_CASE("a timeout leaves the remaining queries unknown") {
  const json queries = queries_of(hard_problem + "entails --ask 1 --ask 2 --why --timeout 0.1");
  REQUIRE(queries.size() == 2);
  CHECK(queries[1].at("entailed").is_null());
  CHECK(queries[0].at("verdict") == "unknown");
}

TEST_CASE("options that do not go together are refused") {
  const std::string arguments = GENERATE(
      "data/unicorn.kb", "--equivalent a", "--valid a data/unicorn.kb", "--valid a --trace",
      "--interactive --ask a", "--interactive -", "--interactive --engine dpll");
  const Outcome outcome = run("entails " + arguments);
  CHECK_THAT(outcome.err, has("See 'entails --help'"));
  CHECK(outcome.status == 1);
}

TEST_CASE("the shell answers each command with one line, and a mistake loses nothing") {
  const Outcome outcome =
      run("entails --interactive",
          "tell a => b\n\n# a comment\nTELL a\ntel c\n  tell c & (d\nask\nwhy b\r\n"
          "ask bb\ncount\nfacts\nmodel\nretract 7\nretract a\nlist\nask b\n"
          "load missing.kb\nclear\nlist\nquit\nlist\n");
  std::vector<std::string> lines;
  std::istringstream stream(outcome.out);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line.starts_with("error: ") ? "error" : line);
  }
  CHECK(lines ==
        std::vector<std::string>{
            "ok", "ok", "error", "error", "error", "true (entailed) because: 1. a => b; 2. a",
            "false (undetermined)", "1", "facts: a b", "model: a=T b=T", "error", "retracted: a",
            "1 sentence: 1. a => b", "false (undetermined)", "error", "ok", "0 sentences"});
  CHECK_THAT(outcome.err,
             has("<stdin>:5: error: there is no command 'tel'; the nearest is 'tell'") &&
                 has("<stdin>:6:12: error:") &&
                 has("<stdin>:9: warning: the KB has no symbol 'bb'"));
  CHECK(outcome.status == 1);
}

TEST_CASE("the shell speaks JSON, an object a line") {
  const Outcome outcome =
      run("entails --interactive data/modus-ponens.kb --format json", "why Q\noops\n");
  const std::size_t end = outcome.out.find('\n');
  CHECK(json::parse(outcome.out.substr(0, end)).at("because").at(1) ==
        json{{"number", 2}, {"line", 3}, {"sentence", "P => Q"}});
  CHECK(json::parse(outcome.out.substr(end)).contains("error"));
}

TEST_CASE("in the shell, a timeout ends one command") {
  const Shell shell;
  shell.run(hard_problem + "cat > hard.cnf");
  const Outcome outcome =
      shell.run("entails --interactive hard.cnf --timeout 0.4", "model\nretract 1\n");
  CHECK_THAT(outcome.out, has("unknown\nretracted: "));
  CHECK(outcome.status == 0);
}

TEST_CASE("save writes readable sentences, whole or not at all") {
  const Shell shell;
  CHECK(shell.run("entails --interactive", "tell a and b -> c\ntell not c\nsave my.kb\n").status ==
        0);
  const std::string saved = "a & b => c\n~c\n";
  CHECK(shell.read("my.kb") == saved);
  CHECK_THAT(shell.run("entails --interactive my.kb", "tell d\nsave my.kb\n").out,
             has("is an input"));
  const Outcome full = shell.run(
      "printf 'tell d\\nsave my.kb\\nask d\\n' | "
      "(ulimit -f 0; entails --interactive 2>&1) | cat");
  CHECK_THAT(full.out, has("cannot write") && has("true (entailed)"));
  CHECK(shell.read("my.kb") == saved);
  CHECK(shell.run("ls my.kb*").out == "my.kb\n");
}

TEST_CASE("the wumpus agent finds the gold by safe squares alone") {
  const Outcome outcome = run("data/wumpus-agent.sh");
  std::string path;
  std::istringstream stream(outcome.out);
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with("in ")) path += line.substr(3, 3);
  }
  CHECK(path == "11,21,12,22,32,23,");
  CHECK_THAT(outcome.out,
             has("ask OK31: false (refuted)") && has("why W13: true (entailed) because"));
  CHECK(outcome.status == 0);
}

TEST_CASE("the unicorn is horned and magical, but may not be mythical") {
  const Outcome outcome = run("entails --interactive data/unicorn.kb < data/unicorn-questions.txt");
  CHECK(outcome.out.starts_with("false (undetermined)"));
  CHECK_THAT(outcome.out,
             has("facts: horned magical\n") && has("5. ~horned\nretracted: ~horned\n3\n"));
  CHECK(outcome.status == 0);
}

}  // namespace satkit::test
