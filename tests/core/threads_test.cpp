#include "core/work/threads.hpp"

#include <sched.h>

#include <thread>

#include "satkit/error.hpp"
#include "support/catch.hpp"

namespace satkit {
namespace {

TEST_CASE("all cores are those that the process may use") {
  CHECK(thread_count(7) == 7);
#ifdef CPU_COUNT
  unsigned count = 0;
  std::thread([&count] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) == 0) count = thread_count(0);
  }).join();
  CHECK(count == 1);
#endif
}

TEST_CASE("a worker's failure is not hidden by those that it stops") {
  const auto work = [](const Worker& worker) {
    if (worker.index == 1) throw Error("the disk is full");
    while (!worker.limits.reached()) std::this_thread::yield();
    throw Interrupted();
  };
  CHECK_THROWS_WITH(run_workers(2, {}, work), "the disk is full");
}

}  // namespace
}  // namespace satkit
