#include "io/read/language/expression.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/read/source.hpp"

namespace satkit {
namespace {

// A `let` in a loop is copied into its users, so a chain of them could double at every line.
constexpr std::size_t max_expression_size = 10'000;

void require_sort(const Expression& found, bool fits, std::string_view wanted) {
  if (fits) return;
  if (found.kind == Expression::Kind::constant && found.constant.is_word()) {
    throw ValueError(found.at, fmt::format("{} is needed here, but {} is a word: no loop or let "
                                           "gives it such a value",
                                           wanted, quoted_text(found.constant.word())));
  }
  const std::string_view sort = found.is_value()       ? "a value"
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
    if (other->is_integer && other->kind != Expression::Kind::constant) {
      require_integer(*side);
    } else {
      require_value(*side);
    }
  }
}

Expression node_of(Expression::Kind kind, const char* at, std::vector<Expression> operands) {
  Expression whole{.kind = kind, .at = at, .operands = std::move(operands)};
  whole.is_integer = whole.is_value();
  for (const Expression& operand : whole.operands) {
    whole.depth = std::max(whole.depth, operand.depth + 1);
    whole.size += operand.size;
  }
  if (whole.depth <= max_expression_depth && whole.size <= max_expression_size) return whole;
  throw ValueError(at, fmt::format("this expression is past the limit of {} levels and {} parts",
                                   max_expression_depth, max_expression_size));
}

}  // namespace

std::size_t Bindings::byte_count() const {
  std::size_t count = 0;
  for (const auto& [name, value] : bound_)
    count += name.size() + (value.is_word() ? value.word().size() : 0);
  return count;
}

std::string Bindings::text() const {
  std::string text;
  for (const auto& [name, value] : bound_) {
    if (name.empty()) continue;
    if (!text.empty()) text += ", ";
    text.append(name).append("=").append(to_string(value));
  }
  return text;
}

Value Bindings::value_of(const Expression& value) const {
  if (value.kind == Expression::Kind::constant) return value.constant;
  if (value.kind == Expression::Kind::variable) return (*this)[value.slot];
  return Value(integer_of(value));
}

std::int64_t Bindings::integer_of(const Expression& value) const {
  using enum Expression::Kind;
  if (value.operands.empty()) {
    const Value& held = value.kind == constant ? value.constant : (*this)[value.slot];
    if (!held.is_word()) return held.number();
    throw ValueError(value.at, "an integer is needed, not the word " + quoted_text(held.word()));
  }
  const std::int64_t left = integer_of(value.operands.front());
  if (value.kind == absolute && left >= 0) return left;
  const std::int64_t right = value.kind == absolute ? -1 : integer_of(value.operands.back());
  if (const auto result = calculate(value.kind == absolute ? product : value.kind, left, right)) {
    return *result;
  }
  throw ValueError(value.at,
                   right == 0 ? "division by zero" : "overflow: the result needs over 64 bits");
}

bool Bindings::holds(const Expression& condition) const {
  const std::vector<Expression>& operands = condition.operands;
  const auto part_holds = [this](const Expression& part) { return holds(part); };
  switch (condition.kind) {
    case Expression::Kind::equal:
      return value_of(operands[0]) == value_of(operands[1]);
    case Expression::Kind::less:
      return is_less(condition);
    case Expression::Kind::membership:
      return is_member(condition);
    case Expression::Kind::negation:
      return !holds(operands[0]);
    case Expression::Kind::conjunction:
      return std::ranges::all_of(operands, part_holds);
    default:
      return std::ranges::any_of(operands, part_holds);
  }
}

bool Bindings::is_less(const Expression& comparison) const {
  const Value left = value_of(comparison.operands[0]);
  const Value right = value_of(comparison.operands[1]);
  if (left.is_word() == right.is_word()) return left < right;
  throw ValueError(comparison.at,
                   fmt::format("{} and {} have no order: one is a word, the other an integer",
                               quoted_text(to_string(left)), quoted_text(to_string(right))));
}

bool Bindings::is_member(const Expression& membership) const {
  const std::span<const Expression> operands = membership.operands;
  const Expression& set = operands.back();
  if (set.kind != Expression::Kind::range) {
    return set_of(set)->contains(values_of(operands.first(operands.size() - 1)));
  }
  const Value member = value_of(operands.front());
  return ValueSet(integer_of(set.operands[0]), integer_of(set.operands[1])).contains({&member, 1});
}

std::shared_ptr<const ValueSet> Bindings::set_of(const Expression& set) const {
  if (set.kind == Expression::Kind::fixed_set) return set.set;
  if (set.kind == Expression::Kind::listing) {
    return std::make_shared<const ValueSet>(values_of(set.operands), set.width);
  }
  const std::int64_t first = integer_of(set.operands[0]);
  return std::make_shared<const ValueSet>(first, integer_of(set.operands[1]));
}

std::vector<Value> Bindings::values_of(std::span<const Expression> values) const {
  std::vector<Value> found;
  found.reserve(values.size());
  for (const Expression& value : values) found.push_back(value_of(value));
  return found;
}

void require_value(const Expression& expression) {
  require_sort(expression, expression.is_value(), "a value");
}

void require_integer(const Expression& expression) {
  require_sort(expression, expression.is_value() && !expression.constant.is_word(), "an integer");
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
    std::ranges::for_each(operands, require_integer);
  }
  return node_of(kind, at, std::move(operands));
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
    if (set.width != 0 && has_only_integers(set, column)) require_integer(operands[column]);
  }
  operands.push_back(std::move(set));
  return node_of(Expression::Kind::membership, at, std::move(operands));
}

Expression listing(const char* at, std::vector<Expression> members) {
  if (members.size() == 1 && members.front().kind == Expression::Kind::range) {
    return std::move(members.front());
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
    return set;
  }
  std::vector<Value> values;
  values.reserve(cells.size());
  for (Expression& cell : cells) values.push_back(std::move(cell.constant));
  return {.kind = Expression::Kind::fixed_set,
          .at = at,
          .set = std::make_shared<const ValueSet>(std::move(values), width),
          .width = width};
}

bool has_only_integers(const Expression& set, std::size_t column) {
  if (set.kind == Expression::Kind::fixed_set) {
    return set.width != 0 && !set.set->most(column).is_word();
  }
  for (std::size_t cell = column; cell < set.operands.size(); cell += set.width) {
    if (set.kind == Expression::Kind::listing && !set.operands[cell].is_integer) return false;
  }
  return true;
}

}  // namespace satkit
