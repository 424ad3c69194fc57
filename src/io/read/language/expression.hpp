#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/definitions.hpp"
#include "satkit/error.hpp"

namespace satkit {

/// A value, a condition or a set. The parser bounds its depth, so it may be walked by recursion.
struct Expression {
  enum class Kind : std::uint8_t {
    constant,
    variable,
    absolute,
    sum,
    difference,
    product,
    quotient,
    remainder,
    minimum,
    maximum,

    equal,
    less,
    membership,  ///< The values of a member, then the set.
    negation,
    conjunction,
    disjunction,

    tuple,

    range,
    listing,  ///< The values of its members, one after another.
    fixed_set,
  };

  Kind kind = Kind::constant;
  const char* at = nullptr;  ///< In the source.
  std::vector<Expression> operands;
  Value constant;
  std::shared_ptr<const ValueSet> set;  ///< Of a `fixed_set`.
  std::size_t slot = 0;                 ///< Of a `variable`: its place among the bindings.
  std::size_t width = 1;                ///< Of a set's members; 0 if it has none, and fits any.
  bool is_integer = false;              ///< Whether it can be no word, whatever the bindings.
  std::size_t depth = 1;
  std::size_t size = 1;

  bool is_value() const { return kind < Kind::equal; }
  bool is_condition() const { return kind >= Kind::equal && kind < Kind::tuple; }
  bool is_set() const { return kind > Kind::tuple; }
};

/// `i in 1..n` or `(a, b) in borders`.
struct Binding {
  std::vector<std::string_view> names;
  Expression set;
};

/// All between `for` and the colon or the end of the item.
struct Loop {
  const char* at = nullptr;
  std::vector<Binding> bindings;
  std::optional<Expression> condition;
};

/// What cannot be worked out. Whoever knows the source and the bindings makes an `InputError` of
/// it.
class ValueError : public Error {
 public:
  ValueError(const char* at, const std::string& cause) : Error(cause), at_(at) {}
  const char* at() const { return at_; }

 private:
  const char* at_;
};

/// The loop variables that have values, the outermost first. All evaluation may throw `ValueError`.
class Bindings {
 public:
  void push(std::string_view name, Value value) { bound_.push_back({name, std::move(value)}); }
  void shrink_to(std::size_t size) { bound_.resize(size); }
  std::size_t size() const { return bound_.size(); }
  const Value& operator[](std::size_t slot) const { return bound_[slot].value; }
  /// `x=2, y=1`
  std::string text() const;
  /// Of their names and words.
  std::size_t byte_count() const;

  Value value_of(const Expression& value) const;
  std::int64_t integer_of(const Expression& value) const;
  bool holds(const Expression& condition) const;
  std::shared_ptr<const ValueSet> set_of(const Expression& set) const;

 private:
  struct Bound {
    std::string_view name;
    Value value;
  };

  std::vector<Value> values_of(std::span<const Expression> values) const;
  bool is_less(const Expression& comparison) const;
  bool is_member(const Expression& membership) const;

  std::vector<Bound> bound_;
};

/// For an operation on two integers; nothing on overflow or division by zero.
inline std::optional<std::int64_t> calculate(Expression::Kind operation, std::int64_t left,
                                             std::int64_t right) {
  using enum Expression::Kind;
  std::int64_t result = 0;
  const auto unless = [&result](bool overflows) {
    return overflows ? std::nullopt : std::optional(result);
  };
  if (operation == sum) return unless(__builtin_add_overflow(left, right, &result));
  if (operation == difference) return unless(__builtin_sub_overflow(left, right, &result));
  if (operation == product) return unless(__builtin_mul_overflow(left, right, &result));
  if (operation == minimum) return std::min(left, right);
  if (operation == maximum) return std::max(left, right);
  if (right == 0) return std::nullopt;
  if (right == -1) return operation == quotient ? calculate(difference, 0, left) : 0;
  // C++ rounds towards zero, and the language rounds down.
  const bool was_rounded_up = left % right != 0 && (left < 0) != (right < 0);
  if (operation == quotient) return left / right - (was_rounded_up ? 1 : 0);
  return left % right + (was_rounded_up ? right : 0);
}

// These put expressions together, and throw `ValueError` if the parts do not fit.

/// A bound on the recursion over expressions.
inline constexpr std::size_t max_expression_depth = 200;

void require_value(const Expression& expression);
void require_integer(const Expression& expression);
void require_condition(const Expression& expression);
/// Of members with that many values.
void require_set(const Expression& expression, std::size_t width);

/// For arithmetic, `range`, `tuple` and the connectives.
Expression compose(Expression::Kind kind, const char* at, std::vector<Expression> operands);
Expression compose(Expression::Kind kind, const char* at, Expression left, Expression right);
Expression negation_of(Expression condition);
/// Of two values or two tuples.
Expression equality(const char* at, Expression left, Expression right);
Expression membership(const char* at, Expression member, Expression set);
/// The set of these values or tuples.
Expression listing(const char* at, std::vector<Expression> members);

/// Whether the set has only integers in the column.
bool has_only_integers(const Expression& set, std::size_t column);

}  // namespace satkit
