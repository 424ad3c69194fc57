#include "engines/lookahead/trail.hpp"

#include <algorithm>
#include <utility>

namespace satkit::lookahead {

Trail::Trail(const ClauseSet& clauses, Pacer pacer)
    : watches_(clauses.variable_count()), values_(2 * clauses.variable_count()) {
  std::vector<Literal> units;
  literals_.reserve(clauses.literal_count());
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const ClauseView clause = clauses[index];
    pacer.throw_if_stopped(clause.size());
    conflict_ |= clause.empty();
    if (clause.size() == 1) units.push_back(clause[0]);
    if (clause.size() < 2) continue;
    const auto number = static_cast<std::uint32_t>(starts_.size() - 1);
    watches_.push(clause[0], {clause[1], number});
    watches_.push(clause[1], {clause[0], number});
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    starts_.push_back(static_cast<std::uint32_t>(literals_.size()));
  }
  for (const Literal unit : units) assume(unit);
}

void Trail::close_level() {
  for (; assigned_.size() > level_starts_.back(); assigned_.pop_back()) {
    values_[assigned_.back()] = Truth::unassigned;
    values_[~assigned_.back()] = Truth::unassigned;
  }
  level_starts_.pop_back();
  conflict_ = false;
}

void Trail::assume(Literal literal) {
  std::size_t next = assigned_.size();
  assign(literal);
  while (next < assigned_.size() && !conflict_) visit_watches(~assigned_[next++]);
}

Assignment Trail::completed() const {
  Assignment assignment(values_.size() / 2, Truth::is_false);
  for (const Literal literal : assigned_) assignment.make_true(literal);
  return assignment;
}

void Trail::assign(Literal literal) {
  conflict_ |= values_[literal] == Truth::is_false;
  if (conflict_ || values_[literal] == Truth::is_true) return;
  values_[literal] = Truth::is_true;
  values_[~literal] = Truth::is_false;
  assigned_.push_back(literal);
}

void Trail::visit_watches(Literal falsified) {
  auto& watches = watches_[falsified];
  ticks_ += watches.size();
  Watch* kept = watches.begin();
  for (Watch watch : watches) {
    if (value(watch.blocker) == Truth::is_true || revisit(watch, falsified)) *kept++ = watch;
  }
  watches.truncate(kept);
}

bool Trail::revisit(Watch& watch, Literal falsified) {
  Literal* const first = literals_.data() + starts_[watch.clause];
  Literal* const last = literals_.data() + starts_[watch.clause + 1];
  if (first[0] == falsified) std::swap(first[0], first[1]);
  watch.blocker = first[0];
  if (value(first[0]) == Truth::is_true) return true;
  Literal* const other = std::find_if(
      first + 2, last, [this](Literal literal) { return value(literal) != Truth::is_false; });
  if (other == last) {
    assign(first[0]);
    return true;
  }
  std::swap(first[1], *other);
  watches_.push(first[1], watch);
  return false;
}

}  // namespace satkit::lookahead
