#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/numbers/random.hpp"
#include "engines/symmetry/partition.hpp"
#include "engines/symmetry/simplified_formula.hpp"

namespace satkit::symmetry {

/// Finds symmetries that send one given literal to another.
///
/// Two partitions are refined in step, as in Darga, Sakallah and Markov's saucy. Once they differ
/// only in cells of one vertex, these spell a symmetry that fixes all else, so a local one costs
/// little. Partners are drawn at random, as in Anders and Schweitzer's dejavu, so that two or three
/// symmetries reach a whole orbit, however many rows and columns can be interchanged.
class SymmetryFinder {
 public:
  /// Random symmetries soon reach a whole orbit. Small ones are quick to check in a proof.
  enum class Wanted { random, small };

  /// `root` is the graph's first partition. All but that must outlive this.
  SymmetryFinder(SimplifiedFormula& formula, const ClauseGraph& graph, const Partition& root,
                 Random& random, EarnedBudget& budget)
      : formula_(formula),
        graph_(graph),
        random_(random),
        budget_(budget),
        left_(root),
        right_(root) {}

  /// The two share a cell of the root. What it returns has been checked against the clauses. It
  /// gives up once it has backtracked for `patience`, so it may miss a symmetry.
  std::optional<Permutation> find(Literal from, Literal to, Wanted wanted, std::uint64_t patience) {
    left_.undo({});
    right_.undo({});
    levels_.clear();
    descend(graph_.vertex(from), graph_.vertex(to), {});
    levels_.back().untried.emplace();
    for (std::uint64_t end = UINT64_MAX;;) {
      if (right_.individualize(levels_.back().partner) == levels_.back().trace) {
        Scanned scanned = levels_.back().scanned;
        if (const std::optional<Vertex> unplaced = next_unplaced(scanned)) {
          const auto [vertex, partner] = choose_pair(*unplaced, wanted);
          descend(vertex, partner, scanned);
          continue;
        }
        Permutation permutation = read_permutation();
        if (permutation(from) == to && formula_.has_symmetry(permutation)) return permutation;
      }
      end = std::min(end, budget_.spent() + patience);
      has_given_up_ |= budget_.spent() > end;
      if (budget_.spent() > end || !try_another_partner()) return std::nullopt;
    }
  }

  /// Whether any search so far has run out of patience.
  bool has_given_up() const { return has_given_up_; }

 private:
  // How far the lists of moved literals are known to hold none that is left to place.
  struct Scanned {
    std::size_t left = 0;
    std::size_t right = 0;
  };
  // A vertex individualized on the left, and the search for its partner on the right.
  struct SearchLevel {
    Partition::Mark left_before;
    Partition::Mark right_before;
    Scanned scanned;
    Partition::Cell cell;
    std::uint32_t cell_size;
    std::uint64_t trace;
    Vertex partner;
    std::optional<std::vector<Vertex>> untried;  // Listed once the first partner has failed.
  };

  void descend(Vertex vertex, Vertex partner, Scanned scanned) {
    const Partition::Cell cell = left_.cell_of(vertex);
    SearchLevel level{left_.mark(), right_.mark(), scanned, cell, left_.size_of(cell)};
    level.partner = partner;
    level.trace = left_.individualize(vertex);
    levels_.push_back(std::move(level));
  }

  // For a small symmetry, vertices that can stay where they are do so, until the choice is forced.
  std::pair<Vertex, Vertex> choose_pair(Vertex unplaced, Wanted wanted) {
    const Partition::Cell cell = left_.cell_of(unplaced);
    const std::span<const Vertex> partners = right_.members(cell);
    if (wanted == Wanted::random) return {unplaced, partners[random_.below(partners.size())]};
    budget_.spend(3 * partners.size());
    const auto must_move = [&](Vertex partner) { return left_.cell_of(partner) != cell; };
    const auto staying = std::ranges::find_if_not(partners, must_move);
    if (staying != partners.end() && std::ranges::count_if(partners, must_move) > 1) {
      return {*staying, *staying};
    }
    return {unplaced, std::ranges::max(partners, {}, must_move)};
  }

  bool try_another_partner() {
    for (; !levels_.empty(); levels_.pop_back()) {
      SearchLevel& level = levels_.back();
      right_.undo(level.right_before);
      if (!level.untried) {
        budget_.spend(5 * level.cell_size);
        level.untried.emplace();
        for (std::uint32_t offset = 0; offset < level.cell_size; ++offset) {
          const Vertex member = right_.at(level.cell + offset);
          if (member != level.partner) level.untried->push_back(member);
        }
        random_.shuffle(*level.untried);
      }
      if (!level.untried->empty()) {
        level.partner = level.untried->back();
        level.untried->pop_back();
        return true;
      }
      left_.undo(level.left_before);
    }
    return false;
  }

  // A literal that cannot be its own image, and has several to choose from. One of a large cell
  // tells most, where the members of a small one may look alike in every order.
  std::optional<Vertex> next_unplaced(Scanned& scanned) const {
    constexpr std::size_t most_compared = 1000;
    const auto choices = [&](Vertex vertex) {
      const Partition::Cell cell = left_.cell_of(vertex);
      return cell == right_.cell_of(vertex) ? 1 : left_.size_of(cell);
    };
    std::optional<Vertex> best;
    for (const auto& [side, next] : {std::pair(&left_, &scanned.left), {&right_, &scanned.right}}) {
      const std::span<const Vertex> moved = side->moved();
      while (*next < moved.size() && choices(moved[*next]) == 1) ++*next;
      const std::size_t count = std::min(moved.size() - *next, most_compared);
      budget_.spend(3 * count);
      for (const Vertex vertex : moved.subspan(*next, count)) {
        if (!best || choices(vertex) > choices(*best)) best = vertex;
      }
    }
    return best;
  }

  Permutation read_permutation() const {
    std::vector<Permutation::Move> moves;
    for (const Partition* side : {&left_, &right_}) {
      budget_.spend(15 * side->moved().size());
      for (const Vertex vertex : side->moved()) {
        const Partition::Cell cell = left_.cell_of(vertex);
        if (graph_.literal(vertex).is_negative() || cell == right_.cell_of(vertex)) continue;
        moves.emplace_back(graph_.literal(vertex), graph_.literal(right_.at(cell)));
      }
    }
    std::ranges::sort(moves);
    moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
    return Permutation(std::move(moves));
  }

  SimplifiedFormula& formula_;
  const ClauseGraph& graph_;
  Random& random_;
  EarnedBudget& budget_;
  Partition left_;
  Partition right_;
  std::vector<SearchLevel> levels_;
  bool has_given_up_ = false;
};

}  // namespace satkit::symmetry
