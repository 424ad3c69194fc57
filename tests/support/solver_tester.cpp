#include "support/solver_tester.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "engines/cdcl/engine.hpp"
#include "engines/portfolio/engine_runner.hpp"
#include "support/problems/shapes.hpp"
#include "support/recorded_proof.hpp"
#include "support/reference.hpp"

namespace satkit::test {
namespace {

void require(bool holds, const std::string& fault) {
  if (!holds) throw std::logic_error(fault);
}

KB with_units(KB kb, std::span<const Literal> units) {
  for (const Literal unit : units) kb.add_clause(Clause{unit});
  return kb;
}

// Hands an engine its own clauses back, later, as if from another.
class Echo final : public cdcl::Exchange {
 public:
  std::size_t longest_clause() const override { return 5; }
  void offer(ClauseView clause, std::uint32_t /*lbd*/) override {
    clauses.emplace_back(clause);
    if (proof != nullptr) proof->add(clause);
  }
  std::optional<std::uint32_t> take(std::vector<Literal>& clause) override {
    if (taken_ + 5 >= clauses.size()) return std::nullopt;
    clause.assign(clauses[taken_].begin(), clauses[taken_].end());
    ++taken_;
    return clause.size() - 1;
  }

  ProofObserver* proof = nullptr;  // Gets a copy of each clause, for the engine to remove.
  std::vector<Clause> clauses;

 private:
  std::size_t taken_ = 0;
};

class Session {
 public:
  explicit Session(std::uint64_t seed)
      : random_(seed),
        shape_(random_shape(random_)),
        has_proof_(random_.chance(0.8)),
        is_closed_(random_.chance(0.25)),
        engine_(draw_options(), draw_tuning()) {
    if (random_.coin()) random_.shuffle(shape_.clauses);
    engine_.declare_variables(shape_.variable_count);
    if (has_proof_) echo_.proof = &proof_;
    engine_.connect(&echo_);
    // So that the checker takes no variable of a later clause for a new one.
    const Literal last(Variable(static_cast<std::uint32_t>(shape_.variable_count)));
    add({last, ~last});
  }

  SolverCase run() {
    const std::size_t count = shape_.clauses.size();
    for (std::size_t batches = is_closed_ ? 1 : 1 + random_.below(4), next = 0; batches-- > 0;) {
      const std::size_t end = count - random_.below(1 + (count - next) * batches / 8);
      while (next < end) add(shape_.clauses[next++]);
      for (std::size_t calls = 1 + random_.below(4); calls-- > 0;) {
        if (!is_closed_) vary();
        while (random_.chance(0.4)) solve_until_stopped();
        if (!is_closed_ && random_.chance(0.3)) vary();
        solve(random_.chance(0.2) ? random_.below(3000) : cdcl::Engine::unlimited);
      }
    }
    if (answer_ == Status::unknown) solve(cdcl::Engine::unlimited);
    if (has_proof_) {
      const ProofCheck check = proof_.check(told_);
      require(check.outcome != ProofCheck::Outcome::invalid_step, "the proof: " + check.cause);
      require(check.statistics.unmatched_deletions == 0, "the proof deletes what it lacks");
    }
    return {with_units(told_, assumptions_), answer_, calls_, engine_.details()};
  }

 private:
  SolverOptions draw_options() {
    SolverOptions options{.seed = random_.next(), .proof = has_proof_ ? &proof_ : nullptr};
    const double chance_of_off = random_.coin() ? 0.05 : 0.4;
    for (const Technique& technique : all_techniques()) {
      options.techniques.*technique.enabled = !random_.chance(chance_of_off);
    }
    return options;
  }

  cdcl::Tuning draw_tuning() {
    return {.initial_phase = random_.coin(),
            .shuffle = random_.coin(),
            .short_schedules = random_.chance(0.95),
            .closed = is_closed_};
  }

  Literal draw_literal() {
    const Variable variable(random_.below(shape_.variable_count + 1));
    return Literal(variable, random_.coin());
  }

  void add(const Clause& clause) {
    told_.add_clause(clause);
    engine_.add_clause(clause);
  }

  void vary() {
    assumptions_.resize(random_.below(assumptions_.size() + 1));
    for (std::size_t more = random_.below(4); more-- > 0;) assumptions_.push_back(draw_literal());
    if (random_.chance(0.2)) engine_.keep(draw_literal().variable());
    if (random_.chance(0.2)) engine_.prefer(draw_literal());
    if (random_.chance(0.1)) check_propagation();
    if (!model_ || !random_.coin()) return;
    // Rule out a part of the last model, as a program that lists models does.
    Clause clause;
    for (std::size_t size = 1 + random_.below(6); size-- > 0;) {
      const Literal literal = draw_literal();
      clause.add(model_->is_true(literal) ? ~literal : literal);
    }
    add(clause);
    if (answer_ == Status::sat) require(engine_.model() == *model_, "a clause changed the model");
  }

  void check_propagation() {
    const std::optional<std::vector<Literal>> implied = engine_.propagate(assumptions_);
    KB denied = with_units(told_, assumptions_);
    if (implied) {
      Clause some_false;
      for (const Literal literal : *implied) some_false.add(~literal);
      denied.add_clause(some_false);
    }
    Solver witness;
    witness.add_clauses(denied);
    require(witness.solve() == Status::unsat, "propagation gave what does not follow");
  }

