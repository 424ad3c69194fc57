// What a text is: its format, and its sections.

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "io/read/data/supply.hpp"
#include "io/read/dimacs/dimacs.hpp"
#include "io/read/language/calls.hpp"
#include "io/read/language/scope.hpp"
#include "io/read/language/sum_syntax.hpp"
#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"
#include "io/read/readers.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

constexpr auto foreign_starts = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"(set-logic ", "SMT-LIB"},
    {"(set-info ", "SMT-LIB"},
    {"(set-option ", "SMT-LIB"},
    {"(declare-", "SMT-LIB"},
    {"(define (", "PDDL"},
    {"s SATISFIABLE", "a solver's answer"},
    {"s UNSATISFIABLE", "a solver's answer"},
});

// Without surer signs of DIMACS, `cloud` is a name and `c | d` a formula.
bool is_sure_comment(const char* line) {
  if (take_word(line).size() != 1) return false;
  const std::string_view next = word_at(line);
  return next.empty() || is_name_character(character_at(place_of(next)).code);
}

// What the tokens before the first binary operator show.
struct Clues {
  bool starts_with_list = false;
  bool has_punctuation = false;
  bool has_semicolon = false;
  bool has_other_bracket = false;  // One that is not `(not`.
  bool has_negated_bracket = false;
  bool has_hidden_operator = false;  // After a `;`, where S-expressions have comments.
  bool has_word = false;
  bool has_several_lines = false;
  bool has_possible_call = false;  // As `Distinct(a, b)`.
  bool has_sum = false;
  bool has_comparison = false;
  bool has_given = false;
  bool has_named_bound = false;  // As `atmost(k, a, b)`, for a `k` that may be given.
  bool has_clause = false;       // Two atoms on one line.
};

InputFormat format_without_operator(const Source& source, const Clues& clues, const Token& first) {
  if (clues.has_negated_bracket && !clues.has_other_bracket && !clues.has_semicolon) {
    return InputFormat::sexpr;
  }
  if (clues.has_hidden_operator || (clues.has_given && clues.has_named_bound) ||
      (clues.has_sum && clues.has_comparison))
    return InputFormat::infix;
  if (clues.starts_with_list) return InputFormat::list;
  if (clues.has_semicolon && clues.has_several_lines && !clues.has_word) {
    source.fail(first.at(),
                "numbers between ';' could be facts or a spreadsheet's clauses; part "
                "literals by spaces, or give --input-format infix");
  }
  return clues.has_punctuation || (clues.has_possible_call && !clues.has_clause)
             ? InputFormat::infix
             : InputFormat::symbolic;
}

// Whether an operator follows the bracket just taken, which no infix formula allows.
bool heads_list(Lexer lexer) {
  lexer.skip_line_ends();
  const Token head = lexer.take();
  // Unless it is a call in brackets.
  if (head.is_binary() && *head.after() == '(') return !CallSurvey(lexer, head.after()).has_items();
  return head.is_binary() || (is_listed_word(head.text, "if ite equivalent") &&
                              (lexer.peek().is_atom() || lexer.peek().kind == TokenKind::opening));
}

// `for x in y` alone could be a clause.
bool is_loop_head(const char* at) {
  if (!starts_loop(at)) return false;
  const std::string_view line(at, line_end(at));
  return line.find_first_of(":{,") != line.npos || line.find("..") != line.npos;
}

// `declare a` and `declare P[1,2]` could be clauses, but nothing with a range, a set or a comma.
bool is_sure_declaration(Lexer lexer) {
  const Token name = lexer.take();
  return has_range(name.text) || lexer.peek().kind == TokenKind::comma ||
         lexer.peek().kind == TokenKind::opening;
}

bool starts_statement(const Source& source, const char* at) {
  while (at != source.begin() && is_blank(at[-1])) --at;
  return at == source.begin() || at[-1] == '\n' || at[-1] == ';';
}

// `given k` could be a clause, unless it has columns or something is supplied for it.
bool is_sure_given(Lexer lexer, const Supply* supply) {
  if (lexer.peek().text == "grid") lexer.take();
  const std::string_view name = plain_word_at(lexer.peek().at());
  return *skip_blanks(place_of(name) + name.size()) == '(' ||
         (supply != nullptr &&
          (supply->let_of(name) != nullptr || supply->data_of(name) != nullptr));
}

// For a name outside of brackets.
bool starts_sure_statement(const Token& name, const Lexer& rest, const Supply* supply) {
  return starts_statement(rest.source(), name.at()) &&
         (starts_if(name.at()) || starts_wish(name.at()) || starts_objective(name.at()) ||
          (starts_given(name.at()) && is_sure_given(rest, supply)));
}

