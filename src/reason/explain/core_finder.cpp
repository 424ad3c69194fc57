#include "reason/explain/core_finder.hpp"

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

#include "engines/cdcl/engine.hpp"
#include "proof/check/checker.hpp"
#include "reason/ask/sentences.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

/// Keeps a proof in memory for as long as it can give a core.
class ProofRecorder final : public ProofObserver {
 public:
  ProofRecorder(const KB& kb, const Limits& limits)
      : checker_(std::in_place, kb, ProofCheckOptions(), limits) {}

  void add(ClauseView clause) override {
    if (has_room_for(clause.size())) checker_->add(clause);
  }
  void remove(ClauseView clause) override {
    if (checker_) checker_->remove(clause);
  }
  bool takes_witnesses() const override { return true; }
  void add_with_witness(ClauseView clause, const Witness& witness) override {
    const std::size_t size =
        clause.size() + 2 * (witness.made_true.size() + witness.replaced.size());
    if (has_room_for(size)) checker_->add_with_witness(clause, witness);
  }

  /// Notes which sentences the refutation rests on.
  void trim(const KB& kb, std::span<const std::size_t> needed, Finding& finding) {
    if (!checker_) return;
    std::vector<std::size_t> preferred;
    for (const std::size_t index : needed) {
      const Sentence sentence = kb.sentence(index);
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        preferred.push_back(clause);
      }
    }
    checker_->prefer(preferred);
    if (const auto clauses = checker_->find_core(kb.clause_count())) {
      finding.core = sentences_with(kb, *clauses);
    } else {
      std::vector<std::size_t>& all = finding.core.emplace(kb.sentence_count());
      std::iota(all.begin(), all.end(), 0);
    }
    finding.trimming_ticks = checker_->work() / accesses_per_tick;
  }

 private:
  static constexpr std::uint64_t accesses_per_tick = 2;
  static constexpr std::size_t words_per_clause = 16;
  static constexpr std::size_t most_words = std::size_t{1} << 28;  // A gigabyte.

  bool has_room_for(std::size_t words) {
    words_ += words_per_clause + words;
    if (words_ > most_words) checker_.reset();
    return checker_.has_value();
  }

  std::optional<drat::Checker> checker_;
  std::size_t words_ = 0;
};

// `search` takes the observer of its proof, which may be null.
template <typename Search>
Finding search_and_trim(const KB& kb, const FindingOptions& options, const Limits& limits,
                        Search search) {
  Finding finding;
  try {
    if (!options.wants_core) return search(nullptr);
    ProofRecorder proof(kb, limits);
    finding = search(&proof);
    if (finding.status == Status::unsat) proof.trim(kb, options.needed, finding);
  } catch (const Interrupted&) {
    return finding;
  }
  return finding;
}

}  // namespace

Finding find_by_portfolio(const KB& kb, const FindingOptions& options, const Limits& limits) {
  try {
    if (Finding argued = options.wants_core ? find_by_argument(kb, limits) : Finding(); argued.core)
      return argued;
  } catch (const Interrupted&) {
    return {};
  }
  return search_and_trim(kb, options, limits, [&](ProofObserver* proof) -> Finding {
    portfolio::Effort effort = 0;
    const auto after_turn = [&](portfolio::Effort spent) {
      effort = spent;
      return options.after_turn && options.after_turn(spent);
    };
    SolveResult result =
        portfolio::run(kb, {.threads = options.threads, .proof = proof}, limits, after_turn);
    return {{result.status, std::move(result.model)}, {}, result.engine, effort / effort_per_tick};
  });
}

Finding find_by_learning(const KB& kb, const FindingOptions& options, std::uint64_t ticks,
                         const Limits& limits) {
  return search_and_trim(kb, options, limits, [&](ProofObserver* proof) {
    cdcl::Engine learner({.proof = proof}, {.closed = true});
    learner.add_clauses(kb, limits);
    Finding finding{{learner.solve({}, limits, ticks)}, {}, EngineKind::cdcl};
    if (finding.status == Status::sat) finding.model = learner.model();
    finding.search_ticks = learner.ticks();
    return finding;
  });
}

}  // namespace satkit
