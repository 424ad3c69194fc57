#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <set>
#include <utility>

#include "reason/ask/prover.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "reason/explain/tracing/tracing_solver.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/read.hpp"
#include "support/catch.hpp"
#include "support/reference.hpp"
#include "support/replay.hpp"
#include "support/shell.hpp"
#include "textbook/resolution/chaining.hpp"

namespace satkit::test {
namespace {

constexpr std::size_t symbol_count = 6;

// Some sentences are deep enough to need helpers.
KB random_sentences(Random& random) {
  KB kb(Symbols::numbered(symbol_count));
  for (std::size_t count = random.below(8); count > 0; --count) {
    tell(kb, random_formula(random, symbol_count, 1 + random.below(4)), kb.sentence_count() + 1);
  }
  return kb;
}

KB random_horn_kb(Random& random) {
  KB kb(Symbols::numbered(symbol_count));
  for (const ClauseView clause : random_kb(random, {symbol_count, 10, 1, 3})) {
    if (is_horn(clause)) kb.add_clause(clause);
  }
  return kb;
}

// By brute force over the symbols, with the sentences evaluated as they were told.
std::vector<Assignment> worlds_of(const KB& kb) {
  std::vector<Assignment> worlds;
  for (std::uint64_t bits = 0; bits < (1U << symbol_count); ++bits) {
    const Assignment candidate = world(symbol_count, bits);
    if (kb.value(candidate) == Truth::is_true) worlds.push_back(candidate);
  }
  return worlds;
}

Verdict verdict_in(const std::vector<Assignment>& worlds, const Formula& query) {
  const auto holds = [&](const Assignment& world) { return query.value(world) == Truth::is_true; };
  if (std::ranges::all_of(worlds, holds)) return Verdict::entailed;
  return std::ranges::any_of(worlds, holds) ? Verdict::undetermined : Verdict::refuted;
}

void check_answer(const KB& kb, const Formula& query, const Entailment& answer) {
  INFO(to_string(kb) << " ask " << to_string(query, kb.symbols()));
  const std::vector<Assignment> worlds = worlds_of(kb);
  REQUIRE(answer.verdict == verdict_in(worlds, query));
  const auto shows = [&](const std::optional<Assignment>& model, Truth value) {
    return model && kb.value(*model) == Truth::is_true && query.value(*model) == value;
  };
  REQUIRE(shows(answer.counter_model, Truth::is_false) == (answer.verdict != Verdict::entailed));
  REQUIRE(shows(answer.supporting_model, Truth::is_true) ==
          (answer.verdict != Verdict::refuted && !worlds.empty()));
}

Formula formula_of(const KB& kb, std::size_t index) {
  const Sentence sentence = kb.sentence(index);
  return sentence.formula != nullptr ? *sentence.formula : Formula(kb[sentence.first_clause]);
}

// Whether these sentences have a model without `except`, as the other solver sees it.
bool have_model(const KB& kb, const std::vector<std::size_t>& sentences, std::size_t except) {
  Solver solver;
  for (const std::size_t index : sentences) {
    const Sentence sentence = kb.sentence(index);
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      if (index != except) solver.add_clause(kb[clause]);
    }
  }
  return solver.solve() == Status::sat;
}

// The sentences of the problem from `first_fixed` on are no part of the reason.
void check_minimal(const KB& problem, std::size_t first_fixed, const Reason& reason) {
  REQUIRE(reason.minimal);
  std::vector<std::size_t> all = reason.sentences;
  if (first_fixed < problem.sentence_count()) all.push_back(first_fixed);
  REQUIRE_FALSE(have_model(problem, all, SIZE_MAX));
  REQUIRE(std::ranges::all_of(reason.sentences, [&](std::size_t sentence) {
    return sentence < first_fixed && have_model(problem, all, sentence);
  }));
}

std::vector<std::size_t> all_sentences(const KB& kb) {
  std::vector<std::size_t> all(kb.sentence_count());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

KB random_clash(Random& random, const KbShape& shape) {
  while (true) {
    KB kb = random_kb(random, shape);
    if (!have_model(kb, all_sentences(kb), SIZE_MAX)) return kb;
  }
}

std::vector<std::string> sentences_of(const KB& kb) {
  std::vector<std::string> texts;
  for (const std::size_t index : all_sentences(kb))
    texts.push_back(to_string(kb.sentence(index), kb));
  return texts;
}

constexpr std::array all_methods{ReasoningMethod::cdcl,        ReasoningMethod::dpll,
                                 ReasoningMethod::table,       ReasoningMethod::resolution,
                                 ReasoningMethod::elimination, ReasoningMethod::chaining};

}  // namespace

TEST_CASE("all engines agree with brute force") {
  const ReasoningMethod method = GENERATE(from_range(all_methods));
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    const bool is_horn_kb = method == ReasoningMethod::chaining || round % 4 == 0;
    const KB kb = is_horn_kb ? random_horn_kb(random) : random_sentences(random);
    Prover prover(kb, {.method = method}, round % 2 == 1);
    if (round % 3 == 0) REQUIRE((prover.model().status == Status::unsat) == worlds_of(kb).empty());
    for (std::size_t depth = 0; depth < 5; ++depth) {
      const Formula query = random_formula(random, symbol_count, depth);
      check_answer(kb, query, prover.ask(query));
    }
  }
}

