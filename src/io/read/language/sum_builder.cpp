#include "io/read/language/sum_builder.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace satkit {
namespace {

constexpr std::string_view sum_overflow =
    "overflow: in units of its last decimal place, a weight or a total of this sum needs over 64 "
    "bits";

SumComparison mirrored(SumComparison comparison) {
  using enum SumComparison;
  if (comparison == at_most || comparison == at_least)
    return comparison == at_most ? at_least : at_most;
  if (comparison == less || comparison == greater) return comparison == less ? greater : less;
  return comparison;
}

// The library refuses what is too large, and knows nothing of the text.
template <typename Add>
auto unless_too_large(const char* at, Add add) {
  try {
    return add();
  } catch (const Error&) {
    throw ValueError(at, std::string(sum_overflow));
  }
}

}  // namespace

SumBuilder::SumBuilder(SidesOf purpose, const char* at, std::size_t line) : at_(at), line_(line) {
  if (purpose == SidesOf::minimum) objective_.emplace(Objective::Kind::minimize);
  if (purpose == SidesOf::maximum) objective_.emplace(Objective::Kind::maximize);
}

Decimal SumBuilder::checked(const std::optional<Decimal>& result) const {
  if (!result) throw ValueError(at_, std::string(sum_overflow));
  return *result;
}

void SumBuilder::scale(Decimal factor, std::size_t first_operand) {
  scales_.push_back({checked(product_of(scales_.back().factor, factor)), first_operand});
}

void SumBuilder::end_term(Formula& formula, std::vector<Formula::Node>& operands) {
  const auto [weight, first] = scales_.back();
  scales_.pop_back();
  const std::span<const Formula::Node> own = std::span(operands).subspan(first);
  if (objective_) {
    add_cost(weight, formula, own);
  } else {
    right_.operands.insert(right_.operands.end(), own.begin(), own.end());
    right_.weights.resize(right_.operands.size(), weight);
  }
  operands.resize(first);
}

void SumBuilder::add_cost(Decimal weight, Formula& formula,
                          std::span<const Formula::Node> operands) {
  Objective& objective = objective_.value();
  weight = weight.shortened();
  for (const Formula::Node operand : operands) {
    unless_too_large(at_, [&] {
      if (const std::optional<Literal> literal = formula.as_literal(operand)) {
        return objective.add({weight.units, weight.places}, ClauseView(&*literal, 1), line_);
      }
      Formula own = formula;
      if (own.root() != operand) own.add(Connective::conjunction, {operand});
      objective.add({weight.units, weight.places}, std::move(own), line_);
    });
  }
  formula = {};
}

void SumBuilder::add_constant(Decimal amount) {
  amount = checked(product_of(scales_.back().factor, amount));
  if (!objective_) {
    right_.constant = checked(sum_of(right_.constant, amount));
    return;
  }
  amount = amount.shortened();
  unless_too_large(at_, [&] { objective_->add_constant({amount.units, amount.places}); });
}

void SumBuilder::compare(SumComparison comparison, Formula& formula) {
  if (comparison_) links_.push_back(add_comparison(formula));
  comparison_ = comparison;
  left_ = std::exchange(right_, {});
}

Formula::Node SumBuilder::finish(Formula& formula) {
  links_.push_back(add_comparison(formula));
  return links_.size() == 1 ? links_.front() : formula.add(Connective::conjunction, links_);
}

// All terms go to one side, and all constants to the other.
Formula::Node SumBuilder::add_comparison(Formula& formula) const {
  const bool is_mirrored = left_.operands.empty() && !right_.operands.empty();
  const Side& added = is_mirrored ? right_ : left_;
  const Side& subtracted = is_mirrored ? left_ : right_;
  std::vector<Decimal> numbers = added.weights;
  for (const Decimal weight : subtracted.weights)
    numbers.push_back(checked(difference_of({}, weight)));
  numbers.push_back(checked(difference_of(subtracted.constant, added.constant)));

  // Zeros such as that of 3.10 are kept for printing, unless they cost the range.
  constexpr std::int64_t roomy = std::int64_t{1} << 32;
  unsigned places = std::ranges::max(numbers, {}, &Decimal::places).places;
  if (std::ranges::any_of(numbers, [&](Decimal number) {
        const std::int64_t units = number.units_at(places).value_or(roomy);
        return units >= roomy || units <= -roomy;
      })) {
    for (Decimal& number : numbers) number = number.shortened();
    places = std::ranges::max(numbers, {}, &Decimal::places).places;
  }
  WeightedSum sum{.decimal_places = places};
  sum.comparison = is_mirrored ? mirrored(comparison_.value()) : comparison_.value();
  sum.weights.reserve(numbers.size());
  for (const Decimal number : numbers) {
    const std::optional<std::int64_t> units = number.units_at(places);
    if (!units) throw ValueError(at_, std::string(sum_overflow));
    sum.weights.push_back(*units);
  }
  sum.bound = sum.weights.back();
  sum.weights.pop_back();
  std::vector<Formula::Node> operands = added.operands;
  operands.insert(operands.end(), subtracted.operands.begin(), subtracted.operands.end());
  return unless_too_large(at_, [&] { return formula.add_sum(std::move(sum), operands); });
}

}  // namespace satkit
