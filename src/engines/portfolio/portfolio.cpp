#include "engines/portfolio/portfolio.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "core/dense_kb.hpp"
#include "core/work/threads.hpp"
#include "engines/portfolio/engine_runner.hpp"
#include "engines/portfolio/specialists.hpp"
#include "satkit/error.hpp"
#include "satkit/proof.hpp"

namespace satkit::portfolio {
namespace {

template <typename Work>
void until_interrupted(const Limits& limits, Work work) {
  try {
    work();
  } catch (const Interrupted&) {
    if (!limits.reached()) throw;
  }
}

// Runs the engines, in turns and on threads, until one answers.
class PortfolioRun {
 public:
  PortfolioRun(const KB& kb, const SolveOptions& options, const TurnListener& after_turn,
               const Ledger& ledger)
      : proof_(options.proof),
        shared_{kb, options, thread_count(options.threads), proof_.if_wanted()},
        specialists_(
            shared_, [this](std::string_view line) { say(line); }, ledger),
        after_turn_(&after_turn),
        ledger_(&ledger) {}

  SolveResult run(const Limits& limits) {
    until_interrupted(limits, [&] {
      if (settle(specialists_.consult(0, nullptr, limits)) || !has_search()) return;
      plan(shared_.options.engine);
      run_workers(shared_.thread_count, limits, [this](const Worker& worker) { work(worker); });
    });
    specialists_.conclude();
    if (shared_.linear_search) shared_.linear_search->add_to(statistics_);
    result_.statistics = statistics_;
    return std::move(result_);
  }

 private:
  using Runners = PerEngine<std::unique_ptr<EngineRunner>>;

  bool has_search() const {
    const std::optional<EngineKind> chosen = shared_.options.engine;
    if (chosen == EngineKind::parity) return shared_.linear_part.has_value();
    return chosen != EngineKind::cardinality && chosen != EngineKind::symmetry &&
           chosen != EngineKind::simulation;
  }

  void plan(std::optional<EngineKind> chosen) {
    if (chosen == EngineKind::parity) shared_.thread_count = 1;
    const unsigned threads = shared_.thread_count;
    if (chosen) {
      schedules_.assign(threads, TurnSchedule(*chosen));
    } else {
      const Structure structure = structure_of(shared_.kb);
      say(describe(structure));
      for (unsigned thread = 0; thread < threads; ++thread) {
        schedules_.emplace_back(shared_.kb, structure, thread, threads);
      }
    }
    if (threads_with(EngineKind::cdcl) > 1) shared_.pool.emplace(threads, shared_.proof);
    if (shared_.proof != nullptr && !shared_.pool) retain_for_lookahead();
  }

  std::ptrdiff_t threads_with(EngineKind engine) const {
    return std::count_if(
        schedules_.begin(), schedules_.end(),
        [engine](const TurnSchedule& schedule) { return schedule.includes(engine); });
  }

  // Clause learning deletes clauses of the formula from the proof, on which look-ahead still rests.
  void retain_for_lookahead() {
    if (threads_with(EngineKind::cdcl) == 0 || threads_with(EngineKind::lookahead) == 0) return;
    const ClauseSet clauses = merged_clauses(shared_.extended_kb(), Tautologies::drop);
    for (std::size_t index = 0; index < clauses.size(); ++index) proof_.retain(clauses[index]);
  }

  void work(const Worker& worker) {
    Runners runners;
    until_interrupted(worker.limits, [&] {
      while (!worker.limits.reached()) {
        bool goes_on = take_turn(worker, runners);
        if (worker.index == 0) {
          const Effort spent = schedules_.front().spent();
          if (*after_turn_ && (*after_turn_)(spent)) goes_on = false;
          goes_on = goes_on && !worker.limits.reached() &&
                    !settle(specialists_.consult(spent, runners.cdcl.get(), worker.limits));
        }
        if (!goes_on) worker.stop_all();
      }
    });
    const std::lock_guard lock(mutex_);
    add_up(runners, statistics_);
  }

  static void add_up(const Runners& runners, SolveStatistics& totals) {
    for (const EngineKind engine : searching_engines) {
      if (runners[engine]) runners[engine]->add_to(totals);
    }
  }

  std::uint64_t conflicts_left(const Worker& worker, const Runners& runners) const {
    SolveStatistics totals;
    add_up(runners, totals);
    if (worker.index == 0 && shared_.linear_search) shared_.linear_search->add_to(totals);
    const std::uint64_t most = shared_.options.max_conflicts.value_or(UINT64_MAX);
    return most - std::min(most, totals.conflicts);
  }

