#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/symmetry/graph.hpp"

namespace satkit::symmetry {

/// A graph's vertices in a row of cells, such that all of a cell have equally many neighbours in
/// each other cell. Cells split in an order that does not depend on the vertices' numbers, so an
/// automorphism keeps the cells. Literals come first.
class Partition {
 public:
  /// Where a cell begins in the row.
  using Cell = std::uint32_t;

  struct Mark {
    std::size_t splits = 0;
    std::size_t moved = 0;
  };

  /// Both must outlive this.
  Partition(const ClauseGraph& graph, EarnedBudget& budget);

  Cell cell_of(Vertex vertex) const { return vertices_[vertex].cell; }
  std::uint32_t size_of(Cell cell) const { return cells_[cell].size; }
  std::span<const Vertex> members(Cell cell) const { return {row_.data() + cell, size_of(cell)}; }
  Vertex at(std::uint32_t position) const { return row_[position]; }

  /// Gives the vertex a cell of its own and refines. Returns a hash of what happened, which is the
  /// same for the images of this partition and vertex under an automorphism.
  std::uint64_t individualize(Vertex vertex);
  /// The literals that have changed cells since the start, some several times.
  std::span<const Vertex> moved() const { return moved_; }

  Mark mark() const { return {splits_.size(), moved_.size()}; }
  void undo(Mark mark);

 private:
  struct VertexState {
    Cell cell = 0;
    std::uint32_t position = 0;
    std::uint32_t count = 0;  // Of its neighbours in the splitter.
  };
  struct CellState {
    std::uint32_t size = 0;
    std::uint32_t touched = 0;  // So many at its end have a count.
    bool is_queued = false;
  };
  struct Split {
    Cell parent;
    Cell child;
  };

  void enqueue(Cell cell);
  void refine();
  void touch(Vertex vertex, std::uint32_t weight);
  void split_touched();
  void split(Cell cell);

  const ClauseGraph* graph_;
  EarnedBudget* budget_;
  std::vector<Vertex> row_;
  std::vector<VertexState> vertices_;
  std::vector<CellState> cells_;
  std::vector<Split> splits_;
  std::vector<Vertex> moved_;

  std::vector<Cell> queue_;
  std::vector<Cell> touched_;
  std::vector<Vertex> splitter_;
  std::uint64_t trace_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace satkit::symmetry
