#include "satkit/optimize.hpp"

#include <bit>
#include <stop_token>
#include <vector>

#include "reason/optimize/walk/cost_counters.hpp"
#include "satkit/generate.hpp"
#include "satkit/normal_forms.hpp"
#include "support/catch.hpp"
#include "support/optimum_tester.hpp"
#include "support/reference.hpp"

namespace {

using namespace satkit;

// So many clauses, all wishes, that proving an optimum takes for ever.
KB hard_to_optimize() {
  Random random(1);
  const KB clauses = test::random_kb(random, {.variables = 200, .clauses = 3000, .shortest = 3});
  KB kb(clauses.symbols());
  for (const ClauseView clause : clauses) kb.add_wish({}, Formula(clause));
  return kb;
}

TEST_CASE("optima agree with brute force", "[threads]") {
  for (std::uint64_t seed = 0; seed < 1500; ++seed)
    REQUIRE(test::check_random_optimum(seed).empty());
}

TEST_CASE("without objectives any model is optimal") {
  CHECK(optimize(parse_kb("a | b")).optimal);
  CHECK(optimize(parse_kb("a; ~a")).status == Status::unsat);
}

TEST_CASE("a stopped search gives its best model and a bound", "[threads]") {
  const KB kb = hard_to_optimize();
  for (const unsigned threads : {1U, 4U}) {
    std::stop_source stop;
    std::vector<Cost> seen;
    const auto on_progress = [&](const Optimum& optimum) {
      if (optimum.model) seen.push_back(optimum.values[0]);
      if (optimum.model && optimum.bounds[0] > 2) stop.request_stop();
    };
    const OptimizeResult result =
        optimize(kb, {.threads = threads, .on_progress = on_progress}, {.stop = stop.get_token()});
    REQUIRE(result.model);
    CHECK_FALSE(result.optimal);
    CHECK((result.values[0] == seen.back() && result.bounds[0] < result.values[0]));
    CHECK(std::ranges::is_sorted(seen, std::greater()));
  }
}

TEST_CASE("a seed and a limit on conflicts fix a run") {
  const KB kb = hard_to_optimize();
  const OptimizeResult first = optimize(kb, {.seed = 3, .max_conflicts = 2000});
  CHECK_FALSE(first.optimal);
  CHECK(first.model == optimize(kb, {.seed = 3, .max_conflicts = 2000}).model);
}

TEST_CASE("the counters of local search know what each flip gains") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const KB kb = test::random_kb_with_objectives(random);
    const maxsat::CostProblem problem(kb, {}, {});
    maxsat::CostCounters counters(problem, problem.ceiling(), maxsat::Sums::as_stated, {});
    maxsat::CostCounters fresh(problem, problem.ceiling(), maxsat::Sums::as_stated, {});
    const std::size_t count = counters.variable_count();
    counters.assign(Assignment(count, Truth::is_false));
    for (int step = 0; step < 30; ++step) counters.flip(Variable(random.below(count)));
    fresh.assign(counters.values());
    REQUIRE((counters.cost() == fresh.cost()));
    REQUIRE(counters.false_hard().size() == fresh.false_hard().size());
    for (std::uint32_t index = 0; index < count; ++index) {
      REQUIRE(counters.hard_gain(Variable(index)) == fresh.hard_gain(Variable(index)));
      REQUIRE(counters.soft_gain(Variable(index)) == fresh.soft_gain(Variable(index)));
    }
  }
}

TEST_CASE("the fewest sentences are dropped") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    KB kb(Symbols::numbered(4));
    std::vector<Formula> sentences;
    while (sentences.size() < 10)
      tell(kb, sentences.emplace_back(test::random_formula(random, 4, 3)));
    const std::size_t first = random.below(3);
    std::size_t fewest = SIZE_MAX;
    for (std::uint64_t bits = 0; bits < 16; ++bits) {
      const auto is_false = [&](const Formula& formula) {
        return formula.value(test::world(4, bits)) == Truth::is_false;
      };
      if (std::ranges::any_of(std::span(sentences).first(first), is_false)) continue;
      fewest = std::min<std::size_t>(fewest, std::ranges::count_if(sentences, is_false));
    }
    const Correction correction = fewest_to_drop(kb, first);
    REQUIRE(correction.status == (fewest == SIZE_MAX ? Status::unsat : Status::sat));
    if (correction.model) REQUIRE((correction.optimal && correction.removed.size() == fewest));
  }
}

TEST_CASE("a reason rules out better models, and needs each sentence") {
  KB kb = parse_kb("a | b\nc => d\nc | e\nb => a\n");
  for (const char* wish : {"~a", "~b", "~d"}) kb.add_wish({}, parse_formula(wish, kb.symbols()));
  const Reason reason = why_nothing_better(kb, optimize(kb).values);
  CHECK(reason.sentences == std::vector<std::size_t>{0});
  CHECK(reason.minimal);
}

TEST_CASE("a pinned phase lasts, and a budget of work ends a call") {
  Solver solver;
  const Literal first(solver.add_variable());
  const Literal second(solver.add_variable());
  solver.add_clause(Clause{first, second});
  solver.pin_phase(~first);
  solver.pin_phase(second);
  REQUIRE(solver.solve(std::vector{first}) == Status::sat);
  REQUIRE(solver.solve() == Status::sat);
  CHECK(solver.is_true(~first));

  Solver slow;
  slow.add_clauses(to_kb(pigeonhole(12, 11)));
  CHECK(slow.solve_within(100'000) == Status::unknown);
  CHECK(slow.work() >= 100'000);
}

}  // namespace
