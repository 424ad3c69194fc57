#pragma once

#include <optional>
#include <string_view>
#include <unordered_set>

#include "io/read/lexer.hpp"
#include "satkit/formula.hpp"

namespace satkit {

class Scope;

// Sums mix formulas with values, which have different parsers. So these look ahead, to tell which
// comes next.

/// Whether the name token is, or ends with, the start of a sum: `n-sum(a,b)` is one token.
bool holds_sum(const Token& token);

struct ComparisonSign {
  std::string_view text;
  SumComparison comparison;
};
/// Of a token that is not the start of an arrow, as that of `<=>` is.
std::optional<ComparisonSign> comparison_sign(const Token& token);

/// Finds where comparisons start, in one pass over each sentence. In `(n-1) * sum(a, b) <= 3`
/// nothing but the sum and the sign tell that the first bracket holds no formula.
class ComparisonStarts {
 public:
  explicit ComparisonStarts(std::string_view text)
      : has_sums_(text.find("sum") != std::string_view::npos) {}

  /// Whether one starts at the next token. Every operand of a sentence is asked for, in order.
  bool has_next(const Lexer& lexer);
  /// The same for a later place in the same brackets.
  bool has(const char* at) const { return starts_.contains(at); }

 private:
  void survey(Lexer lexer);

  bool has_sums_;
  const char* surveyed_end_ = nullptr;
  std::unordered_set<const char*> starts_;
};

/// A product such as `2 * w[i] * x[i]`, whose last factor may be no value.
struct Product {
  const char* last = nullptr;
  const char* sign = nullptr;  ///< Before the last factor; null if there is just one.
  const char* end = nullptr;
};
Product product_at(const char* at);

/// Whether the factor is a number, or a set of numbers, and so no formula.
bool is_value_factor(const char* at, const Scope& scope, const ComparisonStarts& comparisons);

}  // namespace satkit
