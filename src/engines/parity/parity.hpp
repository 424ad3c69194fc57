#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/clause_set.hpp"
#include "engines/parity/echelon.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"

namespace satkit::parity {

/// For an `EarnedBudget`.
inline constexpr std::string_view unit_of_work = "steps of Gaussian elimination";

/// The parity constraints that a KB spells out in clauses.
struct Recovered {
  std::vector<Equation> equations;
  std::vector<std::vector<std::uint32_t>> sources;  ///< For each, the clauses that imply it.
  std::vector<bool> is_linear;                      ///< For each clause, whether they imply it.
};

/// Finds those of up to 12 variables, also where shorter clauses stand in for some of their own.
/// Unit clauses and equivalences count only beside a longer one.
Recovered recover_equations(const KB& kb, EarnedBudget& budget);

/// Why a KB has no model: it implies parity constraints that add up to 0 = 1.
struct Contradiction {
  std::vector<std::size_t> clauses;  ///< Those that state them, as indices into the KB, ascending.
  std::vector<Equation> equations;   ///< No fewer of them contradict each other.
};

/// A KB's parity constraints, after Gaussian elimination. All that takes limits may throw
/// `Interrupted`.
class LinearPart {
 public:
  /// None if the KB, which must outlive this, has no such constraints or too many to eliminate.
  static std::optional<LinearPart> of(const KB& kb, EarnedBudget& budget);

  const KB& kb() const { return *kb_; }
  std::size_t equation_count() const { return found_.equations.size(); }
  /// Whether the constraints imply this clause of the KB.
  bool covers(std::size_t clause) const { return found_.is_linear[clause]; }
  /// How many of the KB's clauses they imply.
  std::size_t covered_count() const;

  /// It has been added up once more. The rest is for when there is none.
  std::optional<Contradiction> contradiction() const;

  /// Units, equivalences and short XORs among the first `variable_count` variables that only a sum
  /// of several constraints shows, as clauses. A `proof` gets their derivations, whose new
  /// variables make the count grow.
  ClauseSet short_clauses(ProofObserver* proof, std::size_t& variable_count,
                          const Limits& limits) const;

  /// The KB has a model exactly if these and the clauses that are not covered have one.
  std::vector<Equation> projection() const { return echelon_.projection(); }
  /// Makes such a model one of the KB.
  void complete(Assignment& model) const { echelon_.complete(model); }

 private:
  LinearPart(const KB& kb, Recovered found, EarnedBudget& budget);
  std::vector<Equation> equations_at(const std::vector<RowIndex>& rows) const;

  const KB* kb_;
  Recovered found_;
  Echelon echelon_;
};

/// None also if the limits are reached.
std::optional<Contradiction> refute_by_parity(const KB& kb, const Limits& limits = {});

/// Writes a DRAT refutation, unless it would be too long, and returns whether it did. Its new
/// variables follow the KB's. Throws `Interrupted`.
bool write_refutation(const Contradiction& argument, const KB& kb, ProofObserver& proof,
                      const Limits& limits);

/// The argument in words: a first line that sums it up, and then the first few constraints.
/// Variables that the KB lacks are named as helpers.
std::vector<std::string> explain(const Contradiction& argument, const KB& kb);

}  // namespace satkit::parity
