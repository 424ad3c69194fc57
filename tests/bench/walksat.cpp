// Local search beside Walksat 56, probSAT and YalSAT, which are taken from PATH.
//
//   bench-walksat [OPTION]... flips            flips a second
//   bench-walksat [OPTION]... queens           disguised 120-queens
//   bench-walksat [OPTION]... files FILE...    runs solved and PAR-2 on satisfiable DIMACS files
//
//   --limit SECONDS, --seeds N   for `files`; 10 and 1 by default
//   --jobs N                     runs at a time
//   --log FILE                   keeps the runs of `files`, and repeats none that it holds
//
// Times are the processor time of the whole process.

#include <algorithm>
#include <atomic>
#include <fstream>
#include <iomanip>
#include <map>
#include <mutex>
#include <numeric>
#include <sstream>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "core/work/threads.hpp"
#include "satkit/generate.hpp"
#include "satkit/write.hpp"
#include "support/shell.hpp"
#include "support/stopwatch.hpp"

namespace satkit::test {
namespace {

struct Contender {
  std::string name;
  std::string program;
  std::string to_solve;      // Its arguments; {0} is the file and {1} the seed.
  std::string to_walk;       // The same for counting flips; {1} bounds them, if a signal cannot.
  std::string before_flips;  // What its output has before the number of flips.
  std::string on_success = "s SATISFIABLE";
};

const Contender ours = {"satkit", "walksat", "{0} --seed {1} --format competition --timeout 1e6",
                        "{0} --seed 1 --format competition --strategy probsat", "c flips:"};
const Contender walksat56 = {"Walksat 56",
                             "walksat56",
                             "-numsol 1 -cutoff 1000B -seed {1} {0}",
                             "-restart 1 -cutoff {1} -seed 1 {0}",
                             "cutoff =",
                             "ASSIGNMENT FOUND"};
const Contender probsat = {"probSAT", "probSAT", "{0} {1}", "{0} 1",
                           "c numFlips                      :"};
const Contender yalsat = {"YalSAT", "yalsat", "-n {0} {1}",
                          R"(-v -n {0} 1 | sed -E 's/^c ([0-9]+) flips,/flips made: \1/')",
                          "flips made:"};

struct Run {
  double seconds = 0;
  std::string out;
};

Run timed(const std::string& set_up, const std::string& command) {
  const Outcome outcome = run(fmt::format("TIMEFORMAT='%3U %3S'; time ({} {})", set_up, command));
  std::istringstream times(outcome.err.substr(outcome.err.rfind('\n', outcome.err.size() - 2) + 1));
  double user = 0;
  double system = 0;
  if (!(times >> user >> system)) throw Error("cannot time " + command);
  return {user + system, outcome.out};
}

KB disguised(const KB& kb, Random& random) {
  std::vector<Literal> renamed;
  renamed.reserve(kb.variable_count());
  for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
    renamed.emplace_back(Variable(index), random.coin());
  }
  std::vector<std::size_t> order(kb.clause_count());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(renamed);
  random.shuffle(order);
  KB result;
  std::vector<Literal> clause;
  for (const std::size_t index : order) {
    clause.clear();
    for (const Literal literal : kb[index]) {
      const Literal image = renamed[literal.variable().index()];
      clause.push_back(literal.is_positive() ? image : ~image);
    }
    random.shuffle(clause);
    result.add_clause(clause);
  }
  return result;
}

class Bench {
 public:
  int limit = 10;
  int seeds = 1;
  unsigned jobs = 1;
  std::string log_path;

  Bench() {
    for (const Contender& peer : {walksat56, probsat, yalsat}) {
      if (is_installed(peer.program)) {
        contenders_.push_back(peer);
      } else {
        fmt::print("{} is not on PATH, so {} is left out.\n", peer.program, peer.name);
      }
    }
  }

