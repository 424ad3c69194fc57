#include <algorithm>
#include <cmath>

#include "engines/lookahead/search.hpp"
#include "satkit/error.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

// Each answer is vouched for by its model or its proof.
SolveResult solve_checked(const KB& kb, unsigned threads = 1) {
  RecordedProof proof;
  SolveResult outcome =
      solve(kb, {.engine = EngineKind::lookahead, .threads = threads, .proof = &proof});
  REQUIRE(outcome.status != Status::unknown);
  REQUIRE(outcome.model.has_value() == (outcome.status == Status::sat));
  if (outcome.model) {
    REQUIRE(outcome.model->size() == kb.variable_count());
    REQUIRE(satisfies_clauses(kb, *outcome.model));
  } else {
    REQUIRE_THAT(proof.check(kb).cause, Catch::Matchers::Equals(""));
  }
  return outcome;
}

}  // namespace

TEST_CASE("look-ahead agrees with brute force") {
  Random random(1);
  for (int round = 0; round < 1500; ++round) {
    const KB kb = random_kb(random, 10);
    REQUIRE(solve_checked(kb).status == status_of(kb));
  }
}

TEST_CASE("look-ahead decides formulas with nothing to search") {
  CHECK(solve_checked(KB()).status == Status::sat);
  CHECK(solve_checked(kb_of({{1, 2}, {}})).status == Status::unsat);
  CHECK(solve_checked(kb_of({{1}, {-1}})).status == Status::unsat);
  CHECK(solve_checked(kb_of({{7, -7}})).status == Status::sat);
}

TEST_CASE("look-ahead vouches for its answers on deep trees, for any clause length") {
  const KbShape shape =
      GENERATE(KbShape{150, 655, 3, 3}, KbShape{300, 420, 2, 3}, KbShape{50, 530, 4, 4},
               KbShape{28, 720, 5, 5}, KbShape{16, 2800, 7, 7}, KbShape{13, 9000, 8, 12},
               KbShape{60, 650, 2, 9});
  Random random(shape.clauses);
  for (int round = 0; round < 4; ++round) solve_checked(random_kb(random, shape));
}

TEST_CASE("look-ahead's threads write one proof", "[threads]") {
  Random random(2);
  int refuted = 0;
  for (unsigned round = 0; round < 8; ++round) {
    const KB kb = random_kb(random, {170, 715, 3, 3});
    refuted += solve_checked(kb, 2 + round % 3).status == Status::unsat ? 1 : 0;
  }
  CHECK(refuted > 0);
  CHECK(refuted < 8);
}

TEST_CASE("look-ahead stops at its limits", "[threads]") {
  Random random(3);
  const KB kb = random_kb(random, {900, 4000, 3, 3});
  const Limits limits = Limits::after(std::chrono::milliseconds(20));
  CHECK(solve(kb, {.engine = EngineKind::lookahead, .threads = GENERATE(1U, 3U)}, limits).status ==
        Status::unknown);
}

TEST_CASE("a search in slices is the search in one piece") {
  Random random(4);
  const ClauseSet clauses = merged_clauses(random_kb(random, {140, 640, 3, 3}), Tautologies::drop);
  lookahead::LookaheadSearch whole(clauses);
  lookahead::LookaheadSearch sliced(clauses);
  Status status = Status::unknown;
  while (status == Status::unknown) status = sliced.run(1000, {});
  CHECK(status == whole.run(UINT64_MAX, {}));
  CHECK(sliced.nodes() == whole.nodes());
}

TEST_CASE("every assignment agrees with exactly one cube") {
  Random random(5);
  const KB kb = random_kb(random, {200, 860, 3, 3});
  const std::size_t count = GENERATE(1, 2, 13);
  const auto cubes = split_into_cubes(kb, count);
  REQUIRE(cubes.size() == count);
  double covered = 0;
  for (std::size_t index = 0; index < count; ++index) {
    covered += std::ldexp(1, -static_cast<int>(cubes[index].size()));
    for (std::size_t other = 0; other < index; ++other) {
      CHECK(std::ranges::any_of(cubes[index], [&](Literal literal) {
        return std::ranges::count(cubes[other], ~literal) != 0;
      }));
    }
  }
  CHECK(covered == 1);
}

TEST_CASE("what look-ahead decides at once is not split") {
  CHECK(split_into_cubes(kb_of({{1}, {-1}}), 8) == std::vector<lookahead::Cube>(1));
  CHECK(split_into_cubes(KB(), 8) == std::vector<lookahead::Cube>(1));
  CHECK_THROWS_AS(split_into_cubes(KB(), 8, Limits::after({})), Interrupted);
}

}  // namespace satkit::test
