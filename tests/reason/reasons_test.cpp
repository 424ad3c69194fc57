#include <algorithm>
#include <bitset>
#include <numeric>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "reason/ask/prover.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "satkit/solve.hpp"
#include "support/catch.hpp"
#include "support/problems/cardinality.hpp"
#include "support/problems/structured.hpp"
#include "support/reference.hpp"
#include "support/replay.hpp"

namespace satkit::test {
namespace {

/// Which worlds each sentence holds in, as it was told, without its clauses or helpers.
class SentenceTable {
 public:
  static constexpr std::size_t most_symbols = 9;
  using Worlds = std::bitset<1U << most_symbols>;

  explicit SentenceTable(const KB& kb) : rows_(kb.sentence_count()) {
    const std::vector<Variable> symbols = kb.symbols().in_order();
    REQUIRE(symbols.size() <= most_symbols);
    for (std::size_t bits = 0; bits < Worlds().size(); ++bits) {
      Assignment values;
      for (std::size_t place = 0; place < symbols.size(); ++place) {
        values.set(symbols[place], ((bits >> place) & 1) != 0);
      }
      for (std::size_t index = 0; index < rows_.size(); ++index) {
        const Sentence sentence = kb.sentence(index);
        const Truth value = sentence.formula != nullptr ? sentence.formula->value(values)
                                                        : values.value(kb[sentence.first_clause]);
        rows_[index][bits] = value == Truth::is_true;
      }
    }
  }

  /// The sentences from `first_fixed` on always take part.
  void require_minimal_clash(const Reason& reason, std::size_t first_fixed) const {
    const auto has_world_without = [&](std::size_t left_out) {
      Worlds worlds = Worlds().set();
      for (std::size_t index = 0; index < rows_.size(); ++index) {
        const bool is_in =
            index >= first_fixed || std::ranges::binary_search(reason.sentences, index);
        if (is_in && index != left_out) worlds &= rows_[index];
      }
      return worlds.any();
    };
    REQUIRE(reason.minimal);
    REQUIRE_FALSE(has_world_without(SIZE_MAX));
    REQUIRE(std::ranges::all_of(reason.sentences, has_world_without));
  }

