#include "engines/lookahead/lookahead.hpp"

#include <algorithm>
#include <compare>
#include <mutex>
#include <queue>
#include <utility>

#include "core/dense_kb.hpp"
#include "core/locked_proof.hpp"
#include "core/work/threads.hpp"
#include "engines/lookahead/shared_tree.hpp"

namespace satkit::lookahead {
namespace {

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
  LookaheadSearch search(merged_clauses(dense.kb(), Tautologies::drop, limits), nullptr, limits);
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

Outcome solve(const KB& kb, const Options& options, const Limits& limits) try {
  DenseKb dense(kb, options.proof, limits);
  LockedProof proof(dense.proof());
  SharedTree tree(dense.kb(), proof.if_wanted(), limits);
  Result answer;
  std::once_flag first_answer;
  run_workers(thread_count(options.threads), limits, [&](const Worker& worker) {
    SharedTree::Searcher searcher(tree);
    while (!worker.limits.reached()) {
      Result result = searcher.run(UINT64_MAX, worker.limits);
      if (result.status == Status::unknown) continue;
      std::call_once(first_answer, [&] { answer = std::move(result); });
      worker.stop_all();
    }
  });
  dense.restore(answer.model);
  return {std::move(answer), tree.nodes()};
} catch (const Interrupted&) {
  return {};
}

}  // namespace satkit::lookahead
