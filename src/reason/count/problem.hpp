#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
#include "reason/count/numbers/number.hpp"
#include "satkit/count.hpp"

namespace satkit::counting {

/// Ordered so that of equivalent variables, the first role is that of all.
enum class Role : std::uint8_t {
  counted,
  /// In each model its value follows from the counted variables. So it may be branched on like
  /// them, or resolved away like a hidden one.
  defined,
  hidden,  ///< Only whether it can have a value matters.
};

struct Weights {
  Number of_true;
  Number of_false;
  Number sum;

  const Number& of(Literal literal) const { return literal.is_positive() ? of_true : of_false; }
};

struct VariableFacts {
  Role role = Role::counted;
  bool phase = false;  ///< Its value in some model, if one is known.
  /// Null if both are 1, as they are unless it is counted.
  std::shared_ptr<const Weights> weights;
};

/// Weights may cancel, so a sum of 0 does not tell whether there is a model.
struct Tally {
  Number sum;
  bool has_model = false;
  bool is_rounded = false;
};

/// Asks for the sum, over the assignments to the counted variables that extend to a model, of the
/// product of their literals' weights. Weights are scaled to whole numbers, and the answer is that
/// sum * `factor` / `denominator` * 10^`exponent`.
struct Problem {
  ClauseSet clauses;  ///< None is a tautology or repeats a literal.
  PerVariable<VariableFacts> variables;
  Arithmetic arithmetic{Arithmetic::Precision::exact};
  Product factor;
  Product denominator;
  std::int64_t exponent = 0;

  Role role(Variable variable) const { return variables[variable].role; }
  std::size_t count_with(Role role) const {
    return static_cast<std::size_t>(std::ranges::count(variables, role, &VariableFacts::role));
  }
  /// Takes into `product` what a variable contributes if it has this value.
  void weigh_fixed(Literal literal, Product& product) {
    if (const auto& weights = variables[literal.variable()].weights) {
      product.multiply(weights->of(literal), arithmetic);
    }
  }
  /// The same for one that is in no clause.
  void weigh_free(const VariableFacts& facts, Product& product) {
    if (facts.weights) {
      product.multiply(facts.weights->sum, arithmetic);
    } else if (facts.role == Role::counted) {
      product.double_times(1);
    }
  }
  /// For a problem that has a model, with `factor` taken in.
  Tally tally_of(Number sum) {
    arithmetic.multiply(sum, factor.value(arithmetic));
    return {std::move(sum), true, arithmetic.has_rounded()};
  }
  /// Null, and a change of `factor`, if the two are equal.
  std::shared_ptr<const Weights> make_weights(Number of_true, Number of_false);
};

/// Over the variables that are in some clause. Weights that are not negative get `precision`.
Problem problem_of(const KB& kb, const CountOptions& options, Arithmetic::Precision precision,
                   const Limits& limits);

}  // namespace satkit::counting
