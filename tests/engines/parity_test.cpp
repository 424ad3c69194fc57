#include "engines/parity/parity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engines/parity/gauss_jordan.hpp"
#include "satkit/read.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/problems/structured.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

std::size_t equations_in(const KB& kb) {
  const Limits none;
  EarnedBudget budget(none, parity::unit_of_work);
  const std::optional<parity::LinearPart> part = parity::LinearPart::of(kb, budget);
  return part ? part->equation_count() : 0;
}

// Random equations of this length that one world satisfies.
NumberedProblem planted_equations(int variables, int count, std::size_t length, Random& random) {
  NumberedProblem problem;
  std::vector<int> order = problem.new_variables(static_cast<std::size_t>(variables));
  for (; count > 0; --count) {
    random.shuffle(order);
    const std::vector<int> chosen(order.begin(), order.begin() + static_cast<int>(length));
    const auto is_true = [](int variable) { return variable % 3 == 0; };
    add_parity(problem, chosen, std::ranges::count_if(chosen, is_true) % 2 == 1);
  }
  return problem;
}

TEST_CASE("an XOR is recovered only if clauses forbid all that it does") {
  CHECK(equations_in(kb_of({{1, 2, 3}, {1, -2, -3}, {-1, 2, -3}, {-1, -2, 3}})) == 1);
  CHECK(equations_in(kb_of({{1, 2}, {1, -2, -3}, {-1, 2, -3}, {-1, -2, 3}})) == 1);
  CHECK(equations_in(kb_of({{1, 2, 3}, {1, -2, -3}, {-1, 2, -3}})) == 0);
  CHECK(equations_in(kb_of({{1, 2, 3}, {1, -2, -3}, {-1, 2, -3}, {-3, 2, -1}})) == 0);
  CHECK(equations_in(kb_of({{1, 2, 3}, {1, -2, -3}, {-1, 2, -3}, {-1, -2, -3}})) == 0);
  CHECK(equations_in(kb_of({{1, 4}, {1, -2, -3}, {-1, 2, -3}, {-1, -2, 3}})) == 0);
}

TEST_CASE("a parity argument names its clauses and no others") {
  Random random(1);
  NumberedProblem problem = tseitin(30, false, random);
  problem.add_apart(tseitin(20, true, random).kb());
  const KB kb = problem.kb();
  const std::optional<parity::Contradiction> argument = parity::refute_by_parity(kb);
  REQUIRE(argument);
  CHECK(argument->clauses.size() == 20 * 8);
  CHECK(argument->clauses.front() == 30 * 8);
  CHECK(explain(*argument, kb).at(0) == "these 20 parity constraints add up to 0 = 1");
  CHECK_FALSE(parity::refute_by_parity(tseitin(30, false, random).kb()));
  CHECK_FALSE(parity::refute_by_parity(kb, Limits::after(std::chrono::seconds(0))));
}

TEST_CASE("sentences with xor are refuted by parity") {
  Random random(1);
  std::vector<std::string> names(200);
  for (std::size_t index = 0; index < names.size(); ++index)
    names[index] = fmt::format("x{}", index);
  std::string text = fmt::format("{}\n", fmt::join(names, " xor "));
  random.shuffle(names);
  text += fmt::format("~({})\n", fmt::join(names, " xor "));
  const KB kb = parse_kb(text);
  RecordedProof proof;
  CHECK(solve(kb, {.proof = &proof}).engine == EngineKind::parity);
  CHECK(proof.check(kb).verified());
  CHECK(solve(kb).engine == EngineKind::parity);
}

