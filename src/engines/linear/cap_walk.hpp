#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "engines/linear/rows.hpp"
#include "satkit/limits.hpp"

namespace satkit::linear {

/// Local search on caps. It picks a broken one and flips the term that does most good, as Walser's
/// WSAT(OIP) does. A cap that stays broken gets a higher price, as in Morris's breakout method.
class CapWalk {
 public:
  CapWalk(const Rows& rows, std::uint64_t seed);

  /// Goes on for about `steps` memory accesses. Returns whether all caps hold.
  bool run(std::uint64_t steps, const Limits& limits);

  /// Of a variable of the rows.
  bool value(Variable variable) const { return is_true_[Literal(variable)] != 0; }
  std::uint64_t steps() const { return steps_; }
  std::uint64_t flips() const { return flips_; }

 private:
  struct Row {
    std::int64_t slack = 0;
    double price = 0;         // Of a unit of excess.
    double unit = 0;          // Its mean weight.
    std::uint32_t place = 0;  // Among the broken ones.
  };
  struct Use {
    std::uint32_t row;
    std::int64_t change;  // In its slack, when the variable becomes true.
  };
  struct Move {
    Literal literal;
    double gain;
  };

  std::span<const Use> uses(Variable variable) const {
    const std::size_t start = starts_[variable.index()];
    return std::span(uses_).subspan(start, starts_[variable.index() + 1] - start);
  }
  static double penalty(const Row& row, std::int64_t slack);
  double gain_of(Literal literal);
  std::optional<Move> best_repair(std::uint32_t row);
  void make_true(Literal literal);
  void step();
  void ease_prices();

  const Rows& rows_;
  Random random_;
  std::vector<Row> states_;
  std::vector<Use> uses_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> broken_;
  PerLiteral<std::uint8_t> is_true_;
  PerVariable<std::uint64_t> flipped_at_;
  std::uint64_t clock_ = 0;  // Counts flips, and steps in which all were too recent.
  std::uint64_t raises_ = 0;
  std::uint64_t flips_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace satkit::linear
