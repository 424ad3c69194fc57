// Quoted names, ranges as items, `declare`, pasted calls, doubts, and the limits of expansion.

#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "core/text/patterns.hpp"
#include "core/text/quoting.hpp"
#include "satkit/count.hpp"
#include "satkit/read.hpp"
#include "satkit/reasoner.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

std::string names_in(const Symbols& symbols, const std::vector<Variable>& variables) {
  std::string text;
  for (const Variable variable : variables)
    text += (text.empty() ? "" : "; ") + symbols.name(variable);
  return text;
}

std::string messages_with(const std::string& first, const std::string& second) {
  const Shell shell;
  shell.write("second.kb", second);
  try {
    std::string all;
    for (const Diagnostic& warning :
         parse_document(first, "", {.with = {shell.path("second.kb")}}).warnings) {
      all += to_string(warning) + '\n';
    }
    return all;
  } catch (const Error& error) {
    return error.what();
  }
}

TEST_CASE("quotes make a name or a word of any text") {
  const auto [text, names] = GENERATE(table<std::string, std::string>({
      {R"("Cruise Control" => radar)", "Cruise Control; radar"},
      {R"("rain" | rain)", "rain"},
      {R"("a#b" & "50%" & "c//d" & "/*" # "e")", "/*; 50%; a#b; c//d"},
      {R"("say \"hi\"" | "C:\\x" | "C:\dir")", R"(C:\dir; C:\x; say "hi")"},
      {R"x("or" | "true" | "0" | "any(a,b)")x", "0; any(a,b); or; true"},
      {R"("$5" | "x_{1}" | "\neg" | "6$")", R"($5; 6$; \neg; x_{1})"},
      {"\"(a\" | b\nR1: \"c: d\" => b", "(a; b; c: d"},
      {R"("a |= b" -"Route 66 0 #1")", "Route 66 0 #1; a |= b"},
      {R"((or "a; b" (not "c d")))", "a; b; c d"},
      {R"([["a b", -"c d"], ["e", "~f"]])", "a b; c d; e; f"},
      {R"(["R and D" | x] & on["a or b"])", R"(R and D; on["a or b"]; x)"},
      {R"(on["Ann Lee", "2024-01-05"] | on["bob", "7"] | on[bob,7])",
       R"(on["Ann Lee",2024-01-05]; on[bob,7])"},
      {R"(x["a,b"] | x["1..2"] | x["]"])", R"(x["1..2"]; x["]"]; x["a,b"])"},
      {R"(for n in {"Ann Lee", bob, "bob"}: on[n] | on["Ann Lee"])", R"(on["Ann Lee"]; on[bob])"},
      {R"(for n in {"Ann Lee"}: n | x["n"] | "a b"[n])", R"(Ann Lee; a b["Ann Lee"]; x[n])"},
      {R"(for i in {"007", 7}: x[i])", "x[007]; x[7]"},
      {R"(x["007"] | x[7])", "x[007]; x[7]"},
      {"“Front Radar” => b", "Front Radar; b"},
  }));
  INFO(text);
  const Symbols symbols = parse_kb(text).symbols();
  CHECK(names_in(symbols, symbols.in_order()) == names);
  CHECK(messages_of(text).empty());
}

