#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/numbers/random.hpp"
#include "reason/count/problem.hpp"
#include "satkit/count.hpp"

namespace satkit::test {

/// Its weights are small whole numbers, so brute force needs no long arithmetic.
struct CountingProblem {
  KB kb;
  CountOptions options;
};

/// AND, XOR and if-then-else gates, which nothing constrains.
KB random_circuit(Random& random, std::size_t inputs, std::size_t gates);
/// Gates and clauses in shuffled order, perhaps with a projection, weights or a tiny cache.
CountingProblem random_counting_problem(Random& random, std::size_t most_variables);
counting::Methods random_methods(Random& random);

struct BruteWeight {
  std::int64_t sum = 0;
  bool has_model = false;
};
BruteWeight weigh_by_brute_force(const CountingProblem& problem);
CountResult count_by_brute_force(const CountingProblem& problem);
/// The reference for problems that are past brute force.
CountResult count_plainly(const CountingProblem& problem);

/// All of a result that two right counts share.
std::string summary_of(const CountResult& result);

}  // namespace satkit::test
