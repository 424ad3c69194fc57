#include "satkit/count.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/text/written_number.hpp"
#include "reason/count/problem.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

// The KB's own rules stand where the options give none.
CountOptions with_rules_of(const KB& kb, CountOptions options) {
  const CountingRules& rules = kb.symbols().counting();
  if (!options.projection) options.projection = rules.projection;
  if (!options.weights) options.weights = rules.weights;
  return options;
}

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

// The weights' denominator is left out, since it is the same for every sentence.
counting::Total weigh_with(KB kb, const Formula& sentence, const CountOptions& options,
                           const Limits& limits) {
  tell(kb, sentence);

  CountResult statistics;
  return counting::total_of(
      counting::problem_of(kb, options, counting::Arithmetic::Precision::exact, limits),
      {{}, options.cache_bytes, statistics, limits});
}

}  // namespace

CountResult counting::count_by(const Methods& methods, const KB& kb, const CountOptions& options,
                               const Limits& limits) {
  using enum Arithmetic::Precision;
  CountResult result;
  const WrittenFactor factor = factor_of(kb, options);
  try {
    CountProblem problem = problem_of(kb, options, options.weights ? bounded : exact, limits);
    problem.denominator.multiply(Number::from_digits(factor.number.denominator),
                                 problem.arithmetic);
    const Number denominator = problem.denominator.value(problem.arithmetic);
    const std::int64_t exponent = problem.exponent + std::min(factor.number.exponent, 0);
    Total total = total_of(std::move(problem), {methods, options.cache_bytes, result, limits});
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
  return counting::count_by({}, kb, with_rules_of(kb, options), limits);
}

Probability probability(const KB& kb, const Formula& query, const CountOptions& options,
                        const Limits& limits) {
  const CountOptions heeded = with_rules_of(kb, options);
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
    constexpr int digits = 15;
    result.fraction = counting::to_fraction(holds.sum, all.sum);
    result.decimal = counting::to_decimal(holds.sum, all.sum, 0, digits).text;
    return result;
  } catch (const Interrupted&) {
    return {};
  }
}

}  // namespace satkit
