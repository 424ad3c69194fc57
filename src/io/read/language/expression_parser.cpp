#include "io/read/language/expression_parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/language/expression.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

enum class Relation { equal, less, greater, member };

struct RelationSign {
  std::string_view text;
  Relation comparison;
  bool is_negated = false;
};

// A sign comes before any that it starts with.
// clang-format off
constexpr auto comparison_signs = std::to_array<RelationSign>({
    {"==", Relation::equal}, {"!=", Relation::equal, true}, {"≠", Relation::equal, true},
    {"<=", Relation::greater, true}, {"≤", Relation::greater, true}, {"<", Relation::less},
    {">=", Relation::less, true}, {"≥", Relation::less, true}, {">", Relation::greater},
    {"in", Relation::member}, {"∈", Relation::member},
    {"not", Relation::member, true}, {"∉", Relation::member, true},
});
// clang-format on

constexpr auto operator_advice = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"%", "the remainder is written 'mod'"},
    {"//", "'/' divides and rounds down"},
    {"*", "there are no powers; multiply"},
    {"^", "there are no powers; multiply"},
    {"= ", "equality is written '=='"},
    {"&", "conditions are joined by 'and'"},
    {"|", "conditions are joined by 'or'"},
    {"\"", "quotes must hold something, and be closed on their line"},
    {"'", "a word stands bare, or in double quotes"},
});

Expression compared(Relation comparison, const char* at, Expression left, Expression right) {
  if (comparison == Relation::equal) return equality(at, std::move(left), std::move(right));
  if (comparison == Relation::member) return membership(at, std::move(left), std::move(right));
  if (comparison == Relation::greater) std::swap(left, right);
  return compose(Expression::Kind::less, at, std::move(left), std::move(right));
}

Expression integer_at(const char* at, std::int64_t number) {
  return constant_at(at, Value(number));
}

}  // namespace

const char* ExpressionParser::next() {
  const char* at = skip_blanks(at_);
  while (!is_slip_for_operator(at)) {
    const char* const end = *at == '\n' && open_count_ != 0 ? at + 1 : skip_comment(at);
    if (end == at) break;
    at = skip_blanks(end);
  }
  return at;
}

// `%` and `//` start comments, which must not swallow the rest of `i % 2 == 0`.
bool ExpressionParser::is_slip_for_operator(const char* at) const {
  if ((*at != '%' && (*at != '/' || at[1] != '/')) || source_.starts_line(at)) return false;
  if (*at == '%' && at == at_ && at[-1] != ',' && !plain_word_at(at + 1).empty()) return true;
  at = skip_blanks(at + (*at == '%' ? 1 : 2));
  const std::string_view operand = plain_word_at(at);
  if (!is_digits(operand) && !scope_.knows(operand)) {
    const char* const rest = is_function_name(operand) ? at + operand.size() : at;
    return (*rest == '(' || (*at == '-' && is_digit(at[1]))) && at_[-1] != ',';
  }
  const std::string_view after = plain_word_at(skip_blanks(at + operand.size()));
  return after.empty() || after == "if" || after == "for" || after == "in";
}

bool ExpressionParser::take(std::string_view text) {
  const char* const at = next();
  const bool is_keyword = text.front() >= 'a' && text.front() <= 'z';
  if (*at != text.front() ||
      (is_keyword ? plain_word_at(at) != text
                  : !std::string_view(at, source_.end()).starts_with(text))) {
    return false;
  }
  at_ = at + text.size();
  return true;
}

void ExpressionParser::require(std::string_view text) {
  if (!take(text)) reject(quoted_text(text));
}

void ExpressionParser::reject(std::string_view expected) {
  const char* at = next();
  std::string cause = fmt::format("{} is needed here", expected);
  if (is_line_end(*at) || source_.line_of(at) != source_.line_of(at_)) at = at_;
  for (const auto& [sign, advice] : operator_advice) {
    if (std::string_view(at, source_.end()).starts_with(sign)) cause += fmt::format("; {}", advice);
  }
  source_.fail(at, cause);
}

