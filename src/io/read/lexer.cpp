#include "io/read/lexer.hpp"

#include <array>
#include <cstring>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

using enum TokenKind;
using TokenSpelling = std::pair<std::string_view, TokenKind>;

// A sign comes before any that it starts with.
// clang-format off
constexpr auto signs = std::to_array<TokenSpelling>({
    {"(", opening}, {")", closing}, {"[", opening}, {"]", closing}, {"{", opening}, {"}", closing},
    {",", comma}, {";", semicolon}, {"\n", end_of_line},
    {"|=", turnstile}, {"⊨", turnstile}, {"⊧", turnstile}, {"⊢", turnstile}, {"∴", turnstile},
    {":-", stray},
    {"&&", conjunction}, {"&", conjunction}, {"||", disjunction}, {"|", disjunction},
    {"=>", implication}, {"==>", implication}, {"->", implication}, {"-->", implication},
    {"-→", implication}, {"!=", stray},
    {"~", negation}, {"!", negation}, {"-", negation}, {"¬", negation},
    {"<=>", equivalence}, {"<==>", equivalence}, {"<->", equivalence}, {"<-->", equivalence},
    {"<--", stray}, {"<-", reverse_implication}, {"<==", reverse_implication}, {"<=", stray},
    {"/\\", conjunction}, {"∧", conjunction}, {"⋀", conjunction}, {"˄", conjunction},
    {"\\/", disjunction}, {"∨", disjunction}, {"⋁", disjunction}, {"˅", disjunction},
    {"⊕", exclusive_or}, {"⊻", exclusive_or},
    // A PDF gives the long arrows of TeX in two pieces.
    {"=⇒", implication}, {"⇐⇒", equivalence}, {"←→", equivalence}, {"⇐=", reverse_implication},
    {"←-", stray},
    {"⇒", implication}, {"⟹", implication}, {"→", implication}, {"⟶", implication},
    {"⊃", implication},
    {"⇐", reverse_implication}, {"⟸", reverse_implication}, {"←", reverse_implication},
    {"⟵", reverse_implication},
    {"⇔", equivalence}, {"⟺", equivalence}, {"↔", equivalence}, {"⟷", equivalence},
    {"≡", equivalence},
    {"⊤", constant_true}, {"⊥", constant_false},
});

constexpr auto keywords = std::to_array<TokenSpelling>({
    {"not", negation}, {"and", conjunction}, {"or", disjunction}, {"xor", exclusive_or},
    {"implies", implication}, {"iff", equivalence},
    {"true", constant_true}, {"false", constant_false},
});
// clang-format on

constexpr auto stray_advice = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"^", "means AND to some and XOR to others; write '&' or 'xor'"},
    {"+", "is no operator here; for OR, write '|'"},
    {"*", "is no operator here; for AND, write '&'"},
    {"=", "is no operator here; write '<=>' for IFF, or '=>' for IMPLIES"},
    {"!=", "is no operator here; write 'xor'"},
    {">", "is no operator here; for IMPLIES, write '=>'"},
    {"<=", "is no operator here; write '<==' or '<=>'"},
    {"<--", "could be one arrow, or '<-' and a negation; write '<-' or '<- ~'"},
    {"←-", "could be one arrow, or '←' and a negation; write '<-' or '<- ~'"},
    {"\"", "opens a name, which must hold something and be closed on its line"},
    {"#", "cannot be part of a name; put a space before a comment"},
    {"%", "cannot be part of a name; put a space before a comment"},
    {":-", "is the 'if' of Prolog, whose rules are not read; for 'h :- a, b.' write 'a & b => h'"},
    {":", "stands only after the head of a loop, or after a label such as 'R1' before a sentence"},
    {"\\",
     "starts no LaTeX command that is read; the operators are \\neg, \\land, \\lor, \\Rightarrow "
     "and their like"},
    {"∀", "is a quantifier, and only propositional logic is read"},
    {"∃", "is a quantifier, and only propositional logic is read"},
    {"�", "stands for a character that was lost when the file was saved"},
});

// The token that starts with a name's character. `not(a)` has no index, so keywords come first.
TokenSpelling word_token_at(const char* at, Dialect dialect) {
  const std::string_view stem(at, name_stem_end(at, dialect == Dialect::list));
  const TokenKind kind = kind_of_word(stem);
  if (kind != name) return {stem, kind};
  const std::string_view word(at, name_indices_end(at + stem.size()));
  return {word, is_no_name(word) || word.size() > max_name_bytes ? stray : name};
}

