#include "logic/bounds/encoding.hpp"

#include <algorithm>
#include <utility>

#include "logic/bounds/unary_sum.hpp"

namespace satkit {
namespace {

constexpr std::size_t clauses_per_gate = 4;
constexpr std::size_t largest_diagram = 200'000;  // Of one that is asked for.

// A counter has fewer helpers than a network up to about this width. A somewhat wider one is still
// worth its size, as model counters follow it far better.
bool suits_counter(std::size_t input_count, std::size_t width) {
  return width <= 24 || input_count * width <= 24'000;
}

// Search without a proof hardly uses the clauses, so they must not take much longer to make than
// the sum took to read.
std::size_t gate_allowance(const LinearBound& bound) {
  return std::max<std::size_t>(2000, 16 * bound.terms.size());
}

// At least the number of a diagram's nodes for one side. A level has no more than there are open
// demands, or totals of the terms before it.
double most_diagram_nodes(const LinearBound& bound) {
  const auto highest = static_cast<double>(bound.highest_demand());
  auto rest = static_cast<double>(bound.total());
  double nodes = 0;
  double totals = 1;
  double run = 0;  // Of equal weights, which have as many totals as there are counts.
  for (std::size_t level = 0; level < bound.terms.size(); ++level) {
    nodes += std::min({totals, highest, rest});
    const std::uint64_t weight = bound.terms[level].weight;
    run = level > 0 && bound.terms[level - 1].weight == weight ? run + 1 : 1;
    totals = std::min(totals * (run + 1) / run, highest);
    rest -= static_cast<double>(weight);
  }
  return nodes;
}

std::optional<SumCircuit> small_diagram(const LinearBound& bound) {
  // Nodes merge most where the terms are few. With more, it is not worth trying against the odds.
  const std::size_t allowance = gate_allowance(bound);
  if (bound.terms.size() > 20 && most_diagram_nodes(bound) > 3.0 * static_cast<double>(allowance))
    return std::nullopt;
  return decision_diagram(bound, allowance);
}

// Its subtrees must have few totals: few terms must reach the bound, and weights must repeat.
bool may_suit_totalizer(const LinearBound& bound) {
  if (bound.highest_demand() / bound.terms.front().weight > 64) return false;
  std::size_t count = 1;
  for (std::size_t place = 1; place < bound.terms.size(); ++place) {
    count += bound.terms[place].weight != bound.terms[place - 1].weight ? 1 : 0;
  }
  return 3 * count <= bound.terms.size();
}

SumCircuit polynomial_circuit(const LinearBound& bound) {
  return forecast_watchdog(bound) <= gate_allowance(bound) ? polynomial_watchdog(bound)
                                                           : adder_network(bound);
}

}  // namespace

std::uint64_t forecast_helpers(std::size_t item_count, CountRange range) {
  if (is_cheaper_negated(item_count, range.least, range.most))
    range = range.of_negations(item_count);
  // Up to "exactly one" needs no sum, and next to no helpers.
  const std::size_t digits = highest_demand(item_count, range.least, range.most);
  if (digits <= 2) return 0;
  return suits_counter(item_count, digits) ? (item_count - digits) * digits
                                           : forecast_network(item_count, digits);
}

bool is_cheaper_negated(std::uint64_t total, std::uint64_t least, std::uint64_t most) {
  return highest_demand(total, total - most, total - least) < highest_demand(total, least, most);
}

SumCircuit circuit_for_count(std::size_t item_count, CountRange range, BoundEncoding encoding) {
  const bool is_counter =
      encoding == BoundEncoding::counter ||
      (encoding != BoundEncoding::network &&
       suits_counter(item_count, highest_demand(item_count, range.least, range.most)));
  return is_counter ? sequential_counter(item_count, range)
                    : cardinality_network(item_count, range);
}

SumCircuit circuit_for_sum(const LinearBound& bound, BoundEncoding encoding) {
  if (encoding == BoundEncoding::watchdog) return polynomial_watchdog(bound);
  if (encoding == BoundEncoding::adder) return adder_network(bound);
  std::optional<SumCircuit> diagram = encoding == BoundEncoding::diagram
                                          ? decision_diagram(bound, largest_diagram)
                                          : small_diagram(bound);
  return diagram ? std::move(*diagram) : polynomial_circuit(bound);
}

std::variant<SumCircuit, Totalizer> plan_for_sum(const LinearBound& bound, BoundEncoding encoding) {
  if (encoding == BoundEncoding::totalizer && bound.terms.size() > 1) {
    if (auto tree = Totalizer::plan(bound, SumCircuit::most_gates)) return std::move(*tree);
  }
  if (encoding >= BoundEncoding::diagram) return circuit_for_sum(bound, encoding);
  std::optional<SumCircuit> diagram = small_diagram(bound);
  const std::size_t gates = diagram ? diagram->gates().size() : gate_allowance(bound);
  if (may_suit_totalizer(bound)) {
    if (auto tree = Totalizer::plan(bound, clauses_per_gate * gates)) return std::move(*tree);
  }
  return diagram ? std::move(*diagram) : polynomial_circuit(bound);
}

}  // namespace satkit
