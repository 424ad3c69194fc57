#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/lookahead/lanes.hpp"
#include "engines/lookahead/prober.hpp"
#include "engines/lookahead/residual.hpp"

namespace satkit::lookahead {

/// Weighs the clauses that a probe shortens without satisfying them, new binary clauses most.
class Measure {
 public:
  static constexpr std::size_t width = 8;

  /// The measures of the probes in the `width` lanes from `first_lane`, a multiple of that.
  std::array<float, width> of(const Residual& residual, const PerLiteral<Lanes>& implied,
                              std::size_t first_lane);

 private:
  using Floats = float __attribute__((vector_size(width * sizeof(float))));
  // What a literal contributes to the product of a clause, in each probe.
  struct alignas(sizeof(Floats)) Factors {
    Floats unless_true;
    Floats if_free;
  };

  void set_factors(const Residual& residual, const PerLiteral<Lanes>& implied,
                   std::size_t first_lane);

  PerLiteral<Factors> factors_;
};

/// Judges the probes of a look that found nothing.
class ProbeJudge {
 public:
  void measure(const Residual& residual, const LaneProber& prober,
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

  Measure measure_;
  std::vector<Probe> probes_;  // The two of a variable side by side.
  std::vector<Probe> strongest_;
  std::vector<Literal> premises_;
  float trigger_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
