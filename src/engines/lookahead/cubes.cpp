#include <algorithm>
#include <compare>
#include <queue>
#include <utility>

#include "core/dense_kb.hpp"
#include "engines/lookahead/search.hpp"
#include "satkit/solve.hpp"

namespace satkit {
namespace {

using lookahead::Cube;

// The more variables a cube leaves free, the harder it is taken to be.
struct OpenCube {
  std::size_t free_variables;
  Cube cube;
  Literal decision;

  friend auto operator<=>(const OpenCube&, const OpenCube&) = default;
};

}  // namespace

std::vector<Cube> split_into_cubes(const KB& kb, std::size_t count, const Limits& limits) {
  const DenseKb dense(kb, nullptr, limits);
  lookahead::LookaheadSearch search(merged_clauses(dense.kb(), Tautologies::drop, limits), nullptr,
                                    limits);
  std::vector<Cube> cubes;
  std::priority_queue<OpenCube> open;
  const auto examine = [&](Cube cube) {
    search.start({cube});
    if (const std::optional<Literal> decision = search.first_decision(limits)) {
      open.push({search.free_variable_count(), std::move(cube), *decision});
    } else {
      cubes.push_back(std::move(cube));
    }
  };

  examine({});
  while (!open.empty() && cubes.size() + open.size() < count) {
    const OpenCube hardest = open.top();
    open.pop();
    for (const Literal literal : {hardest.decision, ~hardest.decision}) {
      Cube half = hardest.cube;
      half.push_back(literal);
      examine(std::move(half));
    }
    if (limits.on_progress) limits.on_progress({cubes.size() + open.size(), "cubes"});
  }
  for (; !open.empty(); open.pop()) cubes.push_back(open.top().cube);
  for (Cube& cube : cubes) {
    for (Literal& literal : cube) literal = dense.original(literal);
  }
  std::sort(cubes.begin(), cubes.end());
  return cubes;
}

}  // namespace satkit
