#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"
#include "reason/explain/probing/probing.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

// Those that a refutation may use.
std::vector<std::size_t> kept_by(std::span<const Necessity> necessities) {
  std::vector<std::size_t> sentences;
  for (std::size_t sentence = 0; sentence < necessities.size(); ++sentence) {
    if (necessities[sentence] != Necessity::dropped) sentences.push_back(sentence);
  }
  return sentences;
}

bool holds_in(const Assignment& model, const KB& kb, std::size_t index) {
  const Sentence sentence = kb.sentence(index);
  return (sentence.formula != nullptr ? sentence.formula->value(model)
                                      : model.value(kb[sentence.first_clause])) == Truth::is_true;
}

// Finds a minimal unsatisfiable subset (MUS) of the sentences. Refutations cost far more than
// models, so this makes do with few: some to trim the KB, and then one for each round of probes, to
// confirm all that they guess. At every moment the sentences that are not dropped are known to have
// no model.
class MusSearch {
 public:
  MusSearch(const KB& kb, std::size_t first_fixed, const CoreOptions& options, const Limits& limits)
      : kb_(kb),
        first_fixed_(first_fixed),
        options_(options),
        limits_(limits),
        necessities_(first_fixed, Necessity::undecided) {
    necessities_.resize(kb.sentence_count(), Necessity::necessary);
    if (!limits.on_progress) return;
    limits_.on_progress = [this, &limits](const Progress&) {
      limits.on_progress({reason_size(), "sentences in the smallest reason so far"});
    };
  }

  Reason run() {
    std::string argument;
    try {
      trim(options_.first);
      while (count(Necessity::undecided) > 0) take_round();
      // One that the engines did not need is worth finding only where that takes no time.
      if (has_argument_ || literal_count() < most_literals_of_small) {
        argument = argument_in_words(kb_, kept_by(necessities_), reason_sentences(), limits_);
      }
    } catch (const Interrupted&) {
      return {reason_sentences(), count(Necessity::undecided) == 0};
    }
    return {reason_sentences(), true, std::move(argument)};
  }

 private:
  // In ticks: about a fifth of a second, below which nothing is worth economising on.
  static constexpr std::uint64_t moment = 10'000'000;
  static constexpr std::size_t most_literals_of_small = 3'000;
  // Shares of the sentences that a core left out. Above the first, trimming again at once beats
  // probing if it is cheap. Above the second it is still worth its turn between rounds.
  static constexpr double good_shrinkage = 0.1;
  static constexpr double fair_shrinkage = 0.02;
  // A probe may at least propagate through all clauses a few times.
  static constexpr std::uint64_t probe_ticks_per_literal = 4;
  // Probes that would take longer than so many trimmed refutations give way to those.
  static constexpr std::uint64_t cores_in_horizon = 2;
  // By this factor a refutation by the learner alone may outlast the latest one.
  static constexpr std::uint64_t most_slowdown = 8;
  static constexpr std::uint64_t most_patience = 1 << 20;  // Keeps the budgets from overflowing.

  std::size_t count(Necessity necessity) const {
    return static_cast<std::size_t>(std::ranges::count(necessities_, necessity));
  }
  std::size_t reason_size() const {
    return first_fixed_ - count(Necessity::dropped) - count(Necessity::blocked);
  }
  std::vector<std::size_t> reason_sentences() const {
    std::vector<std::size_t> sentences = kept_by(std::span(necessities_).first(first_fixed_));
    std::erase_if(sentences,
                  [this](std::size_t index) { return necessities_[index] == Necessity::blocked; });
    return sentences;
  }
  std::uint64_t ticks_for_a_core() const { return refutation_ticks_ + trimming_ticks_; }

  // Finds the first core, and trims it again for as long as that is cheap and drops a good part.
  void trim(const Finding& first) {
    if (first.engine) {
      note_engine(first);
      adopt(first, kept_by(necessities_));
    } else if (const auto core = core_by_propagation(kb_, limits_)) {
      learning_suffices_ = true;
      return keep_only(*core);
    } else {
      refute_kept();
    }
    while (shrinkage_ > good_shrinkage && ticks_for_a_core() < moment) refute_kept();
  }

  // While dear trimming still pays, probes go on only if they promise to finish soon.
  void take_round() {
    find_blocked_sentences(kb_, necessities_, limits_);
    if (count(Necessity::undecided) == 0) return;
    // Searches without an answer may cost half of the refutation that guessing would take.
    const std::uint64_t in_vain = patience_ * (moment + refutation_ticks_) / 2;
    ProbeBudget budget{patience_ * probe_ticks_per_literal * literal_count() +
                           in_vain / count(Necessity::undecided),
                       in_vain};
    if (options_.short_probes) budget = {.each = patience_, .in_vain = 4 * patience_};
    const bool trimming_pays = shrinkage_ > fair_shrinkage;
    if (trimming_pays) budget.horizon = moment + cores_in_horizon * ticks_for_a_core();
    const auto guess = probe_sentences(kb_, necessities_, budget, limits_);
    if (guess && confirm(*guess)) return;
    if (trimming_pays && count(Necessity::undecided) > 0) refute_kept();
  }

