// All probabilities at once, and samples.

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "reason/count/problem.hpp"
#include "satkit/count.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "support/catch.hpp"
#include "support/problems/colouring.hpp"
#include "support/problems/shapes.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

struct WeighedProblem {
  KB kb;
  CountOptions options;
  std::vector<Variable> shown;
};

// Small enough for brute force, with gates and equivalences for simplification to find.
WeighedProblem draw_weighed_problem(Random& random, bool allows_negative) {
  constexpr std::size_t size = 10;
  WeighedProblem problem{random_kb(random, {size - 1, random.below(12), 2, 4})};
  KB& kb = problem.kb;
  kb.symbols().extend_to(size);
  const auto draw = [&] { return Literal(Variable(random.below(size - 1)), random.coin()); };
  for (std::size_t gates = random.below(4); gates > 0; --gates) {
    const Literal output = draw();
    const Literal first = draw();
    const Literal second = random.coin() ? first : draw();
    kb.add_clause(Clause{~output, first});
    kb.add_clause(Clause{~output, second});
    kb.add_clause(Clause{output, ~first, ~second});
  }
  const bool projects = random.coin();
  const bool weighs = random.coin();
  if (weighs) problem.options.weights.emplace();
  for (std::uint32_t index = 0; index < size; ++index) {
    if (projects && random.chance(0.4)) continue;
    problem.shown.emplace_back(index);
    if (!weighs || random.coin()) continue;
    for (const bool value : {true, false}) {
      const int weight = random.chance(0.06) ? (allows_negative && random.coin() ? -1 : 0)
                                             : static_cast<int>(1 + random.below(3));
      problem.options.weights->push_back({Literal(Variable(index), value), std::to_string(weight)});
    }
  }
  if (projects) problem.options.projection = problem.shown;
  if (random.chance(0.2)) problem.options.cache_bytes = random.below(2000);
  return problem;
}

std::uint64_t shown_bits(const Assignment& model, const std::vector<Variable>& shown) {
  std::uint64_t bits = 0;
  for (const Variable variable : shown)
    bits |= (model.is_true(variable) ? 1U : 0U) << variable.index();
  return bits;
}

// By brute force.
std::map<std::uint64_t, std::int64_t> weights_of_worlds(const WeighedProblem& problem) {
  std::map<std::uint64_t, std::int64_t> worlds;
  for (const Assignment& model : all_models(problem.kb)) {
    std::int64_t weight = 1;
    for (const auto& [literal, text] :
         problem.options.weights.value_or(std::vector<LiteralWeight>())) {
      if (model.is_true(literal)) weight *= std::stoi(text);
    }
    worlds[shown_bits(model, problem.shown)] = weight;
  }
  return worlds;
}

TEST_CASE("all probabilities at once agree with brute force") {
  Random random(1);
  for (unsigned round = 0; round < scaled(1500U); ++round) {
    CAPTURE(round);
    const WeighedProblem problem = draw_weighed_problem(random, true);
    std::vector<Variable> asked = problem.shown;
    if (random.coin()) std::erase_if(asked, [&](Variable) { return random.coin(); });
    const auto worlds = weights_of_worlds(problem);
    const std::vector<Probability> found = probabilities(problem.kb, asked, problem.options);
    REQUIRE(found.size() == asked.size());
    for (std::size_t place = 0; place < asked.size(); ++place) {
      std::int64_t part = 0;
      std::int64_t whole = 0;
      for (const auto& [bits, weight] : worlds) {
        whole += weight;
        if ((bits >> asked[place].index() & 1) != 0) part += weight;
      }
      std::string fraction;
      if (whole != 0) {
        const std::int64_t common = std::gcd(part, whole) * (whole < 0 ? -1 : 1);
        fraction = std::to_string(part / common);
        if (whole != common) fraction += '/' + std::to_string(whole / common);
      }
      REQUIRE(found[place].fraction == fraction);
      REQUIRE(found[place].verdict == verdict_of(problem.kb, Formula(Literal(asked[place]))));
    }
  }
}

TEST_CASE("probabilities from a long search agree with a count for each") {
  Random random(1);
  KB grid = grid_colouring(6, 7);
  grid.add_clause(Clause::from_dimacs({1, 17, 50}));
  KB circuit;
  const Shape shape = miter(random, 14, 60, 0.3, 0.1);
  for (const Clause& clause : shape.clauses) circuit.add_clause(clause);
  for (const KB& kb : {grid, circuit, random_kb(random, {60, 200, 3, 3})}) {
    const std::vector<Variable> symbols = kb.symbols().in_order();
    const std::vector<Probability> found = probabilities(kb, symbols);
    for (std::size_t place = 0; place < symbols.size(); place += 11) {
      CHECK(found[place].fraction == probability(kb, Formula(Literal(symbols[place]))).fraction);
    }
  }
}

