// Grids as puzzle books, programs and spreadsheets write them.

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/strings.hpp"
#include "io/read/data/data_reader.hpp"
#include "io/read/lines.hpp"
#include "io/read/source.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

struct GridRow {
  std::size_t line = 0;
  std::string text;
  std::vector<std::string> cells;
};

// With `|` and `-` for the lines of Unicode's box drawings.
std::string with_plain_rules(const std::string& line) {
  std::string text;
  for (const char* at = line.c_str(); *at != '\0';) {
    const auto [code, size] = character_at(at);
    if (code < U'─' || code > U'╿') {
      text.append(at, std::max<std::size_t>(size, 1));
    } else {
      text += std::u32string_view(U"│┃║").find(code) != std::u32string_view::npos ? '|' : '-';
    }
    at += std::max<std::size_t>(size, 1);
  }
  return text;
}

bool is_rule_or_gap(std::string_view line) {
  if (line.find_first_of("-+=") == line.npos) return line.find_first_not_of(' ') == line.npos;
  return line.find_first_not_of("-+=| \t,;") == line.npos;
}

std::vector<std::string> words_of(std::string text) {
  std::ranges::replace(text, '|', ' ');
  std::vector<std::string> words;
  for (const char* at = text.c_str(); !word_at(at).empty();) words.emplace_back(take_word(at));
  return words;
}

std::vector<std::string> characters_of(std::string_view text, std::string_view passed_over) {
  std::vector<std::string> characters;
  for (const char byte : text) {
    if (is_continuation(byte) && !characters.empty()) {
      characters.back() += byte;
    } else if (passed_over.find(byte) == passed_over.npos) {
      characters.emplace_back(1, byte);
    }
  }
  return characters;
}

// Such as `53.`, in which `.` is a blank beside other cells.
bool holds_blanks(std::string_view word) {
  return word.find_first_of("._") != word.npos && !is_blank_cell(word) &&
         word.find_first_not_of("0123456789._") == word.npos;
}

class GridReader {
 public:
  GridReader(std::string_view text, DataReader& reader) : reader_(reader) {
    if (text.size() > max_members) {
      reader.fail(0, fmt::format("a grid is past the limit of {} bytes", max_members));
    }
    std::size_t line = 0;
    for (const char* at = place_of(text); *at != '\0'; at = next_line(at)) {
      reader_.pace(64, ++line);
      std::string plain = with_plain_rules(as_typed(std::string(at, line_end(at))));
      if (!is_rule_or_gap(plain)) rows_.push_back({line, std::move(plain)});
    }
  }

  void read() {
    if (rows_.empty()) reader_.fail(0, "the file has no grid");
    split_rows();
    std::size_t width = rows_.front().cells.size();
    for (const GridRow& row : rows_) require_cells(row, width);
    refuse_title();
    if (rows_.size() == 1) width = side_of(rows_.front());
    warn_of_book(width);
    reader_.start(ValueSet::Kind::set, 3, rows_.size() * rows_.front().cells.size());
    std::size_t place = 0;
    for (const GridRow& row : rows_) {
      for (const std::string& cell : row.cells) {
        const Value down(static_cast<std::int64_t>(place / width + 1));
        const Value across(static_cast<std::int64_t>(place++ % width + 1));
        if (is_blank_cell(cell)) continue;
        // Cut from its line, a soft hyphen is no longer inside a word.
        reader_.add_row({{down, across, value_of(as_typed(cell), row.line)}}, row.line);
      }
    }
  }

 private:
  template <typename Holds>
  std::size_t count_rows(Holds holds) const {
    return static_cast<std::size_t>(std::ranges::count_if(rows_, holds));
  }

