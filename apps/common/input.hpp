#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/command_line.hpp"
#include "satkit/read.hpp"

namespace satkit::app {

struct InputOptions {
  /// The positional arguments. None means standard input.
  std::vector<std::string> files;
  ReadOptions read;
  std::vector<std::string> assumptions;
  std::vector<std::string> told;
  std::vector<std::string> lets;  ///< Each is NAME=VALUE.
  std::vector<std::string> data;  ///< Each is NAME=FILE.
  bool has_no_header = false;
  /// Unless empty, the tool passes over objectives, and this is the advice in its warning.
  std::string objectives_advice = "satsolve heeds them";
  bool only_optimal = false;
  /// The patterns of `--minimize` and `--maximize`, in their order.
  std::vector<std::pair<Objective::Kind, std::string>> counted;

  std::string path() const { return files.empty() ? "-" : files.front(); }
};

/// Adds the positional files, `--with`, `--let`, `--data`, `--no-header`, `--input-format` and
/// `--strict`.
void add_input_options(CommandLine& command_line, InputOptions& options,
                       std::string files_help = "The problem; - or nothing for standard input");
/// Adds `--tell`, `--assume`, `--minimize` and `--maximize`.
void add_told_options(CommandLine& command_line, InputOptions& options);

/// What `--data` says.
std::vector<Data> data_of(const InputOptions& options);

/// Reads the first file and those of `--with`, prints the warnings and adds what is told. A folder,
/// or more than `most_files`, is an error that points to satbatch.
Document load(const InputOptions& options, const Limits& limits, std::size_t most_files = 1);

/// Adds the sentences of `--tell`, then the facts of `--assume`, which may use their symbols, then
/// the objectives of `--minimize` and `--maximize`.
void add_told(KB& kb, const InputOptions& options, const Limits& limits);
/// Adds `--optimal`, for a tool that otherwise passes over objectives.
void add_optimal_option(CommandLine& command_line, InputOptions& options);
/// If `--optimal` is given, rules out all other models. Throws `Interrupted`.
void keep_to_optimal(KB& kb, const InputOptions& options, const Limits& limits);

/// Prints a warning about the whole input, or with `--strict` throws it.
void warn_of_input(const InputOptions& options, std::string cause);
void print_warnings(std::span<const Diagnostic> warnings);

/// A symbol of the KB, perhaps after a sign of negation. Throws `Error` for an unknown name.
Literal parse_literal(std::string_view text, const Symbols& symbols);

}  // namespace satkit::app
