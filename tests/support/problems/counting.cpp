#include "support/problems/counting.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace satkit::test {
namespace {

// Mostly near the bound, so that the formula has small separators.
Literal literal_below(Random& random, std::size_t bound) {
  const std::size_t reach = random.chance(0.8) ? std::min<std::size_t>(bound, 6) : bound;
  return Literal(Variable(static_cast<std::uint32_t>(bound - 1 - random.below(reach))),
                 random.coin());
}

void add_random_gate(Random& random, KB& kb) {
  const std::size_t size = kb.variable_count();
  const Literal output(Variable(static_cast<std::uint32_t>(size)), random.coin());
  const Literal guard = literal_below(random, size);
  const Literal value = literal_below(random, size);
  if (random.coin()) {
    kb.add_clause(Clause{~output, guard});
    kb.add_clause(Clause{~output, value});
    kb.add_clause(Clause{output, ~guard, ~value});
    return;
  }
  const Literal otherwise = random.coin() ? ~value : literal_below(random, size);
  kb.add_clause(Clause{~guard, ~value, output});
  kb.add_clause(Clause{~guard, value, ~output});
  kb.add_clause(Clause{guard, ~otherwise, output});
  kb.add_clause(Clause{guard, otherwise, ~output});
}

KB shuffled(Random& random, const KB& kb) {
  std::vector<std::uint32_t> places(kb.variable_count());
  std::iota(places.begin(), places.end(), 0U);
  random.shuffle(places);
  KB copy(kb.symbols());
  for (const ClauseView clause : kb) {
    Clause moved;
    for (const Literal literal : clause) {
      moved.add(Literal(Variable(places[literal.variable().index()]), literal.is_positive()));
    }
    copy.add_clause(moved);
  }
  return copy;
}

// At most 20 variables get weights, so that every sum has fewer digits than are printed.
std::vector<LiteralWeight> random_weights(Random& random, std::size_t variable_count) {
  const int least = random.coin() ? 1 : -2;
  std::vector<LiteralWeight> weights;
  for (std::uint32_t index = 0; index < std::min<std::size_t>(variable_count, 20); ++index) {
    if (random.coin()) continue;
    for (const bool value : {true, false}) {
      const int weight =
          least + static_cast<int>(random.below(static_cast<std::size_t>(4 - least)));
      weights.push_back({Literal(Variable(index), value), std::to_string(weight)});
    }
  }
  return weights;
}

// DPLL on copied clauses, with components and a map of
// their counts. It learns and simplifies nothing, and shares no code with the counter. Weights are
// whole numbers, given for both literals or for neither.
class PlainCounter {
 public:
  static CountResult count(const KB& kb, const CountOptions& options) {
    PlainCounter counter;
    std::set<int> variables;
    while (variables.size() < kb.variable_count()) {
      variables.insert(static_cast<int>(variables.size()) + 1);
    }
    if (!options.projection) counter.shown_ = variables;
    for (const Variable variable : options.projection.value_or(std::vector<Variable>())) {
      counter.shown_.insert(number_of(Literal(variable)));
    }
    for (const auto& [literal, text] : options.weights.value_or(std::vector<LiteralWeight>())) {
      counter.weights_[number_of(literal)] = std::stoi(text);
    }
    Clauses clauses;
    for (const ClauseView clause : kb) {
      std::set<int> numbers;
      for (const Literal literal : clause) numbers.insert(number_of(literal));
      clauses.emplace(numbers.begin(), numbers.end());
    }
    const Sum sum = counter.product_of_components(clauses, variables);
    CountResult result{.status = sum.has_model ? Status::sat : Status::unsat};
    (options.weights ? result.weighted_count : result.count) = fmt::format("{}", sum.value);
    return result;
  }

 private:
  using Clauses = std::set<std::vector<int>>;
  struct Sum {
    __int128_t value = 0;
    bool has_model = false;
  };

  static int number_of(Literal literal) {
    return (static_cast<int>(literal.variable().index()) + 1) * (literal.is_positive() ? 1 : -1);
  }

  static Clauses given(int literal, const Clauses& clauses) {
    Clauses rest;
    for (std::vector<int> clause : clauses) {
      std::erase(clause, -literal);
      if (std::ranges::count(clause, literal) == 0) rest.insert(std::move(clause));
    }
    return rest;
  }

  // Moves the first clause, and all that are tied to it, out of `clauses`.
  static Clauses take_component(Clauses& clauses, std::set<int>& variables) {
    const auto is_inside = [&](int literal) { return variables.contains(std::abs(literal)); };
    Clauses component;
    for (auto next = clauses.begin(); next != clauses.end();) {
      for (const int literal : *next) variables.insert(std::abs(literal));
      component.insert(clauses.extract(next));
      next = std::ranges::find_if(
          clauses, [&](const auto& clause) { return std::ranges::any_of(clause, is_inside); });
    }
    return component;
  }

  int weight_of(int literal) const { return weights_.contains(literal) ? weights_.at(literal) : 1; }

  Sum product_of_components(Clauses clauses, std::set<int> free) {
    if (clauses.contains({})) return {};
    Sum product{1, true};
    while (!clauses.empty()) {
      std::set<int> variables;
      const Clauses component = take_component(clauses, variables);
      for (const int variable : variables) free.erase(variable);
      if (!known_.contains(component)) known_[component] = sum_of_branches(component, variables);
      if (!known_[component].has_model) return {};
      product.value *= known_[component].value;
    }
    for (const int variable : free) {
      if (shown_.contains(variable)) product.value *= weight_of(variable) + weight_of(-variable);
    }
    return product;
  }

