#include "common/queries.hpp"

#include <unistd.h>

#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "common/console.hpp"
#include "core/helpers.hpp"
#include "core/text/patterns.hpp"
#include "core/text/quoting.hpp"
#include "core/text/spelling.hpp"
#include "satkit/truth_table.hpp"

namespace satkit::app {
namespace {

std::string hint_for(const std::string& name, const Symbols& symbols, std::size_t known_count) {
  if (symbols.is_numbered() && !symbols.has_aliases()) return "";
  std::vector<std::string> known;
  for (std::uint32_t index = 0; index < known_count; ++index) {
    if (!symbols.is_helper(Variable(index))) known.push_back(typed_name(symbols, Variable(index)));
  }
  const auto nearest = nearest_spelling(name, known);
  return nearest ? fmt::format("; the nearest is '{}'", *nearest) : "";
}

// `entails rules.kb facts.kb` is an easy slip.
void note_query_file(const QueryOptions& options, bool is_quiet) {
  const std::vector<std::string>& files = options.input.files;
  if (files.size() != 2) return;
  const std::filesystem::path second = files[1];
  const bool is_alike = second.extension() == std::filesystem::path(files[0]).extension() &&
                        !second.extension().empty();
  const bool says_so = second.filename().string().find("uery") != std::string::npos;
  if (says_so || (options.asked.empty() && (is_quiet || !is_alike))) return;
  print_message(
      fmt::format("{0}: note: the second file is read as one query; to add its sentences "
                  "to the KB, give --with {0}",
                  files[1]));
}

// Adds queries, and gives one warning for all the symbols that they bring.
class Asker {
 public:
  explicit Asker(Inquiry& inquiry)
      : inquiry_(inquiry), symbols_(inquiry.document.kb.symbols()), known_count_(symbols_.size()) {}

  // Its warnings were given with the file's.
  void ask_section(const std::string& text, const std::string& path) {
    add({text, parse_formula(text, symbols_, path)}, path);
  }

  void ask(const std::string& text, bool strict) {
    if (const std::vector<Variable> fitting = symbols_of_pattern(text, symbols_);
        !fitting.empty()) {
      for (const Variable variable : fitting) add(query_for(variable, symbols_), "--ask");
      return;
    }
    QueryFile typed = parse_query(text, symbols_, {"--ask", strict});
    print_warnings(typed.warnings);
    add({text, std::move(typed.query)}, "--ask");
  }

  void ask_file(const std::string& path, const ReadOptions& options, const Limits& limits) {
    QueryFile file = read_query(path, symbols_, options, limits);
    print_warnings(file.warnings);
    add({to_string(file.query, symbols_), std::move(file.query)}, path);
  }

  void finish(bool strict) {
    inquiry_.symbols_only_asked = symbols_.size() - known_count_;
    if (!warning_ || (known_count_ == 0 && !inquiry_.document.queries.empty())) return;
    if (inquiry_.symbols_only_asked > 1) {
      warning_->cause += fmt::format(" ({} symbols are new)", inquiry_.symbols_only_asked);
    }
    if (strict) {
      warning_->severity = Diagnostic::Severity::error;
      throw InputError(*warning_);
    }
    print_warnings({&*warning_, 1});
  }

 private:
  void add(Query query, const std::string& source) {
    for (const Variable variable : query.formula.variables()) {
      if (warning_ || variable.index() < known_count_) continue;
      const std::string name = typed_name(symbols_, variable);
      warning_ = {.severity = Diagnostic::Severity::warning,
                  .file = source,
                  .cause = unknown_symbol_warning(name, symbols_, known_count_)};
    }
    inquiry_.queries.push_back(std::move(query));
  }

  Inquiry& inquiry_;
  Symbols& symbols_;
  std::size_t known_count_;
  std::optional<Diagnostic> warning_;
};

}  // namespace

void add_query_options(CommandLine& command_line, QueryOptions& options) {
  add_input_options(
      command_line, options.input,
      "The KB (- or nothing for standard input), then perhaps a file that is one query");
  command_line.texts("--ask", "FORMULA", options.asked,
                     "A query, or a pattern like 'P[1,*]' for one a symbol; repeatable");

  add_told_options(command_line, options.input);
  add_optimal_option(command_line, options.input);
}

Query query_for(Variable symbol, const Symbols& symbols) {
  return {spelling_of(symbol, symbols), Formula(Literal(symbol))};
}

// A `*` may also multiply, so a text that reads as a formula over known symbols is none.
std::vector<Variable> symbols_of_pattern(const std::string& text, const Symbols& symbols) {
  if (text.find('*') == text.npos) return {};
  try {
    Symbols trial = symbols;
    const Formula formula = parse_formula(text, trial);
    if (formula.size() > 1 || trial.size() == symbols.size()) return {};
    if (trial.name(formula.variable(formula.root())).find('*') == text.npos) return {};
  } catch (const InputError&) {
    if (text.find_first_of("&|~<=>") != text.npos) return {};
  }
  return matching_symbols(symbols, text);
}

std::string unknown_symbol_warning(const std::string& name, const Symbols& symbols,
                                   std::size_t known_count) {
  return fmt::format("the KB has no symbol '{}', so it says nothing of it{}", name,
                     hint_for(name, symbols, known_count));
}

Inquiry load_inquiry(const QueryOptions& options, bool is_quiet, const Limits& limits) {
  const InputOptions& input = options.input;
  // Nobody who tells a KB on the command line means to type the rest of it.
  const bool is_all_told = input.files.empty() && !input.told.empty() && isatty(STDIN_FILENO) != 0;
  Inquiry inquiry{is_all_told ? Document{.format = InputFormat::infix} : load(input, limits, 2)};
  if (is_all_told) add_told(inquiry.document.kb, input, limits);
  keep_to_optimal(inquiry.document.kb, input, limits);
  note_query_file(options, is_quiet);

  Asker asker(inquiry);
  for (const std::string& text : inquiry.document.queries) asker.ask_section(text, input.path());
  if (input.files.size() == 2)
    asker.ask_file(input.files[1], {.strict = input.read.strict}, limits);
  for (const std::string& text : options.asked) asker.ask(text, input.read.strict);
  asker.finish(input.read.strict);
  return inquiry;
}

void refuse_oversize_table(const KB& kb, std::string_view advice) {
  const std::size_t count = kb.symbols().user_count() + inherited_helpers(kb).size();
  if (count <= max_truth_table_symbols) return;
  throw Error(fmt::format("{} symbols are too many for a truth table, whose limit is {}; {}", count,
                          max_truth_table_symbols, advice));
}

}  // namespace satkit::app
