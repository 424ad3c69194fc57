#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/language/expression_parser.hpp"
#include "io/read/language/program.hpp"
#include "io/read/language/sum_compiler.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

using StepKind = Program::Step::Kind;

// Each is looked through once more for each sum that it is in.
constexpr std::size_t max_open_sums = 200;

bool is_arrow(TokenKind kind) {
  return kind == TokenKind::implication || kind == TokenKind::reverse_implication;
}

bool binds_tighter(TokenKind left, TokenKind right) {
  return left > right && !(is_arrow(left) && is_arrow(right));
}

std::string_view advice_before(const Token& atom, const Token& first) {
  if (is_listed(first.text, "minimize maximize minimise maximise")) {
    return "an objective has a sum, as in 'minimize sum(3 * a, b)'";
  }
  if (first.text == "prefer") return "a wish has a colon, as in 'prefer: a' or 'prefer 3: a'";
  if (first.text == "if") return "a colon follows the condition of an 'if'";
  if (atom.text == "V") return "'V' is always a name, so write '|' for OR";
  if (atom.text == "for")
    return "a loop stands before a colon, or after an item: all(x[i] for i in 1..n)";
  return "neither prose nor clause lines can stand among formulas, and comments start with '#'";
}

// Compiles infix formulas by Dijkstra's shunting yard. Its stacks are on the heap, so nesting
// costs no recursion.
class FormulaCompiler {
 public:
  FormulaCompiler(Lexer& lexer, Scope& scope, SumCompiler& sums, Program& program)
      : lexer_(lexer), source_(lexer.source()), scope_(scope), sums_(sums), program_(program) {
    pending_.reserve(8);  // Enough for most sentences.
  }

  const char* read_sentence() {
    first_ = lexer_.peek();
    if (starts_objective(first_.at())) return read_objective();
    std::optional<Expression> wish_weight;
    if (starts_wish(first_.at())) wish_weight = read_wish_head();
    starts_with_keyword_call_ =
        is_letter(*first_.at()) && !first_.is_atom() && *first_.after() == '(';
    do {
      read_operand();
    } while (read_operator());
    while (!pending_.empty()) apply_pending();
    if (wish_weight) {
      program_.add(StepKind::wish_weight, program_.values.size());
      program_.values.push_back(std::move(*wish_weight));
    }
    program_.add(StepKind::sentence, first_.line, first_);
    return end_;
  }

