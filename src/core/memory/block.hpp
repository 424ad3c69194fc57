#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace satkit {

enum class HugePages {
  when_written,  ///< For memory that is still to be filled.
  now,           ///< For a table that is filled already.
};

/// Asks the system to put a large block on huge pages, where it can. Filling it, and reading it at
/// random places, otherwise spend much of their time on page faults and translating addresses.
void ask_for_huge_pages(std::span<const std::byte> block, HugePages when);

/// Has this process give large tables back to the system when they are freed, where the C library
/// would keep them. For an executable's start: it lowers the peak, and no library may decide it.
void return_freed_tables();

/// Raw memory. Unlike a vector's, a large block grows without a second copy, costs nothing until it
/// is written, and goes back to the system when it is freed.
class Block {
 public:
  Block() = default;
  explicit Block(std::size_t size) { resize(size); }
  Block(Block&& other) noexcept { *this = std::move(other); }
  Block& operator=(Block&& other) noexcept {
    std::swap(bytes_, other.bytes_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Block();

  /// Keeps the contents, which may move.
  void resize(std::size_t size);

  std::byte* data() const { return bytes_; }
  std::size_t size() const { return size_; }

 private:
  std::byte* bytes_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace satkit
