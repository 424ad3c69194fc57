#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <unordered_map>
#include <vector>

#include "core/work/pacer.hpp"
#include "satkit/clause.hpp"
#include "satkit/kb.hpp"

namespace satkit {

/// A trie of sorted, non-empty clauses, which finds whether any of them subsumes a given one.
class SubsetIndex {
 public:
  void insert(ClauseView clause);
  /// Adds the nodes that it visits to `work`.
  bool has_subset_of(ClauseView clause, std::uint64_t& work);

 private:
  using NodeIndex = std::uint32_t;

  // Where every clause ends. What would follow there is subsumed, so the trie need not keep it.
  static constexpr NodeIndex end = UINT32_MAX;

  struct Edge {
    Literal literal;
    NodeIndex target;
  };
  struct Visit {
    NodeIndex node;
    ClauseView rest;  // The literals that its edges may match.
  };

  void follow_edges(const Visit& visit);

  // To free millions of small lists one by one would take as long as to make them.
  std::pmr::monotonic_buffer_resource memory_;
  // By the first literal's code. A table would cost a few clauses as much as the whole KB.
  std::pmr::unordered_map<std::uint32_t, NodeIndex> roots_{&memory_};
  std::vector<std::pmr::vector<Edge>> nodes_;  // The edges of each, sorted by literal.
  std::vector<Visit> pending_;
};

/// Sorts each clause, merges its repeated literals, and removes tautologies.
void remove_tautologies(std::vector<Clause>& clauses, Pacer& pacer);

/// Removes each clause that holds all of another, and keeps the order. The clauses are sorted and
/// repeat no literal. Throws `Interrupted` at the pacer's limits.
void remove_subsumed(std::vector<Clause>& clauses, Pacer& pacer);

/// The same for all of `remove_tautologies` and `remove_subsumed`, in the little memory of a KB.
/// Gives the KB's clauses, over its symbols.
KB simplified_clauses(const KB& kb, const Limits& limits);

}  // namespace satkit
