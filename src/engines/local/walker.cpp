#include "engines/local/walker.hpp"

#include <algorithm>
#include <utility>

#include "engines/local/ddfw.hpp"
#include "engines/local/focused_rules.hpp"
#include "engines/local/global_rules.hpp"
#include "satkit/error.hpp"
#include "textbook/walksat/bit_walk.hpp"
#include "textbook/walksat/list_walk.hpp"
#include "textbook/walksat/walk_state.hpp"

namespace satkit::local {
namespace {

template <typename Walk, typename Rule>
class RuleWalker final : public Walker {
 public:
  RuleWalker(const WalkClauses& problem, Rule rule)
      : walk_(problem), rule_(std::move(rule)), best_of_try_(problem.variable_count()) {}

  std::uint64_t restart(const Values& values) override {
    const std::uint64_t ticks_before = walk_.ticks();
    walk_.reset(values);
    rule_.reset(walk_);
    best_of_try_.reset(values, false_count());
    return walk_.ticks() - ticks_before;
  }

  [[gnu::flatten]] WalkEffort advance(WalkEffort most, Random& shared_random) override {
    Random random = shared_random;  // A copy can stay in registers.
    const std::uint64_t ticks_before = walk_.ticks();
    WalkEffort spent;
    while (false_count() != 0 && spent.flips < most.flips && spent.ticks < most.ticks) {
      const Move move = rule_.choose(walk_, random);
      rule_.flip(walk_, move.literal);
      best_of_try_.note(move.literal.variable(), walk_.values(), false_count());
      walk_.charge(move.clause.size());
      last_move_ = move;
      spent = {spent.flips + 1, walk_.ticks() - ticks_before};
    }
    shared_random = random;
    return spent;
  }

  std::size_t false_count() const override { return walk_.false_clauses().size(); }
  Move last_move() const override { return last_move_; }
  std::size_t fewest_false() const override { return best_of_try_.fewest_false(); }
  const Values& best() override { return best_of_try_.best(walk_.values()); }

 private:
  Walk walk_;
  Rule rule_;
  BestOfTry best_of_try_;
  Move last_move_;
};

template <typename Walk, typename Rule>
std::unique_ptr<Walker> walker_on(const WalkClauses& problem, Rule rule) {
  return std::make_unique<RuleWalker<Walk, Rule>>(problem, std::move(rule));
}

template <typename Rule>
std::unique_ptr<Walker> walker_on_fastest(const WalkClauses& problem, Rule rule) {
  return with_fastest_walk(
      problem, [&]<typename Walk>() { return walker_on<Walk>(problem, std::move(rule)); });
}

}  // namespace

std::unique_ptr<Walker> make_walker(const WalkClauses& problem, const RuleChoice& choice) {
  switch (choice.rule) {
    case WalkStrategy::skc:
      return walker_on_fastest(problem, SkcRule(choice.noise));
    case WalkStrategy::gsat:
    case WalkStrategy::gwsat:
      return walker_on<WideWalk>(problem, GsatRule(problem, choice.noise));
    case WalkStrategy::freebie:
      return walker_on<WideWalk>(problem, FreebieRule(problem, choice.noise));
    case WalkStrategy::ddfw:
      return walker_on<WideWalk>(problem, DdfwRule(problem));
    default:
      break;
  }
  const std::size_t length =
      choice.clause_length != 0 ? choice.clause_length : problem.longest_clause();
  return walker_on_fastest(problem, ProbsatRule(problem, length));
}

Improvement improve(const ClauseSet& clauses, const Assignment& phases, std::uint64_t ticks,
                    std::uint64_t seed, const Limits& limits,
                    const std::function<bool()>& should_stop) {
  const auto is_stopped = [&] { return limits.reached() || (should_stop && should_stop()); };
  const WalkClauses problem(clauses, limits);
  if (is_stopped()) throw Interrupted();
  Values start(clauses.variable_count());
  for (std::uint32_t index = 0; index < start.size(); ++index) {
    start.make_true(Literal(Variable(index), phases.is_true(Variable(index))));
  }
  const auto walker =
      make_walker(problem, {.rule = WalkStrategy::probsat, .clause_length = problem.mean_length()});

  Improvement result{.ticks = clauses.literal_count()};
  result.ticks += walker->restart(start);
  Random random(seed);
  constexpr std::uint64_t slice = 1 << 16;
  for (std::uint64_t left = ticks; left > 0 && walker->false_count() > 0;) {
    if (is_stopped()) break;
    const WalkEffort spent = walker->advance({unbounded, std::min(left, slice)}, random);
    left -= std::min(left, spent.ticks);
    result.ticks += spent.ticks;
  }

  result.false_clauses = walker->fewest_false();
  result.best = walker->best().to_assignment();
  return result;
}

}  // namespace satkit::local
