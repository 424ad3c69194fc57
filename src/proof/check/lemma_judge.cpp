#include "proof/check/lemma_judge.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace satkit::drat {

LemmaJudge::LemmaJudge(ClauseStore& clauses, ClauseId first_lemma, CoreFirstPropagator& propagator,
                       HintLog* hints)
    : clauses_(clauses),
      first_lemma_(first_lemma),
      propagator_(propagator),
      hints_(hints),
      explained_(propagator.variable_count()),
      marks_(2 * propagator.variable_count()) {}

void LemmaJudge::blame(ClauseId conflict) {
  add_to_core(conflict);
  explain(clauses_[conflict]);
}

void LemmaJudge::restore(ClauseId id) {
  clauses_.clear(id, Flag::deleted);
  propagator_.watch(id);
  if (clauses_.is(id, Flag::core)) list_occurrences(id);
}

void LemmaJudge::retract(ClauseId lemma) {
  if (propagator_.is_reason(lemma)) {
    const ClauseView trail = propagator_.trail();
    const auto forced = std::find(trail.rbegin(), trail.rend(), clauses_[lemma][0]);
    for (auto next = trail.rbegin(); hints_ != nullptr && next <= forced; ++next)
      hints_->retract(*next);
    backtrack(static_cast<std::size_t>(trail.rend() - forced) - 1);
  }
  propagator_.retire(lemma);
}

Judgement LemmaJudge::judge(ClauseId lemma, Literal pivot, std::span<const Replacement> witness) {
  const bool has_pivot = clauses_.size(lemma) > 0;
  if (hints_ != nullptr) hints_->begin(lemma, pivot);
  // Definitions of new variables are blocked, and propagation would run its full length on them.
  if (has_pivot && witness.empty() && is_blocked(lemma, pivot)) return {Judgement::Kind::rat};
  const std::size_t root = propagator_.trail().size();
  Judgement judgement;
  if (follows(clauses_[lemma])) {
    judgement.kind = Judgement::Kind::rup;
  } else if (!witness.empty()) {
    hints_ = nullptr;  // LRAT has no room for the rest.
    judgement = judge_witness(lemma, witness);
  } else if (has_pivot) {
    judgement = judge_resolvents(lemma, pivot);
  }
  backtrack(root);
  return judgement;
}

// Assumes the clause false, and leaves that on the trail.
bool LemmaJudge::follows(ClauseView clause) {
  for (const Literal& literal : clause) {
    const Truth value = propagator_.value(literal);
    if (value == Truth::is_true) {
      explain({&literal, 1});
      if (hints_ != nullptr) hints_->note_true(literal);
      return true;
    }
    if (value == Truth::unassigned) propagator_.assign(~literal, ClauseId::none);
  }
  const ClauseId conflict = propagator_.propagate();
  if (conflict == ClauseId::none) return false;
  blame(conflict);
  if (hints_ != nullptr) hints_->note_conflict(conflict);
  return true;
}

// Among the core clauses. The test is told whether the resolvent is a tautology.
template <typename Test>
ClauseId LemmaJudge::first_failing_partner(ClauseId lemma, Literal pivot, Test test) {
  for (const Literal literal : clauses_[lemma]) marks_[~literal] = literal != pivot ? 1 : 0;
  const auto is_complement = [this](Literal literal) { return marks_[literal] != 0; };
  std::vector<ClauseId>& partners = occurrences_[~pivot];
  ClauseId failing = ClauseId::none;
  for (std::size_t left = partners.size(); left > 0 && failing == ClauseId::none; --left) {
    const ClauseId partner = partners[left - 1];
    if (partner >= lemma) {
      partners[left - 1] = partners.back();
      partners.pop_back();
    } else if (!test(partner, std::ranges::any_of(clauses_[partner], is_complement))) {
      failing = partner;
    }
  }
  for (const Literal literal : clauses_[lemma]) marks_[~literal] = 0;
  return failing;
}

bool LemmaJudge::is_blocked(ClauseId lemma, Literal pivot) {
  if (occurrences_.empty() || propagator_.value(pivot) == Truth::is_false) return false;
  if (hints_ != nullptr && !hints_->is_cheap_pivot(pivot)) return false;
  const auto is_trivial = [](ClauseId, bool is_tautology) { return is_tautology; };
  if (first_failing_partner(lemma, pivot, is_trivial) != ClauseId::none) return false;
  if (hints_ == nullptr) return true;
  for (const ClauseId partner : occurrences_[~pivot]) hints_->begin_partner(partner);
  return true;
}

// With the lemma assumed false.
Judgement LemmaJudge::judge_resolvents(ClauseId lemma, Literal pivot) {
  list_all_occurrences(lemma);
  const std::size_t assumed = propagator_.trail().size();
  const ClauseId obstacle =
      first_failing_partner(lemma, pivot, [&](ClauseId partner, bool is_tautology) {
        if (hints_ != nullptr) hints_->begin_partner(partner);
        if (is_tautology) return true;
        remainder_.clear();
        std::ranges::remove_copy(clauses_[partner], std::back_inserter(remainder_), ~pivot);
        const bool resolvent_follows = follows(remainder_);
        backtrack(assumed);
        return resolvent_follows;
      });
  return {obstacle == ClauseId::none ? Judgement::Kind::rat : Judgement::Kind::invalid, obstacle};
}

