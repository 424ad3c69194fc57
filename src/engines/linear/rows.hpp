#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "logic/linear_form.hpp"

namespace satkit::linear {

/// The caps and then the clauses of a linear form, all as caps, in one flat array.
class Rows {
 public:
  /// Throws `Interrupted`.
  Rows(const LinearForm& form, const Limits& limits);

  std::uint32_t size() const { return static_cast<std::uint32_t>(most_.size()); }
  std::size_t term_count() const { return terms_.size(); }
  /// The variables that occur, by the numbers that the terms have for them.
  std::span<const Variable> variables() const { return variables_; }
  bool has_empty_clause() const { return has_empty_clause_; }

  /// Of different variables, and never none.
  std::span<const LinearTerm> terms(std::uint32_t row) const {
    return std::span(terms_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  std::uint64_t most(std::uint32_t row) const { return most_[row]; }
  double mean_weight(std::uint32_t row) const;

 private:
  std::vector<LinearTerm> terms_;
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint64_t> most_;
  std::vector<Variable> variables_;
  bool has_empty_clause_ = false;
};

}  // namespace satkit::linear