  // Returns whether the run goes on.
  bool take_turn(const Worker& worker, Runners& runners) {
    TurnSchedule& schedule = schedules_[worker.index];
    if (worker.index == 0 && shared_.parity_share > 0) {
      schedule.set_share(EngineKind::parity, std::exchange(shared_.parity_share, 0));
    }
    auto [engine, effort] = schedule.next();
    if (!runners[engine]) start(engine, worker, runners);
    if (worker.index == 0 && runners.cdcl) runners.cdcl->prefer(std::exchange(shared_.phases, {}));
    Result result = runners[engine]->run(effort, conflicts_left(worker, runners), worker.limits);
    schedule.record(engine, effort, runners.lookahead ? runners.lookahead->refuted_share() : 0);
    if (worker.index == 0 && *ledger_) (*ledger_)(engine, effort);
    if (result.status == Status::unknown) return conflicts_left(worker, runners) > 0;
    if (engine == EngineKind::parity && !is_parity_answer_final(result, runners)) {
      schedule.set_share(engine, 0);
      return !shared_.options.engine;
    }
    settle(SolveResult{std::move(result), engine});
    if (!shared_.options.engine) say(describe_effort(schedule));
    return false;
  }

  bool is_parity_answer_final(const Result& result, Runners& runners) {
    if (!result.model) {
      if (shared_.proof == nullptr) return true;
      say("Gauss-Jordan search finds no model, but another engine must prove that");
      return false;
    }
    if (!shared_.simplified) return true;
    say("Gauss-Jordan search finds a model of the simplified clauses, for cdcl to complete");
    std::vector<Literal> phases;
    phases.reserve(shared_.kb.variable_count());
    for (std::uint32_t index = 0; index < shared_.kb.variable_count(); ++index) {
      phases.emplace_back(Variable(index), result.model->is_true(Variable(index)));
    }
    runners.cdcl->prefer(phases);
    return false;
  }

  void start(EngineKind engine, const Worker& worker, Runners& runners) {
    const std::string_view name =
        engine == EngineKind::parity ? "Gauss-Jordan search" : to_string(engine);
    say(shared_.thread_count == 1 ? fmt::format("{} starts", name)
                                  : fmt::format("{} starts on thread {}", name, worker.index + 1));
    runners[engine] = make_runner(engine, shared_, worker.index, worker.limits);
  }

  static std::string describe_effort(const TurnSchedule& schedule) {
    std::string text = "effort, in millions of steps:";
    for (const EngineKind engine : searching_engines) {
      const double millions = static_cast<double>(schedule.spent(engine)) / 1e6;
      if (millions > 0) text += fmt::format(" {} {:.1f},", to_string(engine), millions);
    }
    text.pop_back();
    return text;
  }

  // Returns whether there was an answer.
  bool settle(std::optional<SolveResult> answer) {
    if (!answer) return false;
    const std::lock_guard lock(mutex_);
    if (!result_.engine) result_ = std::move(*answer);
    return true;
  }

  void say(std::string_view line) {
    if (!shared_.options.on_trace) return;
    const std::lock_guard lock(mutex_);
    shared_.options.on_trace(line);
  }

  SharedProof proof_;
  SharedState shared_;
  std::vector<TurnSchedule> schedules_;  // One for each thread.
  Specialists specialists_;              // The first thread's business alone.
  const TurnListener* after_turn_;
  const Ledger* ledger_;
  std::mutex mutex_;  // For all below.
  SolveResult result_;
  SolveStatistics statistics_;
};

}  // namespace

SolveResult run(const KB& kb, const SolveOptions& options, const Limits& limits,
                const TurnListener& after_turn, const Ledger& ledger) {
  std::optional<DenseKb> dense;
  until_interrupted(limits, [&] { dense.emplace(kb, options.proof, limits); });
  if (!dense) return {};
  SolveOptions dense_options = options;
  dense_options.proof = dense->proof();
  SolveResult result = PortfolioRun(dense->kb(), dense_options, after_turn, ledger).run(limits);
  dense->restore(result.model);
  return result;
}

}  // namespace satkit::portfolio

namespace satkit {

std::string_view to_string(EngineKind engine) {
  switch (engine) {
    case EngineKind::cdcl:
      return "cdcl";
    case EngineKind::lookahead:
      return "lookahead";
    case EngineKind::local:
      return "local";
    case EngineKind::parity:
      return "parity";
    case EngineKind::symmetry:
      return "symmetry";
    case EngineKind::simulation:
      return "simulation";
    case EngineKind::cardinality:
      break;
  }
  return "counting";
}

SolveResult solve(const KB& kb, const SolveOptions& options, const Limits& limits) {
  return portfolio::run(kb, options, limits, {});
}

}  // namespace satkit