  void solve(std::uint64_t budget) {
    ++calls_;
    const bool counts_conflicts = budget % 2 == 0;
    answer_ = counts_conflicts
                  ? engine_.solve(assumptions_, {}, cdcl::Engine::unlimited, budget / 100)
                  : engine_.solve(assumptions_, {}, budget);
    if (answer_ == Status::sat) check_model();
    if (answer_ == Status::unsat) check_core();
    require(answer_ != Status::unknown || budget != cdcl::Engine::unlimited, "no answer");
  }

  // The stop may come anywhere, also in the midst of a pass over the formula.
  void solve_until_stopped() {
    engine_.stop_when(
        [polls = random_.below(1U << random_.below(9))]() mutable { return polls-- == 0; });
    solve(cdcl::Engine::unlimited - 2);
    engine_.stop_when({});
  }

  void check_model() {
    const Literal sample = draw_literal();
    const bool is_sample_true = engine_.is_true(sample);
    model_ = engine_.model();
    require(model_->is_true(sample) == is_sample_true, "is_true differs from the model");
    require(satisfies_clauses(told_, *model_), "the model breaks a clause");
    for (const Literal literal : assumptions_) {
      require(model_->is_true(literal), "the model breaks an assumption");
    }
    for (const Clause& clause : echo_.clauses) {
      require(model_->value(clause) == Truth::is_true, "the model breaks a learnt clause");
    }
    require(engine_.fixed_value(sample) != ~model_->value(sample), "a fixed value is wrong");
  }

  void check_core() {
    const std::span<const Literal> failed = engine_.failed_assumptions();
    for (const Literal literal : failed) {
      require(std::ranges::count(assumptions_, literal) > 0, "a failed literal was not assumed");
    }
    const KB refuted = with_units(told_, failed);
    RecordedProof proof = proof_;
    if (!has_proof_) {
      Solver witness({.proof = &proof});
      witness.add_clauses(refuted);
      witness.solve();
    }
    const ProofCheck check = proof.check(refuted, {});
    require(check.verified(), "the failed assumptions: " + check.cause);
  }

  Random random_;
  Shape shape_;
  bool has_proof_;
  bool is_closed_;
  RecordedProof proof_;
  Echo echo_;
  cdcl::Engine engine_;
  KB told_;
  std::vector<Literal> assumptions_;
  std::optional<Assignment> model_;
  Status answer_ = Status::unknown;
  std::uint64_t calls_ = 0;
};

}  // namespace

SolverCase run_solver_case(std::uint64_t seed) { return Session(seed).run(); }

TeamCase run_team_case(std::uint64_t seed) {
  Random random(seed);
  KB kb;
  for (const Clause& clause : random_shape(random).clauses) kb.add_clause(clause);
  RecordedProof log;
  portfolio::SharedProof proof(random.chance(0.8) ? &log : nullptr);
  // These two would let the first learner find most models before the others have a turn.
  const SolveOptions options{.seed = seed, .techniques = {.walk = false, .lucky = false}};
  const auto threads = static_cast<unsigned>(2 + random.below(3));
  portfolio::SharedState shared{kb, options, threads, proof.if_wanted(), true};
  shared.pool.emplace(threads, shared.proof);
  std::vector<std::unique_ptr<portfolio::EngineRunner>> learners(threads);
  for (unsigned thread = 0; thread < threads; ++thread) {
    learners[thread] = make_runner(EngineKind::cdcl, shared, thread, {});
  }
  while (true) {
    const unsigned thread = random.below(threads);
    portfolio::Effort effort = 1'000'000'000;
    const Result result = learners[thread]->run(effort, 1 + random.below(8), {});
    if (result.status == Status::unknown) continue;
    if (result.model) {
      require(satisfies_clauses(kb, *result.model), "the model is wrong");
    } else if (shared.proof != nullptr) {
      const ProofCheck check = log.check(kb);
      require(check.verified(), "the proof: " + check.cause);
      require(check.statistics.unmatched_deletions == 0, "the proof deletes what it lacks");
    } else {
      require(solve(kb, {.engine = EngineKind::cdcl}).status == Status::unsat, "it has a model");
    }
    return {result.status, thread};
  }
}

std::vector<std::pair<std::string_view, std::uint64_t>> named(const cdcl::Statistics& counts) {
  return {
      {"ticks", counts.ticks},
      {"search_ticks", counts.search_ticks},
      {"conflicts", counts.conflicts},
      {"decisions", counts.decisions},
      {"propagations", counts.propagations},
      {"restarts", counts.restarts},
      {"reductions", counts.reductions},
      {"mode_switches", counts.mode_switches},
      {"rephasings", counts.rephasings},
      {"walks", counts.walks},
      {"lucky_models", counts.lucky_models},
      {"chronological", counts.chronological},
      {"imported", counts.imported},
      {"minimized", counts.minimized},
      {"shrunk", counts.shrunk},
      {"failed_literals", counts.failed_literals},
      {"subsumed", counts.subsumed},
      {"strengthened", counts.strengthened},
      {"vivified", counts.vivified},
      {"fixed", counts.fixed},
      {"eliminated", counts.eliminated},
      {"eliminated_gates", counts.eliminated_gates},
      {"substituted", counts.substituted},
      {"congruent", counts.congruent},
      {"swept", counts.swept},
      {"factored", counts.factored},
      {"restored", counts.restored},
  };
}

}  // namespace satkit::test
