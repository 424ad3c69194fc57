#pragma once

#include <algorithm>
#include <cstdint>

#include "core/numbers/arithmetic.hpp"
#include "engines/cdcl/statistics.hpp"

namespace satkit::cdcl {

/// Makes something due after ever more conflicts: the nth wait is `base * n * log(n)^power`.
class ConflictSchedule {
 public:
  ConflictSchedule(double base, int power) : base_(base), power_(power) { postpone(0); }

  bool is_due(std::uint64_t conflicts) const { return conflicts >= due_; }

  void postpone(std::uint64_t conflicts) {
    const auto waits = static_cast<double>(++waits_);
    double wait = base_ * waits;
    for (int factor = 0; factor < power_; ++factor) wait *= portable_log10(waits + 9);
    due_ = conflicts + 1 + static_cast<std::uint64_t>(wait);
  }

 private:
  double base_;
  int power_;
  std::uint64_t waits_ = 0;
  std::uint64_t due_ = 0;
};

/// Grants a technique a share of the ticks that search has spent since its last turn.
class Share {
 public:
  explicit Share(double fraction) : fraction_(fraction) {}

  std::uint64_t claim(const Statistics& statistics) {
    constexpr std::uint64_t least_search = 10'000'000;
    const std::uint64_t searched = std::max(least_search, statistics.search_ticks - claimed_);
    claimed_ = statistics.search_ticks;
    return static_cast<std::uint64_t>(fraction_ * static_cast<double>(searched));
  }

 private:
  double fraction_;
  std::uint64_t claimed_ = 0;
};

/// Skips ever more turns of something that does not pay.
class Backoff {
 public:
  bool takes_turn() {
    if (to_skip_ == 0) return true;
    --to_skip_;
    return false;
  }
  void record(bool paid) { to_skip_ = pause_ = paid ? pause_ / 2 : pause_ + 1; }

 private:
  std::uint32_t pause_ = 0;
  std::uint32_t to_skip_ = 0;
};

}  // namespace satkit::cdcl
