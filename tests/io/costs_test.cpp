// Objectives in a KB, and the formats of other optimisers.

#include <string>
#include <vector>

#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"

namespace {

using namespace satkit;
using test::has;

std::string costs_text(const KB& kb) {
  std::string text;
  for (const Objective& objective : kb.objectives()) {
    for (const std::string& statement : to_statements(objective, kb.symbols()))
      text += statement + ';';
  }
  return text;
}

TEST_CASE("an objective brings its weights to the finest decimal") {
  KB kb = parse_kb("a | b");
  Objective price(Objective::Kind::maximize);
  price.add({3}, parse_formula("a", kb.symbols()));
  price.add({-250, 2}, parse_formula("a & b", kb.symbols()));
  price.add_constant({-5, 2});
  CHECK(price.decimals() == 2);
  CHECK(price.to_string(price.value(Assignment(2, Truth::is_true))) == "0.45");
  CHECK(price.to_string(price.value(Assignment(2, Truth::is_false))) == "-0.05");
  CHECK(price.to_string(1000) == "10");
  CHECK(price.to_string(0) == "0");
  CHECK_THROWS_WITH(price.add({INT64_MAX}, Clause()), has("overflows"));
  CHECK(price.size() == 2);

  kb.add_wish({2}, parse_formula("~a", kb.symbols()), 7);
  kb.add_objective(price);
  kb.add_wish({15, 1}, parse_formula("a => b", kb.symbols()));
  CHECK(costs_text(kb) ==
        "prefer 2: ~a;prefer 1.5: a => b;maximize sum(3*a, -2.5*(a & b)) - 0.05;");
  CHECK(kb.objectives()[0][0].line == 7);
  CHECK(kb.sentence_count() == 1);
  CHECK(costs_text(to_normal_form(kb, {NormalForm::dnf})) == costs_text(kb));
}

TEST_CASE("WCNF is read in both forms") {
  for (const char* text :
       {"c new\n3 -1 0\nh 1 2 0\n0 2 0\n7 0\n", "p wcnf 2 4 9\n3 -1 0\n9 1 2 0\n0 2 0\n7 0\n"}) {
    const Document document = parse_document(text, "", {.strict = true});
    CHECK(document.format == InputFormat::wcnf);
    CHECK(to_string(document.kb) == "[[1, 2]]");
    CHECK(costs_text(document.kb) == "prefer 3: ~1;prefer 0: 2;prefer 7: false;");
  }
  CHECK(parse_kb("p wcnf 1 1\n99 1 0\n").sentence_count() == 0);
  CHECK(parse_kb("p wcnf 1 1 18446744073709551615\n18446744073709551615 1 0\n").sentence_count() ==
        1);
}

TEST_CASE("a name decides between soft clauses and headerless DIMACS") {
  CHECK(parse_document("3 1 0\n", "a.wcnf.xz").format == InputFormat::wcnf);
  CHECK(parse_document("3 1 0\n", "a.wcnf/b.cnf").format == InputFormat::dimacs);
  CHECK(parse_document("3 1 0\n", "a.wcnf.cnf").format == InputFormat::dimacs);
  CHECK(parse_document("p cnf 3 1\n3 1 0\n", "a.wcnf").format == InputFormat::dimacs);
  CHECK(parse_document("h a\n", "a.kb").format == InputFormat::symbolic);
}

TEST_CASE("faults in WCNF are named") {
  const std::string heavy = "9223372036854775807 1 0\n";
  CHECK(parse_kb("h 1 0\n" + heavy + heavy).objectives()[0].size() == 2);
  CHECK_THROWS_WITH(parse_kb("h 1 0\n" + heavy + heavy + "1 1 0\n"),
                    has(":4:1: error: the sum of the weights"));
  CHECK_THROWS_WITH(parse_kb("h 1 0\n9223372036854775808 1 0\n"), has("2^63 - 1"));
  CHECK_THROWS_WITH(parse_kb("h 1 0\n2.5 1 0\n"), has("whole number"));
  CHECK_THROWS_WITH(parse_kb("h 1 0\n-2 1 0\n"), has("whole number"));
  CHECK_THROWS_WITH(parse_kb("h 1 0\n2 1\n3 1 0\n"), has(":2:1: error: no 0 ends"));
  CHECK_THROWS_WITH(parse_kb("h 1 0\n2 x 0\n"), has("'x' is no literal"));
  CHECK_THAT(parse_document("p wcnf 1 2 5\n5 1 0\n").warnings.at(0).cause, has("cut short"));
}

TEST_CASE("linear OPB is read") {
  const Document document = parse_document(
      "* #variable= 4 #constraint= 2\n* note\nmin: +2 x1 -3 ~x2 ;\n+1 x1 -1 x2 >= 0;\n2 x1\n+3*x3 "
      "= 3 ;\n",
      "", {.strict = true});
  CHECK(document.format == InputFormat::opb);
  CHECK(document.kb.symbols().user_count() == 4);
  CHECK(to_string(document.kb) == "x1 | ~x2; sum(2*x1, 3*x3) == 3");
  CHECK(costs_text(document.kb) == "minimize sum(2*x1, -3*~x2);");
  CHECK(parse_document("+1 x2 >= 1;\n").format == InputFormat::opb);
  CHECK(parse_document("min: 1 x2;\n").format == InputFormat::opb);
  CHECK_THROWS_WITH(parse_kb("+1 x1 x2 >= 1;\n"), has("non-linear"));
  CHECK_THROWS_WITH(parse_kb("* #variable= 1\nsoft: 3;\n"), has("WBO"));
  CHECK_THROWS_WITH(parse_kb("+1 x1 >= 1;\n+1 x2 >= 1"), has("ends where ';'"));
  CHECK_THROWS_WITH(parse_kb("+1 x1 >= 1;\n+1.5 x2 >= 1;"), has("whole number"));
  CHECK_THROWS_WITH(parse_kb("+9223372036854775807 x1 +1 x2 >= 2;\n"), has(":1:1:"));
}

TEST_CASE("the largest numbers are written so that they read back") {
  KB heavy = parse_kb("a | b");
  Objective cost(Objective::Kind::minimize);
  for (const char* name : {"a", "b"}) cost.add({INT64_MAX}, parse_formula(name, heavy.symbols()));
  cost.add_constant({5});
  heavy.add_objective(cost);
  CHECK_THAT(to_text(heavy, InputFormat::wcnf), has("c the objective's value is 5 + 1 * cost"));
  CHECK(parse_kb(to_text(heavy, InputFormat::wcnf)).objectives()[0].size() == 2);
  CHECK_NOTHROW(
      parse_kb(to_text(parse_kb("sum(9*~a, 2*b) > -9223372036854775807"), InputFormat::opb)));
}

TEST_CASE("WCNF and OPB are written with the same costs") {
  const KB kb = parse_kb("h 1 2 0\n3 -1 0\n4 -1 -2 0\n7 0\n");
  CHECK(to_text(kb, InputFormat::wcnf) == "h 1 2 0\n7 0\n3 -1 0\n4 -1 -2 0\n");
  CHECK(to_text(kb, InputFormat::opb) ==
        "* #variable= 4 #constraint= 3\nmin: +3 x1 +4 x3 +7 x4 ;\n+1 x1 +1 x2 >= 1 ;\n"
        "-1 x1 -1 x2 +1 x3 >= -1 ;\n+1 x4 >= 1 ;\n");
}

}  // namespace
