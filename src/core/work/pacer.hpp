#pragma once

#include <cstdint>

#include "satkit/error.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// Lets a hot loop heed its `Limits` without reading the clock at every step. One for each thread.
class Pacer {
 public:
  explicit Pacer(const Limits& limits) : limits_(&limits) {}

  /// `work` is what was done since the last call, in units of roughly a memory access.
  bool should_stop(std::uint64_t work, const Progress& progress = {}) {
    work_ += work;
    if (work_ < work_between_checks) [[likely]]
      return false;
    return check(progress);
  }
  /// The same for work that has nothing to show unless it ends, such as building a table.
  void throw_if_stopped(std::uint64_t work) {
    if (should_stop(work)) throw Interrupted();
  }

 private:
  static constexpr std::uint64_t work_between_checks = 1 << 16;

  bool check(const Progress& progress);

  const Limits* limits_;
  std::uint64_t work_ = work_between_checks;  // So that limits already reached are seen at once.
};

}  // namespace satkit
