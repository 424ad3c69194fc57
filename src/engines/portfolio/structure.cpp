#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"
#include "engines/portfolio/schedule.hpp"

namespace satkit::portfolio {
namespace {

constexpr std::size_t most_combinatorial_variables = 10'000;

// Shares of the clauses. Units are left aside, since assumptions and cubes add them.
struct Lengths {
  double binary = 0;
  double commonest = 0;
};

Lengths lengths_of(const KB& kb) {
  std::array<std::size_t, 17> counts{};
  for (const ClauseView clause : kb) ++counts[std::min(clause.size(), counts.size() - 1)];
  const double total = static_cast<double>(kb.clause_count() - counts[0] - counts[1]);
  if (total == 0) return {.binary = 1};
  return {static_cast<double>(counts[2]) / total,
          static_cast<double>(*std::max_element(counts.begin() + 2, counts.end())) / total};
}

// Variance over mean of how often the used variables occur: about 1 where chance placed them.
double dispersion_of(const KB& kb) {
  PerVariable<std::uint32_t> degrees(kb.variable_count());
  for (const ClauseView clause : kb) {
    for (const Literal literal : clause) ++degrees[literal.variable()];
  }
  double used = 0;
  double squares = 0;
  for (const double degree : degrees) {
    used += degree > 0 ? 1 : 0;
    squares += degree * degree;
  }
  const auto sum = static_cast<double>(kb.literal_count());
  return squares / sum - sum / used;
}

// How many clauses there are for each set of variables: 1 by chance, 2 where two colours are
// forbidden alike, and 4 or more for parity. Sets are sampled by their hash.
double clauses_per_variable_set(const KB& kb) {
  constexpr std::size_t sample_size = 20'000;
  const std::uint64_t highest_sampled = UINT64_MAX / (1 + kb.clause_count() / sample_size);
  std::vector<std::uint64_t> hashes;
  for (const ClauseView clause : kb) {
    std::uint64_t hash = 0;
    for (const Literal literal : clause) hash += Random(literal.variable().index()).next();
    if (hash <= highest_sampled) hashes.push_back(hash);
  }
  if (hashes.empty()) return static_cast<double>(kb.clause_count());
  std::sort(hashes.begin(), hashes.end());
  const auto distinct = std::unique(hashes.begin(), hashes.end()) - hashes.begin();
  return static_cast<double>(hashes.size()) / static_cast<double>(distinct);
}

}  // namespace

Structure structure_of(const KB& kb) {
  const Lengths lengths = lengths_of(kb);
  const bool is_uniform = lengths.commonest > 0.9;
  const bool is_small = kb.variable_count() <= most_combinatorial_variables;
  if (lengths.binary > 0.05 || !(is_uniform || is_small)) return Structure::structured;
  const double repeats = clauses_per_variable_set(kb);
  if (is_uniform && repeats < 1.1 && dispersion_of(kb) < 2) return Structure::random;
  return is_small && repeats < 2.5 ? Structure::combinatorial : Structure::structured;
}

std::string_view describe(Structure structure) {
  switch (structure) {
    case Structure::random:
      return "the formula looks random, which suits local search and look-ahead";
    case Structure::combinatorial:
      return "the formula is small and has few binary clauses, which may suit any engine";
    case Structure::structured:
      break;
  }
  return "the formula has structure, which suits clause learning";
}

}  // namespace satkit::portfolio
