#include "engines/symmetry/symmetry.hpp"

#include <set>

#include "engines/symmetry/graph.hpp"
#include "satkit/generate.hpp"
#include "satkit/read.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/problems/structured.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"
#include "support/structure_tester.hpp"

namespace satkit::test {
namespace {

struct Broken {
  KB kb;  // With the added clauses.
  std::vector<std::string> lines;
  std::size_t rounds = 0;
};

Broken break_all(const KB& kb) {
  const Limits limits;
  symmetry::SymmetryBreaker breaker(kb, nullptr, limits);
  Broken broken{kb};
  for (; !breaker.is_done(); ++broken.rounds) {
    const ClauseSet added = breaker.run_round();
    for (std::size_t index = 0; index < added.size(); ++index) broken.kb.add_clause(added[index]);
  }
  broken.lines = breaker.explain();
  return broken;
}

// Can a point of each row of a square meet all its slanted lines, which wrap around?
KB battleship(int size) {
  NumberedProblem problem;
  for (int row = 0; row < size; ++row) {
    problem.add_at_most(1, problem.new_variables(static_cast<std::size_t>(size)), AtMost::subsets);
  }
  for (int line = 0; line < size * size; ++line) {
    std::vector<int>& clause = problem.clauses.emplace_back();
    for (int row = 0; row < size; ++row) {
      clause.push_back(1 + row * size + (line + line / size * row) % size);
    }
  }
  return problem.kb();
}

TEST_CASE("a map is a symmetry only if it is one to one and keeps the clauses") {
  const Limits limits;
  EarnedBudget budget(limits, "");
  const KB kb = kb_of({{1, 2, 3}, {-1, -2}, {-3, 1, 2}, {3, -1, -2}});
  symmetry::SimplifiedFormula formula(merged_clauses(kb, Tautologies::drop), budget);
  const auto holds = [&](std::initializer_list<std::pair<int, int>> numbers) {
    std::vector<symmetry::Permutation::Move> moves;
    for (const auto& [from, to] : numbers) {
      moves.emplace_back(Literal::from_dimacs(from), Literal::from_dimacs(to));
    }
    return formula.has_symmetry(symmetry::Permutation(moves));
  };
  CHECK(holds({{1, 2}, {2, 1}}));
  CHECK_FALSE(holds({{1, 2}}));
  CHECK_FALSE(holds({{1, 3}, {3, 1}}));
  CHECK_FALSE(holds({{3, -3}}));
}

TEST_CASE("symmetry refutes clique colouring in any disguise, with an SR proof") {
  Random random(GENERATE(1, 2, 3));
  const KB kb = clique_colouring(9, 6, 5).disguised(random);
  RecordedProof proof;
  proof.allows_witnesses = true;
  const SolveResult result = solve(kb, {.proof = &proof});
  REQUIRE(result.engine == EngineKind::symmetry);
  CHECK_THAT(result.reason.at(1), has("(9 in all) are interchangeable"));
  const ProofCheck check = proof.check(kb);
  CHECK(check.verified());
  CHECK(check.statistics.sr_steps > 0);
}

TEST_CASE("the witnesses of a proof move few variables") {
  Random random(1);
  const KB kb = clique_colouring(30, 3, 2).disguised(random);
  RecordedProof proof;
  proof.allows_witnesses = true;
  REQUIRE(solve(kb, {.engine = EngineKind::symmetry, .proof = &proof}).status == Status::unsat);
  const ProofCheck check = proof.check(kb);
  CHECK(check.verified());
  CHECK(proof.text().size() < 4 * kb.variable_count() * check.statistics.sr_steps);
}

TEST_CASE("symmetry joins a search that has begun, unless it is off or the proof is DRAT") {
  Random random(1);
  const KB kb = clique_colouring(14, 9, 8).disguised(random);
  CHECK(solve(kb, {.max_conflicts = 5000}).status == Status::unsat);
  CHECK(solve(kb, {.symmetry = false, .max_conflicts = 5000}).status == Status::unknown);
  RecordedProof proof;
  CHECK(solve(kb, {.proof = &proof, .max_conflicts = 5000}).status == Status::unknown);
}

TEST_CASE("threads take in the clauses that break symmetry", "[threads]") {
  const KB kb = battleship(10);
  CHECK(solve(kb, {.threads = 3}).status == Status::unsat);
}

TEST_CASE("interchangeable colours are fixed along a clique") {
  Random random(1);
  const Broken broken = break_all(colouring(40, 0.15, 6, 6, random).disguised(random));
  CHECK_THAT(broken.lines.at(0), has("symmetry allows") && has("binary clauses added: 0"));
  CHECK(solve(broken.kb, {.engine = EngineKind::cdcl}).status == Status::sat);
}

TEST_CASE("symmetries are found where refinement tells little") {
  CHECK_THAT(break_all(battleship(14)).lines.at(1), has("(14 in all) are interchangeable"));
}

TEST_CASE("symmetry is found behind cut clauses and sequential counters") {
  Random random(1);
  NumberedProblem problem =
      pigeons_in_holes({.pigeons = 9, .holes = 8, .encoding = AtMost::sequential});
  cut_long_clauses(problem);
  CHECK(solve(problem.disguised(random), {.engine = EngineKind::symmetry}).status == Status::unsat);
}

TEST_CASE("symmetry is found behind the helpers of counting calls") {
  const KB kb = parse_kb(
      "for p in 1..13: any(sits[p,h] for h in 1..12)\n"
      "for h in 1..12: atmost(1, sits[p,h] for p in 1..13)\n");
  REQUIRE(kb.variable_count() > 13 * 12);
  CHECK(solve(kb, {.engine = EngineKind::symmetry}).status == Status::unsat);
}

TEST_CASE("removing links keeps the models of the other variables") {
  Random random(1);
  const Limits limits;
  EarnedBudget budget(limits, "");
  std::size_t shortened = 0;
  for (int round = 0; round < 1000; ++round) {
    NumberedProblem problem;
    problem.new_variables(8);
    problem.add_noise(random.below(9), 2, random);
    problem.add_noise(random.below(5), 3, random);
    if (random.coin()) {
      problem.clauses.insert(problem.clauses.end(),
                             {{-1, 2, 3}, {1, -2}, {1, random.coin() ? -3 : 3}});
    }
    const KB kb = problem.kb();
    if (status_of(kb) == Status::unsat) continue;
    const ClauseSet clauses =
        symmetry::without_links(merged_clauses(kb, Tautologies::drop), budget);
    if (clauses.size() < kb.clause_count()) ++shortened;
    KB rest(Symbols::numbered(8));
    unsigned kept = 0;
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      rest.add_clause(clauses[index]);
      for (const Literal literal : clauses[index]) kept |= 1U << literal.variable().index();
    }
    const auto models_of = [&](const KB& some) {
      std::set<unsigned> models;
      for (unsigned bits = 0; bits < 256; ++bits) {
        if (satisfies_clauses(some, world(8, bits))) models.insert(bits & kept);
      }
      return models;
    };
    REQUIRE(models_of(rest) == models_of(kb));
  }
  CHECK(shortened > 300);
}

TEST_CASE("a glance tells much symmetry from none") {
  Random random(1);
  CHECK(symmetry::looks_symmetric(clique_colouring(9, 6, 5).disguised(random), {}));
  CHECK(symmetry::looks_symmetric(colouring(60, 0.2, 4, 6, random).disguised(random), {}));
  CHECK_FALSE(symmetry::looks_symmetric(to_kb(random_sat({100, 420, 3, 1})), {}));
}

TEST_CASE("a formula without symmetry is left alone") {
  const KB kb = to_kb(random_sat({100, 420, 3, 1}));
  const Broken broken = break_all(kb);
  CHECK(broken.kb.clause_count() == kb.clause_count());
  CHECK(broken.lines == std::vector<std::string>{"no symmetry is found"});
}

TEST_CASE("equivalent literals are not cut for ever") {
  const KB kb = kb_of({{1, -2}, {-1, 2}, {1, 3, 4}, {2, 3, 4}, {-3, -4, 5}, {-5, 3}, {-5, -4}});
  CHECK(break_all(kb).rounds < 5);
}

TEST_CASE("planted symmetries, near-symmetries and XOR systems get right answers and proofs") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < test::scaled(500U); ++seed) {
    CAPTURE(seed);
    REQUIRE_NOTHROW(run_structure_case(seed, tally));
  }
  for (const char* name :
       {"sat", "unsat", "broken symmetry", "refuted by symmetry", "checked witnesses",
        "refuted by parity", "clauses from parity", "Gauss-Jordan searches"}) {
    CAPTURE(name);
    CHECK(tally[name] > test::scaled(20U));
  }
}

}  // namespace
}  // namespace satkit::test
