#include "satkit/count.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/text/written_number.hpp"
#include "reason/count/problem.hpp"
#include "reason/count/sums.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/solver.hpp"

namespace satkit {
namespace {

// The factor makes up for variables that a preprocessor took out of the KB's own projection, so it
// says nothing of another.
WrittenFactor factor_of(const KB& kb, const CountOptions& options) {
  const CountingRules& rules = kb.symbols().counting();
  const auto as_set = [&kb](const std::optional<std::vector<Variable>>& projection) {
    std::vector<Variable> variables = projection ? *projection : kb.symbols().in_order();
    return std::set(variables.begin(), variables.end());
  };
  if (rules.factor.empty() || as_set(options.projection) != as_set(rules.projection)) return {};
  const std::optional<WrittenFactor> factor = WrittenFactor::parse(rules.factor);
  if (factor && (options.weights || factor->is_whole())) return *factor;
  throw Error(fmt::format("'{}' is no factor for this count", rules.factor));
}

void multiply(counting::Number& number, const WrittenFactor& factor) {
  counting::Arithmetic exact(counting::Arithmetic::Precision::exact);
  counting::Number digits = counting::Number::from_digits(factor.number.numerator);
  digits.is_negative = factor.number.is_negative && !digits.is_zero();
  exact.multiply(number, digits);
  exact.multiply(
      number, exact.power_of_ten(static_cast<std::uint64_t>(std::max(factor.number.exponent, 0))));
  exact.double_times(number, factor.doublings);
}

// Otherwise the query could be both true and false in what is counted as one model.
void check_query_is_shown(const KB& kb, const Formula& query, std::vector<Variable> shown) {
  std::sort(shown.begin(), shown.end());
  for (const Variable variable : query.variables()) {
    if (std::ranges::binary_search(shown, variable)) continue;
    const bool is_known = variable.index() < kb.variable_count();
    throw Error(
        fmt::format("the query has {}, which the projection lacks",
                    is_known ? "the symbol " + kb.symbols().name(variable) : "a new symbol"));
  }
}

// Without the helpers of the KB's bounds, where one of the two ways to do so serves.
std::optional<counting::Total> total_as_stated(const KB& kb, const CountOptions& options,
                                               counting::Arithmetic::Precision precision,
                                               const counting::CountTask& task) {
  if (auto total = counting::total_around_bound(kb, options, task)) return total;
  return counting::total_by_sums(kb, options, precision, task.limits);
}

void set_share(Probability& result, const counting::Number& part, const counting::Number& whole) {
  constexpr int digits = 15;
  result.fraction = counting::to_fraction(part, whole);
  result.decimal = counting::to_decimal(part, whole, 0, digits).text;
}

// Empty where a trace cannot tell: it is too large, or weights may cancel or hide models.
std::vector<Probability> probabilities_by_trace(const KB& kb, std::span<const Variable> symbols,
                                                const CountOptions& options, const Limits& limits) {
  using namespace counting;
  // Two counts may simplify freely, and so can be far faster than a search that keeps a symbol.
  if (symbols.size() < 2 || has_negative_weight(options)) return {};
  // Then many counts are faster than one search.
  if (total_by_sums(kb, options, Arithmetic::Precision::bounded, limits)) return {};
  const std::size_t half = options.cache_bytes / 2;
  CountProblem problem = problem_of(kb, options, Arithmetic::Precision::exact, limits,
                                    {Trace(kb.variable_count(), half)});
  const std::set observed(symbols.begin(), symbols.end());
  for (VariableFacts& facts : problem.variables)
    facts.is_observed = observed.contains(facts.origin);
  CountResult statistics;
  Total total = total_of(std::move(problem), {{}, half, statistics, limits});
  if (!total.has_model) {
    return std::vector<Probability>(symbols.size(), {Status::unsat, Verdict::entailed});
  }
  if (!total.trace || total.sum.is_zero()) return {};
  Pacer pacer(limits);
  Trace& trace = *total.trace;
  trace.weigh(Arithmetic::Precision::exact, pacer);
  if (trace.total().is_zero()) return {};
  const PerVariable<Number> of_true = trace.weights_of_true(symbols, pacer);

  // A literal may be possible, and yet weigh nothing.
  std::optional<Solver> solver;
  const auto is_possible = [&](Literal literal) {
    if (!options.weights) return false;
    if (!solver) solver.emplace().add_clauses(kb, limits);
    const Status status = solver->solve(std::array{literal}, limits);
    if (status == Status::unknown) throw Interrupted();
    return status == Status::sat;
  };
  std::vector<Probability> results;
  for (const Variable symbol : symbols) {
    pacer.throw_if_stopped(100 * trace.total().limbs.size());
    Probability& result = results.emplace_back(Probability{Status::sat, Verdict::undetermined});
    set_share(result, of_true[symbol], trace.total());
    if (result.fraction == "0" && !is_possible(Literal(symbol))) result.verdict = Verdict::refuted;
    if (result.fraction == "1" && !is_possible(~Literal(symbol)))
      result.verdict = Verdict::entailed;
  }
  return results;
}

// The weights' denominator is left out, since it is the same for every sentence.
counting::Total weigh_with(KB kb, const Formula& sentence, const CountOptions& options,
                           const Limits& limits) {
  constexpr auto precision = counting::Arithmetic::Precision::exact;
  tell(kb, sentence);
  CountResult statistics;
  const counting::CountTask task{{}, options.cache_bytes, statistics, limits};
  if (auto total = total_as_stated(kb, options, precision, task)) return std::move(*total);
  return counting::total_of(counting::problem_of(kb, options, precision, limits), task);
}

}  // namespace

CountResult counting::count_by(const Methods& methods, const KB& kb, const CountOptions& options,
                               const Limits& limits) {
  using enum Arithmetic::Precision;
  CountResult result;
  const WrittenFactor factor = factor_of(kb, options);
  try {
    const Arithmetic::Precision precision = options.weights ? bounded : exact;
    const CountTask task{methods, options.cache_bytes, result, limits};
    std::optional<Total> as_stated = total_as_stated(kb, options, precision, task);
    // Its weights have a denominator, whichever way they are summed.
    CountProblem problem =
        as_stated && !options.weights ? CountProblem() : problem_of(kb, options, precision, limits);
    problem.denominator.multiply(Number::from_digits(factor.number.denominator),
                                 problem.arithmetic);
    const Number denominator = problem.denominator.value(problem.arithmetic);
    const std::int64_t exponent = problem.exponent + std::min(factor.number.exponent, 0);
    Total total = as_stated ? std::move(*as_stated) : total_of(std::move(problem), task);
    multiply(total.sum, factor);
    if (options.weights) {
      Decimal decimal = to_decimal(total.sum, denominator, exponent, weighted_count_digits);
      result.weighted_count = std::move(decimal.text);
      result.is_rounded = decimal.is_rounded || (total.is_rounded && !total.sum.is_zero());
    } else {
      result.count = to_digits(total.sum);
    }
    result.status = total.has_model ? Status::sat : Status::unsat;
  } catch (const Interrupted&) {
    result.status = Status::unknown;
  }
  return result;
}

CountResult count_models(const KB& kb, const CountOptions& options, const Limits& limits) {
  return counting::count_by({}, kb, counting::with_rules_of(kb, options), limits);
}

Probability probability(const KB& kb, const Formula& query, const CountOptions& options,
                        const Limits& limits) {
  const CountOptions heeded = counting::with_rules_of(kb, options);
  if (heeded.projection) check_query_is_shown(kb, query, *heeded.projection);
  try {
    const counting::Total holds = weigh_with(kb, query, heeded, limits);
    counting::Total all = weigh_with(kb, ~query, heeded, limits);
    if (!holds.has_model && !all.has_model) return {Status::unsat, Verdict::entailed};
    Probability result{Status::sat, Verdict::undetermined};
    if (!holds.has_model) result.verdict = Verdict::refuted;
    if (!all.has_model) result.verdict = Verdict::entailed;
    counting::Arithmetic(counting::Arithmetic::Precision::exact).add(all.sum, holds.sum);
    if (all.sum.is_zero()) return result;
    set_share(result, holds.sum, all.sum);
    return result;
  } catch (const Interrupted&) {
    return {};
  }
}

std::vector<Probability> probabilities(const KB& kb, std::span<const Variable> symbols,
                                       const CountOptions& options, const Limits& limits) {
  const CountOptions heeded = counting::with_rules_of(kb, options);
  Clause all;
  for (const Variable symbol : symbols) {
    counting::check_symbol(kb, symbol, "the list for probabilities");
    all.add(Literal(symbol));
  }
  if (heeded.projection) check_query_is_shown(kb, Formula(all), *heeded.projection);
  std::vector<Probability> results;
  try {
    results = probabilities_by_trace(kb, symbols, heeded, limits);
  } catch (const Interrupted&) {
    results.resize(symbols.size());
  } catch (const counting::TraceIsFull&) {
    results.clear();
  }
  while (results.size() < symbols.size() && !limits.reached()) {
    results.push_back(probability(kb, Formula(Literal(symbols[results.size()])), heeded, limits));
  }
  results.resize(symbols.size());
  return results;
}

}  // namespace satkit
