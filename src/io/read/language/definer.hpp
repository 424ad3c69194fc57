#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/data/supply.hpp"
#include "io/read/language/scope.hpp"

namespace satkit {

/// Reads `let` and `given`, and gives their names values: their own, or those from outside.
class Definer {
 public:
  struct Let {
    std::string_view name;
    Expression meaning;
    const char* end = nullptr;
  };

  /// `supply` may be null.
  Definer(Source& source, Scope& scope, Supply* supply, StepLimit& steps)
      : source_(source), scope_(scope), supply_(supply), steps_(steps) {}

  Let read_let(const char* start);
  /// Whether data for an earlier `given` stands in its place.
  bool yields_to_data(const Let& let) const;
  /// Outside of loops. Returns the text that has replaced its value, if any.
  std::optional<std::string> define(const Let& let);

  /// Returns where it ends.
  const char* read_given(const char* start);

 private:
  // A `let` or a `given` outside of loops, in a copy of its text.
  struct Statement {
    Source* source;
    std::string_view text;
    std::string_view name;  // Empty for a `given`.
  };

  void supply(const Given& given);
  [[noreturn]] void refuse_missing(const Given& given) const;
  void require_fit(const Given& given, const Definitions::Entry& entry) const;
  bool is_bare_word(const std::string& text) const;
  Definitions::Entry read_replacement(std::string_view name, const std::string& value);
  std::optional<Definitions::Entry> look_ahead(std::string_view name);
  void find_statements(const Source& source);

  Source& source_;
  Scope& scope_;
  Supply* supply_;
  StepLimit& steps_;
  bool is_looking_ahead_ = false;
  std::deque<Source> copies_;  // So that looking ahead leaves no warnings.
  std::optional<std::vector<Statement>> statements_;
};

}  // namespace satkit
