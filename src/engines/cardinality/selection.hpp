#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/memory/indexed.hpp"
#include "engines/cardinality/groups.hpp"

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
  Selection(const LiteralCounts& counts, GroupProber& prober);

  /// Starts afresh. False if the seed's own groups leave too much room to go on.
  bool grow_from(ClauseIndex seed, Reach reach);

  const std::vector<Demand>& demands() const { return demands_; }
  const std::vector<Group>& groups() const { return groups_; }
  std::size_t seed_size() const { return demands_.front().literals.size(); }
  /// Whether most groups are so crowded that a matching is worth starting a search from.
  bool is_contested() const { return 2 * crowded_count_ > groups_.size(); }
  /// For a literal of a covered demand.
  std::uint32_t group_of(Literal literal) const { return places_[literal].group; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Place {
    std::uint32_t demand = none;
    std::uint32_t group = none;
  };

  struct Misfit {
    bool is_far_from_seed_size = false;
    bool has_loose_literal = false;
    std::size_t size_gap = 0;
    int lack_of_promise = 0;

    friend auto operator<=>(const Misfit&, const Misfit&) = default;
  };

  void clear();
  bool cover(std::uint32_t demand);
  bool is_useful(const Group& group) const;
  bool is_hopeless() const;
  bool is_crowded(const Group& group) const;
  Group find_group(Literal literal, std::uint32_t demand);
  void add_group(Group group);
  void choose_clause_with(Literal literal);
  Misfit misfit_of(ClauseView clause, Literal member);
  bool is_available(ClauseIndex clause);
  void choose(ClauseIndex clause);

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

struct Matching {
  /// There if the covered demands cannot all have a literal within the groups' capacities.
  std::optional<Argument> argument;
  /// Otherwise, such a literal for each.
  std::vector<Literal> literals;
};

/// Matches by augmenting paths. Where none is left for a clause, the clauses that the search
/// reached are one more than their groups can take (Hall, 1935).
Matching match(const Selection& selection, EarnedBudget& budget);

}  // namespace satkit::cardinality
