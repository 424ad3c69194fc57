#include "satkit/generate.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <unordered_set>
#include <vector>

#include <fmt/format.h>

#include "core/numbers/random.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

// Sizes are worked out as doubles, which cannot overflow and are exact up to the limits.
Problem problem_of_size(double variables, double clauses) {
  if (variables > max_variables) {
    throw Error(fmt::format("{:.4g} variables are past the limit of {}", variables, max_variables));
  }
  if (clauses > max_literals) {
    throw Error(fmt::format("the clauses would be past the limit of {}", max_literals));
  }
  return {static_cast<std::uint64_t>(variables), static_cast<std::uint64_t>(clauses)};
}

// `number` with zeros before it, as wide as `largest`.
std::string padded(std::uint64_t number, std::uint64_t largest) {
  return fmt::format("{:0{}}", number, std::to_string(largest).size());
}

// Names such as Q_03_12 for variables that fill a table row by row.
std::function<std::string(Variable)> table_names(char letter, std::uint64_t rows,
                                                 std::uint64_t columns) {
  return [=](Variable variable) {
    return fmt::format("{}_{}_{}", letter, padded(variable.index() / columns + 1, rows),
                       padded(variable.index() % columns + 1, columns));
  };
}

Literal table_cell(std::uint64_t row, std::uint64_t column, std::uint64_t columns) {
  return Literal(Variable(static_cast<std::uint32_t>(row * columns + column)));
}

void a_queen_in_every_line(std::uint64_t size, const Problem::ClauseSink& sink) {
  std::vector<Literal> line(size);
  for (std::uint64_t row = 0; row < size; ++row) {
    for (std::uint64_t column = 0; column < size; ++column) {
      line[column] = table_cell(row, column, size);
    }
    sink(line);
  }
  for (std::uint64_t column = 0; column < size; ++column) {
    for (std::uint64_t row = 0; row < size; ++row) line[row] = table_cell(row, column, size);
    sink(line);
  }
}

// Only the squares that come later are looked at, so that each pair is made once.
void no_attack_from(std::uint64_t row, std::uint64_t column, std::uint64_t size,
                    const Problem::ClauseSink& sink) {
  const auto exclude = [&](std::uint64_t other_row, std::uint64_t other_column) {
    sink(std::array{~table_cell(row, column, size), ~table_cell(other_row, other_column, size)});
  };
  for (std::uint64_t right = column + 1; right < size; ++right) exclude(row, right);
  for (std::uint64_t steps = 1; row + steps < size; ++steps) {
    if (steps <= column) exclude(row + steps, column - steps);
    exclude(row + steps, column);
    if (column + steps < size) exclude(row + steps, column + steps);
  }
}

// Exact up to the limit on clauses; past it, merely some number that is past it too.
double binomial(std::uint64_t count, std::uint64_t chosen) {
  double result = 1;
  const std::uint64_t steps = std::min(chosen, count - chosen);
  for (std::uint64_t step = 0; step < steps && result <= max_literals; ++step) {
    result = result * static_cast<double>(count - step) / static_cast<double>(step + 1);
  }
  return result;
}

// Steps to the next ascending choice from 0 to count - 1, if there is one. The order is that of
// the released files: lexicographic, which that of `for_each_subset` is not.
bool advance(std::vector<std::uint64_t>& choice, std::uint64_t count) {
  for (auto place = choice.end(); place != choice.begin(); --count) {
    if (*--place + 1 == count) continue;
    std::iota(place, choice.end(), *place + 1);
    return true;
  }
  return false;
}

void every_pigeon_sits(std::uint64_t pigeons, std::uint64_t holes,
                       const Problem::ClauseSink& sink) {
  std::vector<Literal> clause(holes);
  for (std::uint64_t pigeon = 0; pigeon < pigeons; ++pigeon) {
    for (std::uint64_t hole = 0; hole < holes; ++hole) {
      clause[hole] = table_cell(pigeon, hole, holes);
    }
    sink(clause);
  }
}

void no_hole_overflows(std::uint64_t pigeons, std::uint64_t holes, std::uint64_t capacity,
                       const Problem::ClauseSink& sink) {
  std::vector<std::uint64_t> crowd(capacity + 1);
  std::vector<Literal> clause(crowd.size());
  for (std::uint64_t hole = 0; hole < holes; ++hole) {
    std::iota(crowd.begin(), crowd.end(), 0);
    do {
      std::ranges::transform(crowd, clause.begin(), [&](std::uint64_t pigeon) {
        return ~table_cell(pigeon, hole, holes);
      });
      sink(clause);
    } while (advance(crowd, pigeons));
  }
}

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

KB to_kb(const Problem& problem) {
  KB kb(Symbols::numbered(problem.variable_count));
  problem.for_each_clause([&kb](ClauseView clause) { kb.add_clause(clause); });
  return kb;
}

// With Q(r,c) for "a queen stands in row r, column c":
//   Q(r,1) | ... | Q(r,N)  for each row,  Q(1,c) | ... | Q(N,c)  for each column,
//   ~Q(r,c) | ~Q(s,d)      for each two squares that share a row, column or diagonal.
Problem queens(std::uint64_t size) {
  if (size == 0) throw Error("a board needs at least one square");
  const auto side = static_cast<double>(size);
  const double straight_pairs = side * side * (side - 1);
  const double diagonal_pairs = side * (side - 1) * (2 * side - 1) / 3;
  Problem problem = problem_of_size(side * side, 2 * side + straight_pairs + diagonal_pairs);
  problem.name = table_names('Q', size, size);
  problem.for_each_clause = [size](const Problem::ClauseSink& sink) {
    a_queen_in_every_line(size, sink);
    for (std::uint64_t square = 0; square < size * size; ++square) {
      no_attack_from(square / size, square % size, size, sink);
    }
  };
  return problem;
}

// With P(p,h) for "pigeon p sits in hole h", and capacity K:
//   P(p,1) | ... | P(p,H)       for each pigeon,
//   ~P(p0,h) | ... | ~P(pK,h)   for each hole and each K+1 pigeons.
// There is a model exactly when pigeons <= K * holes.
Problem pigeonhole(std::uint64_t pigeons, std::uint64_t holes, std::uint64_t capacity) {
  if (pigeons == 0 || holes == 0) throw Error("there must be at least one pigeon and one hole");
  const bool can_overflow = capacity < pigeons;
  const double crowds = can_overflow ? binomial(pigeons, capacity + 1) : 0;
  Problem problem =
      problem_of_size(static_cast<double>(pigeons) * static_cast<double>(holes),
                      static_cast<double>(pigeons) + static_cast<double>(holes) * crowds);
  problem.name = table_names('P', pigeons, holes);
  problem.for_each_clause = [=](const Problem::ClauseSink& sink) {
    every_pigeon_sits(pigeons, holes, sink);
    if (can_overflow) no_hole_overflows(pigeons, holes, capacity, sink);
  };
  return problem;
}

// The fixed-length model of Mitchell, Selman and Levesque (1992): clauses are drawn independently,
// so the same one may come twice.
Problem random_sat(const RandomSatOptions& options) {
  if (options.clause_length == 0) throw Error("a clause needs at least one literal");
  if (options.clause_length > options.variables) {
    throw Error(fmt::format("{} distinct variables cannot be drawn from {}", options.clause_length,
                            options.variables));
  }
  Problem problem =
      problem_of_size(static_cast<double>(options.variables), static_cast<double>(options.clauses));
  problem.name = [options](Variable variable) {
    return 'x' + padded(variable.index() + 1, options.variables);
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
