#include "support/reference.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace satkit::test {
namespace {

Formula::Node add_random(Formula& formula, Random& random, std::size_t variables,
                         std::size_t depth) {
  if (depth == 0 || random.chance(0.15)) {
    if (random.chance(0.05)) return formula.add_constant(random.coin());
    return formula.add_symbol(Variable(random.below(variables)));
  }
  constexpr std::array connectives{Connective::negation,    Connective::implication,
                                   Connective::equivalence, Connective::conjunction,
                                   Connective::disjunction, Connective::exclusive_or};
  const std::size_t pick = random.below(connectives.size());
  std::size_t count = pick == 0 ? 1 : 2;
  if (pick > 2 && random.chance(0.4)) count = random.below(5);
  std::vector<Formula::Node> operands(count);
  for (Formula::Node& operand : operands) {
    operand = add_random(formula, random, variables, depth - 1);
  }
  return formula.add(connectives[pick], operands);
}

}  // namespace

KB kb_of(std::initializer_list<std::initializer_list<int>> clauses) {
  KB kb;
  for (const auto& clause : clauses) kb.add_clause(Clause::from_dimacs(clause));
  return kb;
}

KB random_kb(Random& random, const KbShape& shape) {
  KB kb(Symbols::numbered(shape.variables));
  for (std::size_t index = 0; index < shape.clauses; ++index) {
    Clause clause;
    const std::size_t length = shape.shortest + random.below(shape.longest - shape.shortest + 1);
    while (clause.size() < length)
      clause.add(Literal::from_code(random.below(2 * shape.variables)));
    kb.add_clause(clause, index + 1);
  }
  return kb;
}

KB random_kb(Random& random, std::size_t most_variables) {
  KbShape shape;
  shape.variables = 1 + random.below(most_variables);
  shape.shortest = random.chance(0.02) ? 0 : 1 + random.below(3);
  shape.longest = shape.shortest + random.below(3);
  shape.clauses = random.below(2 + (shape.variables << (shape.shortest + 1)));
  return random_kb(random, shape);
}

Formula random_formula(Random& random, std::size_t variables, std::size_t depth) {
  Formula formula;
  add_random(formula, random, variables, depth);
  return formula;
}

Assignment world(std::size_t variables, std::uint64_t bits) {
  Assignment assignment(variables);
  for (std::uint32_t index = 0; index < variables; ++index) {
    assignment.set(Variable(index), ((bits >> index) & 1) != 0);
  }
  return assignment;
}

bool propagate_units(const ClauseSet& clauses, Assignment& values) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      const ClauseView clause = clauses[index];
      if (values.value(clause) == Truth::is_false) return false;
      if (const auto unit = values.unit_literal(clause)) {
        values.make_true(*unit);
        has_changed = true;
      }
    }
  }
  return true;
}

bool satisfies_clauses(const KB& kb, const Assignment& assignment) {
  return std::ranges::all_of(
      kb, [&](ClauseView clause) { return assignment.value(clause) == Truth::is_true; });
}

std::vector<Assignment> all_models(const KB& kb) {
  std::vector<Assignment> models;
  for (std::uint64_t bits = 0; bits >> kb.variable_count() == 0; ++bits) {
    Assignment candidate = world(kb.variable_count(), bits);
    if (satisfies_clauses(kb, candidate)) models.push_back(std::move(candidate));
  }
  return models;
}

Status status_of(const KB& kb) { return all_models(kb).empty() ? Status::unsat : Status::sat; }

Verdict verdict_of(const KB& kb, const Formula& query) {
  bool ever_true = false;
  bool ever_false = false;
  for (const Assignment& model : all_models(kb)) {
    (query.value(model) == Truth::is_true ? ever_true : ever_false) = true;
  }
  if (!ever_false) return Verdict::entailed;
  return ever_true ? Verdict::undetermined : Verdict::refuted;
}

}  // namespace satkit::test
