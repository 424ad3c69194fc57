#include "engines/portfolio/engine_runner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/work/pacer.hpp"
#include "engines/cdcl/engine.hpp"
#include "engines/local/local_search.hpp"
#include "engines/local/walk_input.hpp"
#include "engines/parity/gauss_jordan.hpp"

namespace satkit::portfolio {
namespace {

// `variable_count` leaves out those of the proof.
Result run_learner(cdcl::Engine& engine, std::size_t variable_count, Effort& effort,
                   std::uint64_t max_conflicts, const Limits& limits) {
  constexpr Effort effort_per_tick = 20;
  const std::uint64_t before = engine.ticks();
  Result result{engine.solve({}, limits, effort / effort_per_tick, max_conflicts)};
  effort = std::max(effort, (engine.ticks() - before) * effort_per_tick);
  if (result.status != Status::sat) return result;
  result.model.emplace(variable_count);
  for (std::uint32_t index = 0; index < variable_count; ++index) {
    result.model->set(Variable(index), engine.is_true(Literal(Variable(index))));
  }
  return result;
}

void add_statistics(const SolverStatistics& own, SolverStatistics& totals) {
  totals.conflicts += own.conflicts;
  totals.decisions += own.decisions;
  totals.propagations += own.propagations;
  totals.restarts += own.restarts;
}

// The first thread's learner. It alone eliminates, merges and adds variables, so that all learners
// speak of the same ones, and that work is done once (as in Fleury and Biere's Gimsatul).
class LeadingLearner final : public EngineRunner {
 public:
  LeadingLearner(SharedState& shared, const Limits& limits)
      : shared_(shared),
        engine_({shared.options.seed, shared.proof, shared.options.techniques},
                {.short_schedules = shared.short_schedules,
                 .closed = shared.proof != nullptr,
                 .shares_formula = shared.pool.has_value()}) {
    engine_.declare_variables(shared.variable_count);
    engine_.add_clauses(shared.kb, limits);
    if (shared.pool) engine_.connect(&port_.emplace(*shared.pool, engine_));
  }

  Result run(Effort& effort, std::uint64_t max_conflicts, const Limits& limits) override {
    const ClauseSet added = shared_.added.take_new(seen_);
    for (std::size_t index = 0; index < added.size(); ++index) {
      if (port_) port_->offer(added[index], 1);
      engine_.add_clause(added[index]);
    }
    return run_learner(engine_, shared_.kb.variable_count(), effort, max_conflicts, limits);
  }

  KB simplified() const override { return engine_.simplified(); }

  void prefer(ClauseView literals) override {
    for (const Literal literal : literals) engine_.prefer(literal);
  }

  void add_to(SolveStatistics& totals) const override {
    add_statistics(engine_.statistics(), totals);
  }

 private:
  class PublishingPort final : public SharedClauses::Port {
   public:
    PublishingPort(SharedClauses& pool, const cdcl::Engine& engine)
        : Port(pool, 0),
          pool_(pool),
          engine_(engine),
          published_count_(static_cast<double>(engine.variable_count())) {}

    // The others start afresh from a snapshot, so it must be worth what they lose.
    void note_simplified(std::uint32_t variable_count) override {
      const double change = 0.1 * published_count_;
      if (std::abs(variable_count - published_count_) < change) return;
      published_count_ = variable_count;
      pool_.publish(engine_.snapshot());
    }

   private:
    SharedClauses& pool_;
    const cdcl::Engine& engine_;
    double published_count_;
  };

  SharedState& shared_;
  std::size_t seen_ = 0;  // Of the added clauses.
  std::optional<PublishingPort> port_;
  cdcl::Engine engine_;
};

// A further thread's learner, which searches the input, and then the latest snapshot of the first's
// formula.
class FollowingLearner final : public EngineRunner {
 public:
  FollowingLearner(SharedState& shared, SharedClauses& pool, unsigned thread)
      : shared_(shared), pool_(pool), thread_(thread), port_(pool, thread) {}

  Result run(Effort& effort, std::uint64_t max_conflicts, const Limits& limits) override {
    constexpr Effort longest_turn = 5'000'000;  // So that it soon sees a new snapshot.
    effort = std::min(effort, longest_turn);
    auto latest = pool_.latest();
    if (!engine_ || latest != snapshot_) follow(std::move(latest), limits);
    const std::size_t count = shared_.kb.variable_count();
    Result result = run_learner(*engine_, count, effort, max_conflicts, limits);
    if (result.model && snapshot_) result.model = snapshot_->model_from(*engine_, count);
    return result;
  }

  void add_to(SolveStatistics& totals) const override {
    add_statistics(earlier_, totals);
    if (engine_) add_statistics(engine_->statistics(), totals);
  }

