#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace satkit {

/// Calls `visit` with each subset of `size` of the numbers below `count`, in ascending order.
/// The subsets come in colexicographic order: {0, 1}, {0, 2}, {1, 2}, {0, 3}...
template <typename Visit>
void for_each_subset(std::size_t count, std::size_t size, Visit visit) {
  if (size == 0 || size > count) return;
  std::vector<std::size_t> subset(size);
  std::iota(subset.begin(), subset.end(), 0);
  while (subset.back() < count) {
    visit(std::span<const std::size_t>(subset));
    std::size_t place = 0;
    for (; place + 1 < size && subset[place] + 1 == subset[place + 1]; ++place) {
      subset[place] = place;
    }
    ++subset[place];
  }
}

}  // namespace satkit
