#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/definitions.hpp"
#include "satkit/error.hpp"

namespace satkit {

class Source;
class StepLimit;
struct Loop;

inline constexpr std::size_t max_local_names = 200;

/// The last result of an expression that takes a set's time to work out. With it, `len(A | B)` in a
/// loop is worked out again only when a variable of its own changes.
struct Memo {
  std::vector<Value> variables;
  std::optional<Definitions::Entry> result;
};

/// A value, a condition or a set. Lists count as sets. The parser bounds its depth, so it may be
/// walked by recursion.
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
    lookup,  ///< The keys, then the set.
    // Of one set.
    length,
    total,
    least,
    greatest,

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
    comprehension,  ///< The values of a member, for each pass of its loop.
    set_union,
    intersection,
    set_difference,
  };

  Kind kind = Kind::constant;
  const char* at = nullptr;  ///< In the source.
  std::vector<Expression> operands;
  Value constant;
  std::shared_ptr<const ValueSet> set;  ///< Of a `fixed_set`.
  std::shared_ptr<const Loop> loop;     ///< Of a `comprehension`.
  std::shared_ptr<Memo> memo;
  /// Of a `variable`, or the first variable of a `comprehension`: its place among the bindings.
  std::size_t slot = 0;
  std::bitset<max_local_names> free_slots;  ///< Of the variables that its result depends on.
  std::size_t width = 1;                    ///< Of a set's members; 0 if it has none, and fits any.
  bool is_list = false;
  Sorts sorts;  ///< Of a value: what it may be, whatever the bindings.
  std::size_t depth = 1;
  std::size_t size = 1;

  bool is_integer() const { return sorts.integer && !sorts.decimal && !sorts.word; }
  /// Whether intervals tell nothing of it: its variables must have their values.
  bool is_opaque() const {
    return (kind >= Kind::lookup && kind <= Kind::greatest) || kind > Kind::fixed_set;
  }
  bool is_value() const { return kind < Kind::equal; }
  bool is_condition() const { return kind >= Kind::equal && kind < Kind::tuple; }
  bool is_set() const { return kind > Kind::tuple; }
};

/// `i in 1..n` or `(a, b) in borders`.
struct Binding {
  std::vector<std::string_view> names;
  Expression set;
};

/// All between `for` and the colon or the end of the item. An `if` is a loop without bindings.
struct Loop {
  const char* at = nullptr;
  std::vector<Binding> bindings;
  std::optional<Expression> condition;
};

/// What cannot be worked out.
class ValueError : public Error {
 public:
  ValueError(const char* at, const std::string& cause) : Error(cause), at_(at) {}
  /// For a word where `wanted`, such as "a number", is needed.
  ValueError(const char* at, std::string_view wanted, const Value& word);

  const char* at() const { return at_; }
  /// Throws it as an `InputError`, about the data's line if a cell is at fault.
  [[noreturn]] void raise(const Source& source, const std::string& bindings = "") const;

 private:
  const char* at_;
  Value word_;
};

/// The loop variables that have values, the outermost first. All evaluation may throw `ValueError`.
class Bindings {
 public:
  explicit Bindings(StepLimit& steps) : steps_(&steps) {}

  StepLimit& steps() const { return *steps_; }
  void push(std::string_view name, Value value) { bound_.push_back({name, std::move(value)}); }
  void shrink_to(std::size_t size) { bound_.resize(size); }
  std::size_t size() const { return bound_.size(); }
  const Value& operator[](std::size_t slot) const { return bound_[slot].value; }
  /// `x=2, y=1`
  std::string text() const;
  /// Of their names and words.
  std::size_t byte_count() const;

  /// Whether all of the expression's variables have values.
  bool covers(const Expression& whole) const { return (whole.free_slots >> size()).none(); }
  Definitions::Entry result_of(const Expression& value_or_set) const;
  Value value_of(const Expression& value) const;
  Decimal number_of(const Expression& value) const;
  std::int64_t integer_of(const Expression& value) const;
  bool holds(const Expression& condition) const;
  std::shared_ptr<const ValueSet> set_of(const Expression& set) const;

 private:
  struct Bound {
    std::string_view name;
    Value value;
  };

  std::vector<Value> values_of(std::span<const Expression> values) const;
  Decimal calculate_decimal(const Expression& operation) const;
  Value look_up(const Expression& lookup) const;
  const Definitions::Entry& recall(const Expression& whole) const;
  Value aggregate(const Expression& function) const;
  std::shared_ptr<const ValueSet> collect(const Expression& set) const;
  void combine(const Expression& operation, ValueSet& result) const;
  void add_member(std::span<const Value> member, const Expression& whole, ValueSet& result) const;
  bool is_equal(const Expression& comparison) const;
  bool is_less(const Expression& comparison) const;
  bool is_member(const Expression& membership) const;

  StepLimit* steps_;
  std::vector<Bound> bound_;
};

/// Whether it is `<`, or `==` with a number on one side, and so takes decimals by their size.
bool compares_decimals(const Expression& comparison);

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
void require_number(const Expression& expression);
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
/// The set or list of these values or tuples.
Expression listing(const char* at, std::vector<Expression> members, ValueSet::Kind kind);
/// `first_slot` is that of the loop's first variable.
Expression comprehension(const char* at, Expression member, Loop loop, std::size_t first_slot,
                         ValueSet::Kind kind);
Expression set_operation(Expression::Kind kind, const char* at, Expression left, Expression right);
Expression lookup(Expression set, std::vector<Expression> keys);
/// For `length`, `total`, `least` and `greatest`.
Expression aggregate_of(Expression::Kind kind, const char* at, Expression set);
Expression constant_at(const char* at, Value value);
Expression fixed_set_at(const char* at, std::shared_ptr<const ValueSet> set);

/// The cause of that error.
std::string past_set_limit();
/// Whether the set is one in which so many keys can be looked up.
bool takes_keys(const Expression& set, std::size_t key_count);
/// What the set may have in the column.
Sorts sorts_of(const Expression& set, std::size_t column);

}  // namespace satkit