std::string_view ExpressionParser::read_name() {
  const std::string_view name = plain_word_at(next());
  if (name.empty() || is_digit(name.front())) reject("a name");
  at_ = place_of(name) + name.size();
  return name;
}

std::vector<std::string> ExpressionParser::read_column_names() {
  open_bracket();
  std::vector<std::string> names;
  do {
    const char* const at = next();
    const char* const end = quoted_end(at);
    std::string name = end != nullptr ? without_quotes({at, at_ = end}) : std::string(read_name());
    if (std::ranges::find(names, name) != names.end()) {
      source_.fail(at, "two columns have the name " + quoted_text(name));
    }
    if (names.size() == max_local_names) {
      source_.fail(at, fmt::format("the columns are past the limit of {}", max_local_names));
    }
    names.push_back(std::move(name));
  } while (take(","));
  if (!take(")"))
    source_.fail(next(), "',' or ')' is needed here; a name with spaces needs double quotes");
  --open_count_;
  return names;
}

Expression ExpressionParser::read_value() {
  Expression value = read_sum();
  require_value(value);
  return value;
}

Expression ExpressionParser::read_value_or_set() {
  Expression meaning = read_sets();
  if (!meaning.is_set()) require_value(meaning);
  return meaning;
}

Expression ExpressionParser::read_whole_condition() {
  const bool was_in_condition = std::exchange(is_in_condition_, true);
  Expression condition = read_condition();
  is_in_condition_ = was_in_condition;
  return condition;
}

Loop ExpressionParser::read_loop() {
  Loop loop{.at = next()};
  std::vector<std::string_view> names;
  const auto take_separator = [this] {
    const char* const before = at_;
    if (take("for")) return true;
    // After an item's loop, a comma may start the next item.
    if (take(",") && starts_binding(next())) return true;
    at_ = before;
    return false;
  };
  std::vector<Expression> conditions;
  while (take_separator()) {
    loop.bindings.push_back(read_binding());
    for (const std::string_view name : loop.bindings.back().names) {
      if (!name.empty() && name != "_" && std::ranges::find(names, name) != names.end()) {
        source_.fail(place_of(name), quoted_text(name) + " is bound twice in one loop");
      }
      names.push_back(name);
    }
    while (take("if")) conditions.push_back(read_whole_condition());
  }
  if (!conditions.empty()) {
    loop.condition = compose(Kind::conjunction, loop.at, std::move(conditions));
  }
  return loop;
}

Binding ExpressionParser::read_binding() {
  Binding binding;
  const bool is_tuple = take("(");
  do {
    binding.names.push_back(read_name());
  } while (is_tuple && take(","));
  if (is_tuple) require(")");
  if (!take("∈")) require("in");
  binding.set = read_sets();
  require_set(binding.set, binding.names.size());
  for (std::size_t column = 0; column < binding.names.size(); ++column) {
    std::string_view& name = binding.names[column];
    scope_.add_variable(name, sorts_of(binding.set, column));
    if (is_tuple && name == "_") name = {};
  }
  return binding;
}

// `kind` is the disjunction or the conjunction, which binds tighter.
Expression ExpressionParser::read_condition(Kind kind) {
  const bool is_or = kind == Kind::disjunction;
  const char* const at = next();
  std::vector<Expression> parts;
  do {
    parts.push_back(is_or ? read_condition(Kind::conjunction) : read_negation());
  } while (take(is_or ? "or" : "and"));
  if (parts.size() == 1) return std::move(parts.front());
  return compose(kind, at, std::move(parts));
}

Expression ExpressionParser::read_negation() {
  std::size_t count = 0;
  while (take("not")) ++count;
  Expression condition = read_comparisons();
  for (; count > 0; --count) condition = negation_of(std::move(condition));
  return condition;
}

