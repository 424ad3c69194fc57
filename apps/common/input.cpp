#include "common/input.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "common/console.hpp"
#include "core/text/names.hpp"
#include "core/text/patterns.hpp"
#include "core/text/quoting.hpp"
#include "core/text/spelling.hpp"
#include "satkit/optimize.hpp"

namespace satkit::app {
namespace {

Data data_named(const std::string& text, bool has_no_header) {
  const std::size_t sign = text.find('=');
  if (sign == 0 || sign == std::string::npos || sign + 1 == text.size()) {
    throw UsageError(
        fmt::format("--data {}: NAME=FILE is needed, as in --data staff=staff.csv", text));
  }
  return {text.substr(0, sign), DataFile{text.substr(sign + 1), has_no_header}};
}

ReadOptions read_options_of(const InputOptions& options) {
  ReadOptions read = options.read;
  for (const std::string& text : options.lets) {
    const std::size_t sign = text.find('=');
    if (sign == 0 || sign == std::string::npos) {
      throw UsageError(fmt::format("--let {}: NAME=VALUE is needed, as in --let n=20", text));
    }
    read.lets.push_back({text.substr(0, text.find_first_of(" =")), text.substr(sign + 1)});
  }
  read.data = data_of(options);
  const auto input_count = std::ranges::count(read.with, "-") + (options.path() == "-" ? 1 : 0);
  refuse_if(input_count > 1, "--with -: standard input can be read only once");
  for (const Data& data : read.data) {
    refuse_if(input_count != 0 && std::get<DataFile>(data.value).path == "-",
              fmt::format("--data {}=-: standard input can be read only once", data.name));
  }
  return read;
}

// A new symbol is in order, unless it is a slip for a known one or lies outside of the loops.
std::optional<std::string> doubt_about(Variable added, const KB& kb, std::size_t known_count) {
  const Symbols& symbols = kb.symbols();
  const std::string name = symbols.name(added);
  const IndexedName parts = split_indices(name);
  const bool has_loops = !kb.passages().empty() && !parts.indices.empty();
  std::optional<std::string> doubt;
  for (std::uint32_t index = 0; index < known_count; ++index) {
    const Variable variable(index);
    const std::string known = typed_name(symbols, variable);
    if (symbols.is_helper(variable)) continue;
    if (is_near_miss(name, known))
      return fmt::format("'{}' is a new symbol; the nearest is '{}'", name, known);
    if (!doubt && has_loops && split_indices(known).stem == parts.stem) {
      doubt = fmt::format("'{}' is a new symbol, of which the loops over {} say nothing", name,
                          parts.stem);
    }
  }
  return doubt;
}

std::vector<Diagnostic> tell_and_check(KB& kb, const std::string& text, std::span<const Data> data,
                                       const Limits& limits) {
  constexpr std::size_t most_checked = 20;
  const std::size_t known_count = kb.variable_count();
  std::vector<Diagnostic> warnings = tell_text(kb, text, {.name = "--tell", .data = data}, limits);
  const std::size_t end = std::min(kb.variable_count(), known_count + most_checked);
  for (auto index = static_cast<std::uint32_t>(known_count); index < end && warnings.empty();
       ++index) {
    if (kb.symbols().is_helper(Variable(index))) continue;
    if (auto doubt = doubt_about(Variable(index), kb, known_count)) {
      warnings.push_back({.severity = Diagnostic::Severity::warning,
                          .file = "--tell",
                          .cause = std::move(*doubt)});
    }
  }
  return warnings;
}

}  // namespace

void add_input_options(CommandLine& command_line, InputOptions& options, std::string files_help) {
  command_line.texts("FILE", "FILE", options.files, std::move(files_help));
  command_line.texts("--with", "FILE", options.read.with,
                     "Add the sentences of a file; repeatable");
  command_line.texts("--let", "NAME=VALUE", options.lets,
                     "Supply a given, or replace the value of a let; repeatable");
  command_line.texts("--data", "NAME=FILE", options.data,
                     "Supply a given with a table, a DIMACS graph or a grid; repeatable");
  command_line.flag("--no-header", options.has_no_header, "The first row of a table is data");
  command_line.choice<InputFormat>("--input-format", "FORMAT", options.read.format,
                                   "Read the input as this, whatever it looks like",
                                   {{"dimacs", InputFormat::dimacs},
                                    {"symbolic", InputFormat::symbolic},
                                    {"infix", InputFormat::infix},
                                    {"sexpr", InputFormat::sexpr},
                                    {"list", InputFormat::list},
                                    {"wcnf", InputFormat::wcnf},
                                    {"opb", InputFormat::opb}});
  command_line.flag("--strict", options.read.strict, "Turn warnings into errors");
}

void add_told_options(CommandLine& command_line, InputOptions& options) {
  command_line.texts("--tell", "FORMULA", options.told, "Add a sentence to the KB; repeatable");
  command_line.texts("--assume", "LITERAL", options.assumptions, "Add a fact; repeatable");
  for (const auto kind : {Objective::Kind::minimize, Objective::Kind::maximize}) {
    const bool is_least = kind == Objective::Kind::minimize;
    command_line.add(
        {.names = is_least ? "--minimize" : "--maximize",
         .value_name = "PATTERN",
         .help = fmt::format("A further objective: the {} true symbols that fit; repeatable",
                             is_least ? "fewest" : "most"),
         .take = [&options, kind](
                     const std::string& pattern) { options.counted.emplace_back(kind, pattern); },
         .repeatable = true,
         .keeps_order = true});
  }
}

void add_optimal_option(CommandLine& command_line, InputOptions& options) {
  command_line.flag("--optimal", options.only_optimal,
                    "Keep to the models that are best by the objectives");
  options.objectives_advice = "--optimal keeps to the best models";
}

void keep_to_optimal(KB& kb, const InputOptions& options, const Limits& limits) {
  if (!options.only_optimal) return;
  if (kb.objectives().empty())
    return warn_of_input(options, "there is no objective, so every model is optimal");
  const OptimizeResult best = optimize(kb, {}, limits);
  if (!best.optimal && best.status != Status::unsat) throw Interrupted();
  kb = restricted_to(std::move(kb), best.values);
}

std::vector<Data> data_of(const InputOptions& options) {
  std::vector<Data> all;
  all.reserve(options.data.size());
  for (const std::string& text : options.data)
    all.push_back(data_named(text, options.has_no_header));
  return all;
}

Document load(const InputOptions& options, const Limits& limits, std::size_t most_files) {
  if (options.files.size() > most_files) {
    throw UsageError(fmt::format("{} files are given; to run many problems, use satbatch",
                                 options.files.size()));
  }
  for (const std::string& file : options.files) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(file, ignored)) continue;
    throw UsageError(fmt::format("{} is a folder; to run its problems, use satbatch", file));
  }
  Document document = read_document(options.path(), read_options_of(options), limits);
  print_warnings(document.warnings);
  add_told(document.kb, options, limits);
  if (!document.kb.objectives().empty() && !options.objectives_advice.empty() &&
      !options.only_optimal) {
    warn_of_input(options, "the objectives are passed over; " + options.objectives_advice);
  }
  return document;
}

