#include "engines/linear/rows.hpp"

#include <algorithm>

#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"

namespace satkit::linear {

Rows::Rows(const LinearForm& form, const Limits& limits) {
  constexpr std::uint32_t unused = UINT32_MAX;
  Pacer pacer(limits);
  PerVariable<std::uint32_t> numbers(form.variable_count, unused);
  terms_.reserve(form.literal_count());
  const auto add_term = [&](Literal literal, std::uint64_t weight) {
    std::uint32_t& number = numbers[literal.variable()];
    if (number == unused) {
      number = static_cast<std::uint32_t>(variables_.size());
      variables_.push_back(literal.variable());
    }
    terms_.push_back({Literal(Variable(number), literal.is_positive()), weight});
  };
  const auto end_row = [&](std::uint64_t most) {
    pacer.throw_if_stopped(4 * (terms_.size() - starts_.back()));
    starts_.push_back(terms_.size());
    most_.push_back(most);
  };
  for (const LinearCap& cap : form.caps) {
    for (const LinearTerm term : cap.terms) add_term(term.literal, term.weight);
    end_row(cap.most);
  }
  std::vector<Literal> clause;
  for (std::size_t index = 0; index < form.clauses.size(); ++index) {
    clause.assign(form.clauses[index].begin(), form.clauses[index].end());
    std::ranges::sort(clause);
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    has_empty_clause_ |= clause.empty();
    const bool always_holds =
        std::ranges::adjacent_find(clause, {}, &Literal::variable) != clause.end();
    if (clause.empty() || always_holds) continue;
    for (const Literal literal : clause) add_term(~literal, 1);
    end_row(clause.size() - 1);
  }
}

double Rows::mean_weight(std::uint32_t row) const {
  std::uint64_t total = 0;
  for (const LinearTerm term : terms(row)) total += term.weight;
  return static_cast<double>(total) / static_cast<double>(terms(row).size());
}

}  // namespace satkit::linear
