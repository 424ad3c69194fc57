// A program written against release 1.1, using what its headers had gained since 1.0. It must go
// on compiling and passing as it stands, so it is never edited.

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <satkit/count.hpp>
#include <satkit/formula.hpp>
#include <satkit/generate.hpp>
#include <satkit/kb.hpp>
#include <satkit/proof.hpp>
#include <satkit/read.hpp>
#include <satkit/reasoner.hpp>
#include <satkit/solve.hpp>
#include <satkit/solver.hpp>
#include <satkit/symbols.hpp>
#include <source_location>

#include <fmt/format.h>

namespace release_1_1 {
namespace {

using namespace satkit;

int failures = 0;

void expect(bool holds, std::source_location place = std::source_location::current()) {
  if (holds) return;
  fmt::print(stderr, "line {} no longer holds\n", place.line());
  ++failures;
}

template <typename Exception, typename Work>
bool throws(Work work) {
  try {
    work();
  } catch (const Exception&) {
    return true;
  }
  return false;
}

// It has no `let` for k, which gives a warning.
constexpr const char* doubtful_loop = "for r in 1..2: Q[r,1] | Q[r,k]";

void use_weights() {
  KB kb = parse_kb("a | b");
  const Literal a(kb.symbols().at("a"));
  const Literal b(kb.symbols().at("b"));
  const CountOptions options{
      .weights = std::vector<LiteralWeight>{{.literal = a, .weight = "0.25"}, {b, "1/2"}}};
  const CountResult counted = count_models(kb, options);
  expect(counted.weighted_count == "0.625" && !counted.is_rounded && !counted.count);
  expect(counted.status == Status::sat);
  static_assert(weighted_count_digits >= 30);
  const auto [status, verdict, fraction, decimal] = probability(kb, Formula(a), options, {});
  expect(status == Status::sat && verdict == Verdict::undetermined);
  expect(fraction == "2/5" && decimal == "0.4");
  const Probability unweighted = probability(kb, Formula(a));
  expect(unweighted.fraction == "2/3");
}

void use_cardinality() {
  static_assert(is_cardinality(Connective::at_most) && is_cardinality(Connective::at_least) &&
                !is_cardinality(Connective::equivalence));
  Symbols symbols;
  Formula formula;
  const std::vector operands{formula.add_symbol(symbols.intern("a")),
                             formula.add_symbol(symbols.intern("b"))};
  const Formula::Node root = formula.add_cardinality(Connective::exactly, 1, operands);
  expect(formula.bound(root) == 1 && to_string(formula, symbols) == "exactly(1, a, b)");
  expect(throws<Error>([&] { formula.add(Connective::exactly, operands); }));
}

void use_origins_and_passages() {
  KB kb;
  const Origin origin{.file = "f.kb", .label = "R1", .bindings = "x=2"};
  kb.set_origin(origin);
  kb.add_clause(Clause::from_dimacs({1}));
  kb.add_passage("text", 0);
  expect(kb.origin(0) == origin && kb.passages().size() == 1);
  const Passage& passage = kb.passages().front();
  expect(passage.text == "text" && passage.first_sentence == 0 && passage.end_sentence == 1);
}

void use_aliases() {
  Symbols symbols = Symbols::numbered(2);
  symbols.add_alias(Variable(0), "root");
  expect(symbols.has_aliases() && symbols.alias(Variable(0)) == "root");
  expect(symbols.find("root") == Variable(0) && symbols.name(Variable(0)) == "1");
  symbols.show_aliases();
  expect(symbols.name(Variable(0)) == "root" && symbols.alias(Variable(1)).empty());
}

void use_statements(const std::string& folder) {
  const std::string path = folder + "/more.kb";
  std::ofstream(path) << "b[n]\n";
  const ReadOptions options{.lets = {Let{.name = "n", .value = "3"}}, .with = {path}};
  KB kb = parse_document("let n = 2\nfor i in 1..n: a[i]\n", "name", options).kb;
  expect(kb.sentence_count() == 4 && kb.symbols().find("b[3]"));

  const std::shared_ptr<const Definitions> definitions = kb.symbols().definitions();
  expect(parse_document("c[n] & d", "name", {.definitions = definitions})
             .kb.symbols()
             .find("c[3]")
             .has_value());
  Symbols symbols;
  symbols.set_definitions(definitions);
  expect(to_string(parse_formula("c[n]", symbols), symbols) == "c[3]");

  expect(throws<InputError>(
      [&] { tell_text(kb, doubtful_loop, TellOptions{.name = "typed", .strict = true}, {}); }));
  expect(tell_text(kb, doubtful_loop).size() == 1 && kb.sentence_count() == 6);
}

void use_dimacs_comments() {
  const Document document = parse_document(
      "c t pwmc\nc 1 root\nc 2 leaf\np cnf 2 1\nc p show 1 0\n"
      "c p weight 1 0.3 0\nc p weight -1 0.7 0\n1 2 0\n",
      "name", {.counting = true});
  const VariableName& named = document.names.at(0);
  expect(named.variable == Variable(0) && named.name == "root");
  expect(document.projection == std::vector{Variable(0)} && document.weights->size() == 2);
}

void use_reasoner() {
  Reasoner reasoner(to_kb(pigeonhole(13, 12)), ReasonerOptions{.threads = 1});
  expect(!reasoner.why().clash->argument.empty());
  expect(Reasoner().tell(doubtful_loop, TellOptions(), {}).size() == 1);
}

struct DratOnly : ProofObserver {
  void add(ClauseView /*clause*/) override {}
  void remove(ClauseView /*clause*/) override {}
};

struct SrText : ProofObserver {
  void add(ClauseView clause) override {
    write(clause);
    text += "0\n";
  }
  void remove(ClauseView /*clause*/) override {}
  bool takes_witnesses() const override { return true; }
  void add_with_witness(ClauseView clause, const Witness& witness) override {
    const ClauseView pivot = clause.first(1);
    write(clause);
    write(pivot);
    for (const Literal literal : witness.made_true) {
      if (literal != pivot[0]) write(Clause{literal});
    }
    write(pivot);
    for (const auto& [from, to] : witness.replaced) write(Clause{from, to});
    text += "0\n";
  }
  void write(ClauseView literals) {
    for (const Literal literal : literals) text += std::to_string(literal.to_dimacs()) + ' ';
  }

