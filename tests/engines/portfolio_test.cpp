#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <string>
#include <utility>

#include "engines/portfolio/engine_runner.hpp"
#include "engines/portfolio/schedule.hpp"
#include "engines/portfolio/specialists.hpp"
#include "satkit/generate.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/problems/shapes.hpp"
#include "support/problems/structured.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"
#include "support/solver_tester.hpp"

namespace satkit::test {
namespace {

using portfolio::Structure;
using portfolio::TurnSchedule;

constexpr portfolio::Effort ample_effort = 1'000'000'000'000;

KB random_3sat(std::uint64_t variables, std::uint64_t clauses, std::uint64_t seed) {
  return to_kb(random_sat({variables, clauses, 3, seed}));
}

// No a + b = c in one colour, for numbers up to `last` and two colours.
KB two_colour_sums(int last) {
  KB kb;
  for (int a = 1; a <= last; ++a) {
    for (int b = a + 1; a + b <= last; ++b) {
      kb.add_clause(Clause::from_dimacs({a, b, a + b}));
      kb.add_clause(Clause::from_dimacs({-a, -b, -a - b}));
    }
  }
  return kb;
}

SolveResult solve_with_evidence(const KB& kb, SolveOptions options) {
  RecordedProof proof;
  options.proof = &proof;
  SolveResult result = solve(kb, options);
  REQUIRE(result.status != Status::unknown);
  REQUIRE(result.engine);
  if (result.status == Status::sat) {
    REQUIRE(result.model->size() == kb.variable_count());
    REQUIRE(satisfies_clauses(kb, *result.model));
  } else {
    REQUIRE_THAT(proof.check(kb).cause, Catch::Matchers::Equals(""));
  }
  return result;
}

Clause clause_against(const Assignment& model) {
  Clause clause;
  for (std::uint32_t index = 0; index < model.size(); ++index) {
    clause.add(Literal(Variable(index), !model.is_true(Variable(index))));
  }
  return clause;
}

// Random 3-SAT that takes some search, and the only model that it has.
std::pair<KB, Assignment> with_one_model(std::uint64_t seed) {
  for (seed *= 100;; ++seed) {
    KB kb = random_3sat(200, 850, seed);
    const std::optional<Assignment> model = solve(kb, {.engine = EngineKind::lookahead}).model;
    if (!model) continue;
    while (true) {
      KB rest = kb;
      rest.add_clause(clause_against(*model));
      const std::optional<Assignment> other = solve(rest, {.engine = EngineKind::lookahead}).model;
      if (!other) return {kb, *model};
      const Clause wrong = clause_against(*model);
      const auto differs = [&](Literal literal) { return other->is_true(literal); };
      kb.add_clause(Clause{~*std::ranges::find_if(wrong, differs)});
    }
  }
}

// Two long XORs add up to the parity of four inputs, which other clauses make equal.
NumberedProblem equal_inputs_with_parity(bool is_odd, Random& random) {
  NumberedProblem problem;
  std::vector<int> inputs = problem.new_variables(100);
  add_parity(problem, inputs, is_odd);
  inputs.resize(96);
  random.shuffle(inputs);
  add_parity(problem, inputs, false);
  for (int last = 97; last <= 100; ++last) {
    problem.clauses.push_back({-last, last == 100 ? 97 : last + 1});
  }
  return problem;
}

// It has a model if the KB has.
KB with_symmetry_and_parity(const KB& kb, std::uint64_t seed) {
  Random random(seed);
  NumberedProblem problem = equal_inputs_with_parity(false, random);
  problem.add_apart(clique_colouring(9, 5, 5).kb());
  problem.add_apart(kb);
  return problem.disguised(random);
}

// Requires each clause in the pool to be true in the model, and counts them.
std::size_t count_offers_true_in(const Assignment& model, portfolio::SharedClauses::Port& port) {
  std::size_t count = 0;
  for (std::vector<Literal> clause; port.take(clause); ++count) {
    REQUIRE(model.value(clause) == Truth::is_true);
  }
  return count;
}

// Plays a schedule against a look-ahead that needs `tree` effort, and gives the total until then.
double effort_to_refute(TurnSchedule& schedule, double tree) {
  double total = 0;
  for (double done = 0; done < tree;) {
    const auto [engine, budget] = schedule.next();
    total += static_cast<double>(budget);
    if (engine == EngineKind::lookahead) done += static_cast<double>(budget);
    schedule.record(engine, budget, done / tree);
  }
  return total;
}

}  // namespace

TEST_CASE("the complete engines agree with brute force") {
  const auto engine = GENERATE(as<std::optional<EngineKind>>(), std::nullopt, EngineKind::cdcl,
                               EngineKind::lookahead);
  Random random(1);
  for (std::uint64_t seed = 0; seed < test::scaled(200U); ++seed) {
    const KB kb = random_kb(random, 10);
    const SolveResult result = solve_with_evidence(kb, {.engine = engine, .seed = seed});
    REQUIRE(result.status == status_of(kb));
    if (engine) REQUIRE(result.engine == engine);
  }
}

TEST_CASE("each kind of problem goes to its specialist") {
  const SolveResult pigeons = solve(to_kb(pigeonhole(21, 20)));
  CHECK(pigeons.engine == EngineKind::cardinality);
  CHECK_THAT(pigeons.reason.at(0), has("21 clauses"));
  CHECK(solve_with_evidence(random_3sat(1000, 4000, 1), {}).engine == EngineKind::local);
  CHECK(solve_with_evidence(random_3sat(170, 780, 1), {}).engine == EngineKind::lookahead);
  CHECK(solve_with_evidence(to_kb(queens(10)), {}).engine == EngineKind::cdcl);
}

TEST_CASE("variables that are in no clause change nothing") {
  const auto spread = [](const KB& kb) {
    KB wide;
    for (const ClauseView clause : kb) {
      Clause moved;
      for (const Literal literal : clause)
        moved.add(Literal::from_dimacs(5000 * literal.to_dimacs()));
      wide.add_clause(moved);
    }
    return wide;
  };
  CHECK(solve_with_evidence(spread(to_kb(queens(5))), {}).status == Status::sat);
  CHECK(solve_with_evidence(spread(random_3sat(30, 200, 1)), {}).status == Status::unsat);
  const SolveResult pigeons = solve_with_evidence(spread(to_kb(pigeonhole(7, 6))), {});
  CHECK_THAT(pigeons.reason.at(2), has("5000 | 10000"));
}

TEST_CASE("the cardinality engine comes late to a large formula, but it comes") {
  const SolveResult result = solve(to_kb(pigeonhole(69, 68)));
  CHECK(result.engine == EngineKind::cardinality);
  CHECK(result.statistics.decisions > 0);
}

TEST_CASE("the incomplete engines claim no more than they know") {
  const Limits soon = Limits::after(std::chrono::milliseconds(5));
  const SolveResult walk = solve(to_kb(pigeonhole(4, 3)), {.engine = EngineKind::local}, soon);
  CHECK(walk.status == Status::unknown);
  CHECK_FALSE(walk.engine);
  CHECK(solve(to_kb(queens(3)), {.engine = EngineKind::cardinality}).status != Status::sat);
  CHECK(solve(to_kb(queens(5)), {.engine = EngineKind::cardinality}).status == Status::unknown);
}

TEST_CASE("a seed fixes the portfolio's run") {
  const KB kb = random_3sat(170, 780, 2);
  const SolveStatistics first = solve(kb, {.seed = 7}).statistics;
  const SolveStatistics second = solve(kb, {.seed = 7}).statistics;
  CHECK(first.flips > 0);
  CHECK(first.flips == second.flips);
  CHECK(first.conflicts == second.conflicts);
  CHECK(first.nodes == second.nodes);
}

TEST_CASE("engines side by side write one proof, or share clauses", "[threads]") {
  const auto engine = GENERATE(as<std::optional<EngineKind>>(), std::nullopt, EngineKind::cdcl);
  for (unsigned seed = 0; seed < 3; ++seed) {
    // Any unsound step is likely to cost the one model, and the second formula must have none.
    auto [kb, model] = with_one_model(seed);
    SolveOptions options{.engine = engine, .seed = seed, .threads = 2 + seed % 2};
    options.techniques.walk = false;  // It would find the model before any clause is shared.
    CHECK(solve(kb, options).model == model);
    CHECK(solve_with_evidence(kb, options).model == model);

    kb.add_clause(clause_against(model));
    const SolveResult refuted = solve(kb, options);
    CHECK(refuted.status == Status::unsat);
    CHECK_FALSE(refuted.model);
    CHECK(solve_with_evidence(kb, options).status == Status::unsat);
  }
}

TEST_CASE("a clause learner offers only true clauses") {
  const auto [kb, model] = with_one_model(0);
  const SolveOptions options;
  portfolio::SharedState shared{kb, options, 2};
  portfolio::SharedClauses::Port other(shared.pool.emplace(3, nullptr), 2);
  portfolio::Effort effort = ample_effort;
  REQUIRE(make_runner(EngineKind::cdcl, shared, 0, {})->run(effort, UINT64_MAX, {}).model == model);
  CHECK(count_offers_true_in(model, other) > 10);
}

TEST_CASE("a clause learner takes what others offer") {
  const KB kb = to_kb(pigeonhole(12, 11));
  const SolveOptions options;
  portfolio::SharedState shared{kb, options, 2};
  portfolio::SharedClauses::Port other(shared.pool.emplace(3, nullptr), 2);
  const auto learner = make_runner(EngineKind::cdcl, shared, 0, {});
  portfolio::Effort effort = ample_effort;
  REQUIRE(learner->run(effort, 500, {}).status == Status::unknown);
  for (const ClauseView clause : kb) {
    if (clause.size() == 2) other.offer_fixed(~clause[0]);
  }
  // A port sends when it fetches.
  for (std::vector<Literal> clause; other.take(clause);) REQUIRE_FALSE(clause.empty());
  CHECK(learner->run(effort, 500, {}).status == Status::unsat);
}

// The threads' turns are taken on one thread here, so that a fault repeats.
TEST_CASE("shared clauses agree with what symmetry and parity add in the midst of search") {
  const unsigned seed = GENERATE(0U, 1U, 2U);
  const KB kb = with_symmetry_and_parity(with_one_model(seed).first, seed);
  const SolveOptions options{.seed = seed};
  portfolio::SharedState shared{kb, options, 2};
  portfolio::SharedClauses::Port other(shared.pool.emplace(3, nullptr), 2);
  std::string story;
  portfolio::Specialists specialists(shared, [&](std::string_view line) { story += line; });
  const Limits limits;
  const std::array learners{make_runner(EngineKind::cdcl, shared, 0, limits),
                            make_runner(EngineKind::cdcl, shared, 1, limits)};
  std::array<Result, 2> results;
  for (portfolio::Effort searched = 0; !results[0].model || !results[1].model;) {
    for (std::size_t thread = 0; thread < learners.size(); ++thread) {
      portfolio::Effort effort = ample_effort;
      results[thread] = learners[thread]->run(effort, 50, limits);
      REQUIRE(results[thread].status != Status::unsat);
    }
    searched += 100'000'000;
    REQUIRE_FALSE(specialists.consult(searched, learners[0].get(), limits));
  }
  CHECK_THAT(story, has("symmetry allows") && has("short clauses added"));

  const KB extended = shared.extended_kb();
  CHECK(satisfies_clauses(extended, *results[0].model));
  // It passes over added clauses whose variables its snapshot has lost.
  CHECK(satisfies_clauses(kb, *results[1].model));
  const Result alone = solve(extended, {.engine = EngineKind::cdcl});
  CHECK(count_offers_true_in(alone.model.value(), other) > 10);
}

TEST_CASE("threads that share clauses go with symmetry and parity", "[threads]") {
  const unsigned seed = GENERATE(0U, 1U);
  const SolveOptions options{.seed = seed, .threads = 2 + seed};
  const KB kb = with_symmetry_and_parity(with_one_model(seed).first, seed);
  CHECK(satisfies_clauses(kb, solve(kb, options).model.value()));

  // Clause learning alone takes far more conflicts than this, so it must use the added clauses.
  Random random(seed);
  NumberedProblem problem = equal_inputs_with_parity(true, random);
  problem.add_apart(clique_colouring(9, 5, 5).kb());
  const KB odd = problem.disguised(random);
  CHECK(solve(odd, {.threads = options.threads, .max_conflicts = 200'000}).status == Status::unsat);
}

TEST_CASE("the portfolio stops at its limits", "[threads]") {
  const KB kb = random_3sat(900, 4100, 1);
  const Limits limits = Limits::after(std::chrono::milliseconds(GENERATE(0, 30)));
  CHECK(solve(kb, {.threads = GENERATE(1U, 3U)}, limits).status == Status::unknown);
}

TEST_CASE("structure is told from the clauses") {
  CHECK(portfolio::structure_of(random_3sat(300, 1280, 1)) == Structure::random);
  CHECK(portfolio::structure_of(to_kb(random_sat({60, 5000, 7, 1}))) == Structure::random);
  CHECK(portfolio::structure_of(two_colour_sums(40)) == Structure::combinatorial);
  CHECK(portfolio::structure_of(to_kb(queens(8))) == Structure::structured);
  CHECK(portfolio::structure_of(kb_of({{1, 2, 3}, {1, -2, -3}, {-1, 2, -3}, {-1, -2, 3}})) ==
        Structure::structured);
  CHECK(portfolio::structure_of(KB()) == Structure::structured);
}

TEST_CASE("a random refutation costs little more than look-ahead alone") {
  TurnSchedule schedule(random_3sat(300, 1280, 1), Structure::random, 0, 1);
  CHECK(effort_to_refute(schedule, 1e9) < 1.35e9);
  CHECK(schedule.spent(EngineKind::cdcl) > 0);
}

TEST_CASE("clause learning gets over 95% of the effort on structure") {
  TurnSchedule schedule(to_kb(queens(8)), Structure::structured, 0, 1);
  const double total = effort_to_refute(schedule, 1e7);
  CHECK(static_cast<double>(schedule.spent(EngineKind::cdcl)) > 0.95 * total);
}

TEST_CASE("the pool hands a clause once to each of the others") {
  portfolio::SharedClauses pool(2, nullptr);
  portfolio::SharedClauses::Port first(pool, 0);
  portfolio::SharedClauses::Port second(pool, 1);
  std::vector<Literal> taken;
  first.offer(Clause::from_dimacs({1, -2}), 1);
  CHECK_FALSE(first.take(taken));
  REQUIRE(second.take(taken) == 1U);
  CHECK(Clause(taken) == Clause::from_dimacs({1, -2}));
  CHECK_FALSE(second.take(taken));

  constexpr int flood = 3000;
  Clause wide;
  for (int number = 1; number <= 1000; ++number) wide.add(Literal::from_dimacs(number));
  for (int lbd = flood; lbd-- > 0;) {
    first.offer(wide, lbd == 0 ? 1 : 2);
    first.take(taken);
  }
  std::vector<std::uint32_t> lbds;
  while (const auto lbd = second.take(taken)) lbds.push_back(*lbd);
  CHECK(lbds.size() < flood);
  CHECK(lbds.back() == 1);
}

TEST_CASE("a shared clause leaves the proof with its last user") {
  RecordedProof log;
  portfolio::SharedProof proof(&log);
  const auto deletions = [&] {
    return std::ranges::count(log.steps, true, &RecordedProof::Step::is_deletion);
  };
  for (int number = 2; number < 100; ++number) {
    proof.add(Clause::from_dimacs({1, number}));
    proof.retain(Clause::from_dimacs({number, 1}));
  }
  for (int number = 2; number < 100; ++number) proof.remove(Clause::from_dimacs({1, number}));
  CHECK(deletions() == 0);
  proof.remove(Clause::from_dimacs({2, 1}));
  proof.release(Clause::from_dimacs({3, 1}));
  CHECK(deletions() == 1);
  proof.add(Clause::from_dimacs({4}));
  CHECK(deletions() == 2);
}

TEST_CASE("learners that follow the first find whole models, and share one proof") {
  std::array<int, 2> answers{};  // Of the following learners: sat, and unsat.
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const auto [status, thread] = run_team_case(seed);
    if (thread > 0) ++answers[status == Status::sat ? 0 : 1];
  }
  CHECK(std::ranges::min(answers) > 0);
}

TEST_CASE("simulation agrees with clause learning wherever it answers") {
  std::map<Status, int> answers;
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const Shape shape = round % 2 == 0 ? miter(random, 1 + random.below(12), 30, 0, round % 4)
                                       : random_shape(random);
    KB kb;
    for (const Clause& clause : shape.clauses) kb.add_clause(clause);
    const auto simulator = simulation::Simulator::of(kb, {});
    if (!simulator || simulator->input_count() > 14) continue;
    const SolveResult result = solve(kb, {.engine = EngineKind::simulation});
    ++answers[result.status];
    if (result.status == Status::unknown) continue;
    REQUIRE(result.status == solve(kb, {.engine = EngineKind::cdcl}).status);
    if (result.model) REQUIRE(satisfies_clauses(kb, *result.model));
  }
  CHECK(answers[Status::sat] > 10);
  CHECK(answers[Status::unsat] > 10);
}

TEST_CASE("simulation tries every case, in either numbering") {
  constexpr int inputs = 11;
  const bool is_reversed = GENERATE(false, true);
  const int wanted = GENERATE(0, 77, 1024, 2047);
  // A chain of conjunctions, which is true in one case alone.
  const auto number = [&](int literal) {
    return is_reversed ? (literal > 0 ? 1 : -1) * (2 * inputs - std::abs(literal)) : literal;
  };
  const auto input = [&](int place) { return (wanted >> place & 1) != 0 ? place + 1 : -place - 1; };
  KB kb;
  int last = number(input(0));
  for (int place = 1; place < inputs; ++place) {
    const int gate = number(inputs + place);
    kb.add_clause(Clause::from_dimacs({-gate, last}));
    kb.add_clause(Clause::from_dimacs({-gate, number(input(place))}));
    kb.add_clause(Clause::from_dimacs({gate, -last, -number(input(place))}));
    last = gate;
  }
  kb.add_clause(Clause::from_dimacs({last}));
  const SolveResult found = solve(kb, {.engine = EngineKind::simulation});
  REQUIRE(found.status == Status::sat);
  CHECK(satisfies_clauses(kb, *found.model));
  kb.add_clause(Clause::from_dimacs({-last, -number(input(3))}));
  CHECK(solve(kb, {.engine = EngineKind::simulation}).status == Status::unsat);
}

}  // namespace satkit::test
