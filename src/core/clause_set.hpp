#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "satkit/kb.hpp"

namespace satkit {

/// Clauses in one flat array, without names or sentences: a solver's working copy.
class ClauseSet {
 public:
  explicit ClauseSet(std::size_t variable_count = 0) : variable_count_(variable_count) {}

  void add(ClauseView clause) {
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    starts_.push_back(static_cast<std::uint32_t>(literals_.size()));
  }

  /// For a clause that is made a literal at a time.
  void extend_next(Literal literal) { literals_.push_back(literal); }
  void end_next() { starts_.push_back(static_cast<std::uint32_t>(literals_.size())); }

  void clear() {
    literals_.clear();
    starts_.resize(1);
  }

  std::size_t variable_count() const { return variable_count_; }
  std::size_t size() const { return starts_.size() - 1; }
  std::size_t literal_count() const { return literals_.size(); }
  ClauseView operator[](std::size_t index) const {
    return {literals_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }
  /// Of all clauses, one after another.
  std::span<const Literal> literals() const { return literals_; }

 private:
  std::size_t variable_count_;
  std::vector<Literal> literals_;
  std::vector<std::uint32_t> starts_{0};
};

enum class Tautologies { keep, drop };

/// The KB's clauses in order, with each literal once in a clause. Throws `Interrupted`.
ClauseSet merged_clauses(const KB& kb, Tautologies tautologies, const Limits& limits = {});

/// For each literal, the indices of the clauses that hold it, ascending, in one flat array.
class Occurrences {
 public:
  /// Throws `Interrupted`.
  explicit Occurrences(const ClauseSet& clauses, const Limits& limits = {});
  /// A clause that repeats a literal is listed as often.
  explicit Occurrences(const KB& kb, const Limits& limits = {});

  std::span<const std::uint32_t> operator[](Literal literal) const {
    const std::uint32_t start = starts_[literal.code()];
    return {clauses_.data() + start, starts_[literal.code() + 1] - start};
  }

 private:
  template <typename Clauses>
  Occurrences(const Clauses& clauses, std::size_t clause_count, Pacer pacer);

  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> clauses_;
};

}  // namespace satkit
