#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/numbers/random.hpp"
#include "io/write/statements.hpp"
#include "satkit/read.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"
#include "support/shell.hpp"

namespace satkit::test {
namespace {

// The set that the file gives on one line, then the messages; or the error.
std::string read_as(const std::string& given, const std::string& bytes,
                    bool has_no_header = false) {
  const Shell shell;
  shell.write("d.csv", bytes);
  const auto message = [](Diagnostic diagnostic) {
    diagnostic.file = diagnostic.file.substr(diagnostic.file.rfind('/') + 1);
    return to_string(diagnostic);
  };
  try {
    const Document document = parse_document(
        "given " + given, "kb", {.data = {{"t", DataFile{shell.path("d.csv"), has_no_header}}}});
    std::string text = to_literal(*document.kb.symbols().definitions()->entries.at("t").set);
    for (auto at = text.find("\n  "); at != text.npos; at = text.find("\n  "))
      text.replace(at, 3, " ");
    for (const Diagnostic& warning : document.warnings) text += '\n' + message(warning);
    return text;
  } catch (const InputError& error) {
    return message(error.diagnostic());
  }
}

TEST_CASE("a table is the same however it is saved") {
  const std::string bytes = GENERATE(
      as<std::string>(), "item,price\ntea,3.10\nrye,7\n",
      "\xef\xbb\xbfITEM;Price\r\ntea;3,10\r\nrye;7",
      "Prices by item and price\n\n,,\nnote,price,item\n\"a, \"\"b\"\"\nc\",3.10,tea\n,,\n,7,rye\n",
      "sep=;\nitem;price;;\ntea;3.10;;\nrye;7;;\n", "item\tprice\r\"tea\" \t 3.10\rrye\t7\r",
      "Every item with its price\nitem   price\n  tea  3.10 \nrye\t7\n",
      "| item | price |\n| --- | ---: |\n| tea | 3.10 |\n| rye | 7 |\n",
      "# item price\ntea 3.10\nrye 7\n", ";tea;3,10\n;rye;7\n",
      "item,price\ntea\u00a0,3.10\nrye,７\n");
  INFO(bytes);
  CHECK(read_as("t(item, price)", bytes) == R"({("tea", 3.10), ("rye", 7)})");
}

TEST_CASE("a cell is only ever a value") {
  CHECK(
      read_as("t(a)",
              "a\n7\n-7\n007\n+7\n2024-01-05\n1.10\n1.1\nLee, Ann\n1+1\n99999999999999999999\n") ==
      R"({7, -7, "007", "+7", "2024-01-05", 1.10, 1.1, "Lee, Ann", "1+1", "99999999999999999999"})");
  CHECK(read_as("t(unit_price, \"Café\")", "CAFÉ,Unit Price\n“a”，b,1\n") == R"({(1, "\"a\",b")})");
  CHECK(parse_document("given t(c); for c in t: x[c]", "", {.data = {{"t", DataList{"c", 1}}}})
            .warnings.empty());
  CHECK(read_as("t(a, b)", "a;b\n1.250;1,250\n") == R"({("1.250", 1.250)})");
  CHECK(read_as("t(a, b)", "a;b\n1.250;1,250\n2.5;1\n") == R"({(1.250, "1,250"), (2.5, 1)})");
  const DataList cells{"a] | y[b", "a,b", "\"", "n", "1..3", "# c"};
  CHECK(spelled_out(
            parse_document("let n = 3; given t(a); for c in t: x[c]", "", {.data = {{"t", cells}}})
                .kb) == R"(x["a] | y[b"]; x["a,b"]; x["\""]; "x[n]"; x["1..3"]; x["# c"])");
}

