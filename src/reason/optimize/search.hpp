#pragma once

#include <cstdint>

#include "satkit/optimize.hpp"

namespace satkit::maxsat {

/// One of the methods that take turns. Each tells an `Incumbent` what it finds.
class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Goes on where it stopped, for about so many of the clause learner's ticks, and returns how
  /// many it took. May throw `Interrupted`, and is then not run again.
  virtual std::uint64_t run(std::uint64_t ticks, const Limits& limits) = 0;
  virtual void add_to(OptimizeStatistics& totals) const = 0;
};

inline void add_part(const OptimizeStatistics& part, OptimizeStatistics& totals) {
  totals.conflicts += part.conflicts;
  totals.decisions += part.decisions;
  totals.propagations += part.propagations;
  totals.restarts += part.restarts;
  totals.cores += part.cores;
  totals.flips += part.flips;
  totals.tries += part.tries;
}

}  // namespace satkit::maxsat
