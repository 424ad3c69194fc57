#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "core/work/pacer.hpp"
#include "io/bytes/byte_stream.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

using namespace std::string_view_literals;

// Enough to tell an encoding or another kind of file by.
constexpr std::size_t opening_size = 512;

struct WideEncoding {
  std::size_t unit_size;
  bool big_endian;
};

// Without a byte-order mark, the zero bytes of the first character tell.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xff\xfe")) return WideEncoding{2, false};
  if (bytes.starts_with("\xfe\xff")) return WideEncoding{2, true};
  if (bytes.size() < 4 || (bytes[0] == '\0') == (bytes[1] == '\0')) return std::nullopt;
  return WideEncoding{2, bytes[0] == '\0'};
}

std::optional<std::string_view> foreign_kind(std::string_view bytes) {
  constexpr auto signatures = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"PK\3\4", "a zip archive or an office document; unpack it, or save it as plain text"},
      {"7z\xbc\xaf", "a 7z archive; unpack it first"},
      {"\x1f\x9d", "a .Z file; unpack it first"},
      {"\x1f\x8b", "compressed twice; unpack it first"},
      {"\x28\xb5\x2f\xfd", "compressed twice; unpack it first"},
      {"%PDF-", "a PDF document; save its logic as plain text"},
      {"{\\rtf", "an RTF document; save it as plain text"},
      {"\xd0\xcf\x11\xe0", "an office document; save it as plain text"},
      {"version https://git-lfs", "a Git LFS pointer, not the file that it points to"},
      {"\0\0\0\0"sv, "binary data, not text"},
  });
  for (const auto& [signature, kind] : signatures) {
    if (bytes.starts_with(signature)) return kind;
  }
  constexpr std::size_t tar_mark = 257;
  if (bytes.size() > tar_mark && bytes.substr(tar_mark).starts_with("ustar") &&
      bytes[tar_mark - 1] == '\0') {
    return "a tar archive; unpack it first";
  }
  return std::nullopt;
}

bool needs_tidying(char byte) { return static_cast<signed char>(byte) <= 0 || byte == '\r'; }

// The start of `bytes` that needs no change, up to a megabyte.
std::string_view plain_start(std::string_view bytes) {
  constexpr std::size_t block = 64;
  bytes = bytes.substr(0, 1 << 20);
  std::size_t size = 0;
  for (; size + block <= bytes.size(); size += block) {
    // Without an early exit, so that the compiler uses vector instructions.
    unsigned char found = 0;
    for (std::size_t index = 0; index < block; ++index) {
      found |= static_cast<unsigned char>(needs_tidying(bytes[size + index]));
    }
    if (found != 0) break;
  }
  while (size < bytes.size() && !needs_tidying(bytes[size])) ++size;
  return bytes.substr(0, size);
}

bool is_utf8(std::string_view line) {
  for (std::size_t index = 0; index < line.size();) {
    const std::size_t size = character_at(&line[index]).size;
    if (size == 0) return false;
    index += size;
  }
  return true;
}

char32_t from_windows_1252(char byte) {
  constexpr std::u16string_view from_0x80 = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  static_assert(from_0x80.size() == 32);
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? char32_t{from_0x80[code - 0x80U]} : char32_t{code};
}

// What was typed where a word processor or a PDF has this character.
std::string typed_form_of(char32_t code) {
  if (code < 0x80) return to_utf8(code);
  const auto among = [code](std::u32string_view codes) { return codes.find(code) != codes.npos; };
  if (among(U"\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uFE58\uFE63")) return "-";
  if (among(U"\u00A0\u202F\u205F\u3000") || (code >= 0x2000 && code <= 0x200A)) return " ";
  if (among(U"\u200B\u200E\u200F\u202A\u202B\u202C\u2060\uFEFF")) return "";
  if (among(U"\u0085\u2028\u2029")) return "\n";
  if (among(U"\u2019\u2032")) return "'";
  if (among(U"\u201C\u201D\u201E")) return "\"";
  if (among(U"\u02DC\u223C")) return "~";
  if (code == 0xFFE2) return "¬";
  if (code >= 0xFF01 && code <= 0xFF5E) return to_utf8(code - 0xFF01 + '!');  // Full-width forms.
  constexpr std::array ligatures{"ff", "fi", "fl", "ffi", "ffl"};
  if (code >= 0xFB00 && code < 0xFB00 + ligatures.size()) return ligatures[code - 0xFB00];
  return to_utf8(code);
}

// Some PDFs give a soft hyphen for a minus. Inside a word it is unclear, so readers refuse it.
bool is_soft_minus(char32_t code, char32_t before) {
  return code == 0xAD && !is_name_character(before);
}

enum class Typography { replaced, kept };

class Decoder {
 public:
  Decoder(const std::string& name, const Limits& limits,
          Typography typography = Typography::replaced, Gap left_out = {})
      : name_(name), pacer_(limits), typography_(typography), left_out_(left_out) {}

  Bytes decode(Bytes bytes) {
    if (const auto encoding = wide_encoding_of(bytes.view())) {
      bytes = narrow(bytes.view(), *encoding);
    }
    // DOS editors end a file with Ctrl-Z.
    while (bytes.view().ends_with('\x1a')) bytes.resize(bytes.size() - 1);
    tidy(bytes);
    return bytes;
  }

