#include "io/read/language/sum_compiler.hpp"

#include <string>
#include <utility>

#include <fmt/format.h>

#include "io/read/language/expression_parser.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

using SumStep = Program::Step::Kind;

constexpr std::string_view advice_on_factors =
    "; a sum of symbols has no brackets around it, and any factor before it: 2 * sum(a, b)";

Expression negative_of(Expression value) {
  const char* const at = value.at;
  return compose(Expression::Kind::difference, at, constant_at(at, Value()), std::move(value));
}

bool is_weighted(const Product& product) { return product.sign == nullptr || *product.sign == '*'; }

bool ends_item(const char* at) {
  at = skip_space(at);
  return *at == ',' || *at == ')' || *at == ']' || starts_loop(at);
}

// `[a, b]`, or `(a, b)`; but `(a)` and `[a | b] & c` are operands.
bool starts_term_list(const char* at) {
  if (!opens_index(*at) || !ends_item(group_end(at))) return false;
  return *at == '[' || *item_end(at + 1) != ')';
}

}  // namespace

SumCompiler::SumCompiler(Lexer& lexer, Scope& scope, Program& program)
    : lexer_(lexer),
      source_(lexer.source()),
      scope_(scope),
      program_(program),
      comparisons_(source_.text()) {}

SumCompiler::Stop SumCompiler::open_comparison(bool is_in_brackets) {
  const Token first = lexer_.peek();
  if (first.text == "-" && bracket_of_sum(skip_blanks(first.after())) != nullptr) {
    source_.fail(first.at(),
                 "this '-' could be NOT or a minus; write '~' for NOT, or '-1 *' for the negative");
  }
  open_sides({.first = first, .is_in_brackets = is_in_brackets}, SidesOf::comparison);
  return read_parts(first.at(), false);
}

SumCompiler::Stop SumCompiler::open_objective() {
  is_at_comparison();  // So that the survey starts outside of brackets.
  const Token keyword{TokenKind::name, plain_word_at(lexer_.peek().at()), lexer_.peek().line};
  const char* at = skip_blanks(keyword.after());
  if (*at == ':') at = skip_blanks(at + 1);
  Sides sides{.first = keyword, .is_objective = true};
  if (const char* const end = *at == '(' ? group_end(at) : nullptr) {
    const char after = *skip_comment(skip_blanks(end));
    if (end[-1] == ')' && (is_line_end(after) || after == ';')) {
      sides.closing = end - 1;
      sides.is_in_brackets = true;
      at = skip_space(at + 1);
    }
  }
  open_sides(sides,
             is_word(keyword.text.substr(0, 3), "min") ? SidesOf::minimum : SidesOf::maximum);
  return read_parts(at, false);
}

void SumCompiler::open_sides(const Sides& sides, SidesOf purpose) {
  open_.push_back(sides);
  program_.add(SumStep::open_sides, static_cast<std::size_t>(purpose), sides.first);
}

void SumCompiler::close_sides() {
  program_.add(SumStep::close_sides, 0);
  open_.pop_back();
}

SumCompiler::Stop SumCompiler::resume(const char* at) {
  end_term();
  bool is_negative = false;
  const std::optional<const char*> next = take_joint(at, is_negative);
  return next ? read_parts(*next, is_negative) : end_sides(at);
}

// Up to the next sum that may have operands.
SumCompiler::Stop SumCompiler::read_parts(const char* at, bool is_negative) {
  while (true) {
    if (*at == '-' && bracket_of_sum(skip_blanks(at + 1)) != nullptr) {
      is_negative = !is_negative;
      at = skip_blanks(at + 1);
    }
    const Product product = product_at(at);
    if (const char* const bracket = is_weighted(product) ? bracket_of_sum(product.last) : nullptr) {
      add_scale(at, product, is_negative);
      return {bracket, true};
    }
    const char* end = nullptr;
    Expression value = read_product(at, nullptr, end);
    add_step(SumStep::offset, is_negative ? negative_of(std::move(value)) : std::move(value));
    const std::optional<const char*> next = take_joint(end, is_negative);
    if (!next) return end_sides(end);
    at = *next;
  }
}

