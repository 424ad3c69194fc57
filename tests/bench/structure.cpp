// Runs many cases of the tester for symmetry and parity, or writes a large problem in disguise.
//
//     bench-structure cases COUNT [FIRST_SEED [CHECKER]]     CHECKER, such as dsr-trim, takes SR
//     bench-structure tseitin NODES
//     bench-structure clique NODES CLIQUE COLOURS
//     bench-structure noisy BITS ERRORS TOLERATED

#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "support/problems/structured.hpp"
#include "support/shell.hpp"
#include "support/structure_tester.hpp"

namespace {

using namespace satkit;
using namespace satkit::test;

void check_outside(const StructureCase& tested, const std::string& checker, Tally& tally) {
  for (const RecordedProof& proof : tested.proofs) {
    const Shell shell;
    shell.write("f.cnf", dimacs_text(tested.kb));
    shell.write("proof", proof.text());
    const Outcome outcome = shell.run(checker + " f.cnf proof");
    if (outcome.out.find("s VERIFIED") == std::string::npos) {
      throw std::logic_error(checker + " says:\n" + outcome.out + outcome.err);
    }
    ++tally["checked outside"];
  }
}

void run_cases(std::uint64_t count, std::uint64_t first, const std::string& checker) {
  Tally tally;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    try {
      const StructureCase tested = run_structure_case(seed, tally);
      if (!checker.empty()) check_outside(tested, checker, tally);
    } catch (const std::exception& error) {
      throw std::logic_error(fmt::format("seed {}: {}", seed, error.what()));
    }
  }
  for (const auto& [name, number] : tally) fmt::print("{:24}{}\n", name, number);
  fmt::print("{} cases passed\n", count);
}

void run_command(const std::vector<std::string>& words) {
  const auto number = [&](std::size_t place) { return std::stoull(words.at(place)); };
  Random random(1);
  const auto write = [&](const NumberedProblem& problem) {
    fmt::print("{}", dimacs_text(problem.disguised(random)));
  };
  const std::string command = words.empty() ? "" : words[0];
  if (command == "cases") {
    run_cases(number(1), words.size() > 2 ? number(2) : 0, words.size() > 3 ? words[3] : "");
  } else if (command == "tseitin") {
    write(tseitin(number(1), true, random));
  } else if (command == "clique") {
    write(clique_colouring(number(1), number(2), number(3)));
  } else if (command == "noisy") {
    write(noisy_parities(number(1), number(2), number(3), random));
  } else {
    throw std::invalid_argument("give cases, tseitin, clique or noisy, and their numbers");
  }
}

}  // namespace

int main(int count, char** arguments) {
  try {
    run_command({arguments + 1, arguments + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