  void split_rows() {
    if (const char separator = find_separator(); separator != ' ') return split_at(separator);
    std::erase_if(rows_, [](const GridRow& row) { return trimmed(row.text).empty(); });
    for (GridRow& row : rows_) {
      reader_.pace(row.text.size(), row.line);
      row.cells = words_of(row.text);
    }
    if (rows_.empty()) reader_.fail(0, "the file has no grid");
    const bool is_picture = has_spaces_for_blanks();
    if (!is_picture && !has_runs_of_cells()) return;
    for (GridRow& row : rows_) {
      reader_.pace(row.text.size(), row.line);
      row.cells = characters_of(row.text, is_picture ? "" : "| \t");
    }
  }

  char find_separator() const {
    const auto is_in_most = [this](char sign) {
      return 2 * count_rows([sign](const GridRow& row) {
               return row.text.find(sign) != std::string::npos;
             }) >
             rows_.size();
    };
    // Tabs may also just indent the rows, or trail them.
    const auto is_tabbed = [](const GridRow& row) {
      const std::string_view text = trimmed(row.text);
      return text.find('\t') != text.npos || text.size() <= 2;
    };
    if (is_in_most('\t') && 2 * count_rows(is_tabbed) > rows_.size()) return '\t';
    for (const char sign : {';', ','}) {
      if (is_in_most(sign)) return sign;
    }
    // In `|1| |3|`, the rules part every cell.
    const auto has_boxed_cells = [](const GridRow& row) {
      const std::vector<std::string_view> parts = split(row.text, "|");
      return parts.size() > 1 && std::ranges::all_of(parts, [](std::string_view part) {
               return character_count(trimmed(part)) <= 1;
             });
    };
    return count_rows(has_boxed_cells) == rows_.size() ? '|' : ' ';
  }

  void split_at(char separator) {
    const bool has_frame = separator == '|' && count_rows([](const GridRow& row) {
                                                 return trimmed(row.text).starts_with('|');
                                               }) == rows_.size();
    CsvScanner::Record record;
    for (GridRow& row : rows_) {
      reader_.pace(row.text.size(), row.line);
      const std::string_view text = has_frame ? trimmed(row.text).substr(1) : row.text;
      CsvScanner(reader_.name(), text, {separator, SIZE_MAX}).next(record);
      reader_.require_sound(record, row.line);
      for (const CsvScanner::Field& field : record.fields) {
        if (trimmed(field.text) != "|") row.cells.emplace_back(trimmed(field.text));
      }
      if (has_frame && trimmed(text).ends_with('|')) row.cells.pop_back();
    }
  }

  // Whether a cell is a character: in `53..7....`, `53.|.7.|...` or `530 070 000`.
  bool has_runs_of_cells() const {
    const auto has_no_gap = [](const GridRow& row) {
      return trimmed(row.text, "| \t").find_first_of(" \t") == std::string_view::npos;
    };
    const std::vector<std::string>& first = rows_.front().cells;
    const std::size_t run = first.empty() ? 0 : first.front().size();
    const auto has_even_runs = [run](const GridRow& row) {
      return std::ranges::all_of(row.cells, [run](auto& word) { return word.size() == run; });
    };
    const auto shows_runs = [](const GridRow& row) {
      return std::ranges::any_of(row.cells, holds_blanks) ||
             std::ranges::any_of(row.cells, is_padded_number) ||
             row.text.find('|') != std::string::npos;
    };
    if (first.size() > 1 && first.size() == rows_.size()) return false;
    if (2 * count_rows(has_no_gap) > rows_.size()) return true;
    const std::size_t length = run * first.size();
    return run > 1 && count_rows(has_even_runs) == rows_.size() && count_rows(shows_runs) != 0 &&
           (length == rows_.size() || (rows_.size() == 1 && run == first.size()));
  }

  // As in a maze, whose rows are equally long, and are no words between spaces.
  bool has_spaces_for_blanks() const {
    const GridRow& first = rows_.front();
    const auto is_drawn = [&first](const GridRow& row) {
      return character_count(row.text) == character_count(first.text) &&
             row.text.find_first_of("0123456789.|\t") == std::string::npos;
    };
    const auto has_run = [](const GridRow& row) {
      return std::ranges::any_of(row.cells, [](auto& word) { return character_count(word) > 1; });
    };
    const auto is_uneven = [&first](const GridRow& row) {
      return row.cells.size() != first.cells.size();
    };
    return count_rows(is_drawn) == rows_.size() && count_rows(has_run) != 0 &&
           count_rows(is_uneven) != 0;
  }

