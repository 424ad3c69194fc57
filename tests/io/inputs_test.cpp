// Files and texts as people save and type them.

#include <sstream>
#include <string>
#include <vector>

#include "io/read/lexer.hpp"
#include "satkit/count.hpp"
#include "satkit/read.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using namespace satkit;
using namespace std::string_literals;
using test::has;

std::string messages_of(const Document& document) {
  std::string text;
  for (const Diagnostic& warning : document.warnings) text += to_string(warning) + '\n';
  return text;
}

void check_read(const std::string& text, const std::string& kb, const std::string& warning = "") {
  CAPTURE(text);
  const Document document = parse_document(text);
  CHECK(to_string(document.kb) == kb);
  CHECK_THAT(messages_of(document), has(warning));
  CHECK(document.warnings.size() == (warning.empty() ? 0 : 1));
  if (!warning.empty()) CHECK_THROWS_WITH(parse_document(text, "", {.strict = true}), has("error"));
}

void check_refused(const std::string& text, const std::string& cause) {
  CAPTURE(text.substr(0, 200));
  CHECK_THROWS_WITH(parse_document(text), has(cause));
}

std::string packed(const std::string& command, const std::string& text) {
  const test::Outcome outcome = test::run(command, text);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

TEST_CASE("each sample file gives its count or its message") {
  const auto folder = test::project_root() / "tests/io/inputs";
  std::istringstream table(test::read_file(folder / "expected.tsv"));
  std::string rest;
  std::getline(table, rest);
  int rows = 0;
  for (std::string name, models, message;
       std::getline(table, name, '\t') && std::getline(table, models, '\t') &&
       std::getline(table, message, '\t') && std::getline(table, rest);
       ++rows) {
    CAPTURE(name);
    if (models == "error") {
      const std::string shown_name = name.starts_with(message) ? name : "file";
      CHECK_THROWS_WITH(parse_document(test::read_file(folder / name), shown_name), has(message));
      continue;
    }
    const Document document = read_document(folder / name);
    CHECK(count_models(document.kb).count == models);
    REQUIRE(document.warnings.size() == (message == "-" ? 0 : 1));
    if (message == "-") continue;
    Diagnostic warning = document.warnings.front();
    warning.file.clear();
    CHECK_THAT(to_string(warning), has(message));
  }
  CHECK(rows == 72);
}

TEST_CASE("DIMACS slips are repaired only where that is safe") {
  check_read("p cnf 2 2\n1 2\n-1\n0\n", "[[1, 2], [-1]]", "header counts the lines");
  check_read("p cnf 2 2\n1 2\n0\n", "[[1, 2]]", "cut short");
  check_read("p cnf 2 2\n1\n2 0\n0\n", "[[1, 2], []]", "is a 0 missing");
  check_read("p cnf 3 3\n1 0 2\n3 0\n", "[[1], [2, 3]]", "line 2 may lack its 0");
  check_read("p cnf 2 1\n1 2 0 0\n", "[[1, 2]]", "lone 0");
  check_read("p cnf 2 1\n1 0\n0\n2 0\n", "[[1], [], [2]]", "line 3 is an empty clause");
  check_read("p cnf 2 2 1 2 0 -1 0", "[[1, 2], [-1]]", "header's line");
  check_read("1 2 0\n-1 0\np cnf 2 2\n", "[[1, 2], [-1]]", "follows clauses");
  check_read("c note\n1 2\n-1\n", "[[1, 2], [-1]]", "each line");
  check_read("one\ntwo\np cnf 1 1\n1 0\n", "[[1]]", "(2 times in all)");
  check_read("p cnf 2 1\n01 2 0\n", "[[1, 2]]", "starts with 0");
  check_read("p cnf 1 1\n1 0\n%\n0\nc end\n\x1a", "[[1]]");
  check_refused("p cnf 3 5\n1 2\n3\n", "no 0 ends any clause");
  check_refused("p cnf 3 2\n0 1 0\n1 2 0\n", "numbered from 1");
  check_refused("p cnf 3 1\n-0 1 0\n", "numbered from 1");
  check_refused("p cnf 3 1\n1, 2, 0\n", "only spaces");
  check_refused("p cnf 3 1\n1 - 2 0\n", ":2:3:");
  check_refused("p cnf 3 1\n1 2-3 0\n", ":2:3:");
  check_refused("1 0\np cnf 1 1\n-1 0\n", "above the header");
  check_refused("1 2\np cnf 2 1\n% 1 0\n", "more follows");
  check_refused("p cnf\n1 0\n", "number of variables");
  check_refused("p cnf 2 -1\n", "number of clauses");
}

TEST_CASE("other formats are named") {
  check_refused("p cnf 2 2 10\n10 1 2 0\n", "wcnf");
  check_refused("p cnf 2 1\nw 1 0.3\n1 2 0\n", "Cachet");
  check_refused("p edge 2 1\ne 1 2\n", "graph");
  check_refused("s SATISFIABLE\nv 1 0\n", "answer");
  check_refused("<html>\np cnf 1 1\n1 0\n", "web page");
  check_refused("(set-logic QF_UF)\n", "SMT-LIB");
  check_refused("cnf(one,axiom,p).\n", "TPTP");
  check_refused("aag 1 1 0 1 0\n2\n2\n", "AIGER");
  check_refused("PK\3\4", "zip");
  check_refused("a b\nc\0d\n"s, ":2: error: a zero byte");
  check_refused("If it rains then the ground is wet\n", "prose");
  check_refused("Dies ist ein Satz.\n", "prose");
  check_refused("1;-2\n2;3\n", "spreadsheet");
}

TEST_CASE("clause lines warn of words that may be no names") {
  check_read("c my first file\na b\n", "[[c, my, first, file], [a, b]]", "comment");
  check_read("Homework two\n\na b\n", "[[Homework, two], [a, b]]", "comment");
  check_read("Ann Bob Will\n", "[[Ann, Bob, Will]]");
  check_read("a V b\n", "[[a, V, b]]", "for OR");
  check_read("a V b V d\n", "[[a, V, b, V, d]]", "'V' is read as a name");
  check_read("a v b\nd e\n", "[[a, v, b], [d, e]]", "for OR");
  check_read("a nand b\n", "[[a, nand, b]]", "not as an operator");
  check_read("A Ù B\n", "[[A, Ù, B]]", "not as an operator");
  check_read("a -b 0\nb 0\n", "[[a, -b], [b]]", "passed over");
  check_read("1 2\n2 3x\n", "[[1, 2], [2, 3x]]", "is read as a name");
  check_read("1,2,3\n", R"([["1,2,3"]])", "not as numbers");
  check_read("a b.\n-b\n", "[[a, b.], [-b]]", "different symbols");
  check_read("not a --b ~ d\nOn(A, B) x[1][2]\n", "[[-a, b, -d], [On(A,B), x[1][2]]]");
  check_refused("a - b\n", "dash");
  check_refused("a~b\n", "a space");
  check_refused("a ? b\n", "no name");
  check_refused("a#1 b\n", "part of a name");
  check_read("1. a b\n", "[[a, b]]");
  check_refused("a 0 b\n", "inside a clause");
}

TEST_CASE("formulas follow the table of operators") {
  check_read("~a & b xor c | d => e <=> f", "(~a & b xor c) | d => e <=> f");
  check_read("a <=> b <=> c", "a <=> (b <=> c)");
  check_read("a <- b <- c", "(c => b) => a", "grouped to the right");
  check_read("a &\n\n b # why\n | c\n-d", "(a & b) | c; ~d");
  check_read("[a | b] & {c /* or d */}", "(a | b) & c");
  check_read("a-b->c-d", "a-b => c-d");
  check_read("a =⇒ b ⇐⇒ c −→ d", "a => b <=> c => d");
  check_read("(a v b) & c", "(a | b) & c", "read as OR");
  check_read("a & 1 | 0", "(a & true) | false");
  check_read("1 & -2", "1 & ~2");
  check_read("a & 1 & 2", "a & 1 & 2", "read as a symbol");
  check_read("a; b;", "[[a], [b]]");
  check_refused("1 & 2 | 0", "numbers");
  check_refused("a b\nc => d", ":1:3: error: an operator is missing");
  check_refused("a & (b | c]", "does not match");
  check_refused("a & b)", "closes no bracket");
  check_refused("(a & b;\nc)", "never closed");
  check_refused("a\nb =>\n", ":2:3:");
  check_refused("é & ¬x + y", ":1:8:");
  check_refused("a <= b", "'<=='");
  check_refused("a /* b", "never closed");
}

TEST_CASE("S-expressions and lists") {
  check_read("; this and that\n(if a b) ; why\n(or -a(not b)) (and)\nc",
             "a => b; ~a | ~b; true; c");
  check_read("; this and that\n(not a)\n", "[[-a]]");
  check_refused("(or a b); (not a)", "a comment or a sentence");
  check_refused("(or a b); c", "a comment or a sentence");
  check_refused("(or a b)\nc d", "new line");
  check_refused("(implies a b c)", "two operands");
  check_refused("(or a (f b))", "one of");
  check_refused("(or a\n(not b)", ":1:1:");
  check_read("[]", "[]");
  check_read("[[]]", "[[]]");
  check_read("{{1,-2},{3,4}}", "[[1, -2], [3, 4]]");
  check_read("[(P1,2, -q), (q,)]", "[[P1,2, -q], [q]]");
  check_read("[[1, 0]]", "[[1]]", "passed over");
  check_refused("{}", "empty one");
  check_refused("a | 'b'", "quotes");
  check_refused("[[1], 2]", "a clause in brackets");
  check_refused("[[1], [2]", "never closed");
}

TEST_CASE("TELL and ASK sections") {
  const Document document = parse_document("# task\nTELL:\na => b; a;\nASK\nb; z | ~a\nASK ~b\n");
  CHECK(to_string(document.kb) == "a => b; a");
  CHECK(document.kb.variable_count() == 2);
  CHECK(document.queries == std::vector<std::string>{"b", "z | ~a", "~b"});
  check_read("tell ask\nask\n", "[[tell, ask], [ask]]");
  check_read("a\nASK\nb\n", "[[a]]", "TELL is missing");
  check_refused("TELL\na\nASK\n", "no query");
  check_refused("TELL\na\nASK\na\nTELL\nb\n", ":5:");
}

TEST_CASE("queries speak of the KB's symbols") {
  Symbols numbers = Symbols::numbered(7);
  CHECK(to_string(parse_formula("3 -7", numbers), numbers) == "3 | ~7");
  CHECK(to_string(parse_formula("1 0", numbers), numbers) == "1");
  CHECK(parse_formula("1", numbers).variables() == std::vector{Variable(0)});
  CHECK(numbers.size() == 7);

  Symbols names = parse_kb("u -v").symbols();
  CHECK(to_string(parse_formula("1", names), names) == "true");
  CHECK(to_string(parse_formula("u v w", names), names) == "u | v | w");
  CHECK_THROWS_WITH(parse_formula("x & (y", names, "--ask"), has("--ask:1:5:"));
  CHECK_THROWS_WITH(parse_formula(" # none", names), has("empty"));
  CHECK(names.size() == 3);

  const test::Shell shell;
  shell.write("query", "p cnf 9 2\n7 0\n-1 2 0\n");
  CHECK(to_string(read_query(shell.path("query"), numbers).query, numbers) == "7 & (~1 | 2)");
  CHECK(numbers.size() == 7);
  shell.write("query", "12345678 -123456789 0\n");
  CHECK(to_string(read_query(shell.path("query"), names).query, names) == "12345678 | ~123456789");
}

TEST_CASE("encodings") {
  check_read("\xfe\xff\0a\0 \0\xac\0b"s, "[[a, -b]]");
  check_read("a\0 \0\x35\xd8\x43\xdc"s, "[[a, 𝑃]]");
  check_read("\xff\xfe\0\0a\0\0\0"s, "[[a]]");
  check_read("\xe9\xe9 \xac\xe8\xe8\r\n# \xfc\r\r\néé −x\u200b\n", "[[éé, -èè], [éé, -x]]");
  check_read("a\n\xef\xbb\xbf\u00adb ﬁt", "[[a], [-b, fit]]");
  check_refused("\xff\xfe\x61\0b"s, "cut short");
  check_refused("a\r\r\nb\r$", ":3:1:");
}

TEST_CASE("joined streams are read, and every cut or damaged one is refused") {
  for (const std::string tool : {"gzip", "xz", "bzip2", "zstd"}) {
    CAPTURE(tool);
    const std::string first = packed(tool, "p cnf 2 2\n1 ");
    const std::string whole = first + packed(tool, "") + packed(tool, "2 0\n-1 0\n");
    check_read(whole + "\0\0\0\0"s, "[[1, 2], [-1]]");
    check_refused(whole + "1 0\n", "damaged");
    for (std::size_t size = 4; size < first.size(); ++size) {
      check_refused(first.substr(0, size), "cut short");
    }
    std::string damaged = first;
    damaged[damaged.size() - 6] ^= 1;
    check_refused(damaged, "damaged");
  }
}

TEST_CASE("limits") {
  check_refused("p cnf 250000001 0\n", "limit");
  check_refused("p cnf 1 2000000001\n", "limit");
  check_refused("[[250000001]]", "limit");
  check_refused(std::string(max_name_bytes + 1, 'a'), "limit");
  check_refused("c satkit symbol 1 a\np cnf 200000000 0\n", "limit");
  check_refused("p cnf 50000000 1\n1 0\n", "nearly all unused");
  check_refused("200000000 0\n", "nearly all unused");
  std::string clause;
  for (int count = 0; count < 300'000; ++count) clause += "-12345678 ";
  CHECK(parse_kb(clause + '0')[0].back() == Literal::from_dimacs(-12'345'678));

  constexpr std::size_t depth = 100'000;
  std::string nested;
  for (std::size_t level = 0; level < depth; ++level) nested += "(not ";
  nested += 'a' + std::string(depth, ')');
  for (const InputFormat format : {InputFormat::infix, InputFormat::sexpr}) {
    CHECK(to_string(parse_document(nested, "", {format}).kb[0], Symbols()) == "[1]");
  }
  const Limits over = Limits::after(std::chrono::seconds(0));
  CHECK_THROWS_AS(parse_document("a", "", {}, over), Interrupted);
}

TEST_CASE("a silent pipe does not outlast the limits") {
  const test::Shell shell;
  REQUIRE(shell.run("mkfifo pipe").status == 0);
  CHECK_THROWS_AS(
      read_document(shell.path("pipe"), {}, Limits::after(std::chrono::milliseconds(20))),
      Interrupted);
}

}  // namespace
