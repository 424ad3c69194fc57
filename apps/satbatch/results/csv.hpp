#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/text/strings.hpp"
#include "io/bytes/byte_stream.hpp"
#include "io/bytes/csv_scanner.hpp"

namespace satkit::batch {

/// Text as a field of RFC 4180. What a spreadsheet would take for a formula gets a `'` before it.
std::string csv_field(std::string_view text);

/// Reads what `csv_field` wrote, and what a spreadsheet makes of it, one record at a time. Blank
/// ones are passed over.
class CsvReader {
 public:
  using Field = CsvScanner::Field;
  using Record = CsvScanner::Record;

  /// Starts at the header, which is the first line to hold `heading`, a word in lower case.
  CsvReader(ByteStream& input, std::string_view heading);

  char separator() const { return scanner_->separator(); }
  /// Whether fields end with commas, and offsets are places in the file.
  bool is_as_written() const { return is_as_written_; }
  /// Whether there is text above the header.
  bool has_title() const { return has_title_; }

  /// False at the end of the input.
  bool next(Record& record);

  /// The bytes read so far.
  std::uint64_t offset() const { return scanner_->offset(); }
  /// Throws `InputError` about the last record.
  [[noreturn]] void fail(std::string cause) const { scanner_->fail(std::move(cause)); }

 private:
  Bytes start_;
  std::unique_ptr<CsvScanner> scanner_;
  bool is_as_written_ = true;
  bool has_title_ = false;
};

/// A number with a decimal point or a decimal comma.
std::optional<double> parse_decimal(std::string_view text);

}  // namespace satkit::batch
