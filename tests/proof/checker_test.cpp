#include <algorithm>
#include <string>
#include <vector>

#include "proof/check/check_proof.hpp"
#include "proof/check/proof_parser.hpp"
#include "support/catch.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit {
namespace {

using namespace std::string_literals;
using namespace test;
using Kind = ProofCheck::Outcome;

ProofCheck check_bytes(const KB& kb, const std::string& proof,
                       const ProofCheckOptions& options = {}) {
  ByteStream bytes(proof, "proof", {});
  return check_proof(kb, bytes, options);
}

KB all_of_two() { return kb_of({{1, 2}, {-1, 2}, {1, -2}, {-1, -2}}); }

// The definitions, by rescanning every clause.
class PlainChecker {
 public:
  explicit PlainChecker(const KB& kb) {
    for (const ClauseView clause : kb) clauses.emplace_back(clause);
  }

  bool is_rup(const Clause& lemma) const {
    Assignment values;
    for (const Literal literal : lemma) {
      if (values.is_true(literal)) return true;
      values.make_true(~literal);
    }
    for (bool is_changed = true; is_changed;) {
      is_changed = false;
      for (const Clause& clause : clauses) {
        if (values.value(clause) == Truth::is_false) return true;
        const std::optional<Literal> unit = values.unit_literal(clause.normalized());
        if (unit) values.make_true(*unit);
        is_changed |= unit.has_value();
      }
    }
    return false;
  }

  bool is_redundant(const Clause& lemma) const {
    if (is_rup(lemma)) return true;
    return !lemma.empty() && std::ranges::all_of(clauses, [&](const Clause& other) {
      if (std::ranges::find(other, ~lemma[0]) == other.end() || other.is_tautology()) return true;
      Clause resolvent = lemma;
      for (const Literal literal : other) {
        if (literal != ~lemma[0]) resolvent.add(literal);
      }
      return is_rup(resolvent);
    });
  }

