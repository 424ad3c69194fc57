// Which worlds of a block the clauses and the formulas allow.

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "core/work/pacer.hpp"
#include "textbook/truth_table/table.hpp"

namespace satkit::table {

/// Applies clauses to blocks of worlds. The worlds that a clause's inner literals satisfy are
/// worked out once; they matter only where all its outer literals are false. A clause is due at the
/// depth where its last outer column is assigned: depth d has d columns assigned.
class ClauseFilter {
 public:
  /// Throws `Interrupted`.
  ClauseFilter(const ClauseSet& clauses, const Layout& layout, Pacer pacer) : allowed_(1) {
    const std::vector<ColumnSets> sorted = in_order_due(clauses, layout, pacer);
    const std::size_t outer = layout.outer_count();
    width_ = (sorted.size() + 63) / 64;
    true_with_.resize(2 * outer * width_);
    open_.assign((outer + 1) * width_, ~std::uint64_t{0});
    for (std::size_t depth = 0; depth <= outer + 1; ++depth) {
      const auto first = std::ranges::lower_bound(sorted, depth, {}, &ColumnSets::due_depth);
      first_due_.push_back(static_cast<std::size_t>(first - sorted.begin()));
    }

    std::vector<Worlds> inner_columns;
    for (std::size_t column = outer; column < layout.column_count(); ++column) {
      inner_columns.push_back(layout.worlds_where_true(column));
    }
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::uint32_t> known{{{0, 0}, no_worlds}};
    for (std::size_t index = 0; index < sorted.size(); ++index) {
      pacer.throw_if_stopped(2 * outer + 1);
      const auto& by_value = sorted[index].by_value;
      for (std::size_t row = 0; row < 2 * outer; ++row) {
        true_with_[at(row, index / 64)] |= (by_value[row % 2] >> (row / 2) & 1) << (index % 64);
      }
      const std::pair inner(by_value[0] >> outer, by_value[1] >> outer);
      const auto [entry, is_new] = known.emplace(inner, allowed_.size());
      if (is_new) allowed_.push_back(satisfying(inner.first, inner.second, inner_columns));
      allowed_of_.push_back(entry->second);
    }
  }

  /// Whether a clause that is not yet true has this column, when all before it are assigned.
  bool depends_on(std::size_t column) const {
    for (std::size_t word = first_due_[column + 1] / 64; word < width_; ++word) {
      const std::uint64_t holders =
          true_with_[at(2 * column, word)] | true_with_[at(2 * column + 1, word)];
      if ((open_[at(column, word)] & holders) != 0) return true;
    }
    return false;
  }

  void assign(std::size_t column, bool value) {
    const std::size_t row = 2 * column + (value ? 1 : 0);
    for (std::size_t word = first_due_[column + 1] / 64; word < width_; ++word) {
      open_[at(column + 1, word)] = open_[at(column, word)] & ~true_with_[at(row, word)];
    }
  }

  /// Appends the worlds that each open clause due at `depth` allows, and returns the new end. Null
  /// if one of them is false in all.
  Operand* collect(std::size_t depth, Operand* end) const {
    const std::size_t first = first_due_[depth];
    const std::size_t last = first_due_[depth + 1];
    for (std::size_t word = first / 64; 64 * word < last; ++word) {
      std::uint64_t due = open_[at(depth, word)];
      if (word == first / 64) due &= ~std::uint64_t{0} << (first % 64);
      if (word == last / 64) due &= ~(~std::uint64_t{0} << (last % 64));
      for (; due != 0; due &= due - 1) {
        const std::uint32_t allowed = allowed_of_[64 * word + std::countr_zero(due)];
        if (allowed == no_worlds) return nullptr;
        *end++ = {&allowed_[allowed]};
      }
    }
    return end;
  }

  std::size_t clause_count() const { return allowed_of_.size(); }

 private:
  static constexpr std::uint32_t no_worlds = 0;

  // A clause as the sets of columns that make it true by being false, and by being true.
  struct ColumnSets {
    std::size_t due_depth = 0;
    std::array<std::uint64_t, 2> by_value{};

    friend auto operator<=>(const ColumnSets&, const ColumnSets&) = default;
  };

  static std::vector<ColumnSets> in_order_due(const ClauseSet& clauses, const Layout& layout,
                                              Pacer& pacer) {
    std::vector<ColumnSets> sorted;
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      pacer.throw_if_stopped(clauses[index].size());
      ColumnSets clause;
      for (const Literal literal : clauses[index]) {
        const std::size_t column = layout.column(literal.variable());
        clause.by_value[literal.is_positive() ? 1 : 0] |= std::uint64_t{1} << column;
        if (column < layout.outer_count())
          clause.due_depth = std::max(clause.due_depth, column + 1);
      }
      if ((clause.by_value[0] & clause.by_value[1]) == 0) sorted.push_back(clause);
    }
    std::ranges::sort(sorted, [&pacer](const ColumnSets& left, const ColumnSets& right) {
      pacer.throw_if_stopped(1);
      return left < right;
    });
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    return sorted;
  }

  static Worlds satisfying(std::uint64_t negative, std::uint64_t positive,
                           const std::vector<Worlds>& inner_columns) {
    Worlds worlds;
    for (std::size_t index = 0; index < inner_columns.size(); ++index) {
      if (((negative | positive) >> index & 1) == 0) continue;
      const std::uint64_t complement = (negative >> index & 1) != 0 ? ~std::uint64_t{0} : 0;
      for (std::size_t word = 0; word < worlds.words.size(); ++word) {
        worlds.words[word] |= inner_columns[index].words[word] ^ complement;
      }
    }
    return worlds;
  }

  std::size_t at(std::size_t row, std::size_t word) const { return row * width_ + word; }

