#include "engines/lookahead/search.hpp"

#include <algorithm>
#include <utility>

#include "core/work/pacer.hpp"
#include "satkit/error.hpp"

namespace satkit::lookahead {
namespace {

constexpr int weighing_rounds = 2;
// Of a subtree, how much lies under the first branch. That is the milder, so the larger.
constexpr double first_branch_share = 0.65;

}  // namespace

LookaheadSearch::LookaheadSearch(const ClauseSet& clauses, ProofObserver* proof,
                                 const Limits& limits)
    : path_(clauses, Pacer(limits)), residuals_(clauses), lemmas_(proof) {
  start({});
}

void LookaheadSearch::start(TreePart part) {
  while (path_.level() > 0) path_.close_level();
  residuals_.return_to(0);
  cube_ = std::move(part.cube);
  lemmas_.restart(cube_);
  branches_.clear();
  derived_.clear();
  share_ = part.share;
  if (path_.has_conflict()) return;
  path_.open_level();
  for (const Literal literal : cube_) path_.assume(literal);
}

Status LookaheadSearch::run(std::uint64_t budget, const Limits& limits) {
  Pacer pacer(limits);
  const std::uint64_t first = ticks();
  std::uint64_t last = first;
  while (ticks() - first < budget) {
    const std::uint64_t work = ticks() - last;
    last = ticks();
    if (pacer.should_stop(work, {nodes_, "nodes"})) break;
    try {
      if (const Status status = step(pacer); status != Status::unknown) return status;
    } catch (const Interrupted&) {
      break;  // The look is lost, and the next run takes it again.
    }
  }
  return Status::unknown;
}

std::optional<Literal> LookaheadSearch::first_decision(const Limits& limits) {
  // In a large formula, look after look may find a few more failed literals.
  constexpr int most_looks = 16;
  Pacer pacer(limits);
  for (int looks = 0; branches_.empty();) {
    if (limits.reached()) throw Interrupted();
    if (path_.has_conflict()) return std::nullopt;
    if (!update_residual()) continue;
    NodeFormula& residual = residuals_.top();
    if (residual.literal_count() == 0) return std::nullopt;
    if (++looks > most_looks) return residual.original(Literal(preselect(residual, pacer).front()));
    look_ahead(residual, pacer);
  }
  return branches_.front().decision;
}

// A bounded piece of work: simplifies the node, leaves it, or branches.
Status LookaheadSearch::step(Pacer& pacer) {
  if (path_.has_conflict()) {
    if (branches_.empty()) {
      lemmas_.add({});
      refuted_share_ += std::exchange(share_, 0);
      return Status::unsat;
    }
    ascend();
  } else if (update_residual()) {
    if (residuals_.top().literal_count() == 0) return Status::sat;
    look_ahead(residuals_.top(), pacer);
  }
  return Status::unknown;
}

// Returns false if learned clauses, which the path does not watch, have more to assign.
bool LookaheadSearch::update_residual() {
  const NodeFormula& source = residuals_.top();
  ticks_ += 2 * source.literal_count() + 4 * source.variable_count() + 1;
  assume_pure_literals(source);
  residuals_.update(path_);
  const NodeFormula& residual = residuals_.top();
  if (residual.has_empty_clause()) path_.declare_conflict();
  for (const Literal unit : residual.units()) path_.assume(residual.original(unit));
  return !residual.has_empty_clause() && residual.units().empty();
}

// These shorten no clause, so no later inference rests on them and the proof need not know.
void LookaheadSearch::assume_pure_literals(const NodeFormula& residual) {
  for (std::uint32_t code = 0; code < residual.support.size(); ++code) {
    const Literal absent = Literal::from_code(code);
    if (residual.support[absent] != 0) continue;
    const Literal literal = residual.original(~absent);
    if (path_.value(literal) == Truth::unassigned) path_.assume(literal);
  }
}

std::span<const Variable> LookaheadSearch::preselect(NodeFormula& residual, Pacer& pacer) {
  for (int round = 0; round < weighing_rounds; ++round) {
    pacer.throw_if_stopped(residual.literal_count());
    refine_weights(residual);
  }
  ticks_ += weighing_rounds * (residual.literal_count() + 4 * residual.variable_count());
  return variables_.best(residual, LaneProber::most_candidates);
}

void LookaheadSearch::look_ahead(NodeFormula& residual, Pacer& pacer) {
  const auto candidates = preselect(residual, pacer);
  if (learn(residual, prober_.look(residual, candidates, pacer))) return;
  heuristic_.measure(residual, prober_, candidates, pacer);
  if (const auto premises = heuristic_.premises(); !premises.empty()) {
    const auto literals = literals_.best(residual, Lanes::count);
    const bool refuted = learn(residual, prober_.look_twice(residual, premises, literals, pacer));
    heuristic_.adapt(refuted);
    if (refuted) return;
  }
  descend(residual.original(heuristic_.decision()));
}

// Returns whether any literal was forced. Binary clauses serve the subtree: local learning.
bool LookaheadSearch::learn(NodeFormula& residual, std::span<const DerivedClause> derived) {
  bool forced = false;
  for (const auto& [literal, alternative] : derived) {
    if (path_.has_conflict()) break;
    const Literal original = residual.original(literal);
    if (alternative) {
      lemmas_.add({original, residual.original(*alternative)});
      residual.learn(literal, *alternative);
    } else if (path_.value(original) != Truth::is_true) {
      lemmas_.add({original});
      derive(original);
      forced = true;
    }
  }
  return forced;
}

void LookaheadSearch::derive(Literal literal) {
  derived_.push_back(literal);
  path_.assume(literal);
}

void LookaheadSearch::descend(Literal decision) {
  branches_.push_back({decision, share_ * (1 - first_branch_share), derived_.size()});
  share_ *= first_branch_share;
  lemmas_.descend(decision);
  path_.open_level();
  path_.assume(decision);
  ++nodes_;
}

// The other branch needs no decision: its literal now follows at the parent.
void LookaheadSearch::ascend() {
  const OpenBranch branch = branches_.back();
  branches_.pop_back();
  refuted_share_ += std::exchange(share_, branch.share);
  derived_.resize(branch.derived_before);
  lemmas_.ascend();
  path_.close_level();
  residuals_.return_to(path_.level());
  derive(~branch.decision);
  ++nodes_;
}

std::optional<TreePart> LookaheadSearch::split() {
  if (branches_.empty()) return std::nullopt;
  const OpenBranch highest = branches_.front();
  branches_.erase(branches_.begin());
  // What was derived above the decision goes along, or finished branches would be searched again.
  Cube other = cube_;
  for (std::size_t index = 0; index < highest.derived_before; ++index) {
    other.push_back(derived_[index]);
  }
  other.push_back(~highest.decision);
  cube_.push_back(highest.decision);
  lemmas_.keep_highest_decision();
  return TreePart{std::move(other), highest.share};
}

std::uint64_t LookaheadSearch::ticks() const {
  return ticks_ + 8 * path_.ticks() + prober_.ticks() + heuristic_.ticks();
}

}  // namespace satkit::lookahead