  void flips() {
    print_header("million flips a second");
    flips_row("`probsat`, 3-SAT, 5,000 and 22,500", {5000, 22'500, 3}, 2, 4'000'000, contenders_);
    flips_row("`probsat`, 5-SAT, 500 and 11,500", {500, 11'500, 5}, 2, 1'500'000, contenders_);
    flips_row("`probsat`, 7-SAT, 100 and 9,500", {100, 9500, 7}, 2, 500'000, contenders_);
    flips_row("`probsat`, 3-SAT, 500,000 and 2,250,000", {500'000, 2'250'000, 3}, 6, 1'500'000,
              contenders_);
    std::vector<Contender> textbook = {ours};
    textbook[0].to_walk = "{0} --seed 1 --format competition --max-flips {1} --max-tries 1";
    if (is_installed(walksat56.program)) {
      textbook.push_back(walksat56);
      textbook[1].to_walk.insert(0, "-gsat ");
    }
    flips_row("`aima` beside `-gsat`, 3-SAT, 5,000 and 22,500", {5000, 22'500, 3}, 60, 4'000'000,
              textbook);
  }

  void disguised_queens() {
    Random random(1);
    const std::string file = save(disguised(to_kb(queens(120)), random));
    print_header("seconds");
    std::vector<double> medians(contenders_.size());
    in_parallel(medians.size(), [&](std::size_t index) {
      std::vector<double> times;
      // Three misses settle the median of five.
      for (int seed = 1; seed <= 5 && std::ranges::count(times, limit) < 3; ++seed) {
        times.push_back(solve(contenders_[index], file, seed).value_or(limit));
      }
      medians[index] = median(times);
    });
    print_row(fmt::format("`auto`, 120-queens in disguise, median of 5 ({} is a miss)", limit),
              medians, std::less());
  }

  void files(const std::vector<std::string>& paths) {
    read_log();
    const std::size_t width = contenders_.size();
    std::vector<double> solved(width);
    std::vector<double> par2(width);
    std::mutex mutex;
    in_parallel(seeds * paths.size() * width, [&](std::size_t index) {
      const std::size_t column = index % width;
      const std::string path = std::filesystem::absolute(paths[index / width % paths.size()]);
      const int seed = static_cast<int>(index / width / paths.size()) + 1;
      const std::string key =
          fmt::format("{} {} {} {}", contenders_[column].program, path, seed, limit);
      const double seconds = logged_.contains(key)
                                 ? logged_.at(key)
                                 : solve(contenders_[column], path, seed).value_or(2 * limit);
      const std::scoped_lock lock(mutex);
      if (!logged_.contains(key) && !log_path.empty()) {
        std::ofstream(log_path, std::ios::app) << std::quoted(key) << ' ' << seconds << '\n';
      }
      solved[column] += seconds <= limit ? 1 : 0;
      par2[column] += seconds;
    });
    print_header(
        fmt::format("{} files, {} runs of {} s", paths.size(), seeds * paths.size(), limit));
    print_row("`auto`, runs solved", solved, std::greater());
    print_row("`auto`, PAR-2 in seconds", par2, std::less());
  }

 private:
  std::string save(const KB& kb) const {
    scratch_.write("problem.cnf", to_text(kb, InputFormat::dimacs));
    return scratch_.path("problem.cnf");
  }

  void read_log() {
    std::ifstream log(log_path);
    std::string key;
    for (double seconds = 0; log >> std::quoted(key) >> seconds;) logged_[key] = seconds;
  }

  void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) const {
    std::atomic<std::size_t> next = 0;
    run_workers(jobs, {}, [&](const Worker&) {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    });
  }

  // The time to a model, if one is found.
  std::optional<double> solve(const Contender& contender, const std::string& file, int seed) const {
    const std::string arguments =
        fmt::format(fmt::runtime(contender.to_solve), "'" + file + "'", seed);
    const Run run = timed(fmt::format("ulimit -t {};", limit), contender.program + ' ' + arguments);
    if (run.out.find(contender.on_success) == std::string::npos || run.seconds > limit) return {};
    return run.seconds;
  }

  // Each runs until it is interrupted after `seconds`, or has made `most_flips`.
  void flips_row(const std::string& label, const RandomSatOptions& shape, int seconds,
                 int most_flips, const std::vector<Contender>& contenders) const {
    const std::string file = save(to_kb(random_sat(shape)));
    std::vector<double> rates(contenders.size());
    in_parallel(rates.size(), [&](std::size_t index) {
      const Contender& contender = contenders[index];
      // Walksat 56 does not stop when it is interrupted.
      const int wait = contender.program == walksat56.program ? 600 : seconds;
      const std::string arguments = fmt::format(fmt::runtime(contender.to_walk), file, most_flips);
      const Run run = timed(fmt::format("timeout --foreground -k 5 -s INT {}", wait),
                            contender.program + ' ' + arguments);
      const std::size_t found = run.out.rfind(contender.before_flips);
      if (found == std::string::npos) throw Error(contender.name + " gave no count of flips");
      rates[index] =
          std::stod(run.out.substr(found + contender.before_flips.size())) / run.seconds / 1e6;
    });
    print_row(label, rates, std::greater());
  }

  void print_header(const std::string& title) const {
    std::string names;
    std::string rule;
    for (const Contender& contender : contenders_) {
      names += fmt::format(" {} |", contender.name);
      rule += " --- |";
    }
    fmt::print("| {} |{} satkit / best peer |\n| --- |{} --- |\n", title, names, rule);
  }

  template <typename IsBetter>
  void print_row(const std::string& label, const std::vector<double>& values,
                 IsBetter is_better) const {
    fmt::print("| {} |", label);
    for (std::size_t column = 0; column < contenders_.size(); ++column) {
      fmt::print(" {} |", column < values.size() ? fmt::format("{:.3g}", values[column]) : "");
    }
    const auto best = std::min_element(values.begin() + 1, values.end(), is_better);
    fmt::print(" {} |\n", best == values.end() ? "" : fmt::format("{:.2f}", values[0] / *best));
  }

  std::vector<Contender> contenders_ = {ours};
  std::map<std::string, double> logged_;
  Shell scratch_;
};

void run_bench(std::span<const std::string> arguments) {
  const Error usage(
      "usage: bench-walksat [--limit S] [--seeds N] [--jobs N] [--log FILE] "
      "flips | queens | files FILE...");
  Bench bench;
  for (; arguments.size() > 2 && arguments[0].starts_with("--"); arguments = arguments.subspan(2)) {
    if (arguments[0] == "--limit") {
      bench.limit = std::stoi(arguments[1]);
    } else if (arguments[0] == "--seeds") {
      bench.seeds = std::stoi(arguments[1]);
    } else if (arguments[0] == "--jobs") {
      bench.jobs = thread_count(std::stoi(arguments[1]));
    } else if (arguments[0] == "--log") {
      bench.log_path = arguments[1];
    } else {
      throw Error(usage);
    }
  }
  const std::string part = arguments.empty() ? "" : arguments[0];
  if (part == "flips") return bench.flips();
  if (part == "queens") return bench.disguised_queens();
  if (part == "files") return bench.files({arguments.begin() + 1, arguments.end()});
  throw Error(usage);
}

}  // namespace
}  // namespace satkit::test

int main(int argc, char** argv) try {
  satkit::test::run_bench(std::vector<std::string>(argv + 1, argv + argc));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
