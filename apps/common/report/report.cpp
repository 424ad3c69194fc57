#include "common/report/report.hpp"

#include <cmath>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/report/model_text.hpp"
#include "common/supervisor.hpp"
#include "core/statements.hpp"
#include "core/text/quoting.hpp"

namespace satkit::app {
namespace {

constexpr std::size_t most_clauses_shown = 1000;

std::string as_comments(std::string_view lines) {
  std::string text = "c ";
  for (const char character : lines) {
    text += character;
    if (character == '\n') text += "c ";
  }
  return text;
}

std::size_t term_count(const KB& kb) {
  std::size_t count = 0;
  for (const Objective& objective : kb.objectives()) count += objective.size();
  return count;
}

// Says so if the KB is too long to show.
bool may_show(const Report& report, const KB& kb) {
  if (report.print_kb) return true;
  if (!report.is_verbose()) return false;
  const std::size_t count = kb.clause_count() + term_count(kb);
  if (count <= most_clauses_shown) return true;
  report.remark(fmt::format("({} clauses; --print-kb shows them)", count));
  return false;
}

// Whether the KB has loops, and so is dealt with.
bool show_statements(const Report& report, const KB& kb) {
  if (kb.passages().empty() || report.print_kb) return false;
  if (!report.is_verbose()) return true;
  std::size_t count = kb.sentence_count() + term_count(kb);
  for (const Passage& passage : kb.passages())
    count = count + 1 - (passage.end_sentence - passage.first_sentence);
  if (count > most_clauses_shown) return false;
  for (const std::string& statement : statements_of(kb)) report.detail(statement);
  return true;
}

std::string_view usual_headline(Status status) {
  switch (status) {
    case Status::sat:
      return "success! found a model";
    case Status::unsat:
      return "unsatisfiable";
    case Status::unknown:
      break;
  }
  return "unknown: stopped before an answer was found";
}

void print_text(const Report& report, const KB& kb, const Answer& answer) {
  print_line(answer.headline.empty() ? usual_headline(answer.result.status) : answer.headline);
  if (const auto& model = answer.result.model) {
    const ModelText text(kb.symbols());
    if (!report.view.is_empty()) {
      print_line(ModelView(kb.symbols(), report.view).text(*model));
    } else {
      print_line(labelled("model", text.values(*model)));
      if (!report.quiet) print_line(labelled("true props", text.true_symbols(*model)));
    }
    if (report.grid_columns != 0) print_line(text.grid(*model, report.grid_columns));
  }
  for (const std::string& line : answer.remarks) report.remark(line);
}

void print_competition(const Report& report, const KB& kb, const Answer& answer) {
  if (!answer.headline.empty()) report.remark(answer.headline);
  for (const std::string& line : answer.remarks) report.remark(line);
  answer.is_optimal ? print_line("s OPTIMUM FOUND")
                    : Report::print_status_line(answer.result.status);
  if (const auto& model = answer.result.model) {
    const ModelText text(kb.symbols());
    if (answer.read_as == InputFormat::opb) {
      print_line(text.named_value_lines(*model));
    } else {
      print_line(answer.read_as == InputFormat::wcnf ? text.bit_line(*model)
                                                     : text.value_lines(*model));
      if (!report.quiet) write(text.number_key());
    }
    if (!report.view.is_empty()) report.detail(ModelView(kb.symbols(), report.view).text(*model));
    if (report.grid_columns != 0) report.detail(text.grid(*model, report.grid_columns));
  }
}

}  // namespace

JsonObject names_member(const Symbols& symbols) {
  if (!symbols.has_aliases()) return {};
  JsonObject names;
  for (std::uint32_t index = 0; index < symbols.numbered_count(); ++index) {
    const std::string_view alias = symbols.alias(Variable(index));
    if (!alias.empty()) names.add(std::to_string(index + 1), alias);
  }
  return JsonObject().add("names", names);
}

const std::string& number_in(const CountResult& result) {
  return result.count ? *result.count : *result.weighted_count;
}

std::string count_line(const CountResult& result) {
  return labelled(result.count ? "models" : "weighted count", number_in(result)) +
         (result.is_rounded ? fmt::format(" (to {} digits)", weighted_count_digits) : "");
}

JsonObject count_member(const CountResult& result) {
  JsonObject members;
  members.add(result.count ? "count" : "weighted_count", number_in(result));
  if (result.is_rounded) members.add("significant_digits", weighted_count_digits);
  return members;
}

void Report::add_format_options(CommandLine& command_line) {
  command_line.choice<OutputFormat>("--format", "FORMAT", format, "How to print the answer",
                                    {{"text", OutputFormat::text},
                                     {"competition", OutputFormat::competition},
                                     {"json", OutputFormat::json}});
  command_line.flag("-q,--quiet", quiet, "Print the answer alone");
}

void Report::add_options(CommandLine& command_line) {
  add_format_options(command_line);
  command_line.flag("--print-kb", print_kb,
                    "Show the whole KB: of any size, and with its loops expanded");
  command_line.texts("--show", "PATTERN", view.patterns,
                     "Of a model, print just the true symbols that fit, as 'owns[*,zebra]'");
  command_line.texts("--board", "NAME", view.boards,
                     "Draw NAME[row,column] or NAME[row,column,value] in place of the model");
  command_line.number<std::size_t>("--grid", "COLUMNS", grid_columns,
                                   "Also draw the model as a board of this width", {.least = 1});
  command_line.flag("--exit-zero", exit_zero, "Exit with 0 on any answer, not with 10, 20 or 30");
}

void Report::remark(std::string_view lines) const {
  if (!quiet && format != OutputFormat::json) detail(lines);
}

void Report::detail(std::string_view lines) const {
  switch (format) {
    case OutputFormat::text:
      print_line(lines);
      break;
    case OutputFormat::competition:
      print_line(as_comments(lines));
      break;
    case OutputFormat::json:
      print_message(lines);
      break;
  }
}

void Report::describe(Document& document) const {
  document.kb.symbols().show_aliases();
  describe(document.kb, document.format);
}

void Report::describe(const KB& kb, InputFormat read_as) const {
  // Better now than after a long search.
  if (!view.is_empty()) ModelView(kb.symbols(), view);
  remark(fmt::format("format: {} ({}, {})", to_string(read_as),
                     counted(kb.symbols().user_count(), "symbol"),
                     counted(kb.sentence_count(), kb.has_formulas() ? "sentence" : "clause")));
}

void Report::show_kb(const KB& kb) const {
  if (show_statements(*this, kb) || !may_show(*this, kb)) return;
  detail(to_string(kb));
  for (const Objective& objective : kb.objectives()) {
    for (const std::string& statement : to_statements(objective, kb.symbols())) detail(statement);
  }
}

void Report::show_clauses(const Document& document) const {
  const KB& kb = document.kb;
  if (show_statements(*this, kb) || !may_show(*this, kb)) return;
  for (std::size_t index = 0; index < kb.clause_count(); ++index) {
    std::string line = fmt::format("{}.", index);
    if (document.format == InputFormat::symbolic && !kb[index].empty()) {
      for (const Literal literal : kb[index]) line += ' ' + spelling_of(literal, kb.symbols());
    } else {
      line += ' ' + to_string(kb[index], kb.symbols());
    }
    detail(line);
  }
}

Exit Report::finish(const KB& kb, const Answer& answer) const {
  begin_answer();
  const Result& result = answer.result;
  if (result.model) check_model(kb, *result.model);
  if (format == OutputFormat::text) {
    print_text(*this, kb, answer);
  } else if (format == OutputFormat::competition) {
    print_competition(*this, kb, answer);
  } else {
    JsonObject members;
    members.add("status", to_string(result.status));
    if (result.model) members.add("model", ModelText(kb.symbols()).json(*result.model));
    if (result.model && !view.patterns.empty()) {
      members.add("shown", ModelView(kb.symbols(), view).shown(*result.model));
    }
    print_json(members.merge(names_member(kb.symbols())).merge(answer.members), answer.stats);
  }
  return answer.is_optimal && !exit_zero ? Exit::optimum_found : exit_status(result.status);
}

Exit Report::finish_count(const KB& kb, const CountResult& result, const JsonObject& stats) const {
  if (result.status == Status::unknown) return finish(KB(), {.stats = stats});
  begin_answer();
  if (is_json()) {
    JsonObject members;
    members.add("status", to_string(result.status)).merge(count_member(result));
    print_json(members.merge(names_member(kb.symbols())), stats);
  } else {
    detail(quiet && format == OutputFormat::text ? number_in(result) : count_line(result));
    if (format == OutputFormat::competition) print_status_line(result.status);
  }
  return exit_status(result.status);
}

Exit Report::give_up() const { return finish(KB(), Answer()); }

std::string Report::json_text(JsonObject members, JsonObject stats) {
  stats.add("seconds", std::round(seconds_since_start() * 1e6) / 1e6);
  return members.add("stats", stats).text();
}

void Report::print_json(const JsonObject& members, const JsonObject& stats) {
  print_line(json_text(members, stats));
}

void Report::print_status_line(Status status) {
  if (status == Status::unknown) {
    print_line("s UNKNOWN");
  } else {
    print_line(status == Status::sat ? "s SATISFIABLE" : "s UNSATISFIABLE");
  }
}

Exit Report::exit_status(Status status) const {
  if (exit_zero || status == Status::unknown) return Exit::unknown;
  return status == Status::sat ? Exit::model_found : Exit::no_model;
}

}  // namespace satkit::app
