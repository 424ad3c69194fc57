#include "engines/linear/relaxation.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/work/pacer.hpp"

namespace satkit::linear {

Relaxation::Relaxation(const Rows& rows, std::uint32_t lowered_row)
    : rows_(rows),
      lowered_row_(lowered_row),
      multipliers_(rows.size()),
      least_room_(std::numeric_limits<double>::infinity()),
      shares_(rows.variables().size()),
      step_sizes_(rows.variables().size()),
      scratch_(rows.variables().size()) {
  coefficients_.reserve(rows.term_count());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    const double unit = rows.mean_weight(row);
    double limit = static_cast<double>(rows.most(row)) / unit;
    for (const LinearTerm term : rows.terms(row)) {
      const double weight = static_cast<double>(term.weight) / unit;
      coefficients_.push_back(term.literal.is_positive() ? weight : -weight);
      if (term.literal.is_negative()) limit -= weight;
      if (row != lowered_row) step_sizes_[term.literal.variable()] += weight;
    }
    limits_.push_back(limit);
  }
  for (double& size : step_sizes_) size = size > 0 ? 1 / size : 1;
  multipliers_[lowered_row] = 1;
  take_round();
}

void Relaxation::run(std::uint64_t steps, const Limits& limits) {
  Pacer pacer(limits);
  for (const std::uint64_t end = steps_ + steps; steps_ < end && !is_done();) {
    take_round();
    if (pacer.should_stop(rows_.term_count())) return;
  }
}

bool Relaxation::is_done() const {
  constexpr std::uint64_t most_rounds = 10'000;
  return rounds_ >= most_rounds || least_room_ <= -1;
}

void Relaxation::take_round() {
  // The weight that each variable has in the sum.
  std::ranges::fill(scratch_, 0);
  double room = 0;
  const double* coefficient = coefficients_.data();
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    const double multiplier = multipliers_[row];
    room += multiplier * limits_[row];
    if (multiplier == 0) {
      coefficient += rows_.terms(row).size();
      continue;
    }
    for (const LinearTerm term : rows_.terms(row))
      scratch_[term.literal.variable()] += multiplier * *coefficient++;
  }
  // Each share moves against that weight. The multipliers answer to where it would be next.
  for (std::uint32_t index = 0; index < shares_.size(); ++index) {
    const Variable variable(index);
    const double weight = scratch_[variable];
    room -= std::min(weight, 0.0);
    const double share = std::clamp(shares_[variable] - step_sizes_[variable] * weight, 0.0, 1.0);
    scratch_[variable] = 2 * share - std::exchange(shares_[variable], share);
  }
  if (room < least_room_) {
    least_room_ = room;
    best_multipliers_ = multipliers_;
  }
  coefficient = coefficients_.data();
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    double excess = -limits_[row];
    for (const LinearTerm term : rows_.terms(row))
      excess += *coefficient++ * scratch_[term.literal.variable()];
    const auto size = static_cast<double>(rows_.terms(row).size());
    if (row != lowered_row_) multipliers_[row] = std::max(0.0, multipliers_[row] + excess / size);
  }
  ++rounds_;
  steps_ += rows_.term_count() + 2 * (rows_.size() + shares_.size());
}

std::vector<std::uint64_t> Relaxation::factors() const {
  // All terms together get about this weight, which leaves a wide margin for rounding.
  constexpr double whole_weight = 0x1p61;
  double weight = 0;
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    weight += best_multipliers_[row] * static_cast<double>(rows_.terms(row).size());
  }
  std::vector<std::uint64_t> factors(rows_.size());
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    factors[row] = static_cast<std::uint64_t>(best_multipliers_[row] / weight * whole_weight /
                                              rows_.mean_weight(row));
  }
  return factors;
}

LinearBound Relaxation::sum(std::uint64_t lowered_most) const {
  const std::vector<std::uint64_t> all = factors();
  LinearBound sum;
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    if (all[row] == 0) continue;
    for (const LinearTerm term : rows_.terms(row))
      sum.terms.push_back({term.literal, all[row] * term.weight});
    sum.most += all[row] * (row == lowered_row_ ? lowered_most : rows_.most(row));
  }
  return normalised(std::move(sum));
}

std::uint64_t Relaxation::least_of_lowered() const {
  const std::vector<std::uint64_t> all = factors();
  PerLiteral<std::uint64_t> weights(2 * rows_.variables().size());
  std::uint64_t others_most = 0;
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    for (const LinearTerm term : rows_.terms(row)) weights[term.literal] += all[row] * term.weight;
    if (row != lowered_row_) others_most += all[row] * rows_.most(row);
  }
  std::uint64_t least = 0;
  for (std::uint32_t index = 0; index < rows_.variables().size(); ++index) {
    const Literal literal{Variable(index)};
    least += std::min(weights[literal], weights[~literal]);
  }
  const std::uint64_t factor = all[lowered_row_];
  return factor == 0 || least <= others_most ? 0 : (least - others_most + factor - 1) / factor;
}

}  // namespace satkit::linear
