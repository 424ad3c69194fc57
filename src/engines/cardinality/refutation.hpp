#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "core/work/earned_budget.hpp"
#include "engines/cardinality/cardinality.hpp"
#include "engines/cardinality/prober.hpp"
#include "satkit/proof.hpp"

namespace satkit::cardinality {

/// Constants that may stand in a lemma, which spares the edges of a table their own cases.
inline constexpr Literal always{Variable(max_variables)};
inline constexpr Literal never = ~always;

/// Hands lemmas to a proof, without their constants. Each costs one unit of the budget.
class LemmaWriter {
 public:
  /// Without a `proof`, the lemmas are only counted.
  LemmaWriter(ProofObserver* proof, std::size_t variable_count, EarnedBudget& budget)
      : proof_(proof), variable_count_(variable_count), budget_(&budget) {}

  Literal new_variable();

  /// A RAT's pivot comes first.
  void add(ClauseView clause);
  void remove(ClauseView clause);
  /// Adds a lemma that the next `remove_scaffolding` deletes.
  void add_scaffolding(ClauseView clause);
  void remove_scaffolding();

  using List = std::initializer_list<Literal>;
  void add(List clause) { add(ClauseView(clause)); }
  void remove(List clause) { remove(ClauseView(clause)); }
  void add_scaffolding(List clause) { add_scaffolding(ClauseView(clause)); }

  EarnedBudget& budget() const { return *budget_; }

 private:
  bool simplify(ClauseView clause);

  ProofObserver* proof_;
  std::size_t variable_count_;
  EarnedBudget* budget_;
  std::vector<Literal> simplified_;
  std::vector<Literal> scaffolding_;  // Each clause ends with `always`.
};

/// A literal that puts a pigeon, which is a clause of the argument, in some hole.
struct Placement {
  std::uint32_t pigeon = 0;
  Literal literal;
};
/// No two of these can hold, and unit propagation sees that.
using Slot = std::vector<Placement>;

/// Splits a group into as many slots as its capacity, so that a true member implies one of its
/// placements: slot t takes the t-th member that is true. `members` are the group's, in its order.
std::vector<Slot> split_into_slots(const Group& group, const Slot& members, LemmaWriter& lemmas,
                                   GroupProber& prober);

/// Derives the empty clause, given fewer slots than pigeons, each of which needs a placement.
void refute_pigeonhole(std::size_t pigeon_count, std::vector<Slot> slots, LemmaWriter& lemmas);

/// Writes a DRAT refutation, unless it would be too long. Returns whether it did.
bool write_refutation(const Argument& argument, GroupProber& prober, ProofObserver& proof);

}  // namespace satkit::cardinality
