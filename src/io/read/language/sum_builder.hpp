#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/values/decimal.hpp"
#include "io/read/language/program.hpp"
#include "satkit/formula.hpp"
#include "satkit/objective.hpp"

namespace satkit {

/// Gathers the terms of one comparison or objective, with exact weights. It throws `ValueError` if
/// a total overflows.
class SumBuilder {
 public:
  /// `at` is where it starts in the source.
  SumBuilder(SidesOf purpose, const char* at, std::size_t line);

  /// Multiplies all that comes until `end_term`, whose operands are those from `first_operand` on.
  void scale(Decimal factor, std::size_t first_operand);
  /// Takes those operands. An objective takes the formula too, and leaves it empty.
  void end_term(Formula& formula, std::vector<Formula::Node>& operands);
  void add_constant(Decimal amount);
  /// Starts the next side.
  void compare(SumComparison comparison, Formula& formula);

  bool is_objective() const { return objective_.has_value(); }
  Objective take_objective() { return std::move(objective_).value(); }
  /// `a <= b <= c` is both of its comparisons.
  Formula::Node finish(Formula& formula);

 private:
  struct Side {
    std::vector<Decimal> weights;
    std::vector<Formula::Node> operands;
    Decimal constant;
  };
  struct Scale {
    Decimal factor;
    std::size_t first_operand;
  };

  Decimal checked(const std::optional<Decimal>& result) const;
  void add_cost(Decimal weight, Formula& formula, std::span<const Formula::Node> operands);
  Formula::Node add_comparison(Formula& formula) const;

  const char* at_;
  std::size_t line_;
  std::vector<Scale> scales_{{Decimal{1}, 0}};
  Side left_;
  Side right_;  // The one that is being gathered.
  std::optional<SumComparison> comparison_;
  std::vector<Formula::Node> links_;
  std::optional<Objective> objective_;
};

}  // namespace satkit
