// Plain, projected and weighted counts against brute force, with each method on and off.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>

#include <fmt/format.h>

#include "reason/count/problem.hpp"
#include "reason/count/search/clause_splitter.hpp"
#include "reason/count/search/counter.hpp"
#include "reason/count/search/decomposition.hpp"
#include "satkit/generate.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "satkit/truth_table.hpp"
#include "support/catch.hpp"
#include "support/problems/counting.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

CountResult weigh(const std::string& text) {
  const Document document = parse_document(text, "", {.counting = true});
  return count_models(document.kb, {.weights = document.weights});
}

std::string weights_text(const std::string& of_true, const std::string& of_false,
                         int variable = 1) {
  return fmt::format("c p weight {0} {1} 0\nc p weight -{0} {2} 0\n", variable, of_true, of_false);
}

TEST_CASE("counts agree with brute force, whichever methods are on") {
  Random random(18);
  for (int round = 0; round < test::scaled(1500); ++round) {
    const CountingProblem problem = random_counting_problem(random, 13);
    const CountResult result =
        counting::count_by(random_methods(random), problem.kb, problem.options, {});
    CAPTURE(round, to_string(problem.kb));
    const std::string expected = summary_of(count_by_brute_force(problem));
    REQUIRE(summary_of(result) == expected);
    REQUIRE(summary_of(count_plainly(problem)) == expected);
  }
}

TEST_CASE("on problems that take learning and caching, all methods agree with a plain counter") {
  Random random(19);
  std::uint64_t cache_hits = 0;
  for (int round = 0; round < 150; ++round) {
    const CountingProblem problem = random_counting_problem(random, 70);
    const CountResult result =
        counting::count_by(random_methods(random), problem.kb, problem.options, {});
    CAPTURE(round, to_string(problem.kb));
    REQUIRE(summary_of(result) == summary_of(count_plainly(problem)));
    cache_hits += result.cache_hits;
  }
  CHECK(cache_hits > 1000);
}

// Two crowded pigeon lofts, in which a shared symbol may close a hole or admit a pigeon. So parts
// without a model come up again and again, alone and beside others.
KB random_lofts(Random& random) {
  std::string text;
  for (const char loft : {'p', 'q'}) {
    const auto holes = 3 + random.below(2);
    text += fmt::format("for h in 1..{0}: atmost(1, {1}[i,h] for i in 0..{0})\n", holes, loft);
    for (std::uint64_t pigeon = 0; pigeon <= holes; ++pigeon) {
      const std::string excuse =
          random.below(3) == 0 ? fmt::format("s{}", random.below(4)) : "false";
      text += fmt::format("{} | any({}[{},h] for h in 1..{})\n", excuse, loft, pigeon, holes);
      text += fmt::format("~s{} | ~{}[{},{}]\n", random.below(4), loft, pigeon,
                          1 + random.below(holes));
    }
  }
  return parse_kb(text);
}

// With 1 false, the part on 6 to 9 has no model. Implied clauses, as if learnt, make the search
// fail within the part on 3 to 5, which comes again with 1 true.
TEST_CASE("a part is not blamed for the failure of one that waits") {
  using namespace counting;
  KB kb = kb_of({{1, 2},
                 {-1, 2},
                 {2, 3},
                 {3, 4},
                 {4, 5},
                 {1, 6, 7},
                 {1, 6, -7},
                 {1, -6, 7},
                 {1, -6, -7},
                 {7, 8, 9}});
  const Limits limits;
  const CountProblem given = problem_of(kb, {}, Arithmetic::Precision::exact, limits);
  for (const ClauseView implied : kb_of({{1, 4, 8}, {1, 4, -8}, {1, -4, 8}, {1, -4, -8}}))
    kb.add_clause(implied);
  const auto make_splitter = [&](CountProblem& problem, const LearningPropagator& propagator) {
    problem.clauses = given.clauses;
    PerVariable<double> priorities(kb.variable_count());
    priorities[Variable(0)] = 1000;
    return std::make_unique<ClauseSplitter>(problem, propagator, priorities, false, limits);
  };
  CountResult statistics;
  Counter counter(problem_of(kb, {}, Arithmetic::Precision::exact, limits), make_splitter, 1 << 20,
                  statistics, limits);
  CHECK(to_digits(counter.run(UINT64_MAX)->sum) == std::to_string(*tt_count(kb)));
}

TEST_CASE("counts are right where many parts have no model") {
  Random random(22);
  for (int round = 0; round < test::scaled(100); ++round) {
    const KB kb = random_lofts(random);
    CAPTURE(round, to_string(kb));
    REQUIRE(counting::count_by({.tree_search = false}, kb, {}, {}).count ==
            std::to_string(*tt_count(kb)));
  }
}

