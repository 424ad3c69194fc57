#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/parity/equation.hpp"

namespace satkit::parity {

/// The variables of the equations, ascending.
inline std::vector<Variable> variables_in(const std::vector<Equation>& equations) {
  PerVariable<bool> occurs;
  for (const Equation& equation : equations) {
    for (const Variable variable : equation.variables) {
      if (variable.index() >= occurs.size()) occurs.resize(variable.index() + 1);
      occurs[variable] = true;
    }
  }
  std::vector<Variable> variables;
  for (std::uint32_t index = 0; index < occurs.size(); ++index) {
    if (occurs[Variable(index)]) variables.emplace_back(index);
  }
  return variables;
}

/// Equations as rows of bits. Only their own variables have a column, so rows stay short: unlike
/// `DenseKb`, this renumbering leaves out variables that other clauses use.
class BitMatrix {
 public:
  using Word = std::uint64_t;
  static constexpr std::size_t word_size = 64;

  static constexpr std::size_t words_for(std::size_t columns) { return columns / word_size + 1; }
  static constexpr Word bit(std::size_t column) { return Word{1} << column % word_size; }

  /// `columns` are the equations' variables, in any order.
  BitMatrix(const std::vector<Equation>& equations, const std::vector<Variable>& columns)
      : width_(words_for(columns.size())), words_(equations.size() * width_) {
    PerVariable<std::uint32_t> column_of(columns.empty() ? 0
                                                         : std::ranges::max(columns).index() + 1);
    for (std::uint32_t column = 0; column < columns.size(); ++column) {
      column_of[columns[column]] = column;
    }
    for (std::size_t row = 0; row < equations.size(); ++row) {
      for (const Variable variable : equations[row].variables) {
        words_[row * width_ + column_of[variable] / word_size] |= bit(column_of[variable]);
      }
      is_odd_.push_back(equations[row].is_odd ? 1 : 0);
    }
  }

  /// Of a row, in words.
  std::size_t width() const { return width_; }

  std::span<const Word> operator[](std::size_t row) const {
    return {words_.data() + row * width_, width_};
  }
  bool has(std::size_t row, std::size_t column) const {
    return ((*this)[row][column / word_size] & bit(column)) != 0;
  }
  bool is_odd(std::size_t row) const { return is_odd_[row] != 0; }

  /// `source` has nothing before `first_word`.
  void add(std::size_t target, std::size_t source, std::size_t first_word = 0) {
    Word* const first = words_.data() + target * width_;
    const std::span<const Word> added = (*this)[source];
    for (std::size_t word = first_word; word < added.size(); ++word) first[word] ^= added[word];
    is_odd_[target] ^= is_odd_[source];
  }

  template <typename Visitor>
  void for_each_column(std::size_t row, Visitor visit) const {
    for (std::size_t word = 0; word < width_; ++word) {
      for (Word bits = (*this)[row][word]; bits != 0; bits &= bits - 1) {
        visit(word * word_size + std::countr_zero(bits));
      }
    }
  }

 private:
  std::size_t width_;
  std::vector<Word> words_;
  std::vector<std::uint8_t> is_odd_;
};

}  // namespace satkit::parity
