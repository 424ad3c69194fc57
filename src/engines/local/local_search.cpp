#include "engines/local/local_search.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/numbers/arithmetic.hpp"
#include "core/work/pacer.hpp"
#include "engines/local/forward_propagator.hpp"

namespace satkit::local {
namespace {

// Turns and tries are measured in passes over the formula, so that starts stay a small part.
std::uint64_t ticks_per_pass(const WalkClauses& problem) {
  return std::max<std::uint64_t>(problem.literal_count() + problem.variable_count(), 4096);
}

bool has_nearly_one_length(const WalkClauses& problem) {
  return 20 * problem.literal_count() >= 19 * problem.longest_clause() * problem.clause_count();
}

// One long probSAT walk is best on random formulas. Clause weights keep pace on small 3-SAT, and
// solve planted and combinatorial formulas that look the same.
Plan plan_for_one_length(const WalkClauses& problem) {
  const std::uint64_t pass = ticks_per_pass(problem);
  const bool is_small_3_sat = problem.longest_clause() <= 3 && problem.variable_count() <= 1000;
  return {{.choice = {WalkStrategy::probsat}, .turn_ticks = (is_small_3_sat ? 50 : 500) * pass},
          {.choice = {WalkStrategy::ddfw}, .restart_ticks = 100 * pass, .turn_ticks = 50 * pass}};
}

// Flips follow chains of implications badly, so propagation makes the starts. A quiet walk with
// quick restarts is first since it is cheapest to set up; weights solve the most. Breaks vary
// widely here, which suits the polynomial weights that probSAT has for short clauses.
Plan plan_for_structure(const WalkClauses& problem) {
  const std::uint64_t pass = ticks_per_pass(problem);
  return {{.choice = {WalkStrategy::skc, 0.15},
           .start = Start::propagated,
           .restart_ticks = pass,
           .turn_ticks = 10 * pass},
          {.choice = {WalkStrategy::ddfw},
           .start = Start::propagated,
           .restart_ticks = 100 * pass,
           .turn_ticks = 40 * pass},
          {.choice = {.rule = WalkStrategy::probsat, .clause_length = 3}, .turn_ticks = 30 * pass}};
}

// Each variable gets the sign that it has in more clauses.
Values majority_values(const WalkClauses& problem, Random& random) {
  Values values = random_values(problem.variable_count(), random);
  for (std::uint32_t index = 0; index < values.size(); ++index) {
    const Literal literal = values.true_literal(Variable(index));
    if (problem.clauses_with(~literal).size() > problem.clauses_with(literal).size()) {
      values.make_true(~literal);
    }
  }
  return values;
}

// Starts that respect the formula's implications, after Hirsch and Kojevnikov's UnitWalk: the
// variables take their phases one by one, unless propagation has set them by then.
class PropagatedStarts {
 public:
  explicit PropagatedStarts(const WalkClauses& problem) : problem_(&problem), propagator_(problem) {
    for (std::uint32_t index = 0; index < problem.variable_count(); ++index) {
      order_.emplace_back(index);
    }
  }

  Values next(Values phases, Random& random) {
    put_conflicts_first(phases, random);
    propagator_.reset();
    for (const Variable variable : order_) propagator_.decide(phases.true_literal(variable));
    for (const Literal literal : propagator_.trail()) phases.make_true(literal);
    return phases;
  }

  // What one start costs.
  std::uint64_t ticks() const {
    return 2 * problem_->literal_count() + 8 * problem_->variable_count();
  }

 private:
  // The earliest conflicts of the last start cause many of the later ones. Their variables move to
  // the front, where they get their phases, and one of each gets the phase that satisfies it.
  void put_conflicts_first(Values& phases, Random& random) {
    constexpr std::size_t most_conflicts = 3;
    const auto conflicts = propagator_.conflicts();
    PerVariable<std::uint8_t> is_placed(order_.size());
    std::vector<Variable> order;
    const auto place = [&](Variable variable) {
      if (std::exchange(is_placed[variable], 1) == 0) order.push_back(variable);
    };
    for (const ClauseIndex index : conflicts.first(std::min(conflicts.size(), most_conflicts))) {
      const ClauseView clause = problem_->clause(index);
      const Literal chosen = clause[random.below(clause.size())];
      phases.make_true(chosen);
      place(chosen.variable());
      for (const Literal literal : clause) place(literal.variable());
    }
    for (const Variable variable : order_) place(variable);
    order_ = std::move(order);
  }

