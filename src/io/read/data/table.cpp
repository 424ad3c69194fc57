// Tables as spreadsheets and people save them. The names that are asked for tell the header, and
// the header tells the separator.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/text/characters.hpp"
#include "core/text/strings.hpp"
#include "io/read/data/data_reader.hpp"
#include "io/read/lines.hpp"
#include "io/read/source.hpp"

namespace satkit {
namespace {

using Field = CsvScanner::Field;
using Record = CsvScanner::Record;

// So many rows are searched for the header, and asked what a column holds.
constexpr std::size_t surveyed_rows = 1000;
constexpr char no_separator = '\n';

struct Layout {
  char separator = ',';
  std::size_t first_line = 0;  // Of the header, or else of the first row.
  bool has_header = false;
  std::vector<std::size_t> places;  // Of the columns that are asked for.
  Record first;
  bool follows_its_like = false;  // A row above the header looks like data with one of its names.
};

std::size_t filled_count(const Record& record) {
  return record.fields.size() -
         static_cast<std::size_t>(std::ranges::count_if(record.fields, &Field::is_blank));
}

// Up to the last cell that is not blank.
std::size_t filled_width(const Record& record) {
  const auto last = std::find_if_not(record.fields.rbegin(), record.fields.rend(),
                                     [](const Field& field) { return field.is_blank(); });
  return static_cast<std::size_t>(record.fields.rend() - last);
}

// As below the header of a Markdown table.
bool is_rule_row(const Record& record) {
  return record.fields[record.fields.size() > 1 ? 1 : 0].text.find("---") != std::string::npos &&
         std::ranges::all_of(record.fields, [](const Field& field) {
           return field.text.find_first_not_of("-:+| ") == std::string::npos;
         });
}

std::string with_point(std::string_view cell) {
  std::string text(trimmed(cell));
  std::ranges::replace(text, ',', '.');
  return text;
}

bool is_number_cell(std::string_view cell) {
  return printed_integer(trimmed(cell)) || Decimal::parse(with_point(cell));
}

bool is_ambiguous_decimal(std::string_view cell) {
  return may_group_thousands(cell.substr(cell.starts_with('-') ? 1 : 0));
}

class TableReader {
 public:
  TableReader(std::string_view text, const Given& given, DataReader& reader)
      : text_(text), given_(given), names_(given), reader_(reader) {
    constexpr std::string_view hint = "sep=";  // Excel's.
    if (text.starts_with(hint) && text.find('\n') == hint.size() + 1) {
      separators_ = text.substr(hint.size(), 1);
      start_ = hint.size() + 2;
    }
  }

  void read(bool has_no_header) {
    std::size_t lines = 0;
    for (std::size_t place = 0; place < text_.size(); ++place) {
      lines += text_[place] != '\n' && is_line_end(place_of(text_)[place + 1]) ? 1U : 0U;
    }
    // The header is no row, so the limit can be reached.
    reader_.start(ValueSet::Kind::set, given_.width(), std::max<std::size_t>(lines, 1) - 1);
    const std::optional<Layout> layout = find_layout(has_no_header);
    if (!layout) return reader_.warn(0, "the file has no rows");
    read_rows(*layout, has_no_header);
    for (std::size_t column = 0; column < given_.width(); ++column) inspect_column(column);
    inspect_last_row();
  }

 private:
  CsvScanner open(char separator) const {
    CsvScanner scanner = reader_.scanner(text_, separator);
    scanner.skip(start_);
    return scanner;
  }

  bool next_row(CsvScanner& scanner, Record& record) const {
    while (scanner.next(record)) {
      reader_.pace(16, scanner.line());
      if (filled_width(record) != 0 && !is_rule_row(record)) return true;
    }
    return false;
  }

  // Just after the layout's first row.
  CsvScanner open_below(const Layout& layout) const {
    CsvScanner scanner = open(layout.separator);
    for (Record record; scanner.next(record) && scanner.line() < layout.first_line;) {
    }
    return scanner;
  }

  std::optional<Layout> find_layout(bool has_no_header) {
    std::optional<Layout> named = find_header();
    if (named && (!has_no_header || is_above_numbers(*named))) return named;
    const std::size_t start = start_;
    skip_comments();
    std::optional<Layout> layout = first_row();
    if (named && (!layout || layout->places.size() != given_.width())) {
      start_ = start;
      return named;
    }
    if (!layout) return layout;
    require_width(*layout);
    if (named) {
      reader_.warn(named->first_line,
                   "this row has the names of the columns, but is read as data for --no-header");
    } else if (!has_no_header) {
      guess_header(*layout);
    }
    return layout;
  }

