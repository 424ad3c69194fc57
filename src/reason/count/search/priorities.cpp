#include <algorithm>
#include <numbers>
#include <utility>
#include <vector>

#include "core/numbers/arithmetic.hpp"
#include "reason/count/search/decomposition.hpp"

namespace satkit::counting {
namespace {

// Cuts each tree with more than `most_nodes` at its centroid. Returns the centroids.
std::vector<Vertex> halve(std::vector<Vertex>& parents, std::size_t most_nodes) {
  std::vector<Vertex> sizes(parents.size(), 1);
  for (Vertex node = 0; node < parents.size(); ++node) {
    if (parents[node] != node) sizes[parents[node]] += sizes[node];
  }
  std::vector<Vertex> roots(parents.size());
  for (auto node = static_cast<Vertex>(parents.size()); node-- > 0;) {
    roots[node] = parents[node] == node ? node : roots[parents[node]];
  }
  std::vector<Vertex> centroids;
  std::vector<bool> is_centroid(parents.size());
  for (Vertex node = 0; node < parents.size(); ++node) {
    Vertex& tree_size = sizes[roots[node]];
    if (tree_size <= most_nodes || sizes[node] <= tree_size / 2) continue;
    centroids.push_back(node);
    is_centroid[node] = true;
    tree_size = 0;
  }
  for (Vertex node = 0; node < parents.size(); ++node) {
    if (is_centroid[node] || is_centroid[parents[node]]) parents[node] = node;
  }
  return centroids;
}

// Going down a long thin tree costs its length at every step. Halving it costs a second boundary,
// so up to 2^width times the states; that pays while the tree is longer than that.
std::vector<std::uint32_t> halving_levels(const Decomposition& tree, Pacer& pacer) {
  const std::size_t most_nodes = std::size_t{2} << std::min<std::size_t>(tree.width, 14);
  std::vector<std::uint32_t> levels(tree.positions.size());
  std::vector<Vertex> parents = parents_in(tree);
  for (std::uint32_t level = 32; level > 0; --level) {
    pacer.throw_if_stopped(4 * parents.size());
    const std::vector<Vertex> centroids = halve(parents, most_nodes);
    if (centroids.empty()) break;
    for (const Vertex centroid : centroids) {
      const Vertex middle = tree.order[centroid];
      levels[middle] = std::max(levels[middle], level);
      for (const Vertex vertex : tree.separators[middle]) {
        levels[vertex] = std::max(levels[vertex], level);
      }
    }
  }
  return levels;
}

// How many steps each vertex's nearest bag is from the middle of its tree, or from the core. A bag
// that a neighbour's holds is no step.
std::vector<std::uint32_t> depths_in(const Decomposition& tree) {
  const std::vector<Vertex> parents = parents_in(tree);
  const auto separator_of = [&tree](Vertex node) -> const std::vector<Vertex>& {
    return tree.separators[tree.order[node]];
  };
  std::vector<Vertex> absorbers(parents.size(), no_vertex);  // A child whose bag holds the node's.
  for (Vertex node = 0; node < parents.size(); ++node) {
    if (separator_of(node).size() == separator_of(parents[node]).size() + 1)
      absorbers[parents[node]] = node;
  }
  std::vector<std::uint32_t> node_depths(parents.size(), UINT32_MAX);
  std::vector<Vertex> cut = parents;

  for (Vertex node : tree.has_core() ? std::vector<Vertex>() : halve(cut, 0)) {
    for (node_depths[node] = 0; parents[node] != node; node = parents[node]) {
      node_depths[parents[node]] = node_depths[node] + (absorbers[parents[node]] == node ? 0 : 1);
    }
  }
  std::vector<std::uint32_t> depths(tree.positions.size());
  for (auto node = static_cast<Vertex>(parents.size()); node-- > 0;) {
    std::uint32_t& depth = node_depths[node];
    if (depth == UINT32_MAX) {
      depth = parents[node] == node
                  ? 1
                  : node_depths[parents[node]] + (absorbers[parents[node]] == node ? 0 : 1);
    }
    depths[tree.order[node]] = depth;
    for (const Vertex vertex : separator_of(node)) depths[vertex] = std::min(depths[vertex], depth);
  }
  return depths;
}

}  // namespace

PerVariable<double> priorities_from(const Decomposition& tree, std::size_t variable_count,
                                    Pacer& pacer) {
  PerVariable<double> priorities(variable_count);
  if (variable_count == 0) return priorities;
  const std::vector<std::uint32_t> levels = halving_levels(tree, pacer);
  const std::vector<std::uint32_t> depths = depths_in(tree);
  const double deepest = 1 + std::ranges::max(depths);
  const auto size = static_cast<double>(variable_count);
  const double narrowness = std::min(size / static_cast<double>(tree.width + 1), 30.0);
  const double span = std::min(100 * portable_power(std::numbers::e, narrowness) / size, 1e7);
  for (Vertex vertex = 0; vertex < variable_count; ++vertex) {
    priorities[Variable(vertex)] = span * (levels[vertex] + 1 - depths[vertex] / deepest);
  }
  return priorities;
}

}  // namespace satkit::counting
