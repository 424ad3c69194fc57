#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "engines/cdcl/simplify/occurrences.hpp"
#include "engines/cdcl/state/marks.hpp"

namespace satkit::cdcl {

/// Clauses that make a literal a function of others.
struct Gate {
  enum class Kind : std::uint8_t {
    conjunction,
    parity,        ///< True if an odd number of the inputs are.
    if_then_else,  ///< If the first input then the second, else the third.
  };
  static constexpr std::size_t most_parity_inputs = 4;

  Kind kind = Kind::conjunction;
  Literal output;
  std::vector<Literal> inputs;
  std::vector<ClauseRef> clauses;  ///< But for the binary ones of a conjunction.
};

/// Recognises Tseitin's encodings of gates.
class GateFinder {
 public:
  /// Returns true to end the search. It must leave the clauses as they are.
  using Visitor = std::function<bool(const Gate&)>;

  explicit GateFinder(OccurrenceLists& occurrences);

  /// Visits the gates that define the variable. Returns whether the visitor ended the search.
  bool find(Variable variable, const Visitor& visit);

 private:
  // A ternary clause, read as "unless `guard`, the output equals `value`" in one direction.
  struct Branch {
    Literal guard;
    Literal value;
    bool is_upward;
    ClauseRef ref;
    friend auto operator<=>(const Branch&, const Branch&) = default;
  };
  // A short clause, such that those of one parity constraint sort side by side.
  struct Row {
    std::array<std::uint32_t, Gate::most_parity_inputs> others;  // Variables from 1; then zeros.
    bool is_odd;
    std::uint8_t signs;
    ClauseRef ref;
    friend auto operator<=>(const Row&, const Row&) = default;
  };
  // A short clause with the variables of one that has the output's other sign, to judge by a hash.
  struct Twin {
    ClauseRef ref;
    std::uint16_t hash;
    std::uint8_t size;
    std::uint8_t sign;  // 1 if it has the variable, 2 if its negation.
  };
  using SizeCounts = std::array<std::uint32_t, Gate::most_parity_inputs + 2>;

  SizeCounts collect_twins(Variable variable);
  bool find_conjunctions(Literal output, const Visitor& visit);
  bool find_if_then_elses(Literal output, const Visitor& visit);
  void collect_branches(Literal output);
  bool find_parities(Variable variable, std::uint32_t size, const Visitor& visit);
  Row row_of(ClauseRef ref, Variable variable) const;

  OccurrenceLists& occurrences_;
  const Arena& arena_;
  std::uint64_t& ticks_;
  Marks is_implied_;  // By the output.
  std::vector<Twin> twins_;
  std::vector<std::uint8_t> signs_seen_;  // For each hash of a twin.
  std::vector<Branch> branches_;
  std::vector<Row> rows_;
  Gate gate_;
};

}  // namespace satkit::cdcl
