#include "satkit/kb.hpp"

#include "core/clause_set.hpp"
#include "satkit/error.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace satkit::test {

TEST_CASE("a clause has a value under a partial assignment") {
  const Clause clause = Clause::from_dimacs({1, -2, 3, 3});
  Assignment assignment;
  CHECK(assignment.value(clause) == Truth::unassigned);
  assignment.make_true(Literal::from_dimacs(-1));
  CHECK_FALSE(assignment.unit_literal(clause));
  assignment.make_true(Literal::from_dimacs(2));
  CHECK(assignment.unit_literal(clause) == Literal::from_dimacs(3));
  assignment.make_true(Literal::from_dimacs(-3));
  CHECK(assignment.value(clause) == Truth::is_false);
  assignment.make_true(Literal::from_dimacs(1));
  CHECK(assignment.value(clause) == Truth::is_true);
  CHECK_FALSE(assignment.unit_literal(clause));
  CHECK(assignment.value(Clause()) == Truth::is_false);
}

TEST_CASE("clauses normalize and know a tautology") {
  CHECK(Clause::from_dimacs({3, -1, 3}).normalized() == Clause::from_dimacs({-1, 3}));
  CHECK(Clause::from_dimacs({2, 1, -2}).is_tautology());
  CHECK_FALSE(Clause::from_dimacs({2, 1, 2}).is_tautology());
  CHECK_THROWS_AS(Clause::from_dimacs({0}), Error);
}

TEST_CASE("a KB prints on one line") {
  CHECK(to_string(kb_of({{1, 3, -4}, {4}, {2, -3}})) == "[[1, 3, -4], [4], [2, -3]]");
  CHECK(to_string(KB()) == "[]");
  KB kb;
  const Literal rain(kb.symbols().intern("rain"));
  const Literal wet(kb.symbols().intern("wet"));
  kb.add_clause(Clause{~rain, wet});
  CHECK(to_string(kb) == "[[-rain, wet]]");
}

TEST_CASE("a KB keeps each sentence's line and clauses") {
  KB kb;
  const Clause unit = Clause::from_dimacs({1});
  const std::vector<std::size_t> lines{2, 3, 3, 7, 0, 0, 1};
  for (const std::size_t line : lines) kb.add_clause(unit, line);
  kb.add_sentence(Formula(unit) & Formula(unit), std::vector{unit, unit}, 9);
  kb.add_clause(kb[0], 10);
  for (std::size_t index = 0; index < lines.size(); ++index) {
    CHECK(kb.sentence(index).line == lines[index]);
    CHECK(kb.sentence(index).first_clause == index);
  }
  CHECK(kb.sentence(7).end_clause == 9);
  CHECK(to_string(kb.sentence(7), kb) == "1 & 1");
  CHECK(kb.sentence(8).line == 10);
  CHECK(kb.sentence(8).first_clause == 9);
}

TEST_CASE("a sentence that is refused leaves nothing behind") {
  const Literal one = Literal::from_dimacs(1);
  const Clause too_high{~one, Literal::from_dimacs(5), Literal(Variable(max_variables))};
  KB kb;
  kb.add_clause(Clause{one}, 1);
  SECTION("a clause") { CHECK_THROWS_AS(kb.add_clause(too_high, 7), Error); }
  SECTION("a formula") {
    const std::vector clauses{Clause{~one}, too_high};
    CHECK_THROWS_AS(kb.add_sentence(Formula(~one), clauses, 7), Error);
  }
  kb.add_clause(Clause::from_dimacs({2}), 2);
  CHECK(to_string(kb) == "[[1], [2]]");
  CHECK(kb.variable_count() == 2);
  CHECK(kb.sentence(1).line == 2);
  CHECK(kb.value(Assignment(2, Truth::is_true)) == Truth::is_true);
}

TEST_CASE("symbols are ordered by number or by bytes, without helpers") {
  Symbols symbols = Symbols::numbered(2);
  symbols.add_helper();
  for (const char* name : {"b", "10", "B", "9", "2"}) symbols.intern(name);
  std::string order;
  for (const Variable variable : symbols.in_order()) order += symbols.name(variable) + ' ';
  CHECK(order == "1 2 9 10 B b ");
}

TEST_CASE("an unknown symbol's error suggests the nearest") {
  Symbols symbols;
  for (const char* name : {"WAR", "QR", "NSWG"}) symbols.intern(name);
  CHECK_THROWS_WITH(symbols.at("qr"), has("the nearest is 'QR'"));
}

TEST_CASE("formulas print with the brackets that they need") {
  const Symbols symbols = Symbols::numbered(3);
  const Formula a(Literal::from_dimacs(1));
  const Formula b(Literal::from_dimacs(2));
  CHECK(to_string(implies(implies(a, b), ~(a & b)), symbols) == "(1 => 2) => ~(1 & 2)");
  CHECK(to_string(iff(a, (a | b) & ~b), symbols) == "1 <=> (1 | 2) & ~2");
}

TEST_CASE("merged clauses hold each literal once") {
  const ClauseSet clauses = merged_clauses(kb_of({{2, 1, 2}, {1, -1}, {2}}), Tautologies::drop);
  REQUIRE(clauses.size() == 2);
  CHECK(Clause(clauses[0]) == Clause::from_dimacs({2, 1}));
  const Occurrences occurrences(clauses);
  CHECK(occurrences[Literal::from_dimacs(2)].size() == 2);
  CHECK(occurrences[Literal::from_dimacs(-1)].empty());
}

}  // namespace satkit::test
