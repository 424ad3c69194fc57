#pragma once

#include <cstdint>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/linear/rows.hpp"
#include "satkit/limits.hpp"

namespace satkit::linear {

/// Looks for multiples of the caps whose sum says what none says alone: that a budget cannot pay
/// for the shifts, or which items a knapsack cannot do without (Glover's surrogate constraint).
///
/// The multipliers are Lagrange's for keeping one cap as low as the others allow, with variables
/// from 0 to 1. They come from the primal-dual steps of Pock and Chambolle, and may be rough, as
/// the sum is worked out exactly and follows from the caps whatever they are.
class Relaxation {
 public:
  Relaxation(const Rows& rows, std::uint32_t lowered_row);

  /// Goes on for about `steps` memory accesses.
  void run(std::uint64_t steps, const Limits& limits);
  std::uint64_t steps() const { return steps_; }
  bool is_done() const;

  /// How much room the sum leaves, in mean weights of the lowered cap. Below 0 it cannot hold.
  double room() const { return least_room_; }
  /// Normalised, over the variables of the rows.
  LinearBound sum() const { return sum(rows_.most(lowered_row_)); }
  /// The same, as if the lowered cap were so tight.
  LinearBound sum(std::uint64_t lowered_most) const;
  /// By the sum, the lowered cap's true terms weigh at least this.
  std::uint64_t least_of_lowered() const;

 private:
  void take_round();
  std::vector<std::uint64_t> factors() const;

  const Rows& rows_;
  std::uint32_t lowered_row_;
  // The rows over variables, scaled to a mean weight of 1.
  std::vector<double> coefficients_;
  std::vector<double> limits_;
  std::vector<double> multipliers_;
  std::vector<double> best_multipliers_;
  double least_room_;
  PerVariable<double> shares_;  // How true each variable is.
  PerVariable<double> step_sizes_;
  PerVariable<double> scratch_;
  std::uint64_t rounds_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace satkit::linear
