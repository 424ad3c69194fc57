#include <algorithm>
#include <utility>

#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "reason/explain/tracing/tracing_solver.hpp"
#include "textbook/resolution/resolvent.hpp"

namespace satkit {
namespace {

using tracing::Derivations;

struct Premises {
  ClauseSet clauses;
  std::vector<std::size_t> sentence_of;
};

Premises premises_of(const KB& kb, std::span<const std::size_t> sentences, const Limits& limits) {
  Premises premises{ClauseSet(kb.variable_count())};
  Pacer pacer(limits);
  for (const std::size_t index : sentences) {
    constexpr std::uint64_t work_of_distributing = 100;
    pacer.throw_if_stopped(work_of_distributing);
    for (const Clause& clause : plainest_clauses(kb, kb.sentence(index), limits)) {
      premises.clauses.add(clause.normalized());
      premises.sentence_of.push_back(index);
    }
  }
  return premises;
}

// The solver records a derivation as a list of clauses, each to be resolved with what came before.
class StepWriter {
 public:
  StepWriter(const Premises& premises, const Derivations& derivations)
      : premises_(premises), derivations_(derivations), numbers_(derivations.size()) {}

  std::size_t derived_literals() const { return derived_literals_; }
  std::vector<ResolutionStep> take_steps() { return std::move(steps_); }

  // Gives up once the resolvents hold more than `most_literals`.
  void write(Derivations::Id id, std::size_t most_literals, Pacer& pacer) {
    constexpr std::uint64_t work_per_step = 16;
    pacer.throw_if_stopped(work_per_step);
    if (derivations_.is_given(id)) {
      steps_.push_back(
          {steps_.size() + 1, Clause(premises_.clauses[id]), {}, premises_.sentence_of[id]});
      numbers_[id] = steps_.size();
      return;
    }
    numbers_[id] = numbers_[derivations_.parents(id).front()];
    for (const Derivations::Id parent : derivations_.parents(id).subspan(1)) {
      if (derived_literals_ > most_literals) return;
      numbers_[id] = add_resolvent(numbers_[id], numbers_[parent]);
      pacer.throw_if_stopped(work_per_step + steps_.back().clause.size());
    }
  }

 private:
  std::size_t add_resolvent(std::size_t left, std::size_t right) {
    const Clause& first = steps_[left - 1].clause;
    const Clause& second = steps_[right - 1].clause;
    const auto* const pivot = std::ranges::find_if(
        second, [&](Literal literal) { return std::ranges::binary_search(first, ~literal); });
    if (pivot == second.end()) throw Error("a step resolves nothing; this is a fault in satkit");
    const ResolutionStep::Parents parents{std::min(left, right), std::max(left, right),
                                          pivot->variable()};
    std::vector<Literal> resolvent;
    resolve(first, second, parents.pivot, resolvent);
    derived_literals_ += resolvent.size();
    steps_.push_back({steps_.size() + 1, Clause(std::move(resolvent)), parents});
    return steps_.size();
  }

  const Premises& premises_;
  const Derivations& derivations_;
  std::vector<std::size_t> numbers_;  // Of the step that ends each derivation.
  std::vector<ResolutionStep> steps_;
  std::size_t derived_literals_ = 0;
};

// The steps that the solver's refutation takes when it is spelled out.
std::uint64_t length_of(const Derivations& derivations, std::span<const std::uint32_t> uses) {
  std::uint64_t length = 0;
  for (Derivations::Id id = 0; id < uses.size(); ++id) {
    if (uses[id] != 0) length += derivations.is_given(id) ? 1 : derivations.parents(id).size() - 1;
  }
  return length;
}

// Looks for a short refutation: the first in the KB's own order, and more in others for as long as
// that is cheap.
class RefutationSearch {
 public:
  RefutationSearch(Premises premises, std::size_t most_literals, const Limits& limits)
      : premises_(std::move(premises)),
        most_literals_(most_literals + premises_.clauses.literal_count()),
        limits_(limits),
        pacer_(limits) {}

  Refutation run() {
    Refutation best = attempt(nullptr);
    Random random(0);
    for (int count = 1; count < most_attempts && best.length > worth_shortening &&
                        work_ * (count + 1) / count < budget && !limits_.reached();
         ++count) {
      Refutation other = attempt(&random);
      const bool is_better = best.steps.empty() || other.length < best.length;
      if (!other.steps.empty() && is_better) best = std::move(other);
    }
    return best;
  }

 private:
  static constexpr int most_attempts = 100;
  static constexpr std::uint64_t worth_shortening = 12;  // In steps.
  static constexpr std::uint64_t budget = 4'000'000;     // In ticks: under a tenth of a second.
  // A search that takes this much longer than the steps may be is not going to end in few of them.
  static constexpr std::uint64_t ticks_per_literal = 100;

  Refutation attempt(Random* random) {
    try {
      tracing::TracingSolver solver(premises_.clauses, limits_);
      if (random != nullptr) solver.shuffle(*random);
      const std::uint64_t ticks =
          budget + (random != nullptr ? 0 : ticks_per_literal * most_literals_);
      const Status status = solver.solve({.budget = ticks});
      work_ += solver.ticks() + premises_.clauses.variable_count();
      if (status == Status::sat) throw Error("there is no refutation: the sentences have a model");
      if (status == Status::unknown && limits_.reached()) return {};
      if (status == Status::unknown || !solver.is_exact()) return {Refutation::Ending::too_large};
      return spell_out(solver);
    } catch (const Interrupted&) {
      return {};
    }
  }

  Refutation spell_out(const tracing::TracingSolver& solver) {
    const std::vector<std::uint32_t> uses = solver.uses_in_refutation();
    StepWriter writer(premises_, solver.derivations());
    for (Derivations::Id id = 0; id < uses.size(); ++id) {
      if (uses[id] == 0) continue;
      writer.write(id, most_literals_, pacer_);
      if (writer.derived_literals() > most_literals_) {
        return {Refutation::Ending::too_large, {}, length_of(solver.derivations(), uses)};
      }
    }
    std::vector<ResolutionStep> steps = writer.take_steps();
    work_ += writer.derived_literals() + shorten(steps, budget, limits_);
    const std::size_t length = steps.size();
    return {Refutation::Ending::complete, std::move(steps), length};
  }

  Premises premises_;
  std::size_t most_literals_;
  const Limits& limits_;
  Pacer pacer_;
  std::uint64_t work_ = 0;
};

}  // namespace

Refutation refute(const KB& kb, std::span<const std::size_t> sentences, std::size_t most_literals,
                  const Limits& limits) {
  try {
    return RefutationSearch(premises_of(kb, sentences, limits), most_literals, limits).run();
  } catch (const Interrupted&) {
    return {};
  }
}

}  // namespace satkit
