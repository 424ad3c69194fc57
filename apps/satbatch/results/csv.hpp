#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/strings.hpp"
#include "io/bytes/byte_stream.hpp"

namespace satkit::batch {

/// Text as a field of RFC 4180. What a spreadsheet would take for a formula gets a `'` before it.
std::string csv_field(std::string_view text);

/// Reads what `csv_field` wrote, and what a spreadsheet makes of it, one record at a time. Blank
/// ones are passed over.
class CsvReader {
 public:
  struct Field {
    std::string text;
    std::uint64_t offset = 0;  ///< Of the text's first byte in the input.
  };
  struct Record {
    std::vector<Field> fields;
    bool is_ended = false;  ///< By a line break, which a write that was cut short lacks.
  };

  /// Starts at the header, which is the first line to hold `heading`, a word in lower case.
  CsvReader(ByteStream& input, std::string_view heading);

  char separator() const { return separator_; }
  /// Whether fields end with commas, and offsets are places in the file.
  bool is_as_written() const { return is_as_written_; }
  /// Whether there is text above the header.
  bool has_title() const { return has_title_; }

  /// False at the end of the input.
  bool next(Record& record);

  /// The bytes read so far.
  std::uint64_t offset() const { return offset_; }
  /// Throws `InputError` about the last record.
  [[noreturn]] void fail(std::string cause) const;

 private:
  void go_to_header(std::string_view heading);
  int peek();
  int take();
  bool is_at_field_end();
  void read_record(Record& record);
  void read_field(Field& field);
  void read_quoted(std::string& text);

  ByteStream* input_;
  Bytes buffer_;
  std::string_view unread_;
  char separator_ = ',';
  bool is_as_written_ = true;
  bool has_title_ = false;
  std::uint64_t offset_ = 0;
  std::size_t line_ = 1;
  std::size_t record_line_ = 1;
};

/// A number with a decimal point or a decimal comma.
std::optional<double> parse_decimal(std::string_view text);
/// Whether it is like `1,234` or `60.000`, whose value depends on the country.
bool may_group_thousands(std::string_view number);

}  // namespace satkit::batch