TEST_CASE("what is doubtful or wrong in a table has its line") {
  const auto [bytes, message] = GENERATE(table<std::string, std::string>({
      {"u,v\n1,2\n", "{(1, 2)}\nd.csv:1: warning: 'u, v' is taken as a header"},
      {"u,v\nw,x\n", "\"x\")}\nd.csv:1: warning: 'u, v' is taken as data"},
      {"a,b\n1,2\n3,4\n1,2\n", "(3, 4)}\nd.csv:4: warning: this row is repeated"},
      {"a,b\n1,2\na,b\n3,4\n", "(3, 4)}\nd.csv:3: warning: this row repeats the header"},
      {"c,a\na,b\n", "d.csv:2: warning: this row is taken as the header"},
      {"a,b\n-,-\n1,2\n", "d.csv:2: warning: '-' stands where a number might"},
      {"a,b\n3,1E+06\n", "d.csv:2: warning: '1E+06' stands where a number might"},
      {"a,b\n1,2.0\n", "d.csv:2: warning: 2.0 serves as a number"},
      {"a,b\nx,1\ny,2\nTotal,3\n", "d.csv:4: warning: this row is read as data"},
      {"", "{}\nd.csv: warning: the file has no rows"},
      {"a,b\n1,2\n3\n", "d.csv:3: error: this row has 1 cell, but the header has 2"},
      {"a,b\n1,2,5\n", "d.csv:2: error: this row has 3 cells"},
      {"1,2\n3,4,5\n", "d.csv:2: error: this row has 3 cells, but the first row has 2"},
      {"a,b,c\n\"x\ny\",1,2\n3,,4\n", "d.csv:4: error: the cell of the column 'b' is missing"},
      {"a,b\n1,\"2\n3,4\n", "d.csv:2: error: a quote is never closed"},
      {"a,b\n\"1\"x,2\n", "d.csv:2: error: text follows a closing quote"},
      {"a,c,d\n1,2,3\n", "d.csv:1: error: the header has no column 'b'"},
      {"b,c\n1,2\n", "d.csv:1: error: the header 'b, c' has neither all the names nor the order"},
      {"a,b,b\n1,2,3\n", "d.csv:1: error: the header does not tell which column is 'b'"},
      {"Old Town,docks,3\n", "d.csv:1: error: no row has the names a, b"},
      {"p edge 3 1\ne 1 4\n", "d.csv:2: error: node 4 is not within 1..3"},
      {"p edge 3 1\ne 1\n", "d.csv:2: error: a node's number is needed"},
      {"c cut\np col 3 3\ne 1 2\n", "{(1, 2)}\nd.csv:2: warning: the header has 3 edges"},
      {"PK\3\4", "an office document"},
  }));
  CHECK_THAT(read_as("t(a, b)", bytes), has(message));
}

TEST_CASE("--no-header settles the first row, and a graph gives its nodes") {
  CHECK(read_as("t(a, b)", "u,v\n1,2\n", true) == R"({("u", "v"), (1, 2)})");
  CHECK(read_as("t(a, b)", "b,a\n1,2\n", true) == "{(2, 1)}");
  CHECK_THAT(read_as("t(a, b)", "a,b\nb,c\n", true), has(R"({("a", "b"), ("b", "c")})"));
  CHECK(read_as("t(name)", "Ann Lee;;\nBo;;\n", true) == R"({"Ann Lee", "Bo"})");
  CHECK(read_as("t(n)", "c lone\np edge 3 1\ne 1 2\n") == "{1, 2, 3}");
  CHECK_THAT(read_as("t(n)", "p edge 4000000000 0\n"), has("past the limit"));
}

TEST_CASE("a grid is the same however it is written") {
  const std::string bytes = GENERATE(
      as<std::string>(), "1...\n..2.\n....\n___4\n", "1.....2........4", "1,,,,,,2.0,,,,,,,,,4\n",
      "+-----+-----+\n| 1 . | . . |\n| . . | 2 . |\n+-----+-----+\n\n| . . | . . |\n| . . | . 4 "
      "|\n",
      "1.|..\n..|2.\n--+--\n..|..\n..|.4\n", "1. ..\n.. 2.\n.. ..\n.. .4\n",
      "1;;;\r\n;;\"2\";\r\n;;;\r\n;;;4\r\n", "1\t\t\t\n\t\t2\t\n\t\t\t\n\t\t\t4\n",
      "\t1 . . .\n\t. . 2 .\n\t. . . .\n\t. . . 4\n",
      "|1| | | |\n| | |2| |\n| | | | |\n| | | |4|\n",
      "┌──┬──┐\n│1.│..│\n│..│2.│\n│..│..│\n│..│.4│\n└──┴──┘\n",
      " 1 .. .. ..\n.. ..  2 ..\n.. .. .. ..\n.. .. ..  4\n");
  INFO(bytes);
  CHECK(read_as("grid t", bytes) == "{(1, 1, 1), (2, 3, 2), (4, 4, 4)}");
}