// With the lemma assumed false. The witness makes the pivot true, and so the lemma.
Judgement LemmaJudge::judge_witness(ClauseId lemma, std::span<const Replacement> witness) {
  list_all_occurrences(lemma);
  if (images_.empty()) {
    for (std::uint32_t code = 0; code < occurrences_.size(); ++code)
      images_.push_back(Literal::from_code(code));
    for (ClauseId id{}; id < lemma; id = clauses_.after(id)) index_.insert(id, clauses_[id]);
  }
  Judgement judgement{Judgement::Kind::sr};
  touched_.clear();
  for (const auto [from, to] : witness) {
    if (images_[from] != from && images_[from] != to)
      judgement.kind = Judgement::Kind::ambiguous_witness;
    if (images_[from] == to) continue;
    images_[from] = to;
    images_[~from] = ~to;
    for (const Literal literal : {from, ~from}) {
      if (images_[literal] == Replacement::truth) continue;
      std::erase_if(occurrences_[literal], [lemma](ClauseId id) { return id >= lemma; });
      touched_.insert(touched_.end(), occurrences_[literal].begin(), occurrences_[literal].end());
    }
  }
  std::ranges::sort(touched_);
  touched_.erase(std::ranges::unique(touched_).begin(), touched_.end());
  for (std::size_t next = 0; next < touched_.size() && judgement.is_valid(); ++next) {
    if (!image_follows(touched_[next], lemma))
      judgement = {Judgement::Kind::wrong_witness, touched_[next]};
  }
  for (const auto [from, to] : witness) {
    images_[from] = from;
    images_[~from] = ~from;
  }
  return judgement;
}

bool LemmaJudge::image_follows(ClauseId id, ClauseId lemma) {
  remainder_.clear();
  bool is_true = false;
  for (const Literal literal : clauses_[id]) {
    const Literal image = images_[literal];
    if (image.variable() == Replacement::truth.variable()) {
      is_true |= image == Replacement::truth;
    } else if (std::exchange(marks_[image], 1) == 0) {
      is_true |= propagator_.value(image) == Truth::is_true &&
                 propagator_.reason(image.variable()) == ClauseId::none;
      remainder_.push_back(image);
    }
  }
  // Under a symmetry the image is a clause, which is found much faster than propagation runs.
  const ClauseId twin = is_true ? ClauseId::none : index_.find(remainder_, [&](ClauseId other) {
    return other < lemma && !clauses_.is(other, Flag::deleted) &&
           !clauses_.is(other, Flag::tautology) &&
           std::ranges::all_of(
               clauses_[other], [this](Literal literal) { return marks_[literal] != 0; });
  });
  for (const Literal literal : remainder_) marks_[literal] = 0;
  if (twin != ClauseId::none) add_to_core(twin);
  if (is_true || twin != ClauseId::none) return true;
  const std::size_t assumed = propagator_.trail().size();
  const bool is_implied = follows(remainder_);
  backtrack(assumed);
  return is_implied;
}

void LemmaJudge::backtrack(std::size_t trail_size) {
  std::uint8_t* const explained = explained_.data();
  for (const Literal literal : propagator_.trail().subspan(trail_size)) {
    explained[literal.variable().index()] = 0;
  }
  propagator_.backtrack(trail_size);
}

void LemmaJudge::add_to_core(ClauseId id) {
  if (clauses_.is(id, Flag::core)) return;
  clauses_.set(id, Flag::core);
  if (id < first_lemma_) ++added_inputs_;
  propagator_.watch(id);
  list_occurrences(id);
}

void LemmaJudge::explain(ClauseView literals) {
  while (true) {
    for (const Literal literal : literals) {
      const Variable variable = literal.variable();
      if (explained_[variable] != 0) continue;
      explained_[variable] = 1;
      const ClauseId reason = propagator_.reason(variable);
      if (reason != ClauseId::none) pending_.push_back(reason);
    }
    if (pending_.empty()) return;
    add_to_core(pending_.back());
    literals = clauses_[pending_.back()];
    pending_.pop_back();
  }
}

void LemmaJudge::list_all_occurrences(ClauseId lemma) {
  if (!occurrences_.empty()) return;
  occurrences_.resize(2 * propagator_.variable_count());
  for (ClauseId id{}; id < lemma; id = clauses_.after(id)) {
    if (clauses_.is(id, Flag::core) && !clauses_.is(id, Flag::deleted)) list_occurrences(id);
  }
}

void LemmaJudge::list_occurrences(ClauseId id) {
  if (occurrences_.empty()) return;
  for (const Literal literal : clauses_[id]) occurrences_[literal].push_back(id);
}

}  // namespace satkit::drat
