#include "reason/count/trace.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace satkit::counting {
namespace {

using Kind = Trace::Factor::Kind;

}  // namespace

Trace::Trace(std::size_t variable_count, std::size_t most_bytes)
    : most_bytes_(std::min<std::size_t>(most_bytes, UINT32_MAX)), weights_(variable_count) {
  append(std::array{Branch()});
}

void Trace::push(Factor::Kind kind, Literal literal,
                 const std::shared_ptr<const Weights>& weights) {
  if (weights_[literal.variable()] != weights) weights_[literal.variable()] = weights;
  waiting_.push_back({kind, literal.code()});
}

Trace::Branch Trace::close_branch(std::size_t first) {
  const auto begin = static_cast<std::uint32_t>(factors_.size());
  factors_.insert(factors_.end(), waiting_.begin() + static_cast<std::ptrdiff_t>(first),
                  waiting_.end());
  drop_from(first);
  return {begin, static_cast<std::uint32_t>(factors_.size())};
}

Trace::Node Trace::append(std::span<const Branch> branches) {
  sums_.push_back(
      {{branches.front(), branches.back()}, static_cast<std::uint32_t>(branches.size())});
  return Node{static_cast<std::uint32_t>(sums_.size() - 1)};
}

// With the three numbers that each node will have.
std::size_t Trace::bytes() const {
  return factors_.size() * sizeof(Factor) + sums_.size() * (sizeof(Sum) + 3 * sizeof(Number));
}

Trace::Node Trace::add_node(std::span<const Branch> branches) {
  if (bytes() > most_bytes_) throw TraceIsFull();
  return append(branches);
}

// Either the last literal is true and those before it are free, or it is false and one of them is
// true. That takes two nodes a literal, where a search would list all the free ones each time.
void Trace::require_any(std::size_t first) {
  const std::vector<Factor> clause(waiting_.begin() + static_cast<std::ptrdiff_t>(first),
                                   waiting_.end());
  drop_from(first);
  const auto branch_of = [&](Kind kind, Literal literal, Node rest) {
    waiting_.push_back({kind, literal.code()});
    push(rest);
    return close_branch(first);
  };
  Node all = Node::one;
  Node some = Node::one;
  for (const Factor& factor : clause) {
    const Literal literal = factor.literal();
    const Branch holds = branch_of(Kind::fixed, literal, all);
    some = &factor == clause.data()
               ? add_node(std::array{holds})
               : add_node(std::array{holds, branch_of(Kind::fixed, ~literal, some)});
    all = add_node(std::array{branch_of(Kind::free, literal, all)});
  }
  push(some);
}

void Trace::finish() { append(std::array{close_branch(0)}); }

const Weights& Trace::weights_of(Literal literal) const {
  static const Weights plain{{{1}}, {{1}}, {{2}}};
  const auto& weights = weights_[literal.variable()];
  return weights ? *weights : plain;
}

void Trace::weigh(Arithmetic::Precision precision, Pacer& pacer) {
  // What was found beside a component without a model is left unreached, and may be cut short.
  std::vector<bool> is_reached(sums_.size());
  is_reached.back() = true;
  for (std::size_t index = sums_.size(); index-- > 0;) {
    if (!is_reached[index]) continue;
    for (const Branch branch : std::span(sums_[index].branches).first(sums_[index].count)) {
      pacer.throw_if_stopped(1 + branch.end - branch.begin);
      for (const Factor factor : factors_of(branch)) {
        if (factor.kind == Kind::node) is_reached[factor.value] = true;
      }
    }
  }

  Arithmetic arithmetic(precision);
  Product product;
  const auto value_of = [&](Branch branch) -> const Number& {
    product.reset();
    for (const Factor factor : factors_of(branch)) {
      if (factor.kind == Kind::node) {
        product.multiply(values_[factor.value], arithmetic);
      } else if (const auto& weights = weights_[factor.literal().variable()]) {
        product.multiply(factor.kind == Kind::free ? weights->sum : weights->of(factor.literal()),
                         arithmetic);
      } else if (factor.kind == Kind::free) {
        product.double_times(1);
      }
    }
    const Number& value = product.value(arithmetic);
    pacer.throw_if_stopped((1 + branch.end - branch.begin) * (1 + value.limbs.size()));
    return value;
  };
  values_.assign(sums_.size(), {});
  first_values_.assign(sums_.size(), {});
  std::size_t taken = bytes();
  for (std::size_t index = 0; index < sums_.size(); ++index) {
    if (!is_reached[index]) continue;
    values_[index] = value_of(sums_[index].branches[0]);
    if (sums_[index].count == 1) continue;
    first_values_[index] = values_[index];
    arithmetic.add(values_[index], value_of(sums_[index].branches[1]));
    taken += 3 * values_[index].limbs.size() * sizeof(mp_limb_t);
    if (taken > most_bytes_) throw TraceIsFull();
  }
}

