// Works out expressions, for the values that their variables have.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/text/characters.hpp"
#include "io/read/language/expression.hpp"
#include "io/read/language/loop_run.hpp"
#include "io/read/source.hpp"

namespace satkit {
namespace {

// A value that is stored takes memory, so it counts as several steps.
constexpr std::uint64_t steps_a_cell = 2;

Decimal or_overflow(const std::optional<Decimal>& result, const char* at) {
  if (!result) throw ValueError(at, "overflow: the result needs over 64 bits");
  return *result;
}

Decimal number_in(const Value& value, const char* at) {
  if (!value.is_number()) throw ValueError(at, "a number", value);
  return value.decimal();
}

bool comes_before(const Value& left, const Value& right, const char* at) {
  if (!left.is_word() && !right.is_word()) return left < right;
  if (left.is_number() && right.is_number()) return left.decimal() < right.decimal();
  if (!left.is_number() && !right.is_number()) return left < right;
  const Value& word = left.is_number() ? right : left;
  if (word.file() != nullptr) throw ValueError(at, "a number", word);
  throw ValueError(at, fmt::format("{} and {} have no order: one is a word, the other a number",
                                   quoted_text(to_string(left)), quoted_text(to_string(right))));
}

void read_member(const ValueSet& set, std::uint64_t position, std::vector<Value>& member) {
  member.clear();
  for (std::size_t column = 0; column < set.width(); ++column) {
    member.push_back(set.at(position, column));
  }
}

std::string advice_on_cell(const Value& word) {
  if (word.is_number() || std::ranges::none_of(word.word(), is_digit)) return "";
  return "; a number is written like 1250 or 9.99, or 9,99 among semicolons, with no unit and no "
         "mark for thousands";
}

}  // namespace

ValueError::ValueError(const char* at, std::string_view wanted, const Value& word)
    : Error(fmt::format("{} is needed, not the {} {}", wanted,
                        word.is_number() ? "decimal" : "word", quoted_text(word.word()))),
      at_(at),
      word_(word) {}

void ValueError::raise(const Source& source, const std::string& bindings) const {
  const std::string pass = bindings.empty() ? "" : fmt::format(" ({})", bindings);
  if (!word_.is_word() || word_.file() == nullptr) source.fail(at_, what() + pass);
  throw InputError({.file = *word_.file(),
                    .line = word_.line(),
                    .cause = fmt::format("{}, for {}:{}{}{}", what(), source.name(),
                                         source.line_of(at_), pass, advice_on_cell(word_))});
}

std::size_t Bindings::byte_count() const {
  std::size_t count = 0;
  for (const auto& [name, value] : bound_) {
    if (!name.empty()) count += name.size() + (value.is_word() ? value.word().size() : 0);
  }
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

Definitions::Entry Bindings::result_of(const Expression& value_or_set) const {
  if (value_or_set.is_set()) return {.set = set_of(value_or_set)};
  return {.value = value_of(value_or_set)};
}

Value Bindings::value_of(const Expression& value) const {
  if (value.kind == Expression::Kind::constant) return value.constant;
  if (value.kind == Expression::Kind::variable) return (*this)[value.slot];
  if (value.kind == Expression::Kind::lookup) return look_up(value);
  if (value.is_opaque()) return recall(value).value;
  return value.sorts.decimal ? Value(calculate_decimal(value)) : Value(integer_of(value));
}

Decimal Bindings::number_of(const Expression& value) const {
  if (value.operands.empty() || value.is_opaque()) return number_in(value_of(value), value.at);
  return value.sorts.decimal ? calculate_decimal(value) : Decimal{integer_of(value)};
}

std::int64_t Bindings::integer_of(const Expression& value) const {
  using enum Expression::Kind;
  if (value.operands.empty()) {
    const Value& held = value.kind == constant ? value.constant : (*this)[value.slot];
    if (!held.is_word()) return held.number();
  }
  if (value.operands.empty() || value.is_opaque() || value.sorts.decimal) {
    const Value held = value_of(value);
    const Decimal number = held.decimal().shortened();
    if (!held.is_number() || number.places != 0) throw ValueError(value.at, "an integer", held);
    return number.units;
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

Decimal Bindings::calculate_decimal(const Expression& operation) const {
  using enum Expression::Kind;
  const Decimal left = number_of(operation.operands.front());
  if (operation.kind == absolute) {
    return left.units >= 0 ? left : or_overflow(difference_of({}, left), operation.at);
  }
  const Decimal right = number_of(operation.operands.back());
  if (operation.kind == minimum) return std::min(left, right);
  if (operation.kind == maximum) return std::max(left, right);
  return or_overflow(operation.kind == sum          ? sum_of(left, right)
                     : operation.kind == difference ? difference_of(left, right)
                                                    : product_of(left, right),
                     operation.at);
}

Value Bindings::look_up(const Expression& lookup) const {
  const std::span<const Expression> operands = lookup.operands;
  const std::shared_ptr<const ValueSet> set = set_of(operands.back());
  if (operands.back().width == 1) {
    const std::int64_t place = integer_of(operands.front());
    if (place >= 1 && std::cmp_less_equal(place, set->size())) {
      return set->at(static_cast<std::uint64_t>(place - 1), 0);
    }
    throw ValueError(lookup.at, fmt::format("this list has no member {}; its members are 1 to {}",
                                            place, set->size()));
  }
  const std::vector<Value> keys = values_of(operands.first(operands.size() - 1));
  const auto match = set->size() == 0 ? std::nullopt : set->find(keys);
  if (match && match->is_alone) return set->at(match->position, set->width() - 1);
  std::vector<std::string> shown;
  shown.reserve(keys.size());
  for (const Value& key : keys) shown.push_back(quoted_text(to_string(key)));
  throw ValueError(lookup.at,
                   fmt::format("this lookup finds {} with {}",
                               match ? "several tuples that start" : "no tuple that starts",
                               fmt::join(shown, ", ")));
}

const Definitions::Entry& Bindings::recall(const Expression& whole) const {
  std::vector<Value> variables;
  for (std::size_t slot = 0; slot < size(); ++slot) {
    if (whole.free_slots[slot]) variables.push_back((*this)[slot]);
  }
  Memo& memo = *whole.memo;
  if (memo.result && memo.variables == variables) return *memo.result;
  Definitions::Entry result = whole.is_set() ? Definitions::Entry{.set = collect(whole)}
                                             : Definitions::Entry{.value = aggregate(whole)};
  memo.variables = std::move(variables);
  return memo.result.emplace(std::move(result));
}

Value Bindings::aggregate(const Expression& function) const {
  using enum Expression::Kind;
  const std::shared_ptr<const ValueSet> set = set_of(function.operands.front());
  if (function.kind == length) {
    if (set->size() > INT64_MAX) or_overflow(std::nullopt, function.at);
    return Value(static_cast<std::int64_t>(set->size()));
  }
  if (function.kind == total) {
    steps_->add(set->size(), function.at);
    Decimal so_far;
    for (std::uint64_t position = 0; position < set->size(); ++position) {
      so_far =
          or_overflow(sum_of(so_far, number_in(set->at(position, 0), function.at)), function.at);
    }
    return Value(so_far);
  }
  if (set->size() == 0) throw ValueError(function.at, "this has no members, and so no value");
  Value best = function.kind == least ? set->least(0) : set->most(0);
  if (!set->sorts(0).has_numbers() || !set->most(0).is_word()) return best;
  steps_->add(set->size(), function.at);
  for (std::uint64_t position = 0; position < set->size(); ++position) {
    const Value other = set->at(position, 0);
    const bool is_better = function.kind == least ? comes_before(other, best, function.at)
                                                  : comes_before(best, other, function.at);
    if (is_better) best = other;
  }
  return best;
}

bool Bindings::holds(const Expression& condition) const {
  const std::vector<Expression>& operands = condition.operands;
  const auto part_holds = [this](const Expression& part) { return holds(part); };
  switch (condition.kind) {
    case Expression::Kind::equal:
      return is_equal(condition);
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

bool Bindings::is_equal(const Expression& comparison) const {
  const Value left = value_of(comparison.operands[0]);
  const Value right = value_of(comparison.operands[1]);
  return left == right || (compares_decimals(comparison) && left.is_number() && right.is_number() &&
                           left.decimal() == right.decimal());
}

bool Bindings::is_less(const Expression& comparison) const {
  const Value left = value_of(comparison.operands[0]);
  return comes_before(left, value_of(comparison.operands[1]), comparison.at);
}

bool Bindings::is_member(const Expression& membership) const {
  const std::span<const Expression> operands = membership.operands;
  const Expression& set = operands.back();
  if (set.kind != Expression::Kind::range) {
    return set_of(set)->contains(values_of(operands.first(operands.size() - 1)));
  }
  const Value member = value_of(operands.front());
  const std::int64_t first = integer_of(set.operands[0]);
  const std::int64_t last = integer_of(set.operands[1]);
  return member >= Value(first) && member <= Value(last);
}

std::shared_ptr<const ValueSet> Bindings::set_of(const Expression& set) const {
  if (set.kind == Expression::Kind::fixed_set) return set.set;
  if (set.is_opaque()) return recall(set).set;
  if (set.kind == Expression::Kind::listing) return collect(set);
  const std::int64_t first = integer_of(set.operands[0]);
  return std::make_shared<const ValueSet>(first, integer_of(set.operands[1]));
}

std::shared_ptr<const ValueSet> Bindings::collect(const Expression& set) const {
  auto result = std::make_shared<ValueSet>(set.is_list ? ValueSet::Kind::list : ValueSet::Kind::set,
                                           std::max<std::size_t>(set.width, 1));
  if (set.kind == Expression::Kind::listing) {
    const std::vector<Value> cells = values_of(set.operands);
    for (std::size_t start = 0; start < cells.size(); start += set.width) {
      result->add(std::span(cells).subspan(start, set.width));
    }
  } else if (set.kind == Expression::Kind::comprehension) {
    // A `let` may have carried it into loops whose variables have the slots of its own.
    Bindings own = *this;
    own.bound_.resize(set.slot);
    for (LoopRun run(*set.loop, own); run.advance();) {
      steps_->add(set.size / 4, set.at);
      add_member(own.values_of(set.operands), set, *result);
    }
  } else {
    combine(set, *result);
  }
  return result;
}

// The members keep the order of the left set, and then of the right.
void Bindings::combine(const Expression& operation, ValueSet& result) const {
  const std::shared_ptr<const ValueSet> left = set_of(operation.operands.front());
  const std::shared_ptr<const ValueSet> right = set_of(operation.operands.back());
  std::vector<Value> member;
  const auto add_those = [&](const ValueSet& set, auto is_wanted) {
    steps_->add(set.size(), operation.at);
    for (std::uint64_t position = 0; position < set.size(); ++position) {
      read_member(set, position, member);
      if (is_wanted()) add_member(member, operation, result);
    }
  };
  if (operation.kind != Expression::Kind::set_union) {
    const bool wants_common = operation.kind == Expression::Kind::intersection;
    return add_those(*left, [&] { return right->contains(member) == wants_common; });
  }
  if (left->size() > max_members || right->size() > max_members) {
    throw ValueError(operation.at, past_set_limit());
  }
  add_those(*left, [] { return true; });
  if (operation.operands.size() > 1) add_those(*right, [] { return true; });
}

void Bindings::add_member(std::span<const Value> member, const Expression& whole,
                          ValueSet& result) const {
  if (result.is_full() && (result.is_list() || !result.contains(member))) {
    throw ValueError(whole.at, past_set_limit());
  }
  if (result.add(member)) steps_->add(steps_a_cell * member.size(), whole.at);
}

std::vector<Value> Bindings::values_of(std::span<const Expression> values) const {
  std::vector<Value> found;
  found.reserve(values.size());
  for (const Expression& value : values) found.push_back(value_of(value));
  return found;
}

}  // namespace satkit
