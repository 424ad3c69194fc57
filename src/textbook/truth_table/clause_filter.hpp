#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "core/clause_set.hpp"
#include "core/work/pacer.hpp"
#include "textbook/truth_table/layout.hpp"

namespace satkit::table {

/// Applies clauses to blocks of worlds. The worlds that a clause's inner literals satisfy are
/// worked out once; they matter only where all its outer literals are false. A clause is due at the
/// depth where its last outer column is assigned: depth d has d columns assigned.
class ClauseFilter {
 public:
  /// Throws `Interrupted`.
  ClauseFilter(const ClauseSet& clauses, const Layout& layout, Pacer pacer);

  /// Whether a clause that is not yet true has this column, when all before it are assigned.
  bool depends_on(std::size_t column) const {
    for (std::size_t word = first_due_[column + 1] / 64; word < width_; ++word) {
      const std::uint64_t holders =
          true_with_[at(2 * column, word)] | true_with_[at(2 * column + 1, word)];
      if ((open_[at(column, word)] & holders) != 0) return true;
    }
    return false;
  }

  void assign(std::size_t column, bool value) {
    const std::size_t row = 2 * column + (value ? 1 : 0);
    for (std::size_t word = first_due_[column + 1] / 64; word < width_; ++word) {
      open_[at(column + 1, word)] = open_[at(column, word)] & ~true_with_[at(row, word)];
    }
  }

  /// Appends the worlds that each open clause due at `depth` allows, and returns the new end. Null
  /// if one of them is false in all.
  Operand* collect(std::size_t depth, Operand* end) const {
    const std::size_t first = first_due_[depth];
    const std::size_t last = first_due_[depth + 1];
    for (std::size_t word = first / 64; 64 * word < last; ++word) {
      std::uint64_t due = open_[at(depth, word)];
      if (word == first / 64) due &= ~std::uint64_t{0} << (first % 64);
      if (word == last / 64) due &= ~(~std::uint64_t{0} << (last % 64));
      for (; due != 0; due &= due - 1) {
        const std::uint32_t allowed = allowed_of_[64 * word + std::countr_zero(due)];
        if (allowed == no_worlds) return nullptr;
        *end++ = {&allowed_[allowed]};
      }
    }
    return end;
  }

  std::size_t clause_count() const { return allowed_of_.size(); }

 private:
  static constexpr std::uint32_t no_worlds = 0;

  std::size_t at(std::size_t row, std::size_t word) const { return row * width_ + word; }

  std::size_t width_ = 0;                  // The words in a set of clauses.
  std::vector<std::size_t> first_due_;     // For each depth; clauses are numbered in this order.
  std::vector<std::uint64_t> true_with_;   // A set for each outer column and value.
  std::vector<std::uint64_t> open_;        // A set for each depth: no outer literal is true.
  std::vector<Worlds> allowed_;            // One for each distinct set of inner literals.
  std::vector<std::uint32_t> allowed_of_;  // For each clause.
};

}  // namespace satkit::table
