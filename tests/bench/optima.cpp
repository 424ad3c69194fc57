// bench-optima FIRST COUNT: runs the random tester of optima on so many seeds. With a folder as a
// third argument it writes their problems there as WCNF instead, for another optimiser to compare.

#include <cstdint>
#include <fstream>
#include <string>

#include <fmt/format.h>

#include "satkit/write.hpp"
#include "support/optimum_tester.hpp"

int main(int argc, char** argv) {
  using namespace satkit;
  const std::uint64_t first = argc > 1 ? std::stoull(argv[1]) : 0;
  const std::uint64_t count = argc > 2 ? std::stoull(argv[2]) : 100'000;
  std::uint64_t faults = 0;
  for (std::uint64_t seed = first; seed < first + count && faults < 3; ++seed) {
    if (argc > 3) {
      Random random(seed);
      KB kb = test::random_kb_with_objectives(random);
      kb.add_objective(kb.take_objectives().front());
      std::ofstream(fmt::format("{}/{}.wcnf", argv[3], seed)) << to_text(kb, InputFormat::wcnf);
    } else if (const std::string fault = test::check_random_optimum(seed); !fault.empty()) {
      fmt::print("{}\n\n", fault);
      ++faults;
    }
  }
  fmt::print("{} faults\n", faults);
  return faults == 0 ? 0 : 1;
}
