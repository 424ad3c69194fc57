#include "io/read/language/calls.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "core/text/patterns.hpp"
#include "io/read/language/scope.hpp"
#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"
#include "io/read/names.hpp"

namespace satkit {
namespace {

// clang-format off
constexpr auto call_names = std::to_array<std::pair<std::string_view, Call>>({
    {"all", Call::all}, {"and", Call::all}, {"any", Call::any}, {"or", Call::any},
    {"xor", Call::exclusive_or}, {"not", Call::negation}, {"implies", Call::implies},
    {"nand", Call::nand}, {"nor", Call::nor}, {"ite", Call::if_then_else},
    {"if", Call::if_then_else},
    {"equivalent", Call::equivalent}, {"iff", Call::equivalent},
    {"exactlyone", Call::exactly_one}, {"onehot", Call::exactly_one},
    {"atmostone", Call::at_most_one},
    {"exactly", Call::exactly}, {"exact", Call::exactly},
    {"atmost", Call::at_most}, {"atleast", Call::at_least},
});
// clang-format on

// The end of the integer expressions and commas at `at`: a closing bracket, if they are all there
// is.
const char* integers_end(const char* at, const Scope* scope) {
  constexpr std::size_t deepest = 8;  // Or `any(any(any(...` would be quadratic.
  for (std::size_t depth = 0; depth < deepest;) {
    const std::string_view word = plain_word_at(at);
    if (word.empty()) {
      if (*at == ')' && depth != 0) {
        --depth;
      } else if (*at == '(') {
        ++depth;
      } else if (std::string_view(" \t,+-*/").find(*at) == std::string_view::npos) {
        break;
      }
      ++at;
      continue;
    }
    const auto meaning = scope != nullptr ? scope->meaning_of(word) : std::nullopt;
    const bool is_function = at[word.size()] == '(' && is_function_name(word);
    const bool is_operator = word == "mod" && is_blank(at[-1]) && is_blank(at[word.size()]);
    if (!is_digits(word) && !is_function && !is_operator && !(meaning && meaning->is_integer))
      break;
    at += word.size();
  }
  return at;
}

bool is_closing(char byte) { return byte == ')' || byte == ']'; }

bool holds_only_integers(const char* bracket, const Scope* scope) {
  const char* const first = skip_blanks(bracket + 1);
  return !is_closing(*first) && is_closing(*integers_end(first, scope));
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
  return integers_end(place_of(parts.front()), scope) >
             place_of(parts.front()) + parts.front().size() ||
         (scope != nullptr && scope->is_mentioned_in(parts.front()));
}

}  // namespace

std::optional<Call> call_named(std::string_view name) {
  constexpr std::size_t longest = 16;
  if (name.size() > longest) return std::nullopt;
  std::string folded;
  for (const char byte : name) {
    if (byte != '_') folded += to_lower(byte);
  }
  for (const auto& [spelling, call] : call_names) {
    if (folded == spelling) return call;
  }
  return std::nullopt;
}

std::optional<std::size_t> item_count_of(Call call) {
  if (call == Call::negation) return 1;
  if (call == Call::implies) return 2;
  return call == Call::if_then_else ? std::optional<std::size_t>(3) : std::nullopt;
}

CallReading reading_of(std::string_view token, const Scope* scope) {
  const std::string_view stem = stem_of(token);
  const char* const bracket = skip_blanks(place_of(stem) + stem.size());
  if (*bracket != '(' && *bracket != '[') return CallReading::symbol;
  const std::optional<Call> call = call_named(stem);
  if (!call || holds_only_integers(bracket, scope)) return CallReading::symbol;
  // A keyword never was a symbol.
  if (kind_of_word(stem) != TokenKind::name) return CallReading::call;
  if (holds_bare_name(bracket)) return CallReading::symbol;
  if (token == stem) return CallReading::call;
  // As `any(a,b)[1]` or `all(x,y).on`.
  if (name_index_end(bracket) != place_of(token) + token.size()) return CallReading::symbol;
  return makes_sense(*call, token, scope) ? CallReading::call : CallReading::doubtful_symbol;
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
    case Call::at_least:
      break;
  }
  return counted(at_least, bound);
}

CallSurvey::CallSurvey(Lexer lexer, const char* bracket) {
  lexer.seek(bracket, Dialect::list);
  struct Level {
    const char* bracket;
    const char* delimiter;
    bool has_parts = false;
  };
  std::vector<Level> open;
  do {
    const Token token = lexer.take();
    lexer.skip_line_ends();
    const Token& next = lexer.peek();
    if (token.kind == TokenKind::opening) {
      open.push_back({token.at(), token.at(), next.kind == TokenKind::closing});
    } else if (token.kind == TokenKind::comma) {
      open.back() = {open.back().bracket, token.at(), true};
    } else if (token.kind == TokenKind::closing) {
      const Level closed = open.back();
      open.pop_back();
      has_items_ = closed.has_parts;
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

bool CallSurvey::is_list(const char* bracket) const {
  const auto found = delimiters_.find(bracket);
  return found != delimiters_.end() && found->second.is_list;
}

}  // namespace satkit
