#include "reason/count/search/decomposition.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "core/numbers/random.hpp"

namespace satkit::counting {
namespace {

// Variables are joined if they share a clause. A long clause would make a huge clique, so it
// becomes a vertex of its own.
Graph primal_graph(const ClauseSet& clauses, Pacer& pacer) {
  constexpr std::size_t longest_clique = 20;
  Graph graph(clauses.variable_count());
  const auto join = [&graph](Vertex one, Vertex other) {
    graph[one].push_back(other);
    graph[other].push_back(one);
  };
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const ClauseView clause = clauses[index];
    pacer.throw_if_stopped(16 * clause.size());
    if (clause.size() > longest_clique) graph.emplace_back();
    for (std::size_t position = 0; position < clause.size(); ++position) {
      const Vertex vertex = clause[position].variable().index();
      if (clause.size() > longest_clique) {
        join(vertex, static_cast<Vertex>(graph.size() - 1));
      } else {
        for (const Literal other : clause.first(position)) join(vertex, other.variable().index());
      }
    }
  }
  for (std::vector<Vertex>& neighbours : graph) {
    pacer.throw_if_stopped(4 * neighbours.size());
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
  }
  return graph;
}

// Propagation spares most assignments to a wide separator, so the cost grows by less than 2^size.
void note_separator(Decomposition& tree, std::size_t size) {
  tree.width = std::max(tree.width, size);
  double cost = 1 + static_cast<double>(size) / 64;
  for (int squaring = 0; squaring < 5; ++squaring) cost *= cost;
  tree.cost += cost;
}

// Eliminates vertex after vertex, making a clique of its neighbours. The next is one with the
// fewest neighbours (min-degree), or else one whose neighbours lack the fewest edges (min-fill).
class GreedyOrder {
 public:
  GreedyOrder(Graph graph, bool by_fill, Random& random, Pacer& pacer)
      : graph_(std::move(graph)), by_fill_(by_fill), pacer_(pacer), notes_(graph_.size()) {
    tree_.positions.assign(graph_.size(), no_vertex);
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      notes_[vertex].degree = static_cast<std::uint32_t>(graph_[vertex].size());
      notes_[vertex].tie_breaker = by_fill ? static_cast<std::uint32_t>(random.next()) : vertex;
    }
  }

  // Stops with a core once the budget is spent, or the cost is past `bound`.
  Decomposition run(std::uint64_t budget, double bound) {
    for (Vertex vertex = 0; vertex < graph_.size() && work_ < budget; ++vertex) {
      if (by_fill_) measure_fill(vertex);
      touch(vertex);
    }
    std::size_t left = graph_.size();
    for (; left > 0 && work_ < budget && tree_.cost < bound; --left) eliminate(next_vertex());
    while (left > 0) note_separator(tree_, --left);  // The core may be a clique.
    tree_.separators = std::move(graph_);
    return std::move(tree_);
  }

  std::uint64_t work() const { return work_; }

 private:
  struct Note {
    std::int64_t fill = 0;
    std::uint32_t degree = 0;
    std::uint32_t tie_breaker = 0;
    std::uint32_t stamp = 0;
    bool is_touched = false;
  };
  using Entry = std::tuple<std::int64_t, std::uint32_t, Vertex>;

  bool is_gone(Vertex vertex) const { return tree_.positions[vertex] != no_vertex; }
  bool is_marked(Vertex vertex) const { return notes_[vertex].stamp == stamp_; }
  Entry entry_of(Vertex vertex) const {
    const Note& note = notes_[vertex];
    return {by_fill_ ? note.fill : note.degree, note.tie_breaker, vertex};
  }

  void spend(std::size_t work) {
    work_ += work;
    pacer_.throw_if_stopped(work);
  }

  // The lists lose eliminated vertices only when they are read, so that a hub costs little.
  const std::vector<Vertex>& neighbours_of(Vertex vertex) {
    std::vector<Vertex>& neighbours = graph_[vertex];
    spend(1 + neighbours.size());
    if (neighbours.size() > notes_[vertex].degree) {
      std::erase_if(neighbours, [this](Vertex other) { return is_gone(other); });
    }
    return neighbours;
  }

  void mark_neighbours(Vertex vertex) {
    ++stamp_;
    for (const Vertex neighbour : neighbours_of(vertex)) notes_[neighbour].stamp = stamp_;
  }

  void measure_fill(Vertex vertex) {
    mark_neighbours(vertex);
    const std::int64_t degree = notes_[vertex].degree;
    std::int64_t edge_ends = 0;
    for (const Vertex neighbour : graph_[vertex]) {
      edge_ends += std::ranges::count_if(neighbours_of(neighbour),
                                         [this](Vertex other) { return is_marked(other); });
    }
    notes_[vertex].fill = (degree * (degree - 1) - edge_ends) / 2;
  }

  void touch(Vertex vertex) {
    if (!std::exchange(notes_[vertex].is_touched, true)) touched_.push_back(vertex);
  }

  Vertex next_vertex() {
    spend(16 * touched_.size());
    for (const Vertex vertex : touched_) {
      notes_[vertex].is_touched = false;
      if (!is_gone(vertex)) queue_.push(entry_of(vertex));
    }
    touched_.clear();
    for (;; queue_.pop()) {
      const Vertex vertex = std::get<2>(queue_.top());
      if (!is_gone(vertex) && queue_.top() == entry_of(vertex)) return vertex;
    }
  }

  // The neighbours of `marked` are marked.
  void add_edge(Vertex marked, Vertex other) {
    if (by_fill_) {
      std::int64_t common = 0;
      for (const Vertex third : neighbours_of(other)) {
        if (!is_marked(third)) continue;
        ++common;
        --notes_[third].fill;
        touch(third);
      }
      for (const Vertex end : {marked, other}) notes_[end].fill += notes_[end].degree - common;
    }
    graph_[marked].push_back(other);
    graph_[other].push_back(marked);
    ++notes_[marked].degree;
    ++notes_[other].degree;
    notes_[other].stamp = stamp_;
  }

