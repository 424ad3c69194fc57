#include <sstream>
#include <string>
#include <vector>

#include "core/numbers/random.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

const std::string chain = "p cnf 4 3\n1 2 0\n-1 3 0\n-2 -3 0\n";
const std::string contradiction = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

Outcome check_output(const std::string& problem, const std::string& output,
                     const std::string& options = "") {
  const Shell shell;
  shell.write("problem", problem);
  return shell.run("satcheck problem --model - " + options, output);
}

// Cuts, reorders or alters a text proof.
std::string damaged(Lines lines, Random& random) {
  const std::size_t place = random.below(lines.size());
  switch (random.below(5)) {
    case 0:
      lines.resize(place);
      break;
    case 1:
      lines.erase(lines.begin() + static_cast<std::ptrdiff_t>(place));
      break;
    case 2:
      std::swap(lines[place], lines[random.below(lines.size())]);
      break;
    case 3:
      lines[place].erase(0, lines[place].find(' ') + 1);
      break;
    default:
      if (lines[place].starts_with('-')) lines[place].erase(0, 1);
  }
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

TEST_CASE("models are read as solvers print them") {
  for (const char* output :
       {"c note\ns SATISFIABLE\nv 1 -2\nv 3 4 0\n", "SAT\n1 -2 3 4 0\n", "1 -2\n3 4\n",
        "success! found a model\nmodel: 1=T 2=F 3=T 4=T\n",
        R"({"status": "sat", "model": {"1": true, "2": false, "3": true, "4": true}})"}) {
    CAPTURE(output);
    const Outcome outcome = check_output(chain, output);
    CHECK(outcome.status == 0);
    CHECK(outcome.out == "verified: the model satisfies all 3 clauses\n");
  }
  CHECK_THAT(check_output(chain, "v 1 -2 3 0\n").out,
             has("verified") && has("1 symbol had no value"));
  CHECK_THAT(check_output(chain, "v 1 -2 3 4 9 0\n").err, has("warning"));
}

TEST_CASE("models are read as people have them") {
  const std::string named = "a & ~b & P[1,2]\n";
  for (const auto& [problem, model] : std::vector<std::pair<std::string, std::string>>{
           {chain, "[1, -2, 3, 4]"},
           {chain, "True\nmodel = (1, −2,\n 3, 4)\n"},
           {chain, "model: [1, -2, 3, 4]"},
           {chain, "1, -2, 3, 4, 0"},
           {chain, "{1: True, 2: False, 3: True, 4: False}"},
           {chain, "1=1 2=0 3=1 4=0"},
           {named, "a -b P[1,2]"},
           {named, "# mine\r\na & ¬b & P[1, 2]\r\n"},
           {named, "a=T b=F P[1,2]=T"},
           {named, "a = true\nb = false\nP[1,2] = true\n"},
           {named, "sat\n[b = False, a = True, P[1,2] = True]"},
           {named, "{a: True, b: False, P[1, 2]: True}"},
           {named, "{'a': True, 'b': False, 'P[1,2]': True}"},
           {named, R"({"a": true, "b": false, "P[1,2]": true})"},
           {named, "['a', '~b', 'P[1,2]']"}}) {
    CAPTURE(model);
    const Outcome outcome = check_output(problem, model);
    CHECK_THAT(outcome.out, has("verified: the model satisfies") && !has("no value"));
    CHECK(outcome.err.empty());
  }
  CHECK_THAT(check_output(chain, "[[1, -2, 3], [-1, 2, -3]]").out, has("all 2 models"));
  for (const auto& [model, cause] : std::vector<std::pair<std::string, std::string>>{
           {"a b P[1,2]", "is false"},
           {"{a: True, b: True}", "is false"},
           {"a=T b=maybe", "<stdin>:1: the value of b must be true or false"},
           {"a -b -a", "a is given as both"},
           {"[a, -b, P[1,2]", "cut"},
           {"there is a bug", "'there' is no symbol"}}) {
    CAPTURE(model);
    CHECK_THAT(check_output(named, model).out, has("rejected: ") && has(cause));
  }
}

TEST_CASE("a rejected model comes with its cause") {
  for (const auto& [output, cause] : std::vector<std::pair<std::string, std::string>>{
           {"v 1 2 3 0\n", "clause 3 (line 4) is false"},
           {"v 1 -2\n", "clause 2 (line 3) needs a value"},
           {"v 1 -2 3 0\nv -1 -2 3 0\n", "in model 2, clause 1"},
           {"v 1 -2 3 -1 0\n", "<stdin>:1: variable 1 is given as both"},
           {"model: 1=T 2=F 3=T 3=F\n", "3 is given as both"},
           {"s SATISFIABLE\nv 1 -2 3x 0\n", "<stdin>:2: '3x' is not a literal"},
           {"s UNSATISFIABLE\nv 1 -2 3 0\n", "only a proof"},
           {"s SATISFIABLE\n", "no model"},
           {"", "no model"},
           {R"({"model": {"1": tr)", "cut JSON"}}) {
    CAPTURE(output);
    const Outcome outcome = check_output(chain, output);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, has("rejected: ") && has(cause));
  }
  CHECK(check_output(chain, "v 1 -2 3 4 0\n", "--assume -4").status == 1);
}

