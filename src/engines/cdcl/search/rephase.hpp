#pragma once

#include "core/numbers/random.hpp"
#include "engines/cdcl/search/brancher.hpp"
#include "engines/cdcl/state/budget.hpp"
#include "engines/cdcl/state/schedule.hpp"

namespace satkit::cdcl {

/// Now and then moves stable search elsewhere by resetting its phases: to the best trail so far, to
/// what local search makes of that (Cai and Zhang), and to all true or all false (Biere and
/// Fleury).
class Rephaser {
 public:
  Rephaser(double interval, bool walks) : schedule_(interval, 3), walks_(walks) {}

  bool is_due(const Statistics& statistics) const { return schedule_.is_due(statistics.conflicts); }
  /// Works at level 0.
  void rephase(Database& database, Brancher& brancher, Random& random, Pacer& pacer);

 private:
  ConflictSchedule schedule_;
  Share walk_share_{0.04};

  bool walks_;
};

/// A short local search from the saved phases. Starts at level 0, and leaves a model on the trail
/// if it finds one.
bool walk_to_model(Database& database, Brancher& brancher, Random& random, const Budget& budget);

}  // namespace satkit::cdcl