 private:
  std::vector<Worlds> rows_;
};

// By every route: the usual one, the portfolio's own proof, and guessing. False if there is no
// reason.
bool check_reasons(const KB& kb, const Formula& query) {
  INFO(to_string(kb) << " ask " << to_string(query, kb.symbols()));
  const Explanation usual = Reasoner(kb).why(query);
  const Explanation handed_over = Prover(kb, {}, true).why(query);
  REQUIRE(usual.verdict == handed_over.verdict);
  REQUIRE(usual.reason.has_value() == (usual.verdict != Verdict::undetermined));
  if (!usual.reason) return false;

  const KB problem = with_sentence(kb, usual.verdict == Verdict::entailed ? ~query : query);
  const Reason guessed = minimal_core(problem, kb.sentence_count(), {}, {.short_probes = true});
  const SentenceTable table(problem);
  for (const Reason& reason : {*usual.reason, handed_over.reason.value(), guessed}) {
    table.require_minimal_clash(reason, kb.sentence_count());
  }
  return true;
}

// Rules and a few facts about a board of 3 by 3.
std::string random_board_rules(Random& random) {
  const auto one_of = [&](std::initializer_list<const char*> texts) {
    return std::data(texts)[random.below(texts.size())];
  };
  const auto call = [&](std::string_view items) {
    const char* const name = one_of({"exactly", "atmost", "atleast"});
    return fmt::format("{}({}, {})", name, 1 + random.below(2), items);
  };
  const auto cell = [&] {
    const std::uint32_t place = random.below(9);
    return fmt::format("{}x[{},{}]", one_of({"", "~"}), 1 + place / 3, 1 + place % 3);
  };
  std::string text = "let n = 3\n";
  text += "for r in 1..n: " + call("x[r,c] for c in 1..n") + '\n';
  text += "for c in 1..n: " + call("x[r,c] for r in 1..n") + '\n';
  for (std::size_t count = random.below(6); count > 0; --count) {
    const std::string forms[] = {
        cell(),
        cell().append(" | ").append(cell()),
        "~" + call("x[i,i] for i in 1..n"),
        cell().append(" <=> ").append(call("x[r,c] for r in 1..n, c in 1..n if r != c")),
        "for i in 1..n-1: " + call("x[i,i], ~x[i+1,i], x[i,n] & x[n,i]"),
        "for r in 1..n, c in 1..n if r < c: x[r,c] => x[c,r]",
        "xor(x[i,n+1-i] for i in 1..n)"};
    text += forms[random.below(std::size(forms))] + '\n';
  }
  return text;
}

std::vector<std::size_t> every_sentence(const KB& kb) {
  std::vector<std::size_t> all(kb.sentence_count());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

// Pigeons that have a way out, if the last variable is true.
KB pigeons_with_escape(std::size_t holes) {
  CardinalityProblem problem = pigeons_in_holes({holes + 1, holes});
  const int escape = problem.new_variables(1).front();
  for (std::vector<int>& clause : problem.clauses) {
    if (clause.size() == holes) clause.push_back(escape);
  }
  return problem.kb();
}

}  // namespace

TEST_CASE("reasons of clauses and formulas are enough and minimal, by brute force") {
  Random random(11);
  int explained = 0;
  for (int round = 0; round < 120; ++round) {
    constexpr std::size_t symbols = 8;
    KB kb = random_kb(random, {symbols, 10 + random.below(50), 2 + random.below(2), 3});
    for (std::size_t count = random.below(4); count > 0; --count) {
      tell(kb, random_formula(random, symbols, 1 + random.below(4)));
    }
    explained += check_reasons(kb, random_formula(random, symbols, random.below(3))) ? 1 : 0;
  }
  CHECK(explained > 60);
}

TEST_CASE("reasons of loops and counting calls are enough and minimal, by brute force") {
  Random random(15);
  int explained = 0;
  for (int round = 0; round < 100; ++round) {
    KB kb = parse_kb(random_board_rules(random));
    const std::string query =
        round % 2 == 0
            ? fmt::format("x[{},2]", 1 + random.below(3))
            : fmt::format("atleast({}, x[r,c] for r in 1..n, c in 1..n)", 2 + random.below(6));
    const Formula formula = parse_formula(query, kb.symbols());
    explained += check_reasons(kb, formula) ? 1 : 0;
  }
  CHECK(explained > 50);
}

TEST_CASE("a reason among counting calls is put in words, also if the query is the last pigeon") {
  const std::string rules =
      "for h in 1..10: atmost(3, in[p,h] for p in 1..31)\n"
      "for p in 1..30: any(in[p,h] for h in 1..10)\n"
      "for p in 1..30: in[p,1] => wet[p]\n";
  const std::string last = "any(in[31,h] for h in 1..10)";
  const Reason clash = Reasoner(parse_kb(rules + last)).why().clash.value();
  CHECK(clash.minimal);
  CHECK(clash.sentences.size() == 41);
  CHECK(clash.argument ==
        "these 31 sentences need more than these 10 allow: 31 true literals (lines 2, 4), where "
        "there is room for 30 (line 1)");
  for (const std::string& query :
       {last, '~' + last, std::string("~in[31,4]"), "~exactly(1, " + last.substr(4)}) {
    const Reason reason = Reasoner(parse_kb(rules)).why(query).reason.value();
    CHECK(reason.minimal);
    CHECK(reason.sentences.size() == 40);
    CHECK_THAT(reason.argument, has("these 30 sentences need more than these 10 allow"));
  }
}

TEST_CASE("blocked clauses leave, and the argument that used them is still told") {
  // No pigeon need be kept from sitting in two holes, but here that completes the groups.
  constexpr int pigeons = 8;
  const std::string text = fmt::format(
      "for p in 1..{0}: any(at[p,h,side] for h in 2..{0}, side in 0..1)\n"
      "for h in 2..{0}, p in 1..{0}, s in 0..1, q in 1..{0}, t in 0..1 if 2*p + s < 2*q + t:\n"
      "  ~at[p,h,s] | ~at[q,h,t]\n",
      pigeons);
  const Reason reason = Reasoner(parse_kb(text)).why().clash.value();
  CHECK(reason.minimal);
  CHECK(reason.sentences.size() == pigeons + (pigeons - 1) * 2 * pigeons * (pigeons - 1));
  CHECK_THAT(reason.argument, has("these 8 sentences need more than these 784 allow"));
}

TEST_CASE("the portfolio's cores have no model, whichever engine refutes") {
  Random random(16);
  int refuted = 0;
  for (int round = 0; round < 60; ++round) {
    const KB kb = random_structured_kb(random);
    const Finding finding = find_by_portfolio(kb, {}, {});
    if (finding.status != Status::unsat) continue;
    ++refuted;
    REQUIRE(solve(excerpt(kb, finding.core.value(), {})).status == Status::unsat);
  }
  CHECK(refuted > 10);
}

TEST_CASE("facts are the same when the portfolio finds them") {
  Random random(12);
  for (int round = 0; round < 60; ++round) {
    const KB kb = random_kb(random, {12, 30 + random.below(20), 2, 4});
    Oracle oracle(kb, {.hands_over_at_once = true});
    const Facts facts = backbone(oracle, kb.symbols());
    REQUIRE(facts.complete);
    REQUIRE(facts.status == status_of(kb));
    REQUIRE(facts.literals == Reasoner(kb).facts().literals);
  }
}

TEST_CASE("questions that are beyond clause learning are answered") {
  Reasoner reasoner(pigeons_with_escape(16), {.threads = GENERATE(1U, 2U)});
  const Literal escape(Variable(static_cast<std::uint32_t>(reasoner.kb().variable_count() - 1)));
  CHECK(reasoner.ask(Formula(escape)).verdict == Verdict::entailed);
  CHECK(reasoner.ask("1").verdict == Verdict::undetermined);
  CHECK(Reasoner(reasoner.kb()).facts().literals == std::vector{escape});

  const Explanation answer = Reasoner(reasoner.kb()).why(Formula(~escape));
  CHECK(answer.verdict == Verdict::refuted);
  CHECK(answer.reason.value().minimal);
  CHECK(answer.reason->sentences == every_sentence(reasoner.kb()));

  reasoner.tell(Formula(~escape));
  CHECK(reasoner.model().status == Status::unsat);
}

TEST_CASE("a cardinality argument is the reason, and is put in words") {
  const AtMost encoding = GENERATE(AtMost::subsets, AtMost::sequential);
  CardinalityProblem problem = pigeons_in_holes({14, 13, 1, encoding});
  const std::size_t size = problem.clauses.size();
  Random random(13);
  problem.add_apart(random_kb(random, {50, 100, 3, 3}));
  const Reason reason = Reasoner(problem.kb()).why().clash.value();
  CHECK(reason.minimal);
  CHECK(reason.sentences.size() == size);
  CHECK(reason.sentences.back() == size - 1);
  CHECK(reason.argument == fmt::format("these 14 sentences need more than these {} allow: 14 true "
                                       "literals, where there is room for 13",
                                       size - 14));
}

TEST_CASE("a parity argument is the reason, and is put in words") {
  // Each of these symbols is in two sentences, so the left sides add up to false.
  constexpr int size = 60;
  std::string text = "a xor b xor c\n";
  for (int node = 0; node < size; ++node) {
    text += fmt::format("{}(ring{} xor ring{} xor chord{} xor chord{})\n", node == 0 ? "" : "~",
                        node, (node + 1) % size, node, (7 * node + 3) % size);
  }
  const Reason reason = Reasoner(parse_kb(text)).why().clash.value();
  CHECK(reason.minimal);
  CHECK(reason.sentences.size() == size);
  CHECK_THAT(reason.argument, has("60 parity constraints"));
}

TEST_CASE("a short way to the query is preferred to a long one") {
  Reasoner reasoner(parse_kb("a\na => b\nb => c\nc => d\nd => e\ne => goal\nx\nx => goal\n"));
  CHECK(reasoner.why("goal").reason.value().sentences == std::vector<std::size_t>{6, 7});
}

TEST_CASE("a symbol that is resolved away twice on a path is resolved away once") {
  std::vector<ResolutionStep> steps;
  const auto add = [&](std::initializer_list<int> clause, std::size_t left = 0,
                       std::size_t right = 0, int pivot = 1) {
    steps.push_back({steps.size() + 1, Clause::from_dimacs(clause).normalized()});
    if (left != 0) steps.back().parents = {left, right, Literal::from_dimacs(pivot).variable()};
  };
  add({1, 2});
  add({-1, 3});
  add({-2, 1});
  add({-3});
  add({2, 3}, 1, 2, 1);
  add({1, 3}, 3, 5, 2);
  add({3}, 2, 6, 1);
  add({}, 4, 7, 3);
  REQUIRE(first_wrong_step(steps) == 0);
  shorten(steps, 100'000);
  CHECK(first_wrong_step(steps) == 0);
  CHECK(steps.size() == 7);
  CHECK(steps.back().clause.empty());
}

TEST_CASE("shortened steps can be replayed, and each is used") {
  Random random(14);
  int refuted = 0;
  for (int round = 0; round < 12; ++round) {
    const KB kb = random_kb(random, {20, 140, 3, 3});
    if (Reasoner(kb).model().status != Status::unsat) continue;
    ++refuted;
    const std::vector<ResolutionStep> steps = refute(kb, every_sentence(kb), 100'000).steps;
    REQUIRE(first_wrong_step(steps) == 0);
    REQUIRE(steps.back().clause.empty());
    std::vector<bool> is_used(steps.size());
    for (const ResolutionStep& step : steps) {
      if (step.parents) is_used[step.parents->left - 1] = is_used[step.parents->right - 1] = true;
      if (!step.parents) REQUIRE(step.clause == Clause(kb[step.source]).normalized());
    }
    REQUIRE(std::ranges::count(is_used, false) == 1);
  }
  CHECK(refuted > 5);
}

}  // namespace satkit::test
