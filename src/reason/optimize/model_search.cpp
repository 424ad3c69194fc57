#include "reason/optimize/model_search.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>

namespace satkit::maxsat {
namespace {

constexpr std::string_view model_finder = "search around the best model";

}  // namespace

std::uint64_t ModelSearch::run(std::uint64_t ticks, const Limits& limits) {
  const auto spent = [this, before = engine_.ticks() + other_ticks_] {
    return engine_.ticks() + other_ticks_ - before;
  };
  if (followed_version_ == 0) start(limits);
  while (spent() < ticks && !incumbent_.is_closed() && !limits.reached()) {
    if (followed_version_ != incumbent_.version()) follow_incumbent(limits);
    move(limits);
  }
  return spent();
}

// The best model itself must stay, as it is where the moves start.
void ModelSearch::start(const Limits& limits) {
  engine_.stop_when([this] { return incumbent_.is_closed(); });
  cost_ = load_relaxed(engine_, problem_, Sums::as_stated, incumbent_.upper() + 1, limits);
}

// Another search may have left the helpers wrong, so the engine works them out.
void ModelSearch::follow_incumbent(const Limits& limits) {
  followed_version_ = incumbent_.version();
  const Assignment best = incumbent_.model();
  std::vector<Literal> literals;
  for (const Goal& goal : cost_.goals) {
    engine_.pin_phase(goal.literal);
    if (best.is_true(goal.literal)) literals.push_back(goal.literal);
  }
  for (const Variable variable : problem_.symbols()) {
    engine_.pin_phase(Literal(variable, best.is_true(variable)));
  }
  other_ticks_ += problem_.symbols().size();
  constexpr std::uint64_t most_conflicts = 1000;
  if (engine_.solve(literals, limits, cdcl::Engine::unlimited, most_conflicts) == Status::sat) {
    stand_on_model(offer_model(engine_, problem_, incumbent_, model_finder));
  } else {
    current_cost_ = problem_.ceiling();
  }
}

void ModelSearch::stand_on_model(Cost cost) {
  current_cost_ = cost;
  for (const Variable variable : problem_.symbols()) {
    engine_.pin_phase(Literal(variable, engine_.is_true(Literal(variable))));
  }
  held_.clear();
  failed_.clear();
  for (const Goal& goal : cost_.goals) {
    engine_.pin_phase(goal.literal);
    if (engine_.fixed_value(goal.literal) != Truth::unassigned) continue;
    (engine_.is_true(goal.literal) ? held_ : failed_).push_back(goal);
  }
  other_ticks_ += problem_.symbols().size();
}

// One goal that fails; and half of the time all that hold, the heaviest first.
std::vector<Literal> ModelSearch::choose_demands() {
  const Goal& one = failed_[random_.below(failed_.size())];
  const Goal& other = failed_[random_.below(failed_.size())];
  std::vector<Literal> demands{one.weight >= other.weight ? one.literal : other.literal};
  if (random_.coin()) return demands;
  random_.shuffle(held_);
  std::ranges::stable_sort(held_, std::greater(), &Goal::weight);
  for (const Goal& goal : held_) demands.push_back(goal.literal);
  other_ticks_ += 4 * held_.size();
  return demands;
}

// Gives up the last demand of each core, but never the first of all.
bool ModelSearch::find_neighbour(std::vector<Literal> demands, const Limits& limits) {
  constexpr int most_rounds = 10;
  constexpr std::uint64_t most_conflicts = 300;
  for (int round = 0; round < most_rounds; ++round) {
    const Status status = engine_.solve(demands, limits, cdcl::Engine::unlimited, most_conflicts);
    other_ticks_ += 100 + demands.size();
    if (status != Status::unsat) return status == Status::sat;
    const Clause core = Clause(engine_.failed_assumptions()).normalized();
    std::size_t place = demands.size();
    while (place > 1 && !std::ranges::binary_search(core, demands[place - 1])) --place;
    if (place <= 1) break;
    demands.erase(demands.begin() + static_cast<std::ptrdiff_t>(place) - 1);
  }
  return false;
}

void ModelSearch::move(const Limits& limits) {
  ++moves_in_vain_;
  if (!find_neighbour(failed_.empty() ? std::vector<Literal>() : choose_demands(), limits)) return;
  const bool is_up_to_date = incumbent_.version() == followed_version_;
  const Cost cost = offer_model(engine_, problem_, incumbent_, model_finder);
  other_ticks_ += problem_.soft().size();
  if (is_up_to_date && cost == incumbent_.upper()) followed_version_ = incumbent_.version();
  // Where no neighbour is better, a step for the worse leads elsewhere.
  const bool is_stuck = moves_in_vain_ > 4 * failed_.size() + 20;
  if (cost < current_cost_ || is_stuck) moves_in_vain_ = 0;
  if (cost <= current_cost_ || is_stuck) stand_on_model(cost);
}

}  // namespace satkit::maxsat