TEST_CASE("any name is printed and written so that it reads back") {
  const std::vector<std::string> pieces{
      "a", "b", "1",  "0",  " ", "\"", "\\",  "[",        "]", "(", ")", ",",   "..", "-", "#", "%",
      "$", "'", "_{", "^{", "}", "or", "any", "Distinct", "é", ";", ":", "for", "/",  "*", "|="};
  Random random(23);
  for (int round = 0; round < 1500; ++round) {
    KB kb;
    while (kb.variable_count() < 2) {
      std::string name;
      for (std::size_t count = 1 + random.below(5); count > 0; --count)
        name += pieces[random.below(pieces.size())];
      if (random.chance(0.3))
        name = fmt::format("{}({},a)", pieces[random.below(pieces.size())], name);
      kb.symbols().intern(name);
    }
    kb.add_clause(Clause{Literal(Variable(0)), ~Literal(Variable(1))});
    const std::string names = names_in(kb.symbols(), kb.symbols().in_order());
    const std::string printed = to_string(kb.sentence(0), kb);
    CAPTURE(names, printed);
    Symbols after = kb.symbols();
    REQUIRE(to_string(parse_formula(printed, after), after) == printed);
    REQUIRE(after.size() == 2);
    REQUIRE(find_typed(after, spelling_of(Variable(0), after)) == Variable(0));
    using enum InputFormat;
    for (const InputFormat format : {dimacs, symbolic, infix, sexpr, list}) {
      const std::string text = to_text(kb, format);
      CAPTURE(text);
      const KB read = parse_document(text, "", {.strict = true}).kb;
      REQUIRE(names_in(read.symbols(), read.symbols().in_order()) == names);
      REQUIRE(spelled_out(read) == printed);
    }
  }
}

TEST_CASE("a name has quotes only where it needs them") {
  for (const std::string name : {"is-wet?", "P1,2", "On(A,B)", "B_{1,1}", "nand[1]", "any(x)",
                                 "x[007]", "on[\"a b\",1]", "distinct[a,b]"}) {
    CHECK(spelling_of(name) == name);
  }
  CHECK(spelled_out(parse_kb("let n = 2\n\"n\" | x[\"n\"] | x[n]")) == R"("n" | "x[n]" | x[2])");
  CHECK(spelled_out(parse_kb("atmost(1, a, \"1,2\")")) == R"(atmost(1, a, "1,2"))");
}

TEST_CASE("options take names and patterns with quotes or bare") {
  const Symbols symbols =
      parse_kb(R"("Cruise Control" | Cruiser | on["Ann Lee",1] | on["Lee, B",2] | on[cy,1])")
          .symbols();
  const auto [pattern, names] = GENERATE(table<std::string, std::string>({
      {"Cruise Control", "Cruise Control"},
      {R"("Cruise Control")", "Cruise Control"},
      {"Cruise *", "Cruise Control"},
      {R"("Cruise*")", "Cruise Control; Cruiser"},
      {"on[Ann Lee, 1]", R"(on["Ann Lee",1])"},
      {R"(on["Ann Lee", *])", R"(on["Ann Lee",1])"},
      {"on[Ann*,*]", R"(on["Ann Lee",1])"},
      {"on[*,2]", R"(on["Lee, B",2])"},
      {R"(on["cy",1])", "on[cy,1]"},
  }));
  CHECK(names_in(symbols, matching_symbols(symbols, pattern)) == names);
}

TEST_CASE("a word that replaces a let may be bare") {
  const auto [value, sentence] = GENERATE(table<std::string, std::string>({
      {"Ann Lee", R"(x["Ann Lee"])"},
      {R"("Ann Lee")", R"(x["Ann Lee"])"},
      {"2024-01-05", "x[2024-01-05]"},
      {"007", "x[007]"},
      {"1 + n", "x[3]"},
      {"3", "x[3]"},
  }));
  const ReadOptions options{.strict = true, .lets = {{"who", value}}};
  CHECK(spelled_out(parse_document("let n = 2\nlet who = bob\nx[who]", "", options).kb) ==
        sentence);
}

