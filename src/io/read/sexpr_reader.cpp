#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "io/read/language/calls.hpp"
#include "io/read/readers.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

class SexprReader {
 public:
  SexprReader(Lexer lexer, KbBuilder& builder) : lexer_(lexer), builder_(builder) {}

  void read() {
    for (lexer_.skip_line_ends(); lexer_.peek().kind != TokenKind::end_of_text;
         lexer_.skip_line_ends()) {
      const Token first = lexer_.peek();
      const bool is_bare = first.kind != TokenKind::opening;
      if (is_bare && first.line == last_line_) reject_operand(first, "a new line or '('");
      do {
        read_part();
      } while (!lists_.empty());
      // `a b` is a clause to some, and two facts to others.
      if (is_bare && lexer_.peek().line == first.line && lexer_.peek().is_atom()) {
        lexer_.reject(lexer_.peek(), "a new line");
      }
      operands_.clear();
      builder_.set_origin(first.line);
      tell(builder_.kb(), std::exchange(formula_, {}), first.line);
    }
  }

 private:
  struct OpenList {
    Token bracket;
    Token head;  // An operator, or the lone atom of `(a)`.
    std::size_t first_operand;
    std::optional<Call> call;
  };

  void read_part() {
    lexer_.skip_line_ends();
    const Token token = lexer_.take();
    last_line_ = token.line;
    if (token.kind == TokenKind::opening) {
      open_list(token);
    } else if (token.kind == TokenKind::closing) {
      close_list(token);
    } else if (token.is_atom()) {
      operands_.push_back(builder_.add_atom(formula_, token));
    } else if (is_sign_of_literal(token)) {
      const Formula::Node atom = builder_.add_atom(formula_, lexer_.take());
      operands_.push_back(formula_.add(Connective::negation, {atom}));
    } else if (token.kind == TokenKind::end_of_text) {
      lexer_.reject_unclosed(lists_.back().bracket);
    } else {
      reject_operand(token, "a symbol or a bracket");
    }
  }

  // As in `(or -a b)`.
  bool is_sign_of_literal(const Token& token) const {
    return token.kind == TokenKind::negation && lexer_.peek().is_atom() &&
           lexer_.peek().at() == token.after();
  }

  [[noreturn]] void reject_operand(const Token& token, std::string_view expected) const {
    if (token.is_binary() || token.kind == TokenKind::negation) {
      lexer_.source().fail(
          token.at(), fmt::format("in S-expressions {} comes first inside its bracket: ({} ...)",
                                  quoted_text(token.text), token.text));
    }
    if (token.kind == TokenKind::semicolon) {
      lexer_.source().fail(token.at(),
                           "a comment or a sentence could follow this ';'; "
                           "write ';;' for a comment, or start a new line");
    }
    lexer_.reject(token, expected);
  }

  void open_list(const Token& bracket) {
    if (lists_.size() == max_nesting) lexer_.reject_nesting(bracket);
    lexer_.skip_line_ends();
    Token head = lexer_.take();
    lists_.push_back({bracket, head, operands_.size()});
    if (head.is_atom() && lexer_.peek().kind == TokenKind::closing) {
      operands_.push_back(builder_.add_atom(formula_, head));
    } else if (is_word(head.text, "if")) {
      lists_.back().head.kind = TokenKind::implication;
    } else if (is_listed_word(head.text, "ite equivalent")) {
      lists_.back().call = call_named(head.text, '(');
    } else if (!head.is_binary() && head.kind != TokenKind::negation) {
      lexer_.reject(head, "one of not, and, or, xor, implies, iff, ite and equivalent");
    }
  }

  void close_list(const Token& bracket) {
    if (lists_.empty()) lexer_.reject_unopened(bracket);
    const OpenList list = lists_.back();
    lists_.pop_back();
    lexer_.require_match(list.bracket, bracket);
    if (list.call) return apply_call(list);
    if (list.head.is_atom()) return;
    const std::size_t count = operands_.size() - list.first_operand;
    const bool is_unary = list.head.kind == TokenKind::negation;
    if ((is_unary || list.head.kind < TokenKind::disjunction) && count != (is_unary ? 1 : 2)) {
      lexer_.source().fail(list.head.at(),
                           fmt::format("{} takes {}, but has {}", quoted_text(list.head.text),
                                       is_unary ? "one operand" : "two operands", count));
    }
    apply_operator(formula_, list.head, operands_, count);
  }

  void apply_call(const OpenList& list) {
    const std::span items = std::span(operands_).subspan(list.first_operand);
    if (item_count_of(*list.call).value_or(items.size()) != items.size()) {
      lexer_.source().fail(list.head.at(),
                           fmt::format("'ite' takes three operands, but has {}", items.size()));
    }
    const Formula::Node node = add_call(formula_, *list.call, 0, items);
    operands_.resize(list.first_operand);
    operands_.push_back(node);
  }

  Lexer lexer_;
  KbBuilder& builder_;
  Formula formula_;
  std::vector<Formula::Node> operands_;
  std::vector<OpenList> lists_;
  std::size_t last_line_ = 0;
};

}  // namespace

void read_sexpr(Lexer lexer, KbBuilder& builder) { SexprReader(lexer, builder).read(); }

}  // namespace satkit
