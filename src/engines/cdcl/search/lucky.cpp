#include "engines/cdcl/search/search.hpp"
#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

namespace {

bool holds_up(Database& database, Literal literal) {
  database.trail.decide(literal);
  if (!propagate(database)) return true;
  database.trail.backtrack(database.trail.level() - 1);
  return false;
}

bool assign_in_order(Database& database, bool value, bool is_forwards, const Budget& budget) {
  const std::uint32_t count = database.variables.size();
  for (std::uint32_t step = 0; step < count; ++step) {
    const Literal literal(Variable(is_forwards ? step : count - 1 - step), value);
    if (!database.is_free(literal.variable())) continue;
    if (budget.is_spent() || !(holds_up(database, literal) || holds_up(database, ~literal))) {
      database.trail.backtrack(0);
      return false;
    }
  }
  return true;
}

}  // namespace

void find_lucky_model(Database& database, Pacer& pacer) {
  // Enough to propagate everything a few times; failed tries could cost far more.
  const std::uint64_t ticks = 4 * database.arena.word_count() + 100ULL * database.variables.size();
  for (const bool is_forwards : {true, false}) {
    for (const bool value : {true, false}) {
      if (assign_in_order(database, value, is_forwards, {pacer, database.statistics, ticks})) {
        ++database.statistics.lucky_models;
        return;
      }
    }
  }
}

}  // namespace satkit::cdcl
