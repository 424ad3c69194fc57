#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"

namespace satkit::local {

using ClauseIndex = std::uint32_t;

inline constexpr std::uint64_t unbounded = std::numeric_limits<std::uint64_t>::max();

/// A value for every variable.
class Values {
 public:
  Values() = default;
  explicit Values(std::size_t variable_count) : values_(variable_count) {}

  std::size_t size() const { return values_.size(); }
  bool is_true(Literal literal) const { return true_literal(literal.variable()) == literal; }
  Literal true_literal(Variable variable) const {
    return Literal(variable, values_[variable] != 0);
  }
  Literal false_literal(Variable variable) const { return ~true_literal(variable); }
  void make_true(Literal literal) { values_[literal.variable()] = literal.is_positive() ? 1 : 0; }

  Assignment to_assignment() const;

  friend bool operator==(const Values&, const Values&) = default;

 private:
  PerVariable<std::uint8_t> values_;
};

Values random_values(std::size_t variable_count, Random& random);

/// The clauses that a walk is to satisfy. Nothing changes them, so all threads share one copy.
class WalkClauses {
 public:
  /// No clause may be empty or hold a variable twice. They must outlive the problem. Throws
  /// `Interrupted`.
  explicit WalkClauses(const ClauseSet& clauses, const Limits& limits = {});

  std::size_t variable_count() const { return clauses_->variable_count(); }
  std::size_t clause_count() const { return clauses_->size(); }
  std::size_t literal_count() const { return clauses_->literal_count(); }
  std::size_t longest_clause() const { return longest_clause_; }
  /// Rounded to the nearest.
  std::size_t mean_length() const {
    return clause_count() == 0 ? 0 : (literal_count() + clause_count() / 2) / clause_count();
  }
  std::size_t most_occurrences() const { return most_occurrences_; }

  ClauseView clause(ClauseIndex index) const {
    // With one length, a multiplication saves a load that is likely to miss the cache.
    if (common_length_ != 0) return {literals_ + index * common_length_, common_length_};
    return (*clauses_)[index];
  }
  std::span<const ClauseIndex> clauses_with(Literal literal) const { return occurrences_[literal]; }

  void move_to_huge_pages() const;

 private:
  const ClauseSet* clauses_;
  Occurrences occurrences_;
  const Literal* literals_ = nullptr;
  std::size_t common_length_ = 0;
  std::size_t longest_clause_ = 0;
  std::size_t most_occurrences_ = 0;
};

}  // namespace satkit::local