std::vector<bool> Trace::nodes_above(const PerVariable<bool>& is_wanted, Pacer& pacer) const {
  std::vector<bool> is_above(sums_.size());
  const auto matters = [&](Factor factor) {
    return factor.kind == Kind::node ? is_above[factor.value]
                                     : is_wanted[factor.literal().variable()];
  };
  // Both branches of a node have the same variables.
  for (std::size_t index = 0; index < sums_.size(); ++index) {
    const std::span<const Factor> factors = factors_of(sums_[index].branches[0]);
    pacer.throw_if_stopped(1 + factors.size());
    is_above[index] = std::ranges::any_of(factors, matters);
  }
  return is_above;
}

PerVariable<Number> Trace::weights_of_true(std::span<const Variable> variables,
                                           Pacer& pacer) const {
  // Each number below is as long as the total, so none is made that is not needed.
  PerVariable<bool> is_wanted(weights_.size());
  for (const Variable variable : variables) is_wanted[variable] = true;
  for (const auto& [representative, gone] : equivalences_) {
    if (is_wanted[gone.variable()]) is_wanted[representative.variable()] = true;
  }
  const std::vector<bool> is_needed = nodes_above(is_wanted, pacer);
  const std::size_t most_numbers = most_bytes_ / (total().limbs.size() * sizeof(mp_limb_t));
  std::size_t numbers = 1 + 2 * variables.size();

  Arithmetic exact(Arithmetic::Precision::exact);
  const auto share = [&](Number flow, const Number& part, const Number& whole) {
    exact.multiply(flow, part);
    return exact_quotient(flow, whole);
  };
  const auto less = [&](Number minuend, Number subtrahend) {
    subtrahend.is_negative = !subtrahend.is_zero();
    exact.add(minuend, subtrahend);
    return minuend;
  };
  // The weight of the models whose way leads through a node, or where a variable is true or free.
  std::vector<Number> flows(sums_.size());
  PerVariable<Number> of_true(weights_.size());
  PerVariable<Number> of_free(weights_.size());
  const auto pass_on = [&](Branch branch, const Number& flow) {
    pacer.throw_if_stopped((1 + branch.end - branch.begin) * (1 + flow.limbs.size()));
    for (const Factor factor : factors_of(branch)) {
      if (factor.kind == Kind::node) {
        if (!is_needed[factor.value]) continue;
        if (flows[factor.value].is_zero() && ++numbers > most_numbers) throw TraceIsFull();
        exact.add(flows[factor.value], flow);
      } else if (!is_wanted[factor.literal().variable()]) {
        continue;
      } else if (factor.kind == Kind::free) {
        exact.add(of_free[factor.literal().variable()], flow);
      } else if (factor.literal().is_positive()) {
        exact.add(of_true[factor.literal().variable()], flow);
      }
    }
  };
  if (numbers > most_numbers) throw TraceIsFull();
  flows.back() = total();
  for (std::size_t index = sums_.size(); index-- > 0;) {
    Number flow = std::move(flows[index]);
    if (flow.is_zero()) continue;
    --numbers;
    if (sums_[index].count == 2) {
      Number first = share(flow, first_values_[index], values_[index]);
      pass_on(sums_[index].branches[0], first);
      flow = less(std::move(flow), std::move(first));
    }
    pass_on(sums_[index].branches[1], flow);
  }
  for (std::uint32_t index = 0; index < weights_.size(); ++index) {
    const Variable variable(index);
    if (!is_wanted[variable]) continue;
    const Weights& weights = weights_of(Literal(variable));
    pacer.throw_if_stopped(1 + total().limbs.size());
    exact.add(of_true[variable], share(std::move(of_free[variable]), weights.of_true, weights.sum));
  }
  for (const auto& [representative, gone] : std::views::reverse(equivalences_)) {
    if (!is_wanted[gone.variable()]) continue;
    const Number& known = of_true[representative.variable()];
    of_true[gone.variable()] =
        representative.is_positive() == gone.is_positive() ? known : less(total(), known);
  }
  return of_true;
}

void Trace::draw(Random& random, std::vector<Literal>& literals) const {
  for (std::vector open{sums_.size() - 1}; !open.empty();) {
    const std::size_t index = open.back();
    open.pop_back();
    const Sum& sum = sums_[index];
    const bool takes_first =
        sum.count == 2 && happens(first_values_[index], values_[index], random);
    for (const Factor factor : factors_of(sum.branches[takes_first ? 0 : 1])) {
      if (factor.kind == Kind::node) {
        open.push_back(factor.value);
      } else if (factor.kind == Kind::fixed) {
        literals.push_back(factor.literal());
      } else {
        const Weights& weights = weights_of(factor.literal());
        literals.emplace_back(factor.literal().variable(),
                              happens(weights.of_true, weights.sum, random));
      }
    }
  }
}

}  // namespace satkit::counting
