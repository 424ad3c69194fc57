#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "satkit/error.hpp"
#include "satkit/limits.hpp"

namespace satkit {

/// Lets a hot loop heed its `Limits` without reading the clock at every step. One for each thread.
/// It counts work only to know when to look; a budget, which bounds work, is built on it.
class Pacer {
 public:
  static constexpr std::int64_t usual_interval = 1 << 16;

  explicit Pacer(const Limits& limits) : limits_(&limits) {}
  /// `condition`, unless empty, is asked along with the limits, after each `interval` of work. Once
  /// it has said stop, the pacer keeps to that.
  Pacer(const Limits& limits, const std::function<bool()>& condition, std::int64_t interval)
      : limits_(&limits), condition_(condition ? &condition : nullptr), interval_(interval) {}

  const Limits& limits() const { return *limits_; }

  /// `work` is what was done since the last call, in units of roughly a memory access.
  bool should_stop(std::uint64_t work, const Progress& progress = {}) {
    until_check_ -= static_cast<std::int64_t>(work);
    if (until_check_ > 0) [[likely]]
      return false;
    return check(progress);
  }
  /// The same for a caller that keeps a running total of its work.
  bool should_stop_at(std::uint64_t total, const Progress& progress = {}) {
    return should_stop(total - std::exchange(total_, total), progress);
  }
  /// The same for work that is not counted while it runs.
  bool should_stop_now();

  /// For work that has nothing to show unless it ends, such as building a table.
  void throw_if_stopped(std::uint64_t work) {
    if (should_stop(work)) interrupt();
  }
  /// Tells its own `Interrupted` from one that a callback threw.
  bool has_thrown() const { return has_thrown_; }

 private:
  bool check(const Progress& progress);
  [[noreturn]] void interrupt();

  const Limits* limits_;
  const std::function<bool()>* condition_ = nullptr;
  std::int64_t interval_ = usual_interval;
  std::int64_t until_check_ = 0;  // So that limits already reached are seen at once.
  std::uint64_t total_ = 0;
  bool has_met_condition_ = false;
  bool has_thrown_ = false;
};

}  // namespace satkit
