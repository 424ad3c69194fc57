#include "proof/check/propagator.hpp"

#include <algorithm>
#include <utility>

namespace satkit::drat {

void CoreFirstPropagator::grow_to(std::size_t variable_count) {
  values_.resize(2 * variable_count, Truth::unassigned);
  reasons_.resize(variable_count, ClauseId::none);
  trail_.resize(variable_count);
  core_watches_.resize(2 * variable_count);
  non_core_watches_.resize(2 * variable_count);
}

bool CoreFirstPropagator::is_reason(ClauseId id) const {
  const ClauseView clause = clauses_[id];
  return !clause.empty() && value(clause[0]) == Truth::is_true &&
         reason(clause[0].variable()) == id;
}

void CoreFirstPropagator::backtrack(std::size_t trail_size) {
  Truth* const values = values_.data();
  for (const Literal literal : trail().subspan(trail_size)) {
    values[literal.code()] = Truth::unassigned;
    values[(~literal).code()] = Truth::unassigned;
  }
  trail_size_ = trail_size;
  core_head_ = trail_size;
  non_core_head_ = trail_size;
  non_core_position_ = 0;
}

void CoreFirstPropagator::watch(ClauseId id) {
  const ClauseView clause = clauses_[id];
  if (clause.size() < 2 || clauses_.is(id, Flag::tautology)) return;
  WatchLists& lists = clauses_.is(id, Flag::core) ? core_watches_ : non_core_watches_;
  lists[clause[0]].emplace_back(id, clause[1], clause.size() == 2);
  lists[clause[1]].emplace_back(id, clause[0], clause.size() == 2);
}

void CoreFirstPropagator::rewatch() {
  for (std::vector<Watch>& watches : core_watches_) watches.clear();
  for (std::vector<Watch>& watches : non_core_watches_) watches.clear();
  for (ClauseId id{}; id != clauses_.end(); id = clauses_.after(id)) {
    if (!clauses_.is(id, Flag::deleted)) watch(id);
  }
}

void CoreFirstPropagator::retire(ClauseId id) {
  first_retired_ = id;
  if (!clauses_.is(id, Flag::core) || clauses_.size(id) < 2) return;
  for (const Literal literal : clauses_[id].first(2)) {
    std::vector<Watch>& watches = core_watches_[literal];
    const auto found = std::find_if(watches.rbegin(), watches.rend(),
                                    [id](Watch watch) { return watch.id() == id; });
    if (found != watches.rend()) watches.erase(found.base() - 1);
  }
}

// Leaves the other watched literal first in the clause, and the best blocker in `watch`.
[[gnu::always_inline]] inline CoreFirstPropagator::Visit CoreFirstPropagator::visit(
    Watch& watch, Literal falsified, WatchLists& lists) {
  const ClauseId id = watch.id();
  const std::span<Literal> clause = clauses_[id];
  const Literal other = Literal::from_code(clause[0].code() ^ clause[1].code() ^ falsified.code());
  if (value(other) == Truth::is_true) {
    watch = Watch(id, other);
    return Visit::satisfied;
  }
  // Going round from where the last search ended keeps long clauses linear (Gent, 2013).
  const std::uint32_t start = clauses_.search_start(id);
  std::uint32_t position = start;
  while (position < clause.size() && value(clause[position]) == Truth::is_false) ++position;
  if (position == clause.size()) {
    position = 2;
    while (position < start && value(clause[position]) == Truth::is_false) ++position;
    if (position == start) {
      clause[0] = other;
      clause[1] = falsified;
      return Visit::forcing;
    }
  }
  clauses_.set_search_start(id, position);
  const Literal replacement = clause[position];
  if (value(replacement) == Truth::is_true) {
    watch = Watch(id, replacement);
    return Visit::satisfied;
  }
  clause[0] = other;
  clause[1] = replacement;
  clause[position] = falsified;
  lists[replacement].emplace_back(id, other);
  return Visit::moved;
}

ClauseId CoreFirstPropagator::propagate_core(Literal falsified) {
  std::vector<Watch>& watches = core_watches_[falsified];
  work_ += watches.size() + 1;
  const Truth* const values = values_.data();
  const auto end = watches.end();
  auto kept = watches.begin();
  auto next = kept;
  ClauseId conflict = ClauseId::none;
  while (next != end) {
    Watch& watch = *kept++ = *next++;
    Literal forced = watch.blocker();
    if (values[forced.code()] == Truth::is_true) continue;
    if (!watch.is_binary()) {
      const Visit outcome = visit(watch, falsified, core_watches_);
      if (outcome == Visit::moved) --kept;
      if (outcome != Visit::forcing) continue;
      forced = clauses_[watch.id()][0];
    }
    if (values[forced.code()] == Truth::is_false) {
      conflict = watch.id();
      break;
    }
    assign(forced, watch.id());
  }
  watches.erase(kept, next);
  return conflict;
}

// A clause outside the core with no true literal, whose literals after the first are false.
ClauseId CoreFirstPropagator::next_unit_outside_core() {
  const Truth* const values = values_.data();
  const ClauseId first_retired = first_retired_;
  for (; non_core_head_ < trail_size_; ++non_core_head_) {
    const Literal falsified = ~trail_[non_core_head_];
    std::vector<Watch>& watches = non_core_watches_[falsified];
    std::size_t position = std::exchange(non_core_position_, 0);
    if (position == 0) work_ += watches.size();
    while (position < watches.size()) {
      Watch& watch = watches[position];
      const ClauseId id = watch.id();
      if (id < first_retired && values[watch.blocker().code()] == Truth::is_true) {
        ++position;
        continue;
      }
      const bool is_stale =
          id >= first_retired || clauses_.is(id, Flag::core) || clauses_.is(id, Flag::deleted);
      const Visit outcome = is_stale ? Visit::moved : visit(watch, falsified, non_core_watches_);
      if (outcome == Visit::moved) {
        watch = watches.back();
        watches.pop_back();
        continue;
      }
      ++position;
      if (outcome == Visit::forcing) {
        non_core_position_ = position;
        return id;
      }
    }
  }
  return ClauseId::none;
}

ClauseId CoreFirstPropagator::propagate() {
  while (true) {
    while (core_head_ < trail_size_) {
      const ClauseId conflict = propagate_core(~trail_[core_head_++]);
      if (conflict != ClauseId::none) return conflict;
    }
    const ClauseId id = next_unit_outside_core();
    if (id == ClauseId::none || value(clauses_[id][0]) == Truth::is_false) return id;
    assign(clauses_[id][0], id);
  }
}

}  // namespace satkit::drat
