// Statements: sentences, `let`, `given`, `declare`, and `for` and `if` with their bodies.

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/read/language/definer.hpp"
#include "io/read/language/expression_parser.hpp"
#include "io/read/language/loop_run.hpp"
#include "io/read/language/program.hpp"
#include "io/read/language/sum_compiler.hpp"
#include "io/read/lines.hpp"
#include "io/read/readers.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

class InfixReader {
 public:
  InfixReader(Lexer lexer, KbBuilder& builder)
      : lexer_(lexer),
        source_(lexer.source()),
        builder_(builder),
        scope_(source_, builder.kb().symbols().definitions()),
        steps_(source_),
        definer_(source_, scope_, builder.supply(), steps_),
        sums_(lexer_, scope_, program_) {}

  void read() {
    try {
      while (find_statement()) read_statement();
    } catch (const ValueError& error) {
      error.raise(source_);
    }
    for (const Program::Step& step : program_.steps) {
      if (step.kind == Program::Step::Kind::atom) builder_.survey(step.token());
    }
    builder_.end_survey(!program_.names.empty());
    builder_.kb().symbols().set_definitions(scope_.definitions());
    builder_.vocabulary() = scope_.vocabulary();
    expand(program_, source_, builder_, steps_);
  }

 private:
  // A loop, or a branch of an `if`, whose body has not ended.
  struct Block {
    std::size_t loop;
    std::size_t outer_names;
    std::string_view indentation;  // Of the line with its head.
    bool is_on_that_line;
    std::vector<Expression> refusals;  // What must hold for a next branch; empty if none can come.
    bool has_statement = false;
  };

  // The outermost branch that has ended since the last statement, and that an `else` may follow.
  struct EndedIf {
    std::size_t depth;
    std::vector<Expression> refusals;
  };

  // Passes over empty statements, and ends the loops that the next one is not in.
  bool find_statement() {
    ended_if_.reset();
    while (true) {
      lexer_.skip_line_ends();
      const Token next = lexer_.peek();
      if (next.kind == TokenKind::end_of_text) break;
      if (next.line != last_line_) start_line(next);
      if (!lexer_.take_if(TokenKind::semicolon)) return true;
    }
    while (!blocks_.empty()) close_block();
    return false;
  }

  void start_line(const Token& first) {
    last_line_ = first.line;
    const char* line = first.at();
    while (line != source_.begin() && line[-1] != '\n') --line;
    indentation_ = {line, skip_blanks(line)};
    while (!blocks_.empty() && !continues(blocks_.back(), first)) close_block();

    if (first.text == "-" && is_blank(*first.after())) {
      source_.warn("bullet", first.at(), "this dash is read as NOT, not as a bullet");
    } else if (first.kind == TokenKind::semicolon && !is_line_end(*first.after())) {
      source_.warn("semicolon", first.at(), "';' starts no comment here; '#' does");
    }
  }

  bool continues(const Block& block, const Token& first) {
    if (block.indentation.starts_with(indentation_)) return false;
    if (!indentation_.starts_with(block.indentation)) {
      source_.fail(first.at(), "this line and its loop are indented with other tabs and spaces");
    }
    if (!block.is_on_that_line) return true;
    source_.warn(
        "indented", first.at(),
        program_.loops[block.loop].loop.bindings.empty()
            ? "this line is indented, but is not in the branch above, whose body is on the line of "
              "its colon; start that body on a new line"
            : "this line is indented, but is not in the loop above, whose body is on the line of "
              "its 'for'; start that body on a new line");
    return false;
  }

