#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/state/keyed_sort.hpp"
#include "engines/cdcl/state/trail.hpp"

namespace satkit::cdcl {

/// Variables by how lately a conflict involved them: Ryan's variable move-to-front (VMTF), with the
/// stamps and the cursor of Biere and Fröhlich.
class VmtfQueue {
 public:
  void grow(std::size_t variable_count) { links_.resize(variable_count); }

  /// Higher is nearer the front; 0 for a variable that is not in the queue.
  std::uint32_t stamp(Variable variable) const { return links_[variable].stamp; }

  /// The variable is unassigned and not in the queue.
  void push_front(Variable variable);
  /// Moves assigned variables to the front, in the order that they have.
  void bump(std::span<const Literal> literals);
  /// All variables in the queue, from back to front.
  std::vector<Variable> order() const;
  void set_order(std::span<const Variable> order);

  void note_unassigned(Variable variable) {
    if (stamp(variable) > cursor_stamp_) set_cursor(variable);
  }

  /// There must be one.
  Variable first_unassigned(const Trail& trail) {
    Variable variable = cursor_;
    while (trail.is_assigned(variable)) variable = links_[variable].behind;
    set_cursor(variable);
    return variable;
  }

 private:
  static constexpr Variable nobody{UINT32_MAX};

  struct Link {
    Variable behind = nobody;
    Variable ahead = nobody;
    std::uint32_t stamp = 0;
  };

  void set_cursor(Variable variable) {
    cursor_ = variable;
    cursor_stamp_ = stamp(variable);
  }
  void link_at_front(Variable variable);
  void move_to_front(Variable variable);
  void make_room_for_stamps(std::size_t count);

  PerVariable<Link> links_;
  Variable front_ = nobody;
  Variable cursor_ = nobody;  // All variables ahead of it are assigned.
  std::uint32_t cursor_stamp_ = 0;
  std::uint32_t last_stamp_ = 0;
  KeyedSort sort_;
};

}  // namespace satkit::cdcl