  const WalkClauses* problem_;
  ForwardPropagator propagator_;
  std::vector<Variable> order_;
};

}  // namespace

Plan automatic_plan(const WalkClauses& problem) {
  return has_nearly_one_length(problem) ? plan_for_one_length(problem)
                                        : plan_for_structure(problem);
}

std::uint64_t default_budget(const WalkClauses& problem) {
  constexpr std::uint64_t least = 2'000'000;
  constexpr std::uint64_t most = 12'000'000'000;
  const std::uint64_t size = std::min<std::uint64_t>(problem.literal_count(), 1'000'000);
  return std::clamp(200 * size * size, least, most);
}

// The tries of one method, one after another. They take no memory until the first.
struct LocalSearch::Tries {
  WalkMethod method;
  std::unique_ptr<Walker> walker;
  std::optional<PropagatedStarts> propagated;
  std::uint64_t count = 0;
  std::uint64_t number = 0;  // Of the current one, among the tries of all methods.
  WalkEffort left;

  bool is_running() const { return left.flips > 0 && left.ticks > 0; }

  Values starting_values(const WalkClauses& problem, Random& random) {
    if (method.start == Start::random) return random_values(problem.variable_count(), random);
    if (!propagated) propagated.emplace(problem);
    return propagated->next(walker ? walker->best() : majority_values(problem, random), random);
  }
};

LocalSearch::LocalSearch(const WalkClauses& clauses, const Plan& plan, std::uint64_t seed,
                         std::uint64_t max_tries, Observer observer)
    : clauses_(&clauses), random_(seed), max_tries_(max_tries), observer_(std::move(observer)) {
  for (const WalkMethod& method : plan) methods_.push_back({method});
}

LocalSearch::~LocalSearch() = default;

void LocalSearch::run(std::uint64_t ticks, const Limits& limits) {
  Pacer pacer(limits);
  std::uint64_t step = 0;
  for (std::uint64_t spent = 0; spent < ticks && !is_solved(); spent += step) {
    Tries* tries = tries_in_turn();
    if (tries == nullptr || pacer.should_stop(step, {flips_, "flips"})) break;
    step = tries->is_running() ? continue_try(*tries) : begin_try(*tries);
    ticks_in_turn_ += step;
    Walker& walker = *tries->walker;
    if (best_ && best_->false_count <= walker.fewest_false()) continue;
    best_ = {walker.best(), walker.fewest_false(), tries->method.choice.rule};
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
LocalSearch::Tries* LocalSearch::tries_in_turn() {
  for (std::size_t passed = 0; passed <= methods_.size(); ++passed) {
    Tries& tries = methods_[turn_];
    const bool has_work = tries.is_running() || tries_ < max_tries_;
    if (has_work && ticks_in_turn_ < tries.method.turn_ticks) return &tries;
    turn_ = (turn_ + 1) % methods_.size();
    ticks_in_turn_ = 0;
  }
  return nullptr;
}

std::uint64_t LocalSearch::begin_try(Tries& tries) {
  tries.number = ++tries_;
  ++tries.count;
  const Values values = tries.starting_values(*clauses_, random_);
  if (!tries.walker) tries.walker = make_walker(*clauses_, tries.method.choice);
  tries.left = {tries.method.max_flips, tries.method.restart_ticks};
  if (tries.left.ticks != unbounded) tries.left.ticks *= luby_term(tries.count);
  const std::uint64_t ticks = tries.walker->restart(values);
  if (observer_) report(tries, Move());
  return ticks + (tries.propagated ? tries.propagated->ticks() : 0);
}

std::uint64_t LocalSearch::continue_try(Tries& tries) {
  // Short enough to heed the limits, and long enough to pay for copying a new best assignment.
  const std::uint64_t slice = (1 << 16) + clauses_->variable_count();
  const std::uint64_t ticks =
      std::min({slice, tries.method.turn_ticks - ticks_in_turn_, tries.left.ticks});
  const WalkEffort spent =
      tries.walker->advance({observer_ ? 1 : tries.left.flips, ticks}, random_);
  tries.left.flips -= spent.flips;
  tries.left.ticks -= std::min(spent.ticks, tries.left.ticks);
  flips_ += spent.flips;
  if (observer_) report(tries, tries.walker->last_move());
  return spent.ticks;
}

void LocalSearch::report(const Tries& tries, const Move& move) const {
  observer_({move.kind, tries.method.choice.rule, tries.number,
             tries.method.max_flips - tries.left.flips, move.literal, Clause(move.clause),
             tries.walker->false_count()});
}

}  // namespace satkit::local