TEST_CASE("a reasoner is right after any run of tell, retract and ask") {
  Random random(2);
  for (int round = 0; round < 40; ++round) {
    Reasoner reasoner{KB(Symbols::numbered(symbol_count))};
    std::vector<std::string> told;
    for (int step = 0; step < 25; ++step) {
      const KB& before = reasoner.kb();
      if (random.chance(worlds_of(before).empty() ? 0.1 : 0.8) || told.empty()) {
        const Formula sentence = random_formula(random, symbol_count, 1 + random.below(4));
        told.push_back(to_string(sentence, before.symbols()));
        reasoner.tell(sentence);
      } else {
        const std::uint32_t index = random.below(told.size());
        told.erase(told.begin() + index);
        reasoner.retract(index);
      }
      const KB& kb = reasoner.kb();
      REQUIRE(sentences_of(kb) == told);
      const Formula query = random_formula(random, symbol_count, random.below(5));
      check_answer(kb, query, reasoner.ask(query));

      const std::vector<Assignment> worlds = worlds_of(kb);
      REQUIRE(reasoner.count().count == std::to_string(worlds.size()));
      std::vector<Literal> entailed;
      for (std::uint32_t code = 0; code < 2 * symbol_count && !worlds.empty(); ++code) {
        const Literal literal = Literal::from_code(code);
        if (verdict_in(worlds, Formula(literal)) == Verdict::entailed) entailed.push_back(literal);
      }
      const Facts facts = reasoner.facts();
      REQUIRE(facts.complete);
      REQUIRE(facts.literals == entailed);
    }
  }
}

