#include <array>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

void remove_repeated_binaries(Database& database) {
  Marks is_partner(database.variables.size());
  for (const Literal literal : database.variables.literals()) {
    auto& watches = database.watches[literal];
    bool is_forced = false;
    Watch* kept = watches.begin();
    for (const Watch watch : watches) {
      if (watch.is_binary() && is_partner[watch.blocker]) {
        if (literal < watch.blocker) {
          database.proof.remove(literal, watch.blocker);
          database.variables.note_removed(std::array{literal, watch.blocker});
        }
        continue;
      }
      *kept++ = watch;
      if (!watch.is_binary()) continue;
      is_partner.mark(watch.blocker);
      is_forced |= is_partner[~watch.blocker];
    }
    watches.truncate(kept);
    for (const Watch watch : watches) is_partner.unmark(watch.blocker);
    if (is_forced) database.fix(literal);
  }
  propagate_fixed(database);
}

}  // namespace satkit::cdcl
