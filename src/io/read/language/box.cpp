#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "io/read/language/loop_run.hpp"

namespace satkit {
namespace {

using Operation = Expression::Kind;

// Stands for what may fail too, so that the failure is met and reported. No UTF-8 has the byte.
const Interval& everything() {
  static const Interval all{Value(INT64_MIN), Value(std::string("\xFF"))};
  return all;
}

Interval integers(std::int64_t low, std::int64_t high) { return {Value(low), Value(high)}; }

Interval meet(const Interval& left, const Interval& right) {
  return {std::max(left.low, right.low), std::min(left.high, right.high)};
}

Interval hull(const Interval& left, const Interval& right) {
  return {std::min(left.low, right.low), std::max(left.high, right.high)};
}

// For an operation that is monotone in each operand.
Interval by_corners(Operation operation, const Interval& left, const Interval& right) {
  std::int64_t low = INT64_MAX;
  std::int64_t high = INT64_MIN;
  for (const std::int64_t first : {left.low.number(), left.high.number()}) {
    for (const std::int64_t second : {right.low.number(), right.high.number()}) {
      const std::optional<std::int64_t> corner = calculate(operation, first, second);
      if (!corner) return everything();
      low = std::min(low, *corner);
      high = std::max(high, *corner);
    }
  }
  return integers(low, high);
}

Interval combined(Operation operation, const Interval& left, const Interval& right) {
  if (left.has_words() || right.has_words()) return everything();
  if (operation == Operation::sum || operation == Operation::difference) {
    const bool adds = operation == Operation::sum;
    const auto low =
        calculate(operation, left.low.number(), (adds ? right.low : right.high).number());
    const auto high =
        calculate(operation, left.high.number(), (adds ? right.high : right.low).number());
    return low && high ? integers(*low, *high) : everything();
  }
  const bool divides = operation == Operation::quotient || operation == Operation::remainder;
  if (divides && right.low.number() <= 0 && right.high.number() >= 0) return everything();
  // A remainder is monotone as long as the quotient stays the same.
  if (operation != Operation::remainder ||
      by_corners(Operation::quotient, left, right).is_point()) {
    return by_corners(operation, left, right);
  }
  return right.low.number() > 0 ? integers(0, right.high.number() - 1)
                                : integers(right.low.number() + 1, 0);
}

Interval negated(const Interval& interval) {
  return combined(Operation::difference, integers(0, 0), interval);
}

// Moved by one if it is an integer with room for that, and else left alone.
Value nudged(const Value& value, std::int64_t step) {
  if (value.is_word()) return value;
  return Value(calculate(Operation::sum, value.number(), step).value_or(value.number()));
}

class Box {
 public:
  Box(const Bindings& bindings, std::vector<Interval>& intervals)
      : bindings_(bindings), intervals_(intervals) {}

  // False if no values in the box can give the condition that truth value.
  bool shrink(const Expression& condition, bool wanted) {
    const std::span<const Expression> operands = condition.operands;
    const bool is_comparison = condition.kind < Operation::negation;
    may_fail_ = may_fail_ || (is_comparison && may_raise(condition));
    if (may_fail_) return true;
    // Intervals order decimals by their spelling.
    if (condition.kind < Operation::membership && compares_decimals(condition)) return true;
    switch (condition.kind) {
      case Operation::negation:
        return shrink(operands[0], !wanted);
      case Operation::equal: {
        const Interval left = interval_of(operands[0]);
        const Interval right = interval_of(operands[1]);
        if (!wanted) return !hull(left, right).is_point();
        return confine(operands[0], right) && confine(operands[1], left);
      }
      case Operation::less:
        return shrink_by_order(operands[0], operands[1], wanted);
      case Operation::membership:
        if (wanted)
          return shrink_by_membership(operands.first(operands.size() - 1), operands.back());
        return operands.back().kind != Operation::range ||
               may_lie_outside(operands.front(), operands.back());
      default:
        if ((condition.kind == Operation::conjunction) != wanted) {
          return shrink_by_any(operands, wanted);
        }
        return std::ranges::all_of(operands,
                                   [&](const Expression& part) { return shrink(part, wanted); });
    }
  }

  // Never empty, so that arithmetic on it needs no care.
  Interval interval_of_column(const Expression& set, std::size_t column) const {
    if (const std::shared_ptr<const ValueSet> members = members_of(set)) {
      if (members->size() == 0) return integers(0, 0);
      return {members->least(column), members->most(column)};
    }
    if (set.is_opaque()) return everything();
    Interval all = interval_of(set.operands[column]);
    for (std::size_t cell = column; cell < set.operands.size(); cell += set.width) {
      all = hull(all, interval_of(set.operands[cell]));
    }
    return all;
  }

  bool may_fail() const { return may_fail_; }

 private:
  // Of an opaque expression; nothing if it depends on the box, or fails.
  std::optional<Definitions::Entry> result_of(const Expression& whole) const {
    if (!bindings_.covers(whole)) return std::nullopt;
    try {
      return bindings_.result_of(whole);
    } catch (const ValueError&) {
      return std::nullopt;
    }
  }

  // Null for a range or a listing too, whose parts have intervals.
  std::shared_ptr<const ValueSet> members_of(const Expression& set) const {
    return set.is_opaque() ? result_of(set).value_or(Definitions::Entry()).set : set.set;
  }

