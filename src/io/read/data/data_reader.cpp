#include "io/read/data/data_reader.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "core/text/strings.hpp"
#include "io/read/folding.hpp"
#include "io/read/lines.hpp"
#include "io/read/source.hpp"

namespace satkit {
namespace {

constexpr std::size_t most_recent_words = 1 << 15;

bool is_control(char byte) { return is_ascii(byte) && byte < ' '; }

bool is_tidy(std::string_view cell) {
  return std::ranges::all_of(cell, [](char byte) { return is_ascii(byte) && byte >= ' '; });
}

// `Unit Price` is `unit_price`.
std::u32string folded_heading(std::string_view heading) {
  std::string small = tidied_cell(heading);
  std::ranges::transform(small, small.begin(), to_lower);
  std::u32string folded;
  fold_name(small, folded);
  return folded;
}

bool is_blank_value(const Cell& cell) {
  const auto* const text = std::get_if<std::string>(&cell);
  return text != nullptr && is_blank_cell(tidied_cell(*text));
}

void read_grid_rows(const DataRows& grid, DataReader& reader) {
  const std::size_t width = grid.rows.empty() ? 0 : grid.rows.front().size();
  reader.start(ValueSet::Kind::set, 3, grid.rows.size() * width);
  for (std::size_t row = 1; row <= grid.rows.size(); ++row) {
    const DataList& cells = grid.rows[row - 1];
    if (cells.size() != width) {
      reader.fail(row, fmt::format("this row has {} cells, but the first {}", cells.size(), width));
    }
    for (std::size_t column = 1; column <= width; ++column) {
      if (is_blank_value(cells[column - 1])) continue;
      reader.add_row(
          {{Value(static_cast<std::int64_t>(row)), Value(static_cast<std::int64_t>(column)),
            value_of(cells[column - 1], row, reader)}},
          row);
    }
  }
}

// Where the rows have the columns that are asked for.
std::vector<std::size_t> places_in(const DataRows& table, const Given& given, std::size_t width,
                                   const DataReader& reader) {
  std::vector<std::size_t> places;
  if (table.columns.empty() || given.columns.empty()) {
    for (std::size_t place = 0; place < width; ++place) places.push_back(place);
    return places;
  }
  std::vector<CsvScanner::Field> header;
  header.reserve(table.columns.size());
  for (const std::string& name : table.columns) header.push_back({name});
  places = ColumnNames(given).places_in(header, 0, reader);
  for (std::size_t column = 0; column < places.size(); ++column) {
    if (places[column] != SIZE_MAX) continue;
    reader.fail(0, "the table has no column " + quoted_text(given.columns[column]));
  }
  return places;
}

}  // namespace

DataReader::DataReader(std::string name, const Limits& limits)
    : name_(std::make_shared<const std::string>(std::move(name))),
      pacer_(limits),
      recent_words_(1) {}

Value DataReader::value_of(std::string_view cell, std::size_t line) {
  std::string tidied;
  cell = trimmed(cell, " ");
  if (!is_tidy(cell)) cell = tidied = tidied_cell(cell);
  if (const auto number = printed_integer(cell)) return Value(*number);
  if (cell.empty()) fail(line, "a cell is empty");
  const std::size_t hash = std::hash<std::string_view>{}(cell);
  auto& [recent_hash, recent] = recent_words_[hash & (recent_words_.size() - 1)];
  if (std::exchange(recent_hash, hash) != hash || !recent.is_word() || recent.word() != cell) {
    recent = Value(std::string(cell), Decimal::parse(cell).has_value(), name_);
  }
  recent.set_line(line);
  return recent;
}

Value DataReader::word_of(std::string_view cell, std::size_t line) const {
  Value word(tidied_cell(cell), false, name_);
  word.set_line(line);
  return word;
}

void DataReader::start(ValueSet::Kind kind, std::size_t width, std::size_t most_rows) {
  if (most_rows > max_members || most_rows * width > max_cells) {
    fail(0,
         fmt::format("the data is past the limit of {} rows and {} cells", max_members, max_cells));
  }
  set_ = std::make_shared<ValueSet>(kind, width);
  set_->reserve(most_rows);
  recent_words_.resize(std::bit_ceil(std::min(most_rows + 1, most_recent_words)));
}

void DataReader::add_row(std::span<const Value> row, std::size_t line) {
  pace(16 * row.size(), line);
  if (!set_->add(row) && repeat_count_++ == 0) first_repeat_line_ = line;
}

std::shared_ptr<const ValueSet> DataReader::finish() {
  if (repeat_count_ != 0) {
    warn(first_repeat_line_,
         "this row is repeated, in the columns that are read, and counts once" +
             (repeat_count_ == 1 ? "" : fmt::format(" ({} times in all)", repeat_count_)));
  }
  return std::move(set_);
}

void DataReader::fail(std::size_t line, std::string cause) const {
  throw InputError({.file = name(), .line = line, .cause = std::move(cause)});
}

void DataReader::require_sound(const CsvScanner::Record& record, std::size_t line) const {
  if (record.flaw == CsvScanner::Flaw::open_quote) fail(line, "a quote is never closed");
  if (record.flaw == CsvScanner::Flaw::text_after_quote) {
    fail(line, "text follows a closing quote; within quotes, a quote is written twice");
  }
}

void DataReader::warn(std::size_t line, std::string cause) {
  warnings_.push_back({Diagnostic::Severity::warning, name(), line, 0, std::move(cause)});
}

std::string tidied_cell(std::string_view cell) {
  std::string text = is_tidy(cell) ? std::string(cell) : as_typed(std::string(cell));
  std::ranges::replace_if(text, is_control, ' ');
  return std::string(trimmed(text));
}

bool is_failed_number(std::string_view word) {
  const std::size_t sign = word.find_first_of("+-", 1);
  const bool has_exponent = sign != word.npos && sign > 1 && to_lower(word[sign - 1]) == 'e' &&
                            word.find_first_not_of("-0123456789.,") == sign - 1 &&
                            is_digits(word.substr(sign + 1));
  return has_exponent || (word.starts_with('#') && (word.ends_with('!') || word.ends_with('?'))) ||
         is_listed_word(word, "- ? n/a #n/a na nan null inf");
}

ColumnNames::ColumnNames(const Given& given) : names_(given.columns) {
  for (const std::string& name : names_) folded_.push_back(folded_heading(name));
}

std::vector<std::size_t> ColumnNames::places_in(std::span<const CsvScanner::Field> header,
                                                std::size_t line, const DataReader& reader) const {
  enum class Fit { none, folded, exact };
  std::vector<std::size_t> places(names_.size(), SIZE_MAX);
  std::vector<Fit> fits(names_.size(), Fit::none);
  std::vector<bool> has_rival(names_.size());
  for (std::size_t place = 0; place < header.size(); ++place) {
    const std::string_view text = trimmed(header[place].text);
    const std::u32string folded = folded_heading(text);
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (folded != folded_[column]) continue;
      const Fit fit = text == names_[column] ? Fit::exact : Fit::folded;
      if (fit < fits[column]) continue;
      has_rival[column] = fit == fits[column];
      fits[column] = fit;
      places[column] = place;
    }
  }
  if (std::ranges::count(places, SIZE_MAX) != 0) return places;
  for (std::size_t column = 0; column < names_.size(); ++column) {
    if (has_rival[column] || std::ranges::count(places, places[column]) > 1) {
      reader.fail(line, fmt::format("the header does not tell which column is {}; rename one",
                                    quoted_text(names_[column])));
    }
  }
  return places;
}

