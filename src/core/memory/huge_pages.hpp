#pragma once

#include <cstddef>
#include <span>

namespace satkit {

enum class HugePages {
  when_written,  ///< For memory that is still to be filled.
  now,           ///< For a table that is filled already.
};

/// Asks the system to put a large block on huge pages, where it can. Filling it, and reading it at
/// random places, otherwise spend much of their time on page faults and translating addresses.
void ask_for_huge_pages(std::span<const std::byte> block, HugePages when);

}  // namespace satkit
