#include "engines/cdcl/search/reduce.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include "core/numbers/arithmetic.hpp"
#include "engines/cdcl/state/collect.hpp"

namespace satkit::cdcl {

namespace {

struct Dispensable {
  std::uint32_t lbd;
  std::uint32_t size;
  ClauseRef ref;

  bool is_worse_than(const Dispensable& other) const {
    return std::tie(lbd, size, other.ref) > std::tie(other.lbd, other.size, ref);
  }
};

// The first tier is spared for long after each use, and the second for one reduction.
bool is_spared(const StoredClause& clause, const Tiers& tiers) {
  if (clause.lbd <= tiers.first()) return clause.recency > 0;
  return clause.lbd <= tiers.second() && clause.recency >= StoredClause::just_used - 1;
}

std::vector<Dispensable> age_clauses(Database& database, const Tiers& tiers) {
  std::vector<Dispensable> dispensable;
  for (const ClauseRef ref : database.arena) {
    StoredClause& clause = database.arena[ref];
    if (!clause.learnt) continue;
    if (!is_spared(clause, tiers) && !database.forced_by(ref)) {
      dispensable.push_back({clause.lbd, clause.size(), ref});
    }
    if (clause.recency > 0) --clause.recency;
  }
  return dispensable;
}

void remove_satisfied(Database& database) {
  for (const ClauseRef ref : database.arena) {
    if (database.is_fixed_true(database.arena[ref])) database.remove(ref);
  }
  const Trail& trail = database.trail;
  for (const Literal literal : database.variables.literals()) {
    const bool is_true = trail.fixed_value(literal) == Truth::is_true;
    database.binaries[literal].erase_if([&](Literal partner) {
      if (!is_true && trail.fixed_value(partner) != Truth::is_true) return false;
      if (literal < partner) database.note_removed(std::array{literal, partner});
      return true;
    });
    database.watches[literal].erase_if([&](Watch watch) {
      return watch.is_ternary() &&
             (is_true || database.is_fixed_true(std::array{watch.blocker, watch.rest.literal()}));
    });
  }
}

}  // namespace

void Reducer::reduce(Database& database, const Tiers& tiers) {
  Statistics& statistics = database.statistics;
  ++statistics.reductions;
  const auto count = static_cast<double>(++rounds_);
  if (std::exchange(fixed_before_, statistics.fixed) < statistics.fixed) remove_satisfied(database);

  std::vector<Dispensable> clauses = age_clauses(database, tiers);
  // Half at first, and up to nine tenths as the waits grow.
  const double fraction = 0.9 - 0.4 / portable_log10(count + 9);
  const auto end =
      clauses.begin() + static_cast<std::ptrdiff_t>(fraction * static_cast<double>(clauses.size()));
  std::ranges::nth_element(clauses, end, &Dispensable::is_worse_than);
  std::ranges::sort(clauses.begin(), end, {}, &Dispensable::ref);
  std::for_each(clauses.begin(), end, [&](Dispensable clause) { database.remove(clause.ref); });
  collect_garbage(database);
  due_ = statistics.conflicts + static_cast<std::uint64_t>(interval_ * std::sqrt(count));
}

bool Reducer::is_cluttered(const Database& database) {
  clutter_ += database.statistics.fixed - fixed_when_tidy_;
  return clutter_ > database.pass_ticks();
}

void Reducer::tidy(Database& database) {
  remove_satisfied(database);
  collect_garbage(database);
  fixed_before_ = fixed_when_tidy_ = database.statistics.fixed;
  clutter_ = 0;
}

}  // namespace satkit::cdcl
