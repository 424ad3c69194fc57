#include "engines/lookahead/shared_tree.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace satkit::lookahead {

Result SharedTree::Searcher::run(std::uint64_t budget, const Limits& limits) {
  constexpr std::uint64_t ticks_between_offers = 1 << 17;
  try {
    if (!search_) search_.emplace(tree_->clauses_, tree_->proof_, limits);
  } catch (const Interrupted&) {
    return {};
  }
  const std::uint64_t first = ticks();
  while (ticks() - first < budget && !limits.reached() && find_part()) {
    if (tree_->demand_ > 0) tree_->give_part_of(*search_);
    const Status status = search_a_while(std::min(budget, ticks_between_offers), limits);
    if (status == Status::unknown) continue;
    state_ = State::idle;
    if (status == Status::sat) return {status, search_->model()};
    if (tree_->close_part()) return {status};
  }
  return {};
}

bool SharedTree::Searcher::find_part() {
  if (state_ == State::searching) return true;
  if (std::exchange(state_, State::waiting) == State::idle) ++tree_->demand_;
  std::optional<TreePart> part = tree_->take_part();
  if (!part) return false;
  search_->start(std::move(*part));
  state_ = State::searching;
  return true;
}

Status SharedTree::Searcher::search_a_while(std::uint64_t budget, const Limits& limits) {
  const std::uint64_t nodes_before = search_->nodes();
  const double refuted_before = search_->refuted_share();
  const Status status = search_->run(budget, {limits.deadline, limits.stop});
  tree_->nodes_ += search_->nodes() - nodes_before;
  tree_->refuted_share_ += search_->refuted_share() - refuted_before;
  if (limits.on_progress) limits.on_progress({tree_->nodes_, "nodes"});
  return status;
}

std::optional<TreePart> SharedTree::take_part() {
  constexpr std::chrono::milliseconds longest_wait(2);
  std::unique_lock lock(mutex_);
  if (!part_given_.wait_for(lock, longest_wait, [this] { return !waiting_.empty(); })) {
    return std::nullopt;
  }
  TreePart part = std::move(waiting_.back());
  waiting_.pop_back();
  return part;
}

void SharedTree::give_part_of(LookaheadSearch& search) {
  Cube whole = search.cube();
  std::optional<TreePart> part = search.split();
  if (!part) return;
  const std::lock_guard lock(mutex_);
  if (proof_ != nullptr) divided_.push_back(std::move(whole));
  waiting_.push_back(std::move(*part));
  ++open_count_;
  ++nodes_;
  --demand_;
  part_given_.notify_one();
}

bool SharedTree::close_part() {
  const std::lock_guard lock(mutex_);
  if (--open_count_ != 0) return false;
  TreeProof lemmas(proof_);
  for (; !divided_.empty(); divided_.pop_back()) {
    lemmas.restart(divided_.back());
    lemmas.add({});
  }
  return true;
}

}  // namespace satkit::lookahead
