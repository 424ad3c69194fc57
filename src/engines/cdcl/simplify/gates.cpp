#include "engines/cdcl/simplify/gates.hpp"

#include <algorithm>
#include <span>

namespace satkit::cdcl {

namespace {

Literal partner_in(const StoredClause& binary, Literal literal) {
  return binary[binary[0] == literal ? 1 : 0];
}

}  // namespace

GateFinder::GateFinder(OccurrenceLists& occurrences)
    : occurrences_(occurrences),
      arena_(occurrences.database().arena),
      ticks_(occurrences.database().statistics.ticks),
      implied_by_(2 * occurrences.database().variables.size(), ClauseRef::none) {}

bool GateFinder::find(Variable variable, const Visitor& visit) {
  const Literal literal(variable);
  const SizeCounts positive = count_sizes(literal);
  const SizeCounts negative = count_sizes(~literal);
  const auto on_both_sides = [&](std::uint32_t size) {
    return std::min(positive[size], negative[size]);
  };
  if (negative[2] > 0 && find_conjunctions(literal, visit)) return true;
  if (positive[2] > 0 && find_conjunctions(~literal, visit)) return true;
  if (on_both_sides(3) >= 2 && find_if_then_elses(literal, visit)) return true;
  for (std::uint32_t size = 3; size < positive.size(); ++size) {
    if (on_both_sides(size) >= 1U << (size - 2) && find_parities(variable, size, visit))
      return true;
  }
  return false;
}

GateFinder::SizeCounts GateFinder::count_sizes(Literal literal) {
  SizeCounts counts{};
  for (const ClauseRef ref : occurrences_.of(literal)) {
    if (arena_[ref].size() < counts.size()) ++counts[arena_[ref].size()];
  }
  ticks_ += 1 + occurrences_.count(literal);
  return counts;
}

bool GateFinder::find_conjunctions(Literal output, const Visitor& visit) {
  const auto note_binaries = [&](bool is_set) {
    for (const ClauseRef ref : occurrences_.of(~output)) {
      if (arena_[ref].size() > 2) continue;
      implied_by_[partner_in(arena_[ref], ~output)] = is_set ? ref : ClauseRef::none;
    }
  };
  const auto is_input = [&](Literal literal) {
    return literal == output || implied_by_[~literal] != ClauseRef::none;
  };
  note_binaries(true);
  const bool is_ended = std::ranges::any_of(occurrences_.of(output), [&](ClauseRef ref) {
    if (!std::ranges::all_of(arena_[ref], is_input)) return false;
    gate_.kind = Gate::Kind::conjunction;
    gate_.output = output;
    gate_.inputs.clear();
    gate_.clauses = {ref};
    for (const Literal literal : arena_[ref]) {
      if (literal == output) continue;
      gate_.inputs.push_back(~literal);
      gate_.clauses.push_back(implied_by_[~literal]);
    }
    return visit(gate_);
  });
  note_binaries(false);
  return is_ended;
}

// Leaves the branches that hold in both directions, in pairs, sorted by guard.
void GateFinder::collect_branches(Literal output) {
  branches_.clear();
  for (const bool is_upward : {false, true}) {
    const Literal pivot = is_upward ? output : ~output;
    for (const ClauseRef ref : occurrences_.of(pivot)) {
      const StoredClause& clause = arena_[ref];
      if (clause.size() != 3) continue;
      const Literal first = clause[clause[0] == pivot ? 1 : 0];
      const Literal second = clause[clause[2] == pivot ? 1 : 2];
      branches_.push_back({first, is_upward ? ~second : second, is_upward, ref});
      branches_.push_back({second, is_upward ? ~first : first, is_upward, ref});
    }
  }
  std::ranges::sort(branches_);
  ticks_ += branches_.size();
  std::size_t kept = 0;
  for (std::size_t next = 1; next < branches_.size(); ++next) {
    const Branch down = branches_[next - 1];
    const Branch up = branches_[next];
    if (down.guard != up.guard || down.value != up.value || down.is_upward == up.is_upward)
      continue;
    branches_[kept++] = down;
    branches_[kept++] = up;
    ++next;
  }
  branches_.resize(kept);
}

bool GateFinder::find_if_then_elses(Literal output, const Visitor& visit) {
  collect_branches(output);
  for (std::size_t next = 2; next < branches_.size(); next += 2) {
    const Branch& otherwise = branches_[next - 2];
    const Branch& then = branches_[next];
    // Opposite values make a parity gate, which is found as such.
    if (then.guard != ~otherwise.guard || then.value == ~otherwise.value) continue;
    gate_.kind = Gate::Kind::if_then_else;
    gate_.output = output;
    gate_.inputs = {otherwise.guard, then.value, otherwise.value};
    gate_.clauses = {otherwise.ref, branches_[next - 1].ref, then.ref, branches_[next + 1].ref};
    if (visit(gate_)) return true;
  }
  return false;
}

GateFinder::Row GateFinder::row_of(ClauseRef ref, Variable variable) const {
  Row row{.ref = ref};
  const StoredClause& clause = arena_[ref];
  for (const Literal literal : clause) {
    row.is_odd ^= literal.is_negative();
    if (literal.variable() == variable) continue;
    const auto rank = std::ranges::count_if(
        clause, [&](Literal other) { return other < literal && other.variable() != variable; });
    row.others[rank] = literal.variable().index() + 1;
    if (literal.is_negative()) row.signs |= 1 << rank;
  }
  return row;
}

bool GateFinder::find_parities(Variable variable, std::uint32_t size, const Visitor& visit) {
  rows_.clear();
  for (const bool value : {true, false}) {
    for (const ClauseRef ref : occurrences_.of(Literal(variable, value))) {
      if (arena_[ref].size() == size) rows_.push_back(row_of(ref, variable));
    }
  }
  std::ranges::sort(rows_);
  ticks_ += 2 * rows_.size();
  const auto same_constraint = [](const Row& left, const Row& right) {
    return left.others == right.others && left.is_odd == right.is_odd;
  };
  const auto repeats = std::ranges::unique(rows_, [&](const Row& left, const Row& right) {
    return same_constraint(left, right) && left.signs == right.signs;
  });
  rows_.erase(repeats.begin(), repeats.end());

  const std::size_t needed = std::size_t{1} << (size - 1);
  for (std::size_t first = 0; first + needed <= rows_.size(); ++first) {
    const Row& row = rows_[first];
    if (!same_constraint(row, rows_[first + needed - 1])) continue;
    // The clauses rule out the assignments whose parity is that of their negative literals.
    gate_.kind = Gate::Kind::parity;
    gate_.output = Literal(variable, row.is_odd);
    gate_.inputs.clear();
    for (const std::uint32_t number : std::span(row.others).first(size - 1)) {
      gate_.inputs.emplace_back(Variable(number - 1));
    }
    gate_.clauses.clear();
    for (const Row& part : std::span(rows_).subspan(first, needed))
      gate_.clauses.push_back(part.ref);
    if (visit(gate_)) return true;
  }
  return false;
}

}  // namespace satkit::cdcl
