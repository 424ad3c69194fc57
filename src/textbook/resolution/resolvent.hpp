#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "satkit/clause.hpp"

namespace satkit {

/// Resolves two sorted clauses on `pivot`. The result is sorted, each literal once.
inline void resolve(ClauseView left, ClauseView right, Variable pivot,
                    std::vector<Literal>& resolvent) {
  resolvent.clear();
  std::ranges::set_union(left, right, std::back_inserter(resolvent));
  std::erase_if(resolvent, [pivot](Literal literal) { return literal.variable() == pivot; });
}

}  // namespace satkit