 private:
  void follow(std::shared_ptr<const cdcl::Snapshot> snapshot, const Limits& limits) {
    if (engine_) {
      add_statistics(engine_->statistics(), earlier_);
      engine_->withdraw();
    }
    snapshot_ = std::move(snapshot);
    SolverOptions options{shared_.options.seed + thread_, shared_.proof,
                          shared_.options.techniques};
    Techniques& techniques = options.techniques;
    techniques.lucky = techniques.eliminate = techniques.substitute = techniques.congruence = false;
    techniques.sweep = techniques.factor = false;
    if (techniques.focused && techniques.stable) {
      techniques.stable = thread_ % 3 != 1;
      techniques.focused = thread_ % 3 != 2;
    }
    engine_.emplace(options, cdcl::Tuning{.initial_phase = thread_ % 2 == 0,
                                          .shuffle = thread_ > 2,
                                          .short_schedules = shared_.short_schedules,
                                          .closed = true,
                                          .shares_formula = true});
    engine_->add_clauses(snapshot_ ? snapshot_->clauses() : shared_.kb, limits);
    if (snapshot_) port_.take_first(*snapshot_);
    engine_->connect(&port_);
  }

  SharedState& shared_;
  SharedClauses& pool_;
  unsigned thread_;
  SharedClauses::Port port_;
  std::shared_ptr<const cdcl::Snapshot> snapshot_;
  std::optional<cdcl::Engine> engine_;
  SolverStatistics earlier_;  // Of its engines for earlier snapshots.
};

// Clause learning on what is not parity, beside a matrix for what is. It writes no proof.
class ParityRunner final : public EngineRunner {
 public:
  ParityRunner(const SharedState& shared, const Limits& limits)
      : part_(*shared.linear_part),
        matrix_(part_.projection()),
        engine_({shared.options.seed, nullptr, shared.options.techniques}) {
    const KB& kb = part_.kb();
    engine_.declare_variables(kb.variable_count());
    Pacer pacer(limits);
    for (std::size_t index = 0; index < kb.clause_count(); ++index) {
      pacer.throw_if_stopped(1 + kb[index].size());
      if (!part_.covers(index)) engine_.add_clause(kb[index]);
    }
    engine_.connect(matrix_);
  }

  Result run(Effort& effort, std::uint64_t max_conflicts, const Limits& limits) override {
    Result result = run_learner(engine_, engine_.variable_count(), effort, max_conflicts, limits);
    if (result.model) part_.complete(*result.model);
    return result;
  }

  void add_to(SolveStatistics& totals) const override {
    add_statistics(engine_.statistics(), totals);
  }

 private:
  const parity::LinearPart& part_;
  parity::GaussJordan matrix_;
  cdcl::Engine engine_;
};

class LookaheadRunner final : public EngineRunner {
 public:
  explicit LookaheadRunner(lookahead::SharedTree& tree) : tree_(&tree), searcher_(tree) {}

  Result run(Effort& effort, std::uint64_t /*max_conflicts*/, const Limits& limits) override {
    const std::uint64_t before = searcher_.ticks();
    Result result = searcher_.run(effort, limits);
    effort = std::max(effort, searcher_.ticks() - before);
    return result;
  }

  double refuted_share() const override { return tree_->refuted_share(); }
  void add_to(SolveStatistics& totals) const override { totals.nodes = tree_->nodes(); }

 private:
  const lookahead::SharedTree* tree_;
  lookahead::SharedTree::Searcher searcher_;
};

// It goes without the added clauses, since fewer models would only hinder it.
class LocalRunner final : public EngineRunner {
 public:
  LocalRunner(const SharedState& shared, unsigned thread, const Limits& limits)
      : input_(shared.kb, local::Units::propagate, limits),
        search_(input_.clauses(), local::automatic_plan(input_.clauses()),
                shared.options.seed + (std::uint64_t{thread} << 32)) {}

  Result run(Effort& effort, std::uint64_t /*max_conflicts*/, const Limits& limits) override {
    constexpr Effort effort_per_tick = 3;
    search_.run(effort / effort_per_tick, limits);
    if (!search_.is_solved()) return {};
    const WalksatResult result = input_.restored(search_.result());
    return {result.status, result.model};
  }

  void add_to(SolveStatistics& totals) const override { totals.flips += search_.flips(); }

 private:
  local::WalkInput input_;
  local::LocalSearch search_;
};

}  // namespace

std::unique_ptr<EngineRunner> make_runner(EngineKind engine, SharedState& shared, unsigned thread,
                                          const Limits& limits) {
  if (engine == EngineKind::cdcl) {
    if (thread == 0 || !shared.pool) return std::make_unique<LeadingLearner>(shared, limits);
    return std::make_unique<FollowingLearner>(shared, *shared.pool, thread);
  }
  if (engine == EngineKind::local) return std::make_unique<LocalRunner>(shared, thread, limits);
  if (engine == EngineKind::parity) return std::make_unique<ParityRunner>(shared, limits);
  const std::lock_guard lock(shared.tree_mutex);
  if (!shared.tree) shared.tree.emplace(shared.extended_kb(), shared.proof, limits);
  return std::make_unique<LookaheadRunner>(*shared.tree);
}

KB SharedState::extended_kb() {
  std::size_t seen = 0;
  const ClauseSet clauses = added.take_new(seen);
  KB extended(Symbols::numbered(kb.variable_count()));
  extended.reserve(kb.clause_count() + clauses.size(),
                   kb.literal_count() + clauses.literal_count());
  for (const ClauseView clause : kb) extended.add_clause(clause);
  for (std::size_t index = 0; index < clauses.size(); ++index) extended.add_clause(clauses[index]);
  return extended;
}

}  // namespace satkit::portfolio
