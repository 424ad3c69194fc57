#include <algorithm>

#include <fmt/format.h>

#include "satbatch/report/report.hpp"

namespace satkit::batch {
namespace {

constexpr const char* no_value = "-";

std::string median_text(std::vector<double> values, int decimals) {
  if (values.empty()) return no_value;
  std::ranges::sort(values);
  const double median = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  return fmt::format("{:.{}f}", median, decimals);
}

void append_if_known(std::vector<double>& values, std::optional<std::uint64_t> value) {
  if (value) values.push_back(static_cast<double>(*value));
}

}  // namespace

std::string to_text(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& line : table) {
    for (std::size_t column = 0; column < line.size(); ++column) {
      widths[column] = std::max(widths[column], line[column].size());
    }
  }
  std::string text;
  for (const auto& line : table) {
    text += fmt::format("{:<{}}", printable(line[0]), widths[0]);
    for (std::size_t column = 1; column < line.size(); ++column) {
      text += fmt::format("  {:>{}}", line[column], widths[column]);
    }
    text += '\n';
  }
  return text;
}

Summary::Summary(Timing timing, const std::vector<std::string>& solvers) : timing_(timing) {
  for (const std::string& solver : solvers) tallies_.push_back({solver});
}

void Summary::add(const Row& row) {
  const auto found = std::ranges::find(tallies_, row.solver, &Tally::solver);
  Tally& tally = found != tallies_.end() ? *found : tallies_.emplace_back(Tally{row.solver});
  ++tally.runs;
  ++tally.by_status[static_cast<std::size_t>(row.status())];
  tally.penalized_seconds += row.penalized_seconds(timing_);
  if (!row.is_solved()) return;
  if (row.outcome.verified) ++tally.verified;
  tally.seconds.push_back(row.seconds(timing_));
  tally.megabytes.push_back(static_cast<double>(row.peak_memory_kb) / 1024);
  append_if_known(tally.calls, row.effort.calls);
  append_if_known(tally.flips, row.effort.flips);
  append_if_known(tally.conflicts, row.effort.conflicts);
}

Table Summary::table() const {
  Table table{{"solver"}};
  std::vector<const Tally*> shown;
  for (const Tally& tally : tallies_) {
    if (tally.runs == 0) continue;
    shown.push_back(&tally);
    table.push_back({tally.solver});
  }
  // The column is left out if every cell is `dull`.
  const auto add = [&](std::string_view header, const auto& cell_of, std::string_view dull = "") {
    if (std::ranges::all_of(shown, [&](const Tally* tally) { return cell_of(*tally) == dull; }))
      return;
    table[0].emplace_back(header);
    for (std::size_t line = 0; line < shown.size(); ++line)
      table[line + 1].push_back(cell_of(*shown[line]));
  };
  add("runs", [](const Tally& tally) { return std::to_string(tally.runs); });
  add("solved", [](const Tally& tally) { return std::to_string(tally.seconds.size()); });
  add("verified", [](const Tally& tally) { return std::to_string(tally.verified); });
  for (std::size_t status = 0; status < run_status_names.size(); ++status) {
    add(
        run_status_names[status],
        [&](const Tally& tally) { return std::to_string(tally.by_status[status]); }, "0");
  }
  add("PAR-2", [](const Tally& tally) {
    return fmt::format("{:.3f}", tally.penalized_seconds / static_cast<double>(tally.runs));
  });
  add(timing_ == Timing::cpu ? "median CPU s" : "median s",
      [](const Tally& tally) { return median_text(tally.seconds, 3); });
  add("MB", [](const Tally& tally) { return median_text(tally.megabytes, 1); }, no_value);
  add("calls", [](const Tally& tally) { return median_text(tally.calls, 0); }, no_value);
  add("flips", [](const Tally& tally) { return median_text(tally.flips, 0); }, no_value);
  add("conflicts", [](const Tally& tally) { return median_text(tally.conflicts, 0); }, no_value);
  return table;
}

}  // namespace satkit::batch