TEST_CASE("a grid has cells of any kind, and rows of one length") {
  CHECK(read_as("grid t", "10 -2\n. é\n") == R"({(1, 1, 10), (1, 2, -2), (2, 2, "é")})");
  CHECK(read_as("grid t", "10|11\n..|12\n") == "{(1, 1, 10), (1, 2, 11), (2, 2, 12)}");
  CHECK(read_as("grid t", "## \n# #\n") ==
        R"({(1, 1, "#"), (1, 2, "#"), (2, 1, "#"), (2, 3, "#")})");
  CHECK_THAT(read_as("grid t", "12\n1\n"), has("d.csv:2: error: this row of the grid has 1 cells"));
  CHECK_THAT(read_as("grid t", "1,\nnote,\n,2\n"), has("d.csv:2: error: this looks like a title"));
  CHECK_THAT(read_as("grid t", "1...2"), has("must be a square"));
  CHECK_THAT(read_as("grid t", "1-\n-2\n"),
             has("d.csv:1: error: '-' stands where one cell should"));
  CHECK_THAT(read_as("grid t", ",\nPuzzle,\nof May,\n1,\n,2\n"),
             has("d.csv:2: error: this looks like a title"));
  CHECK_THAT(messages_of("1.....2..3......\n"), has("--data"));
}

TEST_CASE("data may be given as values") {
  const std::vector<Data> data{{"n", Cell(2)},
                               {"w", DataList{3, 1, 3}},
                               {"staff", DataRows{{{"x", "9.50", "ann"}}, {"note", "Pay", "name"}}},
                               {"pairs", DataRows{{{1, "007"}}}},
                               {"board", DataRows{{{".", 5}, {"", "_"}}}}};
  const std::string given = "given n, w, staff(name, pay), pairs(a, b), grid board\n";
  const std::string text =
      given + "x[n, w[3], len(w), 2 * staff[ann], pairs[1], board[1,2], len(board)]";
  CHECK(spelled_out(parse_document(text, "", {.data = data}).kb) == "x[2,3,3,19,007,5,1]");
  CHECK_THROWS_WITH(parse_document("given t(a, b)", "", {.data = {{"t", DataRows{{{1, 2}, {3}}}}}}),
                    has("<t>:2: error: this row has 1 cells"));
  CHECK_THROWS_WITH(parse_document("a | b", "", {.data = data}), has("the KB has no 'given n'"));
  CHECK_THROWS_WITH(
      parse_document("given t(a)\nfor a in t: x[a+1]", "kb", {.data = {{"t", DataList{1, "n/a"}}}}),
      has("<t>:2: error: an integer is needed, not the word 'n/a', for kb:2"));
}

TEST_CASE("a soft hyphen in a cell is a minus where it would be one in a saved KB") {
  CHECK(read_as("t(a)", "a\n\u00ad5\nx\u00ad\u00ady\n") == "{-5, \"x\u00ad-y\"}");
}

TEST_CASE("a saved KB has its data, and takes other data too") {
  const std::string text = "given k\ngiven t(a, b)\nfor (a, b) in t if b > k: x[a]\n";
  const DataRows rows{{{"k", "2.50"}, {"say \"hi\"", 3}, {"007", -1}}};
  const KB kb = parse_document(text, "", {.lets = {{"k", "1.5"}}, .data = {{"t", rows}}}).kb;
  std::string saved;
  write_statements(kb, [&](std::string_view piece) { saved += piece; });
  CHECK_THAT(saved, has(text));
  CHECK(spelled_out(parse_kb(saved)) == spelled_out(kb));
  CHECK(kb.sentence_count() == 2);
  CHECK(spelled_out(parse_document(saved, "", {.data = {{"t", DataRows{{{"z", 9}}}}}}).kb) ==
        "x[z]");
}

TEST_CASE("values nest, and are worked out exactly") {
  const auto [text, sentences] = GENERATE(table<std::string, std::string>({
      {"let A = {3, 1, 2}; let B = 2..4\nany(x[A | B]); any(x[A & B]); any(x[A - B | {7}])",
       "x[3] | x[1] | x[2] | x[4]; x[3] | x[2]; x[1] | x[7]"},
      {"any(x[i] for i in 1..4 - {2, 3})", "x[1] | x[4]"},
      {"let w = [3, 1, 3]\nfor v in w: x[v]\ny[w[w[2]], len(w), sum(w), min(w), max(w), 1-w[1]]",
       "x[3]; x[1]; x[3]; y[3,3,7,1,3,-2]"},
      {"let d = {(a, b, 5), (b, a, 6)}\nx[d[a,b], d[b]]", "x[5,6]"},
      {"x[sum(i*i for i in 1..3), len({i mod 2 for i in 1..9}), max(-i for i in 2..3)]",
       "x[14,2,-2]"},
      {"let w = [i+1 for i in 1..2]; let r = [4..6]\nx[w[2], r[3]]", "x[3,6]"},
      {"for (a, b) in {(j, i) for i in 1..2, j in 1..i if j < i}: x[a,b]", "x[1,2]"},
      {"for i in 1..2:\n  let S = {j + i for j in 1..2}\n  for k in 5..5: any(x[k,S])",
       "x[5,2] | x[5,3]; x[5,3] | x[5,4]"},
      {"for i in 1..9 if len({j for j in 1..9 if j < i}) == 7, k in 1..1: x[i,k]", "x[8,1]"},
      {"let p = {(a, 10.5), (b, 9.50), (c, 3.0)}\nfor (g, v) in p if 3 < v < 10.25: x[g]\n"
       "for (g, v) in p if v == 3: y[g, v * 2, v * 0.1, max(u for (_, u) in p)]",
       "x[b]; y[c,6,0.3,10.5]"},
      {"for v in {1.1, 1.10}, u in {1.1} if v != u: x[v]", "x[1.10]"},
      {"for i in 1..3:\n  if i == 1: a[i]\n  elif i == 2:\n    b[i]\n  else: c[i]\n  d[i]",
       "a[1]; d[1]; b[2]; d[2]; c[3]; d[3]"},
      {"let n = 2\nif n > 1:\n  if n > 2: a\nelse: b\nif n < 1: c; else if n < 2: d; else: e", "e"},
      {"let S = {}\nif len(S) > 0: x[max(S)]\ny", "y"},
      {"given n\nx[n] | y\nlet m = 2; let n = m + 1", "x[3] | y"},
      // These keep the meaning that they had.
      {"else: a | b\nif 1 < 2: c\nd\nelse: e | f", "a | b; c; d; e | f"},
      {"let S = {a}; let E = {(a, b)}\nfor i in 1..1: x[S[i], E[a,b], len(i), sum(i,i)] | E[a]",
       "\"x[S[1],E[a,b],len(1),sum(1,1)]\" | E[a]"},
      {"given a\nif b", "given | a; if | b"},
      {"given | if; given v a", "given | if; given | a"},
  }));
  INFO(text);
  CHECK(spelled_out(parse_kb(text)) == sentences);
}

TEST_CASE("a value that cannot be worked out is an error") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"let p = {(a, 1), (a, 2)}\nx[p[a]]", "2:3: error: this lookup finds several tuples"},
      {"let p = {(a, 1)}\nfor g in {a, b, c, d, e, f} if p[g] > 5: x[g]",
       "no tuple that starts with 'b'"},
      {"let w = [1]\nx[w[0]]", "this list has no member 0"},
      {"let w = {1}\nlet n = w[1]", "has nothing to look up"},
      {"let S = {1} | {(1, 2)}", "the members of this set are tuples of 2"},
      {"let n = max({})", "has no members"},
      {"let n = sum({a})", "a number is needed, not the word 'a'"},
      {"let n = 7.5 / 2", "an integer is needed here, but this is a decimal"},
      {"let n = sum([9223372036854775807, 1])", "overflow"},
      {"let S = {i for i in 1..1000000000}", "past the limit"},
      {"let S = 1..20000000 | {0}", "past the limit"},
      {"given k\nx[k] | y", "'k' is not supplied; give --let k=VALUE"},
      {"given t(a, b)\nlet t = 1..3", "must be a set of tuples of 2"},
      {"for i in 1..2: given t(a)", "outside of loops"},
      {"for i in 1..2:\n  if i > 1: a\nelse: b", "3:1: error: this follows no 'if'"},
      {"if 1 < 2:\na", "this branch has no body"},
  }));
  INFO(text);
  CHECK_THAT(messages_of(text), has(message));
}

