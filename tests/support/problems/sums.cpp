#include "support/problems/sums.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "satkit/normal_forms.hpp"

namespace satkit::test {

WeightedSum random_weighted_sum(Random& random, std::size_t size) {
  const std::uint64_t largest = std::min(1ULL << 60, (1ULL << 63) / (size + 1));
  const std::uint64_t spread =
      std::array<std::uint64_t, 5>{3, 12, 1000, 4, largest}[random.below(5)];
  const std::uint64_t base = spread == 4 ? random.next() % (largest - spread) : 0;
  const std::int64_t factor = spread == 12 && random.coin() ? 6 : 1;
  const double negative_share = random.coin() ? 0 : 0.4;
  WeightedSum sum{.comparison = static_cast<SumComparison>(random.below(6))};
  while (sum.weights.size() < size) {
    const auto weight = factor * static_cast<std::int64_t>(base + random.next() % (spread + 1));
    sum.weights.push_back(random.chance(negative_share) ? -weight : weight);
    if (random.coin()) sum.bound += sum.weights.back();
  }
  if (random.coin()) sum.bound += static_cast<std::int64_t>(random.below(3)) - 1;
  if (random.chance(0.02)) sum.bound = random.coin() ? INT64_MAX : -INT64_MAX;
  return sum;
}

Formula random_formula_with_sums(Random& random, std::size_t variables, std::size_t depth) {
  using enum Connective;
  if (depth == 0) return Formula(Literal(Variable(random.below(variables)), random.chance(0.7)));
  const Connective connective =
      std::array{sum,      sum,         sum,         sum,         at_most,
                 negation, equivalence, implication, conjunction, disjunction}[random.below(10)];
  const bool is_wide = connective == sum || connective == at_most;
  Formula formula;
  std::vector<Formula::Node> operands(is_wide ? random.below(10) : connective == negation ? 1 : 2);
  for (Formula::Node& operand : operands) {
    const std::size_t below = is_wide && random.chance(0.85) ? 0 : depth - 1;
    operand = formula.add_formula(random_formula_with_sums(random, variables, below));
  }
  if (connective == sum) {
    formula.add_sum(random_weighted_sum(random, operands.size()), operands);
  } else if (connective == at_most) {
    formula.add_cardinality(at_most, static_cast<std::int32_t>(operands.size() / 2), operands);
  } else {
    formula.add(connective, operands);
  }
  return formula;
}

Formula sum_of(const WeightedSum& sum, std::span<const Literal> literals) {
  Formula formula;
  std::vector<Formula::Node> operands;
  operands.reserve(literals.size());
  for (const Literal literal : literals) operands.push_back(formula.add_literal(literal));
  formula.add_sum(sum, operands);
  return formula;
}

Knapsack::Knapsack(Random& random, std::size_t size, std::uint32_t largest) {
  while (values_.size() < size) {
    values_.push_back(1 + random.below(largest));
    weights_.weights.push_back(1 + random.below(largest));
    weights_.bound += weights_.weights.back();
  }
  weights_.bound /= 2;
}

std::int64_t Knapsack::best_value() const {
  std::vector<std::int64_t> best(static_cast<std::size_t>(weights_.bound) + 1);
  for (std::size_t good = 0; good < values_.size(); ++good) {
    const auto weight = static_cast<std::size_t>(weights_.weights[good]);
    for (std::size_t room = best.size(); room-- > weight;)
      best[room] = std::max(best[room], best[room - weight] + values_[good]);
  }
  return best.back();
}

KB Knapsack::worth_at_least(std::int64_t value) const {
  std::vector<Literal> goods;
  goods.reserve(values_.size());
  for (std::uint32_t good = 0; good < values_.size(); ++good) goods.emplace_back(Variable(good));
  KB kb;
  tell(kb, sum_of(weights_, goods));
  tell(kb, sum_of({values_, SumComparison::at_least, value}, goods));
  return kb;
}

}  // namespace satkit::test
