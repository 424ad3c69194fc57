#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/numbers/random.hpp"
#include "engines/symmetry/partition.hpp"
#include "engines/symmetry/residual.hpp"

namespace satkit::symmetry {

/// Finds symmetries that send one given literal to another.
class SymmetryFinder {
 public:
  /// Random symmetries soon reach a whole orbit. Small ones are quick to check in a proof.
  enum class Wanted { random, small };

  /// `root` is the graph's first partition. All but that must outlive this.
  SymmetryFinder(Residual& residual, const ClauseGraph& graph, const Partition& root,
                 Random& random, EarnedBudget& budget)
      : residual_(residual),
        graph_(graph),
        random_(random),
        budget_(budget),
        left_(root),
        right_(root) {}

  /// The two share a cell of the root. What it returns has been checked against the clauses. It
  /// gives up once it has backtracked for `patience`, so it may miss a symmetry.
  std::optional<Permutation> find(Literal from, Literal to, Wanted wanted, std::uint64_t patience);
  /// Whether any search so far has run out of patience.
  bool has_given_up() const { return has_given_up_; }

 private:
  // How far the lists of moved literals are known to hold none that is left to place.
  struct Cursor {
    std::size_t left = 0;
    std::size_t right = 0;
  };
  // A vertex singled out on the left, and the search for its partner on the right.
  struct Level {
    Partition::Mark left_before;
    Partition::Mark right_before;
    Cursor cursor;
    Partition::Cell cell;
    std::uint32_t cell_size;
    std::uint64_t trace;
    Vertex partner;
    std::optional<std::vector<Vertex>> untried;  // Listed once the first partner has failed.
  };

  void descend(Vertex vertex, Vertex partner, Cursor cursor);
  std::pair<Vertex, Vertex> choose_pair(Vertex unplaced, Wanted wanted);
  bool try_another_partner();
  std::optional<Vertex> next_unplaced(Cursor& cursor) const;
  Permutation read_permutation() const;

  Residual& residual_;
  const ClauseGraph& graph_;
  Random& random_;
  EarnedBudget& budget_;
  Partition left_;
  Partition right_;
  std::vector<Level> levels_;
  bool has_given_up_ = false;
};

}  // namespace satkit::symmetry
