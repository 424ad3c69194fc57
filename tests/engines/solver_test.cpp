#include "satkit/solver.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <stop_token>

#include "core/clause_set.hpp"
#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/simplify/techniques.hpp"
#include "satkit/error.hpp"
#include "satkit/generate.hpp"
#include "support/catch.hpp"
#include "support/problems/shapes.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"
#include "support/shell.hpp"
#include "support/solver_tester.hpp"

namespace satkit::test {
namespace {

Literal literal(int number) { return Literal::from_dimacs(number); }

KB kb_of_shape(const Shape& shape) {
  KB kb;
  for (const Clause& clause : shape.clauses) kb.add_clause(clause);
  return kb;
}

TEST_CASE("random sessions give checked answers, and every technique fires") {
  std::map<std::string_view, std::uint64_t> totals;
  for (std::uint64_t seed = 0; seed < test::scaled(1500U); ++seed) {
    CAPTURE(seed);
    SolverCase result;
    REQUIRE_NOTHROW(result = run_solver_case(seed));
    ++totals[to_string(result.answer)];
    for (const auto& [name, count] : named(result.statistics)) totals[name] += count;
  }
  CHECK(std::min(totals["sat"], totals["unsat"]) > test::scaled(300U));
  for (const auto& total : totals) {
    CAPTURE(total.first);
    CHECK(total.second > 0);
  }
}

TEST_CASE("assumptions hold for one call, and the failed ones are named") {
  Solver solver;
  solver.add_clauses(kb_of({{-1, 2}, {-2, 3}}));
  CHECK_THROWS_WITH(solver.model(), has("no model"));

  REQUIRE(solver.solve(Clause::from_dimacs({4, 1, -3})) == Status::unsat);
  CHECK(Clause(solver.failed_assumptions()).normalized() == Clause::from_dimacs({1, -3}));
  REQUIRE(solver.solve(Clause::from_dimacs({2, -2})) == Status::unsat);
  CHECK(solver.failed_assumptions().size() == 2);

  solver.add_clause(Clause::from_dimacs({1}));
  REQUIRE(solver.solve() == Status::sat);
  CHECK(solver.model().size() == 4);
  CHECK(solver.fixed_value(literal(-3)) == Truth::is_false);
  CHECK_THROWS_WITH(solver.failed_assumptions(), has("no failed assumptions"));

  solver.add_clause(Clause());
  REQUIRE(solver.solve(Clause::from_dimacs({4})) == Status::unsat);
  CHECK(solver.failed_assumptions().empty());
}

TEST_CASE("a preferred literal is tried first") {
  Solver solver;
  solver.add_clauses(kb_of({{1, 2, 3}}));
  for (const int number : {-2, 2, -2}) {
    solver.prefer(literal(number));
    REQUIRE(solver.solve() == Status::sat);
    CHECK(solver.is_true(literal(number)));
  }
}

TEST_CASE("a stopped call answers unknown, and the next goes on") {
  Solver solver;
  const KB kb = to_kb(pigeonhole(8, 7));
  std::stop_source source;
  const Limits limits{.stop = source.get_token(), .on_progress = [&](const Progress& progress) {
                        if (progress.count > 0) source.request_stop();
                      }};
  solver.add_clauses(to_kb(pigeonhole(20, 19)));
  CHECK(solver.solve({}, limits) == Status::unknown);
  CHECK_THROWS_AS(solver.add_clauses(kb, limits), Interrupted);
  solver.add_clauses(kb);
  CHECK(solver.solve() == Status::unsat);
}

TEST_CASE("the condition to stop is asked during a walk too") {
  cdcl::Engine engine;
  engine.add_clauses(to_kb(pigeonhole(12, 11)));
  std::uint64_t polls = 0;
  engine.stop_when([&] { return ++polls == 20; });
  CHECK(engine.solve() == Status::unknown);
  CHECK(engine.details().walks == 1);
  CHECK(engine.ticks() < 1'000'000);
}

TEST_CASE("the condition to stop is asked during a sweep too") {
  const ClauseSet clauses = merged_clauses(to_kb(pigeonhole(8, 7)), Tautologies::drop);
  const auto is_refuted = [&](int most_polls) {
    cdcl::Database database(nullptr);
    while (database.variables.size() < clauses.variable_count()) database.add_variable({});
    for (std::size_t index = 0; index < clauses.size(); ++index) database.store(clauses[index]);
    const Limits limits;
    Pacer never(limits);
    cdcl::OccurrenceLists occurrences(database, never);
    const std::function<bool()> condition = [&] { return most_polls-- == 0; };
    Pacer pacer(limits, condition, 1);
    Random random(1);
    std::uint32_t passes = 1;  // So the first neighbourhood is the whole formula.
    cdcl::sweep(occurrences, passes, random, {pacer, database.statistics, UINT64_MAX});
    return database.is_refuted();
  };
  CHECK(is_refuted(1'000'000));
  CHECK(!is_refuted(2));
}

TEST_CASE("a proof observer's own Interrupted is not taken for a stop between steps") {
  struct Refusing final : ProofObserver {
    void add(ClauseView /*clause*/) override { throw Interrupted(); }
    void remove(ClauseView /*clause*/) override {}
  } proof;
  // The first step of the proof is the substitution of 1 for 2.
  Solver solver({.proof = &proof, .techniques = {.lucky = false, .congruence = false}});
  solver.add_clauses(kb_of({{1, -2}, {-1, 2}, {2, 3, 4}}));
  CHECK_THROWS_AS(solver.solve(), Interrupted);
}

TEST_CASE("clauses whose activation literal is retired leave the solver and the proof") {
  constexpr int variables = 10;
  constexpr int calls = 1000;
  KB told = kb_of({{1, 2, 3}, {-1, 4}, {-4, 5, 6}, {7, 8, -9, 10}});
  const KB base = told;
  RecordedProof proof;
  const bool reduces = GENERATE(true, false);
  Solver solver({.proof = &proof, .techniques = {.reduce = reduces}});
  solver.declare_variables(variables + calls);
  solver.add_clauses(base);
  const auto tell = [&](const Clause& clause) {
    told.add_clause(clause);
    solver.add_clause(clause);
  };
  Random random(1);
  for (int call = 1; call <= calls; ++call) {
    const Literal activation = literal(variables + call);
    KB question = base;
    for (const std::size_t size : {1, 1, 2, 2}) {
      Clause clause;
      for (const std::size_t part : {0, 1}) {
        if (part < size) clause.add(Literal(Variable(random.below(5) + 5 * part), random.coin()));
      }
      question.add_clause(clause);
      clause.add(~activation);
      tell(clause);
    }
    REQUIRE(solver.solve(Clause{activation}) == status_of(question));
    tell(Clause{~activation});
  }
  const ProofCheck check = proof.check(told);
  CHECK(check.outcome == ProofCheck::Outcome::incomplete);
  CHECK(check.statistics.unmatched_deletions == 0);
  const auto deletions = std::ranges::count(proof.steps, true, &RecordedProof::Step::is_deletion);
  CHECK((deletions > 3 * calls) == reduces);
}

TEST_CASE("a budget of conflicts is kept exactly, and slicing a run changes nothing") {
  const KB kb = to_kb(pigeonhole(8, 7));
  Solver whole;
  whole.add_clauses(kb);
  REQUIRE(whole.solve() == Status::unsat);
  Solver sliced;
  sliced.add_clauses(kb);
  for (std::uint64_t spent = 7; sliced.solve({}, {}, 7) == Status::unknown; spent += 7) {
    REQUIRE(sliced.statistics().conflicts == spent);
  }
  CHECK(sliced.statistics().conflicts == whole.statistics().conflicts);
}

TEST_CASE("propagation gives what assumptions force, and keeps the last answer") {
  cdcl::Engine engine({.techniques = {.lucky = false}}, {.short_schedules = true});
  engine.add_clauses(kb_of({{-1, 2}, {1, -2}, {-2, -3, 4}, {-4, 5}, {6}, {7, 8}, {7, -8}}));
  const auto implied = [&](std::initializer_list<int> numbers) {
    const auto literals = engine.propagate(Clause::from_dimacs(numbers));
    return literals ? std::optional(Clause(*literals).normalized()) : std::nullopt;
  };
  REQUIRE(engine.solve(Clause::from_dimacs({7})) == Status::sat);
  REQUIRE(engine.details().substituted > 0);
  const Assignment model = engine.model();
  engine.add_clause(Clause::from_dimacs({7}));
  CHECK(implied({}) == Clause::from_dimacs({6, 7}));
  CHECK(implied({1, 3}) == Clause::from_dimacs({1, 2, 3, 4, 5, 6, 7}));
  CHECK(implied({1, -5}) == Clause::from_dimacs({1, 2, -3, -4, -5, 6, 7}));
  CHECK(implied({3, 1, -5}) == std::nullopt);
  CHECK(engine.model() == model);
}

TEST_CASE("congruence closure refutes a miter of like circuits at once") {
  Random random(1);
  const KB kb = kb_of_shape(miter(random, 40, 2000, 0, 0));
  RecordedProof proof;
  cdcl::Engine engine({.proof = &proof, .techniques = {.sweep = false}});
  engine.add_clauses(kb);
  REQUIRE(engine.solve({}, {}, 20'000'000) == Status::unsat);
  CHECK(engine.details().congruent > 1000);
  CHECK(proof.check(kb).verified());
}

std::string proof_with_new_variables(const KB& kb) {
  RecordedProof proof;
  cdcl::Engine engine({.proof = &proof}, {.short_schedules = true, .closed = true});
  engine.add_clauses(kb);
  REQUIRE(engine.solve() == Status::unsat);
  CHECK(engine.details().factored > 0);
  CHECK_THROWS_WITH(engine.declare_variables(kb.variable_count() + 1), has("for its own"));
  return proof.text();
}

TEST_CASE("a proof is the same in each run") {
  const KB kb = to_kb(pigeonhole(8, 7));
  CHECK((proof_with_new_variables(kb) == proof_with_new_variables(kb)));
}

TEST_CASE("drat-trim accepts a proof with new variables", "[.needs-drat-trim]") {
  const KB kb = to_kb(pigeonhole(8, 7));
  const Shell shell;
  shell.write("holes.cnf", dimacs_text(kb));
  shell.write("holes.drat", proof_with_new_variables(kb));
  CHECK_THAT(shell.run("drat-trim holes.cnf holes.drat").out, has("s VERIFIED"));
}

TEST_CASE("work grows in step with long chains and long clauses") {
  constexpr int size = 50'000;
  const bool lucky = GENERATE(false, true);
  cdcl::Engine engine({.techniques = {.lucky = lucky}});
  Clause all_false;
  for (int number = size; number > 1; --number) {
    engine.add_clause(Clause::from_dimacs({-(number - 1), number}));
    all_false.add(literal(-number));
  }
  engine.add_clause(all_false);
  REQUIRE(engine.solve() == Status::sat);
  CHECK(engine.is_true(literal(-2)));
  CHECK(engine.solve(Clause::from_dimacs({1})) == Status::unsat);
  CHECK(engine.ticks() < 400 * size);
}

TEST_CASE("a call that shares its assumptions with the last does not propagate them again") {
  constexpr int size = 1000;
  Solver solver;
  std::vector<Literal> assumptions;
  for (int number = 1; number <= size; ++number) {
    solver.add_clause(Clause::from_dimacs({-number, size + number}));
    assumptions.push_back(literal(number));
  }
  REQUIRE(solver.solve(assumptions) == Status::sat);
  const std::uint64_t before = solver.statistics().propagations;
  assumptions.push_back(literal(-(size + 7)));
  REQUIRE(solver.solve(assumptions) == Status::unsat);
  CHECK(solver.failed_assumptions().size() == 2);
  CHECK(solver.statistics().propagations == before);
}

TEST_CASE("the highest variable number is an ordinary one") {
  Solver solver;
  const Literal highest(Variable(max_variables - 1));
  solver.add_clause(Clause{highest});
  REQUIRE(solver.solve() == Status::sat);
  CHECK(solver.is_true(highest));
  CHECK_THROWS_WITH(solver.declare_variables(max_variables + 1), has("at most"));
}

}  // namespace
}  // namespace satkit::test
