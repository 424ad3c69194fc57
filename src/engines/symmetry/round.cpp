#include "engines/symmetry/round.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <tuple>
#include <utility>

#include "engines/symmetry/finder.hpp"

namespace satkit::symmetry {
namespace {

// A cell may join several orbits, or none. It is given up after so many literals of other orbits.
constexpr std::size_t most_misses = 40;

// A literal that might lead the others of its cell.
struct LeaderCandidate {
  Literal leader;
  // The longest of its clauses that lies within the cell.
  std::optional<std::uint32_t> clause;
  std::size_t gain = 0;  // A guess at how many variables of use it would fix.
  std::size_t cell_size = 0;
  std::size_t implications = 0;  // The clauses that it shortens.
};

class RoundFinder {
 public:
  RoundFinder(SimplifiedFormula& formula, const ClauseGraph& graph, Pace pace, bool has_proof,
              Random& random, EarnedBudget& budget)
      : formula_(formula),
        graph_(graph),
        pace_(pace),
        has_proof_(has_proof),
        random_(random),
        budget_(budget),
        root_(graph, budget),
        finder_(formula, graph, root_, random, budget),
        has_clause_(graph.literal_count()),
        is_disturbed_(graph.literal_count()),
        is_moved_(formula.clauses().variable_count()),
        is_pinned_(is_moved_.size()) {}

  Round run() {
    for (const LeaderCandidate& candidate : rank_candidates()) {
      if (is_spent() || (!round_.steps.empty() && budget_.spent() > enough_)) break;
      if (is_disturbed_[cell_of(candidate.leader)]) continue;
      const std::uint64_t start = budget_.spent();
      const std::uint64_t credit = credit_;
      std::optional<BreakingStep> step = try_step(candidate);
      if (!step) credit_ = credit - std::min(credit, budget_.spent() - start);
      // A step on a part of an orbit would spoil the symmetry of the whole.
      round_.is_cut_short = pace_ == Pace::hasty && (credit_ == 0 || finder_.has_given_up());
      if (round_.is_cut_short) break;
      if (step) accept(std::move(*step));
    }
    return std::move(round_);
  }

 private:
  bool is_spent() const { return credit_ == 0 || budget_.spent() > end_; }
  Partition::Cell cell_of(Literal literal) const { return root_.cell_of(graph_.vertex(literal)); }

  // One for each cell of several literals, the most promising first.
  // The order decides what symmetry is left for later steps. A literal that can be made true comes
  // first, and of those the one that bears on most others of that kind: in a colouring this grows a
  // clique, and it places a clique's members before it colours them.
  std::vector<LeaderCandidate> rank_candidates() {
    std::vector<LeaderCandidate> candidates;
    for (Partition::Cell cell = 0; cell < graph_.literal_count(); cell += root_.size_of(cell)) {
      if (root_.size_of(cell) == 1) continue;
      const Literal leader = graph_.literal(std::ranges::min(root_.members(cell)));
      candidates.push_back({.leader = leader,
                            .clause = clause_within_cell(leader),
                            .cell_size = root_.size_of(cell),
                            .implications = formula_.occurrences(~leader).size()});
      has_clause_[cell] = candidates.back().clause.has_value();
    }
    for (LeaderCandidate& candidate : candidates) candidate.gain = gain_of(candidate);
    std::ranges::sort(candidates, std::greater(), [](const LeaderCandidate& candidate) {
      return std::tuple(candidate.gain, candidate.cell_size, candidate.implications,
                        -std::int64_t{candidate.leader.code()});
    });
    return candidates;
  }

  auto in_cell_of(Literal leader) const {
    return [this, cell = cell_of(leader)](Literal literal) {
      return graph_.has(literal) && cell_of(literal) == cell;
    };
  }

  std::optional<std::uint32_t> clause_within_cell(Literal leader) const {
    std::optional<std::uint32_t> longest;
    for (const std::uint32_t index : formula_.occurrences(leader)) {
      const ClauseView clause = formula_.clauses()[index];
      budget_.spend(10);
      if (longest && clause.size() <= formula_.clauses()[*longest].size()) continue;
      if (std::ranges::all_of(clause, in_cell_of(leader))) longest = index;
    }
    return longest;
  }

  std::size_t gain_of(const LeaderCandidate& candidate) const {
    const Literal leader = candidate.leader;
    const auto is_in_cell = in_cell_of(leader);
    const bool becomes_true = candidate.clause || is_in_cell(~leader);
    std::size_t excluded = 0;
    for (const std::uint32_t index : formula_.occurrences(~leader)) {
      const ClauseView clause = formula_.clauses()[index];
      budget_.spend(10);
      const Literal opposite = ~clause[clause[0] == ~leader ? 1 : 0];
      if (clause.size() != 2 || !graph_.has(opposite)) continue;
      if (becomes_true ? has_clause_[cell_of(opposite)] : is_in_cell(opposite)) ++excluded;
    }
    if (becomes_true) {
      return excluded + (candidate.clause ? formula_.clauses()[*candidate.clause].size() : 2);
    }
    if (formula_.occurrences(leader).size() != 1) return excluded;
    // The others in its only clause would become pure.
    const ClauseView clause = formula_.clauses()[formula_.occurrences(leader)[0]];
    budget_.spend(clause.size());
    return std::max<std::size_t>(excluded, std::ranges::count_if(clause, is_in_cell) - 1);
  }

