// Runs many cases of the incremental solver's tester, and puts the last question of each to another
// solver, which reads DIMACS on standard input and exits with 10 or 20. Each seed also has the
// learners of several threads share a formula and a proof.
//
//     bench-solver-cases CASES [FIRST_SEED [PEER ARGUMENTS...]]

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

#include "support/recorded_proof.hpp"
#include "support/solver_tester.hpp"

namespace {

using namespace satkit;

Status ask_peer(char** command, const KB& kb) {
  std::FILE* const file = std::tmpfile();
  if (file == nullptr) throw std::runtime_error("cannot make a temporary file");
  fmt::print(file, "{}", test::dimacs_text(kb));
  std::fseek(file, 0, SEEK_SET);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(file), STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = 0;
  if (posix_spawnp(&child, command[0], &actions, nullptr, command, environ) == 0) {
    waitpid(child, &status, 0);
  }
  posix_spawn_file_actions_destroy(&actions);
  std::fclose(file);

  if (WIFEXITED(status) && WEXITSTATUS(status) == 10) return Status::sat;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 20) return Status::unsat;
  throw std::runtime_error(fmt::format("{} is missing or gave no answer", command[0]));
}

}  // namespace

int main(int count, char** arguments) {
  std::uint64_t seed = 0;
  try {
    const std::uint64_t cases = count > 1 ? std::stoull(arguments[1]) : 100'000;
    const std::uint64_t first = count > 2 ? std::stoull(arguments[2]) : 0;
    std::map<std::string_view, std::uint64_t> totals;
    for (seed = first; seed < first + cases; ++seed) {
      const test::SolverCase result = test::run_solver_case(seed);
      if (count > 3 && ask_peer(arguments + 3, result.question) != result.answer) {
        throw std::logic_error("the peer disagrees");
      }
      if (test::run_team_case(seed).thread > 0) ++totals["by_followers"];
      totals["calls"] += result.calls;
      ++totals[to_string(result.answer)];
      for (const auto& [name, number] : satkit::test::named(result.statistics))
        totals[name] += number;
    }
    for (const auto& [name, number] : totals) fmt::print("{:18}{}\n", name, number);
    fmt::print("{} cases passed\n", cases);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "seed %s: %s\n", std::to_string(seed).c_str(), error.what());
    return 1;
  }
}
