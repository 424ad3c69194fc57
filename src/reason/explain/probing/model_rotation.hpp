#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/explain/probing/world.hpp"

namespace satkit {

/// A world in which just one sentence is false shows that the sentence is necessary. Flipping a
/// symbol of it often gives such a world for another sentence, with no search (Belov and
/// Marques-Silva). Where the flip makes several false, a short walk tries to repair all but one.
class ModelRotation {
 public:
  ModelRotation(Candidates& candidates, World& world, const Limits& limits);

  /// Marks the sentences that it finds necessary, and leaves the world as it was unless the limits
  /// are reached. The budget, in ticks, is for walks and for passing through sentences that were
  /// known before (Wieringa). It grows while walks pay.
  void rotate(std::uint64_t budget);

 private:
  // A false clause whose literals are being made true in turn.
  struct Visit {
    std::uint32_t clause;
    std::uint32_t flip_count;  // Of those that led here.
    std::uint32_t next_position = 0;
  };

  bool one_sentence_is_false() const;
  void visit_if_promising(bool may_detour);
  void repair_all_but_one();
  bool has_found_news() const;
  bool repair_all_but(std::uint32_t target);
  std::optional<Literal> best_repair(std::uint32_t target_sentence);
  std::uint64_t ticks() const { return world_.ticks() + own_ticks_; }

  Candidates& candidates_;
  World& world_;
  Pacer pacer_;
  std::vector<std::uint32_t> last_rotation_;  // That visited each clause.
  std::uint32_t rotations_ = 0;
  std::vector<std::uint32_t> targets_;
  std::vector<Visit> path_;
  PerVariable<std::uint64_t> frozen_in_;  // The latest walk that may not flip each variable.
  std::uint64_t walks_ = 0;
  std::uint64_t own_ticks_ = 0;
};

}  // namespace satkit
