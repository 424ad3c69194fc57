// Counting a bound as it is stated. If a term of weight w weighs X^w when it is true, the weighted
// count of the other sentences is a polynomial in X whose coefficients count their models by the
// sum. With X a power of two above every count, that polynomial is one long number (Kronecker
// substitution), so the usual search works it out.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "logic/bounds/linear_bound.hpp"
#include "reason/count/problem.hpp"
#include "reason/count/search/tree_splitter.hpp"

namespace satkit::counting {
namespace {

// None unless the formula is one bound on literals.
std::optional<LinearBound> as_linear_bound(const Formula& formula) {
  const Formula::Node root = formula.root();
  const Connective connective = formula.connective(root);
  if (!is_bound(connective)) return std::nullopt;
  std::vector<Literal> literals;
  for (const Formula::Node operand : formula.operands(root)) {
    const std::optional<Literal> literal = formula.as_literal(operand);
    if (!literal) return std::nullopt;
    literals.push_back(*literal);
  }
  if (connective == Connective::sum) {
    const WeightedSum& sum = formula.sum(root);
    if (sum.comparison == SumComparison::unequal) return std::nullopt;
    return normalised(literals, sum.weights, compared_totals(sum));
  }
  const std::int64_t count = formula.bound(root);
  return normalised(literals, std::vector<std::int64_t>(literals.size(), 1),
                    {connective == Connective::at_most ? INT64_MIN : count,
                     connective == Connective::at_least ? INT64_MAX : count});
}

Sentence largest_formula(const KB& kb) {
  Sentence largest;
  for (std::size_t index = 0; kb.has_formulas() && index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (sentence.formula != nullptr &&
        sentence.end_clause - sentence.first_clause > largest.end_clause - largest.first_clause) {
      largest = sentence;
    }
  }
  return largest;
}

bool are_all_counted(const LinearBound& bound, const KB& kb, const CountOptions& options) {
  std::vector<Variable> shown = options.projection.value_or(std::vector<Variable>());
  std::ranges::sort(shown);
  return std::ranges::all_of(bound.terms, [&](LinearTerm term) {
    const Variable variable = term.literal.variable();
    return options.projection ? std::ranges::binary_search(shown, variable)
                              : !kb.symbols().is_helper(variable);
  });
}

bool is_narrow(const CountProblem& problem, std::size_t limbs_a_step, const Limits& limits) {
  constexpr double most_limbs = 2e9;
  Pacer pacer(limits);
  const Decomposition tree = decompose(problem.clauses, 0, pacer);
  return !tree.has_core() &&
         TreeSplitter::most_steps(tree) * static_cast<double>(limbs_a_step) <= most_limbs;
}

Number sum_of_coefficients(Number polynomial, std::size_t limbs_each, const LinearBound& bound) {
  std::vector<mp_limb_t>& limbs = polynomial.limbs;
  limbs.insert(limbs.begin(), polynomial.dropped, 0);
  limbs.resize((bound.most + 1) * limbs_each);
  Arithmetic exact(Arithmetic::Precision::exact);
  Number sum;
  for (std::uint64_t power = bound.least; power <= bound.most; ++power) {
    const mp_limb_t* const first = &limbs[power * limbs_each];
    Number coefficient{{first, first + limbs_each}};
    while (!coefficient.is_zero() && coefficient.limbs.back() == 0) coefficient.limbs.pop_back();
    exact.add(sum, coefficient);
  }
  return sum;
}

}  // namespace

std::optional<Total> total_around_bound(const KB& kb, const CountOptions& options,
                                        const CountTask& task) {
  constexpr std::size_t most_limbs = 1 << 19;
  const Sentence sentence = largest_formula(kb);
  if (options.weights || sentence.formula == nullptr ||
      sentence.end_clause - sentence.first_clause < task.methods.least_bound_clauses) {
    return std::nullopt;
  }
  std::optional<LinearBound> bound = as_linear_bound(*sentence.formula);
  if (!bound || bound->is_empty() || !are_all_counted(*bound, kb, options)) return std::nullopt;
  if (bound->total() - bound->least < bound->most) bound->negate_terms();

  const std::size_t counted =
      options.projection ? options.projection->size() : kb.symbols().user_count();
  const std::size_t limbs_each = counted / GMP_NUMB_BITS + 1;
  if (bound->most >= most_limbs / limbs_each) return std::nullopt;
  const std::size_t kept_limbs = (bound->most + 1) * limbs_each;
  Adaptation adaptation{.left_out = sentence, .kept_limbs = kept_limbs};
  for (const auto [literal, weight] : bound->terms) {
    std::array<Number, 2>& weights = adaptation.weights[literal.variable()];
    weights = {Number{{1}, std::min(weight, bound->most + 1) * limbs_each}, Number{{1}}};
    if (literal.is_negative()) std::swap(weights[0], weights[1]);
  }
  CountProblem problem =
      problem_of(kb, options, Arithmetic::Precision::exact, task.limits, std::move(adaptation));
  // Without the bound the rest may be far harder.
  if (!is_narrow(problem, kept_limbs, task.limits)) return std::nullopt;
  Number sum = sum_of_coefficients(total_of(std::move(problem), task).sum, limbs_each, *bound);
  const bool has_model = !sum.is_zero();
  return Total{std::move(sum), has_model};
}

}  // namespace satkit::counting
