#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace satkit::cdcl {

/// Divides learnt clauses by LBD (Audemard and Simon) into tiers (Oh). The bounds follow the
/// formula: the first tier takes part in half of all resolutions, and the first two in nine tenths.
class Tiers {
 public:
  std::uint32_t first() const { return first_; }
  std::uint32_t second() const { return second_; }

  void note_use(std::uint32_t lbd) { ++uses_[std::min<std::size_t>(lbd, uses_.size() - 1)]; }

  void update() {
    std::uint64_t total = 0;
    for (const std::uint64_t count : uses_) total += count;
    if (total == 0) return;
    first_ = lbd_that_covers(total / 2);
    second_ = lbd_that_covers(total - total / 10);
  }

 private:
  std::uint32_t lbd_that_covers(std::uint64_t wanted) const {
    std::uint32_t lbd = 0;
    for (std::uint64_t covered = uses_[0]; covered < wanted;) covered += uses_[++lbd];
    return lbd;
  }

  std::array<std::uint64_t, 128> uses_{};
  std::uint32_t first_ = 2;
  std::uint32_t second_ = 6;
};

}  // namespace satkit::cdcl
