// Local search on costs, by itself.

#include <algorithm>
#include <mutex>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/work/pacer.hpp"
#include "core/work/threads.hpp"
#include "reason/optimize/walk/weighting_search.hpp"
#include "satkit/optimize.hpp"

namespace satkit {
namespace maxsat {
namespace {

// MaxWalkSAT (Kautz, Selman and Jiang): WalkSAT, in which the best flip is the one that leaves the
// least weight false. A hard clause outweighs all soft ones together.
class TextbookWalk {
 public:
  TextbookWalk(const CostProblem& problem, Incumbent& incumbent, const WalksatOptions& options,
               unsigned worker, const Limits& limits)
      : incumbent_(incumbent),
        options_(options),
        is_observed_(worker == 0 && options.on_step),
        variable_count_(problem.hard().variable_count()),
        counters_(problem, problem.ceiling(), Sums::as_clauses, limits),
        random_(options.seed + worker),
        pacer_(limits),
        best_cost_(problem.ceiling()) {}

  void run(std::uint64_t max_tries) {
    while (tries_ < max_tries && !counters_.is_hopeless() && !is_over()) {
      assign_at_random();
      for (std::uint64_t flip = 1; flip <= *options_.max_flips && !is_over(); ++flip) {
        const ClauseView clause = random_false_clause();
        const bool is_random = random_.chance(*options_.noise);
        const Literal literal = is_random ? clause[random_.below(clause.size())] : cheapest(clause);
        counters_.flip(literal.variable());
        ++flips_;
        note_step(is_random ? WalkStep::Kind::random : WalkStep::Kind::greedy, flip, literal,
                  clause);
      }
    }
  }

  void add_to(OptimizeStatistics& totals) const {
    totals.flips += flips_;
    totals.tries += tries_;
  }

 private:
  std::size_t false_count() const {
    return counters_.false_hard().size() + counters_.false_soft().size();
  }

  bool is_over() {
    return incumbent_.is_closed() || pacer_.should_stop_at(counters_.work(), {flips_, "flips"});
  }

  void assign_at_random() {
    Assignment values(variable_count_);
    for (std::uint32_t index = 0; index < variable_count_; ++index) {
      values.set(Variable(index), random_.coin());
    }
    counters_.assign(values);
    ++tries_;
    note_step(WalkStep::Kind::start, 0, {}, {});
  }

  // While a hard clause is false there is no model, so those come first.
  ClauseView random_false_clause() {
    const bool is_model = counters_.false_hard().empty();
    return counters_.remedies(
        (is_model ? counters_.false_soft() : counters_.false_hard()).draw(random_));
  }

  Literal cheapest(ClauseView clause) {
    const auto gain = [this](Literal literal) {
      return std::pair(counters_.hard_gain(literal.variable()),
                       counters_.soft_gain(literal.variable()));
    };
    Literal best = clause[0];
    std::size_t ties = 1;
    for (const Literal literal : clause.subspan(1)) {
      if (gain(literal) > gain(best)) ties = 0;
      if (gain(literal) >= gain(best) && random_.below(++ties) == 0) best = literal;
    }
    return best;
  }

  void note_step(WalkStep::Kind kind, std::uint64_t flip, Literal literal, ClauseView clause) {
    counters_.risen().clear();
    if (is_observed_) {
      options_.on_step(
          {kind, WalkStrategy::aima, tries_, flip, literal, Clause(clause), false_count()});
    }
    if (!counters_.false_hard().empty() || counters_.cost() >= best_cost_) return;
    best_cost_ = counters_.cost();
    incumbent_.offer(counters_.values(), "MaxWalkSAT");
  }

  Incumbent& incumbent_;
  const WalksatOptions& options_;
  bool is_observed_;
  std::size_t variable_count_;
  CostCounters counters_;
  Random random_;
  Pacer pacer_;
  Cost best_cost_;
  std::uint64_t flips_ = 0;
  std::uint64_t tries_ = 0;
};

// Without a deadline it ends once it has gone long without a better model.
void run_weighting(WeightingSearch& search, const CostProblem& problem, const Incumbent& incumbent,
                   const Limits& limits) {
  constexpr std::uint64_t turn = 1'000'000;
  const std::uint64_t patience =
      20 * turn + 100 * (problem.hard().literal_count() + problem.soft().literal_count());
  for (std::uint64_t idle = 0;
       (limits.deadline || idle < patience) && !incumbent.is_closed() && !limits.reached();) {
    const std::uint64_t version = incumbent.version();
    idle += search.run(turn, limits);
    if (incumbent.version() != version) idle = 0;
  }
}

OptimizeResult walk(const CostProblem& problem, const WalksatOptions& options, const Limits& limits,
                    const OptimumObserver& on_progress) {
  const OptimizeOptions observers{.on_progress = on_progress};
  Incumbent incumbent(problem, observers);
  OptimizeStatistics totals;
  std::mutex mutex;
  const unsigned count = thread_count(options.threads);
  run_workers(count, limits, [&](const Worker& worker) {
    const auto finish = [&](const auto& search) {
      const std::scoped_lock lock(mutex);
      search.add_to(totals);
    };
    try {
      if (options.strategy == WalkStrategy::aima) {
        TextbookWalk search(problem, incumbent, options, worker.index, worker.limits);
        search.run(*options.max_tries / count +
                   (worker.index < *options.max_tries % count ? 1 : 0));
        finish(search);
      } else {
        WeightingSearch search(problem, incumbent, options.seed + worker.index);
        run_weighting(search, problem, incumbent, worker.limits);
        finish(search);
      }
    } catch (const Interrupted&) {
      if (!worker.limits.reached()) throw;
    }
  });
  totals.models = incumbent.version();
  return {incumbent.optimum(), totals};
}

}  // namespace
}  // namespace maxsat

OptimizeResult max_walksat(const KB& kb, const WalksatOptions& options, const Limits& limits,
                           const OptimumObserver& on_progress) {
  const WalksatOptions settled = with_defaults(options, kb);
  if (settled.strategy != WalkStrategy::aima && settled.strategy != WalkStrategy::automatic) {
    throw Error(fmt::format("the strategy {} knows no costs; aima and auto do",
                            to_string(*settled.strategy)));
  }
  std::optional<maxsat::CostProblem> problem;
  try {
    problem.emplace(kb, std::span<const Cost>(), limits);
  } catch (const Interrupted&) {
    return maxsat::nothing_found(kb);
  }
  return maxsat::walk(*problem, settled, limits, on_progress);
}

}  // namespace satkit
