#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/read/language/expression_parser.hpp"
#include "io/read/language/program.hpp"
#include "io/read/lines.hpp"
#include "io/read/names.hpp"

namespace satkit {
namespace {

using StepKind = Program::Step::Kind;

bool is_arrow(TokenKind kind) {
  return kind == TokenKind::implication || kind == TokenKind::reverse_implication;
}

bool binds_tighter(TokenKind left, TokenKind right) {
  return left > right && !(is_arrow(left) && is_arrow(right));
}

std::string_view advice_before(const Token& atom) {
  if (atom.text == "V") return "'V' is always a name, so write '|' for OR";
  if (atom.text == "for")
    return "a loop stands before a colon, or after an item: all(x[i] for i in 1..n)";
  return "neither prose nor clause lines can stand among formulas, and comments start with '#'";
}

// Compiles infix formulas by Dijkstra's shunting yard. Its stacks are on the heap, so nesting
// costs no recursion.
class FormulaCompiler {
 public:
  FormulaCompiler(Lexer& lexer, Scope& scope, Program& program)
      : lexer_(lexer), source_(lexer.source()), scope_(scope), program_(program) {
    pending_.reserve(8);  // Enough for most sentences.
  }

  const char* read_sentence() {
    const Token first = lexer_.peek();
    do {
      read_operand();
    } while (read_operator());
    while (!pending_.empty()) apply_pending();
    program_.add(StepKind::sentence, first.line, first);
    return end_;
  }

 private:
  // An operator that waits for operands, or an open bracket.
  struct Pending {
    Token token;
    std::size_t operand_count = 0;
  };
  // The loop of an item, whose head is read before the item and passed over after it.
  struct ItemLoop {
    std::size_t number = 0;
    const char* start = nullptr;
    const char* end = nullptr;
    std::size_t outer_names = 0;
  };
  // An open call, or a list in one.
  struct Items {
    const char* bracket = nullptr;
    Token name;  // Empty for a list.
    std::size_t call = 0;
    std::optional<ItemLoop> loop;
  };

  void read_operand() {
    while (true) {
      if (open_count_ != 0) lexer_.skip_line_ends();
      const Token token = lexer_.peek();
      const bool starts_item = std::exchange(is_at_item_, false);
      if (starts_item && token.kind == TokenKind::closing) return;
      if (is_call(token)) {
        open_call();
      } else if (token.is_atom()) {
        return read_atom();
      } else if (token.kind == TokenKind::negation) {
        pending_.push_back({lexer_.take(), 1});
      } else if (token.kind == TokenKind::opening) {
        open_bracket(lexer_.take());
        if (!starts_item || !survey_.is_list(token.at())) continue;
        items_.push_back({token.at()});
        start_item(token.at());
      } else {
        lexer_.reject(token, "a symbol, a negation or '('");
      }
    }
  }

  void read_atom() {
    const Token atom = lexer_.peek();
    std::optional<NameTemplate> name;
    if (atom.kind == TokenKind::name) name = read_name_template(source_, scope_, atom.text);
    end_ = name ? name->end : atom.after();
    if (!name) return program_.add(StepKind::atom, 0, lexer_.take());
    program_.add(StepKind::name, program_.names.size(), atom);
    program_.names.push_back(std::move(*name));
    lexer_.seek(end_);
  }

  // Whether the sentence goes on.
  bool read_operator() {
    while (true) {
      const bool line_ended = lexer_.peek().kind == TokenKind::end_of_line;
      lexer_.skip_line_ends();
      Token token = lexer_.peek();
      const bool may_end = line_ended && open_count_ == 0;
      if (token.text == "v" && !may_end) {
        source_.warn("v", token.at(), "'v' stands between operands, and is read as OR");
        token.kind = TokenKind::disjunction;
      }
      if (token.is_binary() && !(may_end && starts_sentence(token))) {
        lexer_.take();
        push_operator(token);
        return true;
      }
      if (token.kind == TokenKind::comma && is_among_items()) {
        start_item(lexer_.take().at());
        return true;
      }
      if (!items_.empty() && items_.back().loop && token.at() == items_.back().loop->start) {
        end_item_loop();
      } else if (token.kind == TokenKind::closing) {
        close_bracket(lexer_.take());
      } else {
        require_sentence_end(token, line_ended);
        return false;
      }
    }
  }

  void require_sentence_end(const Token& next, bool line_ended) {
    const bool ends =
        line_ended || next.kind == TokenKind::semicolon || next.kind == TokenKind::end_of_text;
    if (!ends && next.is_atom()) {
      source_.fail(next.at(),
                   fmt::format("{} is missing before {}; {}",
                               is_among_items() ? "a comma or an operator" : "an operator",
                               quoted_text(next.text), advice_before(next)));
    }
    if (!ends) lexer_.reject(next, open_count_ == 0 ? "an operator or ';'" : "an operator");
    if (open_count_ == 0) return;
    while (pending_.back().token.kind != TokenKind::opening) pending_.pop_back();
    lexer_.reject_unclosed(pending_.back().token);
  }

