#include "io/bytes/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <new>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/memory/block.hpp"
#include "io/bytes/compression.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

constexpr std::size_t fetch_size = 1 << 16;
// The limits are heeded after each step.
constexpr std::size_t largest_step = 1 << 20;
// A small file that unpacks without end is refused long before it fills the memory or the day.
constexpr std::uint64_t unchecked_expansion = std::uint64_t{256} << 20;
constexpr std::uint64_t max_expansion_ratio = 500;

}  // namespace

void Bytes::append(std::string_view bytes) {
  std::copy(bytes.begin(), bytes.end(), room(bytes.size()).begin());
  resize(size_ + bytes.size());
}

std::span<char> Bytes::room(std::size_t least) {
  if (!data_ || capacity_ - size_ < least) {
    const std::size_t capacity = std::max(size_ + least, capacity_ + capacity_ / 2);
    auto* const grown = static_cast<char*>(std::realloc(data_.get(), capacity + padding));
    if (grown == nullptr) throw std::bad_alloc();
    std::ignore = data_.release();
    data_.reset(grown);
    capacity_ = capacity;
    ask_for_huge_pages(std::as_bytes(std::span(grown, capacity + padding)),
                       HugePages::when_written);
  }
  return {data_.get() + size_, capacity_ - size_};
}

void Bytes::resize(std::size_t size) {
  size_ = size;
  std::fill_n(data_.get() + size_, padding, '\0');
}

ByteStream::ByteStream(const std::string& path, Limits limits)
    : name_(path == "-" ? "<stdin>" : path), limits_(std::move(limits)) {
  // Without O_NONBLOCK, opening a named pipe waits for its writer and cannot heed the limits.
  if (path != "-") file_ = Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  descriptor_ = path == "-" ? STDIN_FILENO : file_.get();
  if (descriptor_ < 0) fail(fmt::format("cannot open the file: {}", std::strerror(errno)));
  struct stat status{};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    file_size_ = static_cast<std::uint64_t>(status.st_size);
  }
}

ByteStream::ByteStream(std::string_view bytes, std::string name, Limits limits)
    : name_(std::move(name)),
      limits_(std::move(limits)),
      file_size_(bytes.size()),
      memory_(bytes) {}

ByteStream::~ByteStream() = default;

std::size_t ByteStream::read(std::span<char> buffer) {
  if (limits_.reached()) throw Interrupted();
  if (!std::exchange(started_, true)) {
    fetch(Codec::signature_size);
    decompressor_ = Codec::decompressor_for(unused_);
    packed_ = decompressor_ != nullptr;
  }
  buffer = buffer.first(std::min(buffer.size(), largest_step));
  return packed_ ? read_packed(buffer) : read_plain(buffer);
}

void ByteStream::read_into(Bytes& bytes, std::size_t enough) {
  while (bytes.size() < enough) {
    std::size_t wanted = 4096;
    if (started_ && !packed_ && file_size_ > raw_count_) {
      require_within_limits(file_size_);
      wanted += unused_.size() + file_size_ - raw_count_;
    }
    const std::size_t count = read(bytes.room(wanted));
    bytes.resize(bytes.size() + count);
    if (count == 0) return;
    require_within_limits(bytes.size());
    if (limits_.on_progress) limits_.on_progress({bytes.size(), "bytes read"});
  }
}

std::size_t ByteStream::read_plain(std::span<char> buffer) {
  if (unused_.empty()) return read_raw(buffer);
  const std::size_t count = unused_.copy(buffer.data(), buffer.size());
  unused_.remove_prefix(count);
  return count;
}

std::size_t ByteStream::read_packed(std::span<char> buffer) {
  std::span<char> room = buffer;
  while (room.size() == buffer.size() && (decompressor_ || start_next_stream())) {
    const bool has_input = fetch(1);
    const Codec::State state = decompressor_->step(unused_, room, false);
    if (state == Codec::State::finished) {
      decompressor_.reset();
    } else if (state == Codec::State::damaged) {
      fail(fmt::format("the {} data is damaged", decompressor_->name()));
    } else if (!has_input && room.size() == buffer.size()) {
      fail(fmt::format("the {} data ends too soon: the file is cut short", decompressor_->name()));
    }
  }
  unpacked_count_ += buffer.size() - room.size();
  if (unpacked_count_ > unchecked_expansion && unpacked_count_ / max_expansion_ratio > raw_count_) {
    fail(fmt::format("the file unpacks past the limit of {} times its size; unpack it first",
                     max_expansion_ratio));
  }
  return buffer.size() - room.size();
}

// Streams may be joined, and padded with zeros.
bool ByteStream::start_next_stream() {
  while (fetch(1) && unused_.front() == '\0') unused_.remove_prefix(1);
  if (unused_.empty()) return false;
  fetch(Codec::signature_size);
  decompressor_ = Codec::decompressor_for(unused_);
  if (!decompressor_) fail("the file is damaged: other bytes follow the compressed data");
  return true;
}

// Whether `least` unused bytes could be had.
bool ByteStream::fetch(std::size_t least) {
  if (unused_.size() >= least) return true;
  if (!unused_.empty()) std::memmove(fetched_.data(), unused_.data(), unused_.size());
  fetched_.resize(unused_.size());
  while (fetched_.size() < least && !ended_) {
    const std::size_t count = read_raw(fetched_.room(fetch_size));
    fetched_.resize(fetched_.size() + count);
  }
  unused_ = fetched_.view();
  return unused_.size() >= least;
}

std::size_t ByteStream::read_raw(std::span<char> buffer) {
  if (ended_) return 0;
  ssize_t count = -1;
  if (descriptor_ < 0) {
    count = static_cast<ssize_t>(memory_.copy(buffer.data(), buffer.size()));
    memory_.remove_prefix(static_cast<std::size_t>(count));
  }
  while (count < 0) {
    wait_for_input();
    count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) {
      fail(fmt::format("cannot read the file: {}", std::strerror(errno)));
    }
  }
  ended_ = count == 0;
  raw_count_ += static_cast<std::uint64_t>(count);
  return static_cast<std::size_t>(count);
}

void ByteStream::wait_for_input() const {
  constexpr int milliseconds = 50;
  pollfd request{descriptor_, POLLIN, 0};
  do {
    if (limits_.reached()) throw Interrupted();
  } while (file_size_ == 0 && poll(&request, 1, milliseconds) <= 0);
}

void ByteStream::require_within_limits(std::uint64_t size) const {
  if (size > max_input_bytes) {
    fail(fmt::format("the input is past the limit of {} GiB", max_input_bytes >> 30));
  }
}

void ByteStream::fail(std::string cause) const {
  throw InputError({.file = name_, .cause = std::move(cause)});
}

}  // namespace satkit
