#pragma once

#include <vector>

#include "core/work/pacer.hpp"
#include "engines/cdcl/state/database.hpp"

namespace satkit::cdcl {

/// Frees the room of removed clauses. Works at any level.
void collect_garbage(Database& database);

/// Frees all watches, so that a technique can change clauses at will. Works at level 0.
void detach_all(Database& database);

/// Undoes `detach_all`, if need be, and propagates. Drops fixed literals, satisfied clauses, and
/// learnt clauses with an eliminated variable.
void attach_all(Database& database, Pacer& pacer);

/// Does what that had left undone when it threw `Interrupted`. This cannot be stopped, or a series
/// of short calls would never get further.
void finish_attaching(Database& database);

/// Drops the false literals of an unwatched clause, or the clause if it is satisfied. Returns
/// whether it remains in the arena. `buffer` is scratch space.
bool drop_fixed_literals(Database& database, ClauseRef ref, std::vector<Literal>& buffer);

}  // namespace satkit::cdcl
