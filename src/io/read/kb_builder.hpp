#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/read/doubts.hpp"
#include "io/read/language/scope.hpp"
#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"
#include "satkit/kb.hpp"

namespace satkit {

class Supply;

/// What a text is read with.
struct Setting {
  /// Those of the KB that the text is about, if any.
  const Symbols* symbols = nullptr;
  std::shared_ptr<const Definitions> definitions;
  Supply* supply = nullptr;
  /// Whether the KB has several files, so that each sentence names its own.
  bool names_file = false;
  Purpose purpose = Purpose::file;
};

/// Gives tokens their meaning as symbols and constants, for the KB that a reader fills.
class KbBuilder {
 public:
  KbBuilder(Source& source, const Setting& setting);

  KB& kb() { return kb_; }

  /// Null if nothing comes from outside.
  Supply* supply() const { return setting_.supply; }
  Vocabulary& vocabulary() { return vocabulary_; }

  // All tokens are surveyed first, to decide whether `1` and `0` are constants.
  void survey(const Token& token);
  void end_survey(bool has_other_words = false);
  /// After the survey: if all names are numbers, the symbols run from 1 to the highest.
  void number_like_dimacs();
  bool has_numbers() const { return has_numbers_; }
  bool has_words() const { return has_words_; }
  /// Whether the name is a symbol of the context.
  bool is_known(std::string_view name) const {
    return setting_.symbols && setting_.symbols->find(name);
  }

  /// Those of the KB that the text is about; null if there is none.
  const Symbols* context() const { return setting_.symbols; }

  void declare_helper(std::string_view name);

  // For a token that `is_atom`.
  std::optional<bool> constant_of(const Token& atom) const;
  Variable variable_of(const Token& atom);
  Formula::Node add_atom(Formula& formula, const Token& atom);

  Variable variable_named(std::string_view name, std::string_view written);

  /// For the next sentence.
  void set_origin(std::size_t line, std::string_view bindings = {}, bool is_in_passage = false);
  /// At the end, fails if a symbol has a declared stem and is not declared.
  void require_declared() const;
  /// At the end, warns of names that look like slips.
  void raise_doubts(bool is_guessed_clauses) const;

 private:
  std::uint64_t highest() const { return saturated_value(highest_text_); }

  Source& source_;
  Setting setting_;

  KB kb_;
  bool has_numbers_ = false;
  bool has_words_ = false;
  bool one_is_doubtful_ = false;
  std::unordered_map<std::string_view, Variable> helpers_;
  std::vector<std::uint64_t> numbers_;  // That the survey has met.
  std::string_view highest_text_ = "0";
  std::vector<std::string_view> places_;  // How each variable is first written.
  Vocabulary vocabulary_;
};

/// Replaces the last `count` operands by the operator's node over them.
void apply_operator(Formula& formula, const Token& sign, std::vector<Formula::Node>& operands,
                    std::size_t count);

/// For a message: the bindings of the first sentence that has the variable, in brackets.
std::string first_pass_with(Variable variable, const KB& kb);

}  // namespace satkit