TEST_CASE("ranges as items, and the calls that people paste") {
  const auto [text, sentences] = GENERATE(table<std::string, std::string>({
      {"exactly(2, x[1..3])", "exactly(2, x[1], x[2], x[3])"},
      {"let rows = {a, b}\nany(P[rows, 1 .. 2], q)", "P[a,1] | P[a,2] | P[b,1] | P[b,2] | q"},
      {"all(~x[1..2], [y({3, 4})])", "~x[1] & ~x[2] & y(3) & y(4)"},
      {"any(x[i, i..2] for i in 1..2)", "x[1,1] | x[1,2] | x[2,2]"},
      {"let E = {(1,2), (2,3)}\nany(e[E], f[2..1])", "e[1,2] | e[2,3]"},
      {"for r in 1..1: any(S[r..r+1, on(1..2)])",
       "S[1,on(1)] | S[1,on(2)] | S[2,on(1)] | S[2,on(2)]"},
      {"Implication(a, Biconditional(b, c))", "a => (b <=> c)"},
      {"conjoin([a, disjoin([b, c])]); atLeastOne([a, b])", "a & (b | c); a | b"},
      {"Xnor(a, b, c)", "~(a xor b xor c)"},
      {"Distinct(a, b)\na", "a xor b; a"},
      {"Distinct(Not(a), b)", "~a xor b"},
      {"Distinct(x[1], x[2]); for i in 1..1: x[i]", "x[1] xor x[2]; x[1]"},
      {"Distinct([a, b, c])", "atmost(-1, a, b, c)"},
      {"AtMost(a, b, 1); AtLeast((a, Not(b)), 2)", "atmost(1, a, b); atleast(2, a, ~b)"},
      {"let k = 1\nOr(AtMost([a, b], k), AtMost(x[i] for i in 1..2, k))",
       "atmost(1, a, b) | atmost(1, x[1], x[2])"},
      {"[AtMost((a, b),\n  1),\n Or(Not(a))]", "atmost(1, a, b); ~a"},
      {"a\nOr(Not(b))\nAnd(c)", "a; ~b; c"},
      {"or(a, b)\nor(not(a))", "a | b; ~a"},
      {"distinct[a,b] | xnor[1] | conjoin(x)", "distinct[a,b] | xnor[1] | conjoin(x)"},
      {"(ite a b (equivalent c d))", "(a => b) & (a | (c <=> d))"},
  }));
  INFO(text);
  CHECK(messages_of(text).empty());
  CHECK(spelled_out(parse_kb(text)) == sentences);
}

TEST_CASE("declare makes symbols, and bars others with their stem") {
  CHECK(count_models(parse_kb("declare P[1..2, {a, b}], rain\nP[1,a]")).count == "16");
  CHECK(count_models(parse_kb("for i in 1..3: declare P[i, 1..i]")).count == "64");
  CHECK(count_models(parse_kb("declare a,\n  \"b c\"\ndeclare x[1..2]\ndeclare x[3]")).count ==
        "32");
  CHECK(spelled_out(parse_kb("declare x")) == "declare | x");
  CHECK(spelled_out(parse_kb("declare | x; declare")) == "declare | x; declare");
  CHECK_THAT(messages_with("declare P[1..2]", "a\nP[3] b"), has("second.kb:2:1: error: 'P[3]'"));
  CHECK_THAT(messages_with("P[3]", "declare P[1..2]"), has("'P[3]' is not declared"));

  Reasoner reasoner(parse_kb("declare P[1..2]\nP[1]"));
  CHECK_THROWS_WITH(reasoner.ask("P[0]"), has("'P[0]' is not declared"));
  CHECK_THROWS_WITH(reasoner.tell("P[3] | a"), has("'P[3]' is not declared"));
  CHECK_THROWS_WITH(reasoner.tell(parse_kb("P[4]")), has("'P[4]' is not declared"));
  reasoner.tell("P[2]");
  reasoner.retract(1);
  reasoner.tell("declare Q[1..2]");
  CHECK_THROWS_WITH(reasoner.ask("P[0] | Q[1]"), has("'P[0]' is not declared"));
  CHECK(reasoner.count().count == "8");
  const Shell shell;
  reasoner.save(shell.path("saved.kb"));
  CHECK(shell.read("saved.kb") == "declare P[1..2]\nP[1]\ndeclare Q[1..2]\n");
}

