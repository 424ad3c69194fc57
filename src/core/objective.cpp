#include "satkit/objective.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "satkit/error.hpp"

namespace satkit {
namespace {

Cost power_of_ten(unsigned exponent) {
  Cost power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

Cost magnitude(Cost value) { return value < 0 ? -value : value; }

}  // namespace

// Makes room for the weight, and returns it in the objective's units.
std::int64_t Objective::admit(Weight weight, bool is_constant) {
  for (; weight.decimals > 0 && weight.units % 10 == 0; --weight.decimals) weight.units /= 10;
  if (weight.decimals > max_decimals) {
    throw Error(fmt::format("a weight is past the limit of {} decimals", max_decimals));
  }
  const unsigned decimals = std::max(decimals_, weight.decimals);
  const Cost factor = power_of_ten(decimals - decimals_);
  const Cost units = weight.units * power_of_ten(decimals - weight.decimals);
  const Cost size = is_constant ? 0 : magnitude(units);
  const Cost constant = constant_ * factor + (is_constant ? units : 0);
  const Cost largest = std::max(largest_ * factor, size);
  const Cost total = total_ * factor + size;
  const char* const scale = decimals == 0 ? "" : ", counted in the last decimal place";
  if (std::max(largest, magnitude(constant)) > INT64_MAX) {
    throw Error(fmt::format("a weight overflows the limit of 2^63 - 1{}", scale));
  }
  if (total > max_total_weight) {
    throw Error(fmt::format("the sum of the weights overflows the limit of 2^64 - 2{}", scale));
  }
  if (factor != 1) {
    for (Entry& entry : entries_) entry.weight *= static_cast<std::int64_t>(factor);
  }
  decimals_ = decimals;
  constant_ = static_cast<std::int64_t>(constant);
  largest_ = static_cast<std::int64_t>(largest);
  total_ = static_cast<std::uint64_t>(total);
  return is_constant ? 0 : static_cast<std::int64_t>(units);
}

void Objective::append(std::int64_t weight, std::uint32_t formula, std::size_t line,
                       const Origin& origin) {
  std::uint32_t place = none;
  if (origin != Origin()) {
    const auto is_same = [&](const OwnedOrigin& last) {
      return origin == Origin{last.file, last.label, last.bindings};
    };
    if (origins_.empty() || !is_same(origins_.back())) {
      origins_.push_back(
          {std::string(origin.file), std::string(origin.label), std::string(origin.bindings)});
    }
    place = static_cast<std::uint32_t>(origins_.size() - 1);
  }
  entries_.push_back({weight, static_cast<std::uint32_t>(literals_.size()), formula,
                      static_cast<std::uint32_t>(line), place});
}

void Objective::add(Weight weight, Formula formula, std::size_t line, const Origin& origin) {
  if (const std::optional<Clause> clause = formula.as_clause(formula.root())) {
    return add(weight, *clause, line, origin);
  }
  const std::int64_t units = admit(weight, false);
  formulas_.push_back(std::move(formula));
  append(units, static_cast<std::uint32_t>(formulas_.size() - 1), line, origin);
}

void Objective::add(Weight weight, ClauseView clause, std::size_t line, const Origin& origin) {
  if (literals_.size() + clause.size() >= none) throw Error("an objective has too many literals");
  const std::int64_t units = admit(weight, false);
  const Clause copy(clause);  // It may be a view of this objective's own.
  literals_.insert(literals_.end(), copy.begin(), copy.end());
  append(units, none, line, origin);
}

void Objective::add_constant(Weight amount) { admit(amount, true); }

ClauseView Objective::clause_of(std::size_t index) const {
  const std::uint32_t start = index == 0 ? 0 : entries_[index - 1].literals_end;
  return ClauseView(literals_).subspan(start, entries_[index].literals_end - start);
}

Objective::Term Objective::operator[](std::size_t index) const {
  const Entry& entry = entries_[index];
  Term term{entry.weight, entry.formula == none ? nullptr : &formulas_[entry.formula],
            clause_of(index), entry.line};
  if (entry.origin != none) {
    const OwnedOrigin& origin = origins_[entry.origin];
    term.origin = {origin.file, origin.label, origin.bindings};
  }
  return term;
}

std::vector<Variable> Objective::variables() const {
  std::vector<Variable> all;
  all.reserve(literals_.size());
  for (const Literal literal : literals_) all.push_back(literal.variable());
  for (const Formula& formula : formulas_) {
    for (const Variable variable : formula.variables()) all.push_back(variable);
  }
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

bool Objective::counts(std::size_t index, const Assignment& model) const {
  const std::uint32_t formula = entries_[index].formula;
  const Truth truth =
      formula == none ? model.value(clause_of(index)) : formulas_[formula].value(model);
  if (truth == Truth::unassigned) throw Error("the model leaves a term of an objective open");
  return (truth == Truth::is_true) != (kind_ == Kind::wishes);
}

Cost Objective::value(const Assignment& model) const {
  Cost sum = constant_;
  for (std::size_t index = 0; index < size(); ++index) {
    if (counts(index, model)) sum += entries_[index].weight;
  }
  return sum;
}

std::string Objective::to_string(Cost value) const {
  std::string digits;
  for (Cost rest = magnitude(value); rest != 0 || digits.size() <= decimals_; rest /= 10) {
    digits += static_cast<char>('0' + rest % 10);
  }
  if (value < 0) digits += '-';
  std::ranges::reverse(digits);
  digits.insert(digits.size() - decimals_, 1, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

}  // namespace satkit
