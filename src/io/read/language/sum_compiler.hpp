#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "io/read/language/program.hpp"
#include "io/read/language/sum_syntax.hpp"

namespace satkit {

/// Compiles all of comparisons and objectives but the operands of their terms, which are formulas.
/// The compiler of formulas calls it, and keeps track of the brackets, so nesting costs no
/// recursion.
class SumCompiler {
 public:
  /// Where the reading of sides has stopped.
  struct Stop {
    const char* at;
    bool is_at_terms;  ///< At the bracket of a sum; or else just after the last side.
  };
  /// What is left of a term once it has started.
  struct TermRest {
    enum class Kind { nothing, operand, list };

    Kind kind;
    const char* at;
  };
  /// The parts of `PbLe([(a, 3), (b, 2)], 4)`.
  struct Pairs {
    const char* bracket;
    const char* end;
  };

  SumCompiler(Lexer& lexer, Scope& scope, Program& program);

  bool is_at_comparison() { return comparisons_.has_next(lexer_); }
  Stop open_comparison(bool is_in_brackets);
  /// At its keyword.
  Stop open_objective();
  /// Just after the bracket that ends a sum.
  Stop resume(const char* at);

  /// Unless nothing is left, `end_term` must follow the rest.
  TermRest start_term();
  void end_term() { program_.add(Program::Step::Kind::term, 0); }

  /// `close_sides` must follow the pairs.
  Pairs open_pairs(Call call, const Token& name, const char* bracket);
  /// At the bracket of a pair. Returns its part from the comma to the closing bracket.
  std::string_view start_pair();
  void close_sides();

 private:
  struct Sides {
    Token first;
    bool is_in_brackets = false;
    bool is_objective = false;
    const char* closing = nullptr;  // As in `minimize(sum(a, b))`.
    bool has_sign = false;
  };

  void open_sides(const Sides& sides, SidesOf purpose);
  Stop read_parts(const char* at, bool is_negative);
  std::optional<const char*> take_joint(const char* end, bool& is_negative);
  bool goes_on_with_minus(const Token& minus);
  Stop end_sides(const char* end);
  Expression read_product(const char* at, const char* stop, const char*& end);
  TermRest read_addend(const char* at, const Product& product);
  void add_scale(const char* at, const Product& product, bool is_negative);
  void add_step(Program::Step::Kind kind, Expression value, const Token& token = {});

  Lexer& lexer_;
  Source& source_;
  Scope& scope_;
  Program& program_;
  ComparisonStarts comparisons_;
  std::vector<Sides> open_;
};

}  // namespace satkit
