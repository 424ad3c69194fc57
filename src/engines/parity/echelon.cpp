#include "engines/parity/echelon.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "core/numbers/random.hpp"

namespace satkit::parity {

Echelon::Echelon(std::vector<Equation> equations, PerVariable<bool> is_shared, EarnedBudget& budget)
    : is_shared_(std::move(is_shared)),
      form_(eliminate(std::move(equations), is_shared_, budget)),
      variable_ranks_(is_shared_.size(), unranked),
      row_ranks_(form_.rows.size(), unranked) {
  for (std::uint32_t rank = 0; rank < form_.pivots.size(); ++rank) {
    variable_ranks_[form_.pivots[rank].variable] = row_ranks_[form_.pivots[rank].row] = rank;
  }
}

// The equations as given whose sum is that of these pivots' rows.
std::vector<RowIndex> Echelon::terms_of(const std::vector<RowIndex>& rows,
                                        std::uint64_t& work) const {
  std::vector<bool> is_term(form_.pivots.size());
  std::priority_queue<std::uint32_t> ranks;
  const auto toggle = [&](const std::vector<RowIndex>& addends) {
    work += 10 + 2 * addends.size();
    for (const RowIndex row : addends) {
      is_term[row_ranks_[row]].flip();
      if (is_term[row_ranks_[row]]) ranks.push(row_ranks_[row]);
    }
  };
  std::vector<RowIndex> terms;
  for (toggle(rows); !ranks.empty();) {
    const std::uint32_t rank = ranks.top();
    ranks.pop();
    if (!is_term[rank]) continue;
    is_term[rank] = false;
    terms.push_back(form_.pivots[rank].row);
    toggle(form_.rows[terms.back()].addends);
  }
  work += is_term.size() / 256;
  return terms;
}

std::optional<std::vector<RowIndex>> Echelon::contradiction() const {
  if (!form_.contradiction) return std::nullopt;
  std::uint64_t work = 0;
  std::vector<RowIndex> terms = terms_of(form_.rows[*form_.contradiction].addends, work);
  terms.push_back(*form_.contradiction);
  return terms;
}

std::optional<Echelon::Sum> Echelon::sum_with(std::vector<Variable> variables,
                                              EarnedBudget& budget) const {
  Equation rest{variables};
  std::vector<RowIndex> rows;
  while (!rest.variables.empty()) {
    std::uint32_t rank = unranked;
    for (const Variable variable : rest.variables) rank = std::min(rank, variable_ranks_[variable]);
    if (rank == unranked) return std::nullopt;
    rows.push_back(form_.pivots[rank].row);
    rest = rest + form_.rows[rows.back()].equation;
    budget.spend(20 + 2 * rest.variables.size());
  }
  std::uint64_t work = 0;
  Sum sum{{std::move(variables), rest.is_odd}, terms_of(rows, work)};
  budget.spend(work);
  return sum;
}

// Draws 64 differences between solutions at once, one in each bit. That takes one pass, where the
// reduced echelon form may fill in.
std::vector<std::vector<Variable>> Echelon::short_sums() const {
  Random random(0);
  PerVariable<std::uint64_t> changes(is_shared_.size());
  for (std::uint64_t& bits : changes) bits = random.next();
  for (std::size_t rank = form_.pivots.size(); rank-- > 0;) {
    const auto [row, pivot] = form_.pivots[rank];
    std::uint64_t bits = 0;
    for (const Variable variable : form_.rows[row].equation.variables) bits ^= changes[variable];
    changes[pivot] ^= bits;
  }
  std::vector<std::pair<std::uint64_t, Variable>> sorted;
  for (std::uint32_t index = 0; index < changes.size(); ++index) {
    const Variable variable(index);
    if (is_shared_[variable]) sorted.emplace_back(changes[variable], variable);
  }
  std::ranges::sort(sorted);
  std::vector<std::vector<Variable>> sums;
  for (std::size_t index = 0; index < sorted.size(); ++index) {
    const auto [bits, variable] = sorted[index];
    if (bits == 0) {
      sums.push_back({variable});
    } else if (index > 0 && sorted[index - 1].first == bits) {
      sums.push_back({sorted[index - 1].second, variable});
    }
  }
  constexpr std::size_t longest = 5;
  for (const auto [row, pivot] : form_.pivots) {
    const std::vector<Variable>& variables = form_.rows[row].equation.variables;
    if (is_shared_[pivot] && variables.size() > 2 && variables.size() <= longest &&
        !form_.rows[row].addends.empty()) {
      sums.push_back(variables);
    }
  }
  return sums;
}

std::vector<Equation> Echelon::projection() const {
  std::vector<Equation> equations;
  for (const auto [row, pivot] : form_.pivots) {
    if (is_shared_[pivot]) equations.push_back(form_.rows[row].equation);
  }
  return equations;
}

void Echelon::complete(Assignment& values) const {
  for (std::size_t rank = form_.pivots.size(); rank-- > 0;) {
    const auto [row, pivot] = form_.pivots[rank];
    const Equation& equation = form_.rows[row].equation;
    bool is_odd = false;
    for (const Variable variable : equation.variables) is_odd ^= values.is_true(variable);
    if (is_odd != equation.is_odd) values.set(pivot, !values.is_true(pivot));
  }
}

}  // namespace satkit::parity
