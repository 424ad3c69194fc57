#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "satkit/literal.hpp"

namespace satkit::symmetry {

/// A map of literals that sends a negation to the negation of the image. It stores what it moves.
class Permutation {
 public:
  using Move = std::pair<Literal, Literal>;  ///< A positive literal, and another that is its image.

  Permutation() = default;
  /// No two moves are of one literal.
  explicit Permutation(std::vector<Move> moves) : moves_(std::move(moves)) {
    std::ranges::sort(moves_);
  }

  std::span<const Move> moves() const { return moves_; }

  Literal operator()(Literal literal) const {
    const Literal positive(literal.variable());
    const auto move = std::ranges::lower_bound(moves_, positive, {}, &Move::first);
    if (move == moves_.end() || move->first != positive) return literal;
    return literal.is_positive() ? move->second : ~move->second;
  }

  /// Applies `first`, and then this.
  Permutation after(const Permutation& first) const {
    std::vector<Move> moves;
    for (const auto& [from, to] : first.moves_) {
      if (const Literal image = (*this)(to); image != from) moves.emplace_back(from, image);
    }
    for (const Move& move : moves_) {
      if (first(move.first) == move.first) moves.push_back(move);
    }
    return Permutation(std::move(moves));
  }

  /// What this becomes once `renaming` has renamed the literals. It moves as many.
  Permutation renamed_by(const Permutation& renaming) const {
    std::vector<Move> moves;
    moves.reserve(moves_.size());
    for (const auto& [from, to] : moves_) {
      const Move move(renaming(from), renaming(to));
      moves.push_back(move.first.is_positive() ? move : Move(~move.first, ~move.second));
    }
    return Permutation(std::move(moves));
  }

 private:
  std::vector<Move> moves_;
};

/// The literals that some symmetries, one after another, can send a leader to.
class Orbit {
 public:
  explicit Orbit(Literal leader) : members_{leader}, tree_{{leader.code(), {}}} {}

  Literal leader() const { return members_.front(); }
  /// The leader is the first.
  std::span<const Literal> members() const { return members_; }
  std::span<const Permutation> generators() const { return generators_; }
  bool contains(Literal literal) const { return tree_.contains(literal.code()); }

  /// Returns the work done.
  // The first few generators make the search begin anew, since one alone gives long paths.
  std::uint64_t add(Permutation generator) {
    constexpr std::size_t few = 4;
    generators_.push_back(std::move(generator));
    std::size_t old_count = members_.size();
    if (generators_.size() <= few) {
      members_.resize(1);
      tree_ = {{leader().code(), {}}};
      old_count = 0;
    }
    std::uint64_t work = 0;
    for (std::size_t next = 0; next < members_.size(); ++next) {
      const Literal member = members_[next];
      const std::size_t first = next < old_count ? generators_.size() - 1 : 0;
      for (std::size_t index = first; index < generators_.size(); ++index) {
        const Literal image = generators_[index](member);
        if (tree_.try_emplace(image.code(), SchreierEdge{member, index}).second)
          members_.push_back(image);
        work += 60;
      }
    }
    return work;
  }

  /// A symmetry that sends the leader to this member.
  Permutation path_to(Literal member) const {
    Permutation path;
    while (member != leader()) {
      const SchreierEdge& edge = tree_.at(member.code());
      path = path.after(generators_[edge.generator]);
      member = edge.previous;
    }
    return path;
  }

 private:
  struct SchreierEdge {
    Literal previous;
    std::size_t generator = 0;
  };

  std::vector<Permutation> generators_;
  std::vector<Literal> members_;
  std::unordered_map<std::uint32_t, SchreierEdge> tree_;  // By the members' codes.
};

}  // namespace satkit::symmetry
