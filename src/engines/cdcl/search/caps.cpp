#include "engines/cdcl/search/caps.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace satkit::cdcl {

std::uint32_t CapPropagator::add(LinearCap cap) {
  follow_trail();
  uses_.resize(2 * std::size_t{database_.variables.size()});
  std::erase_if(cap.terms, [](LinearTerm term) { return term.weight == 0; });
  if (!std::ranges::is_sorted(cap.terms, std::ranges::greater(), &LinearTerm::weight))
    std::ranges::stable_sort(cap.terms, std::ranges::greater(), &LinearTerm::weight);
  const auto index = static_cast<std::uint32_t>(caps_.size());
  Tally& tally = tallies_.emplace_back();
  for (const auto [literal, weight] : cap.terms) {
    uses_[literal].push_back({index, weight});
    if (trail_.is_true(literal)) tally.total += weight;
  }
  lower(index, caps_.emplace_back(std::move(cap)).most);
  return index;
}

void CapPropagator::lower(std::uint32_t index, std::uint64_t most) {
  LinearCap& cap = caps_[index];
  cap.most = std::min(cap.most, most);
  if (cap.terms.empty()) return;
  const std::uint64_t heaviest = cap.terms.front().weight;
  tallies_[index].alert = heaviest > cap.most ? 0 : cap.most - heaviest + 1;
  make_due(index);
}

void CapPropagator::make_due(std::uint32_t index) {
  if (!std::exchange(tallies_[index].is_due, true)) due_.push_back(index);
}

void CapPropagator::follow_trail() {
  std::uint64_t visits = 0;
  const auto uses_of = [&](Literal literal) {
    const auto uses = literal.code() < uses_.size() ? std::span(uses_[literal]) : std::span<Use>();
    visits += 1 + uses.size();
    return uses;
  };
  for (const std::uint32_t kept = trail_.take_unchanged(); taken_in_.size() > kept;) {
    for (const auto [cap, weight] : uses_of(taken_in_.back())) {
      tallies_[cap].total -= weight;
      tallies_[cap].assigned = 0;
    }
    taken_in_.pop_back();
  }
  for (const Literal literal : trail_.literals().subspan(taken_in_.size())) {
    taken_in_.push_back(literal);
    for (const auto [cap, weight] : uses_of(literal)) {
      tallies_[cap].total += weight;
      if (tallies_[cap].total >= tallies_[cap].alert) make_due(cap);
    }
  }
  database_.statistics.ticks += visits / 4;
}

std::optional<Conflict> CapPropagator::propagate() {
  follow_trail();
  while (!due_.empty()) {
    const LinearCap& cap = caps_[due_.back()];
    Tally& tally = tallies_[due_.back()];
    due_.pop_back();
    tally.is_due = false;
    if (tally.total > cap.most) {
      gather_true_terms(cap);
      find_causes(cap.most);
      const auto is_true = [this](Literal literal) { return trail_.is_true(literal); };
      return causes_as_conflict(
          ~std::ranges::find_if(cap.terms, is_true, &LinearTerm::literal)->literal);
    }
    force_heavy_terms(cap, tally);
  }
  return std::nullopt;
}

// The heavier a term, the fewer causes it needs.
void CapPropagator::force_heavy_terms(const LinearCap& cap, Tally& tally) {
  const std::uint64_t slack = cap.most - tally.total;
  const std::uint32_t first = tally.assigned;
  std::optional<Antecedent> antecedent;
  for (; tally.assigned < cap.terms.size(); ++tally.assigned) {
    const auto [literal, weight] = cap.terms[tally.assigned];
    if (weight <= slack) break;
    if (trail_.is_assigned(literal)) continue;
    if (!antecedent) gather_true_terms(cap);
    const bool has_more = weight <= cap.most && find_causes(cap.most - weight);
    if (has_more || !antecedent) antecedent = causes_as_antecedent();
    if (causes_.empty()) {
      database_.fix(~literal);
    } else {
      trail_.assign(~literal, cause_level_, *antecedent);
    }
  }
  database_.statistics.ticks += 1 + (tally.assigned - first) / 4;
}

void CapPropagator::gather_true_terms(const LinearCap& cap) {
  true_terms_.clear();
  causes_.clear();
  cause_weight_ = 0;
  cause_level_ = 0;
  for (const LinearTerm term : cap.terms) {
    if (!trail_.is_true(term.literal)) continue;
    if (trail_.level(term.literal) == 0) {
      cause_weight_ += term.weight;
    } else {
      true_terms_.push_back(term);
    }
  }
  database_.statistics.ticks += 1 + cap.terms.size() / 8;
}

// Takes true terms, the heaviest first, until they need more room. Returns whether it took any.
bool CapPropagator::find_causes(std::uint64_t room) {
  const std::size_t before = causes_.size();
  while (cause_weight_ <= room && causes_.size() < true_terms_.size()) {
    const auto [literal, weight] = true_terms_[causes_.size()];
    causes_.push_back(~literal);
    cause_weight_ += weight;
    cause_level_ = std::max(cause_level_, trail_.level(literal));
  }
  return causes_.size() != before;
}

Antecedent CapPropagator::causes_as_antecedent() {
  if (causes_.empty()) return {};
  return causes_.size() <= 2 ? Antecedent(causes_.front(), causes_.back())
                             : Antecedent(store_causes());
}

// A fixed literal stands in for no causes at all, and a single cause is there twice.
Conflict CapPropagator::causes_as_conflict(Literal fixed) {
  if (causes_.empty()) causes_.push_back(fixed);
  if (causes_.size() <= 3)
    return {causes_.front(), Antecedent(causes_[causes_.size() / 2], causes_.back())};
  // With the highest levels in front, search has no watches to move.
  const auto level_of = [this](Literal literal) { return trail_.level(literal); };
  for (const auto front : {causes_.begin(), causes_.begin() + 1}) {
    std::iter_swap(front, std::ranges::max_element(front, causes_.end(), {}, level_of));
  }
  return Conflict(store_causes());
}

ClauseRef CapPropagator::store_causes() {
  const ClauseRef ref = database_.arena.add(causes_);
  database_.arena.discard(ref);
  garbage_words_ += causes_.size();
  database_.statistics.ticks += 1 + causes_.size() / 8;
  return ref;
}

}  // namespace satkit::cdcl
