#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/statistics.hpp"
#include "engines/linear/linear_search.hpp"
#include "logic/linear_form.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/problems/sums.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

LinearCap random_cap(Random& random, std::size_t variables) {
  const std::uint64_t spread = std::array<std::uint64_t, 4>{1, 4, 100, 1ULL << 59}[random.below(4)];
  const double density = random.coin() ? 0.3 : 0.9;
  LinearCap cap;
  for (std::uint32_t index = 0; index < variables; ++index) {
    if (!random.chance(density)) continue;
    cap.terms.push_back({Literal(Variable(index), random.coin()), 1 + random.next() % spread});
    if (random.chance(0.7)) cap.most += cap.terms.back().weight;
  }
  return cap;
}

template <typename IsTrue>
bool cap_holds(const LinearCap& cap, IsTrue is_true) {
  std::uint64_t total = 0;
  for (const LinearTerm term : cap.terms) total += is_true(term.literal) ? term.weight : 0;
  return total <= cap.most;
}

bool holds_in_world(Literal literal, std::uint32_t bits) {
  return ((bits >> literal.variable().index()) % 2 != 0) == literal.is_positive();
}

// Grows a problem of caps and clauses, and keeps its worlds beside it.
class CapSession {
 public:
  CapSession(Random& random, std::size_t variables)
      : random_(random),
        variables_(variables),
        engine_({.seed = random.next()},
                {.initial_phase = random.coin(), .short_schedules = true}) {
    for (std::uint32_t bits = 0; bits >> variables == 0; ++bits) worlds_.push_back(bits);
  }

  void tighten() {
    if (random_.chance(0.3)) {
      const Clause clause{random_literal(), random_literal(), random_literal()};
      engine_.add_clause(clause);
      LinearCap& cap = caps_.emplace_back(LinearCap{{}, 2});
      for (const Literal literal : clause) cap.terms.push_back({~literal});
    } else if (last_ && random_.coin()) {
      LinearCap lower = caps_[last_place_];
      lower.most -= (lower.most + 5) / 6;
      engine_.lower_cap(*last_, lower.most);
      last_place_ = caps_.size();
      caps_.push_back(lower);
    } else {
      last_place_ = caps_.size();
      last_ = engine_.add_cap(caps_.emplace_back(random_cap(random_, variables_)));
    }
    std::erase_if(worlds_, [&](std::uint32_t bits) {
      return !cap_holds(caps_.back(), [&](Literal one) { return holds_in_world(one, bits); });
    });
  }

  void check_an_answer() {
    std::vector<Literal> assumptions(random_.below(4));
    for (Literal& assumption : assumptions) assumption = random_literal();
    Status status = Status::unknown;
    while (status == Status::unknown) status = engine_.solve(assumptions, {}, 300);
    REQUIRE((status == Status::sat) == has_world_with(assumptions));
    if (status == Status::unsat) {
      REQUIRE(!has_world_with(engine_.failed_assumptions()));
      return;
    }
    const auto is_true = [&](Literal literal) { return engine_.is_true(literal); };
    REQUIRE(std::ranges::all_of(assumptions, is_true));
    REQUIRE(
        std::ranges::all_of(caps_, [&](const LinearCap& cap) { return cap_holds(cap, is_true); }));
  }

  bool has_world_with(std::span<const Literal> literals) const {
    return std::ranges::any_of(worlds_, [&](std::uint32_t bits) {
      return std::ranges::all_of(literals, [&](Literal one) { return holds_in_world(one, bits); });
    });
  }
  std::uint64_t conflicts() const { return engine_.details().conflicts; }

 private:
  Literal random_literal() { return Literal(Variable(random_.below(variables_)), random_.coin()); }

  Random& random_;
  std::size_t variables_;
  cdcl::Engine engine_;
  std::vector<LinearCap> caps_;
  std::optional<cdcl::CapId> last_;
  std::size_t last_place_ = 0;
  std::vector<std::uint32_t> worlds_;
};

TEST_CASE("the learner answers as brute force does while caps are added and lowered") {
  Random random(71);
  std::uint64_t conflicts = 0;
  for (int round = 0; round < 300; ++round) {
    CapSession session(random, 3 + random.below(11));
    for (int step = 0; step < 60 && session.has_world_with({}); ++step) {
      session.tighten();
      session.check_an_answer();
    }
    conflicts += session.conflicts();
  }
  CHECK(conflicts > 1000);
}