  // By dividing by zero, or by a lookup that finds nothing.
  bool may_raise(const Expression& whole) const {
    if (whole.is_opaque()) return !result_of(whole);
    if (whole.kind == Operation::quotient || whole.kind == Operation::remainder) {
      const Interval divisor = interval_of(whole.operands.back());
      if (divisor.low <= Value() && divisor.high >= Value()) return true;
    }
    return std::ranges::any_of(whole.operands, [this](const Expression& part) {
      return !part.operands.empty() && may_raise(part);
    });
  }

  bool shrink_by_any(std::span<const Expression> conditions, bool wanted) {
    const std::vector<Interval> whole = intervals_;
    std::vector<Interval> joined;
    for (const Expression& condition : conditions) {
      intervals_ = whole;
      if (!shrink(condition, wanted)) continue;
      if (joined.empty()) joined = intervals_;
      std::ranges::transform(joined, intervals_, joined.begin(), hull);
    }
    if (joined.empty()) return false;
    intervals_ = std::move(joined);
    return true;
  }

  bool shrink_by_order(const Expression& left, const Expression& right, bool wanted) {
    const Interval first = interval_of(left);
    const Interval second = interval_of(right);
    const Interval both = hull(first, second);
    if (both.has_words() && !both.low.is_word()) return true;
    const auto& [lowest, highest] = everything();
    if (!wanted)
      return confine(left, {second.low, highest}) && confine(right, {lowest, first.high});
    return confine(left, {lowest, nudged(second.high, -1)}) &&
           confine(right, {nudged(first.low, 1), highest});
  }

  bool may_lie_outside(const Expression& value, const Expression& range) const {
    const Interval own = interval_of(value);
    return own.has_words() || own.low < interval_of(range.operands[0]).high ||
           own.high > interval_of(range.operands[1]).low;
  }

  bool shrink_by_membership(std::span<const Expression> member, const Expression& set) {
    const std::shared_ptr<const ValueSet> listed = members_of(set);
    for (std::size_t column = 0; column < member.size(); ++column) {
      if (!confine(member[column], interval_of_column(set, column))) return false;
      if (!listed || listed->is_range()) continue;
      const ValueSet& members = *listed;
      const Interval own = interval_of(member[column]);
      std::span fitting = positions_within(members, members.order(column), column, own);
      // Members that agree in this column are sorted by the first of the others.
      const std::size_t sorted =
          member.size() > 1 && own.is_point() ? (column == 0 ? 1 : 0) : column;
      fitting = positions_within(members, fitting, sorted, interval_of(member[sorted]));
      if (fitting.empty() || !confine(member[sorted], {members.at(fitting.front(), sorted),
                                                       members.at(fitting.back(), sorted)})) {
        return false;
      }
    }
    return true;
  }

  bool confine(const Expression& value, Interval wanted) {
    const Interval own = interval_of(value);
    const std::vector<Expression>& operands = value.operands;
    if (!operands.empty() && own.has_words() && !own.is_point()) return true;
    wanted = meet(wanted, own);
    if (wanted.is_empty()) return false;
    if (own.is_point()) return true;
    using enum Expression::Kind;
    switch (value.kind) {
      case variable:
        intervals_[value.slot - bindings_.size()] = std::move(wanted);
        return true;
      case absolute:
        return confine(operands[0], hull(wanted, negated(wanted)));
      case sum:
        return confine(operands[0], combined(difference, wanted, interval_of(operands[1]))) &&
               confine(operands[1], combined(difference, wanted, interval_of(operands[0])));
      case difference:
        return confine(operands[0], combined(sum, wanted, interval_of(operands[1]))) &&
               confine(operands[1], combined(difference, interval_of(operands[0]), wanted));
      default:
        return true;  // Halving the intervals does the rest.
    }
  }

  Interval interval_of(const Expression& value) const {
    if (value.kind == Operation::constant) return {value.constant, value.constant};
    if (value.kind == Operation::variable) {
      if (value.slot >= bindings_.size()) return intervals_[value.slot - bindings_.size()];
      return {bindings_[value.slot], bindings_[value.slot]};
    }
    if (value.is_opaque()) {
      const std::optional<Definitions::Entry> result = result_of(value);
      return result ? Interval{result->value, result->value} : everything();
    }
    const Interval left = interval_of(value.operands.front());
    if (value.kind != Operation::absolute) {
      return combined(value.kind, left, interval_of(value.operands.back()));
    }
    const Interval mirrored = negated(left);
    if (mirrored.has_words()) return everything();
    return {std::max({left.low, mirrored.low, Value()}), std::max(left.high, mirrored.high)};
  }

  const Bindings& bindings_;
  std::vector<Interval>& intervals_;
  // A pass that fails is an error, whatever the rest of the condition says, so from there
  // on nothing is ruled out.
  bool may_fail_ = false;
};

}  // namespace

std::span<const std::size_t> positions_within(const ValueSet& set,
                                              std::span<const std::size_t> order,
                                              std::size_t column, const Interval& interval) {
  const auto value_at = [&](std::size_t position) { return set.at(position, column); };
  const auto first = std::ranges::lower_bound(order, interval.low, {}, value_at);
  return {first, std::ranges::upper_bound(first, order.end(), interval.high, {}, value_at)};
}

BoxState shrink_box(std::vector<Interval>& intervals, std::span<const Binding> later,
                    const Expression& condition, const Bindings& bindings) {
  Box box(bindings, intervals);
  for (const Binding& binding : later) {
    for (std::size_t column = 0; column < binding.names.size(); ++column) {
      intervals.push_back(box.interval_of_column(binding.set, column));
    }
  }
  if (!box.shrink(condition, true)) return BoxState::empty;
  return box.may_fail() ? BoxState::may_fail : BoxState::shrunk;
}

}  // namespace satkit
