#include <algorithm>
#include <utility>
#include <vector>

#include "core/work/threads.hpp"
#include "engines/local/local_search.hpp"
#include "engines/local/walk_input.hpp"
#include "satkit/error.hpp"
#include "satkit/walksat.hpp"
#include "textbook/walksat/walksat.hpp"

namespace satkit {
namespace {

using local::unbounded;

bool has_noise(WalkStrategy strategy) {
  return strategy == WalkStrategy::aima || strategy == WalkStrategy::gwsat ||
         strategy == WalkStrategy::skc || strategy == WalkStrategy::freebie;
}

void check_ranges(const WalksatOptions& options) {
  if (options.noise && !(*options.noise >= 0 && *options.noise <= 1)) {
    throw Error("the noise is a probability, so it must be from 0 to 1");
  }
  if (options.max_flips == 0U) throw Error("the number of flips must be at least 1");
  if (options.max_tries == 0U) throw Error("the number of tries must be at least 1");
}

local::Plan plan_for(const WalksatOptions& options, const local::WalkClauses& problem) {
  local::Plan plan = {{.choice = {*options.strategy, options.noise.value_or(0)}}};
  if (options.strategy == WalkStrategy::automatic) plan = local::automatic_plan(problem);
  if (!options.max_flips) return plan;
  for (local::WalkMethod& method : plan) {
    method.max_flips = *options.max_flips;
    method.restart_ticks = unbounded;
  }
  return plan;
}

// The best of the threads' results, with the effort of them all.
WalksatResult combined(std::vector<WalksatResult> results) {
  const auto rank = [](const WalksatResult& result) {
    return std::pair(!result.best, result.false_clauses);
  };
  std::iter_swap(results.begin(), std::ranges::min_element(results, {}, rank));
  WalksatResult best = std::move(results.front());
  for (std::size_t index = 1; index < results.size(); ++index) {
    best.flips += results[index].flips;
    best.tries += results[index].tries;
  }
  return best;
}

WalksatResult walk_on_one_thread(const local::WalkClauses& clauses, const WalksatOptions& options,
                                 std::uint64_t ticks, const Limits& limits) {
  if (options.strategy == WalkStrategy::aima) {
    return local::textbook_walksat(clauses, options, limits);
  }
  local::LocalSearch search(clauses, plan_for(options, clauses), options.seed, *options.max_tries,
                            options.on_step);
  search.run(ticks, limits);
  return search.result();
}

WalksatResult walk_on_threads(const local::WalkInput& input, const WalksatOptions& options,
                              const Limits& limits) {
  const bool is_bounded = limits.deadline || (options.max_flips && options.max_tries);
  const std::uint64_t ticks = is_bounded ? unbounded : local::default_budget(input.clauses());
  const std::uint64_t all_tries = options.max_tries.value_or(unbounded);
  const auto threads =
      static_cast<unsigned>(std::min<std::uint64_t>(thread_count(options.threads), all_tries));

  std::vector<WalksatResult> results(threads);
  run_workers(threads, limits, [&](const Worker& worker) {
    WalksatOptions share{options.noise, options.max_flips, all_tries / threads, options.seed,
                         options.strategy};
    if (worker.index < all_tries % threads) ++*share.max_tries;
    // Far apart, so that the threads of runs with successive seeds share no walk.
    share.seed += worker.index * 0xd1b54a32d192ed03;
    if (worker.index == 0 && options.on_step) {
      share.on_step = [&](const WalkStep& step) { options.on_step(input.restored(step)); };
    }
    WalksatResult& result = results[worker.index];
    result = walk_on_one_thread(input.clauses(), share, ticks, worker.limits);
    if (result.best && result.false_clauses == 0) worker.stop_all();
  });
  return input.restored(combined(std::move(results)));
}

}  // namespace

std::string_view to_string(WalkStrategy strategy) {
  switch (strategy) {
    case WalkStrategy::aima:
      return "aima";
    case WalkStrategy::gsat:
      return "gsat";
    case WalkStrategy::gwsat:
      return "gwsat";
    case WalkStrategy::skc:
      return "skc";
    case WalkStrategy::freebie:
      return "freebie";
    case WalkStrategy::probsat:
      return "probsat";
    case WalkStrategy::ddfw:
      return "ddfw";
    case WalkStrategy::automatic:
      break;
  }
  return "auto";
}

WalksatOptions with_defaults(WalksatOptions options, const KB& kb) {
  check_ranges(options);
  const bool is_textbook = options.noise || options.max_flips || options.max_tries;
  const WalkStrategy strategy =
      options.strategy.value_or(is_textbook ? WalkStrategy::aima : WalkStrategy::automatic);
  options.strategy = strategy;
  options.noise = has_noise(strategy) ? std::optional(options.noise.value_or(0.5)) : std::nullopt;
  // These two are defined with restarts; the other rules do best with one long try.
  if (!options.max_flips && (strategy == WalkStrategy::aima || strategy == WalkStrategy::gsat)) {
    const std::uint64_t symbols_in_use = std::min(kb.variable_count(), kb.literal_count());
    options.max_flips = std::max<std::uint64_t>(10'000, 10 * symbols_in_use);
  }
  if (!options.max_tries && strategy == WalkStrategy::aima) options.max_tries = 100;
  return options;
}

WalksatResult walksat(const KB& kb, const WalksatOptions& options, const Limits& limits) {
  const WalksatOptions settled = with_defaults(options, kb);
  const bool is_automatic = settled.strategy == WalkStrategy::automatic;
  std::optional<local::WalkInput> input;
  try {
    input.emplace(kb, is_automatic ? local::Units::propagate : local::Units::keep, limits);
  } catch (const Interrupted&) {
    return {};
  }
  return walk_on_threads(*input, settled, limits);
}

}  // namespace satkit
