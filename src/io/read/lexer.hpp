#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "io/read/source.hpp"
#include "satkit/read.hpp"

namespace satkit {

inline constexpr std::size_t max_name_bytes = std::size_t{1} << 20;
/// How many brackets may be open at once.
inline constexpr std::size_t max_nesting = 5'000'000;

enum class TokenKind : std::uint8_t {
  // The binary operators, from loosest to tightest.
  equivalence,
  implication,
  reverse_implication,
  disjunction,
  exclusive_or,
  conjunction,

  negation,
  name,
  constant_true,
  constant_false,
  opening,
  closing,
  comma,
  semicolon,
  turnstile,
  end_of_line,
  end_of_text,
  stray,  ///< No part of any format.
};

struct Token {
  TokenKind kind = TokenKind::end_of_text;
  std::string_view text;
  std::size_t line = 0;

  const char* at() const { return text.data(); }
  const char* after() const { return text.data() + text.size(); }
  bool is_binary() const { return kind < TokenKind::negation; }
  bool is_atom() const { return kind >= TokenKind::name && kind <= TokenKind::constant_false; }
};

/// Where the formats differ in their tokens.
enum class Dialect {
  plain,
  list,   ///< `1,2` is two numbers, not a name.
  sexpr,  ///< `;` starts a comment.
};

constexpr Dialect dialect_of(InputFormat format) {
  if (format == InputFormat::list) return Dialect::list;
  return format == InputFormat::sexpr ? Dialect::sexpr : Dialect::plain;
}

/// Splits all formats but DIMACS into tokens. A copy goes on from the same place.
class Lexer {
 public:
  /// `text` is a part of the source that ends where a token does.
  Lexer(Source& source, std::string_view text, Dialect dialect);

  Source& source() const { return *source_; }
  const Token& peek() const { return next_; }
  Token take();
  /// Takes the next token if it is of this kind.
  bool take_if(TokenKind kind);
  void skip_line_ends();
  /// Goes on from another place in the text.
  void seek(const char* at) { seek(at, dialect_); }
  void seek(const char* at, Dialect dialect);

  /// Fails, saying what is wrong with the token, or else that `expected` is needed in its place.
  [[noreturn]] void reject(const Token& token, std::string_view expected) const;
  // The faults of brackets.
  [[noreturn]] void reject_unclosed(const Token& bracket) const;
  [[noreturn]] void reject_unopened(const Token& bracket) const;
  [[noreturn]] void reject_nesting(const Token& bracket) const;
  void require_match(const Token& left, const Token& right) const;

 private:
  Token scan();
  void skip_comments();
  bool starts_lisp_comment() const;
  Token cut(TokenKind kind, std::size_t size);

  Source* source_;
  const char* at_;
  const char* end_;
  std::size_t line_;
  Dialect dialect_;
  Token next_;
};

/// The keyword that the word is, or else `name`.
TokenKind kind_of_word(std::string_view word);

/// The first `|=` of the source, or else the end of its text.
Token find_turnstile(Source& source);

/// The first `%` after an operand whose comment reads as a formula; null if there is none.
const char* find_cut(Source& source, const std::function<bool(std::string_view)>& is_symbol);
/// The kind of the warning about it.
inline constexpr std::string_view cut_formula = "cut formula";

}  // namespace satkit
