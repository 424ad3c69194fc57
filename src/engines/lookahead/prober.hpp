#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/lookahead/lanes.hpp"
#include "engines/lookahead/residual.hpp"

namespace satkit::lookahead {

/// A unit or binary clause that follows by propagation from the residual and earlier such clauses.
struct DerivedClause {
  Literal literal;
  std::optional<Literal> alternative;
};

/// Tries 256 literals at once. Each literal has a bit for each probe, set if that probe implies
/// it, so one sweep over the clauses takes a step of unit propagation in them all. The negation of
/// a failed literal is simply set in the other probes, and the sweeps go on. A look throws
/// `Interrupted` at the pacer's limits.
class LaneProber {
 public:
  static constexpr std::size_t most_candidates = Lanes::count / 2;

  /// Probes candidate i as true in lane 2i, and as false in lane 2i + 1. Finds failed literals,
  /// and literals that both values of a candidate imply.
  std::span<const DerivedClause> look(const Residual& residual,
                                      std::span<const Variable> candidates, Pacer& pacer);
  /// Double look-ahead: shares the lanes among the premises, and probes the first literals under
  /// each. Finds what a premise implies, and the premises that fail.
  std::span<const DerivedClause> look_twice(const Residual& residual,
                                            std::span<const Literal> premises,
                                            std::span<const Literal> literals, Pacer& pacer);

  /// For each literal, the probes of the last look that imply it.
  const PerLiteral<Lanes>& implied() const { return implied_; }
  std::uint64_t ticks() const { return ticks_; }

 private:
  // The lanes that probe under one premise. The first of them has the premise alone.
  struct Block {
    Literal premise;
    Lanes lanes;
  };

  void reset(const Residual& residual);
  void start_probe(std::size_t lane, Literal literal);
  void propagate(const Residual& residual, Pacer& pacer);
  void record_failure(std::size_t lane);
  void find_common_implications();

  PerLiteral<Lanes> implied_;
  Lanes alive_;  // The probes that have not failed.
  std::array<Literal, Lanes::count> probes_;
  std::vector<Block> blocks_;  // None in a single look.
  std::size_t block_width_ = 0;
  std::vector<DerivedClause> derived_;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