// `1 <= i < n` means both comparisons.
Expression ExpressionParser::read_comparisons() {
  Expression left = read_sets();
  std::vector<Expression> parts;
  while (true) {
    const char* const at = next();
    const auto sign = std::ranges::find_if(
        comparison_signs, [this](const RelationSign& known) { return take(known.text); });
    if (sign == comparison_signs.end()) {
      if (*at == '=') source_.fail(at, "equality is written '=='");
      return parts.empty() ? left : compose(Kind::conjunction, at, std::move(parts));
    }
    if (sign->text == "not") require("in");
    Expression right = read_sets();
    if (sign->comparison == Relation::less || sign->comparison == Relation::greater) {
      inspect_order(left, right);
    }
    parts.push_back(compared(sign->comparison, at, std::move(left), right));
    if (sign->is_negated) parts.back() = negation_of(std::move(parts.back()));
    left = std::move(right);
  }
}

// As in Python, `|` is loosest and `-` tightest.
Expression ExpressionParser::read_sets(Kind kind) {
  const bool is_last = kind == Kind::set_difference;
  const auto read_part = [&] {
    return is_last ? read_range()
                   : read_sets(kind == Kind::set_union ? Kind::intersection : Kind::set_difference);
  };
  const std::string_view sign = is_last ? "-" : kind == Kind::set_union ? "|" : "&";
  Expression set = read_part();
  while (set.is_set()) {
    const char* const at = next();
    if (!take(sign)) break;
    set = set_operation(kind, at, std::move(set), read_part());
  }
  return set;
}

Expression ExpressionParser::read_range() {
  const char* const at = next();
  Expression first = read_sum();
  if (!take("..")) return first;
  return compose(Kind::range, at, std::move(first), read_sum());
}

Expression ExpressionParser::read_sum() {
  Expression sum = read_product();
  for (const char* at = next();; at = next()) {
    // In `1..n - {3}`, the range ends at the sign.
    if (*at == '-' && (sum.is_set() || scope_.starts_set(skip_space(at + 1)))) break;
    if (!take("+") && !take("-")) break;
    sum = compose(*at == '+' ? Kind::sum : Kind::difference, at, std::move(sum), read_product());
  }
  return sum;
}

Expression ExpressionParser::read_product(const char* stop) {
  Expression product = read_operand();
  for (const char* at = next();; at = next()) {
    if (*at == '%' || starts_comment(at)) reject("an operator");
    if (at == stop || (*at == '/' && at[1] == '\\')) return product;
    if (!take("*") && !take("/") && !take("mod")) return product;
    const Kind kind = *at == '*' ? Kind::product : *at == '/' ? Kind::quotient : Kind::remainder;
    product = compose(kind, at, std::move(product), read_operand());
  }
}

Expression ExpressionParser::read_operand() {
  source_.pace(16);
  const char* const at = next();
  if (constexpr std::string_view least = "-9223372036854775808";
      *at == '-' && plain_word_at(at + 1) == least.substr(1) && take(least)) {
    return integer_at(at, INT64_MIN);  // Its size alone is too large.
  }
  bool is_negative = false;
  while (take("-")) is_negative = !is_negative;
  Expression operand;
  if (take("(")) {
    std::vector<Expression> parts = read_list(")");
    if (parts.empty()) source_.fail(at, "these brackets are empty");
    operand =
        parts.size() == 1 ? std::move(parts.front()) : compose(Kind::tuple, at, std::move(parts));
  } else if (take("{") || take("[")) {
    operand = read_listing(at, at_[-1] == '{' ? ValueSet::Kind::set : ValueSet::Kind::list);
  } else {
    operand = read_word();
  }
  if (operand.is_set() && *at_ == '[' && take("[")) {
    operand.at = at;
    operand = lookup(std::move(operand), read_list("]"));
  }
  if (*at_ == '[') source_.fail(at_, "only a list or a set of tuples is looked up, as in d[i,j]");
  if (!is_negative) return operand;
  if (operand.kind == Kind::constant && operand.constant.is_number() &&
      operand.constant.decimal().units >= 0) {
    if (operand.is_integer()) return integer_at(at, -operand.constant.number());
    return constant_at(at, Value('-' + operand.constant.word(), true, nullptr));
  }
  return compose(Kind::difference, at, integer_at(at, 0), std::move(operand));
}

