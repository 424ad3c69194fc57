#pragma once

#include <cstdint>

#include "core/numbers/random.hpp"
#include "engines/cdcl/simplify/occurrences.hpp"
#include "engines/cdcl/state/budget.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/reconstruction.hpp"
#include "engines/cdcl/state/tiers.hpp"

namespace satkit::cdcl {

// Besides heeding its budget, each may throw `Interrupted` at a point where the formula is whole.

/// Removes repeated binary clauses, and fixes a literal that is paired with both signs of another.
/// It does not propagate.
void remove_repeated_binaries(Database& database);

/// Propagates each root of the binary implications. A conflict shows a failed literal (Freeman),
/// whose negation holds. A round goes on where the last one ran out.
void probe(Database& database, const Budget& budget);

/// Equivalent literal substitution (ELS): one literal on a cycle of binary implications stands for
/// all (Aspvall, Plass and Tarjan). If the others `may_restore`, the proof keeps the equivalences.
/// Returns whether it found any. Then the clauses are detached, and occurrence lists are outdated.
bool substitute(Database& database, Reconstruction& reconstruction, bool may_restore, Pacer& pacer);

/// Forward subsumption and self-subsuming resolution: removes clauses that hold another, and
/// shortens those that hold another but for one sign. Each clause is checked against the shorter
/// ones, which are listed under one literal each (Zhang).
void subsume(OccurrenceLists& occurrences, const Budget& budget);

/// Makes a clause's literals false one by one, and keeps only those that it takes to reach a
/// conflict (Piette, Hamadi and Saïs; for learnt clauses, Luo, Li, Xiao, Manyà and Lü).
void vivify(Database& database, const Tiers& tiers, const Budget& budget);

/// Gates of one function with equivalent inputs have equivalent outputs. Closing under that rule
/// merges the like halves of a miter at once, which clause learning does badly (Biere, Fazekas,
/// Fleury and Froleyks). Adds the equivalences as binary clauses, for substitution to use.
void close_under_congruence(OccurrenceLists& occurrences, const Budget& budget);

/// Proves units and equivalences from the clauses near each variable, whatever their shape (Biere,
/// Fazekas, Fleury and Froleyks). Adds the equivalences as binary clauses, for substitution to use.
/// `passes` counts how often all variables have had their turn; neighbourhoods grow with it.
void sweep(OccurrenceLists& occurrences, std::uint32_t& passes, Random& random,
           const Budget& budget);

struct EliminationRules {
  std::uint32_t extra_clauses = 0;  ///< By how many the formula may grow with each variable.
  bool uses_gates = true;
  /// Whether the proof must keep the clauses, since they may come back.
  bool may_restore = true;
};

/// Bounded variable elimination (BVE; Eén and Biere) replaces the clauses of a variable by their
/// resolvents, wherever those are no more. Tries those that have lost a clause, the rarest first.
void eliminate(OccurrenceLists& occurrences, Reconstruction& reconstruction,
               const EliminationRules& rules, const Budget& budget);

bool has_elimination_candidates(const Database& database);

/// Bounded variable addition (BVA; Manthey, Heule and Biere). Where each of some literals occurs
/// with each of some clause rests, a new variable turns that product of clauses into a sum. It must
/// save more than `least_saving` clauses, or elimination would undo it.
void factor(OccurrenceLists& occurrences, std::uint32_t least_saving, const Budget& budget);

}  // namespace satkit::cdcl
