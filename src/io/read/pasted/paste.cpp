#include "io/read/pasted/paste.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "io/read/language/calls.hpp"
#include "io/read/lexer.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

struct Label {
  std::string_view name;
  const char* end = nullptr;  // Null if there is no label.
};

bool is_counter(std::string_view word) {
  return !word.empty() && (is_digit(word.back()) || word.find("\xE2\x82") != word.npos);
}

// `1.`, `1)` and `(1)`; `a)` and `(R1)`.
Label number_at(const char* at) {
  const char* const first = *at == '(' ? at + 1 : at;
  const char* end = first;
  while (is_digit(*end) || is_letter(*end)) ++end;
  const std::string_view name(first, end);
  if (name.empty() || (*end != ')' && *end != '.')) return {};
  if (*end == '.') {
    // As `1.5` and `1.a` are names.
    const bool is_apart = !is_name_character(character_at(end + 1).code) && end[1] != '-';
    return first == at && is_digits(name) && is_apart ? Label{name, end + 1} : Label();
  }
  // `(1) (-2 3)` is a list of clauses, and `(a) (or b c)` two S-expressions.
  const bool is_operand =
      first != at && (std::none_of(end, line_end(end), is_letter) ||
                      (!is_digits(name) && std::strchr("([{", *skip_blanks(end + 1)) != nullptr));
  return is_operand ? Label() : Label{name, end + 1};
}

// `R1:`, `Rule 1:` and `breeze:`.
Label name_at(const char* at) {
  std::string_view name = plain_word_at(at);
  const std::string_view number = plain_word_at(skip_blanks(at + name.size()));
  if (!name.empty() && is_letter(*at) && is_digits(number))
    name = {at, place_of(number) + number.size()};
  const char* const colon = skip_blanks(at + name.size());
  if (name.empty() || *colon != ':' || colon[1] == '-' || colon[1] == '=') return {};
  return {name, colon + 1};
}

// `gui: core` and `x1: true` say something else, so without an operator a label must count.
bool comes_before_sentence(Source& source, const Label& label) {
  Lexer lexer(source, {label.end, line_end(label.end)}, Dialect::plain);
  const Token first = lexer.peek();
  // Unlike `(a) or(b)`.
  if (first.is_binary() && is_letter(*first.at()) && *first.after() == '(') {
    return label.end[-1] != ')' || CallSurvey(lexer, first.after()).has_items();
  }
  if ((first.text == "v" && label.end[-1] == ')') ||
      (!first.is_atom() && first.kind != TokenKind::negation && first.kind != TokenKind::opening))
    return false;
  if (label.end[-1] == ')') return true;
  if (first.is_atom() && first.kind != TokenKind::name) {
    lexer.take();
  } else if (is_counter(label.name) || starts_loop(first.at())) {
    return true;
  }
  while (lexer.peek().kind != TokenKind::end_of_text) {
    const Token token = lexer.take();
    if (token.is_binary() || token.kind == TokenKind::negation ||
        token.kind == TokenKind::opening || token.text.ends_with(')')) {
      return true;
    }
  }
  return false;
}

// Follows brackets and the heads of loops, in which a line starts no sentence.
class Nesting {
 public:
  bool is_outside() const { return depth_ == 0 && !is_in_head_; }
  /// Whether there has been an `if` statement.
  bool has_if() const { return has_if_; }

  // Returns the end of the line.
  const char* pass_line(const char* at) {
    is_in_head_ = is_in_head_ || starts_loop(at);
    has_if_ = has_if_ || (depth_ == 0 && !is_in_head_ && starts_if(at));
    for (at = skip_comment(at); !is_line_end(*at); at = skip_comment(step_over(at))) {
      if (*at == '(' || *at == '[' || *at == '{') ++depth_;
      if ((*at == ')' || *at == ']' || *at == '}') && depth_ != 0) --depth_;
      if (*at == ':') is_in_head_ = false;
      if (depth_ == 0 && (*at == ':' || *at == ';'))
        has_if_ = has_if_ || starts_if(skip_blanks(at + 1));
    }
    return at;
  }

 private:
  std::size_t depth_ = 0;
  bool is_in_head_ = false;
  bool has_if_ = false;
};

// Takes `R1:`, `1.`, `1)` and `(1)` off the starts of lines.
std::vector<Edit> take_labels(Source& source) {
  if (std::strpbrk(source.begin(), ".):") == nullptr) return {};
  std::vector<Edit> edits;
  Nesting nesting;
  for (const char* at = source.begin(); *at != '\0'; at = next_line(nesting.pass_line(at))) {
    source.pace(64);
    at = skip_blanks(at);
    // The reader knows whether an `else` follows an `if`.
    if (!nesting.is_outside() || (nesting.has_if() && starts_else(at))) continue;
    if (starts_wish(at) || starts_objective(at)) continue;
    const Label label = number_at(at).end != nullptr ? number_at(at) : name_at(at);
    if (label.end == nullptr || is_word(label.name, "tell") || is_word(label.name, "ask")) continue;
    if (label.end[-1] == ':' &&
        is_listed_word(plain_word_at(at), "query queries question goal conclusion prove show")) {
      source.fail(at, fmt::format("{} starts no query; write TELL before the premises and ASK "
                                  "before the query, or '|=' between them",
                                  quoted_text(label.name)));
    }
    if (!comes_before_sentence(source, label)) continue;
    source.add_label(at, label.name);
    edits.push_back({{at, skip_blanks(label.end)}, ""});
    at = skip_blanks(label.end);
  }
  return edits;
}

