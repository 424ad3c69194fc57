#pragma once

#include "core/clause_set.hpp"
#include "core/work/earned_budget.hpp"

namespace satkit::symmetry {

/// Resolves away the variables that only link clauses: those that cut a long clause into pieces,
/// and the helpers of an "at most one", sequential or by a product. They impose an
/// order on literals that could otherwise be interchanged. If the clauses have a model, the result
/// has just their models, less those variables. No clause may have a variable twice.
ClauseSet without_links(const ClauseSet& clauses, EarnedBudget& budget);

}  // namespace satkit::symmetry
