// A decomposition can be seen as a tree that joins the graph's cliques two at a time. A rotation in
// that tree changes two bags, so simulated annealing can try millions, as Kalachev, Panteleev and
// Yung do to contract tensor networks.

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "core/numbers/random.hpp"
#include "reason/count/search/decomposition.hpp"

namespace satkit::counting {
namespace {

constexpr std::size_t most_vertices = 512;

// The vertices above the widest separators, in their order. The others keep their places.
std::vector<Vertex> top_vertices_of(const Decomposition& tree) {
  const std::vector<Vertex> parents = parents_in(tree);
  std::vector<std::size_t> widest_below(parents.size());
  for (Vertex node = 0; node < parents.size(); ++node) {
    widest_below[node] = std::max(widest_below[node], tree.separators[tree.order[node]].size());
    widest_below[parents[node]] = std::max(widest_below[parents[node]], widest_below[node]);
  }
  std::size_t bar = 4;
  if (parents.size() > most_vertices) {
    std::vector<std::size_t> ranked = widest_below;
    std::ranges::nth_element(ranked, ranked.begin() + most_vertices, std::greater());
    bar = std::max(bar, ranked[most_vertices]);
  }
  std::vector<Vertex> top;
  for (Vertex node = 0; node < parents.size(); ++node) {
    if (widest_below[node] > bar) top.push_back(tree.order[node]);
  }
  return top;
}

// A set of places among the top vertices.
class VertexSet {
 public:
  void add(Vertex place) { words_[place / 64] |= std::uint64_t{1} << (place % 64); }
  bool has(Vertex place) const { return ((words_[place / 64] >> (place % 64)) & 1) != 0; }

  VertexSet operator|(const VertexSet& other) const { return with(other, std::bit_or()); }
  VertexSet operator&(const VertexSet& other) const { return with(other, std::bit_and()); }
  VertexSet operator-(const VertexSet& other) const { return with(*this & other, std::bit_xor()); }

  /// The least member, or `no_vertex`.
  Vertex first() const {
    for (Vertex index = 0; index < words_.size(); ++index) {
      if (words_[index] != 0)
        return 64 * index + static_cast<Vertex>(std::countr_zero(words_[index]));
    }
    return no_vertex;
  }
  Vertex take_first() {
    const Vertex place = first();
    if (place != no_vertex) words_[place / 64] &= words_[place / 64] - 1;
    return place;
  }

  // Not every x86-64 can count bits, and so this beats a call for each word.
  std::size_t size() const {
    std::uint64_t by_byte = 0;
    for (std::uint64_t word : words_) {
      word -= (word >> 1) & 0x5555555555555555;
      word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
      by_byte += (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
    }
    return (((by_byte + (by_byte >> 8)) & 0x00ff00ff00ff00ff) * 0x0001000100010001) >> 48;
  }

 private:
  template <typename Operation>
  VertexSet with(const VertexSet& other, Operation operation) const {
    VertexSet result;
    std::ranges::transform(words_, other.words_, result.words_.begin(), operation);
    return result;
  }

  std::array<std::uint64_t, most_vertices / 64> words_{};
};

// The graph that is left once all vertices below the top ones are eliminated.
std::vector<VertexSet> graph_within(const std::vector<Vertex>& top, const Graph& graph,
                                    const Decomposition& tree, Pacer& pacer) {
  std::vector<Vertex> places(graph.size(), no_vertex);
  for (Vertex place = 0; place < top.size(); ++place) places[top[place]] = place;
  std::vector<VertexSet> neighbours(top.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const bool stays = places[vertex] != no_vertex;
    VertexSet near;
    for (const Vertex other : stays ? graph[vertex] : tree.separators[vertex]) {
      pacer.throw_if_stopped(4);
      if (places[other] != no_vertex) near.add(places[other]);
    }
    VertexSet gainers = stays ? VertexSet() : near;
    if (stays) gainers.add(places[vertex]);
    for (Vertex place = gainers.take_first(); place != no_vertex; place = gainers.take_first()) {
      neighbours[place] = neighbours[place] | near;
    }
  }
  return neighbours;
}

// Between them they hold every vertex and edge.
std::vector<VertexSet> covering_cliques(const std::vector<VertexSet>& neighbours, Pacer& pacer) {
  std::vector<VertexSet> cliques;
  std::vector<VertexSet> covered(neighbours.size());
  for (Vertex start = 0; start < neighbours.size(); ++start) {
    while (!covered[start].has(start) || (neighbours[start] - covered[start]).size() > 0) {
      VertexSet clique;
      VertexSet candidates = neighbours[start];
      for (Vertex next = start; next != no_vertex;) {
        pacer.throw_if_stopped(32);
        clique.add(next);
        candidates = (candidates & neighbours[next]) - clique;
        next = (candidates - covered[start]).first();
        if (next == no_vertex) next = candidates.first();
      }
      VertexSet members = clique;
      for (Vertex place = members.take_first(); place != no_vertex; place = members.take_first()) {
        covered[place] = covered[place] | clique;
      }
      cliques.push_back(clique);
    }
  }
  return cliques;
}

class JoinTree {
 public:
  /// Joins the cliques as eliminating the vertices in ascending order does.
  JoinTree(std::vector<VertexSet> cliques, std::size_t vertex_count)
      : cliques_(std::move(cliques)) {
    std::vector<std::vector<Index>> buckets(vertex_count + 1);
    for (const VertexSet& clique : cliques_) {
      buckets[clique.first()].push_back(static_cast<Index>(nodes_.size()));
      nodes_.push_back({clique});
    }
    VertexSet gone;
    for (Vertex place = 0; place < vertex_count; ++place) {
      gone.add(place);
      const Index joined = join_all(buckets[place]);
      const Vertex next = (nodes_[joined].boundary - gone).first();
      buckets[std::min<std::size_t>(next, vertex_count)].push_back(joined);
    }
    join_all(buckets.back());
    narrow_boundaries();
    constexpr double growth = 1.8;  // Less than 2, as propagation spares some assignments.
    while (costs_.size() <= vertex_count) costs_.push_back(growth * costs_.back());
  }

