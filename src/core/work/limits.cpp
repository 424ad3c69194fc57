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

bool Pacer::check(const Progress& progress) {
  if (limits_->reached()) return true;
  work_ = 0;
  if (limits_->on_progress && !progress.unit.empty()) limits_->on_progress(progress);
  return false;
}

}  // namespace satkit
