#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <vector>

#include "engines/lookahead/search.hpp"

namespace satkit::lookahead {

/// One tree that any number of threads search. A thread that has no part gets the highest open
/// branch of one that has: work stealing by guiding paths.
class SharedTree {
 public:
  /// One thread's share of the search.
  class Searcher {
   public:
    explicit Searcher(SharedTree& tree) : tree_(&tree) {}

    /// Searches for about `budget` ticks, or returns early if there is no part to be had. Only the
    /// searcher that finds the answer is told it.
    Result run(std::uint64_t budget, const Limits& limits);
    std::uint64_t ticks() const { return search_ ? search_->ticks() : 0; }

   private:
    enum class State { idle, waiting, searching };

    bool find_part();
    Status search_a_while(std::uint64_t budget, const Limits& limits);

    SharedTree* tree_;
    std::optional<LookaheadSearch> search_;  // Made by the first run, within its limits.
    State state_ = State::idle;
  };

  /// `proof` must bear calls from all the threads. Throws `Interrupted`.
  SharedTree(const KB& kb, ProofObserver* proof, const Limits& limits = {})
      : clauses_(merged_clauses(kb, Tautologies::drop, limits)), proof_(proof) {}

  std::uint64_t nodes() const { return nodes_; }
  /// A guess at how much of the tree is done.
  double refuted_share() const { return refuted_share_; }

 private:
  std::optional<TreePart> take_part();
  void give_part_of(LookaheadSearch& search);
  /// Returns whether it was the last part, and then ends the proof.
  bool close_part();

  ClauseSet clauses_;
  ProofObserver* proof_;
  std::atomic<int> demand_ = -1;  // Searchers that wait, less parts that do.
  std::atomic<std::uint64_t> nodes_ = 1;
  std::atomic<double> refuted_share_ = 0;

  std::mutex mutex_;  // For all below.
  std::condition_variable part_given_;
  std::vector<TreePart> waiting_{TreePart()};
  std::vector<Cube> divided_;  // Each before its parts.
  std::size_t open_count_ = 1;
};

}  // namespace satkit::lookahead
