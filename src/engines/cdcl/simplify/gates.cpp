#include "engines/cdcl/simplify/gates.hpp"

#include <algorithm>
#include <span>

#include "core/numbers/hashing.hpp"

namespace satkit::cdcl {

GateFinder::GateFinder(OccurrenceLists& occurrences)
    : occurrences_(occurrences),
      arena_(occurrences.database().arena),
      ticks_(occurrences.database().statistics.ticks),
      is_implied_(occurrences.database().variables.size()),
      signs_seen_(1 << 14) {}

bool GateFinder::find(Variable variable, const Visitor& visit) {
  const Literal literal(variable);
  if (find_conjunctions(literal, visit) || find_conjunctions(~literal, visit)) return true;
  const SizeCounts twins = collect_twins(variable);
  if (twins[3] >= 4 && find_if_then_elses(literal, visit)) return true;
  for (std::uint32_t size = 3; size < twins.size(); ++size) {
    if (twins[size] >= 1U << (size - 1) && find_parities(variable, size, visit)) return true;
  }
  return false;
}

// Only twins make up the gates other than conjunctions. Most variables have none, which spares them
// the sorting.
GateFinder::SizeCounts GateFinder::collect_twins(Variable variable) {
  SizeCounts counts{};
  twins_.clear();
  for (const bool value : {true, false}) {
    const std::span<const ClauseRef> refs = occurrences_.longer(Literal(variable, value));
    ticks_ += 1 + refs.size();
    for (const ClauseRef ref : refs) {
      const StoredClause& clause = arena_[ref];
      if (clause.size() >= counts.size()) continue;
      std::uint64_t sum = 0;
      for (const Literal literal : clause) sum += scramble(literal.variable().index());
      const Twin twin{ref, static_cast<std::uint16_t>(sum & (signs_seen_.size() - 1)),
                      static_cast<std::uint8_t>(clause.size()),
                      static_cast<std::uint8_t>(value ? 1 : 2)};
      signs_seen_[twin.hash] |= twin.sign;
      twins_.push_back(twin);
    }
  }
  std::erase_if(twins_, [&](const Twin& twin) {
    if (signs_seen_[twin.hash] == 3) return false;
    signs_seen_[twin.hash] = 0;
    return true;
  });
  for (const Twin& twin : twins_) {
    signs_seen_[twin.hash] = 0;
    ++counts[twin.size];
  }
  return counts;
}

bool GateFinder::find_conjunctions(Literal output, const Visitor& visit) {
  const std::span<const Literal> implied = occurrences_.partners(~output);
  if (implied.empty()) return false;
  ticks_ += 1 + implied.size() / 4;
  const auto is_input = [&](Literal literal) { return literal == output || is_implied_[~literal]; };
  const auto ends_search = [&](ClauseView clause, std::span<const ClauseRef> stored) {
    if (!std::ranges::all_of(clause, is_input)) return false;
    gate_.kind = Gate::Kind::conjunction;
    gate_.output = output;
    gate_.inputs.clear();
    gate_.clauses.assign(stored.begin(), stored.end());
    for (const Literal literal : clause) {
      if (literal != output) gate_.inputs.push_back(~literal);
    }
    return visit(gate_);
  };
  is_implied_.mark(implied);
  const bool is_ended =
      std::ranges::any_of(occurrences_.partners(output),
                          [&](Literal partner) { return ends_search({&partner, 1}, {}); }) ||
      std::ranges::any_of(occurrences_.longer(output),
                          [&](ClauseRef ref) { return ends_search(arena_[ref], {&ref, 1}); });
  is_implied_.unmark(implied);
  return is_ended;
}

// Leaves the branches that hold in both directions, in pairs, sorted by guard.
void GateFinder::collect_branches(Literal output) {
  branches_.clear();
  for (const Twin& twin : twins_) {
    if (twin.size != 3) continue;
    const StoredClause& clause = arena_[twin.ref];
    const bool is_upward = clause.contains(output);
    const Literal pivot = is_upward ? output : ~output;
    const Literal first = clause[clause[0] == pivot ? 1 : 0];
    const Literal second = clause[clause[2] == pivot ? 1 : 2];
    branches_.push_back({first, is_upward ? ~second : second, is_upward, twin.ref});
    branches_.push_back({second, is_upward ? ~first : first, is_upward, twin.ref});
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
  for (const Twin& twin : twins_) {
    if (twin.size == size) rows_.push_back(row_of(twin.ref, variable));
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
