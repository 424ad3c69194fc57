#include "support/problems/sums.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "logic/bounds/bounds.hpp"
#include "logic/bounds/encoder.hpp"
#include "logic/bounds/linear_bound.hpp"
#include "logic/rewrite.hpp"
#include "reason/count/sums.hpp"
#include "satkit/count.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "satkit/reasoner.hpp"
#include "satkit/solve.hpp"
#include "satkit/truth_table.hpp"
#include "satkit/write.hpp"
#include "support/catch.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

constexpr std::array sum_encodings{BoundEncoding::by_size, BoundEncoding::diagram,
                                   BoundEncoding::totalizer, BoundEncoding::watchdog,
                                   BoundEncoding::adder};

bool compares_plainly(const WeightedSum& sum, std::span<const Literal> literals,
                      const Assignment& values) {
  std::int64_t total = 0;
  for (std::size_t index = 0; index < literals.size(); ++index) {
    if (values.is_true(literals[index])) total += sum.weights[index];
  }
  return std::array{total <= sum.bound, total<sum.bound, total >= sum.bound, total> sum.bound,
                    total == sum.bound,
                    total != sum.bound}[static_cast<std::size_t>(sum.comparison)];
}

std::vector<Literal> first_literals(std::size_t count) {
  std::vector<Literal> literals;
  literals.reserve(count);
  for (std::uint32_t index = 0; index < count; ++index) literals.emplace_back(Variable(index));
  return literals;
}

Symbols letters(std::size_t count) {
  Symbols symbols;
  for (std::size_t index = 0; index < count; ++index)
    symbols.intern(std::string(1, static_cast<char>('a' + index)));
  return symbols;
}

TEST_CASE("every encoding of a sum has its models, and unit propagation fixes every helper") {
  Random random(25);
  for (int round = 0; round < 1500; ++round) {
    const std::size_t variables = 1 + random.below(7);
    std::vector<Literal> literals = first_literals(random.chance(0.8) ? variables : 0);
    for (std::size_t extra = random.below(3); extra > 0; --extra)
      literals.emplace_back(Variable(random.below(variables)), random.coin());
    const WeightedSum sum = random_weighted_sum(random, literals.size());
    const Formula formula = sum_of(sum, literals);
    const BoundEncoding encoding = sum_encodings[random.below(sum_encodings.size())];
    Symbols symbols = letters(variables);
    const bool is_negated = random.coin();
    ClauseSet clauses;
    const Formula rest =
        encode_bounds(is_negated ? ~formula : formula, {symbols, clauses, encoding});
    const Formula spelled = eliminate_bounds(formula, static_cast<Spelling>(random.below(3)));
    INFO(to_string(formula, symbols) << ", encoding " << static_cast<int>(encoding));
    bool all_agree = true;
    for (std::uint64_t bits = 0; bits >> variables == 0; ++bits) {
      Assignment values(symbols.size());
      for (std::uint32_t index = 0; index < variables; ++index)
        values.set(Variable(index), (bits >> index) % 2 != 0);
      const bool holds = compares_plainly(sum, literals, values);
      all_agree &= formula.value(values) == to_truth(holds);
      all_agree &= spelled.value(values) == to_truth(holds);
      const bool is_consistent = propagate_units(clauses, values);
      all_agree &= (is_consistent && rest.value(values) == Truth::is_true) == (holds != is_negated);
      for (std::uint32_t index = 0; is_consistent && index < symbols.size(); ++index)
        all_agree &= values.value(Variable(index)) != Truth::unassigned;
    }
    REQUIRE(all_agree);
  }
}

TEST_CASE("unit propagation on a cap draws as much as each encoding promises") {
  Random random(26);
  for (int round = 0; round < 400; ++round) {
    const std::size_t size = 2 + random.below(14);
    LinearBound cap;
    for (const Literal literal : first_literals(size))
      cap.terms.push_back({literal, 1 + std::uint64_t{random.below(round % 2 == 0 ? 6 : 40)}});
    cap.most = random.below(cap.total());
    const BoundEncoding encoding = sum_encodings[random.below(4)];
    Symbols symbols = letters(size);
    ClauseSet clauses;
    BoundEncoder(symbols, clauses, encoding).require(normalised(cap));
    Assignment values(symbols.size());
    std::uint64_t used = 0;
    REQUIRE(propagate_units(clauses, values));
    random.shuffle(cap.terms);
    for (const LinearTerm term : cap.terms) {
      const bool fits = used + term.weight <= cap.most;
      if (encoding != BoundEncoding::watchdog) REQUIRE(values.is_true(~term.literal) == !fits);
      if (values.is_true(~term.literal)) continue;
      values.make_true(term.literal);
      REQUIRE(propagate_units(clauses, values) == fits);
      if (!fits) break;
      used += term.weight;
    }
  }
}

