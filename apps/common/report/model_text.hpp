#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "common/report/json.hpp"
#include "satkit/kb.hpp"

namespace satkit::app {

/// Spells out assignments over some of the user's symbols. Helpers never show.
class ModelText {
 public:
  explicit ModelText(const Symbols& symbols) : ModelText(symbols, symbols.in_order()) {}
  ModelText(const Symbols& symbols, std::vector<Variable> shown);

  /// `a=T b=F`
  std::string values(const Assignment& model) const;
  /// The names of the true symbols, apart by spaces.
  std::string true_symbols(const Assignment& model) const;
  /// Lines of `X` for true and `.` for false.
  std::string grid(const Assignment& model, std::size_t columns) const;
  /// The competition's `v` lines, by variable number.
  std::string value_lines(const Assignment& model) const;
  /// The MaxSAT Evaluations' `v 0110`, with a digit for each variable.
  std::string bit_line(const Assignment& model) const;
  /// The Pseudo-Boolean Competitions' `v x1 -x2`.
  std::string named_value_lines(const Assignment& model) const;
  /// `c` lines that say which number is which symbol; empty if the symbols are those numbers.
  std::string number_key() const;
  JsonObject json(const Assignment& model) const;

 private:
  std::vector<Variable> by_number() const;
  std::string wrapped_values(const Assignment& model, bool by_name) const;

  const Symbols* symbols_;
  std::vector<Variable> shown_;
};

/// Throws `Error` unless the model satisfies the KB as it was read.
void check_model(const KB& kb, const Assignment& model);

/// Checks and spells out models of one KB. Many queries share a few models, so it remembers the
/// latest. All members throw `Error` for an assignment that is no model.
class CheckedModels {
 public:
  explicit CheckedModels(const KB& kb) : kb_(kb) {}

  void check(const Assignment& model) { entry_of(model); }
  /// `a=T b=F`
  std::string values(const Assignment& model);
  JsonObject json(const Assignment& model);
  const ModelText& text();

 private:
  struct Entry {
    Assignment model;
    std::optional<std::string> values;
    std::optional<JsonObject> json;
  };

  Entry& entry_of(const Assignment& model);

  const KB& kb_;
  std::optional<ModelText> text_;
  std::deque<Entry> entries_;  // The latest is first.
};

}  // namespace satkit::app
