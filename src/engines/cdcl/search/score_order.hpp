#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/state/heap.hpp"
#include "engines/cdcl/state/trail.hpp"

namespace satkit::cdcl {

/// Variables by score, the highest first. A conflict may undo thousands of variables and change the
/// scores of a few. So those alone are in a heap, and the others keep a rank, where going in and
/// out is one bit. Now and then all are ranked anew.
class ScoreOrder {
 public:
  void grow(std::size_t variable_count) {
    heap_.grow(variable_count);
    ranks_.resize(variable_count, absent);
  }

  double score(Variable variable) const { return heap_.score(variable); }
  void scale_scores(double factor) { heap_.scale_scores(factor); }
  /// The variable is assigned, or `push` follows.
  void set_score(Variable variable, double score) {
    if (ranks_[variable] != in_heap) move_to_heap(variable);
    heap_.set_score(variable, score);
  }

  /// For a variable that has become unassigned.
  void push(Variable variable) {
    const std::uint32_t rank = ranks_[variable];
    if (rank < in_heap) {
      waiting_[rank / 64] |= std::uint64_t{1} << rank % 64;
      first_word_ = std::min(first_word_, rank / 64);
      return;
    }
    if (rank == absent) move_to_heap(variable);
    heap_.push(variable);
  }

  /// Forgets all variables but these.
  void assign(std::span<const Variable> variables);
  /// There must be one.
  Variable best_unassigned(const Trail& trail);

 private:
  static constexpr std::uint32_t in_heap = UINT32_MAX - 1;
  static constexpr std::uint32_t absent = UINT32_MAX;

  void move_to_heap(Variable variable);
  void rank_all();
  const Variable* best_ranked(const Trail& trail);

  VariableHeap heap_;  // It has the scores of all.
  PerVariable<std::uint32_t> ranks_;
  std::vector<Variable> ranked_;
  std::vector<Variable> moved_;         // To the heap, since the last ranking.
  std::vector<std::uint64_t> waiting_;  // A bit for each rank that may be unassigned.
  std::uint32_t first_word_ = 0;
  std::size_t pops_ = 0;
};

}  // namespace satkit::cdcl
