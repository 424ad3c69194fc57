#include "io/bytes/csv_scanner.hpp"

#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

constexpr int end_of_csv = -1;

}  // namespace

CsvScanner::CsvScanner(std::string name, std::string_view start, Dialect dialect, ByteStream* rest)
    : name_(std::move(name)), unread_(start), dialect_(dialect), rest_(rest) {}

int CsvScanner::refill() {
  constexpr std::size_t piece = 1 << 14;
  if (rest_ == nullptr) return end_of_csv;
  buffer_.resize(0);
  buffer_.resize(rest_->read(buffer_.room(piece).first(piece)));
  unread_ = buffer_.view();
  return unread_.empty() ? end_of_csv : static_cast<unsigned char>(unread_.front());
}

int CsvScanner::take() {
  const int byte = peek();
  if (byte == end_of_csv) return byte;
  unread_.remove_prefix(1);
  ++offset_;
  if (byte == '\n' || (byte == '\r' && peek() != '\n')) ++line_;
  return byte;
}

void CsvScanner::skip(std::size_t byte_count) {
  for (; byte_count > 0; --byte_count) take();
}

bool CsvScanner::ends_field(int byte) const {
  return byte == separator() || byte == '\n' || byte == '\r' || byte == end_of_csv ||
         (byte == '\t' && separator() == ' ');
}

void CsvScanner::skip_spaces() {
  while (peek() == ' ' || (peek() == '\t' && separator() == ' ')) take();
}

bool CsvScanner::next(Record& record) {
  if (peek() == end_of_csv) return false;
  record_line_ = line_;
  record.flaw = Flaw::none;
  std::size_t count = 0;  // The fields of the last record are used again.
  for (bool has_more = true; has_more;) {
    if (count == dialect_.most_fields) fail(fmt::format("the row has over {} fields", count));
    if (count == record.fields.size()) record.fields.emplace_back();
    read_field(record.fields[count++], record.flaw);
    if (separator() == ' ') {
      skip_spaces();
      has_more = !ends_field(peek());
    } else {
      has_more = peek() == separator() && separator() != '\n';
      if (has_more) take();
    }
  }
  record.fields.resize(count);
  const int end = take();
  if (end == '\r' && peek() == '\n') take();
  record.is_ended = end != end_of_csv;
  return true;
}

void CsvScanner::read_field(Field& field, Flaw& flaw) {
  skip_spaces();
  const bool is_quoted = peek() == '"';
  if (is_quoted) take();
  field.text.clear();
  field.offset = offset_;
  if (!is_quoted) return read_bare(field.text);
  if (!read_quoted(field.text)) flaw = Flaw::open_quote;
  if (separator() != ' ') skip_spaces();
  if (!ends_field(peek())) flaw = Flaw::text_after_quote;
  read_bare(field.text);
}

void CsvScanner::read_bare(std::string& text) {
  while (!ends_field(peek())) {
    std::size_t size = 1;
    while (size < unread_.size() && !ends_field(static_cast<unsigned char>(unread_[size]))) ++size;
    text += unread_.substr(0, size);
    unread_.remove_prefix(size);
    offset_ += size;
  }
}

// Whether the quote is closed.
bool CsvScanner::read_quoted(std::string& text) {
  for (int byte = take(); byte != end_of_csv; byte = take()) {
    if (byte == '"' && peek() != '"') return true;
    if (byte == '"') take();
    text += static_cast<char>(byte);
  }
  return false;
}

void CsvScanner::fail(std::string cause) const {
  throw InputError({.file = name_, .line = record_line_, .cause = std::move(cause)});
}

bool may_group_thousands(std::string_view number) {
  const std::size_t mark = number.find_first_of(".,");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && !number.starts_with('0') &&
         is_digits(number.substr(mark + 1));
}

}  // namespace satkit
