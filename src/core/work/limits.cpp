#include "satkit/limits.hpp"

#include <algorithm>

#include "core/work/pacer.hpp"

namespace satkit {

Limits Limits::after(std::chrono::duration<double> time) {
  // A longer time would overflow the clock's count.
  constexpr std::chrono::duration<double> century = std::chrono::years(100);
  Limits limits;
  limits.deadline =
      Clock::now() + std::chrono::duration_cast<Clock::duration>(std::min(time, century));
  return limits;
}

bool Pacer::should_stop_now() {
  if (!has_met_condition_ && !limits_->reached()) {
    has_met_condition_ = condition_ != nullptr && (*condition_)();
    if (!has_met_condition_) return false;
  }
  until_check_ = 0;
  return true;
}

bool Pacer::check(const Progress& progress) {
  if (should_stop_now()) return true;
  until_check_ = interval_;
  if (limits_->on_progress && !progress.unit.empty()) limits_->on_progress(progress);
  return false;
}

void Pacer::interrupt() {
  has_thrown_ = true;
  throw Interrupted();
}

}  // namespace satkit