void add_told(KB& kb, const InputOptions& options, const Limits& limits) {
  for (const std::string& text : options.told) {
    std::vector<Diagnostic> warnings = tell_and_check(kb, text, data_of(options), limits);
    if (options.read.strict && !warnings.empty()) {
      warnings.front().severity = Diagnostic::Severity::error;
      throw InputError(warnings.front());
    }
    print_warnings(warnings);
  }
  for (const std::string& text : options.assumptions) {
    try {
      kb.add_clause(Clause{parse_literal(text, kb.symbols())});
    } catch (const Error& error) {
      throw Error(fmt::format("--assume {}: {}", text, error.what()));
    }
  }
  for (const auto& [kind, pattern] : options.counted) {
    Objective count(kind);
    for (const Variable variable : matching_symbols(kb.symbols(), pattern)) {
      count.add({}, Clause{Literal(variable)});
    }
    kb.add_objective(std::move(count));
  }
}

void warn_of_input(const InputOptions& options, std::string cause) {
  Diagnostic remark{.file = options.path() == "-" ? "<stdin>" : options.path(),
                    .cause = std::move(cause)};
  if (options.read.strict) throw InputError(remark);
  remark.severity = Diagnostic::Severity::warning;
  print_warnings({&remark, 1});
}

void print_warnings(std::span<const Diagnostic> warnings) {
  for (const Diagnostic& warning : warnings) print_message(to_string(warning));
}

Literal parse_literal(std::string_view text, const Symbols& symbols) {
  for (const std::string_view sign : {"-", "~", "!", "¬", "−", "–"}) {
    if (text.starts_with(sign)) return ~Literal(typed_symbol(symbols, text.substr(sign.size())));
  }
  return Literal(typed_symbol(symbols, text));
}

}  // namespace satkit::app
