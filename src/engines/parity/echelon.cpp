#include "engines/parity/echelon.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "core/numbers/random.hpp"
#include "engines/parity/bit_matrix.hpp"

namespace satkit::parity {
namespace {

constexpr std::size_t most_dense_rows = 10'000;
constexpr std::size_t most_dense_words = 4'000'000;

// Gaussian elimination. The row of a pivot that `is_shared` has only such variables.
// Rows begin as lists, and the cheapest variable goes first (after Markowitz), which undoes the
// cutting into chains and keeps the rows of a graph short. Once lists cost more than bits would,
// what is left becomes a matrix.
class Elimination {
 public:
  Elimination(std::vector<Equation> equations, const PerVariable<bool>& is_shared,
              EarnedBudget& budget)
      : is_shared_(is_shared),
        budget_(budget),
        holders_(is_shared.size()),
        is_open_(equations.size(), true),
        open_rows_(equations.size()) {
    for (RowIndex row = 0; row < equations.size(); ++row) {
      for (const Variable variable : equations[row].variables) holders_[variable].push_back(row);
      result_.rows.push_back({std::move(equations[row])});
    }
    for (std::uint32_t index = 0; index < holders_.size(); ++index) {
      if (holders_[Variable(index)].empty()) continue;
      enqueue(Variable(index), 0);
      ++open_columns_;
    }
  }

  Eliminated run() {
    eliminate_in_lists();
    if (!result_.contradiction && open_rows_ > 0) eliminate_in_bits();
    return std::move(result_);
  }

 private:
  using Entry = std::tuple<bool, std::size_t, Variable>;  // Shared ones last, and then by cost.

  const std::vector<Variable>& variables_of(RowIndex row) const {
    return result_.rows[row].equation.variables;
  }
  void enqueue(Variable variable, std::size_t cost) {
    queue_.emplace(is_shared_[variable], cost, variable);
  }

  void eliminate_in_lists() {
    while (!queue_.empty() && !result_.contradiction) {
      const auto [is_shared, queued_cost, variable] = queue_.top();
      queue_.pop();
      if (holders_[variable].empty()) continue;
      const std::size_t cost = refresh_holders(variable);
      if (holders_[variable].empty()) {
        --open_columns_;
      } else if (cost > queued_cost + queued_cost / 4) {
        enqueue(variable, cost);
      } else if (are_bits_cheaper_than(cost)) {
        return;
      } else {
        pivot_on(variable);
      }
    }
  }

  // Leaves the open rows that have the variable, the shortest first. Returns a pivot's cost.
  std::size_t refresh_holders(Variable variable) {
    std::vector<RowIndex>& rows = holders_[variable];
    budget_.spend(20 + 10 * rows.size());
    std::erase_if(rows, [&](RowIndex row) {
      return !is_open_[row] || !std::ranges::binary_search(variables_of(row), variable);
    });
    std::ranges::sort(rows, {},
                      [&](RowIndex row) { return std::pair(variables_of(row).size(), row); });
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    std::size_t cost = 0;
    for (std::size_t index = 1; index < rows.size(); ++index) {
      cost += variables_of(rows[0]).size() + variables_of(rows[index]).size();
    }
    return cost;
  }

  bool are_bits_cheaper_than(std::size_t cost) const {
    const std::size_t words = open_rows_ * BitMatrix::words_for(open_columns_);
    return open_rows_ <= most_dense_rows && words <= most_dense_words && cost > 200 + words / 32;
  }

  void pivot_on(Variable pivot) {
    const std::vector<RowIndex> rows = std::exchange(holders_[pivot], {});
    --open_columns_;
    close(rows[0]);
    result_.pivots.push_back({rows[0], pivot});
    for (const RowIndex row : std::span(rows).subspan(1)) add(row, rows[0]);
    // These have lost a row, and may have become far cheaper.
    for (const Variable variable : variables_of(rows[0])) {
      if (holders_[variable].size() <= 4) enqueue(variable, 0);
    }
  }

  void add(RowIndex target, RowIndex source) {
    budget_.spend(20 + variables_of(target).size() + 3 * variables_of(source).size());
    std::vector<Variable> gained;
    std::ranges::set_difference(variables_of(source), variables_of(target),
                                std::back_inserter(gained));
    for (const Variable variable : gained) holders_[variable].push_back(target);
    EchelonRow& row = result_.rows[target];
    row.equation = row.equation + result_.rows[source].equation;
    row.addends.push_back(source);
    if (row.equation.variables.empty()) close(target);
  }

  void close(RowIndex row) {
    is_open_[row] = false;
    --open_rows_;
    if (result_.rows[row].equation.is_contradiction()) result_.contradiction = row;
  }

  // Each row is reduced by the earlier ones until its first column is new.
  void eliminate_in_bits() {
    std::vector<RowIndex> rows;
    std::vector<Equation> equations;
    for (RowIndex row = 0; row < is_open_.size(); ++row) {
      if (!is_open_[row]) continue;
      rows.push_back(row);
      equations.push_back(std::move(result_.rows[row].equation));
    }
    const auto is_private = [&](Variable variable) { return !is_shared_[variable]; };
    std::vector<Variable> columns = variables_in(equations);
    std::ranges::stable_partition(columns, is_private);
    BitMatrix matrix(std::exchange(equations, {}), columns);
    std::vector<std::optional<std::uint32_t>> owners(columns.size());
    for (std::uint32_t place = 0; place < rows.size() && !result_.contradiction; ++place) {
      EchelonRow& row = result_.rows[rows[place]];
      for (std::size_t word = 0; word < matrix.width();) {
        if (matrix[place][word] == 0) {
          ++word;
          continue;
        }
        auto& owner = owners[word * BitMatrix::word_size + std::countr_zero(matrix[place][word])];
        if (!owner) owner = place;
        if (owner == place) break;
        budget_.spend(4 + (matrix.width() - word) / 8);
        matrix.add(place, *owner, word);
        row.addends.push_back(rows[*owner]);
      }
      row.equation = {.is_odd = matrix.is_odd(place)};
      std::vector<Variable>& variables = row.equation.variables;
      matrix.for_each_column(place, [&](std::size_t at) { variables.push_back(columns[at]); });
      std::ranges::inplace_merge(variables, std::ranges::partition_point(variables, is_private));
      close(rows[place]);
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (owners[column]) result_.pivots.push_back({rows[*owners[column]], columns[column]});
    }
  }

  const PerVariable<bool>& is_shared_;
  EarnedBudget& budget_;
  Eliminated result_;
  PerVariable<std::vector<RowIndex>> holders_;  // The rows that have it, and some that had.
  std::vector<bool> is_open_;
  std::size_t open_rows_;
  std::size_t open_columns_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

Echelon::Echelon(std::vector<Equation> equations, PerVariable<bool> is_shared, EarnedBudget& budget)
    : is_shared_(std::move(is_shared)),
      form_(Elimination(std::move(equations), is_shared_, budget).run()),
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
