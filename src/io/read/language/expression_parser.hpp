#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/language/expression.hpp"
#include "io/read/language/scope.hpp"
#include "io/read/source.hpp"

namespace satkit {

/// Reads values, sets, conditions and the heads of loops. It goes by characters, as the tokens of
/// formulas would take `1..n-1` for one name.
class ExpressionParser {
 public:
  enum class Lines { one, many };

  /// With `Lines::one`, a line's end outside of brackets ends the expression.
  ExpressionParser(Source& source, Scope& scope, const char* at, Lines lines)
      : source_(source), scope_(scope), at_(at), open_count_(lines == Lines::many ? 1 : 0) {}

  /// Just after what was read.
  const char* place() const { return at_; }
  /// Where the next thing starts.
  const char* next();
  /// Takes the sign or the keyword if it comes next.
  bool take(std::string_view text);
  void require(std::string_view text);
  /// Fails, as `expected` does not come next.
  [[noreturn]] void reject(std::string_view expected);

  std::string_view read_name();
  /// After their opening bracket.
  std::vector<std::string> read_column_names();
  Expression read_value();
  /// Up to a `+` or `-`, or to the `*` at `stop`.
  Expression read_product(const char* stop = nullptr);
  Expression read_value_or_set();
  Expression read_whole_condition();
  /// From its `for` on. Its variables are added to the scope.
  Loop read_loop();

 private:
  using Kind = Expression::Kind;

  Binding read_binding();
  Expression read_condition(Kind kind = Kind::disjunction);
  Expression read_negation();
  Expression read_comparisons();
  Expression read_sets(Kind kind = Kind::set_union);
  Expression read_range();
  Expression read_sum();
  Expression read_operand();
  Expression read_word();
  Expression read_number(std::string_view word);
  Expression word_value(const char* at, std::string word);
  Expression read_listing(const char* at, ValueSet::Kind kind);
  std::optional<Expression> read_comprehension(const char* at, std::string_view closing,
                                               ValueSet::Kind kind);
  void open_bracket();
  void inspect_order(const Expression& left, const Expression& right);
  Expression read_function(std::string_view name);
  std::vector<Expression> read_list(std::string_view closing);
  bool is_slip_for_operator(const char* at) const;

  Source& source_;
  Scope& scope_;
  const char* at_;
  std::size_t open_count_;
  const char* date_end_ = at_;  // Of the last date that was warned of.
  bool is_in_condition_ = false;
};

}  // namespace satkit
