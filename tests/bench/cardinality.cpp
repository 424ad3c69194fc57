// Times cardinality arguments on disguised pigeonholes and their relatives, or on the files given.

#include "engines/cardinality/cardinality.hpp"

#include <span>
#include <string>

#include <fmt/format.h>

#include "satkit/generate.hpp"
#include "satkit/read.hpp"
#include "support/problems/cardinality.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace satkit;
using test::AtMost;

class LemmaCounter final : public ProofObserver {
 public:
  void add(ClauseView /*clause*/) override { ++count; }
  void remove(ClauseView /*clause*/) override {}

  std::size_t count = 0;
};

void measure(const std::string& name, const KB& kb) {
  cardinality::CardinalityResult result;
  const double time =
      1000 * test::seconds_of([&] { result = cardinality::refute_by_cardinality(kb); });
  std::string outcome = fmt::format("no argument, {} phases", result.phases.size());
  if (result.argument) {
    LemmaCounter lemmas;
    cardinality::refute_by_cardinality(kb, &lemmas);
    outcome = fmt::format("{} > {}, {} lemmas", result.argument->clauses.size(),
                          result.argument->capacity(), lemmas.count);
  }
  fmt::print("{:<44.44} {:>9} {:>10} {:>8.2f}  {}\n", name, kb.literal_count(), result.work, time,
             outcome);
}

void measure_families() {
  Random random(1);
  for (const AtMost encoding : {AtMost::subsets, AtMost::sequential, AtMost::banded}) {
    const char* const kind = encoding == AtMost::subsets      ? "subsets"
                             : encoding == AtMost::sequential ? "sequential"
                                                              : "banded";
    const auto holes = [&](std::size_t count, std::size_t capacity) {
      return test::pigeons_in_holes({count * capacity + 1, count, capacity, encoding});
    };
    const auto run = [&](const std::string& name, const test::CardinalityProblem& problem) {
      measure(fmt::format("{}, {}", name, kind), problem.disguised(random));
    };
    run("16 pigeons in 15 holes", holes(15, 1));
    run("51 pigeons in 50 holes", holes(50, 1));
    run("121 pigeons in 120 holes", holes(120, 1));
    run("41 pigeons in 20 holes of 2", holes(20, 2));
    run("31 pigeons in 10 holes of 3", holes(10, 3));
    if (encoding != AtMost::subsets) run("101 pigeons in 20 holes of 5", holes(20, 5));
    run("50 pigeons in 50 holes", test::pigeons_in_holes({50, 50, 1, encoding}));
    run("mutilated chessboard of 50", test::chessboard(50, encoding));
    test::CardinalityProblem hidden = holes(20, 1);
    hidden.add_apart(to_kb(random_sat({.variables = 100'000, .clauses = 300'000})));
    hidden.add_noise(100'000, 3, random);
    run("21 in 20 within random 3-SAT", hidden);
  }
  measure("clique of 15 in 200 vertices, 14 colours",
          test::colouring(200, 0.2, 15, 14, random).disguised(random));
}

}  // namespace

int main(int argc, char** argv) {
  fmt::print("{:<44} {:>9} {:>10} {:>8}\n", "problem", "literals", "work", "ms");
  if (argc == 1) measure_families();
  for (const std::string path : std::span(argv + 1, argv + argc)) {
    measure(path.substr(path.rfind('/') + 1), read_kb(path));
  }
}
