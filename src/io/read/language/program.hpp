#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/kb_builder.hpp"
#include "io/read/language/calls.hpp"
#include "io/read/lexer.hpp"

namespace satkit {

/// A symbol's name with parts to be worked out, such as `Q[r,s-r]`.
struct NameTemplate {
  struct Part {
    std::string text;
    Expression value;  ///< It follows the text.
  };

  std::vector<Part> parts;
  std::string ending;
  std::string_view written;  ///< In the source.
  /// Over the ranges and sets in its indices, if it has any: `x[1..4]`.
  Loop spread;

  /// Whether all of the name is a loop variable.
  bool is_bare() const { return !parts.empty() && parts.front().text.empty(); }
  /// How long it is, without its numbers.
  std::size_t byte_count(const Bindings& bindings) const;
  void spell(const Bindings& bindings, std::string& name) const;
};

class SumCompiler;

enum class SidesOf { comparison, minimum, maximum };

/// Formulas and loops, compiled to steps for a stack of operands, so that running them needs no
/// recursion and no second look at the text.
struct Program {
  struct Step {
    enum class Kind : std::uint8_t {
      atom,         ///< Pushes the token.
      name,         ///< Pushes `names[number]`.
      distinct,     ///< The same, or else the call that it spells.
      declare,      ///< Declares `names[number]`.
      connect,      ///< Applies the token to `number` operands.
      open_call,    ///< Marks where the items start.
      call,         ///< Applies `calls[number]` to the items.
      loop,         ///< Starts `loops[number]`.
      next_pass,    ///< Ends the body of `loops[number]`.
      sentence,     ///< Tells the operand; `number` is its line.
      wish_weight,  ///< Makes the next sentence a wish that costs `values[number]`.

      open_sides,   ///< Starts a comparison or an objective; `number` is its `SidesOf`.
      scale,        ///< Starts a term with the weight `values[number]`, or with `unit`.
      term,         ///< Ends it, and takes its operands.
      offset,       ///< Adds `values[number]` to the side.
      number,       ///< The same, or else pushes the symbol with that number.
      compare,      ///< Starts the next side; `number` is the `SumComparison`.
      close_sides,  ///< Pushes the comparison, or adds the objective.
    };

    Kind kind;
    TokenKind token_kind = TokenKind::name;
    std::uint32_t number = 0;
    std::string_view text;

    Token token() const { return {token_kind, text}; }
  };

  static constexpr std::uint32_t unit = UINT32_MAX;

  struct CallSite {
    Call call;
    Expression bound;
  };

  struct LoopSite {
    Loop loop;
    // Its body is the steps [first_step, end_step), of which the last is its `next_pass`.
    std::size_t first_step = 0;
    std::size_t end_step = 0;
  };

  /// A statement outside of loops that has loops, `let` names or `declare`.
  struct Statement {
    std::string text;
    std::size_t first_step = 0;
    std::size_t end_step = 0;
  };

  void add(Step::Kind kind, std::size_t number, const Token& token = {}) {
    steps.push_back({kind, token.kind, static_cast<std::uint32_t>(number), token.text});
  }
  /// Returns its number, for `close_loop`.
  std::size_t open_loop(Loop loop) {
    add(Step::Kind::loop, loops.size());
    loops.push_back({std::move(loop), steps.size()});
    return loops.size() - 1;
  }
  void close_loop(std::size_t number) {
    add(Step::Kind::next_pass, number);
    loops[number].end_step = steps.size();
  }

  std::deque<Step> steps;
  std::vector<NameTemplate> names;
  std::vector<CallSite> calls;
  std::deque<Expression> values;
  std::vector<LoopSite> loops;
  std::vector<Statement> statements;
};

/// Whether a name may stand for many: as an item, or after `declare`.
enum class Spread { refused, allowed };

/// Nothing if the name that starts with the token has nothing to be worked out. The variables of
/// its spread are added to the scope.
std::optional<NameTemplate> read_name_template(Source& source, Scope& scope, std::string_view token,
                                               Spread spread);

/// Adds the steps of the `declare` that comes next, and returns where it ends.
const char* compile_declaration(Lexer& lexer, Scope& scope, SumCompiler& sums, Program& program);

/// Adds the steps of the infix formula, wish or objective that comes next, and returns where it
/// ends.
const char* compile_sentence(Lexer& lexer, Scope& scope, SumCompiler& sums, Program& program);

/// Adds the program's sentences and passages to the builder's KB. It goes on from `steps`.
void expand(const Program& program, Source& source, KbBuilder& builder, const StepLimit& steps);

}  // namespace satkit
