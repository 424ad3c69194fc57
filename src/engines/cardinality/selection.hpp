#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cardinality/groups.hpp"
#include "engines/cardinality/literal_counts.hpp"

namespace satkit::cardinality {

/// A clause that needs one of its literals, without those that are false anyway.
struct Demand {
  ClauseIndex clause = 0;
  std::vector<Literal> literals;
  bool is_covered = false;  ///< Whether each literal is in a group.
};

/// Clauses that share no literal, and groups that share none, grown from one clause: each of its
/// literals needs a group, each member of a group brings in a clause, and so on. Growing settles
/// which way round to count: on a chessboard, it takes the clauses of one colour and the groups of
/// the other.
class Selection {
 public:
  Selection(const LiteralCounts& counts, GroupProber& prober)
      : counts_(&counts), prober_(&prober), places_(2 * prober.kb().variable_count()) {}

  /// Starts afresh. False if the seed's own groups leave too much room to go on.
  bool grow_from(ClauseIndex seed, Reach reach) {
    clear();
    reach_ = reach;
    if (!is_available(seed)) return false;
    choose(seed);
    prober_->stop_at_clauses_of(
        std::clamp<std::size_t>(seed_size() / 2 + 1, least_barrier, UINT8_MAX));
    for (std::uint32_t demand = 0; demand < demands_.size(); ++demand) {
      const bool is_covered = cover(demand);
      if (demand == 0 && !is_covered) return false;
      demands_[demand].is_covered = is_covered;
      if (!is_covered) ++room_;
    }
    return true;
  }