TEST_CASE("a Tseitin formula gets a short DRAT proof") {
  Random random(2);
  const KB kb = tseitin(60, true, random).disguised(random);
  RecordedProof proof;
  CHECK(solve(kb, {.proof = &proof}).engine == EngineKind::parity);
  CHECK(proof.check(kb).verified());
  CHECK(proof.steps.size() < 50'000);
  CHECK(solve(tseitin(2000, true, random).disguised(random)).engine == EngineKind::parity);
  CHECK(solve(kb, {.symmetry = false, .parity = false, .max_conflicts = 500}).status ==
        Status::unknown);
}

TEST_CASE("a short sum of many constraints reaches clause learning, with its proof") {
  Random random(6);
  NumberedProblem problem;
  std::vector<int> inputs = problem.new_variables(100);
  add_parity(problem, inputs, true);
  inputs.resize(96);
  random.shuffle(inputs);
  add_parity(problem, inputs, false);
  // The last four are all equal, which no XOR states.
  for (int last = 97; last <= 100; ++last) {
    problem.clauses.push_back({-last, last == 100 ? 97 : last + 1});
  }
  const KB kb = problem.disguised(random);
  RecordedProof proof;
  REQUIRE(solve(kb, {.proof = &proof, .max_conflicts = 20'000}).status == Status::unsat);
  CHECK(proof.check(kb).verified());
}

TEST_CASE("elimination solves a system whose rows fill in") {
  Random random(3);
  NumberedProblem problem = planted_equations(400, 410, 9, random);
  const KB kb = problem.disguised(random);
  const SolveResult result = solve(kb);
  REQUIRE(result.engine == EngineKind::parity);
  CHECK(satisfies_clauses(kb, result.model.value()));
  add_parity(problem, {3, 6, 7}, true);
  CHECK(solve(problem.disguised(random)).status == Status::unsat);
}

TEST_CASE("Gauss-Jordan search decodes noisy parities") {
  Random random(4);
  const KB kb = noisy_parities(24, 4, 4, random).disguised(random);
  const SolveResult result = solve(kb);
  REQUIRE(result.engine == EngineKind::parity);
  CHECK(satisfies_clauses(kb, result.model.value()));

  const KB too_strict = noisy_parities(14, 3, 1, random).disguised(random);
  CHECK(solve(too_strict, {.engine = EngineKind::parity}).status == Status::unsat);
  RecordedProof proof;
  CHECK(solve(too_strict, {.engine = EngineKind::parity, .proof = &proof}).status ==
        Status::unknown);
  CHECK(solve(too_strict, {.proof = &proof}).status == Status::unsat);
  CHECK(proof.check(too_strict).verified());
}

TEST_CASE("parity is found where gates hide it") {
  Random random(5);
  const bool is_sum_odd = GENERATE(false, true);
  NumberedProblem problem = tseitin(150, is_sum_odd, random);
  // One literal of each clause goes through a buffer of its own.
  for (std::size_t index = problem.clauses.size(); index-- > 0;) {
    const int buffer = problem.new_variables(1)[0];
    const int literal = std::exchange(problem.clauses[index][0], buffer);
    problem.clauses.push_back({-buffer, literal});
  }
  const KB kb = problem.disguised(random);
  REQUIRE(equations_in(kb) == 0);
  RecordedProof proof;
  const bool has_proof = GENERATE(false, true);
  const SolveResult result = solve(
      kb, {.proof = has_proof ? &proof : nullptr, .symmetry = false, .max_conflicts = 200'000});
  if (has_proof && is_sum_odd) CHECK(proof.check(kb).verified());
  REQUIRE(result.status == (is_sum_odd ? Status::unsat : Status::sat));
  if (result.model) CHECK(satisfies_clauses(kb, *result.model));
}

TEST_CASE("the matrix finds what only a sum of rows implies") {
  const auto equation = [](std::initializer_list<std::uint32_t> indices, bool is_odd) {
    parity::Equation result{.is_odd = is_odd};
    for (const std::uint32_t index : indices) result.variables.emplace_back(index);
    return result;
  };
  parity::GaussJordan matrix({equation({0, 1, 2}, true), equation({1, 2, 3}, false)});
  std::vector<Truth> values(4, Truth::unassigned);
  ClauseSet clauses;
  matrix.propagate(values, clauses);
  CHECK(clauses.size() == 0);
  values[0] = Truth::is_true;
  matrix.propagate(values, clauses);
  REQUIRE(clauses.size() == 1);
  CHECK(Clause(clauses[0]) == Clause::from_dimacs({-1, -4}));
}

}  // namespace
}  // namespace satkit::test
