#include "reason/count/problem.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "core/helpers.hpp"
#include "core/text/written_number.hpp"

namespace satkit::counting {
namespace {

// By variable, the weights of the true and of the false literal.
using WrittenWeights = std::map<Variable, std::array<std::optional<WrittenNumber>, 2>>;

PerVariable<VariableKind> kinds_in(const KB& kb, const CountOptions& options) {
  PerVariable<VariableKind> kinds(
      kb.variable_count(), options.projection ? VariableKind::hidden : VariableKind::counted);
  if (options.projection) {
    for (const Variable variable : *options.projection) {
      check_symbol(kb, variable, "the projection");
      kinds[variable] = VariableKind::counted;
    }
  } else if (kb.symbols().helper_count() > 0) {
    const VariableKind of_helpers =
        inherited_helpers(kb).empty() ? VariableKind::defined : VariableKind::hidden;
    for (std::uint32_t index = 0; index < kinds.size(); ++index) {
      if (kb.symbols().is_helper(Variable(index))) kinds[Variable(index)] = of_helpers;
    }
  }
  return kinds;
}

WrittenWeights parse_weights(const KB& kb, const std::vector<LiteralWeight>& weights,
                             Pacer& pacer) {
  WrittenWeights parsed;
  for (const auto& [literal, text] : weights) {
    pacer.throw_if_stopped(64 + text.size());
    check_symbol(kb, literal.variable(), "a weight");
    auto& number = parsed[literal.variable()][literal.is_negative() ? 1 : 0];
    number = WrittenNumber::parse(text);
    if (!number) throw Error(explain_bad_weight("'" + text + "'"));
  }
  return parsed;
}

// The two weights times their common denominator, which goes into the problem's.
std::array<Number, 2> whole_weights(const WrittenWeights::mapped_type& written,
                                    CountProblem& problem) {
  // The literal without a weight gets 1 less the other's, so it starts as 1.
  const WrittenNumber one{.numerator = "1"};
  const std::array<WrittenNumber, 2> pair{written[0].value_or(one), written[1].value_or(one)};
  const int exponent = std::min(pair[0].exponent, pair[1].exponent);
  problem.exponent += exponent;
  Arithmetic exact(Arithmetic::Precision::exact);
  std::array<Number, 2> whole;
  for (const std::size_t side : {0, 1}) {
    whole[side] = exact.power_of_ten(static_cast<std::uint64_t>(pair[side].exponent - exponent));
    whole[side].is_negative = pair[side].is_negative;
    exact.multiply(whole[side], Number::from_digits(pair[side].numerator));
    exact.multiply(whole[side], Number::from_digits(pair[1 - side].denominator));
    problem.denominator.multiply(Number::from_digits(pair[side].denominator), problem.arithmetic);
  }
  for (const std::size_t side : {0, 1}) {
    if (written[side]) continue;
    Number less = whole[1 - side];
    less.is_negative = !less.is_negative;
    exact.add(whole[side], less);
  }
  return whole;
}

bool may_be_negative(const WrittenWeights::value_type& entry) {
  const auto& [of_true, of_false] = entry.second;
  if (of_true && of_false) return of_true->is_negative || of_false->is_negative;
  const std::optional<WrittenNumber>& only = of_true ? of_true : of_false;
  return only && !only->is_chance();
}

// Sorted, without repeated literals and tautologies.
ClauseSet normalized_clauses(const KB& kb, const Sentence& left_out, Pacer& pacer) {
  ClauseSet clauses(kb.variable_count());
  std::vector<Literal> copy;
  for (std::size_t index = 0; index < kb.clause_count(); ++index) {
    if (index >= left_out.first_clause && index < left_out.end_clause) continue;
    const ClauseView clause = kb[index];
    pacer.throw_if_stopped(4 * clause.size() + 1);
    copy.assign(clause.begin(), clause.end());
    std::sort(copy.begin(), copy.end());
    copy.erase(std::unique(copy.begin(), copy.end()), copy.end());
    if (std::ranges::adjacent_find(copy, {}, &Literal::variable) == copy.end()) clauses.add(copy);
  }
  return clauses;
}

}  // namespace

PerVariable<bool> renumber_densely(ClauseSet& clauses, Pacer& pacer) {
  PerVariable<bool> is_used(clauses.variable_count());
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    pacer.throw_if_stopped(clauses[index].size());
    for (const Literal literal : clauses[index]) is_used[literal.variable()] = true;
  }
  PerVariable<Variable> images(is_used.size());
  std::uint32_t size = 0;
  for (std::uint32_t index = 0; index < images.size(); ++index) {
    if (is_used[Variable(index)]) images[Variable(index)] = Variable(size++);
  }
  if (size == images.size()) return is_used;
  const ClauseSet old = std::exchange(clauses, ClauseSet(size));
  std::vector<Literal> copy;
  for (std::size_t index = 0; index < old.size(); ++index) {
    pacer.throw_if_stopped(2 * old[index].size());
    copy.clear();
    for (const Literal literal : old[index]) {
      copy.emplace_back(images[literal.variable()], literal.is_positive());
    }
    clauses.add(copy);
  }
  return is_used;
}

