// What model counters, CryptoMiniSat and feature models add to DIMACS.

#include <string>

#include "satkit/count.hpp"
#include "satkit/read.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace satkit::test {
namespace {

Document read_for_counting(const std::string& text) {
  return parse_document(text, "f", {.counting = true});
}

std::string task_of(const std::string& text) {
  const Document document = read_for_counting(text);
  std::string task;
  if (document.projection) {
    task += "show";
    for (const Variable variable : *document.projection) {
      task += ' ' + document.kb.symbols().name(variable);
    }
    task += ';';
  }
  if (document.weights) {
    task += "weigh";
    for (const auto& [literal, weight] : *document.weights) {
      task += ' ' + document.kb.symbols().name(literal) + '=' + weight;
    }
    task += ';';
  }
  for (const Diagnostic& warning : document.warnings) task += warning.cause;
  return task;
}

std::string names_in(const std::string& text) {
  std::string names;
  for (const auto& [variable, name] : parse_document(text).names) {
    names += std::to_string(variable.index() + 1) + name;
  }
  return names;
}

TEST_CASE("comments say what to count, wherever they stand") {
  CHECK(task_of("c t mc\np cnf 3 1\n1 0\n").empty());
  CHECK(task_of("c ind is short\nc t = 3\nc p cnf 1 1\np cnf 3 1\n1 0\n").empty());
  CHECK(task_of("c p show 3 0\np cnf 3 1 2\n1 0\n c p show 1 3 0") == "show 1 3;");
  CHECK(task_of("c ind 2 0\nc ind 1 0\nc p show 1 2 0\np cnf 3 0\n") == "show 1 2;");
  CHECK(task_of("p cnf 3 0\nc p show 0\n") == "show;");
  CHECK(task_of("c t wmc\np cnf 1 0\nc p show 1 0\n") == "weigh;");
  CHECK(task_of("c t pwmc\np cnf 2 0\nc p weight -1 -1/3 0\nc p weight 1 2E+4 0\nc ind 1 0\n") ==
        "show 1;weigh 1=2E+4 -1=-1/3;");
  CHECK(task_of("p cnf 3 0\nc p show 1\n") == "show 1;no 0 ends this line");
  CHECK_THAT(task_of("p cnf 1 0\nc p weight 1 .3 0\n"), has("1=.3;literal -1 has no weight"));
  CHECK_THAT(task_of("c t pmc\np cnf 1 0\n"), has("show;no 'c p show'"));
  CHECK_THAT(task_of("c t mc\nc ind 1 0\np cnf 2 0\n"), !has("show") && has("passed over"));
}

TEST_CASE("a bad counting comment is an error with its place, but only when counting") {
  const auto check = [](const std::string& lines, const std::string& message) {
    const std::string text = "p cnf 3 1\n1 2 0\n" + lines;
    CAPTURE(text);
    CHECK_THROWS_WITH(read_for_counting(text), has(message));
    CHECK(parse_document(text).warnings.empty());
  };
  check("c p show 4 0", "f:3:10: error: '4' is past");
  check("c p show -1 0", "without signs");
  check("c p show 1 0 2 0", "f:3:14: error: '2' is too much");
  check("c ind a 0", "f:3:7:");
  check("c p shows 1 0", "neither");
  check("c t amc-complex", "no type");
  check("c t mc\nc t pmc", "f:4:5: error: another type contradicts 'c t mc' on line 3");
  check("c p show 1 0\nc t wmc", "a projection contradicts");
  check("c t mc\nc p weight 1 0.5 0", "a weight contradicts");
  check("c p show 1 0\nc ind 2 0", "other variables");
  check("c p weight 0 0.5 0", "from 1");
  check("c p weight 1 0", "must read");
  check("c p weight 1 0.5 0.5 0", "too much");
  check("c p weight 1 0.5 0\nc p weight 1 0.6 0", "from line 3");
  for (const std::string weight : {"0", "1", "1.0", "10e-1", "7/7", "3/2", "-0.5"}) {
    check("c p weight 1 " + weight + " 0", "only one between 0 and 1");
  }
  for (const std::string weight : {"1/0", "/2", ".", "e3", "1e", "1e99999", "0,5", "nan", "+-1"}) {
    check("c p weight 1 " + weight + " 0", "f:3:14: error: '" + weight + "' is no weight");
  }
  CHECK_THROWS_WITH(read_for_counting("p cnf 3 0 2\nc p show 1 0\n"), has("declares 2 shown"));
}

// Line ends of DOS keep a text from being streamed.
TEST_CASE("streamed clauses give the KB, the lines and the messages of a text that is read whole") {
  const std::size_t count = GENERATE(3, 60'000);
  const std::string tail =
      GENERATE("", "c 1 First\n", "1 2\n3 4\n", "1 2", "1 x 0\n", "0\n", "%\n0\n", "p cnf 1 1\n",
               "x1 2 0\n", "1  2 0\n3 0\n", "007 0\n");
  std::string text = "c 2 Second\np cnf 99 " + std::to_string(count + 2) + "\nc\n";
  for (std::size_t index = 0; index < count; ++index) {
    for (std::size_t size = index == 1 ? 200 : 2; size > 0; --size) {
      text += (size % 2 == 0 ? "-" : "") + std::to_string(1 + (index + size) % 99) + ' ';
    }
    text += "0\n";
  }
  text += tail.empty() && count == 3 ? std::string(1, '\0') : tail;
  std::string whole = text;
  whole.insert(whole.find('\n'), "\r");
  CAPTURE(count, tail);
  const std::string messages = messages_of(text);
  REQUIRE(messages == messages_of(whole));
  if (messages.find("error") != messages.npos) return;
  const KB streamed = parse_kb(text);
  const KB expected = parse_kb(whole);
  REQUIRE((to_string(streamed) == to_string(expected)));
  for (const std::size_t index : {std::size_t{0}, count - 1, expected.sentence_count() - 1}) {
    CHECK(streamed.sentence(index).line == expected.sentence(index).line);
  }
}

TEST_CASE("an XOR line is one sentence, true if an odd number of its literals are") {
  for (const std::string header : {"p cnf 3 3\n", "p cnf 3 1\n"}) {
    const Document document = parse_document(header + "x1 -2 3 0\n1 0\nx -3 0\n");
    CHECK(to_string(document.kb) == "1 xor ~2 xor 3; 1; ~3");
    CHECK(document.kb.sentence(2).line == 4);
    CHECK(document.warnings.empty());
  }
  const KB kb = parse_kb("p cnf 12 2\nx1 2 3 4 5 6 7 8 9 10 11 12 0\n13 0\n");
  CHECK(kb.symbols().helper_count() > 0);
  CHECK(count_models(kb).count == "2048");
  CHECK(count_models(parse_kb("p cnf 2 1\nx1 1 0\n")).count == "0");
  CHECK_THROWS_WITH(parse_kb("p cnf 2 2\n1\nx1 2 0\n"), has(":3:1: error: an XOR line starts"));
  CHECK_THROWS_WITH(parse_kb("p cnf 2 1\nx 0\n"), has("needs a literal"));
}

TEST_CASE("a table of comments names variables, and prose does not") {
  CHECK(names_in("c 2 Gui\nc 1 Root\np cnf 3 1\nc 3$ aux\n1 0\n") == "1Root2Gui3aux");
  CHECK(names_in("c 1 Root\nc 2 Gui\nc 3 clauses\np cnf 3 1\n1 0\n") == "1Root2Gui");
  CHECK(names_in("c 1 a\nc 2 b\nc 3 d\nc 4 d\nc 5 e\nc 5 f\nc 9 g\np cnf 5 0\n") == "1a2b");
  CHECK(names_in("c 1 Car\nc 2 Cruise Control\np cnf 2 0\n") == "1Car2Cruise Control");
  CHECK(names_in("p cnf 2 1\n1 2 0\nc 1 a\nc 2 b\n") == "1a2b");
  CHECK(names_in("c varname 2 p_{1,1}\np cnf 9 0\n") == "2p_{1,1}");
  CHECK(names_in("c 1 unit clause\np cnf 9 1\n1 0\n").empty());
  CHECK(names_in("c 3 holes\nc 4 pigeons\np cnf 12 0\n").empty());
  CHECK(names_in("c 1 solution\nc 2 more to come\np cnf 3 0\n").empty());
}

}  // namespace
}  // namespace satkit::test
