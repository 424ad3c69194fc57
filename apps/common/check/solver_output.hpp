#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/result.hpp"

namespace satkit {

/// What a solver printed, in the competition's format or that of MiniSat's result files.
struct SolverOutput {
  struct Fault {
    std::size_t line = 0;
    std::string cause;
  };

  /// Absent if no line gave it.
  std::optional<Status> status;
  /// The first model, or an optimiser's last, if there were `v` lines. It may be partial.
  std::optional<Assignment> model;
  /// Those of the last `o` line.
  std::vector<std::string> costs;
  bool claims_optimum = false;
  /// Values that were dropped, as their variables are past `variable_count`.
  std::size_t foreign_values = 0;
  /// The first thing that was malformed or contradictory. With one, trust nothing else.
  std::optional<Fault> fault;
};

/// Reads a solver's output in pieces cut anywhere, keeping about a byte for each variable. Lines
/// that are no `s`, `v` or `c` lines are passed over, as many solvers print some.
class SolverOutputParser {
 public:
  static constexpr std::size_t longest_line = 4096;

  struct Options {
    /// Values of later variables are counted and dropped.
    std::size_t variable_count = max_variables;
    /// Receives each `c` line without its `c` and outer blanks, cut at about `longest_line` bytes.
    std::function<void(std::string_view)> on_comment;
    /// Receives each model, for solvers that list several.
    std::function<void(const Assignment&)> on_model;
    /// If given, values may be its names, as in `v x1 -x2`. If it has objectives, they may be one
    /// word of digits, as in `v 0110`, and `o` lines count.
    const KB* kb = nullptr;
  };

  explicit SolverOutputParser(Options options) : options_(std::move(options)) {}

  void feed(std::string_view bytes);
  /// Call once, after the last bytes.
  SolverOutput finish();

 private:
  void take(char byte);
  void end_line();
  void take_text_line(std::string_view line);
  void take_status(Status status);
  bool is_optimising() const {
    return options_.kb != nullptr && !options_.kb->objectives().empty();
  }
  bool take_bits();
  std::optional<int> number_of_value() const;
  void end_value();
  void end_model();
  void fail(std::string cause);

  Options options_;
  SolverOutput output_;
  std::optional<Assignment> open_model_;
  std::string text_;  // The line so far, or on a line of values the word so far.
  std::size_t line_ = 1;
  bool in_values_ = false;
  bool bare_values_follow_ = false;  // MiniSat puts no `v` before them.
};

/// A sentence that a model does not make true.
struct ModelFault {
  std::size_t sentence = 0;  ///< Its index in the KB.
  std::size_t line = 0;      ///< Its line in the KB's file, or 0.
  /// Such as "clause 3 (line 5) is false: 1 | ~2". Clauses and sentences count from 1.
  std::string cause;
};

/// The first sentence that is false, or that the model leaves open. Helpers need no values.
std::optional<ModelFault> find_model_fault(const KB& kb, const Assignment& model);

struct CheckedCost {
  std::vector<Cost> values;  ///< Of the KB's objectives.
  std::string fault;         ///< Empty unless a value is open, or is not the one claimed.
};

/// `claimed` are the words of an `o` line, or none.
CheckedCost check_cost(const KB& kb, const Assignment& model, std::span<const std::string> claimed);

}  // namespace satkit
