// Colour refinement, as in McKay's nauty, with Hopcroft's rule that the largest part of a cell that
// has served as a splitter need not serve again.

#include "engines/symmetry/partition.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/numbers/hashing.hpp"

namespace satkit::symmetry {

Partition::Partition(const ClauseGraph& graph, EarnedBudget& budget)
    : graph_(&graph),
      budget_(&budget),
      row_(graph.size()),
      vertices_(graph.size()),
      cells_(graph.size()) {
  budget.spend(30 * row_.size());
  std::iota(row_.begin(), row_.end(), 0);
  const auto colour = [&](Vertex vertex) { return graph.colour(vertex); };
  const auto first_clause = row_.begin() + graph.literal_count();
  std::ranges::stable_sort(row_.begin(), first_clause, {}, colour);
  std::ranges::stable_sort(first_clause, row_.end(), {}, colour);
  Cell cell = 0;
  for (std::uint32_t position = 0; position < row_.size(); ++position) {
    if (position == graph.literal_count() || colour(row_[position]) != colour(row_[cell])) {
      cell = position;
    }
    vertices_[row_[position]] = {cell, position};
    ++cells_[cell].size;
    enqueue(cell);
  }
  refine();
  splits_.clear();
  moved_.clear();
}

std::uint64_t Partition::individualize(Vertex vertex) {
  trace_ = 0;
  touch(vertex, 1);
  split_touched();
  refine();
  return trace_;
}

void Partition::undo(Mark mark) {
  for (; splits_.size() > mark.splits; splits_.pop_back()) {
    const auto [parent, child] = splits_.back();
    for (const Vertex vertex : members(child)) vertices_[vertex].cell = parent;
    cells_[parent].size += size_of(child);
    work_ += 2 + size_of(child);
  }
  moved_.resize(mark.moved);
}

void Partition::enqueue(Cell cell) {
  if (!std::exchange(cells_[cell].is_queued, true)) queue_.push_back(cell);
}

void Partition::refine() {
  for (std::size_t next = 0; next < queue_.size();) {
    const Cell cell = queue_[next++];
    cells_[cell].is_queued = false;
    splitter_.assign(members(cell).begin(), members(cell).end());
    for (const Vertex vertex : splitter_) {
      if (vertex < graph_->literal_count()) touch(ClauseGraph::negation(vertex), 1);
      for (const Vertex neighbour : graph_->neighbours(vertex)) touch(neighbour, 2);
      work_ += 6 + 3 * graph_->neighbours(vertex).size();
    }
    split_touched();
    budget_->spend(10 + std::exchange(work_, 0));
  }
  queue_.clear();
}

inline void Partition::touch(Vertex vertex, std::uint32_t weight) {
  VertexState& state = vertices_[vertex];
  CellState& cell = cells_[state.cell];
  if (cell.size == 1) {
    trace_ += scramble(state.cell);
    return;
  }
  if (state.count == 0) {
    if (cell.touched++ == 0) touched_.push_back(state.cell);
    const std::uint32_t position = state.cell + cell.size - cell.touched;
    vertices_[row_[position]].position = state.position;
    std::swap(row_[position], row_[state.position]);
    state.position = position;
  }
  state.count += weight;
}

void Partition::split_touched() {
  std::ranges::sort(touched_);
  for (const Cell cell : touched_) split(cell);
  touched_.clear();
}

// The untouched vertices keep the cell, and the others get one for each count.
void Partition::split(Cell cell) {
  const std::uint32_t end = cell + size_of(cell);
  const std::uint32_t first = end - std::exchange(cells_[cell].touched, 0);
  const std::span<Vertex> touched(row_.data() + first, end - first);
  const auto count_of = [&](Vertex vertex) { return vertices_[vertex].count; };
  work_ += 15 + 3 * touched.size();
  if (!std::ranges::is_sorted(touched, {}, count_of)) {
    std::ranges::sort(touched, {},
                      [&](Vertex vertex) { return std::pair(count_of(vertex), vertex); });
    work_ += 20 * touched.size();
  }
  const std::size_t first_split = splits_.size();
  Cell part = cell;
  std::uint32_t part_count = 0;
  for (std::uint32_t position = first; position < end; ++position) {
    VertexState& state = vertices_[row_[position]];
    if (state.count != part_count) {
      part_count = state.count;
      trace_ = scramble(trace_ + (std::uint64_t{position} << 32) + part_count);
      cells_[part].size = position - part;
      part = position;
      if (part != cell) splits_.push_back({cell, part});
    }
    state = {part, position};
    if (part != cell && position < graph_->literal_count()) moved_.push_back(row_[position]);
  }
  cells_[part].size = end - part;

  const std::span<const Split> parts = std::span(splits_).subspan(first_split);
  Cell spared = cell;
  for (const Split& other : parts) {
    if (!cells_[cell].is_queued && size_of(other.child) > size_of(spared)) spared = other.child;
  }
  if (spared != cell) enqueue(cell);
  for (const Split& other : parts) {
    if (other.child != spared) enqueue(other.child);
  }
}

}  // namespace satkit::symmetry
