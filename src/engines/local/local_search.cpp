#include "engines/local/local_search.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/numbers/arithmetic.hpp"
#include "core/work/pacer.hpp"
#include "satkit/error.hpp"

namespace satkit::local {

std::uint64_t Tries::begin_next(Random& random) {
  const Values values = starting_values(random);
  if (!has_begun()) walker_ = make_walker(*problem_, method_.choice);
  ++count_;
  left_ = {method_.max_flips, method_.restart_ticks};
  if (left_.ticks != unbounded) left_.ticks *= luby_term(count_);
  return walker_->restart(values) + (propagated_ ? propagated_->ticks() : 0);
}

WalkEffort Tries::advance(WalkEffort most, Random& random) {
  const WalkEffort spent = walker_->advance(
      {std::min(most.flips, left_.flips), std::min(most.ticks, left_.ticks)}, random);
  left_.flips -= spent.flips;
  left_.ticks -= std::min(spent.ticks, left_.ticks);
  return spent;
}

Values Tries::starting_values(Random& random) {
  if (method_.start == Start::random) return random_values(problem_->variable_count(), random);
  if (!propagated_) propagated_.emplace(*problem_);
  return propagated_->next(has_begun() ? walker_->best() : majority_values(*problem_, random),
                           random);
}

LocalSearch::LocalSearch(const WalkClauses& clauses, const Plan& plan, std::uint64_t seed,
                         std::uint64_t max_tries, Observer observer)
    : clauses_(&clauses), random_(seed), max_tries_(max_tries), observer_(std::move(observer)) {
  for (const Method& method : plan) lanes_.push_back({Tries(clauses, method)});
}

void LocalSearch::run(std::uint64_t ticks, const Limits& limits) {
  Pacer pacer(limits);
  std::uint64_t step = 0;
  for (std::uint64_t spent = 0; spent < ticks && !is_solved(); spent += step) {
    Lane* lane = lane_in_turn();
    if (lane == nullptr || pacer.should_stop(step, {flips_, "flips"})) break;
    step = lane->tries.is_running() ? continue_try(*lane) : begin_try(*lane);
    ticks_in_turn_ += step;
    keep_if_best(lane->tries);
  }
}

WalksatResult LocalSearch::result() const {
  WalksatResult result;
  result.flips = flips_;
  result.tries = tries_;
  if (!best_) return result;
  result.best = best_->values.to_assignment();
  result.false_clauses = best_->false_count;
  result.rule = best_->rule;
  return result;
}

// Null once all tries are over.
LocalSearch::Lane* LocalSearch::lane_in_turn() {
  for (std::size_t passed = 0; passed <= lanes_.size(); ++passed) {
    Lane& lane = lanes_[turn_];
    const bool has_work = lane.tries.is_running() || tries_ < max_tries_;
    if (has_work && ticks_in_turn_ < lane.tries.method().turn_ticks) return &lane;
    turn_ = (turn_ + 1) % lanes_.size();
    ticks_in_turn_ = 0;
  }
  return nullptr;
}

std::uint64_t LocalSearch::begin_try(Lane& lane) {
  lane.try_number = ++tries_;
  const std::uint64_t ticks = lane.tries.begin_next(random_);
  if (observer_) report(lane, Move());
  return ticks;
}

std::uint64_t LocalSearch::continue_try(Lane& lane) {
  // Short enough to heed the limits, and long enough to pay for copying a new best assignment.
  const std::uint64_t slice = (1 << 16) + clauses_->variable_count();
  const std::uint64_t ticks = std::min(slice, lane.tries.method().turn_ticks - ticks_in_turn_);
  const WalkEffort spent = lane.tries.advance({observer_ ? 1 : unbounded, ticks}, random_);
  flips_ += spent.flips;
  if (observer_) report(lane, lane.tries.walker().last_move());
  return spent.ticks;
}

void LocalSearch::keep_if_best(const Tries& tries) {
  Walker& walker = tries.walker();
  if (best_ && best_->false_count <= walker.fewest_false()) return;
  best_ = {walker.best(), walker.fewest_false(), tries.method().choice.rule};
}

void LocalSearch::report(const Lane& lane, const Move& move) const {
  observer_({move.kind, lane.tries.method().choice.rule, lane.try_number, lane.tries.flips_in_try(),
             move.literal, Clause(move.clause), lane.tries.walker().false_count()});
}

Result AutoSearch::run(std::uint64_t ticks, const Limits& limits) {
  if (!search_) {
    try {
      input_.emplace(*kb_, Units::propagate, limits);
    } catch (const Interrupted&) {
      return {};
    }
    search_.emplace(input_->clauses(), automatic_plan(input_->clauses()), seed_);
  }
  search_->run(ticks, limits);
  if (!search_->is_solved()) return {};
  const WalksatResult result = input_->restored(search_->result());
  return {result.status, result.model};
}

}  // namespace satkit::local