  Bytes narrow(std::string_view bytes, WideEncoding encoding) {
    const auto next_unit = [&] {
      if (bytes.size() < encoding.unit_size)
        fail(0, "the file is binary data, or UTF-16 cut short");
      char32_t unit = 0;
      for (std::size_t index = 0; index < encoding.unit_size; ++index) {
        const char byte = bytes[encoding.big_endian ? index : encoding.unit_size - 1 - index];
        unit = (unit << 8) | static_cast<unsigned char>(byte);
      }
      bytes.remove_prefix(encoding.unit_size);
      return unit;
    };
    Bytes text;
    while (!bytes.empty()) {
      char32_t code = next_unit();
      if (code >= 0xD800 && code < 0xDC00) {
        const char32_t low = next_unit();
        if (low >= 0xDC00 && low < 0xE000) code = 0x10000 + ((code - 0xD800) << 10) + low - 0xDC00;
      }
      if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        fail(0, "the file is binary data, or damaged UTF-16");
      }
      text.append(to_utf8(code));
      pace(1);
    }
    return text;
  }

 private:
  // In place: what is written trails what is read, and plain text that need not move is only seen.
  void tidy(Bytes& bytes) {
    std::size_t read = 0;
    std::size_t written = 0;
    const auto replace = [&](std::size_t count, std::string_view text) {
      read += count;
      if (written + text.size() > read) read += open_gap(bytes, read, text.size());
      if (text.data() != bytes.data() + written) {
        std::memmove(bytes.data() + written, text.data(), text.size());
      }
      written += text.size();
      pace(count / 8 + 1);
    };
    while (read < bytes.size()) {
      const std::string_view rest = bytes.view().substr(read);
      if (const std::string_view plain = plain_start(rest); !plain.empty()) {
        replace(plain.size(), plain);
      } else if (rest.front() == '\r') {
        // Converting CRLF once more gives CR CR LF.
        replace(rest.starts_with("\r\n") ? 2 : rest.starts_with("\r\r\n") ? 3 : 1, "\n");
      } else if (rest.front() == '\0') {
        const auto lines = std::ranges::count(bytes.view().substr(0, written), '\n');
        fail(left_out_.true_line(static_cast<std::size_t>(lines) + 1),
             "a zero byte: this is binary data, not text");
      } else {
        const std::string_view line = rest.substr(0, std::strcspn(place_of(rest), "\r\n"));
        replace(line.size(), convert_line(line, written == 0 ? ' ' : bytes.data()[written - 1]));
      }
    }
    bytes.resize(written);
  }

  // Each gap is larger than all before it, so the text is moved but a few times.
  std::size_t open_gap(Bytes& bytes, std::size_t at, std::size_t least) {
    gap_ = 2 * gap_ + least;
    bytes.room(gap_);
    std::memmove(bytes.data() + at + gap_, bytes.data() + at, bytes.size() - at);
    bytes.resize(bytes.size() + gap_);
    return gap_;
  }

  // Line by line, as an old comment may stand in a file that is otherwise UTF-8.
  std::string convert_line(std::string_view line, char byte_before) {
    constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
    if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
    const bool legacy = !is_utf8(line);
    std::string text;
    char32_t before = static_cast<unsigned char>(byte_before);
    while (!line.empty()) {
      const Character next =
          legacy ? Character{from_windows_1252(line.front()), 1} : character_at(place_of(line));
      const bool is_minus = is_soft_minus(next.code, before);
      text += typography_ == Typography::kept ? to_utf8(next.code)
              : is_minus                      ? "-"
                                              : typed_form_of(next.code);
      before = next.code;
      line.remove_prefix(next.size);
      pace(1);
    }
    return text;
  }

  void pace(std::size_t work) {
    if (pacer_.should_stop(work)) throw Interrupted();
  }

  [[noreturn]] void fail(std::size_t line, std::string cause) const {
    throw InputError({.file = name_, .line = line, .cause = std::move(cause)});
  }

  const std::string& name_;
  Pacer pacer_;
  Typography typography_;
  Gap left_out_;
  std::size_t gap_ = 0;
};

void read_opening(ByteStream& stream, Bytes& bytes, std::size_t enough) {
  stream.read_into(bytes, std::max(enough, opening_size));
  if (const auto kind = foreign_kind(bytes.view())) {
    throw InputError({.file = stream.name(), .cause = fmt::format("the file is {}", *kind)});
  }
}

Bytes read_whole(ByteStream& stream, Bytes bytes = Bytes()) {
  read_opening(stream, bytes, 0);
  stream.read_into(bytes);
  return bytes;
}

}  // namespace

bool read_start_as_utf8(ByteStream& stream, Bytes& bytes, std::size_t enough) {
  read_opening(stream, bytes, enough);
  const auto encoding = wide_encoding_of(bytes.view());
  if (!encoding) return false;
  stream.read_into(bytes);
  const Limits none;
  bytes = Decoder(stream.name(), none).narrow(bytes.view(), *encoding);
  return true;
}

Bytes read_text(ByteStream& stream, const Limits& limits, Bytes bytes, Gap gap) {
  return Decoder(stream.name(), limits, Typography::replaced, gap)
      .decode(read_whole(stream, std::move(bytes)));
}

Bytes read_table_text(ByteStream& stream, const Limits& limits) {
  return Decoder(stream.name(), limits, Typography::kept).decode(read_whole(stream));
}

std::string as_typed(const std::string& text) {
  std::string typed;
  char32_t before = ' ';
  for (std::size_t place = 0; place < text.size();) {
    const Character next = character_at(&text[place]);
    const char32_t code = next.size == 0 ? from_windows_1252(text[place]) : next.code;
    // By what comes out before it, so that a KB that is saved with the text reads it the same.
    const std::string part = is_soft_minus(code, before) ? "-" : typed_form_of(code);
    if (!part.empty()) before = character_at(part.c_str()).code;
    typed += part;
    place += std::max<std::size_t>(next.size, 1);
  }
  return typed;
}

}  // namespace satkit
