#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "common/console.hpp"
#include "common/count_request.hpp"
#include "common/report/verdicts.hpp"
#include "common/supervisor.hpp"
#include "core/helpers.hpp"
#include "core/text/characters.hpp"
#include "core/text/quoting.hpp"
#include "satkit/truth_table.hpp"

namespace satkit::app {
namespace {

struct TableCommand {
  QueryOptions queries;
  Report report;
  TruthTableOptions options;
  CountRequest counting;
  bool table = false;
  bool count = false;
  bool trace = false;
  std::optional<double> timeout;

  TableCommand(int argc, const char* const* argv) {
    CommandLine command_line(
        "ttentails", "Decides whether a knowledge base entails queries, by its truth table.",
        {"ttentails data/modus-ponens.kb --ask Q --table",
         "ttentails data/wumpus.kb --tell '~B11' --ask '~P12' --ask P22",
         "ttentails data/australia.cnf --count"});
    add_query_options(command_line, queries);
    command_line.flag("--table", table, "Print the truth table");
    command_line.flag("--count", count, "Count the KB's models");
    counting.add_plain_option(command_line);
    command_line.flag("--trace", trace, "Say what is found in each world");
    add_threads_option(command_line, options.threads);
    report.add_options(command_line);
    add_timeout_option(command_line, timeout);
    command_line.parse(argc, argv);
    queries.input.read.counting = count && !counting.is_plain;
  }
};

constexpr std::size_t most_symbols_shown = 20;

// In the order of figure 7.10, one by one, to show them to a reader.
void for_each_world(const KB& kb, const Limits& limits,
                    const std::function<bool(const Assignment&)>& visit) {
  const std::vector<Variable> symbols = kb.symbols().in_order();
  Assignment world(kb.variable_count());
  for (std::uint64_t row = 0; row >> symbols.size() == 0; ++row) {
    if (limits.reached()) throw Interrupted();
    for (std::size_t column = 0; column < symbols.size(); ++column) {
      world.set(symbols[column], (row >> (symbols.size() - 1 - column) & 1) == 0);
    }
    if (!visit(world)) return;
  }
}

void refuse_unprintable_table(const KB& kb) {
  if (!inherited_helpers(kb).empty()) {
    throw Error(
        "the file's clauses have helper variables; show the table of the original formulas");
  }
  if (kb.symbols().user_count() <= most_symbols_shown) return;
  throw Error(
      fmt::format("--table and --trace print a line for each world, so they take up to {} "
                  "symbols, not {}; dpll --all lists just the models",
                  most_symbols_shown, kb.symbols().user_count()));
}

void print_table(const Report& report, const Inquiry& inquiry, const Limits& limits) {
  const KB& kb = inquiry.document.kb;
  struct Column {
    std::string heading;
    std::function<Truth(const Assignment&)> value;
    std::string_view rule;
  };
  std::vector<Column> columns;
  for (const Variable symbol : kb.symbols().in_order()) {
    columns.push_back({spelling_of(symbol, kb.symbols()),
                       [symbol](const Assignment& world) { return world.value(symbol); }, " "});
  }
  columns.push_back({"KB", [&kb](const Assignment& world) { return kb.value(world); }, " | "});
  for (const Query& query : inquiry.queries) {
    columns.push_back({query.text,
                       [&query](const Assignment& world) { return query.formula.value(world); },
                       " | "});
  }

  const auto print_row = [&](const auto& cell_of) {
    std::string line;
    for (const Column& column : columns) {
      if (!line.empty()) line += column.rule;
      line += fmt::format("{:{}}", cell_of(column), character_count(column.heading));
    }
    report.detail(line.erase(line.find_last_not_of(' ') + 1));
  };
  print_row([](const Column& column) { return column.heading; });
  for_each_world(kb, limits, [&](const Assignment& world) {
    print_row(
        [&](const Column& column) { return column.value(world) == Truth::is_true ? 'T' : 'F'; });
    return true;
  });
}

// What TT-Check-All finds in each world, up to the first counter-model.
void print_trace(const Report& report, const KB& kb, const Query& query, const Limits& limits) {
  const ModelText text(kb.symbols());
  for_each_world(kb, limits, [&](const Assignment& world) {
    const bool is_model = kb.value(world) == Truth::is_true;
    const bool is_counter_model = is_model && query.formula.value(world) != Truth::is_true;
    std::string_view finding = "the KB is false, so this world does not matter";
    if (is_model) finding = "the KB is true, and so is the query";
    if (is_counter_model) finding = "the KB is true but the query is false: stop";
    report.detail(fmt::format("{}: {}", text.values(world), finding));
    return !is_counter_model;
  });
}

// A projected or weighted count is no number of rows.
CountResult count_by_file(const Inquiry& inquiry, const Limits& limits) {
  KB kb = inquiry.document.kb;
  std::optional<std::vector<Variable>>& projection = kb.symbols().counting().projection;
  if (!projection) {
    const std::size_t own_count = kb.variable_count() - inquiry.symbols_only_asked;
    std::erase_if(projection.emplace(kb.symbols().in_order()),
                  [&](Variable variable) { return variable.index() >= own_count; });
  }
  return count_models(kb, {}, limits);
}

// Symbols that only a query has are not the KB's, and each of them doubles the rows.
CountResult count_of(const Inquiry& inquiry, const TruthTableOptions& options,
                     const Limits& limits) {
  if (!inquiry.document.kb.symbols().counting().empty()) return count_by_file(inquiry, limits);
  const auto rows = tt_count(inquiry.document.kb, options, limits);
  if (!rows) return {};
  return {.count = std::to_string(*rows >> inquiry.symbols_only_asked),
          .status = *rows == 0 ? Status::unsat : Status::sat};
}

Exit run(const TableCommand& command, Verdicts& verdicts, const Limits& limits) {
  const Report& report = command.report;
  Inquiry inquiry = load_inquiry(command.queries, report.quiet, limits);
  const KB& kb = inquiry.document.kb;
  refuse_oversize_table(kb, "use entails to ask, or dpll --count to count");
  if (inquiry.queries.empty() && !command.count && !command.table) {
    throw UsageError("there is no query; give a query file, --ask, --count or --table");
  }
  if (command.table || command.trace) refuse_unprintable_table(kb);
  verdicts.expect(inquiry.queries);
  report.describe(inquiry.document);
  command.counting.remark_on_file(report, kb, true);
  if (command.table) print_table(report, inquiry, limits);

  if (inquiry.queries.empty()) {
    report.show_kb(kb);
    return report.finish_count(kb, count_of(inquiry, command.options, limits));
  }
  const CountResult count =
      command.count ? count_of(inquiry, command.options, limits) : CountResult();
  const bool has_count = count.status != Status::unknown;
  if (has_count && !report.is_json()) report.detail(count_line(count));
  for (const Query& query : inquiry.queries) {
    verdicts.introduce(kb, query);
    if (command.trace) print_trace(report, kb, query, limits);
    verdicts.add(kb, query, tt_entails(kb, query.formula, command.options, limits));
  }
  return verdicts.finish(has_count ? count_member(count) : JsonObject());
}

}  // namespace
}  // namespace satkit::app

int main(int argc, char** argv) {
  using namespace satkit::app;
  return guard("ttentails", [&] {
    const TableCommand command(argc, argv);
    Verdicts verdicts(command.report, command.queries.asked);
    return supervise(
        command.timeout,
        [&](const satkit::Limits& limits) { return run(command, verdicts, limits); },
        [&] { return verdicts.finish(); });
  });
}
