#include <algorithm>
#include <cmath>
#include <map>

#include "engines/local/ddfw.hpp"
#include "engines/local/global_rules.hpp"
#include "recount.hpp"
#include "satkit/generate.hpp"
#include "support/catch.hpp"
#include "textbook/walksat/bit_walk.hpp"
#include "textbook/walksat/walksat.hpp"

namespace satkit::local {
namespace {

using Chances = std::map<Variable, double>;

template <typename Walk>
void check_counts_after_random_flips(const test::KbShape& shape) {
  Random random(shape.clauses);
  const ClauseSet clauses = random_clauses(random, shape);
  const WalkClauses problem(clauses);
  Walk walk(problem);
  MakeCounts makes(problem);
  for (int flip = 0; flip < 60; ++flip) {
    if (flip % 30 == 0) {
      walk.reset(random_values(shape.variables, random));
      makes.reset(walk);
    }
    walk.flip(walk.values().false_literal(Variable(random.below(shape.variables))));
    makes.update(walk, [](Variable) {});
    if (flip % 6 != 0) continue;
    const auto listed = walk.false_clauses().members();
    REQUIRE(std::ranges::is_permutation(listed, false_clauses_of(problem, walk.values())));
    for (std::uint32_t index = 0; index < shape.variables; ++index) {
      const Effect effect = effect_of(problem, walk.values(), Variable(index));
      REQUIRE(walk.breaks(walk.values().false_literal(Variable(index))) == effect.broken.size());
      REQUIRE(makes[Variable(index)] == effect.repaired.size());
    }
  }
}

// A state of a walk, and the chances that the rules' definitions give each variable there.
struct Definitions {
  const WalkClauses& problem;
  const Values& values;

  Effect effect(Variable variable) const { return effect_of(problem, values, variable); }
  double breaks(Variable variable) const {
    return static_cast<double>(effect(variable).broken.size());
  }

  template <typename Weight>
  static Chances in_proportion(const std::vector<Variable>& variables, Weight weight) {
    double total = 0;
    for (const Variable variable : variables) total += weight(variable);
    Chances chances;
    for (const Variable variable : variables) chances[variable] = weight(variable) / total;
    return chances;
  }
  static Chances any(const std::vector<Variable>& variables) {
    return in_proportion(variables, [](Variable) { return 1.0; });
  }
  template <typename Score>
  static Chances highest(const std::vector<Variable>& variables, Score score) {
    const auto top = score(std::ranges::max(variables, {}, score));
    return in_proportion(variables, [&](Variable variable) { return score(variable) == top; });
  }
  static Chances mixed(double share, const Chances& first, Chances second) {
    for (auto& [variable, chance] : second) chance *= 1 - share;
    for (const auto& [variable, chance] : first) second[variable] += share * chance;
    return second;
  }

  template <typename Filter>
  std::vector<Variable> variables_where(Filter filter) const {
    std::vector<Variable> variables;
    for (std::uint32_t index = 0; index < values.size(); ++index) {
      if (filter(effect(Variable(index)))) variables.emplace_back(index);
    }
    return variables;
  }
  template <typename Choice>
  Chances in_random_false_clause(Choice choice) const {
    Chances chances;
    double seen = 0;
    for (const ClauseIndex index : false_clauses_of(problem, values)) {
      std::vector<Variable> variables;
      for (const Literal literal : problem.clause(index)) variables.push_back(literal.variable());
      chances = mixed(1 / ++seen, choice(variables), chances);
    }
    return chances;
  }
  Chances greedy(const std::vector<Variable>& variables) const {
    return highest(variables, [&](Variable variable) { return effect(variable).gain(); });
  }

