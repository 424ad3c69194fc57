#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/lookahead/node_formula.hpp"
#include "engines/lookahead/prober.hpp"

namespace satkit::lookahead {

/// Refines the residual's weights by one round of the recursion of Mijnders, de Wilde and Heule:
/// a literal weighs as much as the clauses that it shortens, and a clause the more, the shorter it
/// is and the heavier its other literals are. Sets the support too.
void refine_weights(NodeFormula& residual);

/// Preselection: ranks variables by the product of their two weights, or literals by their own.
template <typename Item>
class Preselection {
 public:
  /// The best `count` or all, best first to within a few percent.
  std::span<const Item> best(const NodeFormula& residual, std::size_t count);

 private:
  std::vector<std::uint8_t> grades_;
  std::vector<Item> ranked_;
};

/// The decision heuristic, for a look that found nothing. A probe's difference measure weighs the
/// clauses that it shortens without satisfying them, new binary clauses most.
class ProbeHeuristic {
 public:
  void measure(const NodeFormula& residual, const LaneProber& prober,
               std::span<const Variable> candidates, Pacer& pacer);

  /// The milder literal of the variable whose two probes constrain most.
  Literal decision() const;
  /// The literals that constrain so much that a double look-ahead may refute them.
  std::span<const Literal> premises();
  /// Tells whether that look refuted any.
  void adapt(bool refuted);

  std::uint64_t ticks() const { return ticks_; }

 private:
  struct Probe {
    Literal literal;
    float measure;
  };

  static constexpr std::size_t width = 8;
  using Floats = float __attribute__((vector_size(width * sizeof(float))));
  // What a literal contributes to the product of a clause, in each probe.
  struct alignas(sizeof(Floats)) Factors {
    Floats unless_true;
    Floats if_free;
  };

  void set_factors(const NodeFormula& residual, const PerLiteral<Lanes>& implied,
                   std::size_t first_lane);
  /// The measures of the probes in the `width` lanes from `first_lane`, a multiple of that.
  std::array<float, width> measure_lanes(const NodeFormula& residual,
                                         const PerLiteral<Lanes>& implied, std::size_t first_lane);

  PerLiteral<Factors> factors_;
  std::vector<Probe> probes_;  // The two of a variable side by side.
  std::vector<Probe> strongest_;
  std::vector<Literal> premises_;
  float trigger_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
