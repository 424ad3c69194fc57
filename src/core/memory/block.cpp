#include "core/memory/block.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#if defined(__SANITIZE_THREAD__)
#define SATKIT_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define SATKIT_THREAD_SANITIZER
#endif
#endif

namespace satkit {

namespace {

constexpr int least_mapped = 1 << 18;

bool is_mapped(std::size_t size) { return size >= least_mapped; }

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

void return_freed_tables() {
#ifdef M_MMAP_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, least_mapped);
#endif
}

void ask_for_huge_pages([[maybe_unused]] std::span<const std::byte> block,
                        [[maybe_unused]] HugePages when) {
#ifdef MADV_HUGEPAGE
  constexpr int collapse = 25;  // MADV_COLLAPSE of Linux 6.1, which older headers lack.
  constexpr std::size_t least_size = 4 << 20;
  if (block.size() < least_size) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block.data()) % page;
  madvise(const_cast<std::byte*>(block.data()) - offset, block.size() + offset,
          when == HugePages::now ? collapse : MADV_HUGEPAGE);
#endif
}

}  // namespace satkit
