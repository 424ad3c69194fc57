#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/check/solver_output.hpp"

namespace satkit {

struct ModelCheck {
  std::size_t model_count = 0;
  /// The most symbols that one model left without a value, and did not need.
  std::size_t open_symbols = 0;
  /// Values that were passed over, as the KB has no such symbol.
  std::size_t foreign_values = 0;
  /// Why the output is rejected; empty if it has models, and all of them hold.
  std::string cause;
  std::size_t output_line = 0;  ///< Where the output is malformed, or 0.
  std::optional<ModelFault> fault;
  std::vector<Cost> values;  ///< Of the KB's objectives, in the last model.
  bool claims_optimum = false;

  bool verified() const { return cause.empty(); }
};

/// Checks every model in a solver's output.
class ModelChecker {
 public:
  explicit ModelChecker(const KB& kb) : kb_(&kb) {}

  /// The competition's format, MiniSat's, bare DIMACS literals, our own `model: a=T b=F`, or
  /// failing those a model as people write it.
  void read(std::string_view output);

  /// For other formats: the values of a model, and then its end.
  void set(std::string_view name, bool value, std::size_t line = 0);
  void end_model();
  /// What the output gives as the cost of its last model.
  void claim(std::vector<std::string> costs) { claimed_ = std::move(costs); }
  /// The first cause stands.
  void reject(std::string cause, std::size_t line = 0);

  /// Whether nothing has been rejected.
  bool is_clean() const { return result_.verified(); }
  ModelCheck finish();

 private:
  /// Whether the output is a solver's that gave an answer.
  bool read_numbered(std::string_view output);
  void read_named(std::string_view values, std::size_t line);
  void check(const Assignment& model);

  const KB* kb_;
  Assignment named_;
  Assignment last_;
  std::vector<std::string> claimed_;
  ModelCheck result_;
};

/// Hands over the "model" or "models" of our own JSON output. False if it is other text.
bool read_json_models(std::string_view output, ModelChecker& checker);

/// Hands over models as people have them: `[1, -2]`, `a -b`, `a=T b=F`, `{'a': True}`. Each
/// innermost pair of brackets is one model, and so is a text without any.
void read_pasted_models(std::string_view text, const Symbols& symbols, ModelChecker& checker);

}  // namespace satkit
