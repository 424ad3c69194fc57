#include "textbook/truth_table/layout.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "core/helpers.hpp"
#include "satkit/error.hpp"
#include "satkit/truth_table.hpp"

namespace satkit::table {
namespace {

constexpr std::uint8_t no_column = UINT8_MAX;

template <typename Predicate>
Worlds worlds_where(Predicate holds) {
  Worlds worlds;
  for (std::size_t world = 0; world < std::size_t{1} << block_symbols; ++world) {
    worlds.words[world / 64] |= std::uint64_t{holds(world)} << (world % 64);
  }
  return worlds;
}

}  // namespace

Layout::Layout(const KB& kb) : symbol_count_(kb.symbols().user_count()) {
  const std::vector<Variable> helpers = inherited_helpers(kb);
  const std::size_t count = symbol_count_ + helpers.size();
  if (count > max_truth_table_symbols) {
    throw Error(
        fmt::format("{} symbols are too many for a truth table, whose limit is {}; use entails to "
                    "ask, or dpll --count to count",
                    count, max_truth_table_symbols));
  }
  columns_ = kb.symbols().in_order();
  columns_.insert(columns_.end(), helpers.begin(), helpers.end());
  column_of_.assign(kb.variable_count(), no_column);
  for (std::size_t index = 0; index < count; ++index) {
    column_of_[columns_[index]] = static_cast<std::uint8_t>(index);
  }
  // A block is of symbols or of helpers, never both, as the two are counted differently.
  outer_count_ = count - std::min(block_symbols, helpers.empty() ? count : helpers.size());
}

std::size_t Layout::column(Variable variable) const {
  if (variable.index() >= column_of_.size() || column_of_[variable] == no_column) {
    throw Error("the query has a variable that is no symbol of the KB");
  }
  return column_of_[variable];
}

Worlds Layout::all_worlds() const {
  const std::size_t inner_count = columns_.size() - outer_count_;
  return worlds_where([=](std::size_t world) { return world >> inner_count == 0; });
}

Worlds Layout::worlds_where_true(std::size_t inner_column) const {
  const std::size_t bit = inner_bit(inner_column);
  return worlds_where([=](std::size_t world) { return (world >> bit & 1) == 0; });
}

Assignment Layout::first_world(std::uint64_t outer_values, const Worlds& worlds) const {
  std::size_t word = 0;
  while (worlds.words[word] == 0) ++word;
  const std::size_t world =
      64 * word + static_cast<std::size_t>(std::countr_zero(worlds.words[word]));
  Assignment assignment(column_of_.size());
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    assignment.set(columns_[index], index < outer_count_ ? (outer_values >> index & 1) != 0
                                                         : (world >> inner_bit(index) & 1) == 0);
  }
  return assignment;
}

}  // namespace satkit::table