TEST_CASE("our own solvers' models are verified in every format") {
  const Shell shell;
  shell.write("kb", "(a & b) | (c <=> ~d)\na => d\n");
  for (const std::string options :
       {"", "--format competition", "--format json", "--all", "--all --format json"}) {
    CAPTURE(options);
    CHECK(shell.run("dpll kb " + options + " > out; satcheck kb --model out").status == 0);
  }
  CHECK_THAT(shell.run("satcheck kb --model -", "model: a=T b=T c=T d=F\n").out,
             has("sentence 2 (line 2) is false"));
}

TEST_CASE("a proof's verdict comes in three formats") {
  const Shell shell;
  shell.write("p.cnf", contradiction);
  shell.write("good", "1 0\n0\n");
  shell.write("bad", "c note\n0\n");
  CHECK(shell.run("satcheck p.cnf --proof good -q").out ==
        "verified: the proof shows that there is no model\n");
  CHECK(shell.run("satcheck p.cnf --proof good -q --format competition").out == "s VERIFIED\n");
  CHECK(shell.run("satcheck p.cnf --proof bad -q --format competition").out == "s NOT VERIFIED\n");
  CHECK_THAT(shell.run("satcheck p.cnf --proof bad").out,
             has("rejected: bad:2: step 1: the empty clause"));
  CHECK_THAT(shell.run("satcheck p.cnf --proof bad --format json").out,
             has(R"("verified": false)") && has(R"("step": 1)"));
  for (const std::string packer : {"gzip", "xz", "bzip2"}) {
    CHECK(shell.run(packer + " < good | satcheck p.cnf --proof -").status == 0);
  }
}

TEST_CASE("a verified proof gives LRAT and a core, and a rejected one leaves no file") {
  const Shell shell;
  shell.write("p.cnf", "p cnf 3 5\n1 2 0\n-1 2 0\n1 3 0\n1 -2 0\n-1 -2 0\n");
  shell.write("good", "2 3 0\n1 0\n0\n");
  shell.write("bad", "0\n");
  const std::string core = "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
  CHECK(shell.run("satcheck p.cnf --proof good --lrat lrat --core core").status == 0);
  CHECK(shell.read("core") == core);
  CHECK_THAT(shell.run("gzip < lrat | satcheck p.cnf --proof - --core again --format json").out,
             has(R"("verified": true)") && has(R"("proof_format": "lrat")"));
  CHECK(shell.read("again") == core);
  CHECK(shell.run("satcheck p.cnf --proof lrat --proof-format drat").status == 1);
  for (const std::string options :
       {"--proof bad --lrat out", "--proof bad --core out", "--proof lrat --lrat out", "--lrat out",
        "--proof good --lrat out --core ./out", "--proof good --lrat good",
        "--proof good --core p.cnf"}) {
    CAPTURE(options);
    CHECK(shell.run("satcheck p.cnf " + options).status == 1);
    CHECK(shell.run("ls").out == "again\nbad\ncore\ndata\ngood\nlrat\np.cnf\n");
  }
}