std::shared_ptr<const Weights> CountProblem::make_weights(Number of_true, Number of_false) {
  if (of_true == of_false) {
    factor.multiply(of_true, arithmetic);
    return nullptr;
  }
  Number sum = of_true;
  arithmetic.add(sum, of_false);
  return std::make_shared<Weights>(
      Weights{std::move(of_true), std::move(of_false), std::move(sum)});
}

void check_symbol(const KB& kb, Variable variable, std::string_view user) {
  if (variable.index() < kb.variable_count() && !kb.symbols().is_helper(variable)) return;
  throw Error(fmt::format("{} has a variable that is no symbol of the KB", user));
}

bool has_negative_weight(const CountOptions& options) {
  if (!options.weights) return false;
  WrittenWeights written;
  for (const auto& [literal, text] : *options.weights) {
    written[literal.variable()][literal.is_negative() ? 1 : 0] = WrittenNumber::parse(text);
  }
  return std::ranges::any_of(written, may_be_negative);
}

CountOptions with_rules_of(const KB& kb, CountOptions options) {
  const CountingRules& rules = kb.symbols().counting();
  if (!options.projection) options.projection = rules.projection;
  if (!options.weights) options.weights = rules.weights;
  return options;
}

CountProblem problem_of(const KB& kb, const CountOptions& options, Arithmetic::Precision precision,
                        const Limits& limits, Adaptation adaptation) {
  Pacer pacer(limits);
  ClauseSet clauses = normalized_clauses(kb, adaptation.left_out, pacer);
  return problem_over(std::move(clauses), kb, options, precision, limits, std::move(adaptation));
}

CountProblem problem_over(ClauseSet clauses, const KB& kb, const CountOptions& options,
                          Arithmetic::Precision precision, const Limits& limits,
                          Adaptation adaptation) {
  Pacer pacer(limits);
  PerVariable<VariableKind> kinds = kinds_in(kb, options);
  kinds.resize(clauses.variable_count(), VariableKind::defined);
  const WrittenWeights weights =
      options.weights ? parse_weights(kb, *options.weights, pacer) : WrittenWeights();
  CountProblem problem{std::move(clauses)};
  const PerVariable<bool> is_used = renumber_densely(problem.clauses, pacer);
  if (std::ranges::none_of(weights, may_be_negative)) problem.arithmetic = Arithmetic(precision);
  problem.arithmetic.keep_lowest(adaptation.kept_limbs);
  problem.trace = std::move(adaptation.trace);
  problem.variables.reserve(problem.clauses.variable_count());
  for (std::uint32_t index = 0; index < kinds.size(); ++index) {
    const Variable variable(index);
    VariableFacts facts{.kind = kinds[variable], .origin = variable};
    const auto written = weights.find(variable);
    if (written != weights.end() && facts.kind == VariableKind::counted) {
      auto [of_true, of_false] = whole_weights(written->second, problem);
      pacer.throw_if_stopped(256 * (1 + of_true.limbs.size() + of_false.limbs.size()));
      facts.weights = problem.make_weights(std::move(of_true), std::move(of_false));
    }
    if (const auto given = adaptation.weights.find(variable); given != adaptation.weights.end()) {
      facts.weights = problem.make_weights(given->second[0], given->second[1]);
      pacer.throw_if_stopped(adaptation.kept_limbs);
    }
    pacer.throw_if_stopped(1);
    if (is_used[variable]) {
      problem.variables.push_back(std::move(facts));
    } else {
      problem.weigh_free(facts, problem.factor);
    }
  }
  return problem;
}

}  // namespace satkit::counting