TEST_CASE("what is not understood is said") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"\"a b => c", ":1:1: error: '\"' opens a name"},
      {"a | \"\"", "must hold something"},
      {R"([["-a b"]])", "put the sign before them"},
      {"declare P[1..2]\nfor i in 1..2: P[i-1]", ":2:16: error: 'P[0]' is not declared"},
      {"P[1,1]\ndeclare P[1..2]", ":1:1: error: 'P[1,1]' is not declared"},
      {"declare a, b | c", "a comma or the line's end"},
      {"any(x[1..2] & y)", "a whole item"},
      {"any(y & x[1..2])", "a range stands for many"},
      {"let n = 2\nx[1..n]", "only in an item"},
      {"any(x[1..n])", "'n' is a word"},
      {"Majority(a, b, c)\n~a", "'Majority' is no call"},
      {"Majority(a, Not(b))", "'Majority' is no call"},
      {"Majority([a, b])", "'Majority' is no call"},
      {"Majority[a, b] & a & b", "'Majority' is no call"},
      {"Majority(a, ~b) | c", "nor is 'Majority' a call"},
      {"Distinct(A, B) & On(A, B)", "symbols nowhere else"},
      {"1 | 2\natmost(1, 1, 2)", "put its items in a list"},
      {"a\nor(b)", "joins this line"},
      {"for t in 0..1: L[1]_t => ok[t]", "'t' is not worked out in 'L[1]_t'"},
      {"for t in 0..1: L^{t+1} => ok[t]", "'t' is not worked out"},
      {"x[n] | x[m]\nlet n = 2", "the word 'n'"},
      {"x[1][2] | x[1,2]", "different symbols"},
      {"x[1][2] | x[2,1]", "different brackets"},
      {"x[1] | x[01]", "different symbols"},
      {R"("Front Radar" | "front  radar")", "different symbols"},
      {"a % (b & ~c)", ":1:3: warning: '%' starts a comment"},
      {"a % b\n~b", "'%' starts a comment"},
      {"let n = 5\nlet r = n % abs(n)", "'mod'"},
      {"for i in 1..2: any(x[i] for i in 1..3)", "'i' hides"},
      {"let n = 2\nfor n in 1..3: x[n]", "'n' hides"},
      {"p | q\nfor p in {rain}: p => q", "hides the symbol"},
      {"let C = {red, green}\nlet green = 1\nx[green]", "'green' is also a word"},
      {"let green = 3\nfor c in {red, green}: x[c]", "'green' stands among words"},
      {"for b in {x, y}, k in {a, b, c}: on[b,k]", "'b' stands among words"},
      {"for day in {mon}, t in {day, night}: x[t]", "'day' stands among words"},
      {"for i in 1..2: x[i] % y[i]", "'%' starts a comment"},
      {"1 | 2 % 3 | 4", "'%' starts a comment"},
      {"let n = 7\nlet r = n%m", "'mod'"},
      {"for i in 1..2: x[i % k]", "'mod'"},
      {"for t in 0..1: L[t].t", "'t' is not worked out"},
      {"exactly(2, 4, 5, 6)", "put its items in a list"},
      {"let d = 2024-01-05", "write \"2024-01-05\""},
      {"for d in {5/1/2024}: x[d]", "'5/1/2024' is worked out"},
      {"for d in {mon, wed} if wed >= d: x[d]", "compared with 'wed' by the alphabet"},
      {R"(for d in {"mon", "wed"} if d < "wed": x[d])", "by the alphabet"},
      {"namespace Car\n\nfeatures // all\n  Car\n", "UVL"},
      {"// A model\nfeatures\n\tCar\n\t\toptional\n\t\t\tRadio", "export it as DIMACS"},
      {"{\"a\": [1]}", "JSON"},
  }));
  INFO(text);
  CHECK_THAT(messages_of(text), has(message));
}

TEST_CASE("a later file is warned of a slip in an earlier name") {
  const std::string rules = "raining => is_wet\ngold | On(Anne,B) | holds[1]";
  for (const std::string slip :
       {"rainng", "rianing", "isWet", "On(Ann,B)", "hold[1]", "holds[01]"}) {
    CHECK_THAT(messages_with(rules, slip), has("second.kb:1:1: warning: '" + slip));
  }
  CHECK(messages_with(rules, "cold & snowing & On(Anne,C) & holds[2]").empty());
  Symbols symbols = parse_kb("a | b").symbols();
  CHECK_THROWS_WITH(parse_formula("a % b", symbols), has("'%' starts a comment"));
}