TEST_CASE("a bound that is counted as stated agrees with brute force") {
  Random random(3);
  int as_stated = 0;
  for (unsigned round = 0; round < scaled(600U); ++round) {
    CAPTURE(round);
    WeighedProblem problem = draw_weighed_problem(random, false);
    problem.options.weights.reset();
    Formula bound;
    std::vector<Formula::Node> operands;
    WeightedSum sum{.comparison = static_cast<SumComparison>(random.below(6)),
                    .bound = std::int64_t{random.below(12)} - 2};
    for (std::size_t size = problem.shown.empty() ? 0 : 4 + random.below(8); size > 0; --size) {
      const Variable variable = problem.shown[random.below(problem.shown.size())];
      operands.push_back(bound.add_literal(Literal(variable, random.coin())));
      sum.weights.push_back(std::int64_t{random.below(9)} - 2);
    }
    constexpr std::array counts{Connective::at_most, Connective::at_least, Connective::exactly};
    if (random.coin()) {
      bound.add_sum(sum, operands);
    } else {
      bound.add_cardinality(counts[random.below(3)], static_cast<std::int32_t>(random.below(6)),
                            operands);
    }
    std::set<std::uint64_t> worlds;
    for (const Assignment& model : all_models(problem.kb)) {
      if (bound.value(model) == Truth::is_true) worlds.insert(shown_bits(model, problem.shown));
    }
    tell(problem.kb, bound);
    const counting::Methods methods{.least_bound_clauses = 1};
    CountResult result = counting::count_by(methods, problem.kb, problem.options, {});
    REQUIRE(result.count == std::to_string(worlds.size()));
    REQUIRE((result.status == Status::sat) == !worlds.empty());
    if (counting::total_around_bound(problem.kb, problem.options, {methods, 1 << 20, result, {}})) {
      ++as_stated;
    }
  }
  CHECK(as_stated > static_cast<int>(scaled(200U)));
}

TEST_CASE("large bounds are counted without a search through their helpers") {
  // No two of the 40 are neighbours: 81 places for them, which is C(81, 40).
  const CountResult apart =
      count_models(parse_kb("exactly(40, x[1..120])\nfor i in 1..119: ~(x[i] & x[i+1])"));
  CHECK(apart.count == "212392290424395860814420");
  CHECK(apart.decisions < 2000);
  CHECK(count_models(parse_kb("exactly(1, x[1..3000])")).decisions == 0);
}

// Pearson's statistic lies within five standard deviations of its mean. Rare worlds form one class.
void require_fair(const WeighedProblem& problem, std::uint64_t count, std::uint64_t seed) {
  const auto worlds = weights_of_worlds(problem);
  double whole = 0;
  for (const auto& [bits, weight] : worlds) whole += static_cast<double>(weight);
  std::map<std::uint64_t, double> seen;
  const auto draw = [&] {
    const auto note = [&](const Assignment& model) {
      const std::uint64_t bits = shown_bits(model, problem.shown);
      if (!satisfies_clauses(problem.kb, model) || worlds.at(bits) == 0) FAIL("no fair model");
      ++seen[bits];
    };
    return sample_models(problem.kb, note, {count, seed, problem.options});
  };
  if (whole == 0 && !worlds.empty()) {
    REQUIRE_THROWS_WITH(draw(), has("weigh 0"));
    return;
  }
  const SampleResult result = draw();
  REQUIRE(result.status == status_of(problem.kb));
  REQUIRE(result.drawn == (worlds.empty() ? 0 : count));
  double statistic = 0;
  double classes = 1;
  double expected = 0;
  double observed = 0;
  for (const auto& [bits, weight] : worlds) {
    expected += static_cast<double>(count) * static_cast<double>(weight) / whole;
    observed += seen[bits];
    if (expected < 10) continue;
    statistic += (observed - expected) * (observed - expected) / expected;
    ++classes;
    expected = observed = 0;
  }
  REQUIRE(statistic < classes + 5 * std::sqrt(2 * classes));
}

TEST_CASE("samples are as frequent as their weights say") {
  Random random(2);
  for (unsigned round = 0; round < scaled(150U); ++round) {
    CAPTURE(round);
    require_fair(draw_weighed_problem(random, false), 1000, round);
  }
}

TEST_CASE("samples are fair where the first decision leads to one model or to nearly all") {
  WeighedProblem problem;
  for (int number = 2; number <= 8; ++number)
    problem.kb.add_clause(Clause::from_dimacs({-1, number}));
  problem.shown = problem.kb.symbols().in_order();
  problem.options.cache_bytes = GENERATE(0, 1 << 20);
  require_fair(problem, 10'000, 1);
}

TEST_CASE("a seed fixes the samples, and negative weights have none") {
  const KB kb = parse_kb("exactly(3, x[1..30])");
  const auto drawn = [&](std::uint64_t seed) {
    std::vector<Assignment> models;
    sample_models(kb, [&](const Assignment& model) { models.push_back(model); }, {5, seed});
    return models;
  };
  CHECK(drawn(1) == drawn(1));
  CHECK(drawn(1) != drawn(2));
  const CountOptions negative{.weights = {{{Literal(Variable(0)), "2"}}}};
  CHECK_THROWS_WITH(sample_models(kb, [](const Assignment&) {}, {.counting = negative}),
                    has("negative"));
}

}  // namespace
}  // namespace satkit::test
