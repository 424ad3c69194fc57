#include "io/read/language/expression.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "io/read/source.hpp"

namespace satkit {
namespace {

// A `let` in a loop is copied into its users, so a chain of them could double at every line.
constexpr std::size_t max_expression_size = 10'000;

void require_sort(const Expression& found, bool fits, std::string_view wanted) {
  if (fits) return;
  if (found.kind == Expression::Kind::constant && !found.constant.is_number()) {
    throw ValueError(found.at, fmt::format("{} is needed here, but {} is a word: no loop or let "
                                           "gives it such a value",
                                           wanted, quoted_text(found.constant.word())));
  }
  const bool is_decimal = found.kind == Expression::Kind::constant && found.constant.is_word();
  const std::string_view sort = is_decimal             ? "a decimal"
                                : found.is_value()     ? "a value"
                                : found.is_list        ? "a list"
                                : found.is_condition() ? "a condition"
                                : found.is_set()       ? "a set"
                                                       : "a tuple";
  throw ValueError(found.at, fmt::format("{} is needed here, but this is {}", wanted, sort));
}

std::vector<Expression> cells_of(Expression member) {
  if (member.kind == Expression::Kind::tuple) return std::move(member.operands);
  require_value(member);
  return {std::move(member)};
}

void require_width(const char* at, std::size_t width, std::size_t wanted) {
  if (width == wanted) return;
  throw ValueError(at, fmt::format("a tuple of {} is needed here, but this has {}", wanted, width));
}

// A word that is compared with an integer is most likely a variable that was left unbound.
void require_comparable(const Expression& left, const Expression& right) {
  for (const auto& [side, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (other->is_integer() && other->kind != Expression::Kind::constant) {
      require_number(*side);
    } else {
      require_value(*side);
    }
  }
}

void include_part(Expression& whole, const Expression& part) {
  whole.depth = std::max(whole.depth, part.depth + 1);
  whole.size += part.size;
  whole.free_slots |= part.free_slots;
  if (whole.depth <= max_expression_depth && whole.size <= max_expression_size) return;
  throw ValueError(whole.at,
                   fmt::format("this expression is past the limit of {} levels and {} parts",
                               max_expression_depth, max_expression_size));
}

Expression node_of(Expression::Kind kind, const char* at, std::vector<Expression> operands) {
  Expression whole{.kind = kind, .at = at, .operands = std::move(operands)};
  for (const Expression& operand : whole.operands) include_part(whole, operand);
  if (whole.is_opaque() && kind != Expression::Kind::lookup) whole.memo = std::make_shared<Memo>();
  return whole;
}

void require_any_set(const Expression& expression) {
  require_sort(expression, expression.is_set(), "a set or a list");
}

}  // namespace

void require_value(const Expression& expression) {
  require_sort(expression, expression.is_value(), "a value");
}

void require_number(const Expression& expression) {
  require_sort(expression, expression.is_value() && expression.constant.is_number(), "a number");
}

void require_integer(const Expression& expression) {
  const Value& held = expression.constant;
  const bool is_whole = held.is_number() && held.decimal().shortened().places == 0;
  require_sort(expression, expression.is_value() && is_whole, "an integer");
}

void require_condition(const Expression& expression) {
  require_sort(expression, expression.is_condition(), "a condition");
}

void require_set(const Expression& expression, std::size_t width) {
  require_sort(expression, expression.is_set(), "a set such as 1..n or {a, b}");
  if (expression.width == 0 || expression.width == width) return;
  throw ValueError(
      expression.at,
      fmt::format(
          "the members of this set are {}, but it is used for {}",
          expression.width == 1 ? "single values" : fmt::format("tuples of {}", expression.width),
          width == 1 ? "single values" : fmt::format("tuples of {}", width)));
}

Expression compose(Expression::Kind kind, const char* at, std::vector<Expression> operands) {
  using enum Expression::Kind;
  if (kind == less) {
    require_comparable(operands.front(), operands.back());
  } else if (kind == tuple) {
    std::ranges::for_each(operands, require_value);
  } else if (kind == negation || kind == conjunction || kind == disjunction) {
    std::ranges::for_each(operands, require_condition);
    if (kind != negation && operands.size() == 1) return std::move(operands.front());
  } else {
    const bool takes_integers = kind == range || kind == quotient || kind == remainder;
    std::ranges::for_each(operands, takes_integers ? require_integer : require_number);
  }
  Expression whole = node_of(kind, at, std::move(operands));
  whole.sorts.integer = whole.is_value();
  if (whole.is_value() && kind != quotient && kind != remainder) {
    for (const Expression& operand : whole.operands) whole.sorts.decimal |= operand.sorts.decimal;
  }
  return whole;
}

Expression compose(Expression::Kind kind, const char* at, Expression left, Expression right) {
  std::vector<Expression> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return compose(kind, at, std::move(operands));
}

Expression negation_of(Expression condition) {
  const char* const at = condition.at;
  return compose(Expression::Kind::negation, at, {std::move(condition)});
}

Expression equality(const char* at, Expression left, Expression right) {
  const std::vector<Expression> firsts = cells_of(std::move(left));
  const std::vector<Expression> seconds = cells_of(std::move(right));
  require_width(seconds.front().at, seconds.size(), firsts.size());
  std::vector<Expression> parts;
  for (std::size_t column = 0; column < firsts.size(); ++column) {
    require_comparable(firsts[column], seconds[column]);
    parts.push_back(node_of(Expression::Kind::equal, at, {firsts[column], seconds[column]}));
  }
  return compose(Expression::Kind::conjunction, at, std::move(parts));
}

Expression membership(const char* at, Expression member, Expression set) {
  std::vector<Expression> operands = cells_of(std::move(member));
  const std::size_t width = operands.size();
  require_set(set, width);
  if (set.kind == Expression::Kind::listing) {
    // As equalities, from which a loop can tell where to look.
    std::vector<Expression> options;
    for (std::size_t start = 0; start < set.operands.size(); start += width) {
      const std::span cells = std::span(set.operands).subspan(start, width);
      options.push_back(
          equality(at, node_of(Expression::Kind::tuple, at, operands),
                   node_of(Expression::Kind::tuple, at, {cells.begin(), cells.end()})));
    }
    return compose(Expression::Kind::disjunction, at, std::move(options));
  }
  for (std::size_t column = 0; column < width; ++column) {
    if (!sorts_of(set, column).word) require_number(operands[column]);
  }
  operands.push_back(std::move(set));
  return node_of(Expression::Kind::membership, at, std::move(operands));
}

Expression listing(const char* at, std::vector<Expression> members, ValueSet::Kind kind) {
  if (members.size() == 1 && members.front().kind == Expression::Kind::range) {
    if (kind == ValueSet::Kind::set) return std::move(members.front());
    Expression copy = node_of(Expression::Kind::set_union, at, std::move(members));
    copy.is_list = true;
    return copy;
  }
  std::size_t width = 0;
  std::vector<Expression> cells;
  for (Expression& member : members) {
    const char* const member_at = member.at;
    std::vector<Expression> own = cells_of(std::move(member));
    if (width == 0) width = own.size();
    require_width(member_at, own.size(), width);
    std::ranges::move(own, std::back_inserter(cells));
  }
  const auto is_constant = [](const Expression& cell) {
    return cell.kind == Expression::Kind::constant;
  };
  if (!std::ranges::all_of(cells, is_constant)) {
    Expression set = node_of(Expression::Kind::listing, at, std::move(cells));
    set.width = width;
    set.is_list = kind == ValueSet::Kind::list;
    return set;
  }
  auto set = std::make_shared<ValueSet>(kind, std::max<std::size_t>(width, 1));
  std::vector<Value> member;
  for (Expression& cell : cells) {
    member.push_back(std::move(cell.constant));
    if (member.size() < width) continue;
    if (set->is_full()) throw ValueError(at, past_set_limit());
    set->add(member);
    member.clear();
  }
  return fixed_set_at(at, std::move(set));
}

Expression comprehension(const char* at, Expression member, Loop loop, std::size_t first_slot,
                         ValueSet::Kind kind) {
  Expression set = node_of(Expression::Kind::comprehension, at, cells_of(std::move(member)));
  for (const Binding& binding : loop.bindings) include_part(set, binding.set);
  if (loop.condition) include_part(set, *loop.condition);
  for (std::size_t own = first_slot; own < max_local_names; ++own) set.free_slots[own] = false;
  set.loop = std::make_shared<const Loop>(std::move(loop));
  set.slot = first_slot;
  set.width = set.operands.size();
  set.is_list = kind == ValueSet::Kind::list;
  return set;
}

Expression set_operation(Expression::Kind kind, const char* at, Expression left, Expression right) {
  const std::size_t width = left.width != 0 ? left.width : right.width;
  require_any_set(right);
  require_set(right, width);
  std::vector<Expression> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  Expression set = node_of(kind, at, std::move(operands));
  set.width = width;
  return set;
}

bool takes_keys(const Expression& set, std::size_t key_count) {
  return set.width == 0 || key_count < set.width ||
         (set.is_list && set.width == 1 && key_count == 1);
}

Expression lookup(Expression set, std::vector<Expression> keys) {
  const char* const at = set.at;
  if (keys.empty() || !takes_keys(set, keys.size())) {
    throw ValueError(at, set.width > 1
                             ? fmt::format("a lookup among tuples of {} takes their first values, "
                                           "but not all",
                                           set.width)
                         : set.is_list ? "a list takes one index"
                                       : "a set of single values has nothing to look up; a list "
                                         "is written [3, 1, 3]");
  }
  std::ranges::for_each(keys, set.width == 1 ? require_integer : require_value);
  const Sorts sorts = sorts_of(set, std::max<std::size_t>(set.width, 1) - 1);
  keys.push_back(std::move(set));
  Expression found = node_of(Expression::Kind::lookup, at, std::move(keys));
  found.sorts = sorts;
  return found;
}

Expression aggregate_of(Expression::Kind kind, const char* at, Expression set) {
  require_any_set(set);
  if (kind != Expression::Kind::length) require_set(set, 1);
  Sorts sorts = kind == Expression::Kind::length ? Sorts{.integer = true} : sorts_of(set, 0);
  if (kind == Expression::Kind::total) sorts = {.integer = true, .decimal = sorts.decimal};
  Expression whole = node_of(kind, at, {std::move(set)});
  whole.sorts = sorts;
  return whole;
}

Expression constant_at(const char* at, Value value) {
  const Sorts sorts = value.sorts();
  return {.at = at, .constant = std::move(value), .sorts = sorts};
}

Expression fixed_set_at(const char* at, std::shared_ptr<const ValueSet> set) {
  Expression fixed{.kind = Expression::Kind::fixed_set, .at = at, .set = std::move(set)};
  fixed.width = fixed.set->size() == 0 ? 0 : fixed.set->width();
  fixed.is_list = fixed.set->is_list();
  return fixed;
}

Sorts sorts_of(const Expression& set, std::size_t column) {
  using enum Expression::Kind;
  if (set.width == 0) return {.integer = true, .word = true};
  if (set.kind == fixed_set) return set.set->sorts(column);
  if (set.kind == range) return {.integer = true};
  Sorts sorts;
  if (set.kind == listing || set.kind == comprehension) {
    for (std::size_t cell = column; cell < set.operands.size(); cell += set.width) {
      sorts = sorts | set.operands[cell].sorts;
    }
    return sorts;
  }
  if (set.kind != set_union) return sorts_of(set.operands.front(), column);
  for (const Expression& part : set.operands) {
    if (part.width != 0) sorts = sorts | sorts_of(part, column);
  }
  return sorts;
}

bool compares_decimals(const Expression& comparison) {
  const auto is_number = [](const Expression& side) {
    const bool is_cell =
        side.kind == Expression::Kind::variable || side.kind == Expression::Kind::lookup;
    return side.is_integer() || (!is_cell && !side.sorts.word);
  };
  const Expression& left = comparison.operands.front();
  const Expression& right = comparison.operands.back();
  return (left.sorts.decimal || right.sorts.decimal) &&
         (comparison.kind == Expression::Kind::less || is_number(left) || is_number(right));
}

std::string past_set_limit() {
  return fmt::format("this set is past the limit of {} members and {} values", max_members,
                     max_cells);
}

}  // namespace satkit
