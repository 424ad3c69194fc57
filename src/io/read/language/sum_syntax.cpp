#include "io/read/language/sum_syntax.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "io/read/language/scope.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

// A sign comes before any that it starts with.
// clang-format off
constexpr auto signs_of_sums = std::to_array<ComparisonSign>({
    {"<=", SumComparison::at_most}, {"≤", SumComparison::at_most}, {"<", SumComparison::less},
    {">=", SumComparison::at_least}, {"≥", SumComparison::at_least}, {">", SumComparison::greater},
    {"==", SumComparison::equal}, {"!=", SumComparison::unequal}, {"≠", SumComparison::unequal},
});
// clang-format on

// What stands between two operators of a formula, outside of inner brackets.
struct OperandRun {
  const char* start = nullptr;
  bool has_sum = false;
  bool has_sign = false;
  bool ends_with_operand = false;
  bool follows_name = false;  // Of the bracket that holds it.
};

bool is_arithmetic(const Token& token) {
  return token.text == "-" || token.text == "+" || token.text == "*" || token.text == "/";
}

// A lone `=` counts, so that it gets its message.
bool is_comparing(const Token& token) { return comparison_sign(token) || token.text == "="; }

const char* skip_minus_signs(const char* at) {
  while (*at == '-' && at[1] != '>') at = skip_space(at + 1);
  return at;
}

const char* factor_end(const char* at) {
  at = skip_minus_signs(at);
  const std::string_view word = plain_word_at(at);
  at = *at == '"' ? step_over(at) : at + word.size();
  if ((is_function_name(word) || is_aggregate_name(word)) && *skip_blanks(at) == '(') {
    at = skip_blanks(at);
  }
  while (opens_index(*at) || *at == '{') at = group_end(at);
  return at;
}

// Of a `*`, `/` or `mod`; 0 if there is none.
std::size_t product_sign_size(const char* at) {
  if (*at == '*' || (*at == '/' && at[1] != '\\')) return 1;
  return plain_word_at(at) == "mod" ? 3 : 0;
}

bool is_number_word(std::string_view word) { return is_digits(word) || Decimal::parse(word); }

// For a factor that is no bracket and no function.
bool names_numbers(const char* at, const Scope& scope, bool is_argument) {
  const std::string_view word = plain_word_at(at);
  const bool has_index = opens_index(at[word.size()]);
  if (is_number_word(word)) return !has_index;
  if (has_index && !scope.starts_lookup(at)) return false;
  const std::optional<Expression> meaning = scope.meaning_of(word);
  if (!meaning || !meaning->is_set()) return meaning && meaning->sorts.has_numbers();
  return is_argument ||
         sorts_of(*meaning, std::max<std::size_t>(meaning->width, 1) - 1).has_numbers();
}

// `max(w)` is a value, and `max(a,b)` a symbol.
bool starts_with_numbers(const char* at, const Scope& scope) {
  bool is_argument = false;
  for (std::size_t depth = 0; depth < max_expression_depth; ++depth) {
    at = skip_minus_signs(at);
    const std::string_view word = plain_word_at(at);
    const char* const bracket = skip_blanks(at + word.size());
    if (*bracket != '(' || !(word.empty() || is_function_name(word) || is_aggregate_name(word))) {
      break;
    }
    at = skip_space(bracket + 1);
    if (starts_loop(item_end(at))) return true;
    is_argument = true;
  }
  if (*at == '{' || *at == '[') return *at == '{' || is_argument;
  return names_numbers(at, scope, is_argument);
}

}  // namespace

bool holds_sum(const Token& token) {
  if (token.kind != TokenKind::name && token.text.size() <= max_name_bytes) return false;
  const std::string_view stem = stem_of(token.text);
  return bracket_of_sum(token.at() + (stem.rfind('-') + 1)) != nullptr;
}

std::optional<ComparisonSign> comparison_sign(const Token& token) {
  if (token.kind != TokenKind::stray) return std::nullopt;
  for (const ComparisonSign& sign : signs_of_sums) {
    if (std::strncmp(token.at(), place_of(sign.text), sign.text.size()) == 0 && token.text != "<--")
      return sign;
  }
  return std::nullopt;
}

bool ComparisonStarts::has_next(const Lexer& lexer) {
  if (!has_sums_) return false;
  if (surveyed_end_ == nullptr || lexer.peek().at() >= surveyed_end_) survey(lexer);
  return has(lexer.peek().at());
}

void ComparisonStarts::survey(Lexer lexer) {
  if (!starts_.empty()) starts_ = std::unordered_set<const char*>();
  lexer.seek(lexer.peek().at(), Dialect::list);
  std::vector<OperandRun> runs(1);
  const auto end_run = [&] {
    if (runs.back().has_sum && runs.back().has_sign) starts_.insert(runs.back().start);
    runs.back() = {.follows_name = runs.back().follows_name};
  };
  for (Token last; lexer.peek().kind != TokenKind::end_of_text;) {
    Token token = lexer.take();
    if (holds_sum(token)) token.kind = TokenKind::name;  // Even if it is too long for one.
    OperandRun& run = runs.back();
    if (token.kind == TokenKind::end_of_line) {
      lexer.skip_line_ends();
      if (runs.size() > 1 || (run.start != nullptr && !run.ends_with_operand) ||
          lexer.peek().text == "+" || is_comparing(lexer.peek())) {
        continue;
      }
      break;
    }
    if (token.kind == TokenKind::semicolon && runs.size() == 1) break;
    if (token.kind == TokenKind::closing && runs.size() > 1) {
      // So that `(sum(a) + sum(b)) >= 1` is told what is wrong with it.
      const bool is_bracketed_sum = run.has_sum && !run.has_sign && !run.follows_name;
      end_run();
      runs.pop_back();
      runs.back().has_sum = runs.back().has_sum || is_bracketed_sum;
      runs.back().ends_with_operand = true;
    } else if ((token.is_atom() && !(token.text == "v" && run.ends_with_operand)) ||
               token.kind == TokenKind::opening || is_arithmetic(token) || is_comparing(token)) {
      if (token.is_atom() && run.ends_with_operand && token.text != "mod") end_run();
      if (run.start == nullptr) run.start = token.at();
      run.has_sum = run.has_sum || holds_sum(token);
      run.has_sign = run.has_sign || is_comparing(token);
      run.ends_with_operand = token.is_atom() && !(run.ends_with_operand && token.text == "mod");
      if (token.kind == TokenKind::opening) runs.push_back({.follows_name = last.is_atom()});
    } else {
      end_run();
    }
    last = token;
  }
  for (; !runs.empty(); runs.pop_back()) end_run();
  surveyed_end_ = lexer.peek().at();
}

Product product_at(const char* at) {
  for (Product product{at};;) {
    product.end = factor_end(product.last);
    const char* const next = skip_space(product.end);
    const std::size_t size = product.end == product.last ? 0 : product_sign_size(next);
    if (size == 0) return product;
    product = {skip_space(next + size), next};
  }
}

bool is_value_factor(const char* at, const Scope& scope, const ComparisonStarts& comparisons) {
  bool is_bracketed = false;
  while (*(at = skip_minus_signs(at)) == '(') {
    at = skip_space(at + 1);
    if (comparisons.has(at)) return false;
    is_bracketed = true;
  }
  if (!starts_with_numbers(at, scope)) return false;
  // `(1 | 2)` is a formula of numbered symbols.
  const char* const next = skip_space(product_at(at).end);
  return !is_bracketed || *next == '+' || *next == ')' || *next == '.' ||
         (*next == '-' && next[1] != '>' && next[1] != '-');
}

}  // namespace satkit
