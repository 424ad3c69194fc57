#include "common/report/model_view.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <ranges>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/text/characters.hpp"
#include "core/text/names.hpp"
#include "core/text/patterns.hpp"
#include "core/text/quoting.hpp"
#include "satkit/error.hpp"

namespace satkit::app {
namespace {

constexpr std::size_t most_cells = 10'000'000;

std::vector<Variable> matching(const Symbols& symbols, std::string_view option,
                               const std::string& pattern) {
  try {
    return matching_symbols(symbols, pattern);
  } catch (const Error& error) {
    throw Error(fmt::format("{} {}: {}", option, pattern, error.what()));
  }
}

// The indices that vary: all of them, or those for which the pattern has a `*`.
std::vector<std::string> coordinates_of(const std::string& name, const IndexedName& pattern) {
  const std::vector<std::string_view> indices = split_indices(name).indices;
  std::vector<std::string> found;
  for (std::size_t place = 0; place < indices.size(); ++place) {
    const bool is_fixed =
        place < pattern.indices.size() && pattern.indices[place].find('*') == std::string::npos;
    if (!is_fixed) found.emplace_back(indices[place]);
  }
  return found;
}

// The values of one coordinate: numbers in their order, and words in that of the KB.
class Axis {
 public:
  void add(const std::string& value) {
    if (places_.emplace(value, values_.size()).second) values_.push_back(value);
  }
  bool is_numeric() const { return std::ranges::all_of(values_, is_integer); }
  const std::vector<std::string>& sorted() {
    if (!is_numeric()) return values_;
    std::ranges::sort(values_, {}, [](const std::string& value) {
      return std::strtoll(value.c_str(), nullptr, 10);
    });
    for (std::size_t place = 0; place < values_.size(); ++place) places_[values_[place]] = place;
    return values_;
  }
  std::size_t place_of(const std::string& value) const { return places_.at(value); }

 private:
  std::vector<std::string> values_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

ModelView::ModelView(const Symbols& symbols, const ViewOptions& options) : symbols_(&symbols) {
  for (const std::string& pattern : options.patterns) {
    std::map<std::string, Named> sorted;
    for (const Variable variable : matching(symbols, "--show", pattern)) {
      const std::string name = symbols.name(variable);
      sorted.emplace(natural_key(name) + ' ' + name, Named{variable, name});
    }
    lines_.emplace_back();
    for (auto& [key, symbol] : sorted) lines_.back().push_back(std::move(symbol));
  }
  for (const std::string& pattern : options.boards) boards_.push_back(board_of(symbols, pattern));
}

ModelView::Board ModelView::board_of(const Symbols& symbols, const std::string& pattern) {
  std::vector<Variable> variables = matching(symbols, "--board", pattern);
  std::ranges::sort(variables);
  std::vector<std::vector<std::string>> points;
  std::array<Axis, 2> axes;
  for (const Variable variable : variables) {
    std::vector<std::string> point = coordinates_of(symbols.name(variable), split_indices(pattern));
    if (point.size() == 1) point.insert(point.begin(), "1");
    if (point.empty() || point.size() > 3 ||
        (!points.empty() && point.size() != points[0].size())) {
      throw Error(
          fmt::format("--board {}: '{}' does not fit; a board has [row,column] or "
                      "[row,column,value], and a pattern such as 'at[*,*,1]' fixes other indices",
                      pattern, symbols.name(variable)));
    }
    axes[0].add(point[0]);
    axes[1].add(point[1]);
    points.push_back(std::move(point));
  }
  Board board{axes[0].sorted(), axes[1].sorted()};
  if (board.rows.size() > most_cells / board.columns.size()) {
    throw Error(fmt::format("--board {}: it is past the limit of {} cells", pattern, most_cells));
  }
  board.has_headings = !axes[0].is_numeric() || !axes[1].is_numeric();
  board.cells.resize(board.rows.size() * board.columns.size());
  for (std::size_t index = 0; index < points.size(); ++index) {
    const std::vector<std::string>& point = points[index];
    board.cells[axes[0].place_of(point[0]) * board.columns.size() + axes[1].place_of(point[1])]
        .push_back({variables[index], point.size() == 3 ? point[2] : "X"});
  }
  return board;
}

std::vector<std::string> ModelView::true_texts(const std::vector<Named>& all,
                                               const Assignment& model) {
  std::vector<std::string> texts;
  for (const Named& symbol : all) {
    if (model.is_true(symbol.variable)) texts.push_back(symbol.text);
  }
  return texts;
}

std::string ModelView::draw(const Board& board, const CellText& text_of) {
  std::vector<std::vector<std::string>> table;
  if (board.has_headings) table.push_back(board.columns);
  for (std::size_t index = 0; index < board.cells.size(); ++index) {
    if (index % board.columns.size() == 0) table.emplace_back();
    table.back().push_back(board.cells[index].empty() ? " " : text_of(board.cells[index]));
  }
  for (std::size_t row = 0; row < table.size() && board.has_headings; ++row) {
    table[row].insert(table[row].begin(), row == 0 ? "" : board.rows[row - 1]);
  }
  std::vector<std::size_t> widths(table.front().size());
  for (const std::vector<std::string>& row : table) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], character_count(row[column]));
    }
  }
  if (!board.has_headings) std::ranges::fill(widths, std::ranges::max(widths));
  std::vector<std::string> lines;
  for (const std::vector<std::string>& row : table) {
    std::string& line = lines.emplace_back();
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - character_count(row[column]), ' ');
      line += (board.has_headings ? row[column] + padding : padding + row[column]) + ' ';
    }
    line.erase(line.find_last_not_of(' ') + 1);
  }
  return fmt::to_string(fmt::join(lines, "\n"));
}

