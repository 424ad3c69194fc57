#include "satbatch/results/csv.hpp"

#include <algorithm>
#include <utility>

#include "core/text/characters.hpp"
#include "satkit/error.hpp"

namespace satkit::batch {
namespace {

constexpr int end_of_input = -1;
constexpr char text_mark = '\'';
constexpr std::size_t most_fields = 1000;
constexpr std::size_t csv_piece = 1 << 14;

bool needs_text_mark(std::string_view text) { return text.find_first_of("=+-@' \t\r\n") == 0; }

bool is_line_break(int byte) { return byte == '\n' || byte == '\r'; }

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

CsvReader::CsvReader(ByteStream& input, std::string_view heading) : input_(&input) {
  const bool was_wide = read_start_as_utf8(input, buffer_, csv_piece);
  unread_ = buffer_.view();
  for (const int byte_order_mark : {0xef, 0xbb, 0xbf}) {
    if (peek() == byte_order_mark) take();
  }
  go_to_header(heading);
  is_as_written_ = separator_ == ',' && !was_wide && !input.is_packed();
}

// The header's own separator is known, whatever the rows hold: its names are plain words.
void CsvReader::go_to_header(std::string_view heading) {
  const std::string_view opening = unread_.substr(0, csv_piece);
  const auto found = std::ranges::search(opening, heading, {}, to_lower);
  if (found.empty()) return;
  const auto place = static_cast<std::size_t>(found.begin() - opening.begin());
  const std::size_t start = opening.find_last_of("\r\n", place) + 1;
  const std::string_view header =
      opening.substr(start, opening.find_first_of("\r\n", place) - start);
  separator_ = std::ranges::max(std::string_view(",;\t|"), {},
                                [&](char sign) { return std::ranges::count(header, sign); });
  std::string_view above = opening.substr(0, start);
  if (above.starts_with("sep=")) above.remove_prefix(4);  // Excel's hint.
  has_title_ = above.find_first_not_of(",;\t| \"\r\n") != std::string_view::npos;
  for (std::size_t count = 0; count < start; ++count) take();
}

int CsvReader::peek() {
  if (unread_.empty()) {
    buffer_.resize(0);
    buffer_.resize(input_->read(buffer_.room(csv_piece).first(csv_piece)));
    unread_ = buffer_.view();
  }
  return unread_.empty() ? end_of_input : static_cast<unsigned char>(unread_.front());
}

int CsvReader::take() {
  const int byte = peek();
  if (byte == end_of_input) return byte;
  unread_.remove_prefix(1);
  ++offset_;
  if (byte == '\n' || (byte == '\r' && peek() != '\n')) ++line_;
  return byte;
}

bool CsvReader::is_at_field_end() {
  const int byte = peek();
  return byte == separator_ || byte == end_of_input || is_line_break(byte);
}

bool CsvReader::next(Record& record) {
  const auto is_blank_field = [](const Field& field) { return trimmed(field.text, " ").empty(); };
  do {
    if (peek() == end_of_input) return false;
    read_record(record);
  } while (record.is_ended && std::ranges::all_of(record.fields, is_blank_field));
  return true;
}

void CsvReader::read_record(Record& record) {
  record_line_ = line_;
  record.fields.clear();
  int end = 0;
  do {
    if (record.fields.size() == most_fields) fail("the row has over 1,000 fields");
    read_field(record.fields.emplace_back());
    end = take();
  } while (end == separator_);
  if (end == '\r' && peek() == '\n') take();
  record.is_ended = end != end_of_input;
}

void CsvReader::read_field(Field& field) {
  while (peek() == ' ') take();  // A text that starts with a space has its mark before that.
  const bool quoted = peek() == '"';
  if (quoted) take();
  field.offset = offset_;
  if (quoted) {
    read_quoted(field.text);
    if (!is_at_field_end()) fail("text follows a closing quote");
  }
  while (!is_at_field_end()) field.text += static_cast<char>(take());
  if (field.text.starts_with(text_mark) &&
      needs_text_mark(std::string_view(field.text).substr(1))) {
    field.text.erase(0, 1);
    ++field.offset;
  }
}

void CsvReader::read_quoted(std::string& text) {
  for (int byte = take(); byte != end_of_input; byte = take()) {
    if (byte == '"' && peek() != '"') return;
    if (byte == '"') take();
    text += static_cast<char>(byte);
  }
}

void CsvReader::fail(std::string cause) const {
  throw InputError({.file = input_->name(), .line = record_line_, .cause = std::move(cause)});
}

std::optional<double> parse_decimal(std::string_view text) {
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  return parse_number<double>(with_point);
}

bool may_group_thousands(std::string_view number) {
  const std::size_t mark = number.find_first_of(".,");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && !number.starts_with('0') &&
         is_digits(number.substr(mark + 1));
}

}  // namespace satkit::batch