// The start of a text, and the `name =` that it may have before a bracket.
struct Opening {
  std::string_view name;
  std::string_view assignment;
  const char* rest;
};

Opening opening_of(const Source& source) {
  const char* const start = skip_space(source.begin());
  const std::string_view name = plain_word_at(start);
  const char* const sign = skip_blanks(start + name.size());
  const char* const rest = *sign == '=' ? skip_blanks(sign + 1) : sign;
  if (name.empty() || rest == sign || (*rest != '[' && *rest != '{')) return {{}, {}, start};
  return {name, {start, rest}, rest};
}

bool is_operator(const Token& token) {
  return token.is_binary() ||
         (token.kind == TokenKind::name && reading_of(token.text, nullptr) == CallReading::call);
}

bool is_bare_name(const std::string& text) {
  const char* const end = name_stem_end(text.c_str(), true);
  return !plain_word_at(text.c_str()).empty() &&
         kind_of_word({text.c_str(), end}) == TokenKind::name && *name_indices_end(end) == '\0' &&
         !is_no_name(text) && text != "0" && !text.ends_with('\'') &&
         reading_of(text, nullptr) != CallReading::call;
}

enum class Content { literal, formula, signed_text, text };

// What a string of a Python list holds.
Content content_of(Source& source, std::string_view text) {
  const std::string_view name = text.substr(
      std::min(text.starts_with("not ") ? 4 : text.find_first_not_of("-~!¬"), text.size()));
  if (name.find("/*") != name.npos) return Content::text;
  if (is_bare_name(std::string(name))) return Content::literal;
  Lexer lexer(source, text, Dialect::plain);
  const auto is_latex = [](const Token& token) {
    return token.text == "\\" && is_letter(*token.after());
  };
  while (lexer.peek().kind != TokenKind::end_of_text) {
    const Token token = lexer.take();
    if (is_operator(token) || is_latex(token)) return Content::formula;
  }
  return name.size() == text.size() ? Content::text : Content::signed_text;
}

// Takes the quotes off the string at `at`, unless they make a name of it. Returns its end.
const char* unquote(Source& source, const char* at, std::vector<Edit>& edits) {
  const char* end = at + 1;
  while (*end != *at && !is_line_end(*end)) end += is_escape(end) ? 2 : 1;
  if (*end != *at) source.fail(at, "this quote is never closed");
  const bool is_double = *at == '"';
  if (is_double && std::strchr(",]})", *skip_space(end + 1)) == nullptr) return end + 1;
  const std::string_view text(at + 1, end);
  const Content content = content_of(source, text);
  if (content == Content::text && is_double) return end + 1;
  if (content != Content::literal &&
      (content != Content::formula || text.find_first_of("#%;") != text.npos)) {
    source.fail(at, quoted_text(text) +
                        " is neither a literal nor a formula; to negate a name in "
                        "double quotes, put the sign before them");
  }
  edits.push_back({{at, 1}, " "});
  edits.push_back({{end, 1}, " "});
  return end + 1;
}

// Takes the quotes off the strings of Python lists that start the text.
std::vector<Edit> translate_python(Source& source) {
  const char* at = opening_of(source).rest;
  if ((*at != '[' && *at != '{') || std::strpbrk(at, "'\":") == nullptr) return {};
  std::vector<Edit> edits;
  std::string open;  // The brackets, with a blank for one that belongs to a name.
  for (char last = ' '; *at != '\0'; last = at[-1], at = skip_space(at)) {
    source.pace(1);
    const std::string_view word = plain_word_at(at);
    if (open.empty() && !word.empty() && kind_of_word(word) != TokenKind::conjunction) break;
    if (*at == ':' && open.find('{') != open.npos) {
      source.fail(at, "this is a Python dict; write a clause as a list, such as ['a', '-b']");
    }
    const bool starts_item = !open.empty() && std::strchr("[{(,", last) != nullptr;
    if (starts_item && (*at == '\'' || (*at == '"' && open.back() != ' '))) {
      at = unquote(source, at, edits);
      continue;
    }
    if (starts_item && !edits.empty() && is_listed(word, "True False true false 0 1")) {
      source.fail(at, "pairs of a name and a value are not read; write a literal as 'a' or '-a'");
    }
    if (std::strchr("[{(", *at) != nullptr) {
      const bool follows_name = !open.empty() && (is_letter(at[-1]) || is_digit(at[-1]));
      open += follows_name ? ' ' : *at;
    }
    if (std::strchr("]})", *at) != nullptr && !open.empty()) open.pop_back();
    at = word.empty() ? step_over(at) : at + word.size();
  }
  return edits;
}