  std::string text;
};

void use_witnesses(const std::string& folder) {
  DratOnly drat;
  expect(!drat.takes_witnesses() && throws<Error>([&] { drat.add_with_witness({}, {}); }));
  const KB kb = to_kb(pigeonhole(6, 5));
  SrText proof;
  const SolveResult result = solve(kb, {.engine = EngineKind::symmetry, .proof = &proof});
  expect(result.status == Status::unsat && !result.reason.empty());
  std::ofstream(folder + "/proof") << proof.text;
  const ProofCheck check = check_proof(kb, folder + "/proof");
  expect(check.verified() && check.statistics.sr_steps > 0);
}

void use_solve() {
  static_assert(EngineKind::cardinality == EngineKind::counting);
  const KB parities = parse_kb("a xor b xor c\nc xor d xor e\na xor b xor d xor e\n");
  expect(solve(parities, {.engine = EngineKind::parity}).status == Status::unsat);
  const SolveOptions options{
      .engine = EngineKind::cdcl, .symmetry = false, .parity = false, .max_conflicts = 1};
  expect(solve(to_kb(pigeonhole(9, 8)), options).status == Status::unknown);
}

void use_solver() {
  Solver hard;
  hard.add_clauses(to_kb(pigeonhole(9, 8)));
  expect(hard.solve({}, {}, 1) == Status::unknown);

  Solver solver;
  const Literal one(Variable(0));
  const Literal two(Variable(1));
  solver.add_clause(Clause{~one, two});
  expect(std::ranges::is_permutation(solver.propagate(Clause{one}).value(), Clause{one, two}));
  expect(!solver.propagate(Clause{one, ~two}) && solver.propagate().value().empty());
}

}  // namespace
}  // namespace release_1_1

// The argument is a folder to write in.
int main(int argc, char** argv) try {
  using namespace release_1_1;
  if (argc != 2) return 2;
  std::filesystem::create_directories(argv[1]);
  use_weights();
  use_cardinality();
  use_origins_and_passages();
  use_aliases();
  use_statements(argv[1]);
  use_dimacs_comments();
  use_reasoner();
  use_witnesses(argv[1]);
  use_solve();
  use_solver();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
