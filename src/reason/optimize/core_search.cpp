#include "reason/optimize/core_search.hpp"

#include <algorithm>
#include <utility>

#include "reason/optimize/at_most_ones.hpp"

namespace satkit::maxsat {
namespace {

constexpr std::string_view core_finder = "core-guided search";

Cost stratum_below(Cost heaviest) { return heaviest / 2 + 1; }

}  // namespace

std::uint64_t CoreSearch::run(std::uint64_t ticks, const Limits& limits) {
  const auto spent = [this, before = engine_.ticks() + other_ticks_] {
    return engine_.ticks() + other_ticks_ - before;
  };
  if (!std::exchange(has_started_, true)) start(limits);
  while (spent() < ticks && !incumbent_.is_closed() && !limits.reached()) {
    step(ticks - spent(), limits);
  }
  return spent();
}

void CoreSearch::start(const Limits& limits) {
  engine_.stop_when([this] { return incumbent_.is_closed(); });
  Goals cost = loaded_ = load_relaxed(engine_, problem_, form_, incumbent_.upper(), limits);
  restate_at_most_ones(cost, engine_, limits);
  raise_lower(cost.least);
  for (const Goal& goal : cost.goals) {
    add_goal(goal);
    stratum_ = std::max(stratum_, stratum_below(goal.weight));
  }
}

Goals CoreSearch::finish(const Limits& limits) {
  harden();
  for (const SumBound bound : std::exchange(delayed_, {})) relax(bound, limits);
  Goals cost{lower_};
  for (const Literal goal : goals_) {
    cost.goals.push_back({goal, states_[goal.variable()].weight});
    engine_.unpin_phase(goal.variable());
  }
  return cost;
}

void CoreSearch::step(std::uint64_t ticks, const Limits& limits) {
  harden();
  choose_assumptions();
  const std::uint64_t before = engine_.ticks();
  const Status status = engine_.solve(assumptions_, limits, ticks);
  search_ticks_ += engine_.ticks() - before;
  if (status == Status::unsat) {
    Core core(engine_.failed_assumptions().begin(), engine_.failed_assumptions().end());
    minimize(core, limits);
    core.empty() ? incumbent_.close(core_finder) : pay_for(core);
  } else if (status == Status::sat) {
    offer_model(engine_, problem_, incumbent_, core_finder);
    // Cores are relaxed only when no more can be found without that, which keeps the formula easy
    // for longer (Berg and Järvisalo).
    if (delayed_.empty()) lower_stratum();
    for (const SumBound bound : std::exchange(delayed_, {})) relax(bound, limits);
  }
}

void CoreSearch::add_goal(Goal goal, std::optional<SumBound> next) {
  states_.resize(engine_.variable_count());
  states_[goal.literal.variable()] = {goal.weight, next};
  goals_.push_back(goal.literal);
  engine_.pin_phase(goal.literal);
}

// A goal must hold if its failure would cost as much as the best model (Ansótegui, Bonet, Gabàs and
// Levy). One that is known to fail is a core by itself.
void CoreSearch::harden() {
  const Cost gap = incumbent_.upper() - lower_;
  for (const Literal goal : goals_) {
    Cost& weight = states_[goal.variable()].weight;
    if (weight == 0) continue;
    const Truth value = engine_.fixed_value(goal);
    if (value == Truth::is_false) pay_for({goal});
    if (value == Truth::unassigned && weight >= gap) engine_.add_clause(Clause{goal});
    if (value == Truth::is_true || weight >= gap) weight = 0;
  }
  other_ticks_ += goals_.size();
  std::erase_if(goals_, [this](Literal goal) { return states_[goal.variable()].weight == 0; });
}

void CoreSearch::choose_assumptions() {
  assumptions_.clear();
  for (const Literal goal : goals_) {
    if (states_[goal.variable()].weight >= stratum_) assumptions_.push_back(goal);
  }
}

// Heavy goals come first, as their cores are worth most. The engine has a model of the assumptions.
void CoreSearch::lower_stratum() {
  Cost heaviest = 0;
  for (const Literal goal : goals_) {
    if (!engine_.is_true(goal)) heaviest = std::max(heaviest, states_[goal.variable()].weight);
  }
  if (heaviest == 0 && !incumbent_.is_closed()) {
    throw Error("a model of all goals costs more than the bound; this is a fault in satkit");
  }
  stratum_ = stratum_below(heaviest);
}

// Small cores are worth several times the work that finding them takes.
std::uint64_t CoreSearch::ticks_for_refining() const {
  const std::uint64_t allowed = 100'000'000 + 4 * search_ticks_;
  return allowed - std::min(allowed, refining_ticks_);
}

Status CoreSearch::try_briefly(std::span<const Literal> assumptions, std::uint64_t ticks,
                               const Limits& limits) {
  constexpr std::uint64_t most_conflicts = 100;
  const std::uint64_t before = engine_.ticks();
  const Status status = engine_.solve(assumptions, limits, ticks, most_conflicts);
  refining_ticks_ += engine_.ticks() - before + assumptions.size();
  if (status == Status::sat) offer_model(engine_, problem_, incumbent_, core_finder);
  return status;
}

// Tries to do without each goal, the lightest first, since that sets what the core is worth.
void CoreSearch::minimize(Core& core, const Limits& limits) {
  // Each try that fails costs a whole model, so short cores are passed over while it is in vain.
  constexpr std::size_t short_core = 8;
  constexpr std::uint64_t longest_rest = 30;
  const std::size_t size = core.size();
  if (size < 2 || (size <= short_core && core_count_ < minimizing_due_)) return;
  const auto weight_of = [this](Literal goal) { return states_[goal.variable()].weight; };
  std::ranges::stable_sort(core, std::greater(), weight_of);

  Core needed;
  Core rest;
  while (!core.empty() && core.size() + needed.size() > 1 && ticks_for_refining() > 0 &&
         !limits.reached()) {
    const Literal candidate = core.back();
    core.pop_back();
    rest = core;
    rest.insert(rest.end(), needed.begin(), needed.end());
    if (try_briefly(rest, 2 * ticks_for_refining() / (core.size() + 1), limits) != Status::unsat) {
      needed.push_back(candidate);
      continue;
    }
    rest.assign(engine_.failed_assumptions().begin(), engine_.failed_assumptions().end());
    std::ranges::sort(rest);
    const auto is_spare = [&rest](Literal goal) { return !std::ranges::binary_search(rest, goal); };
    std::erase_if(core, is_spare);
    std::erase_if(needed, is_spare);
  }
  core.insert(core.end(), needed.begin(), needed.end());
  minimized_in_vain_ = core.size() < size ? 0 : minimized_in_vain_ + 1;
  minimizing_due_ = core_count_ + std::min(minimized_in_vain_ / 2, longest_rest);
}

void CoreSearch::pay_for(const Core& core) {
  ++core_count_;
  Cost least = problem_.ceiling();
  for (const Literal goal : core) least = std::min(least, states_[goal.variable()].weight);
  std::vector<Literal> failures;
  for (const Literal goal : core) {
    GoalState& state = states_[goal.variable()];
    state.weight -= least;
    if (state.next) delayed_.push_back(*std::exchange(state.next, std::nullopt));
    if (state.weight == 0) engine_.unpin_phase(goal.variable());
    failures.push_back(~goal);
  }
  std::ranges::sort(failures);
  engine_.add_clause(failures);
  raise_lower(least);
  if (core.size() == 1) return;
  delayed_.push_back({sums_.size(), 2});
  sums_.push_back({IncrementalTotalizer(failures), least});
}

// Adds the goal; or, while it is easily seen to fail, pays for it and takes the next (exhaustion).
void CoreSearch::relax(SumBound bound, const Limits& limits) {
  Sum& sum = sums_[bound.sum];
  for (std::size_t count = bound.count; count <= sum.failures.size(); ++count) {
    if (limits.reached()) throw Interrupted();
    const Literal goal = ~sum.failures.at_least(count, engine_);

    const bool fails = bound.count == 2 && ticks_for_refining() > 0 &&
                       try_briefly({&goal, 1}, ticks_for_refining(), limits) == Status::unsat;
    if (!fails) return add_goal({goal, sum.weight}, SumBound{bound.sum, count + 1});
    engine_.add_clause(Clause{~goal});
    raise_lower(sum.weight);
  }
}

void CoreSearch::raise_lower(Cost amount) {
  lower_ += amount;
  incumbent_.raise_lower(lower_, core_finder);
}

void CoreSearch::add_to(OptimizeStatistics& totals) const {
  add_statistics(engine_, totals);
  totals.cores += core_count_;
}

}  // namespace satkit::maxsat
