// The time that `dpll --count` takes for the 3-colourings of a path and of a grid.

#include "satkit/count.hpp"

#include <fmt/format.h>

#include "support/problems/colouring.hpp"
#include "support/stopwatch.hpp"

int main() {
  using namespace satkit;
  for (const auto& [rows, columns] : {std::pair(1, 1000), std::pair(6, 20)}) {
    const KB kb = test::grid_colouring(rows, columns);
    CountResult result;
    const double seconds = test::seconds_of([&] { result = count_models(kb); });
    fmt::print("{} by {}: {} digits, {} decisions, {:.3f} s\n", rows, columns, result.count->size(),
               result.decisions, seconds);
  }
}
