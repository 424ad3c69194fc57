#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/work/pacer.hpp"
#include "reason/explain/explain.hpp"
#include "textbook/resolution/resolvent.hpp"

namespace satkit {
namespace {

using Steps = std::vector<ResolutionStep>;
using SortedLiterals = std::vector<Literal>;

constexpr std::uint64_t work_per_step = 40;

// A step may hold any literal that is resolved away on every path from it to the empty clause. So
// an earlier step that has only such literals can stand in for it. This extends the recycling of
// units and pivots (Bar-Ilan and others; Fontaine, Merz and Woltzenlogel Paleo).
class StandInSearch {
 public:
  StandInSearch(const Steps& steps, std::uint64_t& budget, Pacer& pacer)
      : steps_(steps),
        budget_(budget),
        pacer_(pacer),
        harmless_(steps.size()),
        stand_ins_(steps.size()) {
    for (std::size_t index = 0; index + 1 < steps.size(); ++index) {
      const Clause& clause = steps[index].clause;
      // Any one literal will do; this spreads the steps over all of them.
      if (!clause.empty()) filed_under_[clause[index % clause.size()]].push_back(index);
    }
  }

  /// For each step that is still used, itself or its stand-in.
  std::vector<std::optional<std::size_t>> run() {
    harmless_.back().emplace();
    for (std::size_t index = steps_.size(); index-- > 0;) {
      if (!harmless_[index]) continue;
      SortedLiterals harmless = *std::exchange(harmless_[index], std::nullopt);
      // A step's own literals are always harmless, and need no more work.
      const Clause& clause = steps_[index].clause;
      if (budget_ == 0) harmless.assign(clause.begin(), clause.end());
      const std::size_t stand_in = earliest_within(harmless, index);
      stand_ins_[index] = stand_in;
      if (stand_in != index) {
        use(stand_in, harmless);
      } else if (const auto& parents = steps_[index].parents) {
        for (const std::size_t parent : {parents->left - 1, parents->right - 1}) {
          const Literal pivot(parents->pivot);
          const bool is_positive = std::ranges::binary_search(steps_[parent].clause, pivot);
          SortedLiterals wider = harmless;
          const Literal own = is_positive ? pivot : ~pivot;
          wider.insert(std::ranges::lower_bound(wider, own), own);
          use(parent, std::move(wider));
        }
      }
    }
    return std::move(stand_ins_);
  }

 private:
  void use(std::size_t index, SortedLiterals harmless) {
    spend(harmless.size());
    if (const auto& before = harmless_[index]) {
      std::erase_if(harmless,
                    [&](Literal literal) { return !std::ranges::binary_search(*before, literal); });
    }
    harmless_[index] = std::move(harmless);
  }

  std::size_t earliest_within(const SortedLiterals& harmless, std::size_t index) {
    const auto& parents = steps_[index].parents;
    if (!parents) return index;
    const auto fits = [&](std::size_t other) {
      spend(1);
      return std::ranges::all_of(steps_[other].clause, [&](Literal literal) {
        return std::ranges::binary_search(harmless, literal);
      });
    };
    // The parents are always tried, which keeps a literal and its negation from both being
    // harmless.
    std::size_t earliest = index;
    for (const std::size_t parent : {parents->right - 1, parents->left - 1}) {
      if (fits(parent)) earliest = parent;
    }
    for (const Literal literal : harmless) {
      const auto filed = filed_under_.find(literal);
      if (filed == filed_under_.end()) continue;
      for (const std::size_t other : filed->second) {
        if (other >= earliest || budget_ == 0) break;
        if (fits(other)) earliest = other;
      }
    }
    return earliest;
  }

  void spend(std::uint64_t work) {
    budget_ -= std::min(work, budget_);
    pacer_.throw_if_stopped(4 * work);
  }

  const Steps& steps_;
  std::uint64_t& budget_;
  Pacer& pacer_;
  std::map<Literal, std::vector<std::size_t>> filed_under_;
  std::vector<std::optional<SortedLiterals>> harmless_;  // Absent while no later step uses it.
  std::vector<std::optional<std::size_t>> stand_ins_;
};

// Resolves anew. A parent that has lost the pivot makes its step needless.
Steps with_stand_ins(const Steps& steps, const std::vector<std::optional<std::size_t>>& stand_ins) {
  Steps result;
  std::vector<std::size_t> numbers(steps.size());
  for (std::size_t index = 0; index < steps.size(); ++index) {
    if (!stand_ins[index]) continue;
    std::size_t& number = numbers[index];
    if (*stand_ins[index] != index) {
      number = numbers[*stand_ins[index]];
      continue;
    }
    ResolutionStep step = steps[index];
    if (auto& parents = step.parents) {
      const std::size_t left = numbers[parents->left - 1];
      const std::size_t right = numbers[parents->right - 1];
      for (const std::size_t parent : {right, left}) {
        if (std::ranges::count(result[parent - 1].clause, parents->pivot, &Literal::variable) ==
            0) {
          number = parent;
        }
      }
      if (number != 0) continue;
      std::vector<Literal> resolvent;
      resolve(result[left - 1].clause, result[right - 1].clause, parents->pivot, resolvent);
      step.clause = Clause(std::move(resolvent));
      parents = {std::min(left, right), std::max(left, right), parents->pivot};
    }
    number = step.number = result.size() + 1;
    result.push_back(std::move(step));
  }
  result.resize(numbers.back());
  return result;
}

void drop_unused_steps(Steps& steps) {
  std::vector<std::optional<std::size_t>> used(steps.size());
  used.back() = steps.size() - 1;
  for (std::size_t index = steps.size(); index-- > 0;) {
    const auto& parents = steps[index].parents;
    if (!used[index] || !parents) continue;
    for (const std::size_t parent : {parents->left - 1, parents->right - 1}) used[parent] = parent;
  }
  steps = with_stand_ins(steps, used);
}

}  // namespace

std::uint64_t shorten(std::vector<ResolutionStep>& steps, std::uint64_t budget,
                      const Limits& limits) {
  std::uint64_t left = budget;
  Pacer pacer(limits);
  for (std::size_t before = SIZE_MAX;
       steps.size() < before && left > work_per_step * steps.size();) {
    before = steps.size();
    left -= work_per_step * before;
    try {
      steps = with_stand_ins(steps, StandInSearch(steps, left, pacer).run());
    } catch (const Interrupted&) {
      break;
    }
    drop_unused_steps(steps);
  }
  return budget - left;
}

}  // namespace satkit