  // Spaces come last, or the title `Roads from A to B` would be a header.
  std::optional<Layout> find_header() const {
    std::optional<Layout> best;
    for (const char separator : separators_) {
      if (separator == ' ' && best) break;
      std::optional<Layout> found = find_header(separator);
      const auto rank = [](const Layout& one) {
        return std::pair(one.first_line, SIZE_MAX - one.first.fields.size());
      };
      if (found && (!best || rank(*found) < rank(*best))) best = std::move(found);
    }
    if (best && best->first.fields.size() == 1) best->separator = no_separator;
    return best;
  }

  std::optional<Layout> find_header(char separator) const {
    CsvScanner scanner = open(separator);
    std::optional<Layout> doubtful;
    Layout layout{.separator = separator, .has_header = true};
    for (std::size_t count = 0; count < surveyed_rows && next_row(scanner, layout.first); ++count) {
      if (layout.first.fields.size() < given_.width()) continue;
      layout.first_line = scanner.line();
      layout.places = names_.places_in(layout.first.fields, layout.first_line, reader_);
      if (const auto missing = std::ranges::count(layout.places, SIZE_MAX); missing != 0) {
        layout.follows_its_like |=
            std::cmp_less(missing, given_.width()) && filled_count(layout.first) == given_.width();
        continue;
      }
      if (separator != ' ' || has_its_width_below(layout)) return layout;
      if (!doubtful && given_.width() > 1 && !layout.first.fields[0].text.starts_with('#')) {
        doubtful = layout;
      }
    }
    return doubtful;
  }

  bool has_its_width_below(const Layout& layout) const {
    CsvScanner scanner = open_below(layout);
    Record next;
    return !next_row(scanner, next) || next.fields.size() == layout.first.fields.size();
  }

  // As published edge lists have them.
  void skip_comments() {
    for (std::string_view rest = text_.substr(start_);
         rest.find_first_of("#%") == 0 && rest.find_first_of(" \n", 1) == 1;
         rest = text_.substr(start_)) {
      start_ += std::min(rest.find('\n'), rest.size() - 1) + 1;
    }
  }

  // With the first separator that gives it as many cells as are asked for, or else the most.
  std::optional<Layout> first_row() const {
    std::optional<Layout> best;
    for (const char separator : given_.width() == 1 ? separator_of_one_column() : separators_) {
      Layout layout{.separator = separator};
      CsvScanner scanner = open(separator);
      if (!next_row(scanner, layout.first)) return std::nullopt;
      layout.first_line = scanner.line();
      for (std::size_t place = 0; place < layout.first.fields.size(); ++place) {
        if (!layout.first.fields[place].is_blank()) layout.places.push_back(place);
      }
      // What a comma parts, a space does not part anew: `Old Town,docks,3`.
      if (separator == ' ' && best && best->first.fields.size() > 1) break;
      if (layout.places.size() == given_.width()) return layout;
      if (!best || layout.first.fields.size() > best->first.fields.size()) best = std::move(layout);
    }
    return best;
  }

  // A line is a cell, unless a spreadsheet has put empty columns beside all of them.
  std::string separator_of_one_column() const {
    for (const char separator : std::string_view("\t;,")) {
      CsvScanner scanner = open(separator);
      bool fits = true;
      Record record;
      for (std::size_t count = 0; fits && count < surveyed_rows && next_row(scanner, record);
           ++count) {
        fits = record.fields.size() > 1 && filled_count(record) == 1;
      }
      if (fits) return {separator};
    }
    return {no_separator};
  }

  void require_width(const Layout& layout) const {
    if (layout.places.size() == given_.width()) return;
    const std::vector<std::size_t> places = names_.places_in(layout.first.fields, 0, reader_);
    const auto missing = std::ranges::find(places, SIZE_MAX) - places.begin();
    const bool has_some = std::ranges::min(places) != SIZE_MAX && missing != std::ssize(places);
    reader_.fail(layout.first_line,
                 has_some ? "the header has no column " +
                                quoted_text(given_.columns[static_cast<std::size_t>(missing)])
                          : fmt::format("no row has the names {}; without such a header the table "
                                        "must have just {} columns, but this row has {} cells",
                                        fmt::join(given_.columns, ", "), given_.width(),
                                        layout.places.size()));
  }

