#include "core/memory/block.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

#include "core/memory/huge_pages.hpp"

#if defined(__SANITIZE_THREAD__)
#define SATKIT_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define SATKIT_THREAD_SANITIZER
#endif
#endif

namespace satkit {

namespace {

bool is_mapped(std::size_t size) { return size >= 1 << 18; }

std::byte* checked_mapping(void* bytes, std::size_t size) {
  if (bytes == MAP_FAILED) throw std::bad_alloc();
  // A huge page is committed whole, which a smaller block would show in its memory.
  if (size >= 8 << 20) {
    ask_for_huge_pages({static_cast<std::byte*>(bytes), size}, HugePages::when_written);
  }
  return static_cast<std::byte*>(bytes);
}

std::byte* allocate_bytes(std::size_t size) {
  if (!is_mapped(size)) return new std::byte[size];
  return checked_mapping(
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), size);
}

}  // namespace

Block::~Block() {
  if (is_mapped(size_)) {
    munmap(bytes_, size_);
  } else {
    delete[] bytes_;
  }
}

void Block::resize(std::size_t size) {
// The thread sanitizer does not follow a mapping that moves.
#if defined(MREMAP_MAYMOVE) && !defined(SATKIT_THREAD_SANITIZER)
  if (is_mapped(size_) && is_mapped(size)) {
    bytes_ = checked_mapping(mremap(bytes_, size_, size, MREMAP_MAYMOVE), size);
    size_ = size;
    return;
  }
#endif
  Block resized;
  resized.bytes_ = allocate_bytes(size);
  resized.size_ = size;
  std::copy_n(bytes_, std::min(size, size_), resized.bytes_);
  *this = std::move(resized);
}

}  // namespace satkit
