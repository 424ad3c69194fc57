#include "support/problems/cardinality.hpp"

#include <cstdlib>
#include <numeric>

#include "core/numbers/subsets.hpp"

namespace satkit::test {
namespace {

using Numbers = std::vector<int>;

// Bit t of register i says that over t of the literals up to i are true.
void add_counter(CardinalityProblem& problem, std::size_t capacity, const Numbers& literals) {
  auto& clauses = problem.clauses;
  Numbers before = problem.new_variables(capacity);
  clauses.push_back({-literals.front(), before[0]});
  for (std::size_t bit = 1; bit < capacity; ++bit) clauses.push_back({-before[bit]});
  for (std::size_t index = 1; index + 1 < literals.size(); ++index) {
    const Numbers after = problem.new_variables(capacity);
    clauses.push_back({-literals[index], after[0]});
    clauses.push_back({-literals[index], -before.back()});
    for (std::size_t bit = 0; bit < capacity; ++bit) {
      clauses.push_back({-before[bit], after[bit]});
      if (bit > 0) clauses.push_back({-literals[index], -before[bit - 1], after[bit]});
    }
    before = after;
  }
  clauses.push_back({-literals.back(), -before.back()});
}

// Bit i of row t says that over t of the literals up to i + t are true.
void add_banded_counter(CardinalityProblem& problem, std::size_t capacity,
                        const Numbers& literals) {
  const std::size_t width = literals.size() - capacity;
  Numbers below;
  for (std::size_t level = 0; level <= capacity; ++level) {
    const Numbers row = problem.new_variables(level < capacity ? width : 0);
    for (std::size_t bit = 0; bit < width; ++bit) {
      Numbers clause{-literals[bit + level]};
      if (!below.empty()) clause.push_back(-below[bit]);
      if (!row.empty()) clause.push_back(row[bit]);
      problem.clauses.push_back(clause);
      if (bit + 1 < row.size()) problem.clauses.push_back({-row[bit], row[bit + 1]});
    }
    below = row;
  }
}

}  // namespace

Numbers CardinalityProblem::new_variables(std::size_t count) {
  Numbers numbers(count);
  for (int& number : numbers) number = ++variable_count;
  return numbers;
}

void CardinalityProblem::add_at_most(std::size_t capacity, const Numbers& literals,
                                     AtMost encoding) {
  if (literals.size() <= capacity) return;
  if (encoding == AtMost::sequential) return add_counter(*this, capacity, literals);
  if (encoding == AtMost::banded) return add_banded_counter(*this, capacity, literals);
  for_each_subset(literals.size(), capacity + 1, [&](auto subset) {
    Numbers& clause = clauses.emplace_back();
    for (const std::size_t place : subset) clause.push_back(-literals[place]);
  });
}

void CardinalityProblem::add_apart(const KB& other) {
  const Numbers names = new_variables(other.variable_count());
  for (const ClauseView literals : other) {
    Numbers& clause = clauses.emplace_back();
    for (const Literal literal : literals) {
      clause.push_back(names[literal.variable().index()] * (literal.is_negative() ? -1 : 1));
    }
  }
}

void CardinalityProblem::add_noise(std::size_t count, std::size_t length, Random& random) {
  for (; count > 0; --count) {
    for (int& number : clauses.emplace_back(length)) {
      number = 1 + static_cast<int>(random.below(static_cast<std::size_t>(variable_count)));
      if (random.coin()) number = -number;
    }
  }
}

KB CardinalityProblem::kb() const {
  KB result(Symbols::numbered(static_cast<std::size_t>(variable_count)));
  for (const Numbers& numbers : clauses) {
    Clause clause;
    for (const int number : numbers) clause.add(Literal::from_dimacs(number));
    result.add_clause(clause);
  }
  return result;
}

KB CardinalityProblem::disguised(Random& random) const {
  Numbers names(static_cast<std::size_t>(variable_count));
  std::iota(names.begin(), names.end(), 1);
  random.shuffle(names);
  for (int& name : names) name *= random.coin() ? 1 : -1;
  CardinalityProblem copy = *this;
  random.shuffle(copy.clauses);
  for (Numbers& clause : copy.clauses) {
    random.shuffle(clause);
    for (int& number : clause) {
      number = names[static_cast<std::size_t>(std::abs(number)) - 1] * (number < 0 ? -1 : 1);
    }
  }
  return copy.kb();
}

CardinalityProblem pigeons_in_holes(const PigeonholeShape& shape) {
  CardinalityProblem problem;
  for (std::size_t pigeon = 0; pigeon < shape.pigeons; ++pigeon) {
    problem.clauses.push_back(problem.new_variables(shape.holes));
  }
  const std::vector<Numbers> rows = problem.clauses;
  for (std::size_t hole = 0; hole < shape.holes; ++hole) {
    Numbers column;
    for (const Numbers& row : rows) column.push_back(row[hole]);
    problem.add_at_most(shape.capacity, column, shape.encoding);
  }
  if (!shape.one_hole_each) return problem;
  for (const Numbers& row : rows) problem.add_at_most(1, row, shape.encoding);
  return problem;
}

CardinalityProblem chessboard(std::size_t size, AtMost encoding, bool opposite_corners) {
  CardinalityProblem problem;
  std::vector<Numbers> dominoes(size * size);  // Those that cover each square.
  const std::size_t other_corner = opposite_corners ? size * size - 1 : size - 1;
  const auto join = [&](std::size_t square, std::size_t next) {
    if (square == 0 || square == other_corner || next == other_corner) return;
    dominoes[square].push_back(++problem.variable_count);
    dominoes[next].push_back(problem.variable_count);
  };
  for (std::size_t square = 0; square < size * size; ++square) {
    if (square % size + 1 < size) join(square, square + 1);
    if (square / size + 1 < size) join(square, square + size);
  }
  for (const Numbers& covers : dominoes) {
    if (!covers.empty()) problem.clauses.push_back(covers);
    problem.add_at_most(1, covers, encoding);
  }
  return problem;
}

CardinalityProblem colouring(std::size_t vertices, double density, std::size_t clique,
                             std::size_t colours, Random& random) {
  CardinalityProblem problem;
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    problem.clauses.push_back(problem.new_variables(colours));
  }
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    for (std::size_t other = 0; other < vertex; ++other) {
      if (vertex >= clique && !random.chance(density)) continue;
      for (std::size_t colour = 0; colour < colours; ++colour) {
        problem.clauses.push_back(
            {-problem.clauses[vertex][colour], -problem.clauses[other][colour]});
      }
    }
  }
  return problem;
}

}  // namespace satkit::test
