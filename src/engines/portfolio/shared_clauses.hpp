#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/snapshot.hpp"
#include "engines/portfolio/shared_proof.hpp"

namespace satkit::portfolio {

/// What the clause learners of several threads hand each other: their best clauses, and the formula
/// as the first of them has simplified it. Whatever is on its way keeps its place in the proof.
class SharedClauses {
  struct Batch;

 public:
  /// One learner's access. It sends and fetches in batches, so threads seldom meet at a lock.
  class Port : public cdcl::Exchange {
   public:
    Port(SharedClauses& pool, unsigned thread);

    std::size_t longest_clause() const override;
    void offer(ClauseView clause, std::uint32_t lbd) override;
    void offer_fixed(Literal literal) override;
    std::optional<std::uint32_t> take(std::vector<Literal>& clause) override;

    /// Has `take` begin with the snapshot's learnt clauses.
    void take_first(const cdcl::Snapshot& snapshot);

   private:
    void trade();

    SharedClauses* pool_;
    unsigned thread_;
    std::shared_ptr<Batch> outgoing_;
    std::deque<std::shared_ptr<const Batch>> incoming_;
    std::size_t taken_ = 0;  // Of the first incoming batch.
  };

  /// `proof` may be null. If not, it must outlive this and all that it hands out.
  SharedClauses(unsigned thread_count, SharedProof* proof)
      : proof_(proof), inboxes_(thread_count) {}

  void publish(cdcl::Snapshot snapshot);
  /// Null if there is none yet.
  std::shared_ptr<const cdcl::Snapshot> latest();

 private:
  struct Inbox {
    std::mutex mutex;
    std::deque<std::shared_ptr<const Batch>> batches;
    std::size_t literal_count = 0;
  };

  SharedProof* proof_;
  std::vector<Inbox> inboxes_;
  std::mutex mutex_;
  std::shared_ptr<const cdcl::Snapshot> latest_;
};

}  // namespace satkit::portfolio
