#include "textbook/walksat/walksat.hpp"

#include <utility>

#include "core/work/pacer.hpp"
#include "textbook/walksat/bit_walk.hpp"
#include "textbook/walksat/list_walk.hpp"
#include "textbook/walksat/move.hpp"
#include "textbook/walksat/walk_state.hpp"

namespace satkit::local {
namespace {

// WALKSAT(clauses, p, max_flips), begun afresh up to `max_tries` times. The model holds the
// clauses, and keeps counts so that no step has to read them all.
template <typename Model>
[[gnu::flatten]] void walksat(Model& model, double p, std::uint64_t max_flips,
                              std::uint64_t max_tries, Random random) {
  for (std::uint64_t tries = 0; tries < max_tries; ++tries) {
    if (model.is_out_of_time()) return;
    model.assign_at_random(random);
    for (std::uint64_t flips = 0; flips < max_flips; ++flips) {
      if (model.satisfies_clauses() || model.is_out_of_time()) return;
      const ClauseView clause = model.random_false_clause(random);
      if (random.chance(p)) {
        model.flip(random_move(clause, random));
      } else {
        model.flip(model.move_that_satisfies_most(clause, random));
      }
    }
    if (model.satisfies_clauses()) return;
  }
}

// The figure's model. It also keeps the best assignment, and tells the observer of each step.
template <typename Walk>
class CountedModel {
 public:
  CountedModel(const WalkClauses& clauses, const WalksatOptions& options, const Limits& limits)
      : walk_(clauses),
        makes_(clauses),
        best_of_try_(clauses.variable_count()),
        on_step_(options.on_step),
        pacer_(limits) {}

  bool satisfies_clauses() const { return false_count() == 0; }
  ClauseView random_false_clause(Random& random) { return walk_.draw_false_clause(random); }

  void assign_at_random(Random& random) {
    keep_best_of_try();
    walk_.reset(random_values(walk_.problem().variable_count(), random));
    makes_.reset(walk_);
    best_of_try_.reset(walk_.values(), false_count());
    ++result_.tries;
    flips_before_try_ = result_.flips;
    if (on_step_) report({});
  }

  // A flip satisfies the false clauses that hold its symbol, less those that it breaks.
  Move move_that_satisfies_most(ClauseView clause, Random& random) const {
    BestLiteral best;
    for (const Literal literal : clause) {
      best.offer(literal, std::int64_t{makes_[literal.variable()]} - walk_.breaks(literal), random);
    }
    return {best.literal(), WalkStep::Kind::greedy, clause};
  }

  void flip(const Move& move) {
    walk_.flip(move.literal);
    makes_.update(walk_, [](Variable) {});
    best_of_try_.note(move.literal.variable(), walk_.values(), false_count());
    ++result_.flips;
    if (on_step_) report(move);
  }

  bool is_out_of_time() { return pacer_.should_stop_at(walk_.ticks(), {result_.flips, "flips"}); }

  WalksatResult result() {
    keep_best_of_try();
    return std::move(result_);
  }

 private:
  std::size_t false_count() const { return walk_.false_clauses().size(); }

  void keep_best_of_try() {
    if (result_.tries == 0) return;
    if (result_.best && result_.false_clauses <= best_of_try_.fewest_false()) return;
    result_.best = best_of_try_.best(walk_.values()).to_assignment();
    result_.false_clauses = best_of_try_.fewest_false();
    result_.rule = WalkStrategy::aima;
  }

  [[gnu::noinline]] void report(Move move) const {
    on_step_({move.kind, WalkStrategy::aima, result_.tries, result_.flips - flips_before_try_,
              move.literal, Clause(move.clause), false_count()});
  }

  Walk walk_;
  MakeCounts makes_;
  BestOfTry best_of_try_;
  WalksatResult result_;
  std::uint64_t flips_before_try_ = 0;
  std::function<void(const WalkStep&)> on_step_;
  Pacer pacer_;
};

}  // namespace

WalksatResult textbook_walksat(const WalkClauses& clauses, const WalksatOptions& options,
                               const Limits& limits) {
  return with_fastest_walk(clauses, [&]<typename Walk>() {
    CountedModel<Walk> model(clauses, options, limits);
    walksat(model, *options.noise, *options.max_flips, *options.max_tries, Random(options.seed));
    return model.result();
  });
}

}  // namespace satkit::local