TEST_CASE("a set's indices agree with a scan of its members") {
  Random random(25);
  const auto any_value = [&] {
    if (random.chance(0.3)) return Value(std::int64_t{random.below(7)} - 3);
    std::string word = random.coin() ? "a long shared start " : "w";
    for (auto count = random.below(10); count > 0; --count) word += random.coin() ? "a" : "é";
    return Value(word);
  };
  for (int round = 0; round < 200; ++round) {
    const std::size_t width = 1 + random.below(3);
    ValueSet set(random.coin() ? ValueSet::Kind::set : ValueSet::Kind::list, width);
    std::vector<std::vector<Value>> members;
    for (auto count = 1 + random.below(60); count > 0; --count) {
      std::vector<Value> member(width);
      std::ranges::generate(member, any_value);
      const bool is_new = set.is_list() || std::ranges::count(members, member) == 0;
      REQUIRE(set.add(member) == is_new);
      if (is_new) members.push_back(member);
    }
    for (std::size_t column = 0; column < width; ++column) {
      REQUIRE(set.order(column).size() == members.size());
      CHECK(std::ranges::is_sorted(set.order(column), {}, [&](std::size_t position) {
        return std::pair(members[position][column], members[position]);
      }));
      CHECK((set.least(column) == members[set.order(column).front()][column]));
      CHECK((set.most(column) == members[set.order(column).back()][column]));
    }
    const Value key = any_value();
    const auto fitting =
        std::ranges::count(members, key, [](const auto& member) { return member[0]; });
    std::vector<std::size_t> agreeing;
    for (std::size_t position = 0; position < members.size(); ++position) {
      if (members[position].back() == key) agreeing.push_back(position);
    }
    CHECK(std::ranges::equal(set.positions_with(width - 1, key), agreeing));
    const auto match = set.find({&key, 1});
    CHECK((!match ? 0 : match->is_alone ? 1 : 2) == std::min<std::ptrdiff_t>(fitting, 2));
  }
}

