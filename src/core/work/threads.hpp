#pragma once

#include <functional>

#include "satkit/limits.hpp"

namespace satkit {

/// The number of threads that an option asks for, where 0 means all cores that may be used.
unsigned thread_count(unsigned requested);

/// What one of several threads is given.
struct Worker {
  unsigned index = 0;
  /// The caller's limits, which are also reached once any worker calls `stop_all`.
  Limits limits;
  std::function<void()> stop_all;
};

/// Runs `work` on `count` threads, of which the caller's is the first, and waits for them. The
/// first exception stops the other workers and is thrown again here.
void run_workers(unsigned count, const Limits& limits,
                 const std::function<void(const Worker&)>& work);

}  // namespace satkit
