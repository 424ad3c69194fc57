#include "io/read/language/calls.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "io/read/language/scope.hpp"
#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"
#include "logic/bounds/bounds.hpp"

namespace satkit {
namespace {

// The end of the integer expression at `at`: a comma or a closing bracket, if it is all of an item.
const char* integer_end(const char* at, const Scope* scope) {
  constexpr std::size_t deepest = 8;  // Or `any(any(any(...` would be quadratic.
  for (std::size_t depth = 0; depth < deepest;) {
    const std::string_view word = plain_word_at(at);
    if (word.empty()) {
      if (*at == ')' && depth != 0) {
        --depth;
      } else if (*at == '(') {
        ++depth;
      } else if (*at == ',' ? depth == 0
                            : std::string_view(" \t+-*/").find(*at) == std::string_view::npos) {
        break;
      }
      ++at;
      continue;
    }
    const auto meaning = scope != nullptr ? scope->meaning_of(word) : std::nullopt;
    const bool is_function = at[word.size()] == '(' && is_function_name(word);
    const bool is_operator = word == "mod" && is_blank(at[-1]) && is_blank(at[word.size()]);
    if (!is_digits(word) && !is_function && !is_operator && !(meaning && meaning->is_integer()))
      break;
    at += word.size();
  }
  return at;
}

bool is_closing(char byte) { return byte == ')' || byte == ']'; }

bool holds_only_integers(const char* bracket, const Scope* scope) {
  const char* at = bracket;
  do {
    at = integer_end(at + 1, scope);
  } while (*at == ',');
  return is_closing(*at) && at != skip_blanks(bracket + 1);
}

bool holds_bare_name(const char* bracket) {
  const char* const first = skip_blanks(bracket + 1);
  const std::string_view name(first, name_stem_end(first, true));
  return !name.empty() && *first != '-' && kind_of_word(name) == TokenKind::name &&
         is_closing(*skip_blanks(first + name.size()));
}

// For a token that 1.0 read as one name.
bool makes_sense(Call call, std::string_view token, const Scope* scope) {
  const std::vector<std::string_view> parts = split_indices(token).indices;
  if (!has_bound(call)) return item_count_of(call).value_or(parts.size()) == parts.size();
  if (parts.empty()) return true;
  const bool may_end_with_bound = call != Call::exactly && token.back() == ')';
  return is_integer_item(place_of(parts.front()) - 1, scope) ||
         (may_end_with_bound && is_integer_item(place_of(parts.back()) - 1, scope)) ||
         (scope != nullptr && scope->is_mentioned_in(parts.front()));
}

// Whether the token could be a statement about things, as `Distinct(Ann, Bob)` is.
bool may_be_ground(std::string_view token, const Scope* scope) {
  const auto is_formula = [scope](std::string_view index) {
    index.remove_prefix(index.find_first_not_of(" \t"));
    return is_compound(index) ||
           (scope != nullptr && index.find('[') != index.npos && scope->is_mentioned_in(index));
  };
  return !has_range(token) && std::ranges::none_of(split_indices(token).indices, is_formula);
}

}  // namespace

std::optional<std::size_t> item_count_of(Call call) {
  if (call == Call::negation) return 1;
  if (call == Call::implies) return 2;
  return call == Call::if_then_else ? std::optional<std::size_t>(3) : std::nullopt;
}

CallReading reading_of(std::string_view token, const Scope* scope) {
  const std::string_view stem = stem_of(token);
  const char* const bracket = skip_blanks(place_of(stem) + stem.size());
  if (!opens_index(*bracket)) return CallReading::symbol;
  const std::optional<Call> call = call_named(stem, *bracket);
  if (!call || holds_only_integers(bracket, scope)) return CallReading::symbol;
  if (has_weights(*call)) {
    return opens_index(*skip_space(bracket + 1)) ? CallReading::call : CallReading::symbol;
  }
  // A keyword never was a symbol.
  if (kind_of_word(stem) != TokenKind::name) return CallReading::call;
  if (holds_bare_name(bracket)) return CallReading::symbol;
  if (token == stem) return CallReading::call;
  // As `any(a,b)[1]` or `all(x,y).on`.
  if (name_index_end(bracket) != place_of(token) + token.size()) return CallReading::symbol;
  if (call == Call::distinct && may_be_ground(token, scope)) return CallReading::call_or_symbol;
  return makes_sense(*call, token, scope) ? CallReading::call : CallReading::doubtful_symbol;
}

bool is_compound(std::string_view index) {
  const std::string_view stem = stem_of(index);
  if (stem == index) return is_word(index, "true") || is_word(index, "false");
  return stem.empty() || reading_of(index, nullptr) == CallReading::call;
}

bool is_integer_item(const char* delimiter, const Scope* scope) {
  const char* const start = skip_space(delimiter + 1);
  const char* const end = integer_end(start, scope);
  return end != start && (*skip_space(end) == ',' || is_closing(*skip_space(end)));
}

std::uint64_t helpers_for(Call call, std::int64_t bound, std::size_t item_count) {
  if (bound < 0 || std::cmp_greater(bound, item_count)) return 0;
  const auto count = static_cast<std::size_t>(bound);
  return forecast_helpers(
      item_count, {call == Call::at_most ? 0 : count, call == Call::at_least ? item_count : count});
}

Formula::Node add_call(Formula& formula, Call call, std::int64_t bound,
                       std::span<const Formula::Node> items) {
  using enum Connective;
  const auto joined = [&](Connective connective, std::span<const Formula::Node> parts) {
    return parts.size() == 1 ? parts.front() : formula.add(connective, parts);
  };
  const auto counted = [&](Connective connective, std::int64_t count) {
    // No call has so many items that the larger bounds would differ.
    const auto clamped = static_cast<std::int32_t>(std::clamp<std::int64_t>(count, -1, INT32_MAX));
    return formula.add_cardinality(connective, clamped, items);
  };
  switch (call) {
    case Call::all:
      return joined(conjunction, items);
    case Call::any:
    case Call::at_least_one:
      return joined(disjunction, items);
    case Call::exclusive_or:
      return joined(exclusive_or, items);
    case Call::negation:
      return formula.add(negation, items);
    case Call::implies:
      return formula.add(implication, items);
    case Call::nand:
      return formula.add(negation, {joined(conjunction, items)});
    case Call::nor:
      return formula.add(negation, {joined(disjunction, items)});
    case Call::xnor:
      return formula.add(negation, {joined(exclusive_or, items)});
    case Call::distinct:
      // There are two values, so a third item must repeat one.
      return items.size() == 2 ? formula.add(exclusive_or, items)
                               : counted(at_most, items.size() < 2 ? 1 : -1);
    case Call::if_then_else:
      return formula.add(conjunction, {formula.add(implication, items.first(2)),
                                       formula.add(disjunction, {items[0], items[2]})});
    case Call::equivalent: {
      std::vector<Formula::Node> links;
      for (std::size_t first = 0; first + 1 < items.size(); ++first) {
        links.push_back(formula.add(equivalence, items.subspan(first, 2)));
      }
      return joined(conjunction, links);
    }
    case Call::exactly_one:
      return counted(exactly, 1);
    case Call::at_most_one:
      return counted(at_most, 1);
    case Call::exactly:
      return counted(exactly, bound);
    case Call::at_most:
      return counted(at_most, bound);
    default:
      break;
  }
  return counted(at_least, bound);
}

void CallSurvey::add(Lexer lexer, const char* bracket) {
  Token token{.text = stem_of(lexer.peek().text)};
  lexer.seek(bracket, Dialect::list);
  struct Level {
    const char* bracket;
    const char* delimiter;
    bool has_parts = false;
    bool has_bound = false;
  };
  std::vector<Level> open;
  do {
    const std::string_view before = token.text;
    token = lexer.take();
    lexer.skip_line_ends();
    const Token& next = lexer.peek();
    if (token.kind == TokenKind::opening) {
      const std::optional<Call> call = call_named(before, '(');
      open.push_back(
          {token.at(), token.at(), next.kind == TokenKind::closing, call && has_bound(*call)});
    } else if (token.kind == TokenKind::comma) {
      open.back().delimiter = token.at();
      open.back().has_parts = true;
    } else if (token.kind == TokenKind::closing) {
      const Level closed = open.back();
      open.pop_back();
      has_items_ = closed.has_parts;
      if (closed.has_bound && *closed.delimiter == ',') {
        delimiters_[closed.bracket].last_comma = closed.delimiter;
      }
      if (open.empty() || skip_space(open.back().delimiter + 1) != closed.bracket) continue;
      if (next.kind == TokenKind::comma || next.kind == TokenKind::closing ||
          starts_loop(next.at())) {
        delimiters_[closed.bracket].is_list = true;
        open.back().has_parts |= closed.has_parts;
      }
    } else if (starts_loop(token.at())) {
      open.back().has_parts = true;
      const char*& loop = delimiters_[open.back().delimiter].loop;
      if (loop == nullptr) loop = token.at();
    }
  } while (!open.empty() && lexer.peek().kind != TokenKind::end_of_text);
}

const char* CallSurvey::loop_after(const char* delimiter) const {
  const auto found = delimiters_.find(delimiter);
  return found == delimiters_.end() ? nullptr : found->second.loop;
}

const char* CallSurvey::last_comma(const char* bracket) const {
  const auto found = delimiters_.find(bracket);
  return found == delimiters_.end() ? nullptr : found->second.last_comma;
}

bool CallSurvey::is_list(const char* bracket) const {
  const auto found = delimiters_.find(bracket);
  return found != delimiters_.end() && found->second.is_list;
}

}  // namespace satkit