  std::vector<Clause> clauses;
};

Clause random_lemma(Random& random, std::size_t variables) {
  Clause lemma;
  for (std::size_t size = 1 + random.below(3); size > 0; --size) {
    lemma.add(Literal(Variable(random.below(variables)), random.coin()));
  }
  return lemma;
}

TEST_CASE("a proof may be text or binary, and need not spell out its empty clause") {
  for (const std::string& proof :
       {"1 0\n0\n"s, "1 0"s, "c note\r\n1 0\r\nd 2 1 0\r\n0\r\n"s, "1\n0 0"s,
        "\xEF\xBB\xBF"
        "1 0\n"s,
        "a\x02\0a\0"s, "d\x0a\x0c\0a\x02\0a\0"s, "d 5 6 0\n1 1 0\n1 -1 0\n0\n"s}) {
    CAPTURE(proof);
    CHECK_THAT(check_bytes(all_of_two(), proof).cause, Catch::Matchers::Equals(""));
  }
}

TEST_CASE("a KB that propagation refutes needs no steps") {
  CHECK(check_bytes(kb_of({{1}, {-1, 2}, {-2, -2}}), "").verified());
  CHECK(check_bytes(kb_of({{}}), "").verified());
  CHECK(check_bytes(all_of_two(), "").outcome == Kind::incomplete);
  CHECK(check_bytes(KB(), "0\n").outcome == Kind::invalid_step);
}

TEST_CASE("new variables may have any number") {
  const ProofCheck check = check_bytes(
      all_of_two(), "2147483647 -1 0\n-2147483647 1 0\n2147483647 0\n0\n", {.every_step = true});
  CHECK(check.verified());
  CHECK(check.statistics.checked_steps == 3);
}

TEST_CASE("a rejection names the step, its line and the clause in the way") {
  const ProofCheck check =
      check_bytes(kb_of({{1, 2}, {-1, 2}, {-1, -2}}), "c note\n3 1 0\n\n1 0\n0\n");
  CHECK(check.outcome == Kind::invalid_step);
  CHECK(check.step == 2);
  CHECK(check.line == 4);
  CHECK_THAT(check.cause, has("the clause 1 0 does not follow") && has("with -1 -2 0"));
}

TEST_CASE("a deleted clause is of no more use, but its copy is") {
  CHECK_FALSE(check_bytes(all_of_two(), "d 2 1 0\n1 0\n0\n").verified());
  CHECK(check_bytes(all_of_two(), "1 2 0\nd 2 1 0\n1 0\n0\n").verified());
}

TEST_CASE("deleting a unit does not make its negation a RAT") {
  CHECK_FALSE(check_bytes(kb_of({{1}}), "d 1 0\n-1 0\n0\n").verified());
  CHECK_FALSE(check_bytes(kb_of({{1}, {-1, 2}}), "d -1 2 0\n-2 0\n0\n").verified());
}

TEST_CASE("steps that the refutation does not need are checked on request") {
  const KB kb = kb_of({{1, 2}, {-1, 2}, {1, -2}, {-1, -2}, {3, 4}});
  CHECK(check_bytes(kb, "-3 0\n1 0\n0\n").verified());
  CHECK(check_bytes(kb, "-3 0\n1 0\n0\n", {.every_step = true}).step == 1);
}

TEST_CASE("malformed proofs are rejected with their cause") {
  for (const auto& [proof, cause] : std::vector<std::pair<std::string, std::string>>{
           {"1 0\n2", "cut"},
           {"1 0\nd", "cut"},
           {"a\x02\0a\x82"s, "cut"},
           {"1 0\n1 x 0", "'x'"},
           {"1 0\n- 1 0", "minus"},
           {"1 0\n1-2 0", "'-'"},
           {"1 0\n-0", "-0"},
           {"1 0\n2147483648 0", "limit"},
           {"a\x02\0b\0"s, "'b'"},
           {"a\x02\0a\x01\0"s, "-0"},
           {"a\x02\0a\xff\xff\xff\xff\x7f\0"s, "limit"}}) {
    CAPTURE(proof);
    const ProofCheck check = check_bytes(all_of_two(), proof);
    CHECK(check.outcome == Kind::malformed);
    CHECK(check.step == 2);
    CHECK_THAT(check.cause, has(cause));
  }
}

TEST_CASE("the parser takes its bytes in any pieces") {
  for (const std::string& step : {"d -300 12345 0\n"s, "d\xd9\x04\xf2\xc0\x01\0"s}) {
    std::size_t count = 0;
    drat::Parser parser({.is_binary = step.back() == 0}, [&](const drat::WrittenStep& read) {
      count += read.kind == drat::StepKind::deletion && read.literals == std::vector{-300, 12345};
    });
    for (int copy = 0; copy < 12'000; ++copy) {
      for (const char byte : step) parser.feed({&byte, 1});
    }
    parser.finish();
    CHECK(count == 12'000);
  }
}

TEST_CASE("with every step checked, the checker agrees with the definitions") {
  Random random(1);
  int rejected = 0;
  int refuted = 0;
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const KB kb =
        random_kb(random, {.variables = 6, .clauses = 20 + random.below(20), .shortest = 3});
    PlainChecker plain(kb);
    RecordedProof proof;
    bool is_valid = true;
    for (int attempt = 0; attempt < 40 && is_valid && !plain.is_rup({}); ++attempt) {
      const Clause lemma = random_lemma(random, 8);
      is_valid = plain.is_redundant(lemma);
      if (!is_valid && random.chance(0.9)) {
        is_valid = true;
        continue;
      }
      proof.add(lemma);
      plain.clauses.push_back(lemma);
    }
    const ProofCheck check = proof.check(kb);
    REQUIRE(check.step == (is_valid ? 0 : proof.steps.size()));
    REQUIRE(check.verified() == (is_valid && plain.is_rup({})));
    rejected += is_valid ? 0 : 1;
    refuted += check.verified() ? 1 : 0;
  }
  CHECK(rejected > 50);
  CHECK(refuted > 50);
}

TEST_CASE("no string of steps refutes a KB that has a model") {
  Random random(2);
  int refuted = 0;
  for (int round = 0; round < 10'000; ++round) {
    const KB kb =
        random_kb(random, {.variables = 4, .clauses = 8 + random.below(8), .shortest = 2});
    std::vector<Clause> present = PlainChecker(kb).clauses;
    RecordedProof proof;
    for (int step = 0; step < 12; ++step) {
      if (random.chance(0.3)) {
        proof.remove(present[random.below(present.size())]);
      } else {
        proof.add(present.emplace_back(random_lemma(random, 6)));
      }
    }
    if (!proof.check(kb, {}).verified()) continue;
    ++refuted;
    REQUIRE(status_of(kb) == Status::unsat);
  }
  CHECK(refuted > 100);
}

TEST_CASE("long chains and long clauses are checked without recursion") {
  constexpr int length = 100'000;
  KB kb;
  Clause all;
  for (int variable = length; variable > 1; --variable) {
    kb.add_clause(Clause::from_dimacs({1 - variable, variable}));
    all.add(Literal::from_dimacs(-variable));
  }
  kb.add_clause(all);
  kb.add_clause(Clause::from_dimacs({1, length + 1}));
  kb.add_clause(Clause::from_dimacs({1, -length - 1}));
  CHECK(check_bytes(kb, "-1 0\n0\n").statistics.core_clauses == kb.clause_count());
}

TEST_CASE("the checker heeds its limits") {
  ByteStream bytes("1 0\n", "proof", {});
  CHECK_THROWS_AS(check_proof(all_of_two(), bytes, {}, {.deadline = Limits::Clock::now()}),
                  Interrupted);
}

}  // namespace
}  // namespace satkit