Expression ExpressionParser::read_word() {
  const char* const at = next();
  if (const char* const end = quoted_end(at))
    return word_value(at, without_quotes({at, at_ = end}));
  std::string_view word = plain_word_at(at);
  if (word.empty() || *at == '\'') reject("a number, a word or a bracket");
  at_ = at + word.size();
  if (word.find_first_not_of("0123456789.") == word.npos) return read_number(word);
  if (*skip_blanks(at_) == '(' && (is_function_name(word) || is_aggregate_name(word))) {
    return read_function(word);
  }
  if (*at_ == '(' || (*at_ == '[' && !scope_.knows(word))) {
    source_.fail(at, word == "range" ? "a range is written 1..n, and includes both ends"
                     : *at_ == '('
                         ? "a value has no index; the functions are abs, len, max, min and sum"
                         : "a value has no index, and no let or given makes " + quoted_text(word) +
                               " a list or set to look in");
  }
  if (std::optional<Expression> meaning = scope_.use(word)) return std::move(*meaning);
  if (is_digit(*at) && scope_.knows(word.substr(word.find_first_not_of("0123456789")))) {
    source_.fail(at, "a product is written with '*'");
  }
  // As in `new-york`.
  while (*at_ == '-' && !plain_word_at(at_ + 1).empty() && !scope_.knows(plain_word_at(at_ + 1))) {
    at_ += 1 + plain_word_at(at_ + 1).size();
    word = {at, at_};
  }
  return word_value(at, std::string(word));
}

Expression ExpressionParser::read_number(std::string_view word) {
  const char* const at = place_of(word);
  if (Decimal::parse(word)) return constant_at(at, Value(std::string(word), true, nullptr));
  if (!is_digits(word)) {
    source_.fail(at, "a decimal is written like 0.25, with up to 18 digits, and a range 1..n");
  }
  if (const std::string_view date = at < date_end_ ? "" : date_at(at); !date.empty()) {
    date_end_ = at + date.size();
    source_.warn("date", at,
                 fmt::format("{} is worked out as a number; for a word, write \"{}\"",
                             quoted_text(date), date));
  }
  scope_.vocabulary().has_padded_number |= is_padded_number(word);
  std::int64_t number = 0;
  if (std::from_chars(at, at_, number).ec == std::errc()) return integer_at(at, number);
  source_.fail(at, "overflow: this number needs over 64 bits");
}

// As `"rain"` is `rain`, so `"7"` is 7.
Expression ExpressionParser::word_value(const char* at, std::string word) {
  if (const auto number = printed_integer(word)) return integer_at(at, *number);
  if (!is_in_condition_) scope_.vocabulary().words.insert(word);
  return constant_at(at, Value(std::move(word)));
}