// Takes the `+`, `-` or comparison after a part, and returns where the next part starts.
std::optional<const char*> SumCompiler::take_joint(const char* end, bool& is_negative) {
  Sides& sides = open_.back();
  lexer_.seek(end);
  const bool may_end = lexer_.peek().kind == TokenKind::end_of_line && !sides.is_in_brackets;
  lexer_.skip_line_ends();
  const Token token = lexer_.peek();
  is_negative = token.text == "-";
  if (token.text == "+" || (is_negative && (!may_end || goes_on_with_minus(token)))) {
    return skip_space(token.after());
  }
  const std::optional<ComparisonSign> sign = comparison_sign(token);
  if (!sign && token.text == "=") {
    source_.fail(token.at(), "sums are compared by ==, !=, <=, <, >= and >");
  }
  if (!sign) return std::nullopt;
  if (sides.is_objective) {
    source_.fail(token.at(),
                 "an objective has no comparison; state a bound as a sentence of its own");
  }
  sides.has_sign = true;
  program_.add(SumStep::compare, static_cast<std::size_t>(sign->comparison), token);
  return skip_space(token.at() + sign->text.size());
}

// At the start of a line it is NOT, unless what follows could be no sentence.
bool SumCompiler::goes_on_with_minus(const Token& minus) {
  return bracket_of_sum(product_at(skip_blanks(minus.after())).last) != nullptr &&
         !is_at_comparison();
}

SumCompiler::Stop SumCompiler::end_sides(const char* end) {
  const Sides& sides = open_.back();
  const Token next = lexer_.peek();
  if (sides.closing != nullptr) {
    if (next.at() != sides.closing) lexer_.reject(next, "'+', '-' or ')'");
    end = sides.closing + 1;
  } else if (!sides.is_objective && !sides.has_sign) {
    lexer_.reject(next, "'+', '-' or a comparison");
  }
  close_sides();
  return {end, false};
}

Expression SumCompiler::read_product(const char* at, const char* stop, const char*& end) {
  using enum ExpressionParser::Lines;
  const bool has_lines = stop != nullptr || open_.back().is_in_brackets;
  ExpressionParser parser(source_, scope_, at, has_lines ? many : one);
  const auto advice = [&] {
    const std::string_view text(at, stop != nullptr ? stop : product_at(at).end);
    const auto is_sum = [](std::string_view word) {
      return bracket_of_sum(place_of(word)) != nullptr;
    };
    return std::string(has_word(text, is_sum) ? advice_on_factors : "");
  };
  try {
    Expression value = parser.read_product(stop);
    require_number(value);
    if (stop != nullptr && parser.next() != stop) parser.reject("'*'");
    end = parser.place();
    return value;
  } catch (const ValueError& error) {
    throw ValueError(error.at(), error.what() + advice());
  } catch (const InputError& error) {
    Diagnostic diagnostic = error.diagnostic();
    diagnostic.cause += advice();
    throw InputError(std::move(diagnostic));
  }
}

void SumCompiler::add_scale(const char* at, const Product& product, bool is_negative) {
  if (product.sign == nullptr && !is_negative) return program_.add(SumStep::scale, Program::unit);
  const char* end = nullptr;
  Expression factor = product.sign != nullptr ? read_product(at, product.sign, end)
                                              : constant_at(at, Value(std::int64_t{1}));
  add_step(SumStep::scale, is_negative ? negative_of(std::move(factor)) : std::move(factor));
}

void SumCompiler::add_step(Program::Step::Kind kind, Expression value, const Token& token) {
  program_.add(kind, program_.values.size(), token);
  program_.values.push_back(std::move(value));
}

