#include "engines/lookahead/heuristics.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

namespace satkit::lookahead {
namespace {

// What a clause counts for, beside one of three literals.
constexpr float binary_factor = 6;
constexpr float learned_factor = 0.15F;
constexpr float longer_factor = 0.25F;  // For each further literal.
// The mean weight is about 1.
constexpr float least_weight = 0.04F;
constexpr float most_weight = 30;

constexpr std::array<float, NodeFormula::longest_short + 2> length_factors() {
  std::array<float, NodeFormula::longest_short + 2> factors{0, 0, binary_factor, 1};
  for (std::size_t length = 4; length < factors.size(); ++length) {
    factors[length] = factors[length - 1] * longer_factor;
  }
  return factors;
}

void sum_support(NodeFormula& residual) {
  constexpr auto factors = length_factors();
  std::fill(residual.support.begin(), residual.support.end(), 0.0F);
  float* const support = residual.support.data();
  const float* const weights = residual.weights.data();
  residual.for_each_short<2, NodeFormula::longest_short>([&](auto clause) {
    float product = factors[clause.size()];
    for (const Literal literal : clause) product *= weights[literal.code()];
    for (const Literal literal : clause) support[literal.code()] += product;
  });
  residual.for_each_learned([&](auto clause) {
    const float product = learned_factor * weights[clause[0].code()] * weights[clause[1].code()];
    for (const Literal literal : clause) support[literal.code()] += product;
  });
  residual.for_each_long([&](ClauseView clause) {
    const float share = factors.back() / static_cast<float>(clause.size());
    for (const Literal literal : clause) support[literal.code()] += share * weights[literal.code()];
  });
}

// A clause counts this many times as much for each literal that it is shorter.
constexpr float shortening = 5;

constexpr float scale_for(std::size_t length) {
  float scale = 1;
  for (; length > 3; --length) scale /= shortening;
  return scale;
}

constexpr std::size_t measured_variable_count = 8;
constexpr std::size_t premise_count = 4;
constexpr float trigger_decay = 0.95F;
// The weight decides where nothing is shortened, as among binary and long clauses.
constexpr float weight_in_measure = 0.015F;

}  // namespace
void refine_weights(NodeFormula& residual) {
  sum_support(residual);
  PerLiteral<float>& weights = residual.weights;
  float total = 0;
  for (std::uint32_t index = 0; index < residual.variable_count(); ++index) {
    const Literal literal{Variable(index)};
    // A literal's own weight is a factor of all its support, so it divides out.
    const float if_false = residual.support[literal] / weights[literal];
    const float if_true = residual.support[~literal] / weights[~literal];
    weights[literal] = if_true;
    weights[~literal] = if_false;
    total += if_true + if_false;
  }
  const float scale =
      total > 0 ? (1 - least_weight) * static_cast<float>(weights.size()) / total : 0;
  for (float& weight : weights) weight = std::min(least_weight + scale * weight, most_weight);
}

// A counting sort on the leading bits of the score, which are its logarithm.
template <typename Item>
std::span<const Item> Preselection<Item>::best(const NodeFormula& residual, std::size_t count) {
  constexpr bool of_literals = std::is_same_v<Item, Literal>;
  constexpr int grade_count = 128;
  constexpr int dropped_bits = 20;
  constexpr int top = std::bit_cast<int>(256.0F) >> dropped_bits;
  const float* const weights = residual.weights.data();
  std::array<std::uint32_t, grade_count> starts{};
  grades_.resize(residual.variable_count() * (of_literals ? 2 : 1));
  ranked_.resize(grades_.size());
  for (std::size_t index = 0; index < grades_.size(); ++index) {
    const float score = of_literals ? weights[index] : weights[2 * index] * weights[2 * index + 1];
    const int grade = top - (std::bit_cast<int>(score) >> dropped_bits);
    grades_[index] = static_cast<std::uint8_t>(std::clamp(grade, 0, grade_count - 1));
  }
  for (const std::uint8_t grade : grades_) ++starts[grade];
  std::uint32_t sum = 0;
  for (std::uint32_t& start : starts) start = std::exchange(sum, sum + start);
  for (std::uint32_t index = 0; index < grades_.size(); ++index) {
    Item& place = ranked_[starts[grades_[index]]++];
    if constexpr (of_literals) {
      place = Literal::from_code(index);
    } else {
      place = Variable(index);
    }
  }
  return {ranked_.data(), std::min(count, ranked_.size())};
}

template class Preselection<Variable>;
template class Preselection<Literal>;

void ProbeHeuristic::set_factors(const NodeFormula& residual, const PerLiteral<Lanes>& implied,
                                 std::size_t first_lane) {
  using Masks = std::int32_t __attribute__((vector_size(sizeof(Floats))));
  constexpr Masks lane_bits{1, 2, 4, 8, 16, 32, 64, 128};
  const std::size_t word = first_lane / Lanes::word_size;
  const std::size_t shift = first_lane % Lanes::word_size;
  for (std::uint32_t index = 0; index < residual.variable_count(); ++index) {
    const Literal literal{Variable(index)};
    const auto true_bits = static_cast<std::int32_t>(implied[literal].words[word] >> shift);
    const auto false_bits = static_cast<std::int32_t>(implied[~literal].words[word] >> shift);
    const Masks is_free = (lane_bits & (true_bits | false_bits)) == 0;
    const auto set = [&](Literal side, std::int32_t bits_where_false) {
      const Floats if_free = is_free ? Floats{} + residual.weights[side] : Floats{};
      const Masks is_false = (lane_bits & bits_where_false) != 0;
      factors_[side] = {is_false ? Floats{} + shortening : if_free, if_free};
    };
    set(literal, false_bits);
    set(~literal, true_bits);
  }
}

// A clause's product is zero if it is true, and grows with each false literal. Taking away the
// product over free literals alone cancels the clauses that the probe did not touch.
std::array<float, ProbeHeuristic::width> ProbeHeuristic::measure_lanes(
    const NodeFormula& residual, const PerLiteral<Lanes>& implied, std::size_t first_lane) {
  factors_.resize(implied.size());
  std::array<float, width> measures{};
  run_vectorized([&] {
    set_factors(residual, implied, first_lane);
    Floats sum{};
    const Factors* const factors = factors_.data();
    residual.for_each_short<3, NodeFormula::longest_short>([&](auto clause) {
      constexpr float scale = scale_for(decltype(clause)::extent);
      Floats unless_true = factors[clause[0].code()].unless_true;
      Floats if_free = factors[clause[0].code()].if_free;
      for (const Literal literal : clause.template subspan<1>()) {
        unless_true *= factors[literal.code()].unless_true;
        if_free *= factors[literal.code()].if_free;
      }
      sum += (unless_true - if_free) * scale;
    });
    std::memcpy(measures.data(), &sum, sizeof sum);
  });
  return measures;
}

void ProbeHeuristic::measure(const NodeFormula& residual, const LaneProber& prober,
                             std::span<const Variable> candidates, Pacer& pacer) {
  const std::size_t lane_count = 2 * std::min(candidates.size(), measured_variable_count);
  probes_.clear();
  for (std::size_t first = 0; first < lane_count; first += width) {
    pacer.throw_if_stopped(residual.literal_count());
    const auto measures = measure_lanes(residual, prober.implied(), first);
    ticks_ += residual.literal_count() + 2 * residual.variable_count();
    for (std::size_t lane = first; lane < std::min(first + width, lane_count); ++lane) {
      const Literal literal(candidates[lane / 2], lane % 2 == 0);
      const float prior = weight_in_measure * residual.weights[literal];
      probes_.push_back({literal, measures[lane - first] + prior});
    }
  }
}

Literal ProbeHeuristic::decision() const {
  const auto product = [this](std::size_t at) {
    return probes_[at].measure * probes_[at + 1].measure;
  };
  std::size_t best = 0;
  for (std::size_t at = 2; at < probes_.size(); at += 2) {
    if (product(at) > product(best)) best = at;
  }
  return probes_[best + (probes_[best].measure <= probes_[best + 1].measure ? 0 : 1)].literal;
}

// The trigger adapts as Heule and van Maaren's does: it rises to a measure that was not enough,
// and sinks while it is not reached.
std::span<const Literal> ProbeHeuristic::premises() {
  const auto is_stronger = [](const Probe& left, const Probe& right) {
    return std::pair(left.measure, left.literal) > std::pair(right.measure, right.literal);
  };
  strongest_.resize(std::min(probes_.size(), premise_count));
  std::partial_sort_copy(probes_.begin(), probes_.end(), strongest_.begin(), strongest_.end(),
                         is_stronger);
  premises_.clear();
  trigger_ *= trigger_decay;
  if (strongest_.back().measure <= trigger_) return {};
  for (const Probe& probe : strongest_) premises_.push_back(probe.literal);
  return premises_;
}

void ProbeHeuristic::adapt(bool refuted) {
  if (!refuted) trigger_ = strongest_.back().measure;
}

}  // namespace satkit::lookahead
