#include "reason/explain/probing/model_rotation.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace satkit {
namespace {

// Longer walks seldom succeed.
constexpr std::size_t longest_walk = 60;
constexpr std::size_t most_false_clauses = 8;
// So many walks that find a necessary sentence earn the budget once more.
constexpr std::uint64_t finds_per_budget = 5;

}  // namespace

ModelRotation::ModelRotation(Candidates& candidates, World& world, const Limits& limits)
    : candidates_(candidates),
      world_(world),
      pacer_(limits),
      last_rotation_(candidates.clauses.size()),
      frozen_in_(candidates.clauses.variable_count()) {}

void ModelRotation::rotate(std::uint64_t budget) {
  ++rotations_;
  path_.clear();
  visit_if_promising(true);
  std::uint64_t end = ticks() + budget;
  while (!path_.empty()) {
    Visit& visit = path_.back();
    const ClauseView clause = candidates_.clauses[visit.clause];
    world_.undo_flips(visit.flip_count);
    if (visit.next_position == clause.size()) {
      path_.pop_back();
    } else {
      world_.flip_to(clause[visit.next_position++]);
      if (ticks() < end && !one_sentence_is_false()) {
        repair_all_but_one();
        if (has_found_news()) end += budget / finds_per_budget;
      }
      visit_if_promising(ticks() < end);
    }
    if (pacer_.should_stop_at(ticks())) return;
  }
}

// Tries to leave each false clause the only one, those of undecided sentences first.
void ModelRotation::repair_all_but_one() {
  if (world_.false_clauses().size() > most_false_clauses) return;
  const std::size_t flip_count = world_.flip_count();
  targets_.assign(world_.false_clauses().begin(), world_.false_clauses().end());
  for (const Necessity necessity : {Necessity::undecided, Necessity::necessary}) {
    for (const std::uint32_t target : targets_) {
      const bool was_visited = last_rotation_[target] == rotations_;
      if (candidates_.necessity_of_clause(target) != necessity || was_visited) continue;
      if (repair_all_but(target)) return;
      world_.undo_flips(flip_count);
    }
  }
}

bool ModelRotation::has_found_news() const {
  return one_sentence_is_false() &&
         candidates_.necessity_of_clause(world_.false_clauses().front()) == Necessity::undecided;
}

// Flips each variable once at most, so a change runs through a circuit in one direction.
bool ModelRotation::repair_all_but(std::uint32_t target) {
  ++walks_;
  for (const Literal literal : candidates_.clauses[target]) frozen_in_[literal.variable()] = walks_;
  for (std::size_t step = 0; step < longest_walk; ++step) {
    const std::optional<Literal> literal = best_repair(candidates_.sentence_of[target]);
    if (!literal) return false;
    frozen_in_[literal->variable()] = walks_;
    world_.flip_to(*literal);
    if (one_sentence_is_false()) return true;
    if (world_.false_clauses().size() > most_false_clauses) return false;
  }
  return false;
}

// It repairs the false clause with the fewest choices.
std::optional<Literal> ModelRotation::best_repair(std::uint32_t target_sentence) {
  const auto is_free = [this](Literal literal) { return frozen_in_[literal.variable()] != walks_; };
  ClauseView tightest;
  std::ptrdiff_t fewest = PTRDIFF_MAX;
  for (const std::uint32_t index : world_.false_clauses()) {
    if (candidates_.sentence_of[index] == target_sentence) continue;
    const ClauseView clause = candidates_.clauses[index];
    const std::ptrdiff_t choices = std::ranges::count_if(clause, is_free);
    own_ticks_ += 1 + clause.size() / 8;
    if (choices >= fewest) continue;
    fewest = choices;
    tightest = clause;
  }
  if (fewest == 1) return *std::ranges::find_if(tightest, is_free);
  return world_.least_breaking_flip(tightest, is_free);
}

void ModelRotation::visit_if_promising(bool may_detour) {
  if (!one_sentence_is_false()) return;
  const std::uint32_t clause = world_.false_clauses().front();
  Necessity& necessity = candidates_.necessities[candidates_.sentence_of[clause]];
  const bool is_new = std::exchange(necessity, Necessity::necessary) != Necessity::necessary;
  const bool was_visited = std::exchange(last_rotation_[clause], rotations_) == rotations_;
  if (is_new || (may_detour && !was_visited)) {
    path_.push_back({clause, static_cast<std::uint32_t>(world_.flip_count())});
  }
}

bool ModelRotation::one_sentence_is_false() const {
  const auto differ = [this](std::uint32_t left, std::uint32_t right) {
    return candidates_.sentence_of[left] != candidates_.sentence_of[right];
  };
  const std::span<const std::uint32_t> clauses = world_.false_clauses();
  return !clauses.empty() && std::ranges::adjacent_find(clauses, differ) == clauses.end();
}

}  // namespace satkit