std::string explain_stray(std::string_view text) {
  if (text.size() > max_name_bytes) {
    return fmt::format("a name is past the limit of {} bytes", max_name_bytes);
  }
  const std::string shown = quoted_text(text);
  for (const auto& [sign, advice] : stray_advice) {
    if (text == sign) return fmt::format("{} {}", shown, advice);
  }
  if (text == "\x1B") return "this is a terminal's colour code; save the text without colours";
  if (text == "\u0305")
    return "a bar (U+0305) is no operator here; for NOT, write '~' before the name";
  if (text == "?" && place_of(text)[1] == '-')
    return "'?-' asks in Prolog; here, write ASK or '|='";
  if (text == "?") return "'?' is no name; was a sign lost when the file was saved?";
  if (text.starts_with('\'')) return "a name stands bare, or in double quotes";
  const char32_t code = character_at(place_of(text)).code;
  if (code > ' ' && code < 0x7F) return shown + " is neither an operator nor part of a name";
  return fmt::format("{} (U+{:04X}) is neither an operator nor part of a name", shown,
                     static_cast<unsigned>(code));
}

// Prose may have words such as `or`, so it takes signs, or else symbols and no such words.
bool is_formula(Lexer lexer, const std::function<bool(std::string_view)>& is_symbol) {
  bool has_sign = false;
  bool has_prose = false;
  bool is_after_operand = false;
  while (lexer.peek().kind != end_of_text && lexer.peek().kind != semicolon) {
    const Token token = lexer.take();
    const bool starts_operand = token.is_atom() || token.kind == negation || token.kind == opening;
    const bool follows_operand = token.is_binary() || token.kind == closing;
    if (is_after_operand ? !follows_operand : !starts_operand) return false;
    is_after_operand = token.is_atom() || token.kind == closing;
    if (token.is_binary() || token.kind == negation) {
      (is_letter(*token.at()) || token.text == "-" ? has_prose : has_sign) = true;
    } else if (token.is_atom() && (is_digits(token.text) || !is_symbol(name_of(token.text)))) {
      has_prose = true;
    }
  }
  return is_after_operand && (has_sign || !has_prose);
}

}  // namespace

TokenKind kind_of_word(std::string_view word) {
  for (const auto& [spelling, kind] : keywords) {
    if (is_word(word, spelling)) return kind;
  }
  return name;
}

Token find_turnstile(Source& source) {
  const auto is_in_text = [&](const TokenSpelling& sign) {
    return sign.second == turnstile && source.text().find(sign.first) != std::string_view::npos;
  };
  if (std::ranges::none_of(signs, is_in_text)) return {};
  Lexer lexer(source, source.text(), Dialect::plain);
  // To S-expressions, such a line is a comment.
  for (std::size_t remark = 0; lexer.peek().kind != end_of_text;) {
    const Token token = lexer.take();
    if (token.kind == semicolon && source.starts_line(token.at())) remark = token.line;
    if (token.kind == turnstile && token.line != remark) return token;
  }
  return {};
}

Lexer::Lexer(Source& source, std::string_view text, Dialect dialect)
    : source_(&source),
      at_(text.data()),
      end_(text.data() + text.size()),
      line_(source.line_of(at_)),
      dialect_(dialect) {
  take();
}

Token Lexer::take() {
  source_->pace(16);
  return std::exchange(next_, scan());
}

bool Lexer::take_if(TokenKind kind) {
  if (next_.kind != kind) return false;
  take();
  return true;
}

void Lexer::skip_line_ends() {
  while (next_.kind == end_of_line) take();
}

void Lexer::seek(const char* at, Dialect dialect) {
  at_ = at;
  line_ = source_->line_of(at);
  dialect_ = dialect;
  next_ = {closing, {at - 1, at}, line_};
  take();
}

void Lexer::reject(const Token& token, std::string_view expected) const {
  if (token.kind == stray) source_->fail(token.at(), explain_stray(token.text));
  const std::string found = token.kind == end_of_text   ? "the text ends"
                            : token.kind == end_of_line ? "the line ends"
                                                        : "there is " + quoted_text(token.text);
  source_->fail(token.at(), fmt::format("{} is needed here, but {}", expected, found));
}

void Lexer::reject_unclosed(const Token& bracket) const {
  source_->fail(bracket.at(), fmt::format("this '{}' is never closed", bracket.text));
}

void Lexer::reject_unopened(const Token& bracket) const {
  source_->fail(bracket.at(), fmt::format("this '{}' closes no bracket", bracket.text));
}