// Whether the name starts a call or a statement, or has an index to be worked out.
bool needs_formulas(const Token& name, const Lexer& rest, const Scope& scope) {
  if (starts_declaration(name.at()) && is_sure_declaration(rest)) return true;
  if (reading_of(name.text, &scope) == CallReading::call) return true;
  if (starts_let(name.at()) || (name.text.starts_with("for") && is_loop_head(name.at())))
    return true;
  return !scope.is_empty() && scope.is_mentioned_in(name.text.substr(stem_of(name.text).size()));
}

// The Universal Variability Language: a tree under `features`, perhaps after other sections.
bool is_uvl(const char* at) {
  if (!is_listed(word_at(at), "features namespace include imports")) return false;
  for (; *at != '\0'; at = next_line(at)) {
    if (plain_word_at(at) != "features") continue;
    const char* const end = skip_comment(skip_blanks(at + word_at(at).size()));
    const char* const root = skip_space(end);
    if (*end == '\n' && *root != '\0' && is_blank(root[-1])) return true;
  }
  return false;
}

// `2 0` before formulas would pass for DIMACS.
void refuse_count_line(const Source& source, const char* first) {
  const std::string_view line(first, line_end(first));
  const char* const second = skip_space(first + line.size());
  const bool is_formula =
      classify_dimacs_line(second) == DimacsLine::other &&
      std::none_of(second, line_end(second), [](char byte) { return byte == '0'; }) &&
      std::any_of(second, line_end(second), is_letter) && !is_integer(word_at(second)) &&
      word_at(second) != "p";
  if (is_formula && classify_dimacs_line(first) == DimacsLine::clause &&
      line.find('-') == line.npos) {
    source.fail(
        first,
        "this line looks like counts before formulas, and would make the file DIMACS; remove it");
  }
}

struct Heading {
  const char* start = nullptr;
  const char* end = nullptr;  ///< Null if the line has no such heading.
  bool is_capitals = false;
  bool stands_alone = false;
};

Heading heading_at(const char* line, std::string_view word) {
  const char* const start = skip_blanks(line);
  const char* end = start;
  while (is_letter(*end)) ++end;
  const std::string_view found(start, end);
  if (!is_word(found, word)) return {};
  const bool has_colon = *end == ':';
  if (has_colon) ++end;
  const char* const rest = skip_blanks(end);
  const bool stands_alone = is_line_end(*rest) || starts_comment(rest);
  if (!has_colon && !stands_alone && rest == end) return {};
  return {start, end, has_colon || found == "TELL" || found == "ASK", stands_alone};
}

// `tell` in small letters may be a name, so it needs an `ask` to match.
bool starts_sections(const Heading& tell) {
  if (tell.end == nullptr) return false;
  if (tell.is_capitals && tell.stands_alone) return true;
  for (const char* line = tell.end; *line != '\0'; line = next_line(line)) {
    const Heading ask = heading_at(line, "ask");
    if (ask.end && (tell.is_capitals ? ask.is_capitals : tell.stands_alone && ask.stands_alone)) {
      return true;
    }
  }
  return false;
}

}  // namespace

void refuse_foreign_text(const Source& source) {
  const char* at = source.begin();
  while (is_blank(*at) || *at == '\n') ++at;
  const std::string_view text(at, source.end());
  const auto refuse = [&](std::string_view kind) {
    source.fail(at, fmt::format("this is {}, not a format that is read", kind));
  };
  if (text.starts_with('<') && (at[1] == '!' || is_name_character(character_at(at + 1).code))) {
    refuse("a web page (HTML or XML)");
  }
  for (const auto& [start, kind] : foreign_starts) {
    if (text.starts_with(start)) refuse(kind);
  }
  if (const char* const key = *at == '{' ? quoted_end(skip_space(at + 1)) : nullptr) {
    if (*skip_blanks(key) == ':') refuse("JSON");
  }
  if (is_uvl(skip_space(at))) {
    source.fail(skip_space(at),
                "this is a feature model in UVL, which is not read; export it as DIMACS, "
                "as FeatureIDE and flamapy do, and its names are kept");
  }
  const std::string_view line(at, line_end(at));
  if ((line.starts_with("cnf(") || line.starts_with("fof(")) && line.find(',') != line.npos &&
      (line.ends_with(").") || line.ends_with(','))) {
    refuse("TPTP");
  }
  if (line.starts_with("aag ") && classify_dimacs_line(at + 3) != DimacsLine::other) {
    refuse("a circuit (AIGER)");
  }
  refuse_count_line(source, at);
}