TEST_CASE("ordinary files stay silent") {
  const std::string text = GENERATE(
      as<std::string>{}, "On(A,B) => Above(A,B)",
      "let S = {a, b, c}\nfor a in S, b in S if a < b: ~(x[a] & x[b])", "a | b % one of them",
      "a | b % a or b", "a % (optional)", "a % 1\nb % 2", "% a => b\na", "a | b # c % a",
      "for x in 1..2: pos_x[x] & on_top", "let n = 3\nfor t in {1, n, blank}: x[t]",
      "let home = paris\nfor c in {home, \"rome\"}: x[c]", "let n = 2\nfor k in {\"a\", n}: x[k]",
      "for i in 1..2: x[i]\nfor i in 1..2: y[i]", "for p in {p, q}: p => seen(p)",
      R"(for d in {"2024-01-05", "2024-02-01"} if d < "2024-02-01": x[d])",
      "x[2024-01-05] | x[10-1]", "let n = 100-1\nx[n]", "\"Distinct(A,B)\" | \"Majority(a)\" | a",
      "a | P[a]", R"(for n in {1, "Ann Lee"}: x[n])", "features\nradio",
      "raining | rainy | training");
  INFO(text);
  CHECK(messages_of(text).empty());
}

TEST_CASE("a division by zero does not depend on which passes are pruned") {
  for (const int last : {2, 1000}) {
    const auto said = [last](const char* loop) {
      return messages_of(fmt::format(fmt::runtime(loop), last));
    };
    CHECK_THAT(said("for i in 0..{} if 6/i > 1 and i > 1: x[i]"), has("division by zero (i=0)"));
    CHECK_THAT(said("for i in 0..{}, j in 1..9 if j mod i == 0 and i == 2: x[i]"),
               has("division by zero"));
    CHECK_THAT(said("for i in 0..{}, j in 1..6/i if j < 2: x[i]"), has("division by zero"));
    CHECK(said("for i in 0..{} if i > 1 and 6/i > 1: x[i]").empty());
    CHECK(said("for i in 0..{} if i > 0 for j in 1..6/i: x[i,j]").empty());
  }
  CHECK_THAT(messages_of("for (a,b) in {(0,1), (1,2), (2,3), (3,4), (4,5), (5,6)} if 6/a > 0 and "
                         "(a == 2 or b == 6): x[a]"),
             has("division by zero"));
}

TEST_CASE("what would fill the memory is refused before it does") {
  CHECK_THAT(messages_of("exactly(500000, x[1..1000000])"),
             has(":1:1: error: 'exactly' is past the limit of 50000000 helpers"));
  const std::string word(100'000, 'w');
  for (const std::string& loop :
       {"for i in 1..99999: " + word + "[i]", "for i in 1..99999, k in {" + word + "}: x[i]"}) {
    CHECK_THAT(messages_of(loop), has("bytes of long names"));
  }
  CHECK_THAT(messages_of("declare x[1..20000000]"), has("10000000 declared symbols"));
}

TEST_CASE("nested ite and equivalent stay linear") {
  for (const char* const pattern : {"ite({0}, a{1}, b{1})", "equivalent(a{1}, {0}, b{1})"}) {
    std::string text = "x";
    for (int level = 0; level < 200; ++level)
      text = fmt::format(fmt::runtime(pattern), text, level);
    const KB kb = parse_kb(text);
    CHECK(kb.literal_count() < 10'000);
    CHECK(spelled_out(kb) == text);
    for (const InputFormat format : {InputFormat::infix, InputFormat::sexpr}) {
      CHECK(spelled_out(parse_kb(to_text(kb, format))) == text);
    }
  }
}

}  // namespace
}  // namespace satkit::test
