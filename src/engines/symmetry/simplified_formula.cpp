#include "engines/symmetry/simplified_formula.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/numbers/hashing.hpp"

namespace satkit::symmetry {

SimplifiedFormula::SimplifiedFormula(ClauseSet clauses, EarnedBudget& budget)
    : budget_(budget),
      clauses_(std::move(clauses)),
      values_(2 * clauses_.variable_count()),
      images_(values_.size()),
      marks_(values_.size()) {
  for (std::uint32_t code = 0; code < images_.size(); ++code) {
    images_[Literal::from_code(code)] = Literal::from_code(code);
  }
  budget_.spend(8 * clauses_.literal_count() + images_.size());
  occurrences_.emplace(clauses_, budget_.limits());
  add({}, {});
}

void SimplifiedFormula::add(std::span<const Literal> units, std::span<const Cut> cuts) {
  const std::size_t first_unit = units_.size();
  if (!cuts.empty()) shorten(cuts);
  for (const Literal unit : units) assign(unit);
  propagate(first_unit);
  if (!is_refuted_) rebuild();
}

// By resolution with a cut, a follower is needless beside its leader, and a negated leader beside a
// negated follower. Where the followers then are pure, this amounts to orbitopal fixing.
void SimplifiedFormula::shorten(std::span<const Cut> cuts) {
  for (const auto [leader, follower] : cuts) images_[follower] = leader;
  ClauseSet shortened(clauses_.variable_count());
  std::vector<Literal> kept;
  for (std::size_t index = 0; index < clauses_.size(); ++index) {
    const ClauseView clause = clauses_[index];
    budget_.spend(10 * clause.size());
    for (const Literal literal : clause) marks_[literal] = 1;
    for (const Literal literal : clause) {
      if (images_[literal] != literal && marks_[images_[literal]] != 0) marks_[literal] = 0;
      if (images_[~literal] != ~literal) marks_[~images_[~literal]] = 0;
    }
    kept.clear();
    for (const Literal literal : clause) {
      if (std::exchange(marks_[literal], 0) != 0) kept.push_back(literal);
    }
    shortened.add(kept);
  }
  for (const auto [leader, follower] : cuts) {
    images_[follower] = follower;
    shortened.add(Clause{leader, ~follower});
  }
  clauses_ = std::move(shortened);
  occurrences_.emplace(clauses_, budget_.limits());
}

void SimplifiedFormula::assign(Literal literal) {
  is_refuted_ |= values_[literal] == Truth::is_false;
  if (values_[literal] != Truth::unassigned) return;
  values_[literal] = Truth::is_true;
  values_[~literal] = Truth::is_false;
  units_.push_back(literal);
}

void SimplifiedFormula::propagate(std::size_t first_unit) {
  constexpr std::uint32_t satisfied = UINT32_MAX;
  std::vector<std::uint32_t> open_literals(clauses_.size());
  for (std::size_t index = 0; index < clauses_.size(); ++index) {
    open_literals[index] = static_cast<std::uint32_t>(clauses_[index].size());
    is_refuted_ |= clauses_[index].empty();
    if (open_literals[index] == 1) assign(clauses_[index][0]);
  }
  PerLiteral<std::uint32_t> open_clauses(values_.size());
  std::vector<Literal> unwanted;  // In no open clause.
  for (std::uint32_t code = 0; code < values_.size(); ++code) {
    const Literal literal = Literal::from_code(code);
    open_clauses[literal] = static_cast<std::uint32_t>(occurrences(literal).size());
    if (open_clauses[literal] == 0) unwanted.push_back(literal);
  }
  budget_.spend(clauses_.size() + 2 * values_.size());

  for (std::size_t next = first_unit;
       !is_refuted_ && (next < units_.size() || !unwanted.empty());) {
    if (next == units_.size()) {
      const Literal pure = ~unwanted.back();
      unwanted.pop_back();
      if (!is_fixed(pure.variable()) && open_clauses[pure] > 0) assign(pure);
      continue;
    }
    const Literal unit = units_[next++];
    budget_.spend(10 * (occurrences(unit).size() + occurrences(~unit).size()));
    for (const std::uint32_t index : occurrences(unit)) {
      if (std::exchange(open_literals[index], satisfied) == satisfied) continue;
      for (const Literal literal : clauses_[index]) {
        if (--open_clauses[literal] == 0) unwanted.push_back(literal);
      }
    }
    for (const std::uint32_t index : occurrences(~unit)) {
      if (open_literals[index] == satisfied) continue;
      if (--open_literals[index] > 1) continue;
      const auto value_of = [&](Literal literal) { return values_[literal]; };
      assign(std::ranges::max(clauses_[index], {}, value_of));
    }
  }
}

void SimplifiedFormula::rebuild() {
  const ClauseSet old = std::exchange(clauses_, ClauseSet(clauses_.variable_count()));
  slots_.assign(std::bit_ceil(2 * old.size() + 1), 0);
  std::vector<Literal> open;
  for (std::size_t index = 0; index < old.size(); ++index) {
    budget_.spend(10 + 6 * old[index].size());
    open.clear();
    bool is_satisfied = false;
    for (const Literal literal : old[index]) {
      is_satisfied |= values_[literal] == Truth::is_true;
      if (values_[literal] == Truth::unassigned) open.push_back(literal);
    }
    if (is_satisfied) continue;
    std::uint32_t& slot = slot_of(open);
    if (slot != 0) continue;
    clauses_.add(open);
    slot = static_cast<std::uint32_t>(clauses_.size());
  }
  if (clauses_.literal_count() < old.literal_count()) {
    occurrences_.emplace(clauses_, budget_.limits());
  }
}

// The slot that has the clause, in whatever order, or else the free one where it belongs.
std::uint32_t& SimplifiedFormula::slot_of(ClauseView clause) {
  std::uint64_t hash = 0;
  for (const Literal literal : clause) {
    hash += scramble(literal.code());
    marks_[literal] = 1;
  }
  const auto is_marked = [&](Literal literal) { return marks_[literal] != 0; };
  const std::size_t mask = slots_.size() - 1;
  std::size_t place = hash & mask;
  for (; slots_[place] != 0; place = (place + 1) & mask) {
    const ClauseView other = clauses_[slots_[place] - 1];
    if (other.size() == clause.size() && std::ranges::all_of(other, is_marked)) break;
  }
  for (const Literal literal : clause) marks_[literal] = 0;
  return slots_[place];
}

bool SimplifiedFormula::has_symmetry(const Permutation& permutation) {
  std::vector<Variable> sources;
  std::vector<Variable> targets;
  for (const auto& [from, to] : permutation.moves()) {
    sources.push_back(from.variable());
    targets.push_back(to.variable());
  }
  std::ranges::sort(targets);
  if (sources != targets || std::ranges::adjacent_find(targets) != targets.end()) return false;

  for (const auto& [from, to] : permutation.moves()) {
    images_[from] = to;
    images_[~from] = ~to;
  }
  const std::uint64_t lookup_work = slots_.size() > 1 << 18 ? 60 : 10;  // Past the cache.
  std::uint64_t work = 0;
  std::vector<Literal> image;
  // A clause has its turn with the first of its literals that moves.
  const auto keeps_clauses_of = [&](Literal moved) {
    work += 4 * occurrences(moved).size();
    return std::ranges::all_of(occurrences(moved), [&](std::uint32_t index) {
      const ClauseView clause = clauses_[index];
      const auto moves = [&](Literal literal) { return images_[literal] != literal; };
      if (*std::ranges::find_if(clause, moves) != moved) return true;
      image.clear();
      for (const Literal literal : clause) image.push_back(images_[literal]);
      work += lookup_work + 4 * image.size();
      return slot_of(image) != 0;
    });
  };
  const bool holds = std::ranges::all_of(permutation.moves(), [&](const Permutation::Move& move) {
    return keeps_clauses_of(move.first) && keeps_clauses_of(~move.first);
  });
  for (const auto& [from, to] : permutation.moves()) {
    images_[from] = from;
    images_[~from] = ~from;
  }
  budget_.spend(work);
  return holds;
}

}  // namespace satkit::symmetry
