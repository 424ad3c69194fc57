#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/bytes/byte_stream.hpp"

namespace satkit {

/// Splits text into the records and fields of RFC 4180, with any separator and any line ends.
class CsvScanner {
 public:
  struct Dialect {
    /// A space stands for any run of blanks, and a line's end for no separator.
    char separator = ',';
    std::size_t most_fields = 0;
  };
  struct Field {
    std::string text;          ///< Without its quotes, and the spaces before it.
    std::uint64_t offset = 0;  ///< Of the text's first byte in the input.

    bool is_blank() const { return text.find_first_not_of(" \t") == std::string::npos; }
  };
  /// These are left to the caller, who may be trying a separator, or expect a cut file.
  enum class Flaw { none, open_quote, text_after_quote };
  struct Record {
    std::vector<Field> fields;
    bool is_ended = false;  ///< By a line break, which a write that was cut short lacks.
    Flaw flaw = Flaw::none;
  };

  /// Reads `start`, and then `rest` if there is one. Both must outlive it.
  CsvScanner(std::string name, std::string_view start, Dialect dialect, ByteStream* rest = nullptr);

  char separator() const { return dialect_.separator; }
  /// The bytes read so far.
  std::uint64_t offset() const { return offset_; }
  /// Where the last record starts.
  std::size_t line() const { return record_line_; }

  void skip(std::size_t byte_count);
  /// False at the end of the input. An empty line is a record of one empty field.
  bool next(Record& record);
  /// Throws `InputError` about the last record.
  [[noreturn]] void fail(std::string cause) const;

 private:
  int peek() { return unread_.empty() ? refill() : static_cast<unsigned char>(unread_.front()); }
  int refill();
  int take();
  bool ends_field(int byte) const;
  void skip_spaces();
  void read_field(Field& field, Flaw& flaw);
  void read_bare(std::string& text);
  bool read_quoted(std::string& text);

  std::string name_;
  std::string_view unread_;
  Dialect dialect_;
  ByteStream* rest_;
  Bytes buffer_;
  std::uint64_t offset_ = 0;
  std::size_t line_ = 1;
  std::size_t record_line_ = 1;
};

/// Whether it is like `1,234` or `60.000`, whose value depends on the country.
bool may_group_thousands(std::string_view number);

}  // namespace satkit
