#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/count/number.hpp"
#include "reason/count/trace.hpp"
#include "satkit/count.hpp"

namespace satkit::counting {

/// Ordered so that of equivalent variables, the first kind is that of all.
enum class VariableKind : std::uint8_t {
  counted,  ///< Together these are an independent support of the projection.
  /// In each model its value follows from the counted variables. So it may be branched on like
  /// them, or resolved away like a hidden one.
  defined,
  hidden,  ///< Projected away: only whether it can have a value matters.
};

struct VariableFacts {
  VariableKind kind = VariableKind::counted;
  bool phase = false;  ///< Its value in some model, if one is known.
  /// Null if both are 1, as they are unless it is counted.
  std::shared_ptr<const Weights> weights;
  Variable origin;           ///< In the KB.
  bool is_observed = false;  ///< Its probability is wanted.

  bool must_stay_counted() const { return weights != nullptr || is_observed; }
};

/// Weights may cancel, so a sum of 0 does not tell whether there is a model.
struct Total {
  Number sum;
  bool has_model = false;
  bool is_rounded = false;
  std::optional<Trace> trace;  ///< Of a problem that has one. The sum is then just its `factor`.
};

/// Asks for the sum, over the assignments to the counted variables that extend to a model, of the
/// product of their literals' weights. Weights are scaled to whole numbers, and the answer is that
/// sum * `factor` / `denominator` * 10^`exponent`.
struct CountProblem {
  ClauseSet clauses;  ///< None is a tautology or repeats a literal.
  PerVariable<VariableFacts> variables;
  Arithmetic arithmetic{Arithmetic::Precision::exact};
  Product factor;
  Product denominator;
  std::int64_t exponent = 0;
  /// If there is one, it gets what variables contribute, in place of the products.
  std::optional<Trace> trace;

  VariableKind kind(Variable variable) const { return variables[variable].kind; }
  std::size_t count_with(VariableKind kind) const {
    return static_cast<std::size_t>(std::ranges::count(variables, kind, &VariableFacts::kind));
  }
  /// Takes into `product` what a variable contributes if it has this value.
  void weigh_fixed(Literal literal, Product& product) {
    const VariableFacts& facts = variables[literal.variable()];
    if (trace) {
      note(Trace::Factor::Kind::fixed, facts, literal.is_positive());
    } else if (facts.weights) {
      product.multiply(facts.weights->of(literal), arithmetic);
    }
  }
  /// The same for one that is in no clause.
  void weigh_free(const VariableFacts& facts, Product& product) {
    if (trace) {
      note(Trace::Factor::Kind::free, facts, true);
    } else if (facts.weights) {
      product.multiply(facts.weights->sum, arithmetic);
    } else if (facts.kind == VariableKind::counted) {
      product.double_times(1);
    }
  }
  void note(Trace::Factor::Kind kind, const VariableFacts& facts, bool value) {
    if (!trace || facts.kind != VariableKind::counted) return;
    trace->push(kind, Literal(facts.origin, value), facts.weights);
  }
  /// For a problem that has a model, with `factor` taken in.
  Total total_with_factor(Number sum) {
    arithmetic.multiply(sum, factor.value(arithmetic));
    if (trace) trace->finish();
    return {std::move(sum), true, arithmetic.has_rounded(), std::move(trace)};
  }
  /// Null, and a change of `factor`, if the two are equal.
  std::shared_ptr<const Weights> make_weights(Number of_true, Number of_false);
};

/// Numbers the variables that are in some clause from 0, in their order, and tells which of the old
/// ones those are. Unlike `DenseKb` it leaves none unused, and keeps no names and no way back.
PerVariable<bool> renumber_densely(ClauseSet& clauses, Pacer& pacer);

/// How a problem differs from its KB.
struct Adaptation {
  std::optional<Trace> trace;
  /// A sentence to leave out, whose work the weights do.
  Sentence left_out;
  /// For counted variables that the options give none.
  std::map<Variable, std::array<Number, 2>> weights;
  std::size_t kept_limbs = SIZE_MAX;  ///< See `Arithmetic::keep_lowest`.
};

/// Over the variables that are in some clause. Weights that are not negative get `precision`.
CountProblem problem_of(const KB& kb, const CountOptions& options, Arithmetic::Precision precision,
                        const Limits& limits, Adaptation adaptation = {});
/// The same with other clauses, whose variables past the KB's follow from its symbols.
CountProblem problem_over(ClauseSet clauses, const KB& kb, const CountOptions& options,
                          Arithmetic::Precision precision, const Limits& limits,
                          Adaptation adaptation = {});

/// Throws `Error` for a helper or an unknown variable, which `user` is said to have.
void check_symbol(const KB& kb, Variable variable, std::string_view user);
bool has_negative_weight(const CountOptions& options);
/// The KB's own projection and weights stand where the options give none.
CountOptions with_rules_of(const KB& kb, CountOptions options);

/// What a count may use. Switching any off changes its speed alone.
struct Methods {
  /// How long search goes on before the first round of simplifying, beyond what the size allows.
  /// With 0, all rounds come first.
  std::uint64_t first_search = 3'000'000;
  bool solver = true;
  bool backbone = true;
  bool equivalences = true;
  bool vivify = true;
  bool gates = true;
  bool padoa = true;
  bool eliminate = true;
  bool drop_blocked = true;
  /// How many clauses a stated bound must have to be counted without them.
  std::size_t least_bound_clauses = 2000;
  bool tree_search = true;
  bool clause_search = true;  ///< It runs anyway where the tree cannot serve.
};

/// How a problem is to be counted.
struct CountTask {
  Methods methods;
  std::size_t cache_bytes = 0;
  CountResult& statistics;
  const Limits& limits;
};

/// The problem's sum times its factor. Throws `Interrupted` at the limits, and `TraceIsFull`.
Total total_of(CountProblem problem, const CountTask& task);

/// Counts around the KB's largest stated bound, without its helpers, if the rest is easy. It takes
/// no weights. Throws `Interrupted`.
std::optional<Total> total_around_bound(const KB& kb, const CountOptions& options,
                                        const CountTask& task);

CountResult count_by(const Methods& methods, const KB& kb, const CountOptions& options,
                     const Limits& limits);

}  // namespace satkit::counting
