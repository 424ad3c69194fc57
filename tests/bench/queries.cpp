// 1,000 queries on a 30-by-30 wumpus world: one run of entails, beside a run of CaDiCaL for each.

#include <sstream>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/numbers/random.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/write.hpp"
#include "support/shell.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace satkit;

constexpr int side = 30;
constexpr int query_count = 1000;

std::string name_of(char letter, int square) {
  return fmt::format("{}_{}_{}", letter, square / side + 1, square % side + 1);
}

std::vector<int> neighbours_of(int square) {
  std::vector<int> squares;
  if (square >= side) squares.push_back(square - side);
  if (square < side * (side - 1)) squares.push_back(square + side);
  if (square % side > 0) squares.push_back(square - 1);
  if (square % side < side - 1) squares.push_back(square + 1);
  return squares;
}

// The rules, and the percepts in the safe squares of half the world. That there is at most one
// wumpus is left out: its 400,000 clauses would make CaDiCaL's reading the whole comparison.
std::string wumpus_world(Random& random) {
  std::vector<bool> pits(side * side);
  for (auto&& pit : pits) pit = random.chance(0.1);
  const auto wumpus = static_cast<int>(random.below(pits.size()));
  std::string text;
  std::vector<std::string> lairs;
  for (int square = 0; square < side * side; ++square) {
    lairs.push_back(name_of('W', square));
    const bool is_visited = square < side * side / 2 && !pits[square] && square != wumpus;
    for (const auto& [percept, cause] : {std::pair('B', 'P'), std::pair('S', 'W')}) {
      std::vector<std::string> causes;
      bool is_felt = false;
      for (const int other : neighbours_of(square)) {
        causes.push_back(name_of(cause, other));
        is_felt |= cause == 'P' ? pits[other] : other == wumpus;
      }
      text += fmt::format("{} <=> {}\n", name_of(percept, square), fmt::join(causes, " | "));
      if (!is_visited) continue;
      text += fmt::format("{}{}\n~{}\n", is_felt ? "" : "~", name_of(percept, square),
                          name_of(cause, square));
    }
  }
  return text + fmt::format("{}\n", fmt::join(lairs, " | "));
}

std::string random_query(Random& random) {
  const auto square = static_cast<int>(random.below(side * side));
  if (random.coin()) return fmt::format("~{} & ~{}", name_of('P', square), name_of('W', square));
  return (random.coin() ? "~" : "") + name_of(random.coin() ? 'P' : 'W', square);
}

// "true" or "false" for each of CaDiCaL's answers.
std::string answers_in(const std::string& output) {
  std::istringstream lines(output);
  std::string answers;
  for (std::string line; std::getline(lines, line);) {
    answers += line == "s UNSATISFIABLE" ? "true\n" : "false\n";
  }
  return answers;
}

}  // namespace

int main() {
  if (!test::is_installed("cadical")) {
    fmt::print(stderr, "this benchmark needs cadical on PATH\n");
    return 1;
  }
  Random random(1);
  const test::Shell shell;
  const std::string world = wumpus_world(random);
  shell.write("world.kb", world);
  const KB kb = parse_kb(world);
  std::string options;
  std::string script;
  for (int index = 0; index < query_count; ++index) {
    const std::string query = random_query(random);
    options += fmt::format("--ask={}\n", query);
    script += fmt::format("ask {}\n", query);
    KB denied = kb;
    tell(denied, ~parse_formula(query, denied.symbols()));
    shell.write(fmt::format("cnf/{:04}.cnf", index), to_text(denied, InputFormat::dimacs));
  }
  shell.write("options", options);
  shell.write("script", script);

  test::Outcome peer;
  const double peer_seconds = test::seconds_of(
      [&] { peer = shell.run("for file in cnf/*.cnf; do cadical -q -n \"$file\"; done"); });
  fmt::print("{} symbols, {} clauses; cadical for each query: {:.2f} s\n", kb.variable_count(),
             kb.clause_count(), peer_seconds);

  const std::string prefix = "mapfile -t queries < options; entails world.kb ";
  for (const std::string arguments :
       {"\"${queries[@]}\" -q", "--interactive -q < script", "\"${queries[@]}\" > /dev/null",
        "\"${queries[@]}\" --format json > /dev/null"}) {
    test::Outcome ours;
    std::vector<double> times(5);
    for (double& time : times)
      time = test::seconds_of([&] { ours = shell.run(prefix + arguments); });
    const bool shows_answers = arguments.find("-q") != std::string::npos;
    if (!ours.err.empty() || (shows_answers && ours.out != answers_in(peer.out))) {
      fmt::print(stderr, "the answers differ with {}\n{}", arguments, ours.err);
      return 1;
    }
    const double seconds = test::median(times);
    fmt::print("{:<44} {:.3f} s, {:.0f} times as fast\n", arguments, seconds,
               peer_seconds / seconds);
  }
}
