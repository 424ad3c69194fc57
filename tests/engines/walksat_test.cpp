#include "satkit/walksat.hpp"

#include <algorithm>
#include <cmath>

#include "engines/local/local_search.hpp"
#include "engines/local/walk_input.hpp"
#include "engines/local/walker.hpp"
#include "satkit/error.hpp"
#include "satkit/generate.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

using enum WalkStrategy;

constexpr std::array all_strategies = {automatic, aima, gsat, gwsat, skc, freebie, probsat, ddfw};

std::size_t false_clause_count(const KB& kb, const Assignment& assignment) {
  return std::ranges::count_if(
      kb, [&](ClauseView clause) { return assignment.value(clause) != Truth::is_true; });
}

double success_rate(const KB& kb, WalksatOptions options, int runs) {
  int successes = 0;
  for (int run = 0; run < runs; ++run, ++options.seed)
    successes += walksat(kb, options).model ? 1 : 0;
  return static_cast<double>(successes) / runs;
}

}  // namespace

TEST_CASE("every strategy agrees with brute force, and counts its best assignment rightly") {
  Random random(1);
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const KB kb = random_kb(random, 8);
    const bool has_model = status_of(kb) == Status::sat;
    for (const WalkStrategy strategy : all_strategies) {
      CAPTURE(to_string(kb), to_string(strategy));
      const WalksatResult result = walksat(
          kb,
          {.max_flips = 50, .max_tries = has_model ? 500 : 3, .seed = seed, .strategy = strategy});
      REQUIRE(result.status == (has_model ? Status::sat : Status::unknown));
      REQUIRE(result.model.has_value() == has_model);
      REQUIRE(result.best->size() == kb.variable_count());
      REQUIRE(false_clause_count(kb, *result.best) == result.false_clauses);
      if (has_model) REQUIRE(satisfies_clauses(kb, *result.model));
    }
  }
}

TEST_CASE("one try of 100 flips solves 8-queens 34% of the time at p = 0.5, and 11% at 0.8") {
  const KB kb = to_kb(queens(8));
  CHECK(std::abs(success_rate(kb, {0.5, 100, 1}, 1500) - 0.34) < 0.035);
  CHECK(std::abs(success_rate(kb, {0.8, 100, 1}, 1500) - 0.11) < 0.025);
}

TEST_CASE("the model is checked after the last flip") {
  CHECK(success_rate(kb_of({{1}}), {.max_flips = 1, .max_tries = 1}, 20) == 1);
}

TEST_CASE("flips and tries are spent exactly") {
  for (const WalkStrategy strategy : all_strategies) {
    const WalksatResult result =
        walksat(to_kb(queens(3)), {.max_flips = 70, .max_tries = 9, .strategy = strategy});
    CHECK(result.flips == 630);
    CHECK(result.tries == 9);
  }
}

TEST_CASE("without bounds every strategy still ends") {
  for (const WalkStrategy strategy : all_strategies) {
    CHECK(walksat(kb_of({{1}, {-1}}), {.strategy = strategy}).false_clauses == 1);
  }
}

TEST_CASE("the strategy is aima if a textbook option is given, else auto") {
  const KB kb;
  CHECK(with_defaults({}, kb).strategy == automatic);
  CHECK(with_defaults({.noise = 0.2}, kb).strategy == aima);
  CHECK(with_defaults({.max_flips = 2}, kb).strategy == aima);
  CHECK(with_defaults({.max_tries = 2}, kb).strategy == aima);
  CHECK_FALSE(with_defaults({.noise = 0.2, .strategy = gsat}, kb).noise);
  CHECK_THROWS_AS(walksat(kb, {.noise = 1.5}), Error);
  CHECK_THROWS_AS(walksat(kb, {.noise = std::nan("")}), Error);
  CHECK_THROWS_AS(walksat(kb, {.max_flips = 0}), Error);
  CHECK_THROWS_AS(walksat(kb, {.max_tries = 0}), Error);
}

