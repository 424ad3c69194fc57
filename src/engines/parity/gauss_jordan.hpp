#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engines/cdcl/engine.hpp"
#include "engines/parity/bit_matrix.hpp"
#include "engines/parity/equation.hpp"

namespace satkit::parity {

/// Finds all that equations imply of single variables under a partial assignment. As in Han and
/// Jiang's simplex way, each row has a basic variable that is in no other, and takes an unassigned
/// one in its place when that gets a value. Rows stay valid, so backtracking has nothing to undo.
class GaussJordan final : public cdcl::Theory {
 public:
  /// None of the equations follows from the others.
  explicit GaussJordan(const std::vector<Equation>& equations)
      : variables_(variables_in(equations)),
        matrix_(equations, variables_),
        basics_(equations.size()),
        open_(matrix_.width(), ~Word{0}),
        true_(matrix_.width()) {
    for (std::size_t row = 0; row < equations.size(); ++row) choose_basic(row);
  }

  std::span<const Variable> variables() const override { return variables_; }

  std::uint64_t propagate(std::span<const Truth> values, ClauseSet& clauses) override {
    std::ranges::fill(open_, 0);
    std::ranges::fill(true_, 0);
    for (std::size_t column = 0; column < values.size(); ++column) {
      const std::size_t word = column / BitMatrix::word_size;
      open_[word] |= values[column] == Truth::unassigned ? BitMatrix::bit(column) : 0;
      true_[word] |= values[column] == Truth::is_true ? BitMatrix::bit(column) : 0;
    }
    for (std::size_t row = 0; row < basics_.size(); ++row) {
      if (!is_open(basics_[row])) choose_basic(row);
    }
    forcing_.clear();
    for (std::size_t row = 0; row < basics_.size(); ++row) {
      if (is_open(basics_[row])) {
        if (!has_open_nonbasic(row)) forcing_.push_back(row);
      } else if (is_unmet(row)) {
        forcing_.assign(1, row);
        break;
      }
    }
    for (const std::size_t row : forcing_) explain(row, values, clauses);
    work_ += 2 * values.size() + basics_.size() * (2 + matrix_.width());
    constexpr std::uint64_t words_per_tick = 16;
    return 1 + std::exchange(work_, 0) / words_per_tick;
  }

 private:
  using Word = BitMatrix::Word;

  bool is_open(std::size_t column) const {
    return (open_[column / BitMatrix::word_size] & BitMatrix::bit(column)) != 0;
  }

  // Leaves the row alone if all its variables have values.
  void choose_basic(std::size_t row) {
    for (std::size_t word = 0; word < open_.size(); ++word) {
      const Word choices = matrix_[row][word] & open_[word];
      if (choices == 0) continue;
      basics_[row] = word * BitMatrix::word_size + std::countr_zero(choices);
      for (std::size_t other = 0; other < basics_.size(); ++other) {
        if (other == row || !matrix_.has(other, basics_[row])) continue;
        matrix_.add(other, row);
        work_ += 4 + matrix_.width();
      }
      work_ += basics_.size();
      return;
    }
  }

  bool has_open_nonbasic(std::size_t row) const {
    const std::size_t basic = basics_[row];
    for (std::size_t word = 0; word < open_.size(); ++word) {
      const Word own = word == basic / BitMatrix::word_size ? BitMatrix::bit(basic) : 0;
      if ((matrix_[row][word] & open_[word]) != own) return true;
    }
    return false;
  }

  // Whether the true variables so far have the wrong parity.
  bool is_unmet(std::size_t row) const {
    Word folded = 0;
    for (std::size_t word = 0; word < true_.size(); ++word) {
      folded ^= matrix_[row][word] & true_[word];
    }
    return has_odd_weight(folded) != matrix_.is_odd(row);
  }

  void explain(std::size_t row, std::span<const Truth> values, ClauseSet& clauses) {
    clause_.clear();
    matrix_.for_each_column(row, [&](std::size_t column) {
      const Truth value = values[column];
      clause_.emplace_back(Variable(static_cast<std::uint32_t>(column)),
                           value == Truth::unassigned ? is_unmet(row) : value == Truth::is_false);
    });
    clauses.add(clause_);
    work_ += 64 + 8 * clause_.size();
  }

  std::vector<Variable> variables_;
  BitMatrix matrix_;
  std::vector<std::size_t> basics_;  // A column for each row.
  std::vector<Word> open_;           // The columns without a value.
  std::vector<Word> true_;
  std::vector<std::size_t> forcing_;
  std::vector<Literal> clause_;
  std::uint64_t work_ = 0;  // In words.
};

}  // namespace satkit::parity
