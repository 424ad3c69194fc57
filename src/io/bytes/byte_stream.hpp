#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "io/bytes/descriptor.hpp"
#include "satkit/limits.hpp"

namespace satkit {

class Codec;

/// A buffer that grows without being cleared or, if large, copied. Zeros follow its end, so that a
/// scanner may look ahead without a test.
class Bytes {
 public:
  static constexpr std::size_t padding = 16;

  explicit Bytes(std::string_view bytes = {}) { append(bytes); }

  std::size_t size() const { return size_; }
  char* data() { return data_.get(); }
  std::string_view view() const { return {data_.get(), size_}; }

  void append(std::string_view bytes);
  /// All the room after the end, at least `least` bytes. Fill some, then `resize`.
  std::span<char> room(std::size_t least);
  /// `size` is within the room that there is.
  void resize(std::size_t size);

 private:
  struct Free {
    void operator()(char* data) const { std::free(data); }
  };

  std::unique_ptr<char, Free> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The most bytes that are read whole, after decompression. A stream may be longer.
inline constexpr std::uint64_t max_input_bytes = std::uint64_t{16} << 30;

/// The bytes of a file, a pipe or memory, decompressed if their content asks for it.
/// Throws `InputError` if they are unreadable, damaged or cut, and `Interrupted` at the limits.
class ByteStream {
 public:
  /// "-" is standard input.
  explicit ByteStream(const std::string& path, Limits limits = {});
  /// `bytes` must outlive the stream.
  ByteStream(std::string_view bytes, std::string name, Limits limits);
  ~ByteStream();

  /// For messages: the path, or "<stdin>".
  const std::string& name() const { return name_; }

  /// Whether the bytes that were read had been compressed.
  bool is_packed() const { return packed_; }

  /// How many bytes there are in all, or 0 if that is unknown. Reading must have begun.
  std::uint64_t known_size() const { return packed_ ? 0 : file_size_; }

  /// Fills the start of `buffer`, which is not empty, and returns how much: 0 only at the end.
  std::size_t read(std::span<char> buffer);
  /// Appends what is left, or stops once `bytes` has `enough`.
  void read_into(Bytes& bytes, std::size_t enough = SIZE_MAX);

 private:
  std::size_t read_plain(std::span<char> buffer);
  std::size_t read_packed(std::span<char> buffer);
  bool start_next_stream();
  bool fetch(std::size_t least);
  std::size_t read_raw(std::span<char> buffer);
  void wait_for_input() const;
  void require_within_limits(std::uint64_t size) const;
  [[noreturn]] void fail(std::string cause) const;

  std::string name_;
  Limits limits_;
  Descriptor file_;              // None for standard input or memory.
  int descriptor_ = -1;          // -1 for memory.
  std::uint64_t file_size_ = 0;  // 0 where it is unknown.
  std::string_view memory_;      // What is left of bytes in memory.
  std::uint64_t raw_count_ = 0;
  std::uint64_t unpacked_count_ = 0;
  bool started_ = false;
  bool ended_ = false;
  bool packed_ = false;
  Bytes fetched_;
  std::string_view unused_;              // The end of `fetched_`.
  std::unique_ptr<Codec> decompressor_;  // Null between streams.
};

/// For text whose every byte counts: reads `enough` of the stream's start into `bytes`. UTF-16 and
/// UTF-32 are read whole and made UTF-8, which gives true. Throws `InputError` if it is no text.
bool read_start_as_utf8(ByteStream& stream, Bytes& bytes, std::size_t enough);

/// Lines that were read on the way in, and are left out of a text.
struct Gap {
  std::size_t first_line = 0;
  std::size_t line_count = 0;

  /// The number in the file of a line of the text.
  std::size_t true_line(std::size_t line) const {
    return line < first_line ? line : line + line_count;
  }
};

/// The whole stream as the readers want it: UTF-8 without zero bytes, with LF line ends, and with
/// ASCII in place of typographic dashes and spaces. Throws `InputError` if it is no text.
/// `bytes` are those that have been read already, but for the gap.
Bytes read_text(ByteStream& stream, const Limits& limits, Bytes bytes = Bytes(), Gap gap = {});
/// The same without the change to ASCII, which could turn a cell's text into a separator or a
/// quote.
Bytes read_table_text(ByteStream& stream, const Limits& limits);
/// Makes that change to some UTF-8.
std::string as_typed(const std::string& text);

}  // namespace satkit
