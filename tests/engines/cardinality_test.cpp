#include "engines/cardinality/cardinality.hpp"

#include <algorithm>
#include <array>

#include "satkit/generate.hpp"
#include "support/catch.hpp"
#include "support/problems/cardinality.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"
#include "support/shell.hpp"

namespace satkit::cardinality {
namespace {

using namespace test;

constexpr std::array encodings{AtMost::subsets, AtMost::sequential, AtMost::banded};

// Tries both values of each variable, and turns back at a false clause.
bool has_model(const KB& kb, Assignment values = {}) {
  for (bool is_changed = true; is_changed;) {
    is_changed = false;
    for (const ClauseView clause : kb) {
      if (values.value(clause) == Truth::is_false) return false;
      const std::optional<Literal> unit = values.unit_literal(clause);
      if (unit) values.make_true(*unit);
      is_changed |= unit.has_value();
    }
  }
  for (const ClauseView clause : kb) {
    if (values.value(clause) == Truth::is_true) continue;
    const Literal open = *std::ranges::find_if(
        clause, [&](Literal literal) { return values.value(literal) == Truth::unassigned; });
    values.make_true(open);
    if (has_model(kb, values)) return true;
    values.make_true(~open);
    return has_model(kb, values);
  }
  return true;
}

// Whether an argument is found. Its proof must then hold, step by step.
bool is_refuted(const KB& kb) {
  RecordedProof proof;
  const CardinalityResult result = refute_by_cardinality(kb, &proof);
  if (result.argument) {
    REQUIRE_THAT(proof.check(kb).cause, Catch::Matchers::Equals(""));
  } else {
    REQUIRE(proof.steps.empty());
  }
  return result.argument.has_value();
}

void spoil(CardinalityProblem& problem, Random& random) {
  auto& clauses = problem.clauses;
  // Half of the changes go to the first clauses, which are the pigeons'.
  const std::size_t index =
      random.below(random.coin() ? clauses.size() : std::min<std::size_t>(clauses.size(), 4));
  const int variable =
      1 + static_cast<int>(random.below(static_cast<std::size_t>(problem.variable_count)));
  const int literal = random.coin() ? variable : -variable;
  switch (random.below(6)) {
    case 0:
    case 1:
      clauses.erase(clauses.begin() + static_cast<std::ptrdiff_t>(index));
      break;
    case 2:
      clauses[index].push_back(literal);
      break;
    case 3:
      clauses[index].push_back(++problem.variable_count);
      break;
    case 4:
      clauses[index].back() = literal;
      break;
    default:
      problem.add_noise(1, 1 + random.below(3), random);
  }
}

CardinalityProblem small_problem(Random& random) {
  const AtMost encoding = encodings[random.below(encodings.size())];
  if (random.chance(0.1)) return chessboard(4, encoding);
  if (random.chance(0.1)) return colouring(6, 0.4, 4, 3, random);
  const std::size_t capacity = 1 + random.below(3);
  const std::size_t holes = 2 + random.below(capacity == 1 ? 3 : 4 - capacity);
  const std::size_t pigeons = holes * capacity + 1 + (random.chance(0.3) ? 1 : 0);
  return pigeons_in_holes({pigeons, holes, capacity, encoding, random.chance(0.3)});
}

void check_near_misses(int rounds, std::uint64_t seed) {
  Random random(seed);
  int refuted = 0;
  int satisfiable = 0;
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    CardinalityProblem problem = small_problem(random);
    for (std::size_t count = 1 + random.below(2); count > 0; --count) spoil(problem, random);
    const bool is_satisfiable = has_model(problem.kb());
    const KB kb = problem.disguised(random);
    if (is_satisfiable) {
      ++satisfiable;
      REQUIRE_FALSE(refute_by_cardinality(kb).argument);
    } else if (is_refuted(kb)) {
      ++refuted;
    }
  }
  CHECK(refuted > rounds / 10);
  CHECK(satisfiable > rounds / 4);
}

TEST_CASE("pigeonholes are refuted in any encoding and disguise, with a proof") {
  Random random(1);
  for (const AtMost encoding : encodings) {
    for (const auto& [holes, capacity] : {std::pair(4U, 1U), {9, 1}, {4, 2}, {6, 2}, {4, 3}}) {
      for (const bool one_hole_each : {false, true}) {
        CAPTURE(encoding, holes, capacity, one_hole_each);
        PigeonholeShape shape{holes * capacity + 1, holes, capacity, encoding, one_hole_each};
        CHECK(is_refuted(pigeons_in_holes(shape).disguised(random)));
        --shape.pigeons;
        CHECK_FALSE(is_refuted(pigeons_in_holes(shape).disguised(random)));
      }
    }
  }
}

TEST_CASE("large pigeonholes give the whole argument") {
  Random random(2);
  for (const PigeonholeShape& shape : {PigeonholeShape{51, 50, 1, AtMost::subsets},
                                       PigeonholeShape{121, 120, 1, AtMost::sequential},
                                       PigeonholeShape{41, 20, 2, AtMost::sequential}}) {
    const auto argument = refute_by_cardinality(pigeons_in_holes(shape).disguised(random)).argument;
    REQUIRE(argument);
    CHECK(argument->clauses.size() == shape.pigeons);
    CHECK(argument->groups.size() == shape.holes);
  }
  CHECK(refute_by_cardinality(to_kb(pigeonhole(41, 20, 2))).argument);
}

TEST_CASE("the mutilated chessboard is refuted, and a board that can be covered is not") {
  Random random(3);
  for (const AtMost encoding : encodings) {
    for (const std::size_t size : {6, 8, 12}) {
      CAPTURE(encoding, size);
      CHECK(is_refuted(chessboard(size, encoding).disguised(random)));
      CHECK_FALSE(is_refuted(chessboard(size, encoding, false).disguised(random)));
    }
  }
}

TEST_CASE("a clique in a graph needs as many colours as it has vertices") {
  Random random(4);
  CHECK(is_refuted(colouring(60, 0.2, 9, 8, random).disguised(random)));
  CHECK_FALSE(is_refuted(colouring(60, 0.2, 9, 9, random).disguised(random)));
}

TEST_CASE("an argument is found inside a larger formula") {
  Random random(5);
  for (const AtMost encoding : encodings) {
    for (const std::size_t capacity : {1, 2}) {
      CAPTURE(encoding, capacity);
      CardinalityProblem problem = pigeons_in_holes({8 * capacity + 1, 8, capacity, encoding});
      problem.add_apart(to_kb(queens(10)));
      problem.add_apart(to_kb(random_sat({.variables = 1000, .clauses = 2000})));
      problem.add_noise(500, 3, random);
      CHECK(is_refuted(problem.disguised(random)));
    }
  }
}

TEST_CASE("holes may differ in capacity and encoding") {
  Random random(6);
  CardinalityProblem problem;
  for (int pigeon = 0; pigeon < 11; ++pigeon) problem.clauses.push_back(problem.new_variables(6));
  for (std::size_t hole = 0; hole < 6; ++hole) {
    std::vector<int> column(11);
    for (std::size_t pigeon = 0; pigeon < 11; ++pigeon) {
      column[pigeon] = problem.clauses[pigeon][hole];
    }
    problem.add_at_most(std::array<std::size_t, 6>{1, 2, 3, 2, 1, 1}[hole], column,
                        encodings[hole % 3]);
  }
  CHECK(is_refuted(problem.disguised(random)));
}

TEST_CASE("a clause may have several literals in one group") {
  Random random(7);
  CardinalityProblem problem;
  std::vector<std::vector<int>> holes(4);
  for (int pigeon = 0; pigeon < 5; ++pigeon) {
    problem.clauses.push_back(problem.new_variables(8));
    for (std::size_t way = 0; way < 8; ++way) holes[way / 2].push_back(problem.clauses.back()[way]);
  }
  for (const std::vector<int>& hole : holes) problem.add_at_most(1, hole, AtMost::subsets);
  CHECK(is_refuted(problem.disguised(random)));
}

TEST_CASE("facts can close a hole") {
  CardinalityProblem problem = pigeons_in_holes({6, 6});
  CHECK_FALSE(is_refuted(problem.kb()));
  for (int pigeon = 0; pigeon < 6; ++pigeon) problem.clauses.push_back({-(6 * pigeon + 1)});
  CHECK(is_refuted(problem.kb()));
}

TEST_CASE("clauses that share a literal, or have one outside the groups, prove nothing") {
  CHECK_FALSE(is_refuted(kb_of({{1, 2}, {1, 3}, {-1, -2}, {-1, -3}, {-2, -3}})));
  CardinalityProblem problem = pigeons_in_holes({6, 5});
  problem.clauses.front().push_back(++problem.variable_count);
  CHECK_FALSE(is_refuted(problem.kb()));
  for (const std::uint64_t size : {4, 5, 8, 20}) CHECK_FALSE(is_refuted(to_kb(queens(size))));
}

TEST_CASE("no near miss with a model is refuted") { check_near_misses(600, 8); }
TEST_CASE("no near miss with a model is refuted, at length", "[.long]") {
  check_near_misses(10'000, 9);
}

TEST_CASE("no random formula with a model is refuted") {
  Random random(10);
  for (int round = 0; round < 2000; ++round) {
    const KB kb =
        random_kb(random, {.variables = 8, .clauses = 6 + random.below(20), .shortest = 2});
    if (is_refuted(kb)) REQUIRE(status_of(kb) == Status::unsat);
  }
}

TEST_CASE("a matching gives phases that satisfy the clauses and the groups") {
  Random random(11);
  for (const AtMost encoding : encodings) {
    CAPTURE(encoding);
    for (const CardinalityProblem& problem :
         {pigeons_in_holes({12, 12, 1, encoding}), pigeons_in_holes({12, 6, 2, encoding}),
          chessboard(10, encoding, false)}) {
      const KB kb = problem.disguised(random);
      Assignment values;
      for (const Literal phase : refute_by_cardinality(kb).phases) {
        REQUIRE(values.value(phase) == Truth::unassigned);
        values.make_true(phase);
      }
      CHECK(std::ranges::all_of(kb, [&](ClauseView clause) {
        return clause.size() < 4 || values.value(clause) == Truth::is_true;
      }));
      CHECK(has_model(kb, values));
    }
  }
}

TEST_CASE("the argument is put in words") {
  const KB kb = to_kb(pigeonhole(3, 2));
  const auto argument = refute_by_cardinality(kb).argument;
  REQUIRE(argument);
  const std::vector<std::string> lines = explain(*argument, kb);
  CHECK(lines.front() == "these 3 clauses need more than these 2 groups allow");
  CHECK(std::ranges::count(lines, "  clause 1: 1 | 2") == 1);
  CHECK(std::ranges::count(lines, "  at most 1 of 2, 4, 6") == 1);
}

TEST_CASE("work stays in step with a formula that holds no argument") {
  CardinalityProblem chain;
  chain.clauses.push_back(chain.new_variables(100'000));
  for (int variable = 100'000; variable > 1; --variable)
    chain.clauses.push_back({1 - variable, -variable});
  for (const KB& kb : {chain.kb(), to_kb(random_sat({.variables = 20'000, .clauses = 80'000}))}) {
    CHECK(refute_by_cardinality(kb).work < 4 * kb.literal_count());
  }
  CHECK(refute_by_cardinality(kb_of({{1, 200'000'000}})).work == 0);
}

TEST_CASE("a wrong guess at a group by subsets earns no work") {
  // Jobs on one machine, with times in the order encoding: a flag is in a clause for each time.
  constexpr int jobs = 10;
  constexpr int times = 500;
  CardinalityProblem shop;
  const auto starts_after = [](int job, int time) { return 1 + job * times + time; };
  shop.new_variables(jobs * times);
  for (int job = 0; job < jobs; ++job) {
    for (int time = 1; time < times; ++time) {
      shop.clauses.push_back({starts_after(job, time - 1), -starts_after(job, time)});
    }
    for (int other = 0; other < job; ++other) {
      const int goes_first = shop.new_variables(1).front();
      for (int time = 5; time < times; ++time) {
        shop.clauses.push_back(
            {-goes_first, -starts_after(job, time - 5), starts_after(other, time)});
        shop.clauses.push_back(
            {goes_first, -starts_after(other, time - 5), starts_after(job, time)});
      }
    }
  }
  const KB kb = shop.kb();
  CHECK(refute_by_cardinality(kb).work < 4 * kb.literal_count());
}

TEST_CASE("the cardinality engine heeds its limits") {
  const Limits past{.deadline = Limits::Clock::now()};
  CHECK_FALSE(refute_by_cardinality(to_kb(pigeonhole(9, 8)), {}, past).argument);
}

TEST_CASE("drat-trim accepts the proofs", "[.needs-drat-trim]") {
  Random random(12);
  const Shell shell;
  for (const CardinalityProblem& problem :
       {pigeons_in_holes({16, 15}), pigeons_in_holes({9, 4, 2}), chessboard(8, AtMost::subsets),
        pigeons_in_holes({9, 8, 1, AtMost::sequential}),
        pigeons_in_holes({13, 4, 3, AtMost::sequential})}) {
    const KB kb = problem.disguised(random);
    RecordedProof proof;
    REQUIRE(refute_by_cardinality(kb, &proof).argument);
    shell.write("problem.cnf", dimacs_text(kb));
    shell.write("proof.drat", proof.text());
    CHECK_THAT(shell.run("drat-trim problem.cnf proof.drat").out, has("s VERIFIED"));
  }
}

}  // namespace
}  // namespace satkit::cardinality
