#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "reason/count/problem.hpp"

namespace satkit::counting {

using Vertex = std::uint32_t;
inline constexpr Vertex no_vertex = UINT32_MAX;
/// The neighbours of each vertex.
using Graph = std::vector<std::vector<Vertex>>;

/// A tree decomposition, as an order in which to eliminate the vertices of the primal graph. The
/// first vertices are the variables.
struct Decomposition {
  /// A dense core may be left out.
  std::vector<Vertex> order;
  std::vector<Vertex> positions;  ///< In `order`; `no_vertex` for the core.
  /// For each vertex, its neighbours at that time, which separate its subtree from the rest.
  Graph separators;
  std::size_t width = 0;  ///< The largest separator: an upper bound on the treewidth.
  double cost = 0;        ///< Grows with the assignments to all separators.

  bool has_core() const { return order.size() < positions.size(); }
  /// Whether a bag holds most of the vertices, so that the tree is no guide.
  bool is_dense() const { return 2 * width > positions.size(); }
};

/// The best of as many tries as `effort`, in memory accesses, allows, and of one at least.
Decomposition decompose(const ClauseSet& clauses, std::uint64_t effort, Pacer& pacer);

/// An order that is most often cheaper than the tree's. The tree has no core.
std::vector<Vertex> annealed_order(const Graph& graph, const Decomposition& tree,
                                   std::uint64_t effort, Pacer& pacer);

/// A node of the tree is a position in the order, and its bag is that vertex with its separator.
/// Parents come after their children, and a root is its own parent.
std::vector<Vertex> parents_in(const Decomposition& tree);

/// For each variable, a number such that branching on the highest first cuts the formula into small
/// parts. The wider the decomposition, the less they differ (Korhonen and Järvisalo).
PerVariable<double> priorities_from(const Decomposition& tree, std::size_t variable_count,
                                    Pacer& pacer);

}  // namespace satkit::counting
