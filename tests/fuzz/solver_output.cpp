// Reads any bytes as a solver's output, for a KB without a model and for one with.

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "common/check/model_checker.hpp"
#include "satkit/generate.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace satkit;
  static const KB unsatisfiable = to_kb(pigeonhole(3, 2));
  static const KB satisfiable = to_kb(pigeonhole(2, 2));
  const auto check = [&](const KB& kb) {
    ModelChecker checker(kb);
    checker.read({reinterpret_cast<const char*>(data), size});
    return checker.finish();
  };
  if (check(unsatisfiable).verified()) std::abort();
  const ModelCheck result = check(satisfiable);
  if (result.verified() && result.model_count == 0) std::abort();
  return 0;
}