TEST_CASE("normalising merges, saturates, divides and finds counts") {
  const Literal a(Variable(0));
  const Literal b(Variable(1));
  const Literal c(Variable(2));
  const auto normal = [](std::vector<Literal> literals, std::vector<std::int64_t> weights,
                         TotalRange range) { return normalised(literals, weights, range); };
  CHECK(normal({a, b, a, ~b}, {2, 3, 2, 3}, {7, 7}) == LinearBound{{{a, 1}}, 1, 1});
  CHECK(normal({a, b, c}, {-20, 10, 10}, {0, 99}) == LinearBound{{{~a, 2}, {b, 1}, {c, 1}}, 2, 4});
  CHECK(normal({a, b, c}, {900, 3, 3}, {6, 999}) == LinearBound{{{a, 2}, {b, 1}, {c, 1}}, 2, 4});
  CHECK(normal({a, b, c}, {10, 11, 12}, {20, 99}) == LinearBound{{{a, 1}, {b, 1}, {c, 1}}, 2, 3});
  CHECK(normal({a, b, c}, {2, 4, 6}, {5, 5}).is_empty());
  CHECK(normal({a, ~a}, {3, 3}, {3, 3}) == LinearBound());

  KB kb(letters(3));
  tell(kb, sum_of({{5, 7, 9}, SumComparison::greater, 4}, first_literals(3)));
  REQUIRE(kb.clause_count() == 1);
  CHECK(Clause(kb[0]) == Clause{a, b, c});
}

TEST_CASE("a sum is printed as it was stated") {
  const Symbols symbols = letters(4);
  Formula formula;
  const Formula::Node a = formula.add_symbol(Variable(0));
  const Formula::Node b = formula.add_literal(Literal(Variable(1), false));
  const std::array operands{a, b, formula.add(Connective::conjunction, {a, b})};
  formula.add_sum({{1, -2, 0}, SumComparison::less, -1}, operands);
  CHECK(to_string(formula, symbols) == "sum(a, -2*~b, 0*(a & ~b)) < -1");
  const Formula prices = sum_of({{310, -5}, SumComparison::at_most, 1030, 2}, first_literals(2));
  CHECK(to_string(~prices, symbols) == "~(sum(3.10*a, -0.05*b) <= 10.30)");
  CHECK(to_string(implies(sum_of({}, {}), prices & Formula(Literal(Variable(3)))), symbols) ==
        "sum() <= 0 => (sum(3.10*a, -0.05*b) <= 10.30) & d");
}

TEST_CASE("a printed sum reads back as it was, whatever its symbols are called") {
  Random random(31);
  Symbols odd;
  for (const char* name : {"sum", "7", "2x", "Ann Lee", "w[1]", "for"}) odd.intern(name);
  for (int round = 0; round < 300; ++round) {
    KB kb(round % 3 == 0 ? letters(6) : round % 3 == 1 ? Symbols::numbered(6) : odd);
    tell(kb, random_formula_with_sums(random, 6, 2));
    WeightedSum prices = random_weighted_sum(random, 3);
    prices.decimal_places = random.below(4);
    tell(kb, sum_of(prices, first_literals(3)));
    const std::string text = to_text(kb, InputFormat::infix);
    INFO(text);
    const KB read = parse_kb(text);
    REQUIRE(read.symbols().user_count() == 6);
    REQUIRE(tt_count(read) == tt_count(kb));
  }
}

TEST_CASE("a sum takes totals up to 2^63 - 1 in size, and refuses larger ones") {
  const std::vector<Literal> literals = first_literals(3);
  CHECK_THROWS_WITH(sum_of({{INT64_MAX, -1, 1}}, literals), has("overflows"));
  CHECK_THROWS_WITH(sum_of({{INT64_MIN, 1, 1}}, literals), has("overflows"));
  CHECK_THROWS_WITH(sum_of({{1, 1}}, literals), has("a weight for each"));
  for (const BoundEncoding encoding : sum_encodings) {
    const WeightedSum widest{{INT64_MAX - 1, -INT64_MAX, 1}, SumComparison::equal, 0};
    Symbols symbols = letters(3);
    ClauseSet clauses;
    encode_bounds(sum_of(widest, literals), {symbols, clauses, encoding});
    KB kb(symbols);
    for (std::size_t index = 0; index < clauses.size(); ++index) kb.add_clause(clauses[index]);
    CHECK(count_models(kb).count == "2");
  }
}

TEST_CASE("a sum has a value before all of its operands have") {
  const std::vector<Literal> literals = first_literals(3);
  Assignment values(3);
  values.make_true(literals[0]);
  const auto value = [&](SumComparison comparison, std::int64_t bound) {
    return sum_of({{5, -2, 1}, comparison, bound}, literals).value(values);
  };
  CHECK(value(SumComparison::at_least, 3) == Truth::is_true);
  CHECK(value(SumComparison::greater, 3) == Truth::unassigned);
  CHECK(value(SumComparison::equal, 7) == Truth::is_false);
  CHECK(value(SumComparison::unequal, 2) == Truth::is_true);
}

