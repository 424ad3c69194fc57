// LRAT, cores and witnesses.

#include <algorithm>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "proof/check/check_proof.hpp"
#include "proof/check/checker.hpp"
#include "satkit/generate.hpp"
#include "satkit/solve.hpp"
#include "satkit/solver.hpp"
#include "support/catch.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"
#include "support/shell.hpp"

namespace satkit {
namespace {

using namespace std::string_literals;
using namespace test;

ProofCheck examined(const KB& kb, const std::string& proof, const ProofCheckOptions& options = {}) {
  ByteStream bytes(proof, "proof", {});
  return check_proof(kb, bytes, options);
}

KB four_corners() { return kb_of({{1, 2}, {-1, 2}, {1, -2}, {-1, -2}, {3, 4}}); }

KB part_of(const KB& kb, const std::vector<std::size_t>& indices) {
  KB part(kb.symbols());
  for (const std::size_t index : indices) part.add_clause(kb[index]);
  return part;
}

std::string as_binary_lrat(const std::string& text) {
  std::string bytes;
  for (const std::string& line : lines_of(text)) {
    const std::size_t mark = line.find('d');
    bytes += mark == std::string::npos ? 'a' : 'd';
    std::istringstream numbers(line.substr(mark == std::string::npos ? 0 : mark + 1));
    for (std::int64_t number = 0; numbers >> number;) {
      std::int64_t code = number < 0 ? 1 - 2 * number : 2 * number;
      for (; code >= 0x80; code >>= 7) bytes += static_cast<char>(code | 0x80);
      bytes += static_cast<char>(code);
    }
  }
  return bytes;
}

Literal any_literal(Random& random, std::size_t variables) {
  return Literal(Variable(random.below(variables)), random.coin());
}

// Random steps, each kept if the checker lets it pass. Many are RATs.
RecordedProof random_valid_steps(const KB& kb, Random& random) {
  RecordedProof proof;
  for (int attempt = 0; attempt < 60; ++attempt) {
    Clause lemma;
    for (std::size_t size = 1 + random.below(3); size > 0; --size)
      lemma.add(any_literal(random, 8));
    proof.add(lemma.normalized());
    const ProofCheck check = proof.check(kb);
    if (check.verified()) break;
    if (check.outcome == ProofCheck::Outcome::invalid_step) proof.steps.pop_back();
    if (random.chance(0.05)) proof.remove(kb[random.below(kb.clause_count())]);
  }
  return proof;
}

std::string lrat_of(const KB& kb, const RecordedProof& proof) {
  std::string lrat;
  ProofWriter writer(kb, {ProofFormat::lrat, [&](std::string_view text) { lrat += text; }});
  proof.replay(writer);
  writer.finish();
  return lrat;
}

TEST_CASE("LRAT is known by its content, as text or binary") {
  for (const std::string& proof :
       {"6 1 0 1 3 0\n7 0 6 2 4 0\n"s, "5 d 5 0\n6 1 0 1 3 0\n6 d 1 3 0\n7 0 6 2 4 0"s,
        "c note\r\n90000000000 1 1 0 1 3 0\r\n8 0 90000000000 2 4 0\r\n"s,
        "6 9 -1 0 0\n7 -9 1 0 -6 0\n8 9 0 6 1 3 0\n9 0 8 7 2 4 0\n"s}) {
    CAPTURE(proof);
    for (const std::string& bytes :
         {proof, as_binary_lrat(proof.substr(proof.starts_with('c') ? 8 : 0))}) {
      const ProofCheck found = examined(four_corners(), bytes, {.wants_core = true});
      CHECK(found.cause.empty());
      CHECK(found.system == ProofSystem::lrat);
      CHECK(found.core == std::vector<std::size_t>{0, 1, 2, 3});
    }
  }
  CHECK(examined(four_corners(), "6 3 4 0 6 1 0 1 0 0\n").system == ProofSystem::drat);
  CHECK(examined(four_corners(), "1 0 0\n").verified());
}

TEST_CASE("a wrong step of LRAT is rejected with its cause") {
  for (const auto& [steps, cause] : std::vector<std::pair<std::string, std::string>>{
           {"7 0 6 2 0", "the empty clause is not shown: its hints reach no conflict"},
           {"7 0 2 6 4 0", "its hint 2 is no unit"},
           {"7 0 6 2 9 0", "there is no clause 9"},
           {"6 0 6 2 4 0", "the number 6 is not free"},
           {"7 -3 0 0", "the clause -3 0 is not shown"},
           {"7 -3 0 -5 0", "resolvent with clause 5 reach no conflict"},
           {"7 -3 0 -1 6 0", "no hints for its resolvent with clause 5"},
           {"7 0 6 2 4", "cut"},
           {"7 0 6 x", "'x'"}}) {
    CAPTURE(steps);
    const ProofCheck check = examined(four_corners(), "6 1 0 1 3 0\n" + steps + "\n");
    CHECK(check.step == 2);
    CHECK_THAT(check.cause, has(cause));
  }
  CHECK_THAT(examined(four_corners(), "5 d 3 0\n6 1 0 1 3 0\n").cause, has("no clause 3"));
  CHECK(examined(four_corners(), "6 1 0 1 3 0\n").outcome == ProofCheck::Outcome::incomplete);
}

TEST_CASE("trimming gives a core without a model, and LRAT that holds") {
  Random random(1);
  std::size_t refuted = 0;
  std::size_t rat_steps = 0;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const KB kb = random_kb(
        random,
        {.variables = 5, .clauses = 20 + random.below(15), .shortest = 2 + random.below(2)});
    const RecordedProof proof = random_valid_steps(kb, random);
    std::string lrat;
    const ProofCheck trimmed =
        proof.check(kb, {.wants_core = true, .lrat = [&](std::string_view text) { lrat += text; }});
    if (!trimmed.verified()) continue;
    ++refuted;
    const KB core = part_of(kb, trimmed.core);
    REQUIRE(status_of(core) == Status::unsat);
    for (const std::string& bytes : {lrat, as_binary_lrat(lrat)}) {
      const ProofCheck found = examined(kb, bytes, {.wants_core = true});
      REQUIRE(found.cause.empty());
      REQUIRE(found.system == ProofSystem::lrat);
      REQUIRE(status_of(part_of(kb, found.core)) == Status::unsat);
      rat_steps += found.statistics.rat_steps;
    }
    // Whatever the steps were, they cannot refute the same KB with one clause made harmless.
    KB weaker(kb.symbols());
    const std::size_t changed = trimmed.core[random.below(core.clause_count())];
    for (std::size_t index = 0; index < kb.clause_count(); ++index) {
      Clause clause(kb[index]);
      if (index == changed) clause.add(any_literal(random, 5));
      weaker.add_clause(clause);
    }
    if (examined(weaker, lrat).verified()) REQUIRE(status_of(weaker) == Status::unsat);
  }
  CHECK(refuted > 100);
  CHECK(rat_steps > 20);
}

TEST_CASE("a solver's proof is trimmed in memory") {
  KB kb = to_kb(pigeonhole(7, 6));
  const std::size_t needed = kb.clause_count();
  kb.add_clause(Clause::from_dimacs({50, 51}));
  RecordedProof proof;
  Solver solver({.proof = &proof});
  solver.add_clauses(kb);
  REQUIRE(solver.solve() == Status::unsat);
  const auto core_of = [&](std::size_t fewer_than, const std::vector<std::size_t>& preferred) {
    drat::Checker checker(kb);
    proof.replay(checker);
    checker.prefer(preferred);
    return checker.find_core(fewer_than).value_or(std::vector<std::size_t>()).size();
  };
  CHECK(core_of(needed + 1, {}) == needed);
  CHECK(core_of(needed, {}) == 0);
  CHECK(core_of(SIZE_MAX, {0, needed}) == needed + 1);
  CHECK(examined(kb, lrat_of(kb, proof)).statistics.core_clauses == needed);
  CHECK_THROWS_AS(drat::Checker(kb).find_core(SIZE_MAX), Error);
}

TEST_CASE("a witness is checked") {
  // The second pigeon need not be in the first hole, as it can swap with the first pigeon.
  const KB kb = to_kb(pigeonhole(6, 5));
  const auto check = [&](const std::string& step) {
    return examined(kb, step + "\n", {.every_step = true});
  };
  const ProofCheck valid = check("-6 -6 1 -6 2 7 7 2 3 8 8 3 4 9 9 4 5 10 10 5 0");
  CHECK(valid.outcome == ProofCheck::Outcome::incomplete);
  CHECK(valid.statistics.sr_steps == 1);
  CHECK_THAT(check("-6 -6 1 -6 2 7 7 2 3 8 8 3 4 9 9 4 0").cause, has("its witness is wrong"));
  CHECK_THAT(check("-6 -6 1 -6 2 8 8 2 3 7 7 3 4 9 9 4 5 10 10 5 0").cause,
             has("its witness is wrong"));
  CHECK_THAT(check("-6 -6 1 6 0").cause, has("two values"));
  CHECK_THAT(check("-6 -6 1 -6 2 7 7 0").cause, has("half a pair"));
}

TEST_CASE("a step with a witness never takes away the last model") {
  Random random(2);
  int accepted = 0;
  for (int round = 0; round < 20'000; ++round) {
    KB kb = random_kb(random, {.variables = 4, .clauses = 4 + random.below(8), .shortest = 2});
    RecordedProof proof;
    proof.allows_witnesses = true;
    for (int step = 0; step < 3; ++step) {
      Clause lemma{any_literal(random, 4)};
      if (random.chance(0.3)) lemma.add(any_literal(random, 4));
      const Clause made_true = random.coin() ? Clause{any_literal(random, 4)} : Clause();
      std::vector<std::pair<Literal, Literal>> replaced(random.below(3));
      for (auto& pair : replaced) pair = {any_literal(random, 4), any_literal(random, 4)};
      proof.add_with_witness(lemma, {made_true, replaced});
    }
    if (proof.check(kb, {}).verified()) REQUIRE(status_of(kb) == Status::unsat);
    proof.steps.resize(1);
    const ProofCheck check = proof.check(kb);
    if (check.outcome != ProofCheck::Outcome::incomplete || check.statistics.sr_steps == 0)
      continue;
    ++accepted;
    const Status before = status_of(kb);
    kb.add_clause(proof.steps[0].clause);
    REQUIRE(status_of(kb) == before);
  }
  CHECK(accepted > 500);
}

TEST_CASE("a DRAT file may repeat the first literal of a step") {
  const Shell shell;
  const KB kb = kb_of({{1, 2, 3},
                       {1, 2, -3},
                       {1, -2, 4},
                       {1, -2, -4},
                       {-1, 5, 6},
                       {-1, 5, -6},
                       {-1, -5, 7},
                       {-1, -5, -7}});
  shell.write("proof", "1 1 2 0\n1 0\n5 0\n0\n");
  CHECK(check_proof(kb, shell.path("proof").string()).verified());
}

TEST_CASE("lrat-check accepts what trimming writes", "[.needs-lrat-check]") {
  const Shell shell;
  Random random(3);
  int refuted = 0;
  for (int round = 0; round < 150; ++round) {
    const KB kb =
        round < 3
            ? to_kb(pigeonhole(6 + round, 5 + round))
            : random_kb(random, {.variables = 5, .clauses = 30, .shortest = 2 + random.below(2)});
    RecordedProof proof;
    if (round < 3) {
      solve(kb, {.proof = &proof});
    } else {
      proof = random_valid_steps(kb, random);
    }
    const std::string lrat = lrat_of(kb, proof);
    if (lrat.empty()) continue;
    ++refuted;
    CAPTURE(round, dimacs_text(kb), lrat);
    shell.write("problem", dimacs_text(kb));
    shell.write("proof", lrat);
    REQUIRE_THAT(shell.run("lrat-check problem proof").out, has("c VERIFIED"));
  }
  CHECK(refuted > 50);

  // The only clause with -9 is of no use, so the definition of 9 is left without partners.
  KB kb = kb_of({{-9, 4}});
  for (int signs = 0; signs < 8; ++signs) {
    kb.add_clause(
        Clause::from_dimacs({signs % 2 == 0 ? 1 : -1, signs % 4 < 2 ? 2 : -2, signs < 4 ? 3 : -3}));
  }
  shell.write("problem", dimacs_text(kb));
  shell.write("drat", "9 -1 0\n-9 1 0\n9 2 0\n9 0\n2 0\n0\n");
  CHECK_THAT(
      shell.run("satcheck problem --proof drat --lrat proof && lrat-check problem proof").out,
      has("(2 RAT)") && has("c VERIFIED"));
}

}  // namespace
}  // namespace satkit
