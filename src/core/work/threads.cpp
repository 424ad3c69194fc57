#include "core/work/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace satkit {

unsigned thread_count(unsigned requested) {
  if (requested != 0) return requested;
#ifdef CPU_COUNT
  // A batch scheduler, or taskset, may grant only some of the machine's cores.
  if (cpu_set_t granted; sched_getaffinity(0, sizeof granted, &granted) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&granted));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

void run_workers(unsigned count, const Limits& limits,
                 const std::function<void(const Worker&)>& work) {
  std::stop_source stop;
  const auto stop_all = [&stop] { stop.request_stop(); };
  const std::stop_callback pass_on(limits.stop, stop_all);
  std::exception_ptr failure;
  std::atomic_flag has_failed;
  const auto guarded = [&](unsigned index) {
    try {
      work({index, {limits.deadline, stop.get_token(), limits.on_progress}, stop_all});
    } catch (...) {
      // Later ones may only be the others' answer to being stopped.
      if (!has_failed.test_and_set()) failure = std::current_exception();
      stop_all();
    }
  };

  std::vector<std::jthread> threads;
  try {
    for (unsigned index = 1; index < count; ++index) threads.emplace_back(guarded, index);
  } catch (...) {
    stop_all();
    throw;
  }
  guarded(0);
  threads.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace satkit