TEST_CASE("nested sums keep their models in counts, tables, normal forms, files and proofs") {
  Random random(27);
  constexpr std::size_t variables = 6;
  for (int round = 0; round < 250; ++round) {
    KB kb(letters(variables));
    for (std::size_t more = 1 + random.below(3); more > 0; --more)
      tell(kb, random_formula_with_sums(random, variables, 1 + random.below(3)));
    INFO(to_string(kb));
    const Formula whole = to_formula(kb);
    const std::array forms{conjunction_of(to_cnf(whole)), to_dnf(whole), to_nnf(whole)};
    std::uint64_t count = 0;
    for (std::uint64_t bits = 0; bits >> variables == 0; ++bits) {
      const Assignment values = world(variables, bits);
      count += kb.value(values) == Truth::is_true ? 1 : 0;
      for (const Formula& form : forms) REQUIRE(form.value(values) == kb.value(values));
    }
    const std::string expected = std::to_string(count);
    REQUIRE(tt_count(kb) == count);
    REQUIRE(count_models(kb).count == expected);
    REQUIRE(count_models(to_normal_form(kb, {NormalForm::tseitin})).count == expected);
    using enum InputFormat;
    for (const InputFormat format : {dimacs, symbolic, list, infix, sexpr}) {
      REQUIRE(count_models(parse_kb(to_text(kb, format))).count == expected);
    }
    RecordedProof proof;
    REQUIRE(solve(kb).status == (count == 0 ? Status::unsat : Status::sat));
    if (solve(kb, {.proof = &proof}).status == Status::unsat)
      REQUIRE(proof.check(kb).cause.empty());
  }
}

TEST_CASE("the subsets within a budget are counted as a table of totals counts them") {
  Random random(29);
  constexpr std::size_t size = 60;
  WeightedSum budget{.bound = 1400};
  std::vector<std::uint64_t> ways(1401, 1);  // To stay within each budget.
  while (budget.weights.size() < size) {
    const std::size_t price = 1 + random.below(100);
    budget.weights.push_back(static_cast<std::int64_t>(price));
    for (std::size_t room = ways.size(); room-- > price;) ways[room] += ways[room - price];
  }
  KB kb;
  tell(kb, sum_of(budget, first_literals(size)));
  const CountResult result = count_models(kb);
  CHECK(result.count == std::to_string(ways.back()));
  CHECK(result.decisions == 0);
}

TEST_CASE("counting by totals gives the weights and probabilities that search on clauses does") {
  Random random(30);
  constexpr std::size_t variables = 10;
  std::size_t swept = 0;
  for (int round = 0; round < 60; ++round) {
    KB kb(letters(variables + 1));
    tell(kb, sum_of(random_weighted_sum(random, variables), first_literals(variables)));
    tell(kb, random_formula_with_sums(random, variables, 2));
    INFO(to_string(kb));
    CountOptions options{.weights = std::vector<LiteralWeight>()};
    for (const Literal literal : first_literals(variables + 1)) {
      if (random.coin())
        options.weights->push_back(
            {literal, std::array{"0.25", "0.5", "0", "-2"}[random.below(4)]});
    }
    swept +=
        counting::total_by_sums(kb, options, counting::Arithmetic::Precision::exact, {}) ? 1 : 0;
    const KB clauses = to_normal_form(kb, {NormalForm::tseitin});
    const CountResult result = count_models(kb, options);
    const CountResult expected = count_models(clauses, options);
    REQUIRE(result.status == expected.status);
    REQUIRE(result.weighted_count == expected.weighted_count);
    const Formula query = random_formula_with_sums(random, variables, 1);
    REQUIRE(probability(kb, query, options).fraction ==
            probability(clauses, query, options).fraction);
  }
  CHECK(swept > 20);
}

TEST_CASE("a reason names the sums that clash") {
  const std::vector<Literal> literals = first_literals(6);
  KB kb(letters(6));
  tell(kb, sum_of({{7, 5, 4, 4, 3, 2}, SumComparison::at_most, 11}, literals));
  tell(kb, sum_of({{1, 2, 3, 4, 5, 6}, SumComparison::unequal, 9}, literals));
  tell(kb, sum_of({{9, 6, 4, 5, 3, 1}, SumComparison::greater, 14}, literals));
  const Diagnosis diagnosis = Reasoner(kb).why();
  CHECK(diagnosis.clash.value_or(Reason()).sentences == std::vector<std::size_t>{0, 2});
}

TEST_CASE("the encoding of a sum stays near linear in its digits") {
  Random random(28);
  const auto literal_count = [&](std::size_t size, std::uint64_t spread) {
    WeightedSum sum;
    while (sum.weights.size() < size) {
      sum.weights.push_back(static_cast<std::int64_t>(100 + random.next() % spread));
      sum.bound += sum.weights.back() / 3;
    }
    KB kb;
    tell(kb, sum_of(sum, first_literals(size)));
    return kb.literal_count();
  };
  CHECK(literal_count(2000, 20) < 100 * 2000);
  CHECK(literal_count(1000, std::uint64_t{1} << 50) < 30 * 50 * 1000);
}

}  // namespace
}  // namespace satkit::test
