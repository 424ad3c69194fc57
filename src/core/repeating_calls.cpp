#include "core/repeating_calls.hpp"

#include <span>

namespace satkit {

RepeatingCalls::RepeatingCalls(const Formula& formula)
    : formula_(formula), printed_size_(measure()) {
  constexpr double tolerated_growth = 4;
  is_needed_ = printed_size_ > tolerated_growth * static_cast<double>(formula.size());
  if (is_needed_) printed_size_ = measure();
}

std::optional<RepeatingCalls::Found> RepeatingCalls::at(Formula::Node node) const {
  const std::span<const Formula::Node> links = formula_.operands(node);
  if (!is_needed_ || formula_.connective(node) != Connective::conjunction || links.size() < 2) {
    return std::nullopt;
  }
  const auto pair_of = [this](Formula::Node link, Connective connective) {
    const bool fits =
        formula_.connective(link) == connective && formula_.operands(link).size() == 2;
    return formula_.operands(link).first(fits ? 2 : 0);
  };
  const std::span then = pair_of(links[0], Connective::implication);
  const std::span otherwise = pair_of(links[1], Connective::disjunction);
  if (links.size() == 2 && !then.empty() && !otherwise.empty() && then[0] == otherwise[0]) {
    return Found{"ite", {then[0], then[1], otherwise[1]}};
  }
  Found chain{"equivalent"};
  for (const Formula::Node link : links) {
    const std::span sides = pair_of(link, Connective::equivalence);
    if (sides.empty() || (!chain.items.empty() && chain.items.back() != sides[0]))
      return std::nullopt;
    if (chain.items.empty()) chain.items.push_back(sides[0]);
    chain.items.push_back(sides[1]);
  }
  return chain;
}

double RepeatingCalls::measure() const {
  std::vector<double> sizes(formula_.size());
  for (Formula::Node node; node.index < formula_.size(); ++node.index) {
    const std::optional<Found> call = at(node);
    const std::span<const Formula::Node> operands =
        call ? std::span(call->items) : formula_.operands(node);
    if (operands.empty()) sizes[node.index] = 1;
    for (const Formula::Node operand : operands) sizes[node.index] += sizes[operand.index];
  }
  return sizes[formula_.root().index];
}

}  // namespace satkit