TEST_CASE("a reason is enough and minimal, and its steps can be replayed") {
  Random random(3);
  int explained = 0;
  for (int round = 0; round < 300; ++round) {
    Reasoner reasoner(random_sentences(random));
    const KB& kb = reasoner.kb();
    const Formula query = random_formula(random, symbol_count, random.below(4));
    const Explanation answer = reasoner.why(query);
    REQUIRE(answer.reason.has_value() == (answer.verdict != Verdict::undetermined));
    if (!answer.reason) continue;
    ++explained;
    const KB problem = with_sentence(kb, answer.verdict == Verdict::entailed ? ~query : query);
    check_minimal(problem, kb.sentence_count(), *answer.reason);

    std::vector<std::size_t> sentences = answer.reason->sentences;
    sentences.push_back(kb.sentence_count());
    const std::vector<ResolutionStep> steps = refute(problem, sentences, 100'000).steps;
    REQUIRE(first_wrong_step(steps) == 0);
    REQUIRE((!steps.empty() && steps.back().clause.empty()));
    REQUIRE(std::ranges::all_of(steps, [&](const ResolutionStep& step) {
      if (step.parents) return true;
      const Formula follows = implies(formula_of(problem, step.source), Formula(step.clause));
      return std::ranges::count(sentences, step.source) == 1 &&
             verdict_in(worlds_of(KB()), follows) == Verdict::entailed;
    }));
  }
  CHECK(explained > 100);
}

TEST_CASE("cores of clauses that take real search are minimal") {
  Random random(4);
  for (const std::size_t variables : {5, 10, 20, 30, 40, 50, 60, 110}) {
    const KB kb = random_clash(random, {variables, 5 * variables, 3, 3});
    check_minimal(kb, kb.sentence_count(), minimal_core(kb, kb.sentence_count()));
    if (variables > 60) continue;
    check_minimal(kb, kb.sentence_count(),
                  minimal_core(kb, kb.sentence_count(), {}, {.short_probes = true}));
  }
}

TEST_CASE("a long refutation can be replayed, and is refused past its size") {
  Random random(5);
  const KB kb = random_clash(random, {150, 720, 3, 3});
  const Refutation refutation = refute(kb, all_sentences(kb), 10'000'000);
  REQUIRE(refutation.steps.size() > 5'000);
  CHECK(refutation.length == refutation.steps.size());
  CHECK(first_wrong_step(refutation.steps) == 0);
  CHECK(refutation.steps.back().clause.empty());
  const Refutation refused = refute(kb, all_sentences(kb), 1000);
  CHECK(refused.ending == Refutation::Ending::too_large);
  CHECK(refused.length >= refutation.length);
}

TEST_CASE("a refutation that outgrows its memory still names clauses that clash") {
  Random random(5);
  const KB kb = random_clash(random, {170, 790, 3, 3});
  const Limits none;
  tracing::TracingSolver solver(merged_clauses(kb, Tautologies::keep), none, 1000);
  REQUIRE(solver.solve({}) == Status::unsat);
  CHECK_FALSE(solver.is_exact());
  const std::vector<std::uint32_t> uses = solver.uses_in_refutation();
  std::vector<std::size_t> used = all_sentences(kb);
  std::erase_if(used, [&](std::size_t clause) { return uses[clause] == 0; });
  CHECK_FALSE(have_model(kb, used, SIZE_MAX));
}

TEST_CASE("the tracing solver leaves out the marked clauses, and all that it learnt from them") {
  Random random(7);
  const KB kb = random_clash(random, {150, 690, 3, 3});
  const Limits none;
  const std::size_t most_parents = GENERATE(1000, 1 << 27);
  tracing::TracingSolver solver(merged_clauses(kb, Tautologies::keep), none, most_parents);
  std::vector<tracing::Premise> premises(kb.clause_count());
  for (std::size_t clause = 0; clause < 128; ++clause) {
    premises[clause].marks = tracing::Mask{1} << (clause % 64);
  }
  solver.revise(premises);
  std::set<Status> answers;
  for (const int count : {1, 0, 64, 2, 30, 4, 0}) {
    tracing::Mask without = 0;
    while (std::popcount(without) < count) without |= tracing::Mask{1} << random.below(64);
    std::vector<std::size_t> kept = all_sentences(kb);
    std::erase_if(kept,
                  [&](std::size_t clause) { return (premises[clause].marks & without) != 0; });
    const Status status = solver.solve({.without = without});
    answers.insert(status);
    REQUIRE((status == Status::sat) == have_model(kb, kept, SIZE_MAX));
    if (status == Status::sat) continue;
    const std::vector<std::uint32_t> uses = solver.uses_in_refutation();
    std::erase_if(kept, [&](std::size_t clause) { return uses[clause] == 0; });
    CHECK_FALSE(have_model(kb, kept, SIZE_MAX));
  }
  CHECK(answers == std::set{Status::sat, Status::unsat});
}

TEST_CASE("a search for a core that is stopped gives sentences that clash") {
  Random random(6);
  const KB kb = random_clash(random, {110, 550, 3, 3});
  std::stop_source source;
  std::uint64_t smallest = kb.sentence_count();
  const auto stop_soon = [&](const Progress& progress) {
    CHECK(progress.count <= std::exchange(smallest, progress.count));
    if (smallest < kb.sentence_count()) source.request_stop();
  };
  const Reason reason =
      minimal_core(kb, kb.sentence_count(), {.stop = source.get_token(), .on_progress = stop_soon});
  CHECK_FALSE(reason.minimal);
  CHECK(reason.sentences.size() <= smallest);
  CHECK_FALSE(have_model(kb, reason.sentences, SIZE_MAX));
}

TEST_CASE("a reasoner spells out its reasons, by every method") {
  const ReasoningMethod method = GENERATE(from_range(all_methods));
  Reasoner reasoner(parse_kb("rain => wet\nsnow\nrain"), {.method = method, .steps = true});
  const Reason reason = reasoner.why("~wet").reason.value();
  CHECK(reason.sentences == std::vector<std::size_t>{0, 2});
  CHECK(reason.hypothesis == Hypothesis::query);
  const std::vector<ResolutionStep>& steps = reason.refutation.value().steps;
  REQUIRE(steps.size() == 5);
  CHECK(steps[2].source == reasoner.kb().sentence_count());
  CHECK(to_string(steps[2].clause, reason.refutation->symbols) == "[-wet]");
  CHECK(steps.back().clause.empty());

  CHECK(reasoner.parse("wet & hail").new_names == std::vector<std::string>{"hail"});
  CHECK(reasoner.ask("wet & hail").verdict == Verdict::undetermined);
  CHECK(reasoner.find("rain -> wet") == 0);
  CHECK_FALSE(reasoner.find("hail"));
  reasoner.tell("sun | cloud");
  if (method == ReasoningMethod::chaining) CHECK_THROWS_AS(reasoner.ask("sun"), Error);
}

TEST_CASE("a long chain, listed backwards, is answered and explained") {
  constexpr int length = 100'000;
  KB kb;
  for (int link = length; link > 0; --link) kb.add_clause(Clause::from_dimacs({-link, link + 1}));
  kb.add_clause(Clause::from_dimacs({1}));
  const Formula last(Literal::from_dimacs(length + 1));
  for (const ReasoningMethod method :
       {ReasoningMethod::dpll, ReasoningMethod::elimination, ReasoningMethod::chaining}) {
    CHECK(Reasoner(kb, {.method = method}).ask(last).verdict == Verdict::entailed);
  }
  Reasoner reasoner(kb);
  const Reason reason = reasoner.why(last).reason.value();
  CHECK(reason.minimal);
  CHECK(reason.sentences.size() == length + 1);
  CHECK(reasoner.facts().literals.size() == length + 1);
}

TEST_CASE("a question that is stopped is unknown, and can be asked again") {
  Reasoner reasoner(parse_kb("a | b\n~a | b\n"));
  CHECK(reasoner.ask("b", Limits::after({})).verdict == Verdict::unknown);
  CHECK_FALSE(reasoner.facts(Limits::after({})).complete);
  CHECK(reasoner.ask("b").verdict == Verdict::entailed);
}

TEST_CASE("only what stays told has symbols") {
  Reasoner reasoner;
  reasoner.tell("a | b");
  CHECK_THROWS_AS(reasoner.tell("c & (d"), InputError);
  CHECK(reasoner.ask("e | a | b").verdict == Verdict::entailed);
  CHECK(reasoner.why("e | ~e").reason.value().sentences.empty());
  CHECK(reasoner.count().count == "3");
  reasoner.tell("f => a");
  reasoner.tell("~a");
  reasoner.retract(1);
  CHECK(reasoner.count().count == "1");
  CHECK(reasoner.ask("b").verdict == Verdict::entailed);
  CHECK_THROWS_AS(reasoner.retract(2), Error);
}

TEST_CASE("numbers stay symbols in a reasoner") {
  Reasoner reasoner;
  reasoner.tell("2 3");
  CHECK(reasoner.ask("1").verdict == Verdict::undetermined);
  CHECK(Reasoner(parse_kb("a")).ask("1").verdict == Verdict::entailed);
}

TEST_CASE("what is saved loads back, and loading twice adds nothing") {
  const Shell shell;
  Random random(7);
  for (int round = 0; round < 30; ++round) {
    const Reasoner original(random_sentences(random));
    original.save(shell.path("saved.kb"));
    Reasoner loaded;
    loaded.load(shell.path("saved.kb"));
    const std::vector<std::string> once = sentences_of(loaded.kb());
    loaded.load(shell.path("saved.kb"));
    REQUIRE(sentences_of(loaded.kb()) == once);
    REQUIRE(worlds_of(loaded.kb()) == worlds_of(original.kb()));
    REQUIRE(loaded.count().count == original.count().count);
  }
}

}  // namespace satkit::test