  Chances aima(double noise) const {
    return in_random_false_clause(
        [&](const auto& clause) { return mixed(noise, any(clause), greedy(clause)); });
  }
  Chances gwsat(double noise) const {
    return mixed(noise,
                 any(variables_where([](const Effect& flip) { return !flip.repaired.empty(); })),
                 greedy(variables_where([](const Effect&) { return true; })));
  }
  Chances skc(double noise) const {
    return in_random_false_clause([&](const auto& clause) {
      const bool has_free = std::ranges::any_of(clause, [&](Variable v) { return breaks(v) == 0; });
      return mixed(has_free ? 0 : noise, any(clause),
                   highest(clause, [&](Variable variable) { return -breaks(variable); }));
    });
  }
  Chances freebie(double noise) const {
    const auto free = variables_where(
        [](const Effect& flip) { return !flip.repaired.empty() && flip.broken.empty(); });
    return free.empty() ? skc(noise) : any(free);
  }
  Chances probsat() const {
    return in_random_false_clause([&](const auto& clause) {
      return in_proportion(clause, [&](Variable v) { return std::pow(0.9 + breaks(v), -2.06); });
    });
  }
};

// Lets the rule walk, and now and then compares how often it chooses each variable.
template <typename MakeRule, typename Definition>
void check_choices(MakeRule make_rule, Definition definition) {
  constexpr int draws = 800;
  Random random(3);
  const ClauseSet clauses = random_clauses(random, {12, 110, 2, 3});
  const WalkClauses problem(clauses);
  WideWalk walk(problem);
  auto rule = make_rule(problem);
  for (int flip = 0; flip < 20; ++flip) {
    if (flip % 10 == 0) {
      walk.reset(random_values(problem.variable_count(), random));
      rule.reset(walk);
    }
    REQUIRE_FALSE(walk.false_clauses().empty());
    if (flip % 4 == 0) {
      Chances expected = definition(Definitions{problem, walk.values()});
      Chances seen;
      for (int draw = 0; draw < draws; ++draw) {
        seen[rule.choose(walk, random).literal.variable()] += 1.0 / draws;
      }
      for (std::uint32_t index = 0; index < problem.variable_count(); ++index) {
        const double chance = expected[Variable(index)];
        const double deviation = std::sqrt(std::abs(chance * (1 - chance)) / draws);
        REQUIRE(std::abs(seen[Variable(index)] - chance) <= 4.5 * deviation + 1e-9);
      }
    }
    const Literal literal = rule.choose(walk, random).literal;
    REQUIRE_FALSE(walk.values().is_true(literal));
    rule.flip(walk, literal);
  }
}

template <typename Walk>
std::vector<Literal> probsat_flips(Walk walk) {
  Random random(5);
  ProbsatRule rule(walk.problem(), walk.problem().longest_clause());
  walk.reset(random_values(walk.problem().variable_count(), random));
  std::vector<Literal> flips;
  while (flips.size() < 1000 && !walk.false_clauses().empty()) {
    walk.flip(flips.emplace_back(rule.choose(walk, random).literal));
  }
  return flips;
}

}  // namespace

TEST_CASE("after random flips every count equals its recomputed value") {
  for (const test::KbShape shape : {test::KbShape{1, 3, 1, 1}, {8, 30, 1, 4}, {16, 600, 2, 7}}) {
    check_counts_after_random_flips<ListWalk<std::uint32_t>>(shape);
    check_counts_after_random_flips<WideWalk>(shape);
    check_counts_after_random_flips<BitWalk>(shape);
  }
}

TEST_CASE("lists, portable bits and vector bits give the same run for a seed") {
  for (const RandomSatOptions shape : {RandomSatOptions{60, 9000, 7}, {20, 5000, 3}}) {
    const ClauseSet clauses = merged_clauses(to_kb(random_sat(shape)), Tautologies::drop);
    const WalkClauses problem(clauses);
    REQUIRE(BitWalk::suits(problem));
    const auto expected = probsat_flips(WideWalk(problem));
    REQUIRE(expected.size() == 1000);
    CHECK(probsat_flips(BitWalk(problem, portable_kernels())) == expected);
    CHECK(probsat_flips(BitWalk(problem, native_kernels())) == expected);
  }
}

TEST_CASE("the textbook's WalkSAT chooses with the chances that the figure gives") {
  constexpr std::size_t variables = 4;
  Random random(3);
  const ClauseSet clauses = random_clauses(random, {variables, 40, 2, 3});
  const WalkClauses problem(clauses);
  const double p = GENERATE(0.0, 0.4, 1.0);
  // Over many first flips: how often each variable was chosen, should be, and the variance of that.
  std::map<Variable, std::array<double, 3>> tallies;
  for (std::uint64_t seed = 0; seed < test::scaled(3000U); ++seed) {
    Random same(seed);
    const Values start = random_values(variables, same);
    REQUIRE_FALSE(false_clauses_of(problem, start).empty());
    const auto note = [&](const WalkStep& step) {
      if (step.kind != WalkStep::Kind::start) ++tallies[step.made_true.variable()][0];
    };
    textbook_walksat(problem, {p, 1, 1, seed, {}, 1, note}, {});
    for (const auto& [variable, chance] : Definitions{problem, start}.aima(p)) {
      tallies[variable][1] += chance;
      tallies[variable][2] += std::abs(chance * (1 - chance));
    }
  }
  REQUIRE(tallies.size() == variables);
  for (const auto& [variable, tally] : tallies) {
    CHECK(std::abs(tally[0] - tally[1]) <= 4.5 * std::sqrt(tally[2]) + 1e-6);
  }
}

TEST_CASE("each rule chooses with the chances that its definition gives") {
  for (const double p : {0.0, 0.4, 1.0}) {
    CAPTURE(p);
    check_choices([&](const WalkClauses& problem) { return GsatRule(problem, p); },
                  [&](const Definitions& rules) { return rules.gwsat(p); });
    check_choices([&](const WalkClauses&) { return SkcRule(p); },
                  [&](const Definitions& rules) { return rules.skc(p); });
    check_choices([&](const WalkClauses& problem) { return FreebieRule(problem, p); },
                  [&](const Definitions& rules) { return rules.freebie(p); });
  }
  check_choices([](const WalkClauses& problem) { return ProbsatRule(problem, 3); },
                [](const Definitions& rules) { return rules.probsat(); });
}

TEST_CASE("probsat's constants follow the clause length, and no weight is zero") {
  CHECK(std::abs(break_weights(3, 9)[9] / std::pow(9.9, -2.06) - 1) < 1e-6);
  for (const auto& [length, base] : {std::pair{4, 2.85}, {5, 3.7}, {6, 5.1}, {7, 5.4}, {99, 5.4}}) {
    const auto weights = break_weights(length, 5000);
    CHECK(std::abs(weights[9] / std::pow(base, -9) - 1) < 1e-9);
    CHECK(weights.back() > 0);
  }
}

TEST_CASE("ddfw keeps the total weight and makes the flip that gains most of it") {
  Random random(4);
  const ClauseSet clauses = random_clauses(random, {12, 110, 2, 3});
  const WalkClauses problem(clauses);
  WideWalk walk(problem);
  DdfwRule rule(problem);
  walk.reset(random_values(problem.variable_count(), random));
  rule.reset(walk);
  std::set<DdfwRule::Weight> weights_seen;
  for (int flip = 0; flip < 100; ++flip) {
    const Move move = rule.choose(walk, random);
    DdfwRule::Weight total = 0;
    for (ClauseIndex clause = 0; clause < clauses.size(); ++clause) {
      total += *weights_seen.insert(rule.weight(clause)).first;
    }
    REQUIRE(total == DdfwRule::initial_weight * std::ssize(clauses));
    for (std::uint32_t index = 0; index < problem.variable_count(); ++index) {
      const Effect effect = effect_of(problem, walk.values(), Variable(index));
      DdfwRule::Weight gain = 0;
      for (const ClauseIndex clause : effect.repaired) gain += rule.weight(clause);
      for (const ClauseIndex clause : effect.broken) gain -= rule.weight(clause);
      REQUIRE(rule.gain(Variable(index)) == gain);
      REQUIRE(gain <= rule.gain(move.literal.variable()));
    }
    REQUIRE(rule.gain(move.literal.variable()) > 0);
    rule.flip(walk, move.literal);
  }
  CHECK(weights_seen.size() > 10);
  CHECK(*weights_seen.begin() >= 0);
}

TEST_CASE("the queue of draws gives equal chances as the set grows and shrinks") {
  Random random(6);
  IndexSet set(100);
  DrawQueue queue;
  for (const std::uint32_t size : {64U, 66U, 100U, 95U, 3U}) {
    for (std::uint32_t index = 0; index < 100; ++index) set.set(index, index < size);
    std::vector<int> counts(100);
    for (std::uint32_t draw = 0; draw < 400 * size; ++draw) ++counts[queue.draw(set, random)];
    for (std::uint32_t index = 0; index < 100; ++index) {
      REQUIRE(std::abs(counts[index] - (index < size ? 400 : 0)) < (index < size ? 90 : 1));
    }
  }
}

}  // namespace satkit::local