void Lexer::reject_nesting(const Token& bracket) const {
  source_->fail(bracket.at(), fmt::format("brackets nest past the limit of {}", max_nesting));
}

void Lexer::require_match(const Token& left, const Token& right) const {
  constexpr std::string_view pairs = "()[]{}";
  if (pairs.find(right.text) == pairs.find(left.text) + 1) return;
  source_->fail(right.at(), fmt::format("this '{}' does not match the '{}' of line {}", right.text,
                                        left.text, left.line));
}

Token Lexer::scan() {
  skip_comments();
  if (at_ >= end_) return {end_of_text, {end_, end_}, line_};
  const Character first = character_at(at_);
  if (is_name_character(first.code)) {
    const auto [word, kind] = word_token_at(at_, dialect_);
    return cut(kind, word.size());
  }
  const std::string_view rest(at_, end_);
  for (const auto& [sign, kind] : signs) {
    if (sign.front() != *at_) continue;
    if (sign.size() == 1 || rest.starts_with(sign)) return cut(kind, sign.size());
  }
  const char* const quoted = quoted_end(at_);
  if (quoted == nullptr || quoted > end_) return cut(stray, first.size);
  const auto size = static_cast<std::size_t>(name_indices_end(quoted) - at_);
  return cut(size > max_name_bytes ? stray : name, size);
}

void Lexer::skip_comments() {
  for (at_ = skip_blanks(at_); at_ < end_ && at_[0] == '/' && at_[1] == '*';) {
    const std::string_view rest(at_, end_);
    const std::size_t size = rest.find("*/", 2);
    if (size == rest.npos) source_->fail(at_, "this comment is never closed");
    // Its line ends still count, so it must not join two sentences into one.
    const auto lines = static_cast<std::size_t>(std::count(at_, at_ + size, '\n'));
    if (lines != 0 && next_.at() != nullptr && next_.kind != end_of_line &&
        !is_line_end(*skip_blanks(at_ + size + 2))) {
      source_->fail(at_, "a comment of several lines has text both before and after it");
    }
    line_ += lines;
    at_ = skip_blanks(at_ + size + 2);
  }
  if (at_ >= end_ || !(starts_comment(at_) || *at_ == '%' || starts_lisp_comment())) return;
  // In `a#1` the sign is more likely meant as part of a name.
  const bool in_word = next_.kind == name && next_.after() == at_ && *at_ != ';' &&
                       is_name_character(character_at(at_ + 1).code);
  if (!in_word) at_ = line_end(at_);
}

// `(or a b); (not a)` and `(or a b); c` may be two sentences, so their `;` is left to the reader.
bool Lexer::starts_lisp_comment() const {
  if (dialect_ != Dialect::sexpr || *at_ != ';') return false;
  if (at_[1] == ';' || next_.at() == nullptr || next_.kind == end_of_line) return true;
  const char* const rest = skip_blanks(at_ + 1);
  if (*rest == '(') return false;
  if (is_line_end(*rest) || next_.after() != at_) return true;
  const char* const second_word = skip_blanks(rest + std::strcspn(rest, "; \t\n"));
  return *second_word != ';' && !is_line_end(*second_word);
}

Token Lexer::cut(TokenKind kind, std::size_t size) {
  const Token token{kind, {at_, size}, line_};
  at_ += size;
  if (kind == end_of_line) ++line_;
  return token;
}

const char* find_cut(Source& source, const std::function<bool(std::string_view)>& is_symbol) {
  if (source.text().find('%') == std::string_view::npos) return nullptr;
  for (Lexer lexer(source, source.text(), Dialect::plain); lexer.peek().kind != end_of_text;) {
    const Token last = lexer.take();
    const char* const sign = skip_blanks(last.after());
    if (*sign != '%' || !(last.is_atom() || last.kind == closing)) continue;
    const std::string_view rest(sign + 1, line_end(sign));
    // `A % B`, `x1 % x2` and `x[i] % y[i]` need not have the second name elsewhere.
    const auto letters = [](std::string_view name) {
      return name.substr(0, name.find_last_not_of("0123456789") + 1);
    };
    const auto is_name = [&](std::string_view name) {
      return is_symbol(name) || name.ends_with(']') || letters(name) == letters(last.text) ||
             (last.is_atom() && name.size() == 1 && last.text.size() == 1);
    };
    if (rest.find("/*") == rest.npos && is_formula({source, rest, Dialect::plain}, is_name)) {
      return sign;
    }
  }
  return nullptr;
}

}  // namespace satkit
