#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "common/command_line.hpp"
#include "common/report/json.hpp"
#include "common/report/model_view.hpp"
#include "common/supervisor.hpp"
#include "satkit/read.hpp"
#include "satkit/result.hpp"

namespace satkit::app {

enum class OutputFormat { text, competition, json };

/// `names`, for the top level of JSON output, if comments give names to numbered symbols.
JsonObject names_member(const Symbols& symbols);

// These take a count that is known, plain or weighted.
const std::string& number_in(const CountResult& result);
std::string count_line(const CountResult& result);
JsonObject count_member(const CountResult& result);

/// What a solver's executable has to say at the end.
struct Answer {
  Result result;
  /// Text output's first line, where the usual one for the status will not do.
  std::string headline;
  /// Lines that follow the model, such as statistics and advice; comments in competition output.
  std::vector<std::string> remarks;
  JsonObject members;  ///< For the top level of JSON output.
  JsonObject stats;    ///< Without "seconds", which the report adds.
  bool is_optimal = false;
  /// In competition output, WCNF and OPB have their own ways to give values.
  InputFormat read_as = InputFormat::dimacs;
};

/// Prints in the format that the common options choose.
struct Report {
  OutputFormat format = OutputFormat::text;
  bool quiet = false;
  bool print_kb = false;
  bool exit_zero = false;
  std::size_t grid_columns = 0;
  ViewOptions view;

  /// Adds `--format`, `--quiet`, `--print-kb`, `--show`, `--board`, `--grid` and `--exit-zero`.
  void add_options(CommandLine& command_line);
  /// Adds just `--format` and `--quiet`.
  void add_format_options(CommandLine& command_line);

  bool is_json() const { return format == OutputFormat::json; }
  /// Whether this is text output in full.
  bool is_verbose() const { return format == OutputFormat::text && !quiet; }

  /// Lines for people, which `--quiet` and JSON leave out; comments in competition output.
  void remark(std::string_view lines) const;
  /// Lines that were asked for, such as a trace. Beside JSON they go to standard error.
  void detail(std::string_view lines) const;

  /// Names the format that was read, and the KB's size. Throws `Error` if the view does not fit.
  void describe(const KB& kb, InputFormat read_as) const;
  /// The same, and from now on text shows the names that comments give to numbered symbols.
  void describe(Document& document) const;
  /// The KB on one line or, if it has loops, as it was written; or why it is not shown.
  void show_kb(const KB& kb) const;
  /// The clauses, one a line and numbered from 0, or why they are not shown.
  void show_clauses(const Document& document) const;

  /// Checks the model, and prints the answer.
  Exit finish(const KB& kb, const Answer& answer) const;
  Exit finish_count(const KB& kb, const CountResult& result, const JsonObject& stats = {}) const;
  /// Answers unknown, for work that was stopped before it had anything to say.
  Exit give_up() const;

  /// The one object of JSON output, which ends with the statistics.
  static std::string json_text(JsonObject members, JsonObject stats);
  static void print_json(const JsonObject& members, const JsonObject& stats);
  /// Prints the competition's `s` line.
  static void print_status_line(Status status);
  Exit exit_status(Status status) const;
};

}  // namespace satkit::app
