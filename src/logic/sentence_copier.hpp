#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "core/memory/indexed.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// Copies sentences to another KB, in which their variables have other indices.
class SentenceCopier {
 public:
  SentenceCopier(const KB& source, KB& target)
      : source_(source), target_(target), images_(source.variable_count()) {}

  /// For a text that was typed, whose lines mean nothing in the target.
  void drop_places() { keeps_places_ = false; }
  /// For the sentences that name no file.
  void name_file(std::string_view file) { file_ = file; }

  Variable image_of(Variable variable);
  /// Also those that no sentence has. Throws `Error` first if one KB has a symbol that the other's
  /// declarations bar.
  void copy_symbols();
  /// With the `let` names, and the passages whose sentences are all wanted.
  void copy_sentences(const std::function<bool(std::size_t)>& is_wanted, const Limits& limits = {});
  void copy_all(const Limits& limits = {});

 private:
  void copy(std::size_t index);
  void copy_definitions();

  const KB& source_;
  KB& target_;
  PerVariable<std::optional<Variable>> images_;
  bool keeps_places_ = true;
  std::string_view file_;
};

}  // namespace satkit
