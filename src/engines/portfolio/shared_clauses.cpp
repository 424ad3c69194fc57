#include "engines/portfolio/shared_clauses.hpp"

#include <algorithm>
#include <utility>

namespace satkit::portfolio {

struct SharedClauses::Batch {
  explicit Batch(SharedProof* shared_proof) : proof(shared_proof) {}
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch() {
    if (proof == nullptr) return;
    for (std::size_t index = 0; index < clauses.size(); ++index) proof->release(clauses[index]);
  }

  void add(ClauseView clause, std::uint32_t lbd) {
    if (proof != nullptr) proof->retain(clause);
    clauses.add(clause);
    lbds.push_back(lbd);
  }
  void add_learnt(const cdcl::Snapshot& snapshot) {
    for (std::size_t index = 0; index < snapshot.learnt().size(); ++index) {
      add(snapshot.learnt()[index], snapshot.lbd(index));
    }
  }

  SharedProof* proof;
  ClauseSet clauses;
  std::vector<std::uint32_t> lbds;
};

SharedClauses::Port::Port(SharedClauses& pool, unsigned thread)
    : pool_(&pool), thread_(thread), outgoing_(std::make_shared<Batch>(pool.proof_)) {}

std::size_t SharedClauses::Port::longest_clause() const { return 100; }

// Each learner should get about as many clauses whatever the number of threads, as in Schreiber
// and Sanders' Mallob. So the more there are, the better a clause must be.
void SharedClauses::Port::offer(ClauseView clause, std::uint32_t lbd) {
  const std::size_t most_lbd = 2 + 24 / pool_->inboxes_.size();
  if (clause.size() > 1 && lbd <= most_lbd) outgoing_->add(clause, lbd);
}

void SharedClauses::Port::offer_fixed(Literal literal) { outgoing_->add({&literal, 1}, 0); }

void SharedClauses::Port::take_first(const cdcl::Snapshot& snapshot) {
  const auto batch = std::make_shared<Batch>(pool_->proof_);
  batch->add_learnt(snapshot);
  if (!batch->lbds.empty()) incoming_.push_back(batch);
}

void SharedClauses::Port::trade() {
  // A learner that falls so far behind misses the oldest clauses, which costs only speed.
  constexpr std::size_t most_waiting_literals = 1 << 20;
  const std::shared_ptr<const Batch> batch =
      outgoing_->lbds.empty() ? nullptr
                              : std::exchange(outgoing_, std::make_shared<Batch>(pool_->proof_));
  for (unsigned thread = 0; thread < pool_->inboxes_.size(); ++thread) {
    if (thread != thread_ && !batch) continue;
    Inbox& inbox = pool_->inboxes_[thread];
    const std::lock_guard lock(inbox.mutex);
    if (thread == thread_) {
      incoming_.swap(inbox.batches);
      inbox.literal_count = 0;
      continue;
    }
    for (; inbox.literal_count > most_waiting_literals; inbox.batches.pop_front()) {
      inbox.literal_count -= inbox.batches.front()->clauses.literal_count();
    }
    inbox.batches.push_back(batch);
    inbox.literal_count += batch->clauses.literal_count();
  }
}

std::optional<std::uint32_t> SharedClauses::Port::take(std::vector<Literal>& clause) {
  if (incoming_.empty()) trade();
  if (incoming_.empty()) return std::nullopt;
  const Batch& batch = *incoming_.front();
  clause.assign(batch.clauses[taken_].begin(), batch.clauses[taken_].end());
  if (pool_->proof_ != nullptr) pool_->proof_->retain(clause);
  const std::uint32_t lbd = batch.lbds[taken_];
  if (++taken_ == batch.lbds.size()) {
    incoming_.pop_front();
    taken_ = 0;
  }
  return lbd;
}

void SharedClauses::publish(cdcl::Snapshot snapshot) {
  // Its learnt clauses keep their place in the proof for as long as it lives.
  struct Published {
    Published(cdcl::Snapshot given, SharedProof* proof)
        : snapshot(std::move(given)), learnt(proof) {
      learnt.add_learnt(snapshot);
    }
    cdcl::Snapshot snapshot;
    Batch learnt;
  };
  const auto published = std::make_shared<const Published>(std::move(snapshot), proof_);
  std::shared_ptr<const cdcl::Snapshot> other(published, &published->snapshot);
  const std::lock_guard lock(mutex_);
  latest_.swap(other);
}

std::shared_ptr<const cdcl::Snapshot> SharedClauses::latest() {
  const std::lock_guard lock(mutex_);
  return latest_;
}

}  // namespace satkit::portfolio
