#pragma once

#include <span>
#include <string_view>

#include "io/read/language/scope.hpp"
#include "io/read/source.hpp"
#include "satkit/kb.hpp"

namespace satkit {

/// What a text is for.
enum class Purpose { file, later_file, typed };

/// A text that has been read.
struct Reading {
  const KB& kb;
  /// How each variable is first written; empty for one that stands nowhere.
  std::span<const std::string_view> places;
  /// The symbols of the KB that the text is about, if any.
  const Symbols* context;
  const Vocabulary& vocabulary;
  Purpose purpose;
  /// Whether nothing but its lack of operators made it clause lines.
  bool is_guessed_clauses;
};

/// Warns of symbols that were probably not meant as they were read, and of formulas that `%` cut.
void raise_doubts(Source& source, const Reading& reading);

}  // namespace satkit
