#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/result.hpp"

namespace satkit::simulation {

/// Exhaustive simulation: tries all values of a circuit's few free inputs, 256 cases at a time. On
/// a hash function or a multiplier, clause learning does no better than trying them one by one.
///
/// Encoders number a gate after its inputs, or else before them. So each clause is taken to force
/// its last variable, which makes one pass in that order a unit propagation. Nothing rests on that
/// guess: a case counts as refuted only by a conflict, and as a model only once it is checked.
class Simulator {
 public:
  /// None unless the clauses leave at most 40 variables free. `kb` must outlive it. Throws
  /// `Interrupted`.
  static std::optional<Simulator> of(const KB& kb, const Limits& limits);

  std::size_t input_count() const { return inputs_.size(); }
  /// In units of roughly a nanosecond. 0 once a case has shown that this is no circuit.
  std::uint64_t remaining_work() const;
  std::uint64_t spent_work() const { return passes_done_ * work_of_pass(); }
  /// Goes on for about so much work. Throws `Interrupted`.
  Result run(std::uint64_t work, const Limits& limits);

 private:
  static constexpr std::size_t word_count = 4;
  static constexpr std::size_t inputs_at_once = 8;
  using Cases = std::array<std::uint64_t, word_count>;  // A bit for each.

  Simulator(const KB& kb, bool is_forwards, std::vector<Variable> inputs);

  std::uint64_t work_of_pass() const {
    return 2 * kb_->literal_count() + 8 * kb_->variable_count() + 1;
  }
  void propagate();
  std::optional<Assignment> case_without_conflict() const;

  const KB* kb_;
  bool is_forwards_;
  std::vector<Variable> inputs_;
  std::vector<std::uint32_t> order_;  // Of the clauses; made when first needed.
  PerLiteral<Cases> holds_;
  std::uint64_t passes_left_;
  std::uint64_t passes_done_ = 0;
};

}  // namespace satkit::simulation