  void anneal(std::uint64_t moves, Pacer& pacer) {
    constexpr int stages = 32;
    constexpr std::uint64_t most_sweeps = 2000;  // More gain next to nothing.
    moves = std::min(moves, most_sweeps * cliques_.size());
    Random random(0);
    for (int stage = stages - 1; stage >= 0; --stage) {
      // The zeros that end a random number are distributed as Metropolis's rule needs.
      const double temperature = 0.3 * stage / stages;
      std::array<double, 65> tolerances{1};
      for (std::size_t zeros = 1; zeros < tolerances.size(); ++zeros) {
        tolerances[zeros] = (1 + temperature) * tolerances[zeros - 1];
      }
      for (std::uint64_t done = 0; done < moves / stages; done += cliques_.size()) {
        pacer.throw_if_stopped(16 * cliques_.size());
        for (std::size_t index = cliques_.size(); index < nodes_.size(); ++index) {
          const std::uint64_t bits = random.next();
          try_rotation(nodes_[index], bits >> 63, (bits >> 62) & 1,
                       tolerances[static_cast<std::size_t>(std::countr_zero(bits))]);
        }
      }
    }
  }

  /// Each vertex goes at the lowest node that has all its cliques.
  std::vector<Vertex> order() const {
    std::vector<Vertex> places;
    for (std::vector<Index> waiting{static_cast<Index>(nodes_.size() - 1)}; !waiting.empty();) {
      const Index index = waiting.back();
      waiting.pop_back();
      const Node& node = nodes_[index];
      VertexSet inner = (is_leaf(index) ? cliques_[index] : bag_of(node)) - node.boundary;
      for (Vertex place = inner.take_first(); place != no_vertex; place = inner.take_first()) {
        places.push_back(place);
      }
      if (!is_leaf(index))
        waiting.insert(waiting.end(), node.children.begin(), node.children.end());
    }
    std::ranges::reverse(places);
    return places;
  }

 private:
  using Index = std::uint32_t;  // The cliques come first, and the root last.
  struct Node {
    VertexSet boundary;  // The vertices that are in cliques both below it and elsewhere.
    std::array<Index, 2> children{};
    std::size_t bag_size = 0;
  };

  bool is_leaf(Index index) const { return index < cliques_.size(); }
  VertexSet bag_of(const Node& node) const {
    return nodes_[node.children[0]].boundary | nodes_[node.children[1]].boundary;
  }

  Index join_all(const std::vector<Index>& parts) {
    Index joined = parts.front();
    for (std::size_t next = 1; next < parts.size(); ++next) {
      Node node{.children = {joined, parts[next]}};
      node.boundary = bag_of(node);
      joined = static_cast<Index>(nodes_.size());
      nodes_.push_back(node);
    }
    return joined;
  }

  // Until now a boundary holds all vertices below its node.
  void narrow_boundaries() {
    nodes_.back().boundary = {};
    for (std::size_t index = nodes_.size(); index-- > cliques_.size();) {
      Node& node = nodes_[index];
      VertexSet& left = nodes_[node.children[0]].boundary;
      VertexSet& right = nodes_[node.children[1]].boundary;
      const VertexSet bag = (left & right) | node.boundary;
      left = left & bag;
      right = right & bag;
      node.bag_size = bag.size();
    }
  }

  // Lets a child's child change places with its uncle.
  void try_rotation(Node& upper, std::size_t side, std::size_t lower_side, double tolerance) {
    if (is_leaf(upper.children[side])) side = 1 - side;
    if (is_leaf(upper.children[side])) return;
    Node& middle = nodes_[upper.children[side]];
    Index& sinking = upper.children[1 - side];
    Index& rising = middle.children[lower_side];
    const VertexSet lower_bag =
        nodes_[middle.children[1 - lower_side]].boundary | nodes_[sinking].boundary;
    const VertexSet upper_bag = nodes_[rising].boundary | upper.boundary;
    const std::size_t lower_size = lower_bag.size();
    const std::size_t upper_size = upper_bag.size();
    if (costs_[lower_size] + costs_[upper_size] >
        tolerance * (costs_[middle.bag_size] + costs_[upper.bag_size])) {
      return;
    }
    std::swap(sinking, rising);
    middle.boundary = lower_bag & upper_bag;
    middle.bag_size = lower_size;
    upper.bag_size = upper_size;
  }

  std::vector<VertexSet> cliques_;
  std::vector<Node> nodes_;
  std::vector<double> costs_{1};  // By a bag's size.
};

}  // namespace

std::vector<Vertex> annealed_order(const Graph& graph, const Decomposition& tree,
                                   std::uint64_t effort, Pacer& pacer) {
  constexpr std::uint64_t accesses_a_move = 8;

  const std::vector<Vertex> top = top_vertices_of(tree);
  if (top.empty()) return tree.order;
  JoinTree joins(covering_cliques(graph_within(top, graph, tree, pacer), pacer), top.size());
  joins.anneal(effort / accesses_a_move, pacer);
  // Both are sorted by position.
  std::vector<Vertex> order;
  std::ranges::set_difference(
      tree.order, top, std::back_inserter(order),
      [&tree](Vertex one, Vertex other) { return tree.positions[one] < tree.positions[other]; });
  for (const Vertex place : joins.order()) order.push_back(top[place]);
  return order;
}

}  // namespace satkit::counting
