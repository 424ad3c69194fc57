#include "walksat/request.hpp"

#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "core/text/strings.hpp"

namespace satkit::app {
namespace {

std::vector<std::pair<std::string, WalkStrategy>> strategy_names() {
  using enum WalkStrategy;
  std::vector<std::pair<std::string, WalkStrategy>> names;
  for (const WalkStrategy strategy : {automatic, aima, gsat, gwsat, skc, freebie, probsat, ddfw}) {
    names.emplace_back(to_string(strategy), strategy);
  }
  return names;
}

void add_walk_options(CommandLine& command_line, WalkRequest& request) {
  WalksatOptions& walk = request.walk;
  command_line.number<double>("-p,--noise", "P", walk.noise,
                              "The probability of a random flip (default 0.5)", {0, 1});
  command_line.number<std::uint64_t>("--max-flips", "N", walk.max_flips,
                                     "Flips in each try, before it starts afresh", {.least = 1});
  command_line.number<std::uint64_t>("--max-tries", "N", walk.max_tries, "Tries before it gives up",
                                     {.least = 1});
  command_line.choice<WalkStrategy>(
      "--strategy", "RULE", walk.strategy,
      "How to choose flips (default: aima with any of the three options above, else auto)",
      strategy_names());
  command_line.flag("--interactive", request.interactive, "Ask for p, the flips and the tries");
  command_line.flag("--best", request.show_best, "Without a model, print the best assignment seen");
  command_line.number<std::uint64_t>(
      "--runs", "N", request.runs,
      "Repeat with successive seeds; report the success rate and quartiles of flips", {.least = 1});
  command_line.flag("--trace", request.trace, "Print each flip and its reason");
}

void check_combinations(const WalkRequest& request) {
  if (request.interactive && request.input.path() == "-") {
    throw UsageError("--interactive reads its answers from standard input, so it needs a file");
  }
  if (request.trace && request.walk.threads != 1) {
    throw UsageError("--trace follows one walk, so it cannot go with --threads");
  }
  const WalksatOptions settled = with_defaults(request.walk, KB());
  if (request.walk.noise && !settled.noise) {
    print_message(fmt::format("walksat: warning: the strategy {} has no use for -p",
                              to_string(*settled.strategy)));
  }
}

// The first line of standard input, without spaces at its ends.
std::string read_answer() {
  std::string line;
  for (int byte = std::getchar(); byte != EOF && byte != '\n'; byte = std::getchar()) {
    line += static_cast<char>(byte);
  }
  return std::string(trimmed(line));
}

// A person at a terminal is asked again after a mistake; a script gets an error.
template <typename Number, typename Parse>
void ask(std::string_view name, std::optional<Number>& value, Parse parse) {
  const bool is_terminal = isatty(STDIN_FILENO) != 0;
  while (true) {
    flush_output();
    const std::string offer = value ? fmt::format("{}", *value) : "no limit";
    std::fputs(fmt::format("{} [{}]: {}", name, offer, is_terminal ? "" : "\n").c_str(), stderr);
    try {
      if (const std::string answer = read_answer(); !answer.empty()) value = parse(answer);
      return;
    } catch (const UsageError& error) {
      if (!is_terminal) throw UsageError(fmt::format("{}: {}", name, error.what()));
      print_message(error.what());
    }
  }
}

}  // namespace

WalkRequest parse_request(int argc, const char* const* argv) {
  CommandLine command_line(
      "walksat", "Looks for a model by local search. Finding none proves nothing.",
      {"walksat problem.cnf",
       "gen-nqueens 8 | walksat -p 0.5 --max-flips 100 --max-tries 100 --grid 8",
       "walksat problem.cnf --strategy probsat --threads 0 --timeout 60 --best",
       "walksat problem.cnf --max-flips 100 --max-tries 1 --runs 1000"});
  WalkRequest request;
  std::optional<std::uint64_t> seed;
  add_input_options(command_line, request.input);
  add_walk_options(command_line, request);
  add_seed_option(command_line, seed);
  add_threads_option(command_line, request.walk.threads);
  add_timeout_option(command_line, request.timeout);
  add_told_options(command_line, request.input);
  request.report.add_options(command_line);
  command_line.parse(argc, argv);

  check_combinations(request);
  const WalkStrategy strategy = *with_defaults(request.walk, KB()).strategy;
  const bool knows_costs = strategy == WalkStrategy::aima || strategy == WalkStrategy::automatic;
  request.input.objectives_advice =
      knows_costs && !request.runs ? "" : "one run of the strategy aima or auto heeds them";
  request.walk.seed = given_or_drawn(seed);
  return request;
}

WalksatOptions ask_for_parameters(WalksatOptions options, const KB& kb) {
  const auto probability = [](const std::string& text) { return parse_real_number(text, 0, 1); };
  const auto count = [](const std::string& text) {
    return parse_whole_number(text, 1, UINT64_MAX);
  };
  options.strategy = options.strategy.value_or(WalkStrategy::aima);
  options = with_defaults(std::move(options), kb);
  if (options.noise) ask("p, the probability of a random flip", options.noise, probability);
  ask("flips in each try", options.max_flips, count);
  ask("tries", options.max_tries, count);
  return options;
}

}  // namespace satkit::app
