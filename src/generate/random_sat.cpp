// The fixed-length model of Mitchell, Selman and Levesque (1992): clauses are drawn independently,
// so the same one may come twice.

#include <algorithm>
#include <unordered_set>
#include <vector>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "generate/problem.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

void draw_clause(const RandomSatOptions& options, Random& random, std::vector<Literal>& clause) {
  constexpr std::size_t longest_to_scan = 64;
  std::unordered_set<std::uint32_t> taken;
  const auto is_new = [&](Variable variable) {
    if (options.clause_length > longest_to_scan) return taken.insert(variable.index()).second;
    return std::ranges::count(clause, variable, &Literal::variable) == 0;
  };
  clause.clear();
  while (clause.size() < options.clause_length) {
    const Variable variable(random.below(options.variables));
    if (is_new(variable)) clause.emplace_back(variable, random.coin());
  }
}

}  // namespace

Problem random_sat(const RandomSatOptions& options) {
  if (options.clause_length == 0) throw Error("a clause needs at least one literal");
  if (options.clause_length > options.variables) {
    throw Error(fmt::format("{} distinct variables cannot be drawn from {}", options.clause_length,
                            options.variables));
  }
  Problem problem = generate::problem_of_size(static_cast<double>(options.variables),
                                              static_cast<double>(options.clauses));
  problem.name = [options](Variable variable) {
    return 'x' + generate::padded(variable.index() + 1, options.variables);
  };
  problem.for_each_clause = [options](const Problem::ClauseSink& sink) {
    Random random(options.seed);
    std::vector<Literal> clause;
    for (std::uint64_t index = 0; index < options.clauses; ++index) {
      draw_clause(options, random, clause);
      sink(clause);
    }
  };
  return problem;
}

}  // namespace satkit