TEST_CASE("the learner agrees with itself on the clauses that encode many caps") {
  Random random(72);
  std::size_t refuted = 0;
  for (int round = 0; round < 30; ++round) {
    KB kb(Symbols::numbered(22));
    for (int count = 0; count < 4 + round / 2; ++count) {
      WeightedSum sum;
      std::vector<Literal> literals;
      while (literals.size() < 9) {
        literals.emplace_back(Variable(random.below(22)), random.coin());
        sum.weights.push_back(1 + random.below(9));
        sum.bound += sum.weights.back();
      }
      sum.bound = sum.bound * 2 / 5;
      tell(kb, sum_of(sum, literals));
    }
    Solver on_clauses;
    on_clauses.add_clauses(kb);
    cdcl::Engine on_caps({}, {.short_schedules = true});
    on_caps.add_form(linear_form(kb));
    const Status status = on_caps.solve();
    REQUIRE(status == on_clauses.solve());
    if (status == Status::sat) REQUIRE(kb.value(on_caps.model()) == Truth::is_true);
    refuted += status == Status::unsat ? 1 : 0;
  }
  CHECK(refuted > 3);
  CHECK(refuted < 27);
}

TEST_CASE("search on the linear form of nested sums answers as brute force does") {
  Random random(73);
  constexpr std::size_t variables = 7;
  std::size_t searched = 0;
  for (int round = 0; round < 600; ++round) {
    KB kb(Symbols::numbered(variables));
    for (std::size_t more = 1 + random.below(4); more > 0; --more)
      tell(kb, random_formula_with_sums(random, variables, 1 + random.below(3)));
    INFO(to_string(kb));
    bool has_model = false;
    for (std::uint64_t bits = 0; !has_model && bits >> variables == 0; ++bits)
      has_model = kb.value(world(variables, bits)) == Truth::is_true;
    const LinearForm form = linear_form(kb);
    if (form.caps.empty()) continue;
    ++searched;
    for (const EngineKind engine : {EngineKind::cdcl, EngineKind::local}) {
      const SolveOptions options{.engine = engine, .seed = random.next()};
      SolveResult result = linear::LinearSearch(form, options, {}).run(400'000, UINT64_MAX, {});
      if (result.status == Status::unknown && engine == EngineKind::local) continue;
      REQUIRE(result.status == (has_model ? Status::sat : Status::unsat));
      if (!result.model) continue;
      REQUIRE(complete_model(kb, *result.model));
      REQUIRE(kb.value(*result.model) == Truth::is_true);
      REQUIRE(satisfies_clauses(kb, *result.model));
    }
  }
  CHECK(searched > 200);
}

TEST_CASE("a knapsack is worth its best value and no more, after few conflicts") {
  Random random(74);
  for (int round = 0; round < 12; ++round) {
    const Knapsack knapsack(random, 20 + random.below(100), 200);
    const std::int64_t best = knapsack.best_value();
    const KB reachable = knapsack.worth_at_least(best);
    const SolveResult found = solve(reachable, {.max_conflicts = 5000});
    REQUIRE(found.status == Status::sat);
    CHECK(satisfies_clauses(reachable, found.model.value_or(Assignment())));
    CHECK(solve(knapsack.worth_at_least(best + 1), {.max_conflicts = 5000}).status ==
          Status::unsat);
  }
}

TEST_CASE("under a proof, the clauses of sums are refuted") {
  Random random(75);
  const Knapsack knapsack(random, 14, 100);
  const KB kb = knapsack.worth_at_least(knapsack.best_value() + 1);
  RecordedProof proof;
  REQUIRE(solve(kb, {.proof = &proof}).status == Status::unsat);
  CHECK(proof.check(kb).cause.empty());
}

TEST_CASE("a model of the caps serves a sentence whose helpers do not follow from it") {
  const std::array<Literal, 3> abc{Literal(Variable(0)), Literal(Variable(1)),
                                   Literal(Variable(2))};
  KB kb(Symbols::numbered(3));
  const Literal one(kb.symbols().add_helper());
  const Literal other(kb.symbols().add_helper());
  const std::array clauses{Clause{abc[0], abc[1]}, Clause{abc[0], abc[2]}, Clause{one, other}};
  kb.add_sentence(sum_of({{2, 1, 1}, SumComparison::at_least, 2}, abc), clauses);
  const SolveResult result = solve(kb);
  REQUIRE(result.status == Status::sat);
  CHECK(satisfies_clauses(kb, result.model.value_or(Assignment())));
}

}  // namespace
}  // namespace satkit::test
