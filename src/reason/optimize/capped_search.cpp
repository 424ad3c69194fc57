#include "reason/optimize/capped_search.hpp"

#include <algorithm>
#include <utility>

namespace satkit::maxsat {
namespace {

constexpr std::string_view cap_finder = "search under a cap";

}  // namespace

CappedSearch::CostCap::CostCap(const Goals& cost) : least(cost.least) {
  Cost total = 0;
  for (const Goal& goal : cost.goals) total += goal.weight;
  unit = (total >> 60) + 1;
  for (const Goal& goal : cost.goals) {
    const auto weight = static_cast<std::uint64_t>(goal.weight / unit);
    if (weight != 0) cap.terms.push_back({~goal.literal, weight});
    cap.most += weight;
  }
}

std::uint64_t CappedSearch::CostCap::most_below(Cost upper) const {
  return static_cast<std::uint64_t>(std::clamp<Cost>((upper - 1 - least) / unit, 0, cap.most));
}

std::uint64_t CappedSearch::run(std::uint64_t ticks, const Limits& limits) {
  if (boosting_ticks_ > 0) {
    const std::uint64_t spent = cores_.run(std::min(ticks, boosting_ticks_), limits);
    boosting_ticks_ -= std::min(spent, boosting_ticks_);
    return spent;
  }
  if (caps_.empty()) start(limits);
  const std::uint64_t relaxed = relaxation_ ? relax(ticks / 2, limits) : 0;
  const std::uint64_t start = engine_.ticks();
  std::uint64_t other = relaxed;
  const auto spent = [&] { return engine_.ticks() - start + other; };

  while (!incumbent_.is_closed()) {
    if (capped_at_ != incumbent_.upper()) {
      follow_incumbent();
      other += problem_.symbols().size() + problem_.soft().size();
    }
    const Status status = engine_.solve({}, limits, ticks - std::min(ticks / 2, spent()));
    if (status == Status::unsat) incumbent_.close(cap_finder);
    if (status != Status::sat) break;
    offer_model(engine_, problem_, incumbent_, cap_finder);
    if (capped_at_ == incumbent_.upper()) rule_out_model();
    if (spent() >= ticks) break;
  }
  return spent() + 1;
}

void CappedSearch::start(const Limits& limits) {
  const Goals restated = cores_.finish(limits);
  for (const Goals* cost : {&cores_.loaded_cost(), &restated}) {
    if (cost == &restated && restated.least == cores_.loaded_cost().least) break;
    CostCap& added = caps_.emplace_back(*cost);
    added.id = engine_.add_cap(added.cap);
  }
  const LinearForm& stated = problem_.stated();
  if (stated.caps.empty() || caps_.front().cap.terms.empty()) return;
  LinearForm form = stated;
  form.variable_count = engine_.variable_count();
  form.caps.insert(form.caps.begin(), caps_.front().cap);
  relaxation_.emplace(rows_.emplace(form, limits), 0);
}

// Decisions follow the best model, near which a better one is likeliest (Demirović and Stuckey).
void CappedSearch::follow_incumbent() {
  capped_at_ = incumbent_.upper();
  for (const CostCap& cap : caps_) engine_.lower_cap(cap.id, cap.most_below(capped_at_));
  const Assignment best = incumbent_.model();
  for (const Variable variable : problem_.symbols()) {
    engine_.pin_phase(Literal(variable, best.is_true(variable)));
  }
}

// A model that rounding let through is no better than the best, nor is any that fails those goals.
void CappedSearch::rule_out_model() {
  Clause some;
  for (const Goal& goal : cores_.loaded_cost().goals) {
    if (!engine_.is_true(goal.literal)) some.add(goal.literal);
  }
  engine_.add_clause(some);
}

// Each further cap slows the learner, so one is added only for better multipliers or a much better
// model.
std::uint64_t CappedSearch::relax(std::uint64_t ticks, const Limits& limits) {
  constexpr std::uint64_t steps_per_tick = 10;
  const std::uint64_t before = relaxation_->steps();
  relaxation_->run(ticks * steps_per_tick, limits);
  const std::uint64_t steps = relaxation_->steps();
  const Cost upper = incumbent_.upper();
  const bool has_learnt =
      steps > relaxed_steps_ && (relaxation_->is_done() || steps > 3 * relaxed_steps_);
  const bool has_closed_in =
      upper < relaxed_at_ && 4 * (relaxed_at_ - upper) >= upper - incumbent_.lower();
  if (!has_learnt && !has_closed_in) return (steps - before) / steps_per_tick;
  relaxed_steps_ = steps;
  relaxed_at_ = upper;
  add_lagrangian_cap();
  return (steps - before) / steps_per_tick + rows_->term_count();
}

void CappedSearch::add_lagrangian_cap() {
  const CostCap& cost = caps_.front();
  const std::uint64_t most = cost.most_below(relaxed_at_);
  const std::uint64_t least = relaxation_->least_of_lowered();
  incumbent_.raise_lower(cost.least + least * cost.unit, cap_finder);
  if (least > most) return incumbent_.close(cap_finder);
  LinearBound sum = relaxation_->sum(most);
  for (LinearTerm& term : sum.terms) {
    term.literal =
        Literal(rows_->variables()[term.literal.variable().index()], term.literal.is_positive());
  }
  engine_.add_cap({std::move(sum.terms), sum.most});
}

}  // namespace satkit::maxsat
