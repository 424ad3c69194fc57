#include "core/memory/huge_pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

namespace satkit {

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