SumCompiler::TermRest SumCompiler::start_term() {
  const char* const at = lexer_.peek().at();
  const Product product = product_at(at);
  if (is_at_comparison()) {
    if (product.sign != nullptr) {
      source_.fail(product.sign,
                   "this factor could be the weight of a comparison, or a part of "
                   "it; put the comparison in brackets");
    }
    add_scale(at, product, false);
    return {TermRest::Kind::operand, at};
  }
  const char* const sum = bracket_of_sum(product.last);
  if (!is_weighted(product) ||
      (sum == nullptr && is_value_factor(product.last, scope_, comparisons_))) {
    return read_addend(at, product);
  }
  add_scale(at, product, false);
  if (sum != nullptr || starts_term_list(product.last)) {
    if (!ends_item(product.end)) {
      source_.fail(skip_space(product.end),
                   "terms are parted by commas, and a comparison with a "
                   "weight stands in brackets");
    }
    return {TermRest::Kind::list, sum != nullptr ? sum : product.last};
  }
  if (*product.last == '-') {
    source_.warn("minus", product.last,
                 "'-' is read as NOT; write '~' for that, or '-1 *' for a negative weight");
  }
  if (is_digit(*product.last) && product.sign == nullptr) {
    source_.warn("weight in name", at,
                 quoted_text(plain_word_at(at)) +
                     " is read as a name; write '*' after a weight, or put the name in quotes");
  }
  return {TermRest::Kind::operand, product.last};
}

// A term that is all value. A number alone, or after a weight, may yet name a numbered symbol.
SumCompiler::TermRest SumCompiler::read_addend(const char* at, const Product& product) {
  const std::string_view first = plain_word_at(at);
  if (product.sign != nullptr && !is_value_factor(at, scope_, comparisons_) &&
      bracket_of_sum(at) == nullptr &&
      !(scope_.knows(first) && (!opens_index(at[first.size()]) || scope_.starts_lookup(at)))) {
    source_.fail(at,
                 "a weight stands before its operand, as in 3 * a, and is a number or a name "
                 "that a loop or let sets");
  }
  const char* const bare = *product.last == '-' ? product.last + 1 : product.last;
  const std::string_view word = plain_word_at(bare);
  const std::optional<Expression> meaning = scope_.meaning_of(word);
  const bool is_variable = meaning && meaning->kind == Expression::Kind::variable;
  const bool is_bare = is_weighted(product) && bare + word.size() == product.end &&
                       ends_item(product.end) && (is_digits(word) || is_variable);
  if (is_bare) add_scale(at, product, false);
  ExpressionParser parser(source_, scope_, is_bare ? product.last : at,
                          ExpressionParser::Lines::many);
  Expression value = parser.read_value_or_set();
  if (value.is_set()) value = aggregate_of(Expression::Kind::total, at, std::move(value));
  if (!ends_item(parser.place())) parser.reject("a comma or a closing bracket");
  add_step(is_bare ? SumStep::number : SumStep::offset, std::move(value), {TokenKind::name, word});
  if (is_bare) end_term();
  return {TermRest::Kind::nothing, parser.place()};
}

SumCompiler::Pairs SumCompiler::open_pairs(Call call, const Token& name, const char* bracket) {
  const char* const list = skip_space(bracket + 1);
  ExpressionParser parser(source_, scope_, group_end(list), ExpressionParser::Lines::many);
  parser.require(",");
  Expression bound = parser.read_value();
  require_number(bound);
  parser.require(")");
  // The bound is the first side.
  open_sides({.first = name, .is_in_brackets = true}, SidesOf::comparison);
  add_step(SumStep::offset, std::move(bound));
  const SumComparison comparison = call == Call::weighted_at_most    ? SumComparison::at_least
                                   : call == Call::weighted_at_least ? SumComparison::at_most
                                                                     : SumComparison::equal;
  program_.add(SumStep::compare, static_cast<std::size_t>(comparison), name);
  return {list, parser.place()};
}

std::string_view SumCompiler::start_pair() {
  const Token bracket = lexer_.peek();
  const char* const comma = bracket.kind == TokenKind::opening ? item_end(bracket.after()) : "";
  if (*comma != ',')
    source_.fail(bracket.at(), "a pair of an item and its weight is needed: (a, 3)");
  ExpressionParser parser(source_, scope_, comma + 1, ExpressionParser::Lines::many);
  Expression weight = parser.read_value();
  require_number(weight);
  const char* const end = parser.next();
  if (*end != ')' && *end != ']') parser.reject("the end of the pair");
  if (!ends_item(end + 1)) source_.fail(end + 1, "a comma is needed between pairs");
  add_step(SumStep::scale, std::move(weight));
  return {comma, end};
}

}  // namespace satkit
