// What each technique of clause learning is worth: the time without it, over the time with all.
// Each file is solved once for each seed, and even seeds shuffle it. All cores are used.
// Usage: bench-techniques SECONDS FIRST-SEED LAST-SEED all|NAME,NAME... FILE...

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <sstream>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/work/threads.hpp"
#include "satkit/error.hpp"
#include "satkit/read.hpp"
#include "satkit/solve.hpp"
#include "support/problems/cardinality.hpp"
#include "support/stopwatch.hpp"

namespace {

using namespace satkit;

struct Request {
  double limit;
  std::uint64_t first_seed;
  std::uint64_t last_seed;
  std::vector<Technique> techniques;
  std::vector<std::string> files;
};

std::vector<Technique> techniques_named(const std::string& names) {
  const auto all = all_techniques();
  if (names == "all") return {all.begin(), all.end()};
  std::vector<Technique> techniques;
  std::istringstream list(names);
  for (std::string name; std::getline(list, name, ',');) {
    const auto found = std::ranges::find(all, name, &Technique::name);
    if (found == all.end()) throw Error("there is no technique named " + name);
    techniques.push_back(*found);
  }
  return techniques;
}

KB copy_for(const std::string& file, std::uint64_t seed) {
  KB kb = read_kb(file);
  if (seed % 2 == 1) return kb;
  test::CardinalityProblem problem;
  problem.add_apart(kb);
  Random random(seed);
  return problem.disguised(random);
}

// A miss counts as twice the limit.
double seconds_to_solve(const KB& kb, const SolveOptions& options, double limit) {
  Status status = Status::unknown;
  const double seconds = test::seconds_of([&] {
    status = solve(kb, options, Limits::after(std::chrono::duration<double>(limit))).status;
  });
  return status == Status::unknown ? 2 * limit : seconds;
}

// The time with all techniques, and then the time without each.
std::vector<double> measure(const KB& kb, std::uint64_t seed,
                            const std::vector<Technique>& techniques, double limit) {
  const SolveOptions all{.engine = EngineKind::cdcl, .seed = seed};
  std::vector<double> row{seconds_to_solve(kb, all, limit)};
  for (const Technique& technique : techniques) {
    SolveOptions without = all;
    without.techniques.*technique.enabled = false;
    row.push_back(seconds_to_solve(kb, without, limit));
  }
  return row;
}

void summarise(const std::vector<std::vector<double>>& rows,
               const std::vector<Technique>& techniques) {
  constexpr double shift = 0.1;  // Keeps the shortest runs from ruling the mean.
  const auto count = static_cast<double>(rows.size());
  fmt::print("\n{:<14} {:>6} {:>10} {:>6} {:>6}\n", "without", "PAR-2", "geometric", "error",
             "worst");
  for (std::size_t column = 1; column <= techniques.size(); ++column) {
    double with = 0;
    double without = 0;
    double sum = 0;
    double squares = 0;
    double worst = 0;
    for (const std::vector<double>& row : rows) {
      with += row[0];
      without += row[column];
      const double logarithm = std::log((row[column] + shift) / (row[0] + shift));
      sum += logarithm;
      squares += logarithm * logarithm;
      worst = std::max(worst, logarithm);
    }
    const double mean = sum / count;
    fmt::print("{:<14} {:>6.2f} {:>10.2f} {:>6.2f} {:>6.1f}\n", techniques[column - 1].name,
               without / with, std::exp(mean), std::sqrt((squares / count - mean * mean) / count),
               std::exp(worst));
  }
}

void run(const Request& request) {
  fmt::print("file\tseed\tall");
  for (const Technique& technique : request.techniques) fmt::print("\t{}", technique.name);
  fmt::print("\n");
  const std::size_t files = request.files.size();
  std::vector<std::vector<double>> rows((request.last_seed + 1 - request.first_seed) * files);
  std::atomic<std::size_t> next = 0;
  run_workers(thread_count(0), {}, [&](const Worker&) {
    for (std::size_t index = next++; index < rows.size(); index = next++) {
      const std::string& file = request.files[index % files];
      const std::uint64_t seed = request.first_seed + index / files;
      rows[index] = measure(copy_for(file, seed), seed, request.techniques, request.limit);
      fmt::print("{}\t{}\t{:.3f}\n", file, seed, fmt::join(rows[index], "\t"));
      std::fflush(stdout);
    }
  });
  summarise(rows, request.techniques);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 6) {
    throw Error("usage: bench-techniques SECONDS FIRST-SEED LAST-SEED all|NAME,NAME... FILE...");
  }
  run({std::stod(argv[1]),
       std::stoull(argv[2]),
       std::stoull(argv[3]),
       techniques_named(argv[4]),
       {argv + 5, argv + argc}});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