void read_text_data(std::string_view text, const Given& given, bool has_no_header,
                    DataReader& reader) {
  if (given.is_grid) return read_grid(text, reader);
  if (is_dimacs_graph(text)) return read_graph(text, given, reader);
  read_table(text, given, has_no_header, reader);
}

Value value_of(const Cell& cell, std::size_t line, DataReader& reader) {
  const auto* const text = std::get_if<std::string>(&cell);
  return text != nullptr ? reader.value_of(*text, line) : Value(std::get<std::int64_t>(cell));
}

void read_rows(const DataRows& rows, const Given& given, DataReader& reader) {
  if (given.is_grid) return read_grid_rows(rows, reader);
  const std::size_t width = !rows.columns.empty() ? rows.columns.size()
                            : given.width() != 0  ? given.width()
                            : rows.rows.empty()   ? 1
                                                  : rows.rows.front().size();
  if (width == 0) reader.fail(1, "this row has no cells");
  const std::vector<std::size_t> places = places_in(rows, given, width, reader);
  reader.start(ValueSet::Kind::set, places.size(), rows.rows.size());
  std::vector<Value> values;
  for (std::size_t line = 1; const DataList& row : rows.rows) {
    if (row.size() != width) {
      reader.fail(line, fmt::format("this row has {} cells, but needs {}", row.size(), width));
    }
    values.clear();
    for (const std::size_t place : places) values.push_back(value_of(row[place], line, reader));
    reader.add_row(values, line++);
  }
}

}  // namespace satkit