TEST_CASE("what is not checked is never a success") {
  const Shell shell;
  shell.write("p.cnf", contradiction);
  shell.write("good", "1 0\n0\n");
  for (const char* command :
       {"satcheck p.cnf", "satcheck p.cnf --model good --proof good", "satcheck --proof -",
        "satcheck p.cnf --proof missing", "satcheck p.cnf --proof .",
        "gzip < good | head -c 20 | satcheck p.cnf --proof -",
        "yes '1 2 0' | satcheck p.cnf --proof - --timeout 0.05",
        "satcheck p.cnf --proof good > /dev/full"}) {
    CAPTURE(command);
    const Outcome outcome = shell.run(command);
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has("error"));
  }
}

void check_answers_of(const std::string& solver) {
  const Shell shell;
  REQUIRE(shell.run("gen-pigeonhole 7 6 > unsat.cnf && gen-nqueens 12 > sat.cnf").status == 0);
  CHECK(shell.run(solver + " sat.cnf > out; satcheck sat.cnf --model out").status == 0);
  for (const std::string form : {"", " --no-binary"}) {
    CAPTURE(solver, form);
    REQUIRE(shell.run(solver + form + " -q unsat.cnf proof").status == 20);
    CHECK(shell.run("satcheck unsat.cnf --proof proof --every-step").status == 0);
    CHECK(shell.run("satcheck sat.cnf --proof proof; rm proof").out.starts_with("rejected"));
  }
}

TEST_CASE("CaDiCaL's answers are verified", "[.needs-cadical]") { check_answers_of("cadical"); }

TEST_CASE("Kissat's answers are verified", "[.needs-kissat]") { check_answers_of("kissat"); }

TEST_CASE("damaged proofs that drat-trim rejects are rejected", "[.needs-drat-trim]") {
  const Shell shell;
  REQUIRE(
      shell.run("gen-pigeonhole 6 5 > p.cnf; satsolve p.cnf --engine cdcl --seed 1 --proof whole")
          .status == 20);
  const Lines lines = lines_of(shell.read("whole"));
  Random random(1);
  int rejected = 0;
  for (int round = 0; round < 30; ++round) {
    CAPTURE(round);
    shell.write("damaged", damaged(lines, random));
    if (shell.run("drat-trim p.cnf damaged | grep -q 's VERIFIED'").status == 0) continue;
    ++rejected;
    CHECK(shell.run("satcheck p.cnf --proof damaged").out.starts_with("rejected"));
  }
  CHECK(rejected >= 10);
}

TEST_CASE("a proof in another format is named, and gets no verdict") {
  using namespace std::string_literals;
  const auto [proof, format] =
      GENERATE(std::pair("c by hand\no 1 1 2 0\no 2 -1 2 0\na 5 2 0 l 1 2 0\n"s, "FRAT"),
               std::pair("a 5 2 0\na 6 0\n"s, "FRAT"), std::pair("o\2\2\4\0a\12\4\0"s, "FRAT"),
               std::pair("5 1 1 -2 0 -2 1 0\n6 0 5 2 4 0\n"s, "LSR or LPR"),
               std::pair("\3\12\4\0\2\4\0"s, "LSR"),
               std::pair("pseudo-Boolean proof version 2.0\nf 4\n"s, "VeriPB"));
  const Shell shell;
  shell.write("f.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
  shell.write("proof", proof);
  const Outcome outcome = shell.run("satcheck f.cnf --proof proof");
  CHECK(outcome.status == 1);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, has("proof: error: this proof is in "s + format));

  shell.write("proof", "o 7\n5 2 2 0 1 2 0\n6 0 5 3 4 0\n");
  CHECK(shell.run("satcheck f.cnf --proof proof").status == 0);
}

TEST_CASE("binary SR is read with either kind of marks") {
  using namespace std::string_literals;
  const auto [addition, deletion] = GENERATE(std::pair("a", "d"), std::pair("\1", "\2"));
  const Shell shell;
  // Pigeon 2 is kept out of hole 1 by a swap with pigeon 1; then pigeon 3 by another.
  shell.write("proof", deletion + "\40\0"s + addition + "\7\7\2\7\4\10\10\4\0"s + addition +
                           "\13\13\2\13\4\14\14\4\0"s + addition + "\0"s);
  const Outcome outcome =
      shell.run("gen-pigeonhole 3 2 | satcheck --proof proof --every-step --format json");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, has(R"("proof_format": "sr")"));
}

}  // namespace
}  // namespace satkit::test