TEST_CASE("dense puzzles are counted without doing work twice") {
  const CountResult pigeons = count_models(to_kb(pigeonhole(9, 9)));
  CHECK(pigeons.count == "362880");
  CHECK(pigeons.decisions < 120'000);
  const CountResult board = count_models(to_kb(queens(11)));
  CHECK(board.count == "2680");
  CHECK(board.decisions < 30'000);
}

TEST_CASE("weighted counts are exact, or say that they are rounded") {
  const auto check = [](const std::string& text, const std::string& sum, bool is_rounded) {
    CAPTURE(text.substr(0, 200));
    const CountResult result = weigh(text);
    CHECK(result.weighted_count == sum);
    CHECK(result.is_rounded == is_rounded);
    CHECK(result.status == Status::sat);
    CHECK_FALSE(result.count);
  };
  const std::string first_true = "p cnf 1 1\n1 0\n";
  check("p cnf 2 1\n1 2 0\nc p weight 1 0.3 0\nc p weight -2 1/4 0\n", "0.825", false);
  check(first_true + weights_text("2/3", "1"), "0.666666666666666666666666666667", true);
  check(first_true + weights_text("-1.5e-400", "7"), "-1.5e-400", false);
  check(first_true + weights_text("12e3", "1"), "12000", false);
  check(first_true + weights_text("0." + std::string(40, '9'), "1"), "1", true);
  check(first_true + weights_text("0", "1"), "0", false);
  check("p cnf 1 0\n" + weights_text("0.5", "-1/2"), "0", false);
  check("p cnf 1 0\n" + weights_text("1e500", "1e-500"), "1e+500", true);
  check("p cnf 1 0\n" + weights_text("1." + std::string(99, '0') + "1", "-1"), "1e-100", false);
  check("p cnf 2 1\n1 2 0\n" + weights_text("1e-90", "1") + weights_text("1e-90", "1", 2), "2e-90",
        true);

  std::string many = "p cnf 2000 0\n";
  for (int variable = 1; variable <= 2000; ++variable)
    many += weights_text("0.03", "0.07", variable);
  CHECK(weigh(many).weighted_count == "1e-2000");
  CHECK(weigh("c t wmc\np cnf 1 2\n1 0\n-1 0\n").status == Status::unsat);
  CHECK_THROWS_WITH(count_models(kb_of({{1}}), {.weights = {{{Literal(), "half"}}}}),
                    has("no weight"));
}

TEST_CASE("the solver answers for a formula without a model") {
  const CountResult result =
      count_models(to_kb(pigeonhole(15, 14)), {}, Limits::after(std::chrono::minutes(1)));
  CHECK(result.count == "0");
  CHECK(result.decisions < 50'000);
}

TEST_CASE("the outputs of a circuit cost no search") {
  Random random(3);
  const CountResult result =
      counting::count_by({.first_search = 0}, random_circuit(random, 60, 2000), {}, {});
  CHECK(result.count == std::to_string(std::uint64_t{1} << 60));
  CHECK(result.decisions < 1000);
}

TEST_CASE("counting calls are counted without listing their models") {
  const CountResult chosen = count_models(parse_kb("exactly(20, x[i] for i in 1..60)"));
  CHECK(chosen.count == "4191844505805495");
  CHECK(chosen.decisions < 200'000);
  const std::string permutations =
      "for r in 1..9: exactly(1, p[r,c] for c in 1..9)\n"
      "for c in 1..9: exactly(1, p[r,c] for r in 1..9)\n";
  const CountResult arranged = count_models(parse_kb(permutations));
  CHECK(arranged.count == "362880");
  CHECK(arranged.decisions < 100'000);
}

TEST_CASE("a decomposition holds every clause, and effort makes it cheaper") {
  Random random(21);
  const Limits limits;
  Pacer pacer(limits);
  double gain = 1;
  for (int round = 0; round < 20; ++round) {
    const ClauseSet clauses =
        merged_clauses(random_circuit(random, 20, 10 + random.below(200)), Tautologies::drop);
    const counting::Decomposition quick = counting::decompose(clauses, 0, pacer);
    const counting::Decomposition tree = counting::decompose(clauses, 200'000, pacer);
    REQUIRE(tree.order.size() == clauses.variable_count());
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      const auto position = [&](Literal literal) {
        return tree.positions[literal.variable().index()];
      };
      const Literal first = std::ranges::min(clauses[index], {}, position);
      for (const Literal literal : clauses[index]) {
        REQUIRE(std::ranges::count(tree.separators[first.variable().index()],
                                   literal.variable().index()) == (literal == first ? 0 : 1));
      }
    }
    REQUIRE(tree.cost <= quick.cost);
    gain *= quick.cost / tree.cost;
  }
  CHECK(gain > 10);
}

TEST_CASE("a probability is the query's share of the weight") {
  Random random(20);
  for (int round = 0; round < 200; ++round) {
    CountingProblem problem = random_counting_problem(random, 8);
    problem.options.projection.reset();
    const Formula query = random_formula(random, problem.kb.variable_count(), 3);
    const Probability found = probability(problem.kb, query, problem.options);
    CAPTURE(to_string(problem.kb), to_string(query, problem.kb.symbols()));
    REQUIRE(found.verdict == verdict_of(problem.kb, query));
    const std::int64_t all = weigh_by_brute_force(problem).sum;
    tell(problem.kb, query);
    if (problem.kb.symbols().helper_count() > 0) continue;
    const std::int64_t holds = weigh_by_brute_force(problem).sum;
    std::string fraction;
    if (all != 0) {
      const std::int64_t common = all < 0 ? -std::gcd(holds, all) : std::gcd(holds, all);
      fraction =
          std::to_string(holds / common) + (all == common ? "" : fmt::format("/{}", all / common));
    }
    REQUIRE(found.fraction == fraction);
  }
}

}  // namespace
}  // namespace satkit::test