// What stands at the top of a bracket, or of the premises before a turnstile.
struct Collection {
  Token opening;
  Token closing;
  std::vector<Token> commas;
  bool has_operator = false;
  bool has_collection = false;  // As an item.
  bool has_stray = false;
};

// Takes a bracket and what it holds or, if `is_bare`, all up to a turnstile.
Collection take_collection(Lexer& lexer, bool is_bare) {
  Collection found{is_bare ? Token() : lexer.take()};
  for (std::size_t depth = 0; lexer.peek().kind != TokenKind::end_of_text;) {
    if (lexer.peek().kind == TokenKind::turnstile) break;
    const Token token = lexer.take();
    if (token.kind == TokenKind::closing && depth-- == 0) {
      found.closing = token;
      break;
    }
    if (token.kind == TokenKind::opening && depth++ == 0) found.has_collection |= token.text != "(";
    if (token.kind == TokenKind::comma && depth == 0) found.commas.push_back(token);
    found.has_operator |= is_operator(token);
    found.has_stray |= token.kind == TokenKind::stray || starts_loop(token.at());
  }
  return found;
}

// Sets of sentences, premises between commas, clause sets joined by AND, and `name =` before any.
class SetTranslator {
 public:
  explicit SetTranslator(Source& source) : source_(source), opening_(opening_of(source)) {}

  std::vector<Edit> translate(bool has_query) && {
    Lexer lexer(source_, {opening_.rest, source_.end()}, Dialect::list);
    if (lexer.peek().kind == TokenKind::opening && translate_brackets(lexer, has_query)) {
      if (!opening_.assignment.empty()) edits_.insert(edits_.begin(), {opening_.assignment, ""});
    } else if (has_query) {
      const Collection premises = take_collection(lexer, true);
      if (!premises.has_stray && (premises.has_operator || !premises.has_collection)) {
        part_sentences(premises.commas);
      }
    }
    return std::move(edits_);
  }

 private:
  // Whether the text is a collection of sentences or clauses.
  bool translate_brackets(Lexer lexer, bool has_query) {
    const bool is_round = lexer.peek().text == "(";
    const Collection first = take_collection(lexer, false);
    if (first.closing.text.empty() || first.has_stray) return false;
    lexer.skip_line_ends();
    if (lexer.peek().kind == TokenKind::conjunction) return join_clauses(first, lexer);
    if (is_round) return false;
    if (lexer.take_if(TokenKind::semicolon)) lexer.skip_line_ends();

    // As in `KB = {...}` and then `KB |= Q`.
    const bool names_it = has_query && !opening_.name.empty() && lexer.peek().text == opening_.name;
    const Token name = names_it ? lexer.take() : Token();
    const bool is_all = lexer.peek().kind == TokenKind::turnstile ||
                        (!names_it && lexer.peek().kind == TokenKind::end_of_text);
    if (!is_all) return false;
    const bool is_braces = first.opening.text == "{";
    const bool has_sentences = has_query && is_braces ? first.has_operator || !first.has_collection
                                                      : first.has_operator && !first.commas.empty();
    if (has_sentences) {
      edits_.push_back({first.opening.text, " "});
      part_sentences(first.commas);
      edits_.push_back({first.closing.text, " "});
    }
    if (names_it) edits_.push_back({name.text, ""});
    // `KB = {P, Q}` could be two facts or one clause, and `a = [b | c]` an equivalence.
    return has_sentences ||
           (!first.has_operator && (first.has_collection || (!is_braces && !first.commas.empty())));
  }

  bool join_clauses(Collection clause, Lexer& lexer) {
    std::vector<Edit> joints;
    bool has_list = false;
    while (!clause.has_operator && !clause.has_collection && !clause.closing.text.empty()) {
      has_list |=
          !clause.commas.empty() || skip_blanks(clause.opening.after()) == clause.closing.at();
      lexer.skip_line_ends();
      if (lexer.peek().kind == TokenKind::end_of_text ||
          lexer.peek().kind == TokenKind::turnstile) {
        if (has_list) edits_ = std::move(joints);
        return has_list;
      }
      if (lexer.peek().kind == TokenKind::conjunction) joints.push_back({lexer.take().text, ","});
      lexer.skip_line_ends();
      if (lexer.peek().kind != TokenKind::opening) break;
      clause = take_collection(lexer, false);
    }
    return false;
  }

  void part_sentences(std::span<const Token> commas) {
    for (const Token& comma : commas) edits_.push_back({comma.text, ";"});
  }

  Source& source_;
  Opening opening_;
  std::vector<Edit> edits_;
};

}  // namespace

bool translate_pasted(Source& source) {
  for (const auto stage : {translate_python, translate_latex, take_labels}) {
    source.rewrite(stage(source));
  }
  const bool has_turnstile = find_turnstile(source).kind == TokenKind::turnstile;
  source.rewrite(SetTranslator(source).translate(has_turnstile));
  return has_turnstile;
}

}  // namespace satkit
