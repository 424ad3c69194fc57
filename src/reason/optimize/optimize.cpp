// Runs the searches in turns, by counted work, so that a seed fixes a run on one thread.

#include "satkit/optimize.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "core/work/threads.hpp"
#include "reason/optimize/capped_search.hpp"
#include "reason/optimize/core_search.hpp"
#include "reason/optimize/model_search.hpp"
#include "reason/optimize/portfolio_search.hpp"
#include "reason/optimize/walk/weighting_search.hpp"

namespace satkit {
namespace maxsat {
namespace {

// When a search has its turns.
struct Timetable {
  double share;  // Of the work of core-guided search.
  double delay;  // In first turns of that, as easy problems need nothing else.
  bool needs_model = true;
};

// The searches of one thread. With several, even ones look for cores and odd ones do the rest.
class Team {
 public:
  Team(const CostProblem& problem, Incumbent& incumbent, const OptimizeOptions& options,
       unsigned worker, unsigned worker_count)
      : problem_(problem),
        incumbent_(incumbent),
        options_(options),
        is_first_(worker == 0),
        first_turn_(100'000 + problem.stated().literal_count() + problem.soft().literal_count()) {
    const SolverOptions solver{.seed = options.seed + worker, .techniques = options.techniques};
    if (worker % 2 == 0) {
      const cdcl::Tuning tuning{.initial_phase = worker % 4 == 0, .shuffle = worker > 0};
      join<CoreSearch>({1, 0, false}, solver, tuning, problem.best_for_refuting());
      if (worker_count > 1) return;
    }
    join<WeightingSearch>({0.1, 1, false}, solver.seed);
    join<CappedSearch>({0.4, 10}, solver, std::uint64_t{worker % 4 == 3 ? 1 : 5 * first_turn_});
    join<ModelSearch>({0.1, 20}, solver);
    if (worker <= 1 && PortfolioSearch::can_bound(problem.source())) {
      join<PortfolioSearch>({0.1, 100}, std::cref(options));
    }
  }

  void run(const Limits& limits) {
    // Where any model is hard to find, or there is none, the costs are only in the way.
    const std::uint64_t patience = 20'000'000 + 20 * first_turn_;
    const std::uint64_t longest_turn = 1'000'000 + 20 * first_turn_;
    // Each search would report a count of its own.
    const Limits silent{limits.deadline, limits.stop};
    for (std::uint64_t total = 0; !incumbent_.is_closed() && !limits.reached();) {
      if (options_.max_conflicts && statistics().conflicts >= *options_.max_conflicts) return;
      if (is_first_ && incumbent_.version() == 0 && total > patience) {
        PortfolioSearch search(problem_, incumbent_, options_);
        search.run(0, limits);
        search.add_to(earlier_totals_);
      } else {
        total += take_turn(std::min(first_turn_ + total / 32, longest_turn), silent);
        if (is_first_ && limits.on_progress)
          limits.on_progress({statistics().conflicts, "conflicts"});
      }
    }
  }

  OptimizeStatistics statistics() const {
    OptimizeStatistics totals = earlier_totals_;
    for (const Member& member : members_) {
      if (member.search) member.search->add_to(totals);
    }
    return totals;
  }

 private:
  struct Member {
    Timetable timetable;
    double due;  // Its ticks so far over its share. The least has the next turn.
    std::function<std::unique_ptr<Search>()> make;
    std::unique_ptr<Search> search;
    std::size_t hardened_at_start = 0;
  };

  template <typename Kind>
  void join(Timetable timetable, auto... settings) {
    const auto make = [this, settings...] {
      return std::make_unique<Kind>(problem_, incumbent_, settings...);
    };
    members_.push_back({timetable, timetable.delay * static_cast<double>(first_turn_), make});
  }

  // Some files make clauses hard by a large weight alone, which only a good model shows. A search
  // that has relaxed many of those does better to start again.
  void prepare(Member& member) {
    if (const Cost upper = incumbent_.upper(); upper != std::exchange(counted_at_, upper)) {
      hardened_ = 0;
      for (std::size_t index = 0; index < problem_.soft().size(); ++index) {
        if (problem_.weight(index) >= upper && problem_.soft()[index].size() > 1) ++hardened_;
      }
    }
    if (member.search && hardened_ <= member.hardened_at_start + problem_.soft().size() / 3) return;
    if (member.search) member.search->add_to(earlier_totals_);
    member.search = member.make();
    member.hardened_at_start = hardened_;
  }

  // A search that finds a better model pays less for its turn, and so soon has another.
  std::uint64_t take_turn(std::uint64_t ticks, const Limits& limits) {
    const std::uint64_t version = incumbent_.version();
    const auto must_wait = [&](const Member& one) {
      return one.timetable.needs_model && version == 0;
    };
    Member& member = *std::ranges::min_element(
        members_, {}, [&](const Member& one) { return std::pair(must_wait(one), one.due); });
    for (Member& other : members_) {
      if (must_wait(other)) other.due = std::max(other.due, member.due);
    }
    prepare(member);
    const double share = member.timetable.share;
    const std::uint64_t spent = member.search->run(share < 1 ? ticks / 2 : ticks, limits);
    member.due += static_cast<double>(spent) / (incumbent_.version() != version ? 1 : share);
    return spent;
  }

  const CostProblem& problem_;
  Incumbent& incumbent_;
  const OptimizeOptions& options_;
  bool is_first_;
  std::uint64_t first_turn_;
  std::vector<Member> members_;
  Cost counted_at_ = -1;
  std::size_t hardened_ = 0;  // Soft clauses that cost as much as that upper bound.
  OptimizeStatistics earlier_totals_;
};

// Returns whether it came to an end. `result` has the model to start from, if any.
bool minimize_cost(const CostProblem& problem, const OptimizeOptions& options, const Limits& limits,
                   OptimizeResult& result) {
  Incumbent incumbent(problem, options);
  if (result.model) incumbent.offer(*result.model, "the earlier objectives");
  std::mutex mutex;
  const unsigned count = thread_count(options.threads);
  run_workers(count, limits, [&](const Worker& worker) {
    Team team(problem, incumbent, options, worker.index, count);
    try {
      team.run(worker.limits);
    } catch (const Interrupted&) {
      if (!worker.limits.reached()) throw;
    }
    worker.stop_all();
    const std::scoped_lock lock(mutex);
    add_part(team.statistics(), result.statistics);
  });
  result.statistics.models += incumbent.version();
  static_cast<Optimum&>(result) = incumbent.optimum();
  return incumbent.is_closed();
}

}  // namespace
}  // namespace maxsat

OptimizeResult optimize(const KB& kb, const OptimizeOptions& options, const Limits& limits) {
  OptimizeResult result = maxsat::nothing_found(kb);
  for (std::vector<Cost> settled; !result.optimal;) {
    std::optional<maxsat::CostProblem> problem;
    try {
      problem.emplace(kb, settled, limits);
    } catch (const Interrupted&) {
      break;
    }
    if (!maxsat::minimize_cost(*problem, options, limits, result) || !result.model) break;
    settled = result.values;
    settled.resize(problem->end_objective());
  }
  return result;
}

}  // namespace satkit
