#pragma once

#include "io/read/source.hpp"
#include "satkit/read.hpp"

namespace satkit {

// The formats of other optimisers.

/// Whether it has a `p wcnf` header or an `h` line. Without hard clauses the newer form is also
/// headerless DIMACS, and then a name that has `.wcnf` decides.
bool looks_like_wcnf(Source& source);
/// The soft clauses become wishes. `context` has the symbols of a KB that the file is to join.
Document read_wcnf(Source& source, const Symbols* context);

bool looks_like_opb(Source& source);
/// Linear constraints, and perhaps an objective, as the Pseudo-Boolean Competitions have them.
Document read_opb(Source& source);

}  // namespace satkit
