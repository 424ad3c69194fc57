#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/memory/indexed.hpp"
#include "satkit/kb.hpp"
#include "textbook/truth_table/worlds.hpp"

namespace satkit::table {

/// The table's columns. The first ones, the outer, are assigned one by one; the last, the inner,
/// vary within a block. Rows run in the textbook's order, true before false.
class Layout {
 public:
  /// Throws `Error` if there are too many columns.
  explicit Layout(const KB& kb);

  std::size_t outer_count() const { return outer_count_; }
  /// Columns from here on are helpers: a row counts once however many of their values fit it.
  std::size_t symbol_count() const { return symbol_count_; }
  std::size_t column_count() const { return columns_.size(); }
  /// Throws `Error` if the variable has no column.
  std::size_t column(Variable variable) const;

  /// The worlds of a block that are rows of the table; all, unless there are few columns.
  Worlds all_worlds() const;
  Worlds worlds_where_true(std::size_t inner_column) const;

  /// The first of some worlds, where bit i of `outer_values` is the value of column i.
  Assignment first_world(std::uint64_t outer_values, const Worlds& worlds) const;

 private:
  std::size_t inner_bit(std::size_t column) const { return columns_.size() - 1 - column; }

  std::vector<Variable> columns_;
  PerVariable<std::uint8_t> column_of_;
  std::size_t symbol_count_;
  std::size_t outer_count_;
};

}  // namespace satkit::table
