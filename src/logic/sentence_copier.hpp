#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "core/memory/indexed.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// Finds the counterparts of some symbols among others, which gain those that they lack.
///
/// A name or an alias is a symbol's identity. A number is so only where the aliases do not show
/// that the two sides number differently.
class SymbolMap {
 public:
  SymbolMap(const Symbols& source, Symbols& target);

  Variable image_of(Variable variable);
  Literal image_of(Literal literal) {
    return Literal(image_of(literal.variable()), literal.is_positive());
  }
  /// Whether it has no counterpart but a new symbol, as it has only a number, which means nothing
  /// there.
  bool stays_apart(Variable variable) const {
    return !numbers_agree_ && variable.index() < source_.numbered_count() &&
           source_.alias(variable).empty();
  }
  /// The first variable so far that both sides leave unnamed among named ones, and that was joined
  /// by its number. It may well be a helper of each side's own.
  std::optional<Variable> doubtful() const { return doubtful_; }

 private:
  Variable find_image(Variable variable);
  Variable add_numbered();

  const Symbols& source_;
  Symbols& target_;
  PerVariable<std::optional<Variable>> images_;
  std::size_t named_target_size_;  // 0 unless both sides have aliases.
  bool numbers_agree_;
  std::optional<Variable> doubtful_;
};

/// Copies sentences to another KB, in which their variables have other indices.
class SentenceCopier {
 public:
  SentenceCopier(const KB& source, KB& target)
      : source_(source), target_(target), symbols_(source.symbols(), target.symbols()) {}

  /// For a text that was typed, whose lines mean nothing in the target.
  void drop_places() { keeps_places_ = false; }
  /// For the sentences that name no file.
  void name_file(std::string_view file) { file_ = file; }

  SymbolMap& symbols() { return symbols_; }
  /// Also those that no sentence has. Throws `Error` first if one KB has a symbol that the other's
  /// declarations bar.
  void copy_symbols();
  /// With the `let` names, the rules of counting, and the passages whose sentences are all wanted.
  void copy_sentences(const std::function<bool(std::size_t)>& is_wanted, const Limits& limits = {});
  void copy_objective(const Objective& objective);
  /// Symbols, sentences and objectives.
  void copy_all(const Limits& limits = {});

 private:
  void copy(std::size_t index);
  void copy_definitions();
  void copy_counting();

  const KB& source_;
  KB& target_;
  SymbolMap symbols_;
  bool keeps_places_ = true;
  std::string_view file_;
};

}  // namespace satkit