  void require_cells(const GridRow& row, std::size_t width) const {
    if (row.cells.size() != width) {
      reader_.fail(row.line,
                   fmt::format("this row of the grid has {} cells, but that of line {} has {}",
                               row.cells.size(), rows_.front().line, width));
    }
    for (const std::string& cell : row.cells) {
      if (cell == "+" || (is_failed_number(cell) && cell.size() > 2) || cell == "-" ||
          (holds_blanks(cell) && !Decimal::parse(cell))) {
        reader_.fail(row.line, fmt::format("{} stands where one cell should; a blank is '.' or '_'",
                                           quoted_text(cell)));
      }
    }
  }

  // A spreadsheet pads it to the width of the rest.
  void refuse_title() const {
    const auto has_word = [](const GridRow& row) {
      return std::ranges::any_of(row.cells, [](const std::string& cell) {
        return character_count(cell) > 1 && std::ranges::any_of(cell, is_letter);
      });
    };
    const auto has_letter = [](const GridRow& row) {
      return std::ranges::any_of(row.text, is_letter);
    };
    const auto has_number = [](const GridRow& row) {
      return std::ranges::any_of(row.cells, is_digits);
    };
    const auto is_filled = [](const GridRow& row) {
      return !std::ranges::all_of(row.cells, is_blank_cell);
    };
    const auto is_prose = [&](const GridRow& row) {
      const bool spells_word = std::ranges::none_of(row.text, is_digit) && has_letter(row) &&
                               row.text.find_first_of("._ ,;\t") == std::string::npos;
      return (has_word(row) && count_rows(has_letter) <= count_rows(has_number)) ||
             (spells_word && count_rows(has_letter) == 1 && count_rows(has_number) > 1);
    };
    if (count_rows(is_filled) < 2) return;
    const GridRow* const first = &*std::ranges::find_if(rows_, is_filled);
    const GridRow* const last = &*std::find_if(rows_.rbegin(), rows_.rend(), is_filled);
    const bool has_one_with_letters = count_rows(has_letter) == 1;
    for (const GridRow& row : rows_) {
      const bool is_apart = has_one_with_letters
                                ? has_letter(row)
                                : (&row == first || &row == last) && !has_number(row);
      if (is_apart && is_prose(row)) {
        reader_.fail(row.line, "this looks like a title or a note, which a grid cannot have");
      }
    }
  }

  // Programs that keep blanks among numbers often write 2 as `2.0`.
  Value value_of(std::string_view cell, std::size_t line) {
    const Value value = reader_.value_of(cell, line);
    return value.is_number() && cell.ends_with(".0") ? Value(value.decimal()) : value;
  }

  std::size_t side_of(GridRow& row) const {
    std::size_t side = 1;
    while ((side + 1) * (side + 1) <= row.cells.size()) ++side;
    if (row.cells.size() == side * side + 1 && row.cells.back().empty()) row.cells.pop_back();
    if (row.cells.size() == side * side) return side;
    reader_.fail(row.line, fmt::format("a grid of one line must be a square, but this has {} cells",
                                       row.cells.size()));
  }

  void warn_of_book(std::size_t width) const {
    if (rows_.size() == 1 || rows_.size() == width || (width != 81 && width != 256)) return;
    reader_.warn(rows_[1].line,
                 fmt::format("this is read as one grid of {} rows and {} columns; if each line is "
                             "a puzzle, give one at a time",
                             rows_.size(), width));
  }

  DataReader& reader_;
  std::vector<GridRow> rows_;
};

}  // namespace

void read_grid(std::string_view text, DataReader& reader) { GridReader(text, reader).read(); }

}  // namespace satkit
