#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "proof/check/clause_store.hpp"
#include "proof/check/numbering.hpp"
#include "proof/check/proof_parser.hpp"
#include "satkit/proof.hpp"

namespace satkit::drat {

/// The clauses that an LRAT proof has not deleted, by their numbers.
class NumberedClauses {
 public:
  const ClauseStore& store() const { return store_; }

  ClauseId find(std::int64_t number) const {
    const auto place = static_cast<std::uint64_t>(number);
    if (place < table_.size() && table_[place] != ClauseId::none) [[likely]]
      return table_[place];
    const auto found = hashed_.find(number);
    return found == hashed_.end() ? ClauseId::none : found->second;
  }
  /// The number is positive and free. The clause's label says how many came before it.
  void add(std::int64_t number, ClauseView clause);
  /// Whether there was such a clause. Ids do not outlast this call.
  bool remove(std::int64_t number);

  /// The clauses that hold a literal.
  std::span<const ClauseId> occurrences(Literal literal);
  /// Slow, for messages.
  std::int64_t number_of(ClauseId id) const;

 private:
  void list_occurrences(ClauseId id);
  void collect_garbage();

  ClauseStore store_;
  std::size_t added_ = 0;
  std::size_t garbage_ = 0;  // In words.
  // Most solvers number their clauses densely, and parallel ones may not.
  std::vector<ClauseId> table_;
  std::unordered_map<std::int64_t, ClauseId> hashed_;
  PerLiteral<std::vector<ClauseId>> occurrences_;  // Empty until a RAT asks.
};

/// Checks an LRAT proof as it is read. Its hints name the clauses that propagate, so nothing is
/// searched for, and deleted clauses are freed.
class LratChecker {
 public:
  /// Only if it `traces_core` does it keep the hints; else its statistics count every clause of
  /// the KB that a step names. All members throw `Interrupted` at the
  /// limits.
  LratChecker(const KB& kb, bool traces_core, const Limits& limits);

  /// Throws `ProofFault` if the step is wrong.
  void take(const WrittenStep& step);
  /// Call once.
  ProofCheck finish();

 private:
  using Hints = std::span<const std::int64_t>;

  void add(const WrittenStep& step);
  void keep_loaded(std::int64_t number);
  void justify(Hints hints);
  void justify_resolvents(Hints hints);
  bool assume_false(ClauseView clause, Literal except);
  bool propagate(Hints& hints);
  void backtrack(std::size_t trail_size);
  void note_use(ClauseId id);
  void trace_core();
  [[noreturn]] void reject(const std::string& cause) const;

  Pacer pacer_;
  ClauseLoader loader_;
  NumberedClauses clauses_;
  ProofCheck::Statistics statistics_;
  bool is_refuted_ = false;

  PerLiteral<std::uint8_t> is_open_;  // Not false.
  std::vector<Literal> falsified_;
  std::vector<ClauseId> chain_;
  std::vector<ClauseId> hinted_partners_;

  // By label. The hints of the nth lemma end at `use_ends_[n]`.
  bool traces_core_;
  std::size_t input_count_;
  std::vector<bool> is_used_;
  std::deque<std::uint32_t> uses_;
  std::vector<std::size_t> use_ends_;
};

}  // namespace satkit::drat
