#include "io/bytes/compression.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <cstdint>
#include <new>

#include "core/text/characters.hpp"

namespace satkit {
namespace {

using namespace std::string_view_literals;

enum class Direction { compress, decompress };

// Three of the libraries name the members of their streams alike.
template <typename Stream, typename Step>
auto run_step(Stream& stream, std::string_view& input, std::span<char>& output, Step step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
  stream.avail_in = static_cast<unsigned>(input.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_out = static_cast<unsigned>(output.size());
  const auto status = step();
  input.remove_prefix(input.size() - stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

// Apart from damaged input, these libraries fail for want of memory alone.
void require_memory(bool has_worked) {
  if (!has_worked) throw std::bad_alloc();
}

class Gzip final : public Codec {
 public:
  explicit Gzip(Direction direction) : compresses_(direction == Direction::compress) {
    constexpr int level = 3;
    constexpr int memory_level = 8;
    constexpr int window_with_gzip_header = MAX_WBITS + 16;
    const int status = compresses_
                           ? deflateInit2(&stream_, level, Z_DEFLATED, window_with_gzip_header,
                                          memory_level, Z_DEFAULT_STRATEGY)
                           : inflateInit2(&stream_, window_with_gzip_header);
    require_memory(status == Z_OK);
  }
  ~Gzip() override { compresses_ ? deflateEnd(&stream_) : inflateEnd(&stream_); }

  std::string_view name() const override { return "gzip"; }
  State step(std::string_view& input, std::span<char>& output, bool is_last) override {
    const int status = run_step(stream_, input, output, [&] {
      return (compresses_ ? deflate : inflate)(&stream_, is_last ? Z_FINISH : Z_NO_FLUSH);
    });
    require_memory(status != Z_MEM_ERROR);
    if (status == Z_STREAM_END) return State::finished;
    return status == Z_OK || status == Z_BUF_ERROR ? State::running : State::damaged;
  }

 private:
  bool compresses_;
  z_stream stream_{};
};

class Xz final : public Codec {
 public:
  enum class Container { xz, lzma };

  Xz(Direction direction, Container container) : is_xz_(container == Container::xz) {
    require_memory((direction == Direction::compress ? start_encoder() : start_decoder()) ==
                   LZMA_OK);
  }
  ~Xz() override { lzma_end(&stream_); }

  std::string_view name() const override { return is_xz_ ? "xz" : "lzma"; }
  State step(std::string_view& input, std::span<char>& output, bool is_last) override {
    const lzma_ret status = run_step(stream_, input, output, [&] {
      return lzma_code(&stream_, is_last ? LZMA_FINISH : LZMA_RUN);
    });
    require_memory(status != LZMA_MEM_ERROR);
    if (status == LZMA_STREAM_END) return State::finished;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? State::running : State::damaged;
  }

 private:
  lzma_ret start_encoder() {
    constexpr std::uint32_t level = 1;
    if (is_xz_) return lzma_easy_encoder(&stream_, level, LZMA_CHECK_CRC64);
    lzma_options_lzma options{};
    lzma_lzma_preset(&options, level);
    return lzma_alone_encoder(&stream_, &options);
  }

  lzma_ret start_decoder() {
    // Above the largest dictionary that the encoder makes, which is 1.5 GiB.
    constexpr std::uint64_t most_memory = 2'000'000'000;
    return is_xz_ ? lzma_stream_decoder(&stream_, most_memory, 0)
                  : lzma_alone_decoder(&stream_, most_memory);
  }

  bool is_xz_;
  lzma_stream stream_{};
};

class Bzip2 final : public Codec {
 public:
  explicit Bzip2(Direction direction) : compresses_(direction == Direction::compress) {
    constexpr int block_size = 9;  // Smaller blocks are hardly faster.
    const int status = compresses_ ? BZ2_bzCompressInit(&stream_, block_size, 0, 0)
                                   : BZ2_bzDecompressInit(&stream_, 0, 0);
    require_memory(status == BZ_OK);
  }
  ~Bzip2() override { compresses_ ? BZ2_bzCompressEnd(&stream_) : BZ2_bzDecompressEnd(&stream_); }

  std::string_view name() const override { return "bzip2"; }
  State step(std::string_view& input, std::span<char>& output, bool is_last) override {
    const int status = run_step(stream_, input, output, [&] {
      return compresses_ ? BZ2_bzCompress(&stream_, is_last ? BZ_FINISH : BZ_RUN)
                         : BZ2_bzDecompress(&stream_);
    });
    require_memory(status != BZ_MEM_ERROR);
    if (status == BZ_STREAM_END) return State::finished;
    return status >= BZ_OK ? State::running : State::damaged;
  }

 private:
  bool compresses_;
  bz_stream stream_{};
};

class Zstd final : public Codec {
 public:
  explicit Zstd(Direction direction) {
    if (direction == Direction::compress) {
      encoder_.reset(ZSTD_createCCtx());
      require_memory(encoder_ != nullptr);
      ZSTD_CCtx_setParameter(encoder_.get(), ZSTD_c_checksumFlag, 1);
    } else {
      decoder_.reset(ZSTD_createDCtx());
      require_memory(decoder_ != nullptr);
      // So that what `zstd --long=31` wrote is read.
      const int widest = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
      ZSTD_DCtx_setParameter(decoder_.get(), ZSTD_d_windowLogMax, widest);
    }
  }

  std::string_view name() const override { return "zstd"; }
  State step(std::string_view& input, std::span<char>& output, bool is_last) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const ZSTD_EndDirective ending = is_last ? ZSTD_e_end : ZSTD_e_continue;
    const std::size_t left = encoder_ ? ZSTD_compressStream2(encoder_.get(), &to, &from, ending)
                                      : ZSTD_decompressStream(decoder_.get(), &to, &from);
    input.remove_prefix(from.pos);
    output = output.subspan(to.pos);
    require_memory(ZSTD_getErrorCode(left) != ZSTD_error_memory_allocation);
    if (ZSTD_isError(left) != 0) return State::damaged;
    return left == 0 && (decoder_ || is_last) ? State::finished : State::running;
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> encoder_{nullptr, ZSTD_freeCCtx};
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> decoder_{nullptr, ZSTD_freeDCtx};
};

// The second mark is that of a frame to be skipped, with which pzstd begins.
bool starts_zstd(std::string_view start) {
  return start.starts_with("\x28\xb5\x2f\xfd") ||
         (start.size() >= 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18");
}

// "BZh" alone could start a name, so the mark of the first block, or of the end, must follow.
bool starts_bzip2(std::string_view start) {
  if (start.size() < 4 || !start.starts_with("BZh") || start[3] < '1' || start[3] > '9') {
    return false;
  }
  const std::string_view mark = start.substr(4, 6);
  return "1AY&SY"sv.starts_with(mark) || "\x17\x72\x45\x38\x50\x90"sv.starts_with(mark);
}

}  // namespace

std::unique_ptr<Codec> Codec::decompressor_for(std::string_view start) {
  using enum Direction;
  if (start.starts_with("\x1f\x8b")) return std::make_unique<Gzip>(decompress);
  if (start.starts_with("\xfd\x37zX")) return std::make_unique<Xz>(decompress, Xz::Container::xz);
  if (start.starts_with("\x5d\0\0"sv)) return std::make_unique<Xz>(decompress, Xz::Container::lzma);
  if (starts_bzip2(start)) return std::make_unique<Bzip2>(decompress);
  if (starts_zstd(start)) return std::make_unique<Zstd>(decompress);
  return nullptr;
}

std::unique_ptr<Codec> Codec::compressor_for(std::string_view name) {
  using enum Direction;
  const std::size_t dot = name.rfind('.');
  const std::string_view ending = dot == std::string_view::npos ? "" : name.substr(dot);
  if (is_word(ending, ".gz")) return std::make_unique<Gzip>(compress);
  if (is_word(ending, ".xz")) return std::make_unique<Xz>(compress, Xz::Container::xz);
  if (is_word(ending, ".lzma")) return std::make_unique<Xz>(compress, Xz::Container::lzma);
  if (is_word(ending, ".bz2")) return std::make_unique<Bzip2>(compress);
  if (is_word(ending, ".zst")) return std::make_unique<Zstd>(compress);
  return nullptr;
}

}  // namespace satkit
