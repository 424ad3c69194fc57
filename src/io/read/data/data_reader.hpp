#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/values/value_set.hpp"
#include "core/work/pacer.hpp"
#include "io/bytes/csv_scanner.hpp"
#include "satkit/read.hpp"

namespace satkit {

/// What a `given` asks for.
struct Given {
  std::string_view name;
  std::vector<std::string> columns;
  bool is_grid = false;

  /// Of the members of its set; 0 if it takes anything.
  std::size_t width() const { return is_grid ? 3 : columns.size(); }
};

/// As many as a spreadsheet has.
inline constexpr std::size_t max_columns = 16'384;

/// What the readers of data share: it makes values of cells and a set of rows, and has the remarks.
class DataReader {
 public:
  DataReader(std::string name, const Limits& limits);

  const std::string& name() const { return *name_; }
  CsvScanner scanner(std::string_view text, char separator) const {
    return {name(), text, {separator, max_columns}};
  }

  /// Of a cell that is not blank.
  Value value_of(std::string_view cell, std::size_t line);
  /// The same for one that must not pass for a decimal.
  Value word_of(std::string_view cell, std::size_t line) const;

  /// Fails if that is past the limits.
  void start(ValueSet::Kind kind, std::size_t width, std::size_t most_rows);
  void add_row(std::span<const Value> row, std::size_t line);
  const ValueSet& rows() const { return *set_; }
  std::shared_ptr<const ValueSet> finish();

  void pace(std::size_t work, std::size_t line) {
    if (pacer_.should_stop(work, {line, "lines of data"})) throw Interrupted();
  }
  /// Line 0 is the whole file.
  [[noreturn]] void fail(std::size_t line, std::string cause) const;
  void require_sound(const CsvScanner::Record& record, std::size_t line) const;
  void warn(std::size_t line, std::string cause);
  std::span<const Diagnostic> warnings() const { return warnings_; }

 private:
  Value::File name_;
  Pacer pacer_;
  // With their hashes, and placed by them, so that most repeats share their text.
  std::vector<std::pair<std::size_t, Value>> recent_words_;
  std::shared_ptr<ValueSet> set_;
  std::size_t repeat_count_ = 0;
  std::size_t first_repeat_line_ = 0;
  std::vector<Diagnostic> warnings_;
};

/// Without blanks around it, in one line, and with the characters that a KB would have for it.
std::string tidied_cell(std::string_view cell);

/// Whether the word is what programs put in place of a number: `n/a`, `#DIV/0!` or `1E+06`.
bool is_failed_number(std::string_view word);

/// For each column of the `given`, the place of its name in the header; `SIZE_MAX` if it has none.
class ColumnNames {
 public:
  explicit ColumnNames(const Given& given);
  /// Fails if two places fit one column equally well, and all columns have a place.
  std::vector<std::size_t> places_in(std::span<const CsvScanner::Field> header, std::size_t line,
                                     const DataReader& reader) const;

 private:
  std::span<const std::string> names_;
  std::vector<std::u32string> folded_;
};

// Each text goes on up to a zero byte. These leave their rows in the reader.

/// By the `given` and the text: as a graph, a table or a grid.
void read_text_data(std::string_view text, const Given& given, bool has_no_header,
                    DataReader& reader);
bool is_dimacs_graph(std::string_view text);
void read_graph(std::string_view text, const Given& given, DataReader& reader);
void read_table(std::string_view text, const Given& given, bool has_no_header, DataReader& reader);
void read_grid(std::string_view text, DataReader& reader);
void read_rows(const DataRows& rows, const Given& given, DataReader& reader);
Value value_of(const Cell& cell, std::size_t line, DataReader& reader);

/// Whether a grid's cell is blank: empty, or all `.` or `_`.
constexpr bool is_blank_cell(std::string_view cell) {
  return cell.find_first_not_of("._ \t") == cell.npos;
}

}  // namespace satkit
