#include "io/bytes/bytes.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <tuple>

#include "core/memory/huge_pages.hpp"

namespace satkit {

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

}  // namespace satkit