std::string ModelView::text(const Assignment& model) const {
  std::vector<std::string> parts;
  for (const std::vector<Named>& line : lines_) {
    std::vector<std::string> names = true_texts(line, model);
    for (std::string& name : names) name = spelling_of(name);
    parts.push_back(names.empty() ? "(none)" : fmt::to_string(fmt::join(names, " ")));
  }
  if (!boards_.empty()) parts.push_back((parts.empty() ? "" : "\n") + boards_of_facts(model));
  return fmt::to_string(fmt::join(parts, "\n"));
}

std::string ModelView::draw_all(const CellText& text_of) const {
  std::string text;
  for (const Board& board : boards_) text += (text.empty() ? "" : "\n\n") + draw(board, text_of);
  return text;
}

std::string ModelView::boards_of_facts(const Assignment& facts) const {
  return draw_all([&](const std::vector<Named>& cell) -> std::string {
    const std::vector<std::string> values = true_texts(cell, facts);
    if (!values.empty()) return fmt::to_string(fmt::join(values, "/"));
    const auto is_open = [&](const Named& symbol) {
      return facts.value(symbol.variable) == Truth::unassigned;
    };
    return std::ranges::any_of(cell, is_open) ? "?" : ".";
  });
}

std::string ModelView::boards_of_chances(
    const std::function<double(Variable)>& probability_of) const {
  const auto chance_of = [&](const Named& symbol) { return probability_of(symbol.variable); };
  return draw_all([&](const std::vector<Named>& cell) -> std::string {
    if (chance_of(std::ranges::min(cell, {}, chance_of)) < 0) return "?";
    const Named& likeliest = *std::ranges::max_element(cell, {}, chance_of);
    const double chance = chance_of(likeliest);
    // 0.00 and 1.00 would pass for certainty.
    const std::string number = chance > 0 && chance < 0.005    ? "<.01"
                               : chance < 1 && chance >= 0.995 ? ">.99"
                                                               : fmt::format("{:.2f}", chance);
    return likeliest.text == "X" && cell.size() == 1 ? number : likeliest.text + ':' + number;
  });
}

std::vector<Variable> ModelView::variables() const {
  if (lines_.empty() && boards_.empty()) return symbols_->in_order();
  std::vector<Variable> all = fitting();
  std::set seen(all.begin(), all.end());
  for (const Board& board : boards_) {
    for (const Named& symbol : std::views::join(board.cells)) {
      if (seen.insert(symbol.variable).second) all.push_back(symbol.variable);
    }
  }
  return all;
}

std::vector<Variable> ModelView::fitting() const {
  std::vector<Variable> variables;
  std::set<Variable> seen;
  for (std::vector<Named> line : lines_) {
    if (symbols_->has_aliases()) {
      std::ranges::stable_sort(line, {}, [this](const Named& symbol) {
        return natural_key(symbols_->plain_name(symbol.variable));
      });
    }
    for (const Named& symbol : line) {
      if (seen.insert(symbol.variable).second) variables.push_back(symbol.variable);
    }
  }
  return variables;
}

std::vector<std::string> ModelView::shown(const Assignment& model) const {
  std::vector<std::string> names;
  for (const Variable variable : fitting()) {
    if (model.is_true(variable)) names.push_back(symbols_->plain_name(variable));
  }
  return names;
}

std::vector<Literal> ModelView::shown(std::vector<Literal> facts) const {
  if (lines_.empty()) return facts;
  const std::vector<Variable> variables = fitting();
  const std::set wanted(variables.begin(), variables.end());
  std::erase_if(facts, [&](Literal fact) { return !wanted.contains(fact.variable()); });
  return facts;
}

std::string natural_key(const std::string& name) {
  constexpr std::size_t width = 12;
  std::string key;
  for (std::size_t start = 0; start < name.size();) {
    const std::size_t end = std::min(name.find_first_not_of("0123456789", start), name.size());
    if (end == start) {
      key += name[start++];
      continue;
    }
    key.append(width - std::min(width, end - start), '0').append(name, start, end - start);
    start = end;
  }
  return key;
}

}  // namespace satkit::app
