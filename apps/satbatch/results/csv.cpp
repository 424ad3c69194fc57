#include "satbatch/results/csv.hpp"

#include <algorithm>
#include <cstddef>

#include "core/text/characters.hpp"

namespace satkit::batch {
namespace {

constexpr char text_mark = '\'';
constexpr std::size_t most_fields = 1000;
constexpr std::size_t csv_piece = 1 << 14;

bool needs_text_mark(std::string_view text) { return text.find_first_of("=+-@' \t\r\n") == 0; }

// The first line to hold the heading; empty and at the start if there is none.
std::string_view header_in(std::string_view opening, std::string_view heading) {
  const auto found = std::ranges::search(opening, heading, {}, to_lower);
  if (found.empty()) return opening.substr(0, 0);
  const auto place = static_cast<std::size_t>(found.begin() - opening.begin());
  const std::size_t start = opening.find_last_of("\r\n", place) + 1;
  return opening.substr(start, opening.find_first_of("\r\n", place) - start);
}

}  // namespace

std::string csv_field(std::string_view text) {
  // Spreadsheets in many countries split at semicolons or tabs too.
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string field = quoted ? "\"" : "";
  if (needs_text_mark(text)) field += text_mark;
  for (const char character : text) field.append(character == '"' ? 2 : 1, character);
  if (quoted) field += '"';
  return field;
}

CsvReader::CsvReader(ByteStream& input, std::string_view heading) {
  const bool was_wide = read_start_as_utf8(input, start_, csv_piece);
  std::string_view text = start_.view();
  for (const char byte_order_mark : std::string_view("\xef\xbb\xbf")) {
    if (text.starts_with(byte_order_mark)) text.remove_prefix(1);
  }
  // The header's own separator is known, whatever the rows hold: its names are plain words.
  const std::string_view header = header_in(text.substr(0, csv_piece), heading);
  const char separator = std::ranges::max(
      std::string_view(",;\t|"), {}, [&](char sign) { return std::ranges::count(header, sign); });
  std::string_view above(place_of(text), place_of(header));
  if (above.starts_with("sep=")) above.remove_prefix(4);  // Excel's hint.
  has_title_ = above.find_first_not_of(",;\t| \"\r\n") != std::string_view::npos;
  is_as_written_ = separator == ',' && !was_wide && !input.is_packed();
  scanner_ = std::make_unique<CsvScanner>(input.name(), start_.view(),
                                          CsvScanner::Dialect{separator, most_fields}, &input);
  scanner_->skip(static_cast<std::size_t>(place_of(header) - start_.data()));
}

bool CsvReader::next(Record& record) {
  do {
    if (!scanner_->next(record)) return false;
    if (record.flaw == CsvScanner::Flaw::text_after_quote) fail("text follows a closing quote");
    for (Field& field : record.fields) {
      if (!field.text.starts_with(text_mark) ||
          !needs_text_mark(std::string_view(field.text).substr(1))) {
        continue;
      }
      field.text.erase(0, 1);
      ++field.offset;
    }
  } while (record.is_ended && std::ranges::all_of(record.fields, &Field::is_blank));
  return true;
}

std::optional<double> parse_decimal(std::string_view text) {
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  return parse_number<double>(with_point);
}

}  // namespace satkit::batch
