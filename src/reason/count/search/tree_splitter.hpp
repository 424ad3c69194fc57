#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reason/count/search/counter.hpp"
#include "reason/count/search/decomposition.hpp"

namespace satkit::counting {

/// Takes the subtrees of a decomposition as the components, and the values of their separators as
/// the keys: Dechter and Mateescu's AND/OR search. It sees nothing that an assignment does to the
/// clauses, but a step costs the width of the tree, and not the size of the formula.
class TreeSplitter final : public Splitter {
 public:
  /// Not with hidden variables, a core, vertices that are no variables, or very many.
  static bool can_serve(const CountProblem& problem, const Decomposition& tree) {
    // The search goes as deep as the tree, and holds long numbers on each level.
    constexpr std::uint64_t most_bits = 100'000'000;
    const std::uint64_t size = problem.variables.size();
    return tree.positions.size() == size && !tree.has_core() &&
           problem.count_with(VariableKind::hidden) == 0 &&
           size * (1000 + problem.count_with(VariableKind::counted)) <= most_bits;
  }

  /// How many steps the search takes if nothing propagates.
  static double most_steps(const Decomposition& tree) {
    double steps = 0;
    for (const std::vector<Vertex>& separator : tree.separators) {
      steps += static_cast<double>(std::uint64_t{1} << std::min<std::size_t>(separator.size(), 63));
    }
    return steps;
  }

  TreeSplitter(CountProblem& problem, const LearningPropagator& propagator,
               const Decomposition& tree)
      : problem_(problem),
        trail_(propagator.trail()),
        nodes_(tree.order.size() + 1),
        width_(static_cast<std::uint32_t>(tree.width)),
        key_(width_ + nodes_.size()) {
    const std::vector<Vertex> parents = parents_in(tree);
    std::vector<std::uint32_t> sizes(parents.size(), 1);
    for (Vertex node = 0; node < parents.size(); ++node) {
      if (parents[node] != node) sizes[parents[node]] += sizes[node];
    }
    variables_.resize(nodes_.size());
    std::vector<std::uint32_t> places(parents.size());
    nodes_[0].end = 1;
    for (auto node = static_cast<Vertex>(parents.size()); node-- > 0;) {
      Node& parent = nodes_[parents[node] == node ? 0 : places[parents[node]]];
      const std::uint32_t place = places[node] = parent.end;
      const std::vector<Vertex>& separator = tree.separators[tree.order[node]];
      parent.end += sizes[node];
      nodes_[place] = {place + 1, separator.size() <= parent.separator.size(), separator};
      variables_[place] = Variable(tree.order[node]);
    }
  }

  Component whole() const override { return {{0, static_cast<std::uint32_t>(variables_.size())}}; }

  // An assigned variable is passed at once, unless the cache may know all below it.
  void split(const Component& whole, std::vector<Component>& components,
             Product& product) override {
    const auto [first, end] = whole.variables;
    for (std::uint32_t place = std::max(first, 1U); place < end; work_ += 8) {
      const Node& node = nodes_[place];
      const Literal literal(variables_[place]);
      const bool is_leaf = node.end == place + 1;
      if (trail_.is_assigned(literal) && (place == first || is_leaf || !node.recurs)) {
        problem_.weigh_fixed(trail_.is_true(literal) ? literal : ~literal, product);
        ++place;
        continue;
      }
      if (is_leaf) {
        // All its clauses have only its own variable open, and none is a unit.
        problem_.weigh_free(problem_.variables[literal.variable()], product);
      } else {
        components.push_back({.variables = {place, node.end}, .has_counted = true});
      }
      place = node.end;
    }
  }

  const Key* key_of(const Component& component) override {
    const Node& node = nodes_[component.variables.begin];
    if (!node.recurs) return nullptr;
    key_.clear();
    key_.add(width_ + component.variables.begin);
    for (std::uint32_t position = 0; position < node.separator.size(); ++position) {
      if (trail_.is_true(Literal(Variable(node.separator[position])))) key_.add(position);
    }
    work_ += 8 + node.separator.size() / 2;
    return &key_;
  }

  Literal choose(const Component& component) override {
    return Literal(variables_[component.variables.begin]);
  }

 private:
  // In preorder, like the variables. The first stands above all trees, and has no variable.
  struct Node {
    std::uint32_t end = 0;  // Of its subtree.
    bool recurs = false;    // Its separator lacks some variable of its parent's bag.
    std::vector<Vertex> separator;
  };

  CountProblem& problem_;
  const cdcl::Trail& trail_;
  std::vector<Node> nodes_;
  std::uint32_t width_;
  Key key_;
};

}  // namespace satkit::counting