  void read_statement() {
    const char* const start = lexer_.peek().at();
    if (starts_else(start)) return read_else(start);
    if (blocks_.empty()) {
      start_ = start;
      first_step_ = program_.steps.size();
      earlier_uses_ = scope_.use_count() + program_.loops.size();
    } else {
      blocks_.back().has_statement = true;
    }
    if (starts_loop(start)) {
      const std::size_t outer_names = scope_.local_count();
      ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::many);
      open_block(parser, parser.read_loop(), outer_names);
    } else if (starts_if(start)) {
      open_branch(start, {});
    } else if (starts_let(start)) {
      read_let(start);
    } else if (starts_given(start)) {
      if (!blocks_.empty()) source_.fail(start, "'given' stands outside of loops and 'if'");
      lexer_.seek(end_ = definer_.read_given(start));
      keep_statement();
    } else if (starts_declaration(start)) {
      end_ = compile_declaration(lexer_, scope_, sums_, program_);
      keep_statement();
    } else {
      end_ = compile_sentence(lexer_, scope_, sums_, program_);
      if (scope_.use_count() + program_.loops.size() != earlier_uses_) keep_statement();
    }
    last_line_ = source_.line_of(end_);
  }

  // The parser is at the colon.
  void open_block(ExpressionParser& parser, Loop loop, std::size_t outer_names) {
    parser.require(":");
    lexer_.seek(end_ = parser.place());
    blocks_.push_back({program_.open_loop(std::move(loop)), outer_names, indentation_,
                       lexer_.peek().kind != TokenKind::end_of_line});
  }

  // `refusals` say that no earlier branch was taken.
  void open_branch(const char* start, std::vector<Expression> refusals) {
    ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::many);
    parser.take("else");
    std::vector<Expression> conditions = refusals;
    if (parser.take("if") || parser.take("elif")) {
      conditions.push_back(parser.read_whole_condition());
      refusals.push_back(negation_of(conditions.back()));
    } else {
      refusals.clear();
    }
    open_block(parser,
               {start, {}, compose(Expression::Kind::conjunction, start, std::move(conditions))},
               scope_.local_count());
    blocks_.back().refusals = std::move(refusals);
  }

  void read_else(const char* start) {
    // As in `if n > 1: a; else: b`.
    if (!ended_if_ && !blocks_.empty() && blocks_.back().is_on_that_line &&
        !blocks_.back().refusals.empty()) {
      close_block();
    }
    if (ended_if_ && ended_if_->depth == blocks_.size()) {
      if (blocks_.empty()) program_.statements.pop_back();  // It goes on.
      open_branch(start, std::move(ended_if_->refusals));
    } else if (const char* const colon = skip_blanks(start + 4); *colon == ':' && !ended_if_) {
      source_.add_label(start, "else");
      lexer_.seek(end_ = colon + 1);
      if (lexer_.peek().kind == TokenKind::end_of_line) source_.fail(start, "this follows no 'if'");
    } else {
      source_.fail(start, "this follows no 'if' that is indented as it is");
    }
    last_line_ = source_.line_of(end_);
  }

  void close_block() {
    Block block = std::move(blocks_.back());
    const Loop& loop = program_.loops[block.loop].loop;
    if (!block.has_statement) {
      source_.fail(
          loop.at,
          fmt::format("this {} has no body; put one after the colon, or indent the next lines",
                      loop.bindings.empty() ? "branch" : "loop"));
    }
    program_.close_loop(block.loop);
    scope_.close(block.outer_names);
    blocks_.pop_back();
    if (!block.refusals.empty()) ended_if_ = {blocks_.size(), std::move(block.refusals)};
    keep_statement();
  }

  void read_let(const char* start) {
    Definer::Let let = definer_.read_let(start);
    lexer_.seek(end_ = let.end);
    if (!blocks_.empty()) return scope_.add_local(let.name, std::move(let.meaning));
    if (definer_.yields_to_data(let)) return;
    keep_statement();
    if (const std::optional<std::string> replacement = definer_.define(let)) {
      program_.statements.back().text = fmt::format("let {} = {}", let.name, *replacement);
    }
  }

  // Keeps the text of the statement that has just ended, unless it is part of another.
  void keep_statement() {
    if (!blocks_.empty()) return;
    program_.statements.push_back({std::string(start_, end_), first_step_, program_.steps.size()});
  }

  Lexer lexer_;
  Source& source_;
  KbBuilder& builder_;
  Scope scope_;
  StepLimit steps_;
  Definer definer_;
  Program program_;
  SumCompiler sums_;
  std::vector<Block> blocks_;
  std::optional<EndedIf> ended_if_;
  std::size_t last_line_ = 0;
  std::string_view indentation_;

  // Of the outermost statement that is being read.
  const char* start_ = nullptr;
  const char* end_ = nullptr;
  std::size_t first_step_ = 0;
  std::size_t earlier_uses_ = 0;
};

}  // namespace

void read_infix(Lexer lexer, KbBuilder& builder) { InfixReader(lexer, builder).read(); }

}  // namespace satkit