TEST_CASE("odd clauses and odd KBs are handled") {
  KB long_clause;  // Too long for 32-bit sums.
  Clause all;
  for (int number = 1; number <= 40'000; ++number) all.add(Literal::from_dimacs(number));
  long_clause.add_clause(all);
  for (int number = 4000; number <= 40'000; ++number) {
    long_clause.add_clause(Clause::from_dimacs({-number}));
  }
  const KB sparse = kb_of({{7, -300'000}, {300'000}, {-7, 200'000}});
  for (const WalkStrategy strategy : all_strategies) {
    CAPTURE(to_string(strategy));
    for (const KB& kb :
         {KB(), kb_of({{1, -1}}), kb_of({{2, 2, 2}, {-2, 1, -2}}), sparse, long_clause}) {
      const WalksatResult result = walksat(kb, {.strategy = strategy});
      REQUIRE(result.model);
      CHECK(result.model->size() == kb.variable_count());
      CHECK(satisfies_clauses(kb, *result.model));
    }
    const WalksatResult result = walksat(kb_of({{1}, {}}), {.strategy = strategy});
    CHECK(result.status == Status::unknown);
    CHECK(result.false_clauses == 1);
  }
}

TEST_CASE("the best assignment is the best of all steps, and watching changes nothing") {
  const KB kb = to_kb(random_sat({200, 1100, 3, 2}));
  for (const WalkStrategy strategy : all_strategies) {
    WalksatOptions options{.max_flips = 2500, .max_tries = 2, .seed = 8, .strategy = strategy};
    const WalksatResult unwatched = walksat(kb, options);
    std::vector<std::size_t> counts;
    options.on_step = [&](const WalkStep& step) { counts.push_back(step.false_clauses); };
    CHECK(walksat(kb, options).best == unwatched.best);
    CHECK(counts.size() == 5002);
    CHECK(std::ranges::min(counts) == unwatched.false_clauses);
    CHECK(false_clause_count(kb, *unwatched.best) == unwatched.false_clauses);
  }
}

TEST_CASE("a seed gives the same run on every platform") {
  const KB kb = to_kb(random_sat({100, 400, 3, 1}));
  std::vector<std::uint64_t> flips;
  flips.reserve(std::size(all_strategies));
  for (const WalkStrategy strategy : all_strategies) {
    flips.push_back(walksat(kb, {.seed = 1, .strategy = strategy}).flips);
  }
  CHECK(flips == std::vector<std::uint64_t>{1470, 718, 1814, 184, 355, 1692, 1470, 665});
}

TEST_CASE("auto solves problems that are structured, or too large for the cache") {
  for (const Problem& problem :
       {queens(30), pigeonhole(30, 30), random_sat({60'000, 180'000, 3})}) {
    const KB kb = to_kb(problem);
    const WalksatResult result = walksat(kb);
    REQUIRE(result.model);
    CHECK(satisfies_clauses(kb, *result.model));
  }
}

TEST_CASE("limits end the set-up and the search") {
  const KB kb = to_kb(queens(3));
  CHECK_FALSE(walksat(kb, {}, Limits::after(std::chrono::seconds(0))).best);

  std::stop_source stop;
  Limits limits = Limits::after(std::chrono::hours(1));
  limits.stop = stop.get_token();
  limits.on_progress = [&](const Progress& progress) {
    if (progress.count > 1000) stop.request_stop();
  };
  CHECK(walksat(kb, {}, limits).false_clauses == 1);
}

TEST_CASE("threads share the tries, and any of them may find the model", "[threads]") {
  const WalksatResult failure =
      walksat(to_kb(queens(3)), {.max_flips = 50, .max_tries = 10, .threads = 3});
  CHECK(failure.tries == 10);
  CHECK(failure.flips == 500);

  const KB kb = to_kb(queens(12));
  const WalksatResult success = walksat(kb, {.threads = 3});
  REQUIRE(success.model);
  CHECK(satisfies_clauses(kb, *success.model));
}

TEST_CASE("a search in slices takes the steps of a whole one") {
  const KB kb = to_kb(random_sat({300, 1240, 3, 1}));
  const WalksatResult whole = walksat(kb, {.seed = 2});
  REQUIRE(whole.model);
  const local::WalkInput input(kb, local::Units::propagate, {});
  local::LocalSearch search(input.clauses(), local::automatic_plan(input.clauses()), 2);
  int slices = 0;
  for (; !search.is_solved() && slices < 100'000; ++slices) search.run(1000, {});
  CHECK(slices > 1);
  CHECK(input.restored(search.result()).model == whole.model);
  CHECK(search.flips() == whole.flips);
}

TEST_CASE("improving phases lowers the false clauses, and leaves unused variables alone") {
  KB kb = to_kb(random_sat({100, 600, 3, 1}));
  kb.symbols().extend_to(101);
  const ClauseSet clauses = merged_clauses(kb, Tautologies::drop);
  const Assignment phases(101, Truth::is_true);
  CHECK(local::improve(clauses, phases, 0, 1, {}).best == phases);

  const local::Improvement improved = local::improve(clauses, phases, 100'000, 1, {});
  CHECK(improved.false_clauses == false_clause_count(kb, improved.best));
  CHECK(improved.false_clauses < false_clause_count(kb, phases) / 2);
  CHECK(improved.best.is_true(Variable(100)));
}

}  // namespace satkit::test
