#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "core/work/earned_budget.hpp"
#include "satkit/clause.hpp"

namespace satkit::cardinality {

/// Bipartite matching with capacities, by augmenting paths (Ford and Fulkerson, 1956). Each literal
/// may carry one unit from its need to its cap. Where no path is left for a need, the needs that
/// the search has reached want more than the caps that it has reached allow (Hall, 1935).
class Flow {
 public:
  /// `cap_of` gives a literal's cap, or any number past the last for one that has none.
  Flow(std::function<std::uint32_t(Literal)> cap_of, EarnedBudget& budget)
      : cap_of_(std::move(cap_of)), budget_(&budget) {}

  /// Caps come first. Both they and the needs are numbered from 0 as they are added.
  void add_cap(std::size_t capacity) { caps_.push_back({capacity}); }

  /// False if `count` of these literals, which no other need has, cannot be matched.
  bool add_need(ClauseView literals, std::size_t count) {
    const auto need = static_cast<std::uint32_t>(needs_.size());
    needs_.push_back({edges_.size(), edges_.size() + literals.size()});
    for (const Literal literal : literals) edges_.push_back({literal, need, cap_of_(literal)});
    while (count > 0) {
      if (!augment(need, count)) return false;
    }
    return true;
  }

  // Of the search that failed.
  bool has_reached_need(std::size_t need) const { return needs_[need].search == search_; }
  bool has_reached_cap(std::size_t cap) const { return caps_[cap].search == search_; }

  /// Those that have a cap.
  std::vector<Literal> matched_literals() const {
    std::vector<Literal> literals;
    for (const Cap& cap : caps_) {
      for (const std::size_t edge : cap.matched) literals.push_back(edges_[edge].literal);
    }
    return literals;
  }

 private:
  struct Edge {
    Literal literal;
    std::uint32_t need;
    std::uint32_t cap;
    bool is_matched = false;
  };
  struct Need {
    std::size_t first_edge;
    std::size_t end_edge;
    std::size_t search = 0;  // The last that reached it,
    std::size_t entry = 0;   // and the edge by which that came.
  };
  struct Cap {
    std::size_t capacity;
    std::vector<std::size_t> matched;
    std::size_t search = 0;
    std::size_t entry = 0;
  };

  // Breadth first. It lowers `lacking` by all paths of one edge, or else by one longer path.
  bool augment(std::uint32_t start, std::size_t& lacking) {
    needs_[start].search = ++search_;
    queue_ = {start};
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Need& need = needs_[queue_[next]];
      budget_->spend(1 + (need.end_edge - need.first_edge) / 4);
      for (std::size_t edge = need.first_edge; edge < need.end_edge; ++edge) {
        if (edges_[edge].is_matched || !enter_cap(edge)) continue;
        flip_path(edge, start);
        if (--lacking == 0 || next > 0) return true;
      }
    }
    return false;
  }

  // Returns whether the edge's cap has room. If not, the needs that fill it could move on.
  bool enter_cap(std::size_t edge) {
    if (edges_[edge].cap >= caps_.size()) return true;
    Cap& cap = caps_[edges_[edge].cap];
    if (cap.matched.size() < cap.capacity) return true;
    if (std::exchange(cap.search, search_) == search_) return false;
    cap.entry = edge;
    budget_->spend(cap.matched.size() / 4);
    for (const std::size_t matched : cap.matched) {
      Need& need = needs_[edges_[matched].need];
      if (std::exchange(need.search, search_) == search_) continue;
      need.entry = matched;
      queue_.push_back(edges_[matched].need);
    }
    return false;
  }

  // From the path's last edge, back to the need at its start.
  void flip_path(std::size_t edge, std::uint32_t start) {
    while (true) {
      edges_[edge].is_matched = true;
      if (edges_[edge].cap < caps_.size()) caps_[edges_[edge].cap].matched.push_back(edge);
      if (edges_[edge].need == start) return;
      const std::size_t freed = needs_[edges_[edge].need].entry;
      edges_[freed].is_matched = false;
      std::erase(caps_[edges_[freed].cap].matched, freed);
      edge = caps_[edges_[freed].cap].entry;
    }
  }

  std::function<std::uint32_t(Literal)> cap_of_;
  EarnedBudget* budget_;
  std::vector<Edge> edges_;
  std::vector<Need> needs_;
  std::vector<Cap> caps_;
  std::vector<std::uint32_t> queue_;
  std::size_t search_ = 0;
};

}  // namespace satkit::cardinality
