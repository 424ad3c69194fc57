#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "engines/lookahead/path_assignment.hpp"

namespace satkit::lookahead {

/// The residual formula of a node: the clauses that are not yet true, without their false
/// literals. Its variables are numbered afresh and its clauses are grouped by length, so that a
/// pass over it stays in the cache and has no branch to mispredict. That happens at every node, in
/// place, which `DenseKb` is far too slow for.
class NodeFormula {
 public:
  /// Clauses up to this length have a group, and unrolled loops, of their own.
  static constexpr std::size_t longest_short = 7;

  NodeFormula() = default;
  explicit NodeFormula(const ClauseSet& clauses);

  /// Becomes what the path leaves of `source`.
  void reduce(const NodeFormula& source, const PathAssignment& path);
  /// Learned clauses are kept apart: at full weight they would mislead the choice of branches.
  void learn(Literal first, Literal second);

  std::size_t variable_count() const { return originals_.size(); }
  /// In the clauses of `shortest` literals or more.
  std::size_t literal_count(std::size_t shortest = 1) const;
  std::size_t clause_count(std::size_t length) const { return groups_[length].count; }
  bool has_empty_clause() const { return clause_count(0) != 0; }
  std::span<const Literal> units() const { return {groups_[1].literals.data(), clause_count(1)}; }
  /// The literal of the whole formula that one of these stands for.
  Literal original(Literal literal) const {
    return Literal(originals_[literal.variable()], literal.is_positive());
  }

  /// Calls `visit` with each clause of `Shortest` to `Longest` literals, as a span of fixed size.
  template <std::size_t Shortest, std::size_t Longest = Shortest, typename Visitor>
  void for_each_short(const Visitor& visit) const {
    const Literal* clause = groups_[Shortest].literals.data();
    const Literal* const end = clause + Shortest * groups_[Shortest].count;
    for (; clause != end; clause += Shortest) {
      visit(std::span<const Literal, Shortest>(clause, Shortest));
    }
    if constexpr (Shortest < Longest) for_each_short<Shortest + 1, Longest>(visit);
  }
  template <typename Visitor>
  void for_each_learned(const Visitor& visit) const {
    for (const auto& clause : learned_) visit(std::span(clause));
  }
  template <typename Visitor>
  void for_each_long(const Visitor& visit) const {
    for (std::size_t index = 0; index < long_clauses_.size(); ++index) visit(long_clauses_[index]);
  }

  /// How much making a literal true constrains the rest. `reduce` hands these down.
  PerLiteral<float> weights;
  /// The summed weight of the clauses that hold a literal, as last weighed. Zero only if none does.
  PerLiteral<float> support;

 private:
  struct LengthGroup {
    std::vector<Literal> literals;  // Longer than need be, so that writing needs no checks.
    std::size_t count = 0;

    void make_room(std::size_t size) {
      if (literals.size() < size) literals.resize(size);
    }
  };
  // What a literal of the source becomes.
  struct Image {
    static constexpr std::uint32_t satisfied = longest_short + 1;

    Literal literal;
    std::uint32_t length;  // What it adds to its clause: 0 if false, 1 if free, or `satisfied`.
  };

  void add(ClauseView clause);
  void renumber(const NodeFormula& source, const PathAssignment& path);
  void reduce_short(const NodeFormula& source);
  void reduce_learned(const NodeFormula& source);
  void reduce_long(const NodeFormula& source);

  PerVariable<Variable> originals_;
  std::array<LengthGroup, longest_short + 1> groups_;
  ClauseSet long_clauses_;
  std::vector<std::array<Literal, 2>> learned_;
  PerLiteral<Image> images_;
};

/// The residuals of the nodes on the current path, so that each is made from its parent's and
/// inherits the clauses learned there. Once they fill their memory, deeper nodes share one place.
class NodeFormulaStack {
 public:
  explicit NodeFormulaStack(const ClauseSet& clauses)
      : most_size_(std::clamp<std::size_t>(8 * clauses.literal_count(), 1 << 18, 1 << 22)) {
    entries_.push_back({NodeFormula(clauses)});
  }

  /// The residual of the current node or of an ancestor.
  NodeFormula& top() { return entries_[top_].residual; }

  /// Brings `top` up to date with the path, whose level is above 0.
  void update(const PathAssignment& path) {
    if (entries_.size() == top_ + 1) entries_.emplace_back();
    Entry& old = entries_[top_];
    Entry& fresh = entries_[top_ + 1];
    fresh.residual.reduce(old.residual, path);
    fresh.level = path.level();
    if (old.level == fresh.level || old.size_below > most_size_) {
      fresh.size_below = old.size_below;
      std::swap(old, fresh);
    } else {
      fresh.size_below =
          old.size_below + old.residual.literal_count() + 4 * old.residual.variable_count();
      ++top_;
    }
  }

  /// Forgets the residuals of deeper levels.
  void return_to(std::size_t level) {
    while (entries_[top_].level > level) --top_;
  }

 private:
  struct Entry {
    NodeFormula residual;
    std::size_t level = 0;
    std::size_t size_below = 0;
  };

  std::size_t most_size_;
  std::vector<Entry> entries_;  // Those above the top are kept for their memory.
  std::size_t top_ = 0;
};

}  // namespace satkit::lookahead