  // Whether most of some column is numbers.
  bool is_above_numbers(const Layout& layout) const {
    CsvScanner scanner = open_below(layout);
    std::vector<std::size_t> numbers(layout.places.size());
    std::size_t count = 0;
    for (Record record; count < surveyed_rows && next_row(scanner, record); ++count) {
      for (std::size_t column = 0; column < numbers.size(); ++column) {
        const std::size_t place = layout.places[column];
        if (place < record.fields.size() && is_number_cell(record.fields[place].text)) {
          ++numbers[column];
        }
      }
    }
    return count != 0 && 2 * std::ranges::max(numbers) >= count;
  }

  void guess_header(Layout& layout) {
    std::vector<std::string> cells;
    cells.reserve(layout.places.size());
    for (const std::size_t place : layout.places) {
      if (is_number_cell(layout.first.fields[place].text)) return;
      cells.push_back(tidied_cell(layout.first.fields[place].text));
    }
    layout.has_header = is_above_numbers(layout);
    const std::string row = quoted_text(fmt::format("{}", fmt::join(cells, ", ")));
    const std::string asked = fmt::format("{}", fmt::join(given_.columns, ", "));
    const std::vector<std::size_t> named = names_.places_in(layout.first.fields, 0, reader_);
    for (std::size_t column = 0; column < named.size() && layout.has_header; ++column) {
      if (named[column] == SIZE_MAX || named[column] == layout.places[column]) continue;
      reader_.fail(
          layout.first_line,
          fmt::format("the header {} has neither all the names nor the order of {}", row, asked));
    }
    reader_.warn(
        layout.first_line,
        layout.has_header
            ? fmt::format("{} is taken as a header, and its columns as {}; if it is data, give "
                          "--no-header",
                          row, asked)
            : fmt::format("{} is taken as data; give --no-header if it is, and if it is a header, "
                          "give it the names {}",
                          row, asked));
  }

  void read_rows(const Layout& layout, bool has_no_header) {
    reader_.require_sound(layout.first, layout.first_line);
    CsvScanner scanner = open_below(layout);
    if (!layout.has_header) add_row(layout, layout.first, layout.first_line);
    const std::size_t least_width = filled_width(layout.first);
    const std::size_t most_filled = layout.has_header ? layout.first.fields.size() : least_width;
    bool may_be_data = layout.follows_its_like;
    std::size_t repeated_header_line = 0;
    for (Record record; next_row(scanner, record);) {
      reader_.require_sound(record, scanner.line());
      if (record.fields.size() < least_width || filled_width(record) > most_filled ||
          (!layout.has_header && filled_count(record) > given_.width())) {
        refuse_ragged(layout, record, scanner.line());
      }
      const std::size_t name_count = layout.has_header ? count_names(layout, record) : 0;
      if (name_count == given_.width() && repeats_header(layout, record)) {
        if (repeated_header_line == 0) repeated_header_line = scanner.line();
        continue;
      }
      may_be_data = may_be_data || name_count != 0;
      add_row(layout, record, scanner.line());
    }
    if (repeated_header_line != 0) {
      reader_.warn(repeated_header_line, "this row repeats the header, and is passed over");
    }
    if (may_be_data && !has_no_header) {
      reader_.warn(layout.first_line,
                   "this row is taken as the header, though other rows have its words too; if it "
                   "is data, give --no-header");
    }
  }

  // As an index, any word would do, and so nothing else would tell of these.
  void inspect_column(std::size_t column) {
    const ValueSet& rows = reader_.rows();
    const Sorts sorts = rows.sorts(column);
    if (!sorts.word && !sorts.decimal) return;
    if (!sorts.has_numbers()) {
      const Value first = rows.at(0, column);
      if (!is_digit(first.word().back()) || !is_failed_number(first.word())) return;
    }
    std::optional<Value> first_decimal;
    bool has_fraction = false;
    for (std::size_t row = 0; row < rows.size() && (sorts.word || !has_fraction); ++row) {
      const Value cell = rows.at(row, column);
      if (!cell.is_number() && is_failed_number(cell.word())) {
        return reader_.warn(cell.line(), quoted_text(cell.word()) +
                                             " stands where a number might, but is read as a word");
      }
      if (!cell.sorts().decimal) continue;
      has_fraction = has_fraction || !cell.word().ends_with(".0");
      if (!first_decimal) first_decimal = cell;
    }
    if (!first_decimal || has_fraction) return;
    reader_.warn(first_decimal->line(),
                 fmt::format("{} serves as a number, but as an index or a key it is not {}; save "
                             "whole numbers without a point",
                             first_decimal->word(), to_string(Value(first_decimal->decimal()))));
  }