  // That of a unit clause, or else the commonest, and a shown one before any other.
  int choose(const Clauses& clauses) const {
    std::map<int, int> occurrences;
    for (const std::vector<int>& clause : clauses) {
      if (clause.size() == 1) return std::abs(clause[0]);
      for (const int literal : clause) ++occurrences[std::abs(literal)];
    }
    const auto rank = [this](const auto& entry) {
      return std::pair(shown_.contains(entry.first), entry.second);
    };
    return std::ranges::max_element(occurrences, {}, rank)->first;
  }

  Sum sum_of_branches(const Clauses& clauses, std::set<int> variables) {
    const int variable = choose(clauses);
    variables.erase(variable);
    Sum sum;
    for (const int literal : {variable, -variable}) {
      const Sum branch = product_of_components(given(literal, clauses), variables);
      if (!branch.has_model) continue;
      if (!shown_.contains(variable)) return branch;
      sum = {sum.value + weight_of(literal) * branch.value, true};
    }
    return sum;
  }

  std::set<int> shown_;
  std::map<int, int> weights_;
  std::map<Clauses, Sum> known_;
};

}  // namespace

KB random_circuit(Random& random, std::size_t inputs, std::size_t gates) {
  KB kb(Symbols::numbered(inputs));
  for (; gates > 0; --gates) add_random_gate(random, kb);
  return kb;
}

CountingProblem random_counting_problem(Random& random, std::size_t most_variables) {
  const std::size_t size = most_variables - random.below(most_variables / 2);
  const std::size_t inputs = 1 + random.below(size);
  KB kb = random_circuit(random, inputs, size - inputs);
  for (std::size_t left = random.below(3 * inputs + 3); left > 0; --left) {
    const std::size_t bound = size - random.below(size - 2);
    Clause clause;
    for (std::size_t length = random.chance(0.02) ? 1 : 2 + random.below(4); length > 0; --length) {
      clause.add(literal_below(random, bound));
    }
    kb.add_clause(clause);
  }
  CountingProblem problem{shuffled(random, kb)};
  if (random.coin()) {
    const double share = random.fraction();
    auto& projection = problem.options.projection.emplace();
    for (std::uint32_t index = 0; index < size; ++index) {
      if (projection.size() < 20 && random.chance(share)) projection.emplace_back(index);
    }
  }
  if (random.coin()) problem.options.weights = random_weights(random, size);
  if (random.chance(0.3)) problem.options.cache_bytes = size * size * (1 + random.below(30));
  return problem;
}

counting::Methods random_methods(Random& random) {
  using counting::Methods;
  Methods methods{.first_search = random.chance(0.7) ? 0U : 1U};
  const double share = random.fraction();
  for (bool Methods::* method :
       {&Methods::solver, &Methods::backbone, &Methods::equivalences, &Methods::vivify,
        &Methods::gates, &Methods::padoa, &Methods::eliminate, &Methods::drop_blocked,
        &Methods::tree_search}) {
    methods.*method = random.chance(share);
  }
  methods.clause_search = random.coin();
  return methods;
}

BruteWeight weigh_by_brute_force(const CountingProblem& problem) {
  const auto& [kb, options] = problem;
  const std::size_t world_count = std::size_t{1} << kb.variable_count();
  std::size_t shown = options.projection ? 0 : world_count - 1;
  for (const Variable variable : options.projection.value_or(std::vector<Variable>())) {
    shown |= std::size_t{1} << variable.index();
  }
  const std::vector<LiteralWeight> weights = options.weights.value_or(std::vector<LiteralWeight>());
  std::vector<bool> is_seen(world_count);
  BruteWeight total;
  for (std::size_t bits = 0; bits < world_count; ++bits) {
    const auto holds = [bits](Literal literal) {
      return (((bits >> literal.variable().index()) & 1) != 0) == literal.is_positive();
    };
    const auto is_satisfied = [&](ClauseView clause) { return std::ranges::any_of(clause, holds); };
    if (is_seen[bits & shown] || !std::ranges::all_of(kb, is_satisfied)) continue;
    is_seen[bits & shown] = true;
    std::int64_t product = 1;
    for (const auto& [literal, weight] : weights) {
      if (((shown >> literal.variable().index()) & 1) != 0 && holds(literal))
        product *= std::stoi(weight);
    }
    total = {total.sum + product, true};
  }
  return total;
}

CountResult count_by_brute_force(const CountingProblem& problem) {
  const BruteWeight total = weigh_by_brute_force(problem);
  CountResult result{.status = total.has_model ? Status::sat : Status::unsat};
  (problem.options.weights ? result.weighted_count : result.count) = std::to_string(total.sum);
  return result;
}

CountResult count_plainly(const CountingProblem& problem) {
  return PlainCounter::count(problem.kb, problem.options);
}

std::string summary_of(const CountResult& result) {
  return fmt::format("{}, count {}, weighted {}{}", to_string(result.status),
                     result.count.value_or("-"), result.weighted_count.value_or("-"),
                     result.is_rounded ? ", rounded" : "");
}

}  // namespace satkit::test
