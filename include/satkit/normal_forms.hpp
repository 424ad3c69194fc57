#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "satkit/error.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// Adds a formula to the KB as one sentence. Its clauses come by distribution where that stays
/// small, else by Tseitin's encoding with full equivalences, so the number of models is kept.
void tell(KB& kb, Formula formula, std::size_t line = 0);

/// The conjunction of the KB's sentences.
Formula to_formula(const KB& kb);

// How far an equivalent form may grow beyond its input, at any step of the work.
inline constexpr std::size_t max_normal_form_members = 200'000;
inline constexpr std::size_t max_normal_form_literals = 10'000'000;

/// An equivalent form would be past those limits.
class TooLarge : public Error {
 public:
  using Error::Error;
};

// These three are equivalent to the formula, and throw `TooLarge` or `Interrupted`.

/// Only "and", "or" and literals, or one constant.
Formula to_nnf(const Formula& formula);
/// Free of tautologies, repeats and subsumed clauses.
std::vector<Clause> to_cnf(const Formula& formula, const Limits& limits = {});
/// Free of contradictory, repeated and subsumed cubes.
Formula to_dnf(const Formula& formula, const Limits& limits = {});

/// Tseitin's encoding, whose helpers are added to `symbols`. Its size is linear in the formula's,
/// and each model of the formula extends to exactly one of the clauses.
std::vector<Clause> to_tseitin(const Formula& formula, Symbols& symbols);

enum class NormalForm {
  none,     ///< The sentences stay as they were told.
  clauses,  ///< The same, and the steps show how the KB's own clauses come of them.
  nnf,      ///< Sentence by sentence.
  cnf,
  dnf,
  tseitin,
};

struct ConversionOptions {
  NormalForm form = NormalForm::cnf;
  /// Hears the textbook's steps, a line at a time. The words are for people, and may change.
  std::function<void(std::string_view)> on_trace;
};

/// A whole KB in a normal form, over the same symbols. Throws `TooLarge` or `Interrupted`.
KB to_normal_form(KB kb, const ConversionOptions& options, const Limits& limits = {});

}  // namespace satkit
