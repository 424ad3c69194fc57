#include "reason/optimize/walk/weighting_search.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/numbers/arithmetic.hpp"
#include "core/work/pacer.hpp"

namespace satkit::maxsat {
namespace {

constexpr std::uint64_t work_per_tick = 4;
constexpr std::uint64_t smoothing_interval = 200;
constexpr double noise = 0.01;
// What a mean soft clause gains at a time, where a hard one gains 8. No one rate suits all
// problems, so tries take turns.
constexpr std::array pressure_steps{20.0, 2.0, 6.0, 0.5, 2.0};

}  // namespace

std::uint64_t WeightingSearch::run(std::uint64_t ticks, const Limits& limits) {
  const auto work = [this] { return work_ + (counters_ ? counters_->work() : 0); };
  const std::uint64_t start = work();
  if (!counters_ || (seen_version_ != incumbent_.version() && best_cost_ > incumbent_.upper())) {
    begin_try(limits);
  }
  if (counters_->is_hopeless()) return ticks;
  Pacer pacer(limits);
  while ((work() - start) / work_per_tick < ticks &&
         !pacer.should_stop_at(work() - start, {flips_, "flips"})) {
    std::optional<Variable> variable = sample_improving();
    if (!variable) variable = escape();
    if (!variable) break;
    flip(*variable);
    if (flips_ >= try_end_) begin_try(limits);
  }
  keep_best();
  if (unreported_) incumbent_.offer(*std::exchange(unreported_, std::nullopt), "local search");
  seen_version_ = incumbent_.version();
  return std::max<std::uint64_t>(1, (work() - start) / work_per_tick);
}

// Starts from the best model, or every other time from where most soft clauses would have it.
void WeightingSearch::begin_try(const Limits& limits) {
  keep_best();
  const Cost upper = incumbent_.upper();
  const bool is_news = !counters_ || upper < best_cost_;
  if (!counters_ || upper < built_for_ / 2) {
    if (counters_) work_ += counters_->work();
    counters_.emplace(problem_, (built_for_ = upper) + 1, Sums::as_stated, limits);
  }
  best_cost_ = is_news ? upper : best_cost_;
  const std::size_t count = counters_->variable_count();
  Assignment start(count);
  if (incumbent_.version() != 0 && (is_news || tries_ % 2 == 0)) {
    start = incumbent_.model();
  } else {
    for (std::uint32_t index = 0; index < count; ++index)
      start.set(Variable(index), random_.coin());
    for (std::size_t clause = 0; clause < problem_.soft().size(); ++clause) {
      if (problem_.soft()[clause].size() == 1) start.make_true(problem_.soft()[clause][0]);
    }
  }
  counters_->assign(start);
  counters_->risen().clear();
  pressure_ = counters_->has_hard() ? 0 : 1;
  flipped_at_.assign(count, 0);
  candidates_ = local::IndexSet(count);
  for (std::uint32_t index = 0; index < count; ++index) note_candidate(Variable(index));
  try_end_ = flips_ + flips_in_vain();
  ++tries_;
  if (counters_->false_hard().empty() && counters_->cost() < best_cost_) {
    best_cost_ = counters_->cost();
    is_at_best_ = true;
  }
}

// After so many without a better model, a try ends.
std::uint64_t WeightingSearch::flips_in_vain() const {
  return (50'000 + 10 * problem_.symbols().size()) * luby_term(1 + tries_ / pressure_steps.size());
}

double WeightingSearch::gain(Variable variable) const {
  return static_cast<double>(counters_->hard_gain(variable)) +
         pressure_ * static_cast<double>(counters_->soft_gain(variable));
}

bool WeightingSearch::is_better(Variable variable, Variable other) const {
  const double difference = gain(variable) - gain(other);
  return difference != 0 ? difference > 0 : flipped_at_[variable] < flipped_at_[other];
}

void WeightingSearch::note_candidate(Variable variable) {
  if (gain(variable) > 0 && !candidates_.contains(variable.index()))
    candidates_.add(variable.index());
}

// The best of a few draws is nearly as good as the best of all, and more varied (Cai).
std::optional<Variable> WeightingSearch::sample_improving() {
  for (const Variable variable : counters_->risen()) note_candidate(variable);
  work_ += counters_->risen().size();
  counters_->risen().clear();
  std::optional<Variable> best;
  constexpr std::size_t draws = 50;
  const bool takes_all = candidates_.size() <= draws;
  for (std::size_t left = std::min(draws, candidates_.size()); left > 0 && !candidates_.empty();) {
    const Variable variable(takes_all ? candidates_.members()[left - 1]
                                      : candidates_.draw(random_));
    work_ += 2;
    const bool is_stale = gain(variable) <= 0;
    if (is_stale) candidates_.remove(variable.index());
    if (!is_stale && (!best || is_better(variable, *best))) best = variable;
    if (takes_all || !is_stale) --left;
  }
  return best;
}

void WeightingSearch::reweigh() {
  CostCounters& counters = *counters_;
  if (!counters.has_hard()) {
    for (const std::uint32_t clause : counters.false_soft().members()) {
      counters.add_weight(clause,
                          std::max<CostCounters::Score>(1, counters.soft_weight(clause) / 8));
    }
    if (++reweighings_ % smoothing_interval == 0) counters.smooth_soft_weights();
    return;
  }
  for (const std::uint32_t constraint : counters.false_hard().members()) {
    counters.add_weight(constraint, 1);
  }
  if (counters.cost() < best_cost_) return;
  pressure_ += pressure_steps[tries_ % pressure_steps.size()] / counters.mean_soft_weight();
  for (const std::uint32_t clause : counters.false_soft().members()) {
    for (const Literal literal : counters.remedies(clause)) note_candidate(literal.variable());
  }
  work_ += 3 * counters.false_soft().size();
}

// No flip gains. Mends a random false constraint, a hard one if there is any.
std::optional<Variable> WeightingSearch::escape() {
  const bool is_model = counters_->false_hard().empty();
  if (is_model && counters_->false_soft().empty()) return std::nullopt;
  reweigh();
  const local::IndexSet& broken = is_model ? counters_->false_soft() : counters_->false_hard();
  const ClauseView remedies = counters_->remedies(broken.draw(random_));
  Variable best = remedies[random_.below(remedies.size())].variable();
  if (random_.chance(noise)) return best;
  for (const Literal literal : remedies) {
    if (is_better(literal.variable(), best)) best = literal.variable();
  }
  work_ += 2 * remedies.size();
  return best;
}

// The best assignment is copied only when it is left for one that is no better.
void WeightingSearch::flip(Variable variable) {
  counters_->flip(variable);
  flipped_at_[variable] = ++flips_;
  const bool is_best = counters_->false_hard().empty() && counters_->cost() < best_cost_;
  if (is_at_best_ && !is_best) {
    keep_best();
    unreported_->set(variable, !unreported_->is_true(variable));
  }
  if (!is_best) return;
  is_at_best_ = true;
  best_cost_ = counters_->cost();
  try_end_ = flips_ + flips_in_vain();
}

void WeightingSearch::keep_best() {
  if (!std::exchange(is_at_best_, false)) return;
  unreported_ = counters_->values();
  work_ += unreported_->size() / 32;
}

void WeightingSearch::add_to(OptimizeStatistics& totals) const {
  totals.flips += flips_;
  totals.tries += tries_;
}

}  // namespace satkit::maxsat