  std::size_t width_ = 0;                  // The words in a set of clauses.
  std::vector<std::size_t> first_due_;     // For each depth; clauses are numbered in this order.
  std::vector<std::uint64_t> true_with_;   // A set for each outer column and value.
  std::vector<std::uint64_t> open_;        // A set for each depth: no outer literal is true.
  std::vector<Worlds> allowed_;            // One for each distinct set of inner literals.
  std::vector<std::uint32_t> allowed_of_;  // For each clause.
};

/// Applies formulas to blocks of worlds. Each connective keeps its set of worlds, and works it out
/// again only at the depth where its last outer column is assigned. `Circuit` would not serve:
/// it has parities of two inputs only, and each gate here costs a pass over a block.
class FormulaFilter {
 public:
  FormulaFilter(std::span<const Conditions::Parts> formulas, const Layout& layout,
                const Kernels& kernels)
      : kernels_(kernels), columns_(layout.column_count()), stages_(layout.outer_count() + 1) {
    for (const Conditions::Parts& formula : formulas) compile(formula, layout);
  }

  FormulaFilter(const FormulaFilter&) = delete;
  FormulaFilter& operator=(const FormulaFilter&) = delete;

  bool depends_on(std::size_t column) const { return (used_columns_ >> column & 1) != 0; }

  void assign(std::size_t column, bool value) {
    if (depends_on(column)) columns_[column]->words.fill(value ? ~std::uint64_t{0} : 0);
  }

  /// Appends the worlds that each formula due at `depth` allows, and returns the new end.
  Operand* collect(std::size_t depth, Operand* end) const {
    for (const Gate& gate : stages_[depth].gates) evaluate(gate);
    for (const Operand& required : stages_[depth].required) *end++ = required;
    return end;
  }

  /// The number of operands that are read at `depth`.
  std::size_t cost(std::size_t depth) const { return stages_[depth].cost; }

 private:
  struct Value {
    Operand operand;
    std::size_t depth = 0;

    Value operator~() const { return {{operand.worlds, ~operand.complement}, depth}; }
  };
  struct Gate {
    Worlds* result;
    bool is_parity;  // Or else an intersection; the other connectives are complements of these.
    std::vector<Operand> operands;
  };
  struct Stage {
    std::vector<Gate> gates;
    std::vector<Operand> required;
    std::size_t cost = 0;
  };

  static std::vector<bool> nodes_below(const Conditions::Parts& formula) {
    std::vector<bool> needed(formula.formula->size());
    for (const Conditions::Part& part : formula.parts) needed[part.node.index] = true;
    for (auto index = static_cast<std::uint32_t>(needed.size()); index-- > 0;) {
      if (!needed[index]) continue;
      for (const Formula::Node operand : formula.formula->operands({index})) {
        needed[operand.index] = true;
      }
    }
    return needed;
  }

  void compile(const Conditions::Parts& formula, const Layout& layout) {
    const Formula& nodes = *formula.formula;
    const std::vector<bool> needed = nodes_below(formula);
    std::vector<Value> values(nodes.size());
    for (std::uint32_t index = 0; index < nodes.size(); ++index) {
      if (!needed[index]) continue;
      if (nodes.connective({index}) == Connective::symbol) {
        values[index] = column_value(layout.column(nodes.variable({index})), layout);
        continue;
      }
      std::vector<Value> operands;
      for (const Formula::Node operand : nodes.operands({index})) {
        operands.push_back(values[operand.index]);
      }
      values[index] = add_connective(nodes.connective({index}), std::move(operands));
    }
    for (const auto& [node, wanted] : formula.parts) {
      const Value value = wanted ? values[node.index] : ~values[node.index];
      stages_[value.depth].required.push_back(value.operand);
      ++stages_[value.depth].cost;
    }
  }

  Value add_connective(Connective connective, std::vector<Value> operands) {
    switch (connective) {
      case Connective::negation:
        return ~operands[0];
      case Connective::constant_true:
      case Connective::conjunction:
        return add_gate(false, operands);
      case Connective::exclusive_or:
        return add_gate(true, operands);
      case Connective::equivalence:
        return ~add_gate(true, operands);
      case Connective::implication:
        operands[1] = ~operands[1];
        return ~add_gate(false, operands);
      default:  // A disjunction; false is the one of nothing.
        for (Value& operand : operands) operand = ~operand;
        return ~add_gate(false, operands);
    }
  }

  Value add_gate(bool is_parity, std::span<const Value> operands) {
    Gate gate{&storage_.emplace_back(), is_parity, {}};
    Value value{{gate.result}};
    for (const Value& operand : operands) {
      gate.operands.push_back(operand.operand);
      value.depth = std::max(value.depth, operand.depth);
    }
    stages_[value.depth].cost += 1 + operands.size();
    stages_[value.depth].gates.push_back(std::move(gate));
    return value;
  }

  Value column_value(std::size_t column, const Layout& layout) {
    const bool is_outer = column < layout.outer_count();
    if (!depends_on(column)) {
      columns_[column] =
          &storage_.emplace_back(is_outer ? Worlds() : layout.worlds_where_true(column));
      used_columns_ |= std::uint64_t{1} << column;
    }
    return {{columns_[column]}, is_outer ? column + 1 : 0};
  }

  void evaluate(const Gate& gate) const {
    if (gate.is_parity) {
      kernels_.parity(*gate.result, gate.operands);
    } else {
      kernels_.intersect(*gate.result, gate.operands);
    }
  }

  Kernels kernels_;
  std::deque<Worlds> storage_;  // A deque, as operands point into it.
  std::vector<Worlds*> columns_;
  std::uint64_t used_columns_ = 0;
  std::vector<Stage> stages_;  // One for each depth.
};

}  // namespace satkit::table
