#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "page_text.hpp"
#include "satbatch/report/report.hpp"

namespace satkit::batch {
namespace {

// Text that stays text, in UTF-8 whatever it was. Within a script, `<` could end the element.
std::string script_string(std::string_view text) {
  std::string safe;
  for (const char byte :
       nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
    safe += byte == '<' ? std::string_view("\\u003c") : std::string_view(&byte, 1);
  }
  return safe;
}

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char byte : printable(text)) {
    const bool is_markup = byte == '<' || byte == '>' || byte == '&';
    safe += is_markup ? fmt::format("&#{};", static_cast<int>(byte)) : std::string(1, byte);
  }
  return safe;
}

std::string html_table(const Table& table) {
  std::string html = "<table>\n";
  for (const auto& line : table) {
    html += "<tr>";
    for (const std::string& cell : line) {
      html += fmt::format("<{0}>{1}</{0}>", &line == &table.front() ? "th" : "td", html_text(cell));
    }
    html += "</tr>\n";
  }
  return html + "</table>";
}

std::string disagreements_html(const Results& results) {
  Table table{{"file", "solver", "seed", "status", "why"}};
  for (const Row& row : results.rows) {
    const bool is_disputed = results.evidence.is_disputed(row);
    if (row.status() != RunStatus::wrong && !is_disputed) continue;
    table.push_back(
        {row.file, row.solver, std::to_string(row.seed), std::string(to_string(row.status())),
         is_disputed ? describe_dispute(row) + ", and no model settles it" : row.outcome.detail});
  }
  if (table.size() == 1)
    return "<p>None: no answer is wrong, and no two contradict each other.</p>";
  return html_table(table);
}

std::string notes_html(std::span<const std::string> notes) {
  std::string html;
  for (const std::string& note : notes) html += "<p class=\"note\">" + html_text(note) + "</p>\n";
  return html;
}

// For each file and seed, what a solver would do that always chose the right one of these.
void add_virtual_best(const std::vector<Row>& rows, Timing timing, Summary& summary) {
  const auto rank = [timing](const Row* row) {
    return std::tuple(!row->is_solved(), row->status() != RunStatus::timeout,
                      row->penalized_seconds(timing));
  };
  std::map<std::pair<std::string_view, std::uint64_t>, const Row*> best;
  for (const Row& row : rows) {
    const Row*& holder = best[{row.file, row.seed}];
    if (holder == nullptr || rank(&row) < rank(holder)) holder = &row;
  }
  for (const auto& [run, row] : best) {
    const bool is_answer = row->is_solved() || row->status() == RunStatus::timeout;
    summary.add({.solver = "virtual best",
                 .outcome = is_answer ? row->outcome : RunOutcome(),
                 .wall_seconds = row->wall_seconds,
                 .cpu_seconds = row->cpu_seconds,
                 .peak_memory_kb = row->peak_memory_kb,
                 .timeout_seconds = row->timeout_seconds});
  }
}

std::string summary_html(const Results& results, Timing timing) {
  Summary summary(timing);
  for (const Row& row : results.rows) summary.add(row);
  const auto is_of_another = [&](const Row& row) { return row.solver != results.rows[0].solver; };
  if (std::ranges::any_of(results.rows, is_of_another))
    add_virtual_best(results.rows, timing, summary);
  return html_table(summary.table());
}

std::string conditions_html(const Results& results) {
  std::set<std::vector<std::string>> lines;
  for (const Row& row : results.rows) {
    lines.insert({row.solver, row.solver_version, fmt::format("{:g} s", row.timeout_seconds),
                  describe_memory_limit(row), std::to_string(row.jobs), row.machine});
  }
  Table table{{"solver", "version", "timeout", "memory limit", "jobs", "machine"}};
  table.insert(table.end(), lines.begin(), lines.end());
  return html_table(table);
}

// In the order of `fields` in report_runs.js.
std::string run_json(const Row& row) {
  const auto number = [](std::optional<std::uint64_t> value) {
    return value ? std::to_string(*value) : "null";
  };
  return fmt::format(
      R"([{},{},"{}","{}",{},{},{},{},{},{},{},{},{},{},{}])", script_string(row.file),
      script_string(row.solver), row.seed,
      row.has_answer() && !row.is_solved() ? "not optimal" : to_string(row.status()),
      row.outcome.verified, row.wall_seconds, row.cpu_seconds, row.peak_memory_kb,
      number(row.variables), number(row.clauses), number(row.effort.calls),
      number(row.effort.flips), number(row.effort.conflicts), row.timeout_seconds,
      script_string(row.outcome.detail.empty() && !row.cost.empty() ? "cost " + row.cost
                                                                    : row.outcome.detail));
}

}  // namespace

void write_report_page(const Results& results, Timing timing, std::span<const std::string> notes,
                       const std::function<void(std::string_view)>& write) {
  std::string_view rest = page_frame;
  const auto copy_up_to = [&](std::string_view slot) {
    const std::size_t place = rest.find(slot);
    write(rest.substr(0, place));
    rest.remove_prefix(place + slot.size());
  };
  const auto fill = [&](std::string_view slot, std::string_view content) {
    copy_up_to(slot);
    write(content);
  };
  fill("{style}", page_style);
  fill("{timing}", timing == Timing::cpu ? "CPU" : "wall");
  fill("{disagreements}", disagreements_html(results));
  fill("{notes}", notes_html(notes));
  fill("{summary}", summary_html(results, timing));
  fill("{conditions}", conditions_html(results));
  copy_up_to("{runs}");
  for (const Row& row : results.rows) {
    write(&row == &results.rows.front() ? "\n" : ",\n");
    write(run_json(row));
  }
  fill("{script}", page_script);
  write(rest);
}

}  // namespace satkit::batch
