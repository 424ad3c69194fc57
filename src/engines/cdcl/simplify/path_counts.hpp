#pragma once

#include <cstdint>
#include <vector>

#include "engines/cdcl/simplify/occurrences.hpp"

namespace satkit::cdcl {

/// Counts the paths of three steps from one variable to others, where a step stays within a clause.
/// The counts tell variables that play like parts, however they are numbered (Haberlandt, Green
/// and Heule).
class PathCounts {
 public:
  explicit PathCounts(OccurrenceLists& occurrences) : occurrences_(occurrences) {}

  /// Costs nothing until `to` is called. The clauses must not change until the next start.
  void start_from(Variable origin);
  std::uint64_t to(Variable end);

 private:
  struct Paths {
    std::uint32_t one_step = 0;
    std::uint64_t two_steps = 0;
    std::uint64_t three_steps = 0;
  };

  template <typename Visit>
  void for_each_neighbour(Variable variable, Visit visit);
  Paths& paths_to(Variable variable);
  void take_two_steps();

  OccurrenceLists& occurrences_;
  Variable origin_;
  PerVariable<Paths> paths_;
  std::vector<Variable> reached_;
};

}  // namespace satkit::cdcl
