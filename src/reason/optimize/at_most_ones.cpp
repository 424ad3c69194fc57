#include "reason/optimize/at_most_ones.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"

namespace satkit::maxsat {
namespace {

using Clique = std::vector<std::uint32_t>;

// Which goals cannot both hold or, if `value` is false, cannot both fail.
class ExclusionGraph {
 public:
  ExclusionGraph(const std::vector<Goal>& goals, bool value, cdcl::Engine& engine, Pacer& pacer)
      : neighbours_(goals.size()), marks_(goals.size()), pacer_(pacer) {
    constexpr std::uint64_t most_ticks = 20'000'000;
    constexpr std::size_t most_edges = 4'000'000;
    constexpr std::uint32_t none = UINT32_MAX;
    const auto vertex = [&](std::size_t goal) {
      return value ? goals[goal].literal : ~goals[goal].literal;
    };
    PerLiteral<std::uint32_t> goal_of(2 * engine.variable_count(), none);
    for (std::uint32_t goal = 0; goal < goals.size(); ++goal) goal_of[vertex(goal)] = goal;

    const std::uint64_t end = engine.ticks() + most_ticks;
    std::size_t edges = 0;
    std::vector<Literal> implied;
    for (std::uint32_t goal = 0; goal < goals.size() && engine.ticks() < end && edges < most_edges;
         ++goal) {
      if (!engine.find_implied(vertex(goal), implied)) {
        engine.add_clause(Clause{~vertex(goal)});
        continue;
      }
      pacer.throw_if_stopped(16 * (1 + implied.size()));
      for (const Literal literal : implied) {
        const std::uint32_t other = goal_of[~literal];
        if (other == none) continue;
        neighbours_[goal].push_back(other);
        neighbours_[other].push_back(goal);
        ++edges;
      }
    }
    for (std::vector<std::uint32_t>& list : neighbours_) {
      std::ranges::sort(list);
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
  }

  /// Those with few neighbours have the least choice, and so come first.
  std::vector<std::uint32_t> seeds() const {
    std::vector<std::uint32_t> order(neighbours_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](std::uint32_t goal) { return neighbours_[goal].size(); });
    return order;
  }

  /// Grows a clique among the goals that `is_free`, by the candidate that leaves most others.
  template <typename IsFree>
  Clique clique_around(std::uint32_t seed, IsFree is_free) {
    constexpr std::uint64_t most_work = 100'000'000;
    Clique clique{seed};
    if (work_ > most_work) return clique;
    std::vector<std::pair<std::int64_t, std::uint32_t>> candidates;
    ++stamp_;
    for (const std::uint32_t goal : neighbours_[seed]) {
      if (!is_free(goal)) continue;
      marks_[goal] = stamp_;
      candidates.emplace_back(0, goal);
    }
    for (auto& [rank, goal] : candidates) {
      for (const std::uint32_t other : neighbours_[goal]) rank -= marks_[other] == stamp_ ? 1 : 0;
      work_ += neighbours_[goal].size();
      pacer_.throw_if_stopped(neighbours_[goal].size());
    }
    std::ranges::sort(candidates);
    // A goal keeps up with the stamp while it is the neighbour of all that are taken.
    for (const auto& [rank, goal] : candidates) {
      if (marks_[goal] != stamp_) continue;
      clique.push_back(goal);
      for (const std::uint32_t other : neighbours_[goal])
        marks_[other] += marks_[other] == stamp_ ? 1 : 0;
      ++stamp_;
    }
    return clique;
  }

 private:
  std::vector<std::vector<std::uint32_t>> neighbours_;
  std::vector<std::uint64_t> marks_;
  std::uint64_t stamp_ = 0;
  std::uint64_t work_ = 0;
  Pacer& pacer_;
};

// With the weights in descending order, step i is worth the difference between weight i and the
// next. If at most one goal holds, a step is lost unless one of the goals up to it holds, and all
// weights but the first are lost in any case. If at most one fails, a step is lost if one of them
// does.
void add_steps(std::vector<Goal> clique, bool value, Goals& cost, cdcl::Engine& engine) {
  std::ranges::stable_sort(clique, std::greater(), &Goal::weight);
  std::vector<Literal> members;
  for (std::size_t index = 0; index < clique.size(); ++index) {
    if (value && index > 0) cost.least += clique[index].weight;
    members.push_back(clique[index].literal);
    const Cost next = index + 1 < clique.size() ? clique[index + 1].weight : 0;
    if (clique[index].weight == next) continue;
    if (members.size() > 1) {
      const Literal step(engine.add_variable());
      engine.keep(step.variable());
      const Literal any = value ? step : ~step;
      Clause some{~any};
      for (const Literal member : members) {
        some.add(value ? member : ~member);
        engine.add_clause(Clause{value ? ~member : member, any});
      }
      engine.add_clause(some);
      members = {step};
    }
    cost.goals.push_back({members.front(), clique[index].weight - next});
  }
}

// Moves the goals of disjoint cliques from `goals` to `cost`.
void take_cliques(std::vector<Goal>& goals, bool value, Goals& cost, cdcl::Engine& engine,
                  Pacer& pacer) {
  ExclusionGraph graph(goals, value, engine, pacer);
  const auto is_free = [&](std::uint32_t goal) {
    return goals[goal].weight != 0 && engine.fixed_value(goals[goal].literal) == Truth::unassigned;
  };
  for (const std::uint32_t seed : graph.seeds()) {
    if (!is_free(seed)) continue;
    const Clique clique = graph.clique_around(seed, is_free);
    if (clique.size() < 2) continue;
    std::vector<Goal> members;
    for (const std::uint32_t goal : clique) {
      members.push_back({goals[goal].literal, std::exchange(goals[goal].weight, 0)});
    }
    add_steps(std::move(members), value, cost, engine);
  }
  std::erase_if(goals, [](const Goal& goal) { return goal.weight == 0; });
}

}  // namespace

void restate_at_most_ones(Goals& cost, cdcl::Engine& engine, const Limits& limits) {
  Pacer pacer(limits);
  std::vector<Goal> rest = std::exchange(cost.goals, {});
  for (const bool value : {true, false}) take_cliques(rest, value, cost, engine, pacer);
  cost.goals.insert(cost.goals.end(), rest.begin(), rest.end());
}

}  // namespace satkit::maxsat
