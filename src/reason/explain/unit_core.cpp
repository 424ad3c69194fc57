#include <algorithm>
#include <bitset>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/ask/sentences.hpp"
#include "reason/explain/explain.hpp"

namespace satkit {
namespace {

// Unit propagation that always takes the cheapest inference next, as in Knuth's generalisation of
// Dijkstra's algorithm. What counts first is how many sentences a literal rests on, and then how
// many steps; a helper is no step, as it only spells out a sentence. A literal and its negation are
// derived independently, so it has no trail and cannot be the engine's propagation.
class CheapestPropagation {
 public:
  CheapestPropagation(const KB& kb, const Limits& limits)
      : kb_(kb),
        pacer_(limits),
        occurrences_(kb, limits),
        sentence_of_(sentence_of_each_clause(kb)),
        open_counts_(kb.clause_count()),
        places_(2 * kb.variable_count(), none) {}

  std::optional<std::vector<std::size_t>> refute() {
    for (std::uint32_t clause = 0; clause < kb_.clause_count(); ++clause) {
      pacer_.throw_if_stopped(1);
      open_counts_[clause] = static_cast<std::uint32_t>(kb_[clause].size());
      offer(clause);
    }
    while (!agenda_.empty()) {
      const Inference next = agenda_.top();
      agenda_.pop();
      if (!next.literal) return clauses_behind(next.clause);
      if (!is_derived(*next.literal)) derive(*next.literal, next.clause);
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  // Sentences by their indices modulo its size, which is enough to compare small sets.
  using Sketch = std::bitset<512>;

  struct Derivation {
    Sketch sentences;
    float steps = 0;  // Each as often as it is used.
    std::uint32_t clause = 0;
  };

  struct Inference {
    std::uint32_t sentence_count;
    float steps;
    std::uint32_t clause;
    std::optional<Literal> literal;  // Absent for a clause that is false.

    friend bool operator>(const Inference& left, const Inference& right) {
      return std::tie(left.sentence_count, left.steps, left.clause, left.literal) >
             std::tie(right.sentence_count, right.steps, right.clause, right.literal);
    }
  };

  bool is_derived(Literal literal) const { return places_[literal] != none; }
  std::uint32_t antecedent_of(Literal literal) const {
    return is_derived(literal) ? derivations_[places_[literal]].clause : none;
  }

  Derivation derivation_by(std::uint32_t clause, std::optional<Literal> forced) {
    pacer_.throw_if_stopped(4 * kb_[clause].size());
    const bool is_step = !forced || !kb_.symbols().is_helper(forced->variable());
    Derivation derivation{.steps = is_step ? 1.0F : 0.0F, .clause = clause};
    derivation.sentences.set(sentence_of_[clause] % derivation.sentences.size());
    for (const Literal literal : kb_[clause]) {
      if (literal == forced) continue;
      derivation.sentences |= derivations_[places_[~literal]].sentences;
      derivation.steps += derivations_[places_[~literal]].steps;
    }
    return derivation;
  }

  void offer(std::uint32_t clause) {
    if (open_counts_[clause] > 1) return;
    std::optional<Literal> forced;
    for (const Literal literal : kb_[clause]) {
      if (!is_derived(~literal)) forced = literal;
    }
    if (forced && is_derived(*forced)) return;
    const Derivation derivation = derivation_by(clause, forced);
    agenda_.push({static_cast<std::uint32_t>(derivation.sentences.count()), derivation.steps,
                  clause, forced});
  }

  void derive(Literal literal, std::uint32_t antecedent) {
    derivations_.push_back(derivation_by(antecedent, literal));
    places_[literal] = static_cast<std::uint32_t>(derivations_.size() - 1);
    pacer_.throw_if_stopped(20 + occurrences_[~literal].size());
    for (const std::uint32_t clause : occurrences_[~literal]) {
      --open_counts_[clause];
      offer(clause);
    }
  }

  std::vector<std::size_t> clauses_behind(std::uint32_t conflict) const {
    std::vector<std::size_t> clauses{conflict};
    PerLiteral<bool> is_explained(places_.size());
    for (std::size_t next = 0; next < clauses.size(); ++next) {
      for (const Literal literal : kb_[clauses[next]]) {
        const bool was_forced_here = next != 0 && antecedent_of(literal) == clauses[next];
        if (was_forced_here || is_explained[~literal]) continue;
        is_explained[~literal] = true;
        clauses.push_back(antecedent_of(~literal));
      }
    }
    std::ranges::sort(clauses);
    return clauses;
  }

  const KB& kb_;
  Pacer pacer_;
  Occurrences occurrences_;
  std::vector<std::uint32_t> sentence_of_;
  std::vector<std::uint32_t> open_counts_;
  std::deque<Derivation> derivations_;
  PerLiteral<std::uint32_t> places_;  // In `derivations_`.
  std::priority_queue<Inference, std::vector<Inference>, std::greater<>> agenda_;
};

}  // namespace

std::optional<std::vector<std::size_t>> core_by_propagation(const KB& kb, const Limits& limits) {
  const auto clauses = CheapestPropagation(kb, limits).refute();
  if (!clauses) return std::nullopt;
  return sentences_with(kb, *clauses);
}

}  // namespace satkit
