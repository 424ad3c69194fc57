#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "engines/lookahead/node_formula.hpp"

namespace satkit::lookahead {

/// One bit for each of the probes that run together.
struct alignas(32) Lanes {
  static constexpr std::size_t word_count = 4;
  static constexpr std::size_t word_size = 64;
  static constexpr std::size_t count = word_count * word_size;
  using Words = std::uint64_t __attribute__((vector_size(count / 8)));

  Words words{};

  bool test(std::size_t lane) const {
    return (words[lane / word_size] >> lane % word_size & 1) != 0;
  }
  void set(std::size_t lane) { words[lane / word_size] |= std::uint64_t{1} << lane % word_size; }
  void reset(std::size_t lane) {
    words[lane / word_size] &= ~(std::uint64_t{1} << lane % word_size);
  }
  bool any() const { return (words[0] | words[1] | words[2] | words[3]) != 0; }
};

#ifdef __x86_64__
template <typename Kernel>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Runs `kernel` as compiled for this processor's vectors. The results are the same on any.
template <typename Kernel>
void run_vectorized(const Kernel& kernel) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return run_with_avx2(kernel);
#endif
  kernel();
}

/// A unit or binary clause that follows by propagation from the residual and earlier such clauses.
struct DerivedClause {
  Literal literal;
  std::optional<Literal> alternative;
};

/// Tries 256 literals at once. Each literal has a bit for each probe, set if that probe implies
/// it, so one sweep over the clauses takes a step of unit propagation in them all. The negation of
/// a failed literal is simply set in the other probes, and the sweeps go on. A look throws
/// `Interrupted` at the pacer's limits. No propagator that follows one assignment could do this.
class LaneProber {
 public:
  static constexpr std::size_t most_candidates = Lanes::count / 2;

  /// Probes candidate i as true in lane 2i, and as false in lane 2i + 1. Finds failed literals,
  /// and literals that both values of a candidate imply.
  std::span<const DerivedClause> look(const NodeFormula& residual,
                                      std::span<const Variable> candidates, Pacer& pacer);
  /// Double look-ahead: shares the lanes among the premises, and probes the first literals under
  /// each. Finds what a premise implies, and the premises that fail.
  std::span<const DerivedClause> look_twice(const NodeFormula& residual,
                                            std::span<const Literal> premises,
                                            std::span<const Literal> literals, Pacer& pacer);

  /// For each literal, the probes of the last look that imply it.
  const PerLiteral<Lanes>& implied() const { return implied_; }
  std::uint64_t ticks() const { return ticks_; }

 private:
  // The lanes that probe under one premise. The first of them has the premise alone.
  struct PremiseLanes {
    Literal premise;
    Lanes lanes;
  };

  void reset(const NodeFormula& residual);
  void start_probe(std::size_t lane, Literal literal);
  void propagate(const NodeFormula& residual, Pacer& pacer);
  void record_failure(std::size_t lane);
  void find_common_implications();

  PerLiteral<Lanes> implied_;
  Lanes alive_;  // The probes that have not failed.
  std::array<Literal, Lanes::count> probes_;
  std::vector<PremiseLanes> blocks_;  // None in a single look.
  std::size_t block_width_ = 0;
  std::vector<DerivedClause> derived_;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