  const std::vector<Demand>& demands() const { return demands_; }
  const std::vector<Group>& groups() const { return groups_; }
  std::size_t seed_size() const { return demands_.front().literals.size(); }
  /// Whether most groups are so crowded that a matching is worth starting a search from.
  bool is_contested() const { return 2 * crowded_count_ > groups_.size(); }
  /// For a literal of a covered demand.
  std::uint32_t group_of(Literal literal) const { return places_[literal].group; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  // The seed's shares may add up to this, going by its first group: later ones may be larger.
  static constexpr double most_hopeful_room = 1.6;
  // Helpers of the sequential encodings are in no clause of this size, so probes pass through them.
  static constexpr std::size_t least_barrier = 4;
  // Up to these sizes a clique, or a group by subsets, may be a stray part of a better group.
  static constexpr std::size_t most_doubtful_clique = 3;
  static constexpr std::size_t most_doubtful_subsets = 4;

  struct Place {
    std::uint32_t demand = none;
    std::uint32_t group = none;
  };

  struct Mismatch {
    bool is_far_from_seed_size = false;
    bool has_loose_literal = false;
    std::size_t size_gap = 0;
    int lack_of_promise = 0;

    friend auto operator<=>(const Mismatch&, const Mismatch&) = default;
  };

  // The room that each member has. Clauses outnumber their groups' capacity only if the shares of
  // some clause's literals add up to less than 1.
  static double share_in(const Group& group) {
    return static_cast<double>(group.capacity) / static_cast<double>(group.literals.size());
  }

  // Somewhat more than it costs to find such a group, if it is plain to see.
  std::uint64_t fair_cost_of(const Group& group) const {
    constexpr std::uint64_t per_occurrence = 4;
    constexpr std::uint64_t per_pair = 24;
    std::uint64_t cost = 0;
    for (const Literal member : group.literals) {
      cost +=
          per_occurrence * prober_->clauses_with(~member).size() + per_pair * group.literals.size();
    }
    return cost * group.capacity;
  }

  void clear() {
    for (const Demand& demand : demands_) {
      for (const Literal literal : demand.literals) places_[literal] = {};
    }
    for (const Group& group : groups_) {
      for (const Literal literal : group.literals) places_[literal] = {};
    }
    demands_.clear();
    groups_.clear();
    room_ = 0;
    crowded_count_ = 0;
  }

  bool cover(std::uint32_t demand) {
    EarnedBudget& budget = prober_->budget();
    const std::size_t size = demands_[demand].literals.size();
    for (std::size_t position = 0; position < size; ++position) {
      const Literal literal = demands_[demand].literals[position];
      if (places_[literal].group != none) continue;
      if (is_hopeless()) return false;
      const std::uint64_t start = budget.spent();
      Group group = find_group(literal, demand);
      if (!is_useful(group)) return false;
      add_group(std::move(group));
      if (!is_crowded(groups_.back())) continue;
      ++crowded_count_;
      // A quarter more than it cost, which pays for the searches in between that find nothing.
      const std::uint64_t reward = 5 * (budget.spent() - start) / 4;
      budget.earn(std::min(fair_cost_of(groups_.back()), reward));
    }
    return true;
  }

  bool is_useful(const Group& group) const {
    if (group.literals.size() == 1) return false;
    // Any clause makes a group of its negated literals, which counts only among others like it.
    const bool is_one_clause = group.capacity > 1 && group.literals.size() == group.capacity + 1;
    if (!groups_.empty()) return !is_one_clause || groups_.front().capacity > 1;
    return !is_one_clause &&
           share_in(group) * static_cast<double>(seed_size()) <= most_hopeful_room;
  }

  // Capacity outgrows demand where the clauses are gates of a circuit, say. It may lead by an
  // eighth, and at the start by a group for each literal of the seed and a few more.
  bool is_hopeless() const {
    constexpr std::size_t spare_groups = 4;
    return room_ > demands_.size() + demands_.size() / 8 + seed_size() + spare_groups;
  }

  // Whether clauses like the seed, so not binary and over half as long, compete for the group at
  // over twice its capacity.
  bool is_crowded(const Group& group) const {
    const auto is_wanted = [this](Literal member) {
      if (places_[member].demand == none) return false;
      const std::size_t size = demands_[places_[member].demand].literals.size();
      return size > 2 && 2 * size > seed_size();
    };
    return std::cmp_greater(std::ranges::count_if(group.literals, is_wanted),
                            2 * group.capacity + 1);
  }

  Group find_group(Literal literal, std::uint32_t demand) {
    const auto membership = [this, demand](Literal other) {
      const Place place = places_[other];
      if (place.group != none) return Membership::grouped;
      if (place.demand == none) return Membership::free;
      return place.demand == demand ? Membership::sibling : Membership::chosen;
    };
    GroupRequest request{literal, demands_[demand].literals.size(), 2, membership};
    if (groups_.empty()) {
      request.least_size =
          static_cast<std::size_t>(static_cast<double>(seed_size()) / most_hopeful_room);
    }
    Group best = find_clique(request, reach_, *prober_);
    if (best.literals.size() > std::max<std::size_t>(most_doubtful_clique, request.clause_size / 2))
      return best;
    const auto consider = [&best](Group group) {
      if (share_in(group) < share_in(best)) best = std::move(group);
    };
    consider(find_subset_group(request, *prober_));
    if (reach_ == Reach::propagated &&
        (best.capacity == 1 || best.literals.size() <= most_doubtful_subsets)) {
      consider(find_counter_group(request, *prober_));
    }
    return best;
  }

  void add_group(Group group) {
    room_ += group.capacity;
    groups_.push_back(std::move(group));
    for (const Literal member : groups_.back().literals) {
      places_[member].group = static_cast<std::uint32_t>(groups_.size() - 1);
      if (places_[member].demand == none) choose_clause_with(member);
    }
  }

  void choose_clause_with(Literal literal) {
    std::optional<ClauseIndex> best;
    Mismatch least_mismatch;
    for (const ClauseIndex clause : prober_->clauses_with(literal)) {
      if (!is_available(clause)) continue;
      const Mismatch mismatch = mismatch_of(open_, literal);
      if (best && mismatch >= least_mismatch) continue;
      best = clause;
      least_mismatch = mismatch;
    }
    if (best) choose(*best);
  }

  // The clauses of an argument tend to be alike, and so do their literals.
  Mismatch mismatch_of(ClauseView clause, Literal member) {
    const auto is_less_bound = [&](Literal other) {
      return prober_->shortest_clause(~other) > prober_->shortest_clause(~member);
    };
    return {.is_far_from_seed_size = 2 * clause.size() < seed_size(),
            .has_loose_literal = std::ranges::any_of(clause, is_less_bound),
            .size_gap = std::max(clause.size(), seed_size()) - std::min(clause.size(), seed_size()),
            .lack_of_promise = -counts_->promise(clause)};
  }

  bool is_available(ClauseIndex clause) {
    return prober_->open_literals(clause, open_) &&
           std::ranges::all_of(open_,
                               [this](Literal open) { return places_[open].demand == none; });
  }

  void choose(ClauseIndex clause) {
    prober_->open_literals(clause, open_);
    demands_.push_back({clause, open_});
    for (const Literal literal : open_) {
      places_[literal].demand = static_cast<std::uint32_t>(demands_.size() - 1);
    }
  }

  const LiteralCounts* counts_;
  GroupProber* prober_;
  Reach reach_ = Reach::direct;
  std::vector<Demand> demands_;
  std::vector<Group> groups_;
  std::size_t room_ = 0;  // The groups' capacity, and one for each demand that is not covered.
  std::size_t crowded_count_ = 0;
  PerLiteral<Place> places_;
  std::vector<Literal> open_;
};

}  // namespace satkit::cardinality
