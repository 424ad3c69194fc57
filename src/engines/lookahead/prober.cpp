#include "engines/lookahead/prober.hpp"

#include <algorithm>
#include <bit>

namespace satkit::lookahead {
namespace {

using Words = Lanes::Words;

// Sweeps without a failure after which a look ends. What more would find is left to the nodes
// below.
constexpr int patience = 3;
constexpr std::size_t longest_always_swept = 4;

// Sets each literal of a clause in the lanes where all the others are false.
struct PropagateClause {
  Lanes* implied;

  Words& where_true(Literal literal) const { return implied[literal.code()].words; }

  void operator()(std::span<const Literal, 2> clause) const {
    const Literal first = clause[0];
    const Literal second = clause[1];
    where_true(first) |= where_true(~second);
    where_true(second) |= where_true(~first);
  }
  void operator()(std::span<const Literal, 3> clause) const {
    const Literal first = clause[0];
    const Literal second = clause[1];
    const Literal third = clause[2];
    const Words first_false = where_true(~first);
    const Words second_false = where_true(~second);
    const Words third_false = where_true(~third);
    where_true(first) |= second_false & third_false;
    where_true(second) |= first_false & third_false;
    where_true(third) |= first_false & second_false;
  }
  template <std::size_t Length>
  void operator()(std::span<const Literal, Length> clause) const {
    Words all_false = ~Words{};
    Words all_but_one_false = all_false;
    for (const Literal literal : clause) {
      all_but_one_false = (all_but_one_false & where_true(~literal)) | all_false;
      all_false &= where_true(~literal);
    }
    for (const Literal literal : clause) {
      where_true(literal) |= (all_but_one_false & ~where_true(~literal)) | all_false;
    }
  }
};

struct Sweep {
  Lanes failed;
  // The sum of the living lanes' bits, which only grow: it stands still when they do.
  std::uint64_t checksum = 0;
};

void sweep(const NodeFormula& residual, bool with_longer, PerLiteral<Lanes>& implied,
           const Lanes& alive, Sweep& result) {
  const PropagateClause propagate{implied.data()};
  residual.for_each_learned(propagate);
  // Most implications go through binary clauses, so those are swept twice.
  residual.for_each_short<2>(propagate);
  residual.for_each_short<2, longest_always_swept>(propagate);
  if (with_longer) {
    residual.for_each_short<longest_always_swept + 1, NodeFormula::longest_short>(propagate);
    residual.for_each_long(propagate);
  }
  Words failed{};
  Words sum{};
  for (auto pair = implied.begin(); pair != implied.end(); pair += 2) {
    failed |= pair[0].words & pair[1].words;
    sum += (pair[0].words | pair[1].words) & alive.words;
  }
  result.failed.words = failed & alive.words;
  result.checksum = sum[0] + sum[1] + sum[2] + sum[3];
}

}  // namespace

std::span<const DerivedClause> LaneProber::look(const NodeFormula& residual,
                                                std::span<const Variable> candidates,
                                                Pacer& pacer) {
  reset(residual);
  for (std::size_t lane = 0; lane < 2 * candidates.size(); ++lane) {
    start_probe(lane, Literal(candidates[lane / 2], lane % 2 == 0));
  }
  propagate(residual, pacer);
  if (alive_.any()) find_common_implications();
  return derived_;
}

std::span<const DerivedClause> LaneProber::look_twice(const NodeFormula& residual,
                                                      std::span<const Literal> premises,
                                                      std::span<const Literal> literals,
                                                      Pacer& pacer) {
  reset(residual);
  block_width_ = Lanes::count / premises.size();
  for (const Literal premise : premises) {
    const std::size_t first = blocks_.size() * block_width_;
    std::size_t end = first;
    start_probe(end++, premise);
    for (const Literal literal : literals) {
      if (end == first + block_width_) break;
      if (literal.variable() != premise.variable()) start_probe(end++, literal);
    }
    PremiseLanes& block = blocks_.emplace_back(PremiseLanes{premise});
    for (std::size_t lane = first; lane < end; ++lane) block.lanes.set(lane);
    implied_[premise].words |= block.lanes.words;
  }
  propagate(residual, pacer);
  return derived_;
}

void LaneProber::reset(const NodeFormula& residual) {
  implied_.assign(2 * residual.variable_count(), Lanes());
  alive_ = Lanes();
  blocks_.clear();
  derived_.clear();
}

void LaneProber::start_probe(std::size_t lane, Literal literal) {
  probes_[lane] = literal;
  implied_[literal].set(lane);
  alive_.set(lane);
}

void LaneProber::propagate(const NodeFormula& residual, Pacer& pacer) {
  // Longer clauses seldom become units, so they are left out where they would be most of the cost.
  const std::size_t all = residual.literal_count();
  const std::size_t shorter = all - residual.literal_count(longest_always_swept + 1);
  const bool with_longer = 4 * shorter >= 3 * all;
  const std::size_t cost = (with_longer ? all : shorter) + 2 * residual.variable_count();
  Sweep last;
  for (int idle = 0; idle < patience && alive_.any(); ++idle) {
    pacer.throw_if_stopped(cost);
    const std::uint64_t checksum = last.checksum;
    run_vectorized([&] { sweep(residual, with_longer, implied_, alive_, last); });
    ticks_ += cost;
    if (!last.failed.any() && last.checksum == checksum) return;
    for (std::size_t word = 0; word < Lanes::word_count; ++word) {
      for (std::uint64_t bits = last.failed.words[word]; bits != 0; bits &= bits - 1) {
        record_failure(word * Lanes::word_size + std::countr_zero(bits));
        idle = -1;
      }
    }
  }
}

void LaneProber::record_failure(std::size_t lane) {
  if (!alive_.test(lane)) return;
  const Literal forced = ~probes_[lane];
  alive_.reset(lane);
  if (blocks_.empty()) {
    derived_.push_back({forced});
    implied_[forced].words = ~Words{};
    if (!alive_.test(lane ^ 1)) alive_ = Lanes();
    return;
  }
  const PremiseLanes& block = blocks_[lane / block_width_];
  if (forced == ~block.premise) {
    derived_.push_back({forced});
    implied_[forced].words = ~Words{};
    alive_.words &= ~block.lanes.words;
  } else {
    derived_.push_back({forced, ~block.premise});
    implied_[forced].words |= block.lanes.words;
  }
}

void LaneProber::find_common_implications() {
  constexpr std::uint64_t even_lanes = 0x5555555555555555;
  const Words pairs = alive_.words & (alive_.words >> 1) & even_lanes;
  for (std::uint32_t code = 0; code < implied_.size(); ++code) {
    const Literal literal = Literal::from_code(code);
    const Words& lanes = implied_[literal].words;
    const Lanes both{lanes & (lanes >> 1) & pairs};
    if (!both.any() || !Lanes{~lanes & alive_.words}.any()) continue;
    std::size_t word = 0;
    while (both.words[word] == 0) ++word;
    const Literal probe = probes_[word * Lanes::word_size + std::countr_zero(both.words[word])];
    if (probe.variable() != literal.variable()) derived_.push_back({literal, ~probe});
    derived_.push_back({literal});
  }
}

}  // namespace satkit::lookahead
