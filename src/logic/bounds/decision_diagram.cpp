#include <algorithm>
#include <cstdint>
#include <vector>

#include "logic/bounds/sum_circuit.hpp"

namespace satkit {
namespace {

// A node asks whether the terms from some level on weigh at least so much. It gives the same
// answers for a whole interval of such demands, so each node is made once and found by bisection.
class DiagramBuilder {
 public:
  using Signal = SumCircuit::Signal;

  DiagramBuilder(const LinearBound& bound, SumCircuit& circuit, std::size_t most_nodes)
      : terms_(bound.terms), circuit_(circuit), room_(most_nodes), levels_(terms_.size() + 1) {
    for (std::size_t level = terms_.size(); level-- > 0;) {
      levels_[level].total = levels_[level + 1].total + terms_[level].weight;
    }
  }

  std::optional<Signal> at_least(std::uint64_t demand) {
    struct Visit {
      std::uint64_t demand;
      std::optional<Node> if_false;
    };
    std::vector<Visit> path;  // One for each level above the one at hand.
    for (;;) {
      std::optional<Node> node = find(path.size(), demand);
      if (!node) {
        path.push_back({demand});
        continue;
      }
      for (; !path.empty() && path.back().if_false; path.pop_back()) {
        if (room_-- == 0) return std::nullopt;
        node = add(path.size() - 1, path.back().if_false.value_or(Node()), *node);
      }
      if (path.empty()) return node->signal;
      path.back().if_false = node;
      demand = path.back().demand - std::min(path.back().demand, terms_[path.size() - 1].weight);
    }
  }

 private:
  struct Node {
    std::uint64_t lowest = 0;
    std::uint64_t highest = 0;
    Signal signal = SumCircuit::always;
  };
  struct Level {
    std::uint64_t total = 0;
    std::vector<Node> nodes;  // Sorted.
  };

  std::optional<Node> find(std::size_t level, std::uint64_t demand) const {
    const auto& [total, nodes] = levels_[level];
    if (demand == 0) return Node();
    if (demand > total) return Node{total + 1, UINT64_MAX, SumCircuit::never};
    const auto node = std::ranges::lower_bound(nodes, demand, {}, &Node::highest);
    if (node == nodes.end() || node->lowest > demand) return std::nullopt;
    return *node;
  }

  Node add(std::size_t level, Node if_false, Node if_true) {
    const std::uint64_t weight = terms_[level].weight;
    const Node node{std::max(if_false.lowest, if_true.lowest == 0 ? 0 : if_true.lowest + weight),
                    std::min(if_false.highest, if_true.highest + weight),
                    circuit_.add({if_false.signal, if_true.signal, SumCircuit::input(level)})};
    std::vector<Node>& nodes = levels_[level].nodes;
    nodes.insert(std::ranges::lower_bound(nodes, node.highest, {}, &Node::highest), node);
    return node;
  }

  const std::vector<LinearTerm>& terms_;
  SumCircuit& circuit_;
  std::size_t room_;
  std::vector<Level> levels_;
};

}  // namespace

std::optional<SumCircuit> decision_diagram(const LinearBound& bound, std::size_t most_nodes) {
  SumCircuit circuit(bound.terms.size());
  DiagramBuilder builder(bound, circuit, most_nodes);
  const auto has_enough = builder.at_least(bound.least);
  const auto has_too_many = has_enough ? builder.at_least(bound.most + 1) : std::nullopt;
  if (!has_enough || !has_too_many) return std::nullopt;
  circuit.set_outputs(*has_enough, *has_too_many);
  return circuit;
}

}  // namespace satkit