  void push_operator(const Token& token) {
    lexer_.skip_line_ends();
    if (lexer_.peek().kind == TokenKind::end_of_text) {
      source_.fail(token.at(), fmt::format("nothing follows {}", quoted_text(token.text)));
    }
    while (top_kind() != TokenKind::opening && binds_tighter(top_kind(), token.kind))
      apply_pending();
    if (is_arrow(token.kind) && is_arrow(top_kind()) &&
        (token.kind == TokenKind::reverse_implication || token.kind != top_kind())) {
      source_.warn("arrows", token.at(),
                   "a chain with a reversed arrow is grouped to the right; add brackets");
    }
    if (token.kind == top_kind() && token.kind >= TokenKind::disjunction) {
      ++pending_.back().operand_count;
    } else {
      pending_.push_back({token, 2});
    }
  }

  void open_bracket(const Token& bracket) {
    if (open_count_++ == max_nesting) lexer_.reject_nesting(bracket);
    pending_.push_back({bracket, 1});
  }

  void close_bracket(const Token& bracket) {
    if (open_count_ == 0) lexer_.reject_unopened(bracket);
    const bool ends_items = is_among_items();
    lexer_.require_match(pending_.back().token, bracket);
    pending_.pop_back();
    --open_count_;
    end_ = bracket.after();
    if (!ends_items) return;
    const Items& items = items_.back();
    if (!items.name.text.empty()) program_.add(StepKind::call, items.call, items.name);
    items_.pop_back();
    if (items_.empty()) lexer_.seek(end_, Dialect::plain);
  }

  bool is_call(const Token& token) const {
    return (token.kind == TokenKind::name || token.is_binary()) &&
           reading_of(token.text, &scope_) == CallReading::call;
  }

  // At the start of a line, `or (a & b)` goes on with the sentence before, and `or(a, b)` does not.
  bool starts_sentence(const Token& keyword) const {
    return is_call(keyword) && CallSurvey(lexer_, skip_blanks(keyword.after())).has_items();
  }

  void open_call() {
    Token name = lexer_.peek();
    name.text = stem_of(name.text);
    const char* const bracket = skip_blanks(name.after());
    if (items_.empty()) survey_ = CallSurvey(lexer_, bracket);
    open_bracket({TokenKind::opening, {bracket, 1}, name.line});
    items_.push_back({bracket, name, program_.calls.size()});
    program_.add(StepKind::open_call, 0);
    Program::CallSite& site =
        program_.calls.emplace_back(Program::CallSite{*call_named(name.text)});

    const char* delimiter = bracket;
    if (has_bound(site.call)) {
      ExpressionParser parser(source_, scope_, bracket + 1, ExpressionParser::Lines::many);
      site.bound = parser.read_value();
      require_integer(site.bound);
      delimiter = parser.next();
      parser.require(",");
    }
    lexer_.seek(delimiter + 1, Dialect::list);
    start_item(delimiter);
  }

  void start_item(const char* delimiter) {
    is_at_item_ = true;
    const char* const start = survey_.loop_after(delimiter);
    if (start == nullptr) return;
    const std::size_t outer_names = scope_.local_count();
    ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::many);
    const std::size_t number = program_.open_loop(parser.read_loop());
    if (std::string_view(",)]}").find(*parser.next()) == std::string_view::npos) {
      parser.reject("a comma or a closing bracket");
    }
    items_.back().loop = {number, start, parser.next(), outer_names};
  }

  void end_item_loop() {
    if (!is_among_items()) lexer_.reject_unclosed(pending_.back().token);
    const ItemLoop loop = *std::exchange(items_.back().loop, std::nullopt);
    program_.close_loop(loop.number);
    scope_.close(loop.outer_names);
    lexer_.seek(loop.end);
  }

  // Ends the operators in the innermost bracket, and tells whether that is a call's or a list's.
  bool is_among_items() {
    while (top_kind() != TokenKind::opening) apply_pending();
    return !items_.empty() && pending_.back().token.at() == items_.back().bracket;
  }

  // A whole sentence is as if in brackets.
  TokenKind top_kind() const {
    return pending_.empty() ? TokenKind::opening : pending_.back().token.kind;
  }

  void apply_pending() {
    program_.add(StepKind::connect, pending_.back().operand_count, pending_.back().token);
    pending_.pop_back();
  }

  Lexer& lexer_;
  Source& source_;
  Scope& scope_;
  Program& program_;
  CallSurvey survey_;
  std::vector<Pending> pending_;
  std::vector<Items> items_;
  std::size_t open_count_ = 0;
  bool is_at_item_ = false;
  const char* end_ = nullptr;
};

}  // namespace

const char* compile_sentence(Lexer& lexer, Scope& scope, Program& program) {
  return FormulaCompiler(lexer, scope, program).read_sentence();
}

}  // namespace satkit
