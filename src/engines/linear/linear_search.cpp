#include "engines/linear/linear_search.hpp"

#include <algorithm>
#include <utility>

#include "satkit/error.hpp"

namespace satkit::linear {
namespace {

constexpr std::uint64_t effort_per_step = 2;
constexpr std::uint64_t effort_per_tick = 20;

// The one most like a budget.
std::uint32_t longest_weighted_cap(const LinearForm& form) {
  const auto cap = std::ranges::max_element(form.caps, {}, [](const LinearCap& one) {
    return std::pair(!one.is_cardinality(), one.terms.size());
  });
  return static_cast<std::uint32_t>(cap - form.caps.begin());
}

}  // namespace

LinearSearch::LinearSearch(LinearForm form, const SolveOptions& options, const Limits& limits)
    : form_(std::move(form)), options_(options), rows_(form_, limits) {}

SolveResult LinearSearch::run(std::uint64_t effort, std::uint64_t max_conflicts,
                              const Limits& limits) {
  const bool walks = options_.engine != EngineKind::cdcl && !rows_.has_empty_clause();
  const bool learns = options_.engine != EngineKind::local;
  const std::uint64_t shortest_turn = 200'000 + 50 * rows_.term_count();
  for (const std::uint64_t end = this->effort() + effort; this->effort() < end;) {
    if (limits.reached()) throw Interrupted();
    const std::uint64_t turn = std::max(shortest_turn, this->effort() / 16);
    SolveResult result;
    if (walks && (!learns || walked() <= learnt())) {
      result = walk(turn, limits);
    } else if (!learns || conflicts() >= max_conflicts) {
      break;
    } else if (!relaxation_ || (!relaxation_->is_done() && 2 * relaxed() <= learnt())) {
      result = relax(turn, limits);
    } else {
      result = learn(turn, max_conflicts - conflicts(), limits);
    }
    if (result.status != Status::unknown) return result;
  }
  return {};
}

std::uint64_t LinearSearch::conflicts() const {
  return learner_ ? learner_->statistics().conflicts : 0;
}

void LinearSearch::add_to(SolveStatistics& totals) const {
  if (walk_) totals.flips += walk_->flips();
  if (!learner_) return;
  const SolverStatistics own = learner_->statistics();
  totals.conflicts += own.conflicts;
  totals.decisions += own.decisions;
  totals.propagations += own.propagations;
  totals.restarts += own.restarts;
}

std::uint64_t LinearSearch::walked() const { return walk_ ? effort_per_step * walk_->steps() : 0; }

std::uint64_t LinearSearch::relaxed() const {
  return relaxation_ ? effort_per_step * relaxation_->steps() : 0;
}

std::uint64_t LinearSearch::learnt() const {
  return learner_ ? effort_per_tick * learner_->ticks() : 0;
}

SolveResult LinearSearch::walk(std::uint64_t effort, const Limits& limits) {
  if (!walk_) walk_.emplace(rows_, options_.seed);
  if (!walk_->run(effort / effort_per_step, limits)) return {};
  Assignment model(form_.variable_count, Truth::is_false);
  for (std::uint32_t index = 0; index < rows_.variables().size(); ++index) {
    model.set(rows_.variables()[index], walk_->value(Variable(index)));
  }
  return {{Status::sat, std::move(model)}, EngineKind::local};
}

SolveResult LinearSearch::relax(std::uint64_t effort, const Limits& limits) {
  if (!relaxation_) room_in_use_ = relaxation_.emplace(rows_, longest_weighted_cap(form_)).room();
  relaxation_->run(effort / effort_per_step, limits);
  const double room = relaxation_->room();
  // Each further cap slows the learner, so it must be much tighter than the last.
  if (room >= 0 && room > room_in_use_ / 2) return {};
  LinearBound sum = relaxation_->sum();
  if (sum.is_empty()) {
    return {{Status::unsat},
            EngineKind::cdcl,
            {"multiples of the bounds and clauses add up to a bound that nothing can meet"}};
  }
  if (room_in_use_ <= 0) return {};
  room_in_use_ = room;
  const auto outer = [this](Literal literal) {
    return Literal(rows_.variables()[literal.variable().index()], literal.is_positive());
  };
  for (LinearTerm& term : sum.terms) {
    term.literal = outer(term.literal);
    learner(limits).prefer(~term.literal);
  }
  learner(limits).add_cap({std::move(sum.terms), sum.most});
  return {};
}

SolveResult LinearSearch::learn(std::uint64_t effort, std::uint64_t conflicts_left,
                                const Limits& limits) {
  cdcl::Engine& engine = learner(limits);
  const Status status = engine.solve({}, limits, effort / effort_per_tick, conflicts_left);
  if (status != Status::sat) return {{status}, EngineKind::cdcl};
  return {{status, engine.model()}, EngineKind::cdcl};
}

cdcl::Engine& LinearSearch::learner(const Limits& limits) {
  if (learner_) return *learner_;
  cdcl::Engine& engine =
      learner_.emplace(SolverOptions{options_.seed, nullptr, options_.techniques},
                       cdcl::Tuning{.initial_phase = false});
  engine.add_form(form_, limits);
  return engine;
}

}  // namespace satkit::linear
