#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "engines/lookahead/shared_tree.hpp"
#include "engines/parity/parity.hpp"
#include "engines/portfolio/schedule.hpp"
#include "engines/symmetry/symmetry.hpp"

namespace satkit::portfolio {

/// The latest short clauses that the clause-learning workers have found. One that falls too far
/// behind misses some, which costs only speed.
class SharedClauses {
 public:
  /// One worker's access to the pool.
  class Port final : public cdcl::Exchange {
   public:
    explicit Port(SharedClauses& pool) : pool_(&pool) {}

    std::size_t longest_clause() const override { return longest; }

    void offer(ClauseView clause, std::uint32_t lbd) override {
      constexpr std::uint32_t most_lbd = 4;
      if (clause.size() > longest || lbd > most_lbd) return;
      Entry entry{this, static_cast<std::uint32_t>(clause.size())};
      std::copy(clause.begin(), clause.end(), entry.literals.begin());
      const std::lock_guard lock(pool_->mutex_);
      if (pool_->ring_.size() < capacity) pool_->ring_.emplace_back();
      pool_->ring_[pool_->offered_++ % capacity] = entry;
    }

    bool take(std::vector<Literal>& clause) override {
      const std::lock_guard lock(pool_->mutex_);
      seen_ = std::max<std::uint64_t>(seen_, pool_->offered_ - pool_->ring_.size());
      while (seen_ < pool_->offered_) {
        const Entry& entry = pool_->ring_[seen_++ % capacity];
        if (entry.source == this) continue;
        clause.assign(entry.literals.begin(), entry.literals.begin() + entry.size);
        return true;
      }
      return false;
    }

   private:
    SharedClauses* pool_;
    std::uint64_t seen_ = 0;
  };

 private:
  static constexpr std::size_t longest = 13;
  static constexpr std::size_t capacity = 1 << 14;

  struct Entry {
    const Port* source;
    std::uint32_t size;
    std::array<Literal, longest> literals;
  };

  std::mutex mutex_;
  std::vector<Entry> ring_;
  std::uint64_t offered_ = 0;
};

/// What the specialists add to the formula while threads search it. With them it has a model if it
/// had one without.
class AddedClauses {
 public:
  void add(const ClauseSet& clauses) {
    const std::lock_guard lock(mutex_);
    for (std::size_t index = 0; index < clauses.size(); ++index) clauses_.add(clauses[index]);
  }

  /// Those from the `seen`-th on, which then counts all.
  ClauseSet take_new(std::size_t& seen) {
    const std::lock_guard lock(mutex_);
    ClauseSet clauses;
    for (; seen < clauses_.size(); ++seen) clauses.add(clauses_[seen]);
    return clauses;
  }

 private:
  std::mutex mutex_;
  ClauseSet clauses_;
};

/// What the engines of all threads have in common.
struct SharedState {
  const KB& kb;
  const SolveOptions& options;
  unsigned thread_count = 1;
  ProofObserver* proof = nullptr;                    ///< Bears calls from all the threads.
  std::size_t variable_count = kb.variable_count();  ///< With those that the proof has added.
  SharedClauses pool;
  AddedClauses added;
  std::mutex tree_mutex;
  std::optional<lookahead::SharedTree> tree;  ///< Built by the first thread that looks ahead.

  // What the specialists have found. It is the first thread's alone.
  std::vector<Literal> phases;  ///< For search to start from.
  std::optional<KB> simplified;
  std::optional<parity::LinearPart> linear_part;  ///< Of `simplified`, if that is there.
  double parity_share = 0;  ///< What Gauss-Jordan search deserves, until the schedule is told.
  std::optional<symmetry::SymmetryBreaker> breaker;  ///< While it has rounds to come.

  /// The KB's clauses and those added so far.
  KB extended_kb();
};

/// One thread's instance of an engine, which works in turns.
class EngineRunner {
 public:
  virtual ~EngineRunner() = default;

  /// Goes on for about `effort`, and sets that to what it took. Stops at `max_conflicts` more.
  virtual Result run(Effort& effort, std::uint64_t max_conflicts, const Limits& limits) = 0;
  /// A guess at how much of its tree look-ahead has done.
  virtual double refuted_share() const { return 0; }
  /// The formula as clause learning has simplified it.
  virtual KB simplified() const { return {}; }
  /// Offers values to start from.
  virtual void prefer(ClauseView /*literals*/) {}
  virtual void add_to(SolveStatistics& totals) const = 0;
};

/// `engine` is one of `searching_engines`. Throws `Interrupted`.
std::unique_ptr<EngineRunner> make_runner(EngineKind engine, SharedState& shared, unsigned thread,
                                          const Limits& limits);

}  // namespace satkit::portfolio
