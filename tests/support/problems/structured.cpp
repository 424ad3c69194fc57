#include "support/problems/structured.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numeric>
#include <set>
#include <utility>

namespace satkit::test {
namespace {

using Dimacs = std::vector<int>;
using Table = std::vector<Dimacs>;

std::size_t between(Random& random, std::size_t least, std::size_t most) {
  return least + random.below(most - least + 1);
}

Dimacs draw_literals(Random& random, int variable_count, std::size_t length) {
  Dimacs literals(static_cast<std::size_t>(variable_count));
  std::iota(literals.begin(), literals.end(), 1);
  random.shuffle(literals);
  literals.resize(std::min(length, literals.size()));
  for (int& literal : literals) literal *= random.coin() ? 1 : -1;
  return literals;
}

// Each row is a clause.
Table add_choices(NumberedProblem& problem, std::size_t rows, std::size_t columns) {
  Table table;
  for (std::size_t row = 0; row < rows; ++row) {
    table.push_back(problem.new_variables(columns));
    problem.clauses.push_back(table.back());
  }
  return table;
}

// Adds random clauses with all their images, until there are `count`. A generator lists the image
// of each variable.
void add_closed(NumberedProblem& problem, const Table& generators, std::size_t count,
                Random& random) {
  std::set<Dimacs> seen;
  const auto add = [&](Dimacs clause) {
    std::ranges::sort(clause);
    if (seen.insert(clause).second) problem.clauses.push_back(std::move(clause));
  };
  const auto variables = static_cast<int>(generators[0].size());
  for (std::size_t next = problem.clauses.size(), tries = 0; seen.size() < count && tries < count;
       ++tries) {
    add(draw_literals(random, variables, between(random, 2, 3) + (random.chance(0.3) ? 1 : 0)));
    for (; next < problem.clauses.size() && seen.size() < 3000; ++next) {
      for (const Dimacs& generator : generators) {
        Dimacs image = problem.clauses[next];
        for (int& literal : image) {
          literal =
              generator[static_cast<std::size_t>(std::abs(literal) - 1)] * (literal > 0 ? 1 : -1);
        }
        add(std::move(image));
      }
    }
  }
}

// Each generator turns a few short cycles, some with a change of sign.
NumberedProblem planted_generators(Random& random) {
  NumberedProblem problem;
  const Dimacs identity = problem.new_variables(between(random, 3, 24));
  Table generators(between(random, 1, 3), identity);
  for (Dimacs& generator : generators) {
    const std::size_t length = between(random, 1, 4);
    const std::size_t moved = generators.size() == 1 ? identity.size() : between(random, 2, 8);
    const Dimacs order = draw_literals(random, problem.variable_count, moved);
    const int twist = length == 1 || random.chance(0.2) ? -1 : 1;
    for (std::size_t place = 0; place < order.size() / length * length; ++place) {
      const bool is_last = (place + 1) % length == 0;
      const int image = is_last ? twist * order[place + 1 - length] : order[place + 1];
      generator[static_cast<std::size_t>(std::abs(order[place]) - 1)] =
          order[place] > 0 ? image : -image;
    }
  }
  add_closed(problem, generators, identity.size() * between(random, 1, 5), random);
  return problem;
}

// Its rows can be interchanged, or only turned, and so perhaps its columns.
NumberedProblem planted_matrix(Random& random) {
  const std::size_t rows = between(random, 2, 5);
  const std::size_t columns = between(random, 2, 6);
  NumberedProblem problem;
  const Dimacs identity = problem.new_variables(rows * columns);
  Table generators;
  const auto permute = [&](auto place_of) {
    Dimacs& generator = generators.emplace_back();
    for (std::size_t cell = 0; cell < identity.size(); ++cell) {
      generator.push_back(identity[place_of(cell / columns, cell % columns)]);
    }
  };
  using Size = std::size_t;
  permute([&](Size row, Size column) { return (row + 1) % rows * columns + column; });
  if (random.chance(0.8)) {
    permute([&](Size row, Size column) { return (row < 2 ? 1 - row : row) * columns + column; });
  }
  if (random.chance(0.3)) {
    permute([&](Size row, Size column) { return row * columns + (column + 1) % columns; });
  }
  add_closed(problem, generators, identity.size() * between(random, 1, 4), random);
  for (std::size_t column = 0; column < columns && random.chance(0.8); ++column) {
    Dimacs& clause = problem.clauses.emplace_back();
    for (std::size_t row = 0; row < rows; ++row) clause.push_back(identity[row * columns + column]);
  }
  return problem;
}

// Some of the equations hold in one world. Other clauses speak of a part of the variables.
NumberedProblem parity_system(Random& random) {
  NumberedProblem problem;
  const std::size_t size = between(random, 3, 30);
  problem.new_variables(size);
  const int variables = problem.variable_count;
  const Dimacs world = draw_literals(random, variables, size);
  const double chance_of_error = random.coin() ? 0 : 0.2;
  for (std::size_t count = between(random, size / 2, size + 2); count > 0; --count) {
    const Dimacs literals = draw_literals(random, variables, between(random, 1, 8));
    bool is_odd = random.chance(chance_of_error);
    for (const int literal : literals) is_odd ^= std::ranges::count(world, literal) > 0;
    add_parity(problem, literals, is_odd, between(random, 3, 5));
  }
  const auto shared = static_cast<int>(between(random, 2, size));
  for (std::size_t count = random.coin() ? 0 : random.below(3 * size / 2); count > 0; --count) {
    problem.clauses.push_back(draw_literals(random, shared, between(random, 2, 4)));
  }
  return problem;
}

NumberedProblem draw_problem(Random& random) {
  const std::size_t small = between(random, 2, 4);
  switch (random.below(12)) {
    case 0:
      return clique_colouring(between(random, small, random.chance(0.1) ? 12 : 5), small,
                              small - random.below(2));
    case 1:
      return pigeons_in_holes({.pigeons = small + random.below(3),
                               .holes = small + random.below(2),
                               .encoding = random.coin() ? AtMost::subsets : AtMost::sequential,
                               .one_hole_each = random.coin()});
    case 2:
    case 3:
      return test::colouring(between(random, 5, 22), 0.2 + random.fraction() / 3, 2, small + 1,
                             random);
    case 4:
      return tseitin(between(random, 5, 12), random.coin(), random);
    case 5:
      return noisy_parities(between(random, 4, 10), small, small - random.below(2), random);
    case 6:
    case 7:
      return planted_generators(random);
    case 8:
    case 9:
      return planted_matrix(random);
    default:
      return parity_system(random);
  }
}

// One small change, which leaves a near-symmetry, a near-XOR, or only an untidy file.
void spoil(NumberedProblem& problem, Random& random) {
  Table& clauses = problem.clauses;
  if (clauses.empty()) return;
  Dimacs& clause = clauses[random.below(clauses.size())];
  int& literal = clause[random.below(clause.size())];
  switch (random.below(7)) {
    case 0:
      literal = -literal;
      break;
    case 1:
      if (clause.size() > 1) clause.pop_back();
      break;
    case 2:
      clause.push_back(random.coin() ? literal : -literal);
      break;
    case 3:
      clauses.push_back(Dimacs(clause));
      break;
    case 4:
      clauses.push_back(draw_literals(random, problem.variable_count, between(random, 1, 3)));
      break;
    default:
      std::swap(clause, clauses.back());
      clauses.pop_back();
  }
}

}  // namespace

void add_parity(NumberedProblem& problem, std::vector<int> literals, bool is_odd,
                std::size_t width) {
  const auto spell_out = [&](const Dimacs& piece, bool is_piece_odd) {
    for (unsigned bits = 0; bits < 1U << piece.size(); ++bits) {
      if ((std::popcount(bits) % 2 == 1) == is_piece_odd) continue;
      Dimacs& clause = problem.clauses.emplace_back(piece);
      for (std::size_t place = 0; place < piece.size(); ++place) {
        if ((bits >> place & 1) != 0) clause[place] = -clause[place];
      }
    }
  };
  while (literals.size() > width) {
    Dimacs piece(literals.end() - static_cast<std::ptrdiff_t>(width - 1), literals.end());
    literals.resize(literals.size() - piece.size());
    literals.push_back(problem.new_variables(1)[0]);
    piece.push_back(literals.back());
    spell_out(piece, false);
  }
  spell_out(literals, is_odd);
}

// The graph is two random cycles through all nodes.
NumberedProblem tseitin(std::size_t nodes, bool is_sum_odd, Random& random) {
  NumberedProblem problem;
  Table edges_at(nodes);
  for (int cycle = 0; cycle < 2; ++cycle) {
    const Dimacs edges = problem.new_variables(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      edges_at[node].insert(edges_at[node].end(), {edges[node], edges[(node + 1) % nodes]});
    }
    random.shuffle(edges_at);
  }
  for (const Dimacs& edges : edges_at) add_parity(problem, edges, std::exchange(is_sum_odd, false));
  return problem;
}

NumberedProblem clique_colouring(std::size_t nodes, std::size_t clique, std::size_t colours) {
  NumberedProblem problem;
  const Table places = add_choices(problem, clique, nodes);
  const Table colours_of = add_choices(problem, nodes, colours);
  for (std::size_t node = 0; node < nodes; ++node) {
    Dimacs members;
    for (const Dimacs& member : places) members.push_back(member[node]);
    problem.add_at_most(1, members, AtMost::subsets);
    for (std::size_t other = 0; other < node; ++other) {
      const int edge = problem.new_variables(1)[0];
      for (const Dimacs& first : places) {
        for (const Dimacs& second : places) {
          if (&first != &second) problem.clauses.push_back({edge, -first[node], -second[other]});
        }
      }
      for (std::size_t colour = 0; colour < colours; ++colour) {
        problem.clauses.push_back({-edge, -colours_of[node][colour], -colours_of[other][colour]});
      }
    }
  }
  return problem;
}

NumberedProblem noisy_parities(std::size_t bits, std::size_t errors, std::size_t tolerated,
                               Random& random) {
  NumberedProblem problem;
  const Dimacs secret = problem.new_variables(bits);
  const Dimacs is_wrong = problem.new_variables(2 * bits);
  const Dimacs world = draw_literals(random, static_cast<int>(bits), bits);
  for (std::size_t sample = 0; sample < is_wrong.size(); ++sample) {
    Dimacs literals{is_wrong[sample]};
    bool is_odd = sample < errors;
    for (const int bit : secret) {
      if (random.coin()) continue;
      literals.push_back(bit);
      is_odd ^= std::ranges::count(world, bit) > 0;
    }
    add_parity(problem, literals, is_odd);
  }
  problem.add_at_most(tolerated, is_wrong, AtMost::sequential);
  return problem;
}

void cut_long_clauses(NumberedProblem& problem) {
  for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
    Dimacs& clause = problem.clauses[index];
    if (clause.size() <= 3) continue;
    const int joint = problem.new_variables(1)[0];
    Dimacs rest(clause.begin() + 1, clause.end());
    rest[0] = -joint;
    clause = {clause[0], clause[1], joint};
    problem.clauses.push_back(std::move(rest));
  }
}

KB random_structured_kb(Random& random) {
  NumberedProblem problem = draw_problem(random);
  if (random.chance(0.15)) {
    problem.add_apart(random.coin() ? problem.kb() : draw_problem(random).kb());
  }
  if (random.chance(0.1) && problem.clauses.size() < 200) cut_long_clauses(problem);
  for (std::size_t count = random.coin() ? 0 : between(random, 1, 3); count > 0; --count) {
    spoil(problem, random);
  }
  return problem.disguised(random);
}

}  // namespace satkit::test
