#include <algorithm>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

namespace {

bool is_in_binary_clause(Database& database, Literal literal) {
  ++database.statistics.ticks;
  return std::ranges::any_of(database.binaries[literal],
                             [&](Literal partner) { return !database.trail.is_assigned(partner); });
}

// The last literal of level 1 that leads to the conflict on its own.
Literal failed_literal(const Database& database, const Conflict& conflict, Marks& is_open) {
  const Trail& trail = database.trail;
  std::uint32_t open_count = 0;
  const auto open = [&](Literal literal) {
    if (trail.level(literal) == 0 || is_open[literal]) return;
    is_open.mark(literal);
    ++open_count;
  };
  for (const Literal literal : conflict.literals(database.arena)) open(literal);
  for (std::uint32_t position = trail.size();;) {
    const Literal literal = trail[--position];
    if (!is_open[~literal]) continue;
    is_open.unmark(~literal);
    if (--open_count == 0) return literal;
    database.for_each_cause(literal, open);
  }
}

void probe_root(Database& database, Literal root, Marks& scratch) {
  while (!database.is_refuted() && !database.trail.is_assigned(root)) {
    database.trail.decide(root);
    const std::optional<Conflict> conflict = propagate(database);
    if (!conflict) {
      database.trail.backtrack(0);
      return;
    }
    const Literal failed = failed_literal(database, *conflict, scratch);
    database.trail.backtrack(0);
    ++database.statistics.failed_literals;
    database.fix(~failed);
    propagate_fixed(database);
  }
}

}  // namespace

void probe(Database& database, const Budget& budget) {
  Marks scratch(database.variables.size());
  for (const Variable variable : database.variables.all()) {
    if (database.variables[variable].probed || !database.is_free(variable)) continue;
    if (budget.is_spent() || database.is_refuted()) return;
    database.variables[variable].probed = true;
    const Literal literal(variable);
    const bool is_implied = is_in_binary_clause(database, literal);
    if (is_implied == is_in_binary_clause(database, ~literal)) continue;
    probe_root(database, is_implied ? ~literal : literal, scratch);
  }
  for (const Variable variable : database.variables.all()) {
    database.variables[variable].probed = false;
  }
}

}  // namespace satkit::cdcl
