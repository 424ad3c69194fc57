#include "engines/symmetry/graph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "core/numbers/hashing.hpp"

namespace satkit::symmetry {
namespace {

constexpr std::uint64_t unused_colour = 0;

std::uint64_t colour_of(ClauseView clause, const PerLiteral<std::uint64_t>& colours) {
  std::uint64_t sum = 0;
  for (const Literal literal : clause) sum += colours[literal];
  return scramble(sum);
}

// Gives each literal a hash of the clauses that it and its negation are in.
template <typename Clauses>
void recolour(const Clauses& clauses, std::size_t clause_count, PerLiteral<std::uint64_t>& colours,
              EarnedBudget& budget) {
  budget.spend(2 * colours.size());
  PerLiteral<std::uint64_t> sums(colours.size());
  for (std::size_t index = 0; index < clause_count; ++index) {
    budget.spend(3 * clauses[index].size());
    const std::uint64_t colour = colour_of(clauses[index], colours);
    for (const Literal literal : clauses[index]) sums[literal] += colour;
  }
  for (std::uint32_t code = 0; code < colours.size(); ++code) {
    const Literal literal = Literal::from_code(code);
    const bool is_used = sums[literal] != 0 || sums[~literal] != 0;
    colours[literal] = is_used
                           ? scramble(colours[literal] + scramble(sums[literal]) + sums[~literal])
                           : unused_colour;
  }
}

// A little too few, as some collide.
std::size_t count_colours(const PerLiteral<std::uint64_t>& colours) {
  std::vector<bool> is_seen(std::bit_ceil(8 * colours.size()));
  std::size_t count = 0;
  for (const std::uint64_t colour : colours) {
    const std::size_t place = colour & (is_seen.size() - 1);
    if (!is_seen[place]) ++count;
    is_seen[place] = true;
  }
  return count;
}

}  // namespace

bool looks_symmetric(const KB& kb, const Limits& limits) {
  constexpr int most_passes = 5;
  constexpr std::size_t least_mean_class = 3;
  EarnedBudget budget(limits, "steps of the search for symmetry");
  PerLiteral<std::uint64_t> colours(2 * kb.variable_count(), scramble(0));
  std::size_t classes = 1;
  for (int pass = 0; pass < most_passes; ++pass) {
    recolour(kb, kb.clause_count(), colours, budget);
    const std::size_t before = std::exchange(classes, count_colours(colours));
    if (least_mean_class * classes > colours.size()) return false;
    if (classes <= before + before / 50) return true;
  }
  return false;
}

ClauseGraph::ClauseGraph(const ClauseSet& clauses, EarnedBudget& budget)
    : positives_(clauses.variable_count(), absent) {
  constexpr int passes = 3;
  PerLiteral<std::uint64_t> colours(2 * clauses.variable_count(), scramble(0));
  for (int pass = 0; pass < passes; ++pass) recolour(clauses, clauses.size(), colours, budget);
  budget.spend(40 * clauses.variable_count());
  choose_variables(clauses, colours);
  if (variables_.empty()) return;
  // The colours must tell all that the edges to the other variables would.
  recolour(clauses, clauses.size(), colours, budget);
  connect(clauses, colours);
  budget.spend(3 * clauses.literal_count() + 4 * neighbours_.size());
}

void ClauseGraph::choose_variables(const ClauseSet& clauses,
                                   const PerLiteral<std::uint64_t>& colours) {
  std::vector<std::pair<std::uint64_t, Variable>> sorted;
  for (std::uint32_t index = 0; index < clauses.variable_count(); ++index) {
    const Literal literal{Variable(index)};
    if (colours[literal] == unused_colour) continue;
    sorted.emplace_back(colours[literal] + colours[~literal], literal.variable());
  }
  std::ranges::sort(sorted);
  for (std::size_t index = 0; index < sorted.size(); ++index) {
    const auto [colour, variable] = sorted[index];
    if (colours[Literal(variable)] == colours[~Literal(variable)] ||
        (index > 0 && sorted[index - 1].first == colour) ||
        (index + 1 < sorted.size() && sorted[index + 1].first == colour)) {
      variables_.push_back(variable);
    }
  }
  std::ranges::sort(variables_);
  for (Vertex index = 0; index < variables_.size(); ++index) {
    positives_[variables_[index]] = 2 * index;
  }
}

void ClauseGraph::connect(const ClauseSet& clauses, const PerLiteral<std::uint64_t>& colours) {
  for (Vertex next = 0; next < literal_count(); ++next) colours_.push_back(colours[literal(next)]);
  std::vector<std::pair<Vertex, Vertex>> edges;
  const auto is_here = [&](Literal member) { return has(member); };
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const ClauseView clause = clauses[index];
    if (std::ranges::count_if(clause, is_here) < 2) continue;
    if (clause.size() == 2) {
      edges.emplace_back(vertex(clause[0]), vertex(clause[1]));
      continue;
    }
    for (const Literal member : clause) {
      if (has(member)) edges.emplace_back(size(), vertex(member));
    }
    colours_.push_back(colour_of(clause, colours));
  }
  starts_.resize(size() + 1);
  for (const auto& [first, second] : edges) {
    ++starts_[first];
    ++starts_[second];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(2 * edges.size());
  for (const auto& [first, second] : edges) {
    neighbours_[--starts_[first]] = second;
    neighbours_[--starts_[second]] = first;
  }
}

}  // namespace satkit::symmetry
