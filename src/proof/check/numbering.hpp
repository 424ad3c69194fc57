#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/memory/indexed.hpp"
#include "satkit/clause.hpp"
#include "satkit/kb.hpp"

namespace satkit::drat {

/// Gives dense variables to the DIMACS numbers of a KB and its proof, as they first appear, so
/// that a new variable numbered two thousand million costs no more than any other. Like all
/// of the checker, it shares no code with the solvers' renumbering.
class DenseNumbers {
 public:
  /// Numbers below `table_limit` are looked up in a table, and the others are hashed.
  explicit DenseNumbers(std::size_t table_limit) : table_limit_(table_limit) {}

  std::size_t size() const { return numbers_.size(); }

  /// `number` is neither 0 nor the least int.
  Literal literal_of(int number) {
    const auto magnitude = static_cast<std::uint32_t>(number < 0 ? -number : number);
    const bool is_known = magnitude < table_.size() && table_[magnitude] != unseen;
    return Literal(is_known ? table_[magnitude] : look_up_or_add(magnitude), number > 0);
  }

  int number_of(Literal literal) const;
  /// The clause in DIMACS, such as "3 1 -2 0": `first`, then the rest in order. Cut if it is long.
  std::string spell(ClauseView clause, Literal first) const;

 private:
  static constexpr Variable unseen{UINT32_MAX};

  Variable look_up_or_add(std::uint32_t magnitude);

  std::size_t table_limit_;
  std::vector<Variable> table_;
  std::unordered_map<std::uint32_t, Variable> hashed_;
  std::vector<int> numbers_;
};

/// Holds the clause at hand, in dense variables and without repeats.
class ClauseLoader {
 public:
  explicit ClauseLoader(const KB& kb);

  void load(ClauseView clause);
  void load(std::span<const int> numbers);

  ClauseView clause() const { return clause_; }
  bool is_tautology() const;
  /// Whether `other`, which repeats no literal, is the same in any order.
  bool matches(ClauseView other) const;

  DenseNumbers& numbering() { return numbering_; }
  const DenseNumbers& numbering() const { return numbering_; }

 private:
  void clear();
  void add(int number);

  DenseNumbers numbering_;
  std::vector<Literal> clause_;
  PerLiteral<std::uint8_t> is_loaded_;
};

}  // namespace satkit::drat
