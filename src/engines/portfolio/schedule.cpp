#include "engines/portfolio/schedule.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/numbers/random.hpp"

namespace satkit::portfolio {
namespace {

constexpr Effort shortest_turn = 250'000;
constexpr Effort longest_turn = 128'000'000;
constexpr Effort turn_alone = 10'000'000'000;
constexpr double setup_effort_per_literal = 30;
// Past these sizes an engine with a small share would get nowhere, and only take memory.
constexpr std::size_t most_literals_for_local = 2'000'000;
constexpr std::size_t most_variables_for_local = 10'000;
constexpr std::size_t most_variables_for_lookahead = 3'000;
constexpr std::size_t most_literals_for_lookahead = 300'000;

// On a random formula one of local search and look-ahead leads, and the other has up to this share.
constexpr double trailing_share = 0.1;

// Where local search suits a small structured formula at all, it tends to need only moments. So it
// has them early.
constexpr Effort early_local_effort = 20'000'000;
constexpr double early_local_share = 0.15;
constexpr std::size_t most_literals_for_early_local = 100'000;

PerEngine<double> opening_shares(Structure structure, unsigned thread, unsigned thread_count) {
  switch (structure) {
    case Structure::random:
      return {.cdcl = thread == 0 ? 0.025 : 0, .lookahead = trailing_share, .local = 1};
    case Structure::combinatorial:
      return {.cdcl = 1, .lookahead = 0.15, .local = 0.15};
    case Structure::structured:
      break;
  }
  if (thread + 1 < thread_count) return {.cdcl = 1};
  const double boost = std::min(thread_count * thread_count, 40U);
  return {.cdcl = 1, .lookahead = 0.003 * boost, .local = 0.015 * boost};
}

constexpr std::size_t most_combinatorial_variables = 10'000;
// Bounds on the measures below, each between the values that two kinds of formula have.
constexpr double least_uniform_share = 0.9;
constexpr double most_binary_share = 0.05;
constexpr double most_chance_dispersion = 2;
constexpr double most_chance_repeats = 1.1;
constexpr double least_parity_repeats = 2.5;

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
  const bool is_uniform = lengths.commonest > least_uniform_share;
  const bool is_small = kb.variable_count() <= most_combinatorial_variables;
  if (lengths.binary > most_binary_share || !(is_uniform || is_small)) return Structure::structured;
  const double repeats = clauses_per_variable_set(kb);
  if (is_uniform && repeats < most_chance_repeats && dispersion_of(kb) < most_chance_dispersion)
    return Structure::random;
  return is_small && repeats < least_parity_repeats ? Structure::combinatorial
                                                    : Structure::structured;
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

TurnSchedule::TurnSchedule(EngineKind engine) : is_alone_(true) {
  shares_[engine] = 1;
  later_local_share_ = shares_.local;
}

TurnSchedule::TurnSchedule(const KB& kb, Structure structure, unsigned thread,
                           unsigned thread_count)
    : shares_(opening_shares(structure, thread, thread_count)) {
  if (structure != Structure::random && (kb.literal_count() > most_literals_for_local ||
                                         kb.variable_count() > most_variables_for_local)) {
    shares_.local = 0;
  }
  if (kb.variable_count() > most_variables_for_lookahead ||
      (structure != Structure::random && kb.literal_count() > most_literals_for_lookahead)) {
    shares_.lookahead = 0;
  }
  later_local_share_ = shares_.local;
  if (includes(EngineKind::local) && kb.literal_count() <= most_literals_for_early_local) {
    shares_.local = std::max(shares_.local, early_local_share);
  }
  follows_lookahead_ = structure == Structure::random && includes(EngineKind::lookahead);
  // Set-up is charged beforehand, so an engine with a small share is not even built on easy input.
  const double setup =
      shortest_turn + setup_effort_per_literal * static_cast<double>(kb.literal_count());
  for (const EngineKind engine : searching_engines) {
    if (includes(engine)) passes_[engine] = setup / shares_[engine];
  }
  // With its tiny share, look-ahead is worth its memory only once that pays for some dozen nodes.
  if (structure == Structure::structured && includes(EngineKind::lookahead)) {
    passes_.lookahead += 1000 * static_cast<double>(kb.literal_count()) / shares_.lookahead;
  }
  // The first turn of clause learning includes its preprocessing, which cannot be cut short.
  constexpr double preprocessing = 20e6;
  if (structure == Structure::random && includes(EngineKind::cdcl)) {
    passes_.cdcl += preprocessing / shares_.cdcl;
  }
}

void TurnSchedule::set_share(EngineKind engine, double share) {
  passes_[engine] = passes_[next().engine];
  shares_[engine] = share;
}

TurnSchedule::Turn TurnSchedule::next() const {
  std::optional<EngineKind> first;
  for (const EngineKind engine : searching_engines) {
    if (includes(engine) && (!first || passes_[engine] < passes_[*first])) first = engine;
  }
  if (is_alone_) return {*first, turn_alone};
  const auto budget =
      static_cast<Effort>(static_cast<double>(spent()) * std::min(shares_[*first], 1.0) / 16);
  return {*first, std::clamp(budget, shortest_turn, longest_turn)};
}

void TurnSchedule::record(EngineKind engine, Effort effort, double refuted_share) {
  spent_[engine] += effort;
  passes_[engine] += static_cast<double>(effort) / shares_[engine];
  if (spent_.local >= early_local_effort) shares_.local = later_local_share_;
  if (follows_lookahead_) follow_lookahead(refuted_share);
}

// Local search finds most models far sooner than look-ahead ends. So it leads until it has had a
// fraction of what the whole tree seems to cost, and that fraction is all it adds to a refutation.
void TurnSchedule::follow_lookahead(double refuted_share) {
  constexpr double fraction_for_local = 0.1;
  constexpr double reach = 100;
  const double tree = static_cast<double>(spent_.lookahead) / std::max(refuted_share, 1e-30);
  const bool local_leads =
      spent_.lookahead == 0 || static_cast<double>(spent_.local) <= fraction_for_local * tree;
  const bool is_out_of_reach = refuted_share > 0 && tree > reach * static_cast<double>(spent());
  shares_.local = local_leads ? 1 : trailing_share / 2;
  shares_.lookahead = !local_leads ? 1 : is_out_of_reach ? trailing_share / 4 : trailing_share;
}

}  // namespace satkit::portfolio
