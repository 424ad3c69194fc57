// Statements: sentences, `let`, `declare`, and `for` with its body.

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/language/expression_parser.hpp"
#include "io/read/language/program.hpp"
#include "io/read/lines.hpp"
#include "io/read/readers.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

Definitions::Entry evaluated(const Expression& meaning) {
  if (meaning.is_set()) return {.set = Bindings().set_of(meaning)};
  return {.value = Bindings().value_of(meaning)};
}

class InfixReader {
 public:
  InfixReader(Lexer lexer, KbBuilder& builder)
      : lexer_(lexer),
        source_(lexer.source()),
        builder_(builder),
        scope_(source_, builder.kb().symbols().definitions()) {}

  void read() {
    try {
      while (find_statement()) read_statement();
    } catch (const ValueError& error) {
      source_.fail(error.at(), error.what());
    }
    for (const Program::Step& step : program_.steps) {
      if (step.kind == Program::Step::Kind::atom) builder_.survey(step.token());
    }
    builder_.end_survey(!program_.names.empty());
    builder_.kb().symbols().set_definitions(scope_.definitions());
    builder_.vocabulary() = scope_.vocabulary();
    expand(program_, source_, builder_);
  }

 private:
  // A loop whose body has not ended.
  struct Block {
    std::size_t loop;
    std::size_t outer_names;
    std::string_view indentation;  // Of the line with its `for`.
    bool is_on_that_line;
    bool has_statement = false;
  };

  // Passes over empty statements, and ends the loops that the next one is not in.
  bool find_statement() {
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
        "this line is indented, but is not in the loop above, whose body is on the line of "
        "its 'for'; start that body on a new line");
    return false;
  }

  void read_statement() {
    const char* const start = lexer_.peek().at();
    if (blocks_.empty()) {
      start_ = start;
      first_step_ = program_.steps.size();
      earlier_uses_ = scope_.use_count() + program_.loops.size();
    } else {
      blocks_.back().has_statement = true;
    }
    if (starts_loop(start)) {
      open_block(start);
    } else if (starts_let(start)) {
      read_let(start);
    } else if (starts_declaration(start)) {
      end_ = compile_declaration(lexer_, scope_, program_);
      keep_statement();
    } else {
      end_ = compile_sentence(lexer_, scope_, program_);
      if (scope_.use_count() + program_.loops.size() != earlier_uses_) keep_statement();
    }
    last_line_ = source_.line_of(end_);
  }

  void open_block(const char* start) {
    const std::size_t outer_names = scope_.local_count();
    ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::many);
    const std::size_t loop = program_.open_loop(parser.read_loop());
    parser.require(":");
    lexer_.seek(end_ = parser.place());
    blocks_.push_back(
        {loop, outer_names, indentation_, lexer_.peek().kind != TokenKind::end_of_line});
  }

  void close_block() {
    const Block block = blocks_.back();
    if (!block.has_statement) {
      source_.fail(program_.loops[block.loop].loop.at,
                   "this loop has no body; put one after the colon, or indent the next lines");
    }
    program_.close_loop(block.loop);
    scope_.close(block.outer_names);
    blocks_.pop_back();
    keep_statement();
  }

  void read_let(const char* start) {
    ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::one);
    parser.require("let");
    const std::string_view name = parser.read_name();
    parser.require("=");
    Expression meaning = parser.read_value_or_set();
    if (!is_line_end(*parser.next()) && *parser.next() != ';') parser.reject("the line's end");
    lexer_.seek(end_ = parser.place());
    if (!blocks_.empty()) return scope_.add_local(name, std::move(meaning));

    keep_statement();
    const Let* const let = builder_.replacement_of(name);
    if (let == nullptr) return scope_.define(name, evaluated(meaning));
    const bool is_bare = meaning.constant.is_word() && is_bare_word(let->value);
    const std::string value = is_bare ? in_quotes(let->value) : let->value;
    scope_.define(name, read_replacement(name, value));
    program_.statements.back().text = fmt::format("let {} = {}", name, value);
  }

  // Whether the text, in place of a word, can only be one: `Ann Lee`, `2024-01-05` or `007`.
  bool is_bare_word(const std::string& text) const {
    if (text.empty() || text.find_first_of("\"{\n") != text.npos) return false;
    if (!date_at(text.c_str()).empty() || is_padded_number(text)) return true;
    const auto is_number = [](std::string_view word) {
      return is_digits(word) || is_function_name(word) || word == "mod";
    };
    return !is_simple_word(skip_blanks(text.c_str())) && !scope_.is_mentioned_in(text) &&
           has_word(text, std::not_fn(is_number));
  }

  // The value that `--let` gives, which sees the earlier names.
  Definitions::Entry read_replacement(std::string_view name, const std::string& value) {
    ByteStream stream(value, fmt::format("--let {}", name), source_.limits());
    Source source(stream, false, source_.limits());
    Scope own(source, scope_.definitions());
    ExpressionParser parser(source, own, source.begin(), ExpressionParser::Lines::one);
    try {
      const Expression meaning = parser.read_value_or_set();
      if (*parser.next() != '\0') parser.reject("the end of the value");
      for (const Diagnostic& warning : source.take_warnings()) {
        source_.warn("replacement", place_of(name),
                     fmt::format("{}: {}", warning.file, warning.cause));
      }
      scope_.vocabulary().words.merge(own.vocabulary().words);
      return evaluated(meaning);
    } catch (const ValueError& error) {
      source.fail(error.at(), error.what());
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
  Program program_;
  std::vector<Block> blocks_;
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