  const char* read_declaration() {
    lexer_.take();
    do {
      lexer_.skip_line_ends();
      if (lexer_.peek().kind != TokenKind::name) lexer_.reject(lexer_.peek(), "a name to declare");
      if (const auto spread = read_name(StepKind::declare, Spread::allowed))
        program_.close_loop(*spread);
    } while (lexer_.take_if(TokenKind::comma));
    const TokenKind next = lexer_.peek().kind;
    if (next != TokenKind::end_of_line && next != TokenKind::end_of_text &&
        next != TokenKind::semicolon) {
      lexer_.reject(lexer_.peek(), "a comma or the line's end");
    }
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
  // An open call or sum, or a list in one.
  struct Items {
    enum class Kind {
      formulas,
      part,         // The terms of a sum that is a part of a side.
      inner_terms,  // Those of a list or a sum that is itself a term.
      pairs,
      pair,
    };

    const char* bracket = nullptr;
    Kind kind = Kind::formulas;
    Token name;  // Empty for a list.
    std::size_t call = 0;
    std::optional<ItemLoop> loop;
    std::string_view bound;  // From its comma on, if it comes last; or the weight of a pair.
    bool has_open_term = false;
    const char* end = nullptr;  // Of the call that has these pairs.

    bool has_terms() const { return kind == Kind::part || kind == Kind::inner_terms; }
  };

  const char* read_objective() {
    is_objective_ = true;
    if (go_on_from(sums_.open_objective())) {
      do {
        read_operand();
      } while (read_operator());
    } else {
      read_operator();
    }
    return end_;
  }

  Expression read_wish_head() {
    ExpressionParser parser(source_, scope_, first_.at(), ExpressionParser::Lines::one);
    parser.require("prefer");
    Expression weight = *parser.next() == ':' ? constant_at(first_.at(), Value(std::int64_t{1}))
                                              : parser.read_value();
    require_number(weight);
    parser.require(":");
    lexer_.seek(parser.place());
    lexer_.skip_line_ends();
    return weight;
  }

  void read_operand() {
    for (bool is_item = is_at_item_;;) {
      if (open_count_ != 0) lexer_.skip_line_ends();
      const Token token = lexer_.peek();
      const bool starts_item = std::exchange(is_at_item_, false);
      if (starts_item && token.kind == TokenKind::closing) return;
      if (starts_item && items_.back().kind == Items::Kind::pairs) {
        open_pair();
      } else if (starts_item && items_.back().has_terms()) {
        if (!start_term()) return;
        is_item = true;
      } else if (sums_.is_at_comparison()) {
        if (!go_on_from(sums_.open_comparison(open_count_ != 0))) return;
      } else if (is_call(token)) {
        open_call();
        is_item = true;
      } else if (token.is_atom()) {
        return read_atom(is_item);
      } else if (token.kind == TokenKind::negation) {
        pending_.push_back({lexer_.take(), 1});
      } else if (token.kind == TokenKind::opening) {
        open_bracket(lexer_.take());
        is_item = starts_item && survey_.is_list(token.at());
        if (!is_item) continue;
        items_.push_back({token.at()});
        start_item(token.at());
      } else {
        lexer_.reject(token, "a symbol, a negation or '('");
      }
    }
  }

  // A name with a range is all of its item, but for negations.
  void read_atom(bool is_item) {
    const Token atom = lexer_.peek();
    if (atom.kind != TokenKind::name) {
      end_ = atom.after();
      return program_.add(StepKind::atom, 0, lexer_.take());
    }
    if (atom.text == "sum" && *atom.after() == '(') refuse_lone_sum(atom);
    const bool is_open =
        atom.text.ends_with(')') && reading_of(atom.text, &scope_) == CallReading::call_or_symbol;
    const std::optional<std::size_t> spread = read_name(
        is_open ? StepKind::distinct : StepKind::name, is_item ? Spread::allowed : Spread::refused);
    if (!spread) return;
    while (top_kind() == TokenKind::negation) apply_pending();
    program_.close_loop(*spread);
    lexer_.skip_line_ends();
    if (lexer_.peek().is_binary() || lexer_.peek().text == "v") {
      source_.fail(
          lexer_.peek().at(),
          "a name with a range or set is a whole item; write a loop: x[i] & y for i in 1..4");
    }
  }

  // `sum(i+1)` is a symbol, but nothing with a loop or a weighted name is.
  void refuse_lone_sum(const Token& name) const {
    const char* const first = skip_space(name.after() + 1);
    const Product product = product_at(first);
    const std::string_view last = plain_word_at(product.last);
    const bool has_weight = product.sign != nullptr && !is_digits(last) && !scope_.knows(last) &&
                            !is_function_name(last) && *product.last != '(' && *product.last != '-';
    if (!has_weight && !starts_loop(item_end(first))) return;
    source_.fail(name.at(),
                 "a sum is no formula by itself; compare it, as in sum(2 * a, b) <= 2, or write "
                 "'minimize' or 'maximize' before it");
  }

  // Whether terms come next.
  bool go_on_from(SumCompiler::Stop stop) {
    if (stop.is_at_terms) {
      open_items(stop.at, Items::Kind::part);
    } else {
      lexer_.seek(end_ = stop.at);
    }
    return stop.is_at_terms;
  }

  // For all but calls with formulas.
  void open_items(const char* bracket, Items::Kind kind) {
    if (open_sum_count_++ == max_open_sums) {
      source_.fail(bracket, fmt::format("sums nest past the limit of {}", max_open_sums));
    }
    if (items_.empty()) survey_ = CallSurvey(lexer_, bracket);
    lexer_.seek(bracket, Dialect::list);
    open_bracket(lexer_.take());
    items_.push_back({bracket, kind});
    if (kind != Items::Kind::pair) start_item(bracket);
  }

  // Whether an operand comes next.
  bool start_term() {
    using Rest = SumCompiler::TermRest::Kind;
    const auto [rest, at] = sums_.start_term();
    items_.back().has_open_term = rest != Rest::nothing;
    if (rest == Rest::list) {
      open_items(at, Items::Kind::inner_terms);
    } else {
      lexer_.seek(at);
    }
    return rest != Rest::nothing;
  }

  void open_pair() {
    const std::string_view weight = sums_.start_pair();
    items_.back().has_open_term = true;
    open_items(lexer_.peek().at(), Items::Kind::pair);
    items_.back().bound = weight;
  }

  void end_term() {
    if (std::exchange(items_.back().has_open_term, false)) sums_.end_term();
  }

  // Adds the step for the next name. Returns the loop that it opens for its spread, if any.
  std::optional<std::size_t> read_name(StepKind kind, Spread spread) {
    const Token token = lexer_.peek();
    const std::size_t outer_names = scope_.local_count();
    std::optional<NameTemplate> name = read_name_template(source_, scope_, token.text, spread);
    scope_.close(outer_names);
    if (!name && kind == StepKind::name) {
      end_ = token.after();
      program_.add(StepKind::atom, 0, lexer_.take());
      return std::nullopt;
    }
    if (!name) name = {.ending = name_of(token.text), .written = token.text};
    std::optional<std::size_t> loop;
    if (!name->spread.bindings.empty()) loop = program_.open_loop(std::move(name->spread));
    program_.add(kind, program_.names.size(), token);
    lexer_.seek(end_ = place_of(name->written) + name->written.size());
    program_.names.push_back(std::move(*name));
    return loop;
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
        if (is_objective_ && open_count_ == 0) lexer_.reject(token, "the end of the objective");
        lexer_.take();
        push_operator(token);
        return true;
      }
      if (token.kind == TokenKind::comma && is_among_items()) {
        if (token.at() == items_.back().bound.data()) {
          lexer_.seek(token.at() + items_.back().bound.size());
          continue;
        }
        end_term();
        start_item(lexer_.take().at());
        return true;
      }
      if (!items_.empty() && items_.back().loop && token.at() == items_.back().loop->start) {
        end_item_loop();
      } else if (token.kind == TokenKind::closing) {
        if (close_bracket(lexer_.take())) return true;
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
                               quoted_text(next.text), advice_before(next, first_)));
    }
    if (!ends && (next.text == "+" || next.text == "-") && is_among_items() &&
        items_.back().has_terms()) {
      source_.fail(next.at(), "the terms of a sum are parted by commas: sum(2 * a, -3 * b)");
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

  // Whether the terms of another sum come next.
  bool close_bracket(const Token& bracket) {
    if (open_count_ == 0) lexer_.reject_unopened(bracket);
    const bool ends_items = is_among_items();
    lexer_.require_match(pending_.back().token, bracket);
    pending_.pop_back();
    --open_count_;
    end_ = bracket.after();
    if (!ends_items) return false;
    end_term();
    const Items items = items_.back();
    items_.pop_back();
    if (items.kind != Items::Kind::formulas) --open_sum_count_;
    if (!items.name.text.empty()) program_.add(StepKind::call, items.call, items.name);
    if (items.kind == Items::Kind::pairs) {
      sums_.close_sides();
      lexer_.seek(end_ = items.end);
    }
    if (items_.empty()) lexer_.seek(end_, Dialect::plain);
    return items.kind == Items::Kind::part && go_on_from(sums_.resume(end_));
  }

  bool is_call(const Token& token) const {
    return (token.kind == TokenKind::name || token.is_binary()) &&
           reading_of(token.text, &scope_) == CallReading::call;
  }

  // At the start of a line, `or (a & b)` goes on with the sentence before. `or(a, b)` does not, nor
  // does `Or(a)` as programs print it, nor `or(a)` below its like.
  bool starts_sentence(const Token& keyword) const {
    if (!is_call(keyword)) return false;
    if (CallSurvey(lexer_, skip_blanks(keyword.after())).has_items()) return true;
    if (!opens_index(*keyword.after())) return false;
    const bool is_printed = to_lower(keyword.text[0]) != keyword.text[0] &&
                            to_lower(keyword.text[1]) == keyword.text[1];
    if (is_printed || starts_with_keyword_call_) return true;
    source_.warn(
        "joined call", keyword.at(),
        fmt::format("{} joins this line to the sentence above; put a space after it if that "
                    "is meant, or ';' before it if not",
                    quoted_text(keyword.text)));
    return false;
  }

  void open_call() {
    const Token token = lexer_.peek();
    const Token name{token.kind, stem_of(token.text), token.line};
    const char* const bracket = skip_blanks(name.after());
    const Call call = *call_named(name.text, *bracket);
    if (has_weights(call)) {
      const SumCompiler::Pairs pairs = sums_.open_pairs(call, name, bracket);
      open_items(pairs.bracket, Items::Kind::pairs);
      items_.back().end = pairs.end;
      return;
    }
    if (items_.empty()) survey_ = {};
    if (items_.empty() || name.text != token.text) survey_.add(lexer_, bracket);
    open_bracket({TokenKind::opening, {bracket, 1}, name.line});
    items_.push_back({bracket, Items::Kind::formulas, name, program_.calls.size()});
    program_.add(StepKind::open_call, 0);
    program_.calls.push_back({call});
    const char* const delimiter = has_bound(call) ? read_bound(call, bracket) : bracket;
    lexer_.seek(delimiter + 1, Dialect::list);
    start_item(delimiter);
  }

  // Returns the bracket or comma before the first item. Z3 has the bound last: `AtMost(a, b, 1)`.
  const char* read_bound(Call call, const char* bracket) {
    const char* const comma = survey_.last_comma(bracket);
    const bool is_last = call != Call::exactly && comma != nullptr &&
                         !is_integer_item(bracket, &scope_) && is_integer_item(comma, &scope_) &&
                         !scope_.knows(plain_word_at(skip_space(bracket + 1)));
    ExpressionParser parser(source_, scope_, (is_last ? comma : bracket) + 1,
                            ExpressionParser::Lines::many);
    program_.calls.back().bound = parser.read_value();
    require_integer(program_.calls.back().bound);
    const char* const end = parser.next();
    if (is_last) items_.back().bound = {comma, end};
    if (!is_last) parser.require(",");
    return is_last ? bracket : end;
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
    end_term();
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
  SumCompiler& sums_;
  Program& program_;
  CallSurvey survey_;
  std::vector<Pending> pending_;
  std::vector<Items> items_;
  std::size_t open_count_ = 0;
  std::size_t open_sum_count_ = 0;
  Token first_;
  bool is_objective_ = false;
  bool is_at_item_ = false;
  bool starts_with_keyword_call_ = false;
  const char* end_ = nullptr;
};

}  // namespace

const char* compile_sentence(Lexer& lexer, Scope& scope, SumCompiler& sums, Program& program) {
  return FormulaCompiler(lexer, scope, sums, program).read_sentence();
}

const char* compile_declaration(Lexer& lexer, Scope& scope, SumCompiler& sums, Program& program) {
  return FormulaCompiler(lexer, scope, sums, program).read_declaration();
}

}  // namespace satkit