// `d < wed` looks like the order of the set. Dates in quotes, and a bound such as "M" that is no
// member, are meant as text.
void ExpressionParser::inspect_order(const Expression& left, const Expression& right) {
  for (const auto& [side, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (side->kind != Kind::constant || side->constant.is_number() || other->is_integer()) continue;
    const std::string& word = side->constant.word();
    if (is_digit(word[0]) || (*side->at == '"' && !scope_.vocabulary().words.contains(word)))
      continue;
    source_.warn("word order", side->at,
                 fmt::format("words are compared with {} by the alphabet, not by their places in a "
                             "set; list the members that are meant, or number them",
                             quoted_text(word)));
  }
}

// After the opening bracket. The loop comes last, but its variables must be known first.
std::optional<Expression> ExpressionParser::read_comprehension(const char* at,
                                                               std::string_view closing,
                                                               ValueSet::Kind kind) {
  const char* const start = at_;
  const char* const loop_start = item_end(start);
  if (!starts_loop(loop_start)) return std::nullopt;
  open_bracket();
  const std::size_t outer_names = scope_.local_count();
  const std::size_t first_slot = scope_.variable_count();
  at_ = loop_start;
  Loop loop = read_loop();
  require(closing);
  const char* const end = std::exchange(at_, start);
  Expression member = read_sets();
  if (next() != loop_start) reject("'for'");
  scope_.close(outer_names);
  at_ = end;
  --open_count_;
  return comprehension(at, std::move(member), std::move(loop), first_slot, kind);
}

// After the opening bracket. In `{red, green, blue}`, a `let green` is most likely an accident.
Expression ExpressionParser::read_listing(const char* at, ValueSet::Kind kind) {
  const std::string_view closing = kind == ValueSet::Kind::set ? "}" : "]";
  if (auto made = read_comprehension(at, closing, kind)) return std::move(*made);
  std::vector<Expression> members = read_list(closing);
  struct Column {
    const Expression* named = nullptr;  // The last cell that is a loop variable or let name.
    bool has_number = false;
    bool has_bare_word = false;
  };
  std::vector<Column> columns;
  for (const Expression& member : members) {
    const std::span cells =
        member.kind == Kind::tuple ? std::span(member.operands) : std::span(&member, 1);
    columns.resize(std::max(columns.size(), cells.size()));
    for (std::size_t place = 0; place < cells.size(); ++place) {
      const Expression& cell = cells[place];
      Column& column = columns[place];
      const std::string_view word = plain_word_at(cell.at);
      if (cell.operands.empty() && scope_.knows(word)) {
        column.named = &cell;
      } else if (cell.sorts.has_numbers() && !cell.sorts.word) {
        column.has_number = true;
      } else if (!word.empty()) {
        column.has_bare_word = true;
      }
    }
  }
  for (const Column& column : columns) {
    if (column.named == nullptr || !column.has_bare_word) continue;
    const std::string_view name = plain_word_at(column.named->at);
    if (column.named->is_integer() && column.has_number) continue;  // As in `{1, n, blank}`.
    source_.warn("captured word", place_of(name),
                 fmt::format("{} stands among words, but is read as the value of its loop or let; "
                             "put the words in quotes",
                             quoted_text(name)));
  }
  return listing(at, std::move(members), kind);
}

Expression ExpressionParser::read_function(std::string_view name) {
  const char* const at = place_of(name);
  require("(");
  std::vector<Expression> operands;
  if (auto made = read_comprehension(at, ")", ValueSet::Kind::list)) {
    operands.push_back(std::move(*made));
  } else {
    operands = read_list(")");
  }
  if (name == "abs" || name == "len") {
    if (operands.size() != 1) {
      source_.fail(at,
                   fmt::format("{} takes one {}", name, name == "abs" ? "value" : "set or list"));
    }
    return name == "abs" ? compose(Kind::absolute, at, std::move(operands))
                         : aggregate_of(Kind::length, at, std::move(operands.front()));
  }
  if (operands.size() == 1 && operands.front().is_set()) {
    return aggregate_of(name == "sum"   ? Kind::total
                        : name == "min" ? Kind::least
                                        : Kind::greatest,
                        at, std::move(operands.front()));
  }
  if (name == "sum") {
    std::ranges::for_each(operands, require_number);
    return aggregate_of(Kind::total, at, listing(at, std::move(operands), ValueSet::Kind::list));
  }
  if (operands.size() < 2) {
    source_.fail(at, fmt::format("{} takes two values or more, or a set or list", name));
  }
  Expression result = std::move(operands.front());
  for (Expression& operand : std::span(operands).subspan(1)) {
    result = compose(name == "min" ? Kind::minimum : Kind::maximum, place_of(name),
                     std::move(result), std::move(operand));
  }
  return result;
}

// Just after it.
void ExpressionParser::open_bracket() {
  if (++open_count_ <= max_expression_depth / 4) return;
  source_.fail(at_ - 1, fmt::format("brackets in a value nest past the limit of {}",
                                    max_expression_depth / 4));
}

// After the opening bracket. The last part may have a comma after it.
std::vector<Expression> ExpressionParser::read_list(std::string_view closing) {
  open_bracket();
  std::vector<Expression> parts;
  while (!take(closing)) {
    parts.push_back(closing == ")" ? read_condition() : read_sets());
    if (take(closing)) break;
    if (!take(",")) reject(fmt::format("',' or '{}'", closing));
  }
  --open_count_;
  return parts;
}

}  // namespace satkit
