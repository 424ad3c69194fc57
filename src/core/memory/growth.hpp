#pragma once

#include <cstddef>
#include <vector>

namespace satkit {

/// For a list that grows by much at a time. To touch fresh pages costs more than to fill them, and
/// room that is never used costs nothing, so while the list is small it moves seldom.
template <typename Entry>
void grow_ahead(std::vector<Entry>& list, std::size_t added) {
  constexpr std::size_t most_bytes = std::size_t{4} << 20;
  const std::size_t needed = list.size() + added;
  if (needed > list.capacity() && needed * sizeof(Entry) <= most_bytes) list.reserve(8 * needed);
}

}  // namespace satkit