  std::optional<BreakingStep> try_step(const LeaderCandidate& candidate) {
    const Literal leader = candidate.leader;
    Orbit orbit(leader);
    if (candidate.clause) {
      const ClauseView clause = formula_.clauses()[*candidate.clause];
      if (reach(orbit, {clause.begin(), clause.end()}, 0)) {
        std::vector<Literal> followers(clause.begin(), clause.end());
        std::erase(followers, leader);
        return BreakingStep{BreakingStep::Kind::clause, std::move(orbit), std::move(followers)};
      }
    }
    if (cell_of(~leader) == cell_of(leader)) reach(orbit, {~leader}, 0);
    if (!orbit.contains(~leader)) {
      std::vector<Literal> cell;
      for (const Vertex vertex : root_.members(cell_of(leader))) {
        cell.push_back(graph_.literal(vertex));
      }
      reach(orbit, std::move(cell), most_misses);
    }
    if (orbit.contains(~leader))
      return BreakingStep{BreakingStep::Kind::negation, std::move(orbit), {~leader}};
    std::vector<Literal> followers(orbit.members().begin() + 1, orbit.members().end());
    // No cut breaks the symmetry of equivalent literals.
    const auto is_cut = [&](Literal follower) {
      return formula_.contains(Clause{leader, ~follower});
    };
    if (std::ranges::all_of(followers, is_cut)) return std::nullopt;
    return BreakingStep{BreakingStep::Kind::cuts, std::move(orbit), std::move(followers)};
  }

  // Returns whether the orbit now has all targets, but for the misses allowed.
  bool reach(Orbit& orbit, std::vector<Literal> targets, std::size_t misses) {
    budget_.spend(30 * targets.size());
    random_.shuffle(targets);
    for (const Literal target : targets) {
      if (orbit.contains(target)) continue;
      if (is_spent()) return false;
      const std::uint64_t start = budget_.spent();
      std::optional<Permutation> symmetry =
          finder_.find(orbit.leader(), target, SymmetryFinder::Wanted::random, credit_ / 8);
      if (symmetry) {
        budget_.spend(orbit.add(std::move(*symmetry)));
        continue;
      }
      credit_ -= std::min(credit_, budget_.spent() - start);
      if (misses-- == 0) return false;
    }
    return true;
  }

  // A step that interferes with an earlier one waits for the next round, where it may be better.
  void accept(BreakingStep step) {
    bool interferes = false;
    for (const Permutation& generator : step.orbit.generators()) {
      for (const auto& [from, to] : generator.moves()) {
        interferes |= is_pinned_[from.variable()];
        is_disturbed_[cell_of(from)] = is_disturbed_[cell_of(~from)] = true;
        if (!is_moved_[from.variable()]) ++round_.moved_variables;
        is_moved_[from.variable()] = true;
      }
    }
    if (interferes) return;
    if (has_proof_) step.small = find_small(step);
    is_pinned_[step.orbit.leader().variable()] = true;
    if (step.kind == BreakingStep::Kind::cuts) {
      for (const Literal follower : step.followers) is_pinned_[follower.variable()] = true;
    }
    round_.steps.push_back(std::move(step));
  }

  std::optional<Permutation> find_small(const BreakingStep& step) {
    constexpr std::size_t fewest_followers = 8;
    if (step.followers.size() < fewest_followers) return std::nullopt;
    std::optional<Permutation> symmetry =
        finder_.find(step.orbit.leader(), step.followers.front(), SymmetryFinder::Wanted::small, 0);
    const auto is_pinned = [&](const Permutation::Move& move) {
      return is_pinned_[move.first.variable()];
    };
    if (!symmetry || std::ranges::any_of(symmetry->moves(), is_pinned)) return std::nullopt;
    return symmetry;
  }

  SimplifiedFormula& formula_;
  const ClauseGraph& graph_;
  Pace pace_;
  bool has_proof_;
  Random& random_;
  EarnedBudget& budget_;
  Partition root_;
  SymmetryFinder finder_;
  std::vector<bool> has_clause_;    // For each cell.
  std::vector<bool> is_disturbed_;  // For each cell, whether a symmetry has moved a literal of it.
  PerVariable<bool> is_moved_;
  PerVariable<bool> is_pinned_;
  // What may still go to searches that find nothing of use.
  std::uint64_t credit_ =
      (pace_ == Pace::hasty ? 2'000'000 : 20'000'000) + 10 * graph_.edge_count();
  // When a round that has a step may end, and when any must.
  std::uint64_t enough_ = budget_.spent() + 2'000'000 + 50 * graph_.edge_count();
  std::uint64_t end_ = budget_.spent() + 100'000'000 + 1500 * graph_.edge_count();
  Round round_;
};

}  // namespace

Round find_round(SimplifiedFormula& formula, Pace pace, bool has_proof, Random& random,
                 EarnedBudget& budget) {
  const ClauseGraph graph(formula.clauses(), budget);
  if (graph.size() == 0) return {};
  return RoundFinder(formula, graph, pace, has_proof, random, budget).run();
}

}  // namespace satkit::symmetry