bool looks_like_dimacs(Source& source) {
  bool has_integers = false;
  bool has_other = false;
  for (const char* line = source.begin(); *line != '\0'; line = next_line(line)) {
    switch (classify_dimacs_line(line)) {
      case DimacsLine::header:
      case DimacsLine::clause:
        return true;
      case DimacsLine::integers:
        has_integers = true;
        break;
      case DimacsLine::comment:
        has_other = has_other || (to_lower(*skip_blanks(line)) == 'c' && !is_sure_comment(line));
        break;
      case DimacsLine::other:
        has_other = true;
        break;
    }
    source.pace(64);
  }
  return has_integers && !has_other;
}

InputFormat detect_format(Source& source, std::string_view text, const Setting& setting) {
  const Scope scope(source, setting.definitions);
  Lexer lexer(source, text, Dialect::plain);
  lexer.skip_line_ends();
  const Token first = lexer.peek();
  Clues clues{.starts_with_list = first.text == "[" || first.text == "{"};
  std::size_t depth = 0;
  for (std::size_t hidden_line = 0; lexer.peek().kind != TokenKind::end_of_text;) {
    const Token token = lexer.take();
    const bool hidden = token.line == hidden_line;
    if (token.kind == TokenKind::opening) ++depth;
    if (token.kind == TokenKind::closing && depth != 0) --depth;
    if (token.kind == TokenKind::semicolon) {
      hidden_line = token.line;
      clues.has_punctuation = true;
      // A line of its own may be a comment among S-expressions.
      clues.has_semicolon = clues.has_semicolon || !source.starts_line(token.at());
    } else if (token.is_binary() ||
               (token.kind == TokenKind::name &&
                (needs_formulas(token, lexer, scope) ||
                 (depth == 0 && starts_sure_statement(token, lexer, setting.supply))))) {
      if (!hidden) return InputFormat::infix;
      clues.has_hidden_operator = true;
    } else if (token.kind == TokenKind::opening && !hidden) {
      if (heads_list(lexer)) return InputFormat::sexpr;
      clues.has_punctuation = true;
      (is_word(lexer.peek().text, "not") ? clues.has_negated_bracket : clues.has_other_bracket) =
          true;
    } else if (token.kind == TokenKind::stray) {
      clues.has_sum |= holds_sum(token);
      clues.has_comparison |= comparison_sign(token) || token.text == "=";
    } else if (token.is_atom()) {
      clues.has_sum |= holds_sum(token);
      clues.has_word = clues.has_word || !is_digits(token.text);
      const CallReading reading =
          token.text.ends_with(')') ? reading_of(token.text, &scope) : CallReading::symbol;
      clues.has_possible_call |= reading == CallReading::call_or_symbol;
      clues.has_named_bound |= reading == CallReading::doubtful_symbol;
      clues.has_given |= starts_given(token.at()) && starts_statement(source, token.at());
      clues.has_clause |= lexer.peek().is_atom() || lexer.peek().kind == TokenKind::negation;
      clues.has_several_lines = token.line != first.line;
    }
  }
  return format_without_operator(source, clues, first);
}

Sections find_sections(Source& source, bool has_turnstile) {
  if (const Token sign = has_turnstile ? find_turnstile(source) : Token(); !sign.text.empty()) {
    return {{source.begin(), sign.at()}, {{sign.after(), source.end()}}, true};
  }
  Lexer lexer(source, source.text(), Dialect::sexpr);
  lexer.skip_line_ends();
  const Heading opening = heading_at(lexer.peek().at(), "tell");
  const bool has_tell = starts_sections(opening);
  const auto is_heading = [&](const Heading& heading) {
    if (heading.end == nullptr) return false;
    if (has_tell) return heading.is_capitals || (heading.stands_alone && !opening.is_capitals);
    return heading.is_capitals && heading.stands_alone;
  };
  const char* const start = has_tell ? opening.end : source.begin();
  Sections sections{.told = {start, source.end()}};
  for (const char* line = has_tell ? next_line(start) : start; *line != '\0';
       line = next_line(line)) {
    source.pace(64);
    if (const Heading tell = heading_at(line, "tell"); is_heading(tell)) {
      source.fail(tell.start, "TELL comes once, before everything but comments");
    }
    const Heading ask = heading_at(line, "ask");
    if (!is_heading(ask)) continue;
    if (!has_tell) source.warn("no tell", ask.start, "ASK starts a query, though TELL is missing");
    std::string_view& last = sections.asked.empty() ? sections.told : sections.asked.back();
    last = {place_of(last), line};
    sections.asked.emplace_back(ask.end, source.end());
  }
  return sections;
}

}  // namespace satkit