  void inspect_last_row() {
    const ValueSet& rows = reader_.rows();
    for (std::size_t column = 0; rows.size() > 2 && rows.width() > 1 && column < rows.width();
         ++column) {
      const Value cell = rows.at(rows.size() - 1, column);
      if (!cell.is_word() || !is_listed_word(cell.word(), "total total: totals sum summe gesamt"))
        continue;
      return reader_.warn(cell.line(),
                          "this row is read as data; remove it if it is the total of the others");
    }
  }

  // How many of its cells are in the header too.
  static std::size_t count_names(const Layout& layout, const Record& record) {
    return static_cast<std::size_t>(std::ranges::count_if(layout.places, [&](std::size_t place) {
      return std::ranges::any_of(layout.places, [&](std::size_t other) {
        return record.fields[place].text == layout.first.fields[other].text;
      });
    }));
  }

  static bool repeats_header(const Layout& layout, const Record& record) {
    return std::ranges::all_of(layout.places, [&](std::size_t place) {
      return record.fields[place].text == layout.first.fields[place].text;
    });
  }

  [[noreturn]] void refuse_ragged(const Layout& layout, const Record& record,
                                  std::size_t line) const {
    const bool is_long = record.fields.size() >= layout.first.fields.size();
    reader_.fail(line,
                 fmt::format("this row has {} cell{}, but the {} has {}{}", record.fields.size(),
                             record.fields.size() == 1 ? "" : "s",
                             layout.has_header ? "header" : "first row", filled_width(layout.first),
                             is_long ? "; put a cell that holds the separator in quotes" : ""));
  }

  void add_row(const Layout& layout, const Record& record, std::size_t line) {
    row_.clear();
    for (const std::size_t place : layout.places) {
      const Field& field = record.fields[place];
      if (field.is_blank()) {
        reader_.fail(line, fmt::format("the cell of the column {} is missing",
                                       quoted_text(given_.columns[row_.size()])));
      }
      row_.push_back(layout.separator == ';' ? value_among_semicolons(field.text, line)
                                             : reader_.value_of(field.text, line));
    }
    reader_.add_row(row_, line);
  }

  // Where `9,99` is a decimal, `1.250` is most often a whole number. So that is a decimal only if
  // the table's other decimals all have points, and then `1,250` is none.
  Value value_among_semicolons(std::string_view cell, std::size_t line) {
    cell = trimmed(cell);
    const std::size_t mark = cell.find_first_of(".,");
    if (mark == cell.npos || !Decimal::parse(with_point(cell))) return reader_.value_of(cell, line);
    if (is_ambiguous_decimal(cell) && (cell[mark] == '.') != has_only_decimal_points()) {
      return reader_.word_of(cell, line);
    }
    return reader_.value_of(with_point(cell), line);
  }

  bool has_only_decimal_points() {
    if (has_only_decimal_points_) return *has_only_decimal_points_;
    bool has_point = false;
    bool has_comma = false;
    CsvScanner scanner = open(';');
    for (Record record; !has_comma && next_row(scanner, record);) {
      for (const Field& field : record.fields) {
        if (!Decimal::parse(with_point(field.text)) || is_ambiguous_decimal(trimmed(field.text)))
          continue;
        (field.text.find(',') == std::string::npos ? has_point : has_comma) = true;
      }
    }
    return has_only_decimal_points_.emplace(has_point && !has_comma);
  }

  std::string_view text_;
  const Given& given_;
  ColumnNames names_;
  DataReader& reader_;
  std::string separators_ = "\t;,| ";
  std::size_t start_ = 0;  // After a hint or comments.
  std::vector<Value> row_;
  std::optional<bool> has_only_decimal_points_;
};

}  // namespace

void read_table(std::string_view text, const Given& given, bool has_no_header, DataReader& reader) {
  TableReader(text, given, reader).read(has_no_header);
}

}  // namespace satkit
