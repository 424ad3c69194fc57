// Each engine's share of the time, beside its share of the counted work by which it is scheduled.
// Where the first is far above the second, an engine does work that is not counted.
// Usage: bench-shares SECONDS FILE...

#include <chrono>
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "engines/portfolio/portfolio.hpp"
#include "satkit/read.hpp"

namespace {

using namespace satkit;
using Clock = std::chrono::steady_clock;

struct Spending {
  double seconds = 0;
  double work = 0;
};
using Account = std::map<EngineKind, Spending>;

Account run(const KB& kb, double limit) {
  Account account;
  Clock::time_point last = Clock::now();
  const Limits limits = Limits::after(std::chrono::milliseconds(static_cast<long>(1000 * limit)));
  portfolio::run(kb, {.seed = 1}, limits, {}, [&](EngineKind engine, portfolio::Effort effort) {
    const Clock::time_point now = Clock::now();
    account[engine].seconds +=
        std::chrono::duration<double>(now - std::exchange(last, now)).count();
    account[engine].work += static_cast<double>(effort);
  });
  return account;
}

void print(const std::string& name, const Account& account) {
  Spending total;
  for (const auto& [engine, spending] : account) {
    total.seconds += spending.seconds;
    total.work += spending.work;
  }
  fmt::print("{:40.40} {:6.2f} s", name, total.seconds);
  for (const auto& [engine, spending] : account) {
    fmt::print("  {} {:.1f}/{:.1f}", to_string(engine), 100 * spending.seconds / total.seconds,
               100 * spending.work / total.work);
  }
  fmt::print("\n");
}

}  // namespace

int main(int count, char** arguments) {
  try {
    fmt::print("per cent of the time / of the counted work\n");
    Account all;
    for (int index = 2; index < count; ++index) {
      const std::string path = arguments[index];
      const Account account = run(read_kb(path), std::stod(arguments[1]));
      print(path.substr(path.rfind('/') + 1), account);
      for (const auto& [engine, spending] : account) {
        all[engine].seconds += spending.seconds;
        all[engine].work += spending.work;
      }
    }
    print("all", all);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
