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

void check_symbol(const KB& kb, Variable variable, std::string_view user) {
  if (variable.index() < kb.variable_count() && !kb.symbols().is_helper(variable)) return;
  throw Error(fmt::format("{} has a variable that is no symbol of the KB", user));
}

PerVariable<Role> roles_in(const KB& kb, const CountOptions& options) {
  PerVariable<Role> roles(kb.variable_count(), options.projection ? Role::hidden : Role::counted);
  if (options.projection) {
    for (const Variable variable : *options.projection) {
      check_symbol(kb, variable, "the projection");
      roles[variable] = Role::counted;
    }
  } else if (kb.symbols().helper_count() > 0) {
    const Role of_helpers = inherited_helpers(kb).empty() ? Role::defined : Role::hidden;
    for (std::uint32_t index = 0; index < roles.size(); ++index) {
      if (kb.symbols().is_helper(Variable(index))) roles[Variable(index)] = of_helpers;
    }
  }
  return roles;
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
std::array<Number, 2> whole_weights(const WrittenWeights::mapped_type& written, Problem& problem) {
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

// Numbers the variables that are in some clause from 0, in their order.
class DenseCopy {
 public:
  static constexpr Variable unused{UINT32_MAX};

  DenseCopy(const KB& kb, Pacer& pacer)
      : kb_(kb), pacer_(pacer), places_(kb.variable_count(), unused) {
    for (const ClauseView clause : kb) {
      pacer.throw_if_stopped(clause.size() + 1);
      for (const Literal literal : clause) places_[literal.variable()] = Variable();
    }
    for (Variable& place : places_) {
      if (place != unused) place = Variable(size_++);
    }
  }

  bool is_used(Variable variable) const { return places_[variable] != unused; }

  ClauseSet clauses() const {
    ClauseSet clauses(size_);
    std::vector<Literal> copy;
    for (const ClauseView clause : kb_) {
      pacer_.throw_if_stopped(4 * clause.size() + 1);
      copy.clear();
      for (const Literal literal : clause) {
        copy.emplace_back(places_[literal.variable()], literal.is_positive());
      }
      std::sort(copy.begin(), copy.end());
      copy.erase(std::unique(copy.begin(), copy.end()), copy.end());
      if (std::ranges::adjacent_find(copy, {}, &Literal::variable) == copy.end()) clauses.add(copy);
    }
    return clauses;
  }

 private:
  const KB& kb_;
  Pacer& pacer_;
  PerVariable<Variable> places_;
  std::uint32_t size_ = 0;
};

}  // namespace

std::shared_ptr<const Weights> Problem::make_weights(Number of_true, Number of_false) {
  if (of_true == of_false) {
    factor.multiply(of_true, arithmetic);
    return nullptr;
  }
  Number sum = of_true;
  arithmetic.add(sum, of_false);
  return std::make_shared<Weights>(
      Weights{std::move(of_true), std::move(of_false), std::move(sum)});
}

Problem problem_of(const KB& kb, const CountOptions& options, Arithmetic::Precision precision,
                   const Limits& limits) {
  Pacer pacer(limits);
  const PerVariable<Role> roles = roles_in(kb, options);
  const WrittenWeights weights =
      options.weights ? parse_weights(kb, *options.weights, pacer) : WrittenWeights();
  const DenseCopy copy(kb, pacer);
  Problem problem{copy.clauses()};
  if (std::ranges::none_of(weights, may_be_negative)) problem.arithmetic = Arithmetic(precision);
  problem.variables.reserve(problem.clauses.variable_count());
  for (std::uint32_t index = 0; index < roles.size(); ++index) {
    const Variable variable(index);
    VariableFacts facts{roles[variable]};
    const auto written = weights.find(variable);
    if (written != weights.end() && facts.role == Role::counted) {
      auto [of_true, of_false] = whole_weights(written->second, problem);
      pacer.throw_if_stopped(256 * (1 + of_true.limbs.size() + of_false.limbs.size()));
      facts.weights = problem.make_weights(std::move(of_true), std::move(of_false));
    }
    pacer.throw_if_stopped(1);
    if (copy.is_used(variable)) {
      problem.variables.push_back(std::move(facts));
    } else {
      problem.weigh_free(facts, problem.factor);
    }
  }
  return problem;
}

}  // namespace satkit::counting