TEST_CASE("loops over a large table find the rows that a scan finds") {
  const std::string condition =
      GENERATE(as<std::string>(), "a == v", "b == v and a < 40", "a == v * v and b == v",
               "a == v or b == v", "c == 1 and (a == v or b == 7)", "c == v and a > 290");
  const std::string head =
      "let T = {(i * i mod 307, i mod 211, i mod 3) for i in 1..3000}\n"
      "for v in 0..9: for (a, b, c) in T";
  const KB kb = parse_kb(fmt::format("{} if {}: x[v,a,b,c]", head, condition));
  CHECK(kb.sentence_count() != 0);
  CHECK(spelled_out(kb) ==
        spelled_out(parse_kb(fmt::format("{}: if {}: x[v,a,b,c]", head, condition))));
}

TEST_CASE("a condition that skips passes gives what trying them all gives") {
  Random random(26);
  const std::vector<std::string> tests{"w[i] == j",
                                       "(i, j) in E",
                                       "i in {a for (a, _) in E if a > j}",
                                       "p[j] < i * 0.5",
                                       "p[i] == j",
                                       "len({b for (a, b) in E if a == i}) > j - 3",
                                       "i + j == 9",
                                       "j in (1..i) - {w[i]}",
                                       "p[i] >= p[j]"};
  for (int round = 0; round < 150; ++round) {
    std::string w;
    std::string p;
    std::string edges;
    for (int item = 0; item < 12; ++item) {
      w += fmt::format("{}, ", random.below(12));
      p += fmt::format("{}.{}, ", random.below(12), 5 * random.below(2));
      edges += fmt::format("({}, {}), ", random.below(12), random.below(12));
    }
    const auto pick = [&] {
      return (random.chance(0.3) ? "not " : "") + tests[random.below(tests.size())];
    };
    const std::string condition = pick() + (random.coin() ? " and " : " or ") + pick();
    const std::string head = fmt::format(
        "let w = [{}]; let p = [{}]; let E = {{{}}}\n"
        "for i in 1..12, j in {{12 - k for k in 0..11}}",
        w, p, edges);
    INFO(head << condition);
    CHECK(spelled_out(parse_kb(fmt::format("{} if {}: x[i,j]", head, condition))) ==
          spelled_out(parse_kb(fmt::format("{}: if {}: x[i,j]", head, condition))));
  }
}

}  // namespace
}  // namespace satkit::test
