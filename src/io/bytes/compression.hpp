#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

namespace satkit {

/// Compresses or decompresses one gzip, xz, lzma, bzip2 or zstd stream.
class Codec {
 public:
  enum class State { running, finished, damaged };

  /// How many first bytes `decompressor_for` needs, unless the input is shorter.
  static constexpr std::size_t signature_size = 10;
  /// Null if no compressed stream starts with these bytes.
  static std::unique_ptr<Codec> decompressor_for(std::string_view start);
  /// Null unless the name ends with .gz, .xz, .lzma, .bz2 or .zst. The levels are fast ones, as a
  /// solver waits while its proof is compressed.
  static std::unique_ptr<Codec> compressor_for(std::string_view name);

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  virtual std::string_view name() const = 0;
  /// Moves the starts of `input` and `output` past what it used and filled. Each is under 4 GiB.
  /// Only a compressor takes `is_last`, and its input is empty just then. Call again until it has
  /// finished.
  virtual State step(std::string_view& input, std::span<char>& output, bool is_last) = 0;
};

}  // namespace satkit
