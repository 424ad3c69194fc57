#include "io/read/language/loop_run.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

namespace satkit {
namespace {

// So few passes are cheaper to try than to reason about.
constexpr std::uint64_t few_passes = 4;
// So many members are cheaper to try than to sort, if they are run through just once.
constexpr std::uint64_t many_members = 1000;

std::uint64_t distance_between(const Value& low, const Value& high) {
  return static_cast<std::uint64_t>(high.number()) - static_cast<std::uint64_t>(low.number());
}

bool is_narrowed(const Interval& interval, const ValueSet& set, std::size_t column) {
  return interval.low != set.least(column) || interval.high != set.most(column);
}

// The disjunction that is the condition or one of its conjuncts, if any.
const Expression* choice_in(const Expression& condition) {
  if (condition.kind == Expression::Kind::disjunction) return &condition;
  if (condition.kind != Expression::Kind::conjunction) return nullptr;
  const auto found =
      std::ranges::find(condition.operands, Expression::Kind::disjunction, &Expression::kind);
  return found == condition.operands.end() ? nullptr : &*found;
}

}  // namespace

void StepLimit::require_room(std::uint64_t steps, const char* at) const {
  if (steps <= max_expansion_steps - count_) return;
  throw ValueError(
      at, fmt::format("this loop is past the limit of {} steps for one file", max_expansion_steps));
}

bool LoopRun::advance() {
  const bool is_first = !std::exchange(has_started_, true);
  if (loop_.bindings.empty()) {
    steps_.add(loop_.condition->size / 4, loop_.at);
    return is_first && bindings_.holds(*loop_.condition);
  }
  if (is_first) open_level();
  while (!levels_.empty()) {
    const Level& level = levels_.back();
    bindings_.shrink_to(level.first_slot);
    const std::optional<std::uint64_t> position = next_position();
    if (!position) {
      levels_.pop_back();
      continue;
    }
    const std::vector<std::string_view>& names = loop_.bindings[levels_.size() - 1].names;
    steps_.add(names.size() + (loop_.condition ? loop_.condition->size / 4 : 0), loop_.at);
    for (std::size_t column = 0; column < names.size(); ++column) {
      bindings_.push(names[column], level.set->at(*position, column));
    }
    if (levels_.size() < loop_.bindings.size()) {
      open_level();
    } else if (!loop_.condition || bindings_.holds(*loop_.condition)) {
      return true;
    }
  }
  return false;
}

// In `i in 0..9 if i > 0 for j in 1..6/i`, the condition guards the later set.
std::shared_ptr<const ValueSet> LoopRun::next_set() {
  const std::span later = std::span(loop_.bindings).subspan(levels_.size());
  steps_.add(later.front().set.size, loop_.at);
  try {
    return bindings_.set_of(later.front().set);
  } catch (const ValueError&) {
    box_.clear();
    if (levels_.empty() || !loop_.condition ||
        shrink_box(box_, later, *loop_.condition, bindings_) != BoxState::empty)
      throw;
    return std::make_shared<const ValueSet>(1, 0);
  }
}

void LoopRun::open_level() {
  Level& level = levels_.emplace_back(Level{next_set(), bindings_.size()});
  const Stretch all{0, level.set->size()};
  const bool is_one_scan =
      level.first_slot == 0 && !level.set->is_range() && all.size() > many_members;
  if (!loop_.condition || all.size() <= few_passes || is_one_scan) {
    steps_.require_room(all.size(), loop_.at);
    level.current = all;
  } else if (level.set->is_range()) {
    level.later.push_back(all);
  } else {
    std::vector<std::size_t> positions;
    find_members(*loop_.condition, positions);
    std::ranges::sort(positions, std::greater());
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    for (const std::size_t position : positions) level.later.push_back({position, position + 1});
  }
}

// A long stretch of a range is shrunk and halved until it is short or gone.
std::optional<std::uint64_t> LoopRun::next_position() {
  Level& level = levels_.back();
  while (level.current.size() == 0) {
    if (level.later.empty()) return std::nullopt;
    Stretch next = level.later.back();
    level.later.pop_back();
    if (next.size() > few_passes) {
      const ValueSet& range = *level.set;
      if (shrink(*loop_.condition, 0, {range.at(next.first, 0), range.at(next.end - 1, 0)}) ==
          BoxState::empty) {
        continue;
      }
      next = {distance_between(range.least(0), box_[0].low),
              distance_between(range.least(0), box_[0].high) + 1};
    }
    if (next.size() <= few_passes) {
      level.current = next;
      continue;
    }
    const std::uint64_t middle = next.first + next.size() / 2;
    level.later.push_back({middle, next.end});
    level.later.push_back({next.first, middle});
  }
  return level.current.first++;
}

// For the members of the last level's set that have a column in the interval.
BoxState LoopRun::shrink(const Expression& condition, std::size_t column,
                         const Interval& interval) {
  steps_.add(condition.size, loop_.at);
  const ValueSet& set = *levels_.back().set;
  box_.clear();
  for (std::size_t other = 0; other < set.width(); ++other) {
    box_.push_back(other == column ? interval : Interval{set.least(other), set.most(other)});
  }
  return shrink_box(box_, std::span(loop_.bindings).subspan(levels_.size()), condition, bindings_);
}

// Those that agree with a value that the box has for some column, as after `a == v`. A hash table
// finds them, which spares a large set its sorting, unless the other columns may rule out more.
std::optional<std::span<const std::size_t>> LoopRun::pinned_members(
    const Expression& condition) const {
  constexpr std::size_t small_group = 64;
  const ValueSet& set = *levels_.back().set;
  std::optional<std::span<const std::size_t>> fewest;
  bool may_narrow = choice_in(condition) != nullptr;
  for (std::size_t column = 0; column < set.width() && set.size() > many_members; ++column) {
    if (!is_narrowed(box_[column], set, column)) continue;
    may_narrow = may_narrow || !box_[column].is_point();
    if (!box_[column].is_point()) continue;
    const std::span group = set.positions_with(column, box_[column].low);
    if (!fewest || group.size() < fewest->size()) fewest = group;
  }
  return fewest && may_narrow && fewest->size() > small_group ? std::nullopt : fewest;
}

// The same halving for listed members, in the order of the column that the condition narrows most.
void LoopRun::find_members(const Expression& condition, std::vector<std::size_t>& positions) {
  const ValueSet& set = *levels_.back().set;
  const BoxState state = shrink(condition, 0, {set.least(0), set.most(0)});
  if (state == BoxState::empty) return;
  if (const auto pinned = pinned_members(condition)) {
    positions.insert(positions.end(), pinned->begin(), pinned->end());
    return;
  }
  std::size_t column = 0;
  std::span<const std::size_t> fewest = set.order(0);
  for (std::size_t other = 0; other < set.width(); ++other) {
    if (!is_narrowed(box_[other], set, other)) continue;
    const std::span fitting = positions_within(set, set.order(other), other, box_[other]);
    if (fitting.size() >= fewest.size()) continue;
    fewest = fitting;
    column = other;
  }
  // In `a == x or b == x`, each side narrows another column.
  const Expression* const choice = state == BoxState::may_fail ? nullptr : choice_in(condition);
  if (choice != nullptr && set.width() > 1 && 2 * fewest.size() > set.size()) {
    for (const Expression& option : choice->operands) find_members(option, positions);
    return;
  }
  for (std::vector parts{fewest}; !parts.empty();) {
    std::span<const std::size_t> part = parts.back();
    parts.pop_back();
    if (part.size() > few_passes) {
      const Interval values{set.at(part.front(), column), set.at(part.back(), column)};
      if (shrink(condition, column, values) == BoxState::empty) continue;
      part = positions_within(set, part, column, box_[column]);
    }
    if (part.size() <= few_passes || box_[column].is_point()) {
      positions.insert(positions.end(), part.begin(), part.end());
    } else {
      parts.push_back(part.first(part.size() / 2));
      parts.push_back(part.subspan(part.size() / 2));
    }
  }
}

}  // namespace satkit