  void eliminate(Vertex vertex) {
    neighbours_of(vertex);
    std::vector<Vertex>& clique = graph_[vertex];
    const bool is_clique = by_fill_ && notes_[vertex].fill == 0;
    if (!is_clique) {
      std::ranges::sort(clique, {},
                        [this](Vertex member) { return std::pair(notes_[member].degree, member); });
    }
    for (std::size_t first = 0; !is_clique && first + 1 < clique.size(); ++first) {
      mark_neighbours(clique[first]);
      for (std::size_t second = first + 1; second < clique.size(); ++second) {
        if (!is_marked(clique[second])) add_edge(clique[first], clique[second]);
      }
    }
    for (const Vertex member : clique) {
      notes_[member].fill -= notes_[member].degree-- - static_cast<std::int64_t>(clique.size());
      touch(member);
    }
    tree_.positions[vertex] = static_cast<Vertex>(tree_.order.size());
    tree_.order.push_back(vertex);
    note_separator(tree_, clique.size());
  }

  Graph graph_;
  bool by_fill_;
  Pacer& pacer_;
  std::vector<Note> notes_;
  std::vector<Vertex> touched_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Decomposition tree_;
  std::uint32_t stamp_ = 0;
  std::uint64_t work_ = 0;
};

// Takes the order for `best` if that is cheaper. A vertex's separator is its later neighbours and
// what its children's separators pass on, so no edges need be added.
void try_order(const Graph& graph, std::vector<Vertex> order, Decomposition& best, Pacer& pacer) {
  constexpr std::size_t most_entries = 20'000'000;
  Decomposition tree{std::move(order), std::vector<Vertex>(graph.size()), Graph(graph.size())};
  for (Vertex node = 0; node < graph.size(); ++node) tree.positions[tree.order[node]] = node;
  const auto position_of = [&tree](Vertex vertex) { return tree.positions[vertex]; };
  std::vector<Vertex> last_met_at(graph.size(), no_vertex);
  std::size_t entries = 0;
  for (const Vertex vertex : tree.order) {
    std::vector<Vertex>& separator = tree.separators[vertex];
    separator.insert(separator.end(), graph[vertex].begin(), graph[vertex].end());
    pacer.throw_if_stopped(8 + 4 * separator.size());
    std::erase_if(separator, [&](Vertex other) {
      return position_of(other) <= position_of(vertex) ||
             std::exchange(last_met_at[other], vertex) == vertex;
    });
    note_separator(tree, separator.size());
    entries += separator.size();
    if (tree.cost >= best.cost || entries > most_entries) return;
    if (separator.empty()) continue;
    std::vector<Vertex>& above = tree.separators[std::ranges::min(separator, {}, position_of)];
    above.insert(above.end(), separator.begin(), separator.end());
  }
  best = std::move(tree);
}

// Encoders mostly number variables step by step, as in a plan, or else the inputs first. So a
// variable belongs to the step of its last neighbour, or of its first. This order goes back through
// the steps, so that the search goes forward.
std::vector<Vertex> order_by_number(const Graph& graph, bool by_last, Pacer& pacer) {
  Graph steps(graph.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    pacer.throw_if_stopped(16);
    Vertex step = vertex;
    if (!graph[vertex].empty()) {
      step = by_last ? std::max(step, graph[vertex].back()) : std::min(step, graph[vertex].front());
    }
    steps[step].push_back(vertex);
  }
  std::vector<Vertex> order;
  for (const std::vector<Vertex>& step : steps) order.insert(order.end(), step.begin(), step.end());
  std::ranges::reverse(order);
  return order;
}

}  // namespace

std::vector<Vertex> parents_in(const Decomposition& tree) {
  std::vector<Vertex> parents(tree.order.size(), no_vertex);
  for (Vertex node = 0; node < parents.size(); ++node) {
    for (const Vertex vertex : tree.separators[tree.order[node]]) {
      parents[node] = std::min(parents[node], tree.positions[vertex]);
    }
    if (parents[node] == no_vertex) parents[node] = node;
  }
  return parents;
}

Decomposition decompose(const ClauseSet& clauses, std::uint64_t effort, Pacer& pacer) {
  constexpr std::size_t narrow_enough = 8;
  constexpr std::size_t beyond_mending = 40;
  constexpr int most_tries = 64;
  Random random(0);
  Graph graph = primal_graph(clauses, pacer);
  const std::uint64_t first_budget =
      effort + 2'000'000 + 200 * std::uint64_t{clauses.literal_count()};
  Decomposition best =
      GreedyOrder(effort == 0 ? std::exchange(graph, {}) : graph, false, random, pacer)
          .run(first_budget, 1e300);
  if (effort == 0 || best.width <= narrow_enough) return best;
  for (const bool by_last : {false, true}) {
    try_order(graph, order_by_number(graph, by_last, pacer), best, pacer);
  }
  if (!best.has_core() && best.is_dense() && best.width > beyond_mending) return best;
  std::uint64_t left = effort;
  for (int tries = 0; tries < most_tries && left > 0; ++tries) {
    GreedyOrder greedy(graph, true, random, pacer);
    Decomposition tree = greedy.run(left, best.cost);
    left -= std::min(left, greedy.work());
    if (tree.cost < best.cost) best = std::move(tree);
  }
  if (!best.has_core())
    try_order(graph, annealed_order(graph, best, 2 * effort, pacer), best, pacer);
  return best;
}

}  // namespace satkit::counting
