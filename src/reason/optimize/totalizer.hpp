#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "satkit/solver.hpp"

namespace satkit::maxsat {

/// Counts true literals in unary, and is built only as far as it is asked for (Bailleux and
/// Boufkhad; Martins, Joshi, Manquinho and Lynce).
class IncrementalTotalizer {
 public:
  explicit IncrementalTotalizer(std::span<const Literal> inputs) {
    for (const Literal input : inputs) nodes_.push_back({.size = 1, .outputs = {input}});
    for (std::size_t left = 0; left + 1 < nodes_.size(); left += 2) {
      nodes_.push_back({left, nodes_[left].size + nodes_[left + 1].size});
    }
  }

  std::size_t size() const { return nodes_.back().size; }

  /// A literal that is true if so many inputs are, from 1 to `size()`.
  Literal at_least(std::size_t count, Solver& solver) {
    for (Node& node : nodes_) {
      while (node.outputs.size() < std::min(count, node.size)) add_output(node, solver);
    }
    return nodes_.back().outputs[count - 1];
  }

 private:
  struct Node {
    std::size_t left = 0;  // Its other child is the next.
    std::size_t size = 0;
    std::vector<Literal> outputs;
  };

  void add_output(Node& node, Solver& solver) {
    const std::vector<Literal>& left = nodes_[node.left].outputs;
    const std::vector<Literal>& right = nodes_[node.left + 1].outputs;
    const Literal output = node.outputs.emplace_back(solver.add_variable());
    solver.keep(output.variable());
    solver.prefer(~output);
    const std::size_t count = node.outputs.size();
    std::vector<Literal> clause;
    for (std::size_t part = count - std::min(count, right.size());
         part <= std::min(count, left.size()); ++part) {
      clause = {output};
      if (part > 0) clause.push_back(~left[part - 1]);
      if (part < count) clause.push_back(~right[count - part - 1]);
      solver.add_clause(clause);
    }
  }

  std::vector<Node> nodes_;  // Children come before their parent.
};

}  // namespace satkit::maxsat