  std::size_t literal_count() const {
    std::size_t sum = 0;
    for (const std::size_t index : kept_by(necessities_)) {
      const Sentence sentence = kb_.sentence(index);
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        sum += kb_[clause].size();
      }
    }
    return sum;
  }

  // If the guess leaves a model, the sentences that it makes false are put back, until there is
  // none. Once that has cost as much as a refutation, ever more others come back with them. False
  // if all do.
  bool confirm(std::vector<Necessity> guess) {
    std::vector<std::size_t> doubtful = kept_by(necessities_);
    std::erase_if(doubtful,
                  [&](std::size_t sentence) { return guess[sentence] != Necessity::dropped; });
    std::size_t others = 0;
    std::uint64_t spent = 0;
    for (bool is_whole = true; !doubtful.empty(); is_whole = false) {
      const std::vector<std::size_t> kept = kept_by(guess);
      const Finding finding = solve(kept, std::ranges::count(guess, Necessity::undecided) > 0);
      if (!finding.model) {
        // What a wrong guess called necessary may not be.
        if (is_whole) necessities_ = std::move(guess);
        adopt(finding, kept);
        return true;
      }
      if (is_whole) patience_ = std::min(2 * patience_, most_patience);
      spent += finding.search_ticks + literal_count();
      if (spent > refutation_ticks_) others = 2 * others + 1;
      const std::size_t falsified = move_false_to_back(doubtful, *finding.model);
      if (falsified == 1) necessities_[doubtful.back()] = Necessity::necessary;
      for (std::size_t left = std::min(falsified + others, doubtful.size()); left > 0; --left) {
        guess[doubtful.back()] = Necessity::undecided;
        doubtful.pop_back();
      }
    }
    return false;
  }

  std::size_t move_false_to_back(std::vector<std::size_t>& sentences,
                                 const Assignment& model) const {
    const auto is_true = [&](std::size_t index) { return holds_in(model, kb_, index); };
    const std::size_t count = std::ranges::stable_partition(sentences, is_true).size();
    if (count == 0) throw Error("there is no conflict to explain: the sentences have a model");
    return count;
  }

  void refute_kept() {
    const std::vector<std::size_t> kept = kept_by(necessities_);
    const Finding finding = solve(kept, true);
    if (finding.model) throw Error("there is no conflict to explain: the sentences have a model");
    adopt(finding, kept);
  }

  // Fewer sentences can be far harder, so the learner alone has only a few times its latest effort.
  Finding solve(std::span<const std::size_t> sentences, bool wants_core) {
    FindingOptions options{options_.threads, wants_core};
    for (std::size_t place = 0; place < sentences.size(); ++place) {
      if (necessities_[sentences[place]] == Necessity::necessary) options.needed.push_back(place);
    }
    const KB part = excerpt(kb_, sentences, limits_);
    Finding finding;
    if (learning_suffices_ && (options_.threads == 1 || refutation_ticks_ < moment)) {
      finding =
          find_by_learning(part, options, moment + most_slowdown * refutation_ticks_, limits_);
      learning_has_failed_ = finding.status == Status::unknown;
    }
    if (finding.status == Status::unknown) finding = find_by_portfolio(part, options, limits_);
    if (finding.status == Status::unknown) throw Interrupted();
    note_engine(finding);
    return finding;
  }

  // Symmetry may have been of no real help, so the learner gets a try after that too.
  void note_engine(const Finding& finding) {
    const bool is_argued =
        finding.engine == EngineKind::cardinality || finding.engine == EngineKind::parity;
    const bool is_learnt =
        finding.engine == EngineKind::cdcl || finding.engine == EngineKind::symmetry;
    has_argument_ |= is_argued;
    learning_suffices_ = is_learnt && !learning_has_failed_;
  }

  // Takes in that these sentences have no model.
  void adopt(const Finding& finding, std::span<const std::size_t> sentences) {
    refutation_ticks_ = finding.search_ticks;
    shrinkage_ = 0;
    if (!finding.core) return keep_only(sentences);
    trimming_ticks_ = finding.trimming_ticks;
    std::vector<std::size_t> core;
    for (const std::size_t place : *finding.core) core.push_back(sentences[place]);
    keep_only(core);
    // Fixed sentences stay though the core may lack them.
    const std::size_t kept = necessities_.size() - count(Necessity::dropped);
    shrinkage_ = 1 - static_cast<double>(kept) / static_cast<double>(sentences.size());
  }

  void keep_only(std::span<const std::size_t> sentences) {
    auto next = sentences.begin();
    for (std::size_t sentence = 0; sentence < first_fixed_; ++sentence) {
      if (next != sentences.end() && *next == sentence) {
        ++next;
      } else {
        necessities_[sentence] = Necessity::dropped;
      }
    }
    if (limits_.on_progress) limits_.on_progress({});
  }

  const KB& kb_;
  std::size_t first_fixed_;
  const CoreOptions& options_;
  Limits limits_;
  std::vector<Necessity> necessities_;
  bool has_argument_ = false;
  bool learning_suffices_ = false;  // As far as the latest search tells.
  bool learning_has_failed_ = false;
  std::uint64_t refutation_ticks_ = 0;
  std::uint64_t trimming_ticks_ = 0;
  double shrinkage_ = 0;        // The share of the sentences that the latest core left out.
  std::uint64_t patience_ = 1;  // Grows with each wrong guess.
};

}  // namespace

Reason minimal_core(const KB& kb, std::size_t first_fixed, const Limits& limits,
                    const CoreOptions& options) {
  return MusSearch(kb, first_fixed, options, limits).run();
}

}  // namespace satkit
