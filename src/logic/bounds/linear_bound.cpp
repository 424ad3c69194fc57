#include "logic/bounds/linear_bound.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace satkit {
namespace {

LinearBound constant_bound(bool value) { return {{}, value ? 0U : 1U, 0}; }

// For a weight that is sure to be among the true ones. Returns whether the range has room for it.
bool subtract_from_range(LinearBound& bound, std::uint64_t weight) {
  if (weight > bound.most) return false;
  bound.least -= std::min(bound.least, weight);
  bound.most -= weight;
  return true;
}

// Of `3 x + 5 ~x`, 3 is sure and `2 ~x` is left. Returns the weight that is sure.
std::uint64_t merge_variables(std::vector<LinearTerm>& terms) {
  if (!std::ranges::is_sorted(terms, {}, &LinearTerm::literal))
    std::ranges::sort(terms, {}, &LinearTerm::literal);
  std::vector<LinearTerm> merged;
  merged.reserve(terms.size());
  std::uint64_t sure = 0;
  for (const LinearTerm term : terms) {
    if (merged.empty() || merged.back().literal.variable() != term.literal.variable()) {
      merged.push_back(term);
    } else if (LinearTerm& known = merged.back(); known.literal == term.literal) {
      known.weight += term.weight;
    } else {
      const std::uint64_t shared = std::min(known.weight, term.weight);
      sure += shared;
      known = known.weight > term.weight ? known : term;
      known.weight -= shared;
    }
  }
  std::erase_if(merged, [](LinearTerm term) { return term.weight == 0; });
  terms = std::move(merged);
  return sure;
}

// A term that decides the matter alone does so with less weight too.
void saturate(LinearBound& bound) {
  const bool is_capped = bound.most < bound.total();
  const std::uint64_t enough = is_capped ? bound.most + 1 : bound.least;
  for (LinearTerm& term : bound.terms) term.weight = std::min(term.weight, enough);
  if (!is_capped) bound.most = bound.total();
}

// Returns whether there was one.
bool divide_by_common_factor(LinearBound& bound) {
  std::uint64_t factor = 0;
  for (const LinearTerm term : bound.terms) {
    factor = std::gcd(factor, term.weight);
    if (factor == 1) return false;
  }
  for (LinearTerm& term : bound.terms) term.weight /= factor;
  bound.least = bound.least / factor + (bound.least % factor != 0 ? 1 : 0);
  bound.most /= factor;
  return true;
}

// As in `10 a + 11 b + 12 c >= 20`, which takes any two.
void count_if_weights_do_not_matter(LinearBound& bound) {
  const std::size_t size = bound.terms.size();
  CountRange counts{size + 1, 0};
  std::uint64_t lightest = 0;
  std::uint64_t heaviest = 0;
  for (std::size_t count = 0; count <= size; ++count) {
    if (count > 0) {
      lightest += bound.terms[size - count].weight;
      heaviest += bound.terms[count - 1].weight;
    }
    if (heaviest < bound.least || lightest > bound.most) continue;
    if (lightest < bound.least || heaviest > bound.most) return;
    counts = {std::min(counts.least, count), count};
  }
  for (LinearTerm& term : bound.terms) term.weight = 1;
  std::ranges::sort(bound.terms, {}, &LinearTerm::literal);
  bound.least = counts.least;
  bound.most = counts.most;
}

}  // namespace

std::uint64_t LinearBound::total() const {
  std::uint64_t sum = 0;
  for (const LinearTerm term : terms) sum += term.weight;
  return sum;
}

std::vector<Literal> LinearBound::literals() const {
  std::vector<Literal> all;
  all.reserve(terms.size());
  for (const LinearTerm term : terms) all.push_back(term.literal);
  return all;
}

void LinearBound::negate_terms() {
  for (LinearTerm& term : terms) term.literal = ~term.literal;
  const std::uint64_t sum = total();
  least = sum - std::exchange(most, sum - least);
}

LinearBound normalised(LinearBound bound) {
  if (!subtract_from_range(bound, merge_variables(bound.terms))) return constant_bound(false);
  bound.most = std::min(bound.most, bound.total());
  if (bound.least == 0 && bound.most == bound.total()) return constant_bound(true);
  do {
    if (bound.is_empty()) return constant_bound(false);
    for (int side = 0; side < 2; ++side) {
      saturate(bound);
      if (bound.is_empty()) return constant_bound(false);
      bound.negate_terms();
    }
  } while (divide_by_common_factor(bound));
  if (!std::ranges::is_sorted(bound.terms, std::ranges::greater(), &LinearTerm::weight))
    std::ranges::stable_sort(bound.terms, std::ranges::greater(), &LinearTerm::weight);
  if (!bound.is_cardinality()) count_if_weights_do_not_matter(bound);
  if (bound.is_empty()) return constant_bound(false);
  return bound;
}

LinearBound normalised(std::span<const Literal> literals, std::span<const std::int64_t> weights,
                       TotalRange range) {
  LinearBound bound;
  bound.terms.reserve(literals.size());
  TotalRange possible;
  for (std::size_t index = 0; index < literals.size(); ++index) {
    const std::int64_t weight = weights[index];
    (weight < 0 ? possible.least : possible.most) += weight;
    bound.terms.push_back({weight < 0 ? ~literals[index] : literals[index],
                           static_cast<std::uint64_t>(weight < 0 ? -weight : weight)});
  }
  range = range & possible;
  if (range.is_empty()) return constant_bound(false);
  // The differences fit, if only without a sign.
  bound.least =
      static_cast<std::uint64_t>(range.least) - static_cast<std::uint64_t>(possible.least);
  bound.most = static_cast<std::uint64_t>(range.most) - static_cast<std::uint64_t>(possible.least);
  return normalised(std::move(bound));
}

std::vector<Literal> extract_forced(LinearBound& bound) {
  std::vector<Literal> forced;
  std::uint64_t total = bound.total();
  for (const LinearTerm term : bound.terms) {
    if (bound.least > total) break;
    if (term.weight > bound.most) {
      forced.push_back(~term.literal);
    } else if (term.weight > total - bound.least) {
      forced.push_back(term.literal);
      subtract_from_range(bound, term.weight);
    } else {
      break;
    }
    total -= term.weight;
  }
  if (forced.empty()) return forced;
  bound.terms.erase(bound.terms.begin(), bound.terms.begin() + std::ssize(forced));
  bound = normalised(std::move(bound));
  return forced;
}

}  // namespace satkit
