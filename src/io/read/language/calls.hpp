#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "core/text/call_names.hpp"
#include "io/read/lexer.hpp"
#include "satkit/formula.hpp"

namespace satkit {

class Scope;

/// How many items the call must have, if that is fixed.
std::optional<std::size_t> item_count_of(Call call);

/// What a token is that starts with a call's name.
enum class CallReading {
  call,
  symbol,
  call_or_symbol,   ///< `Distinct(a, b)`: a call if one of its names is a symbol.
  doubtful_symbol,  ///< It looks like a call, but has a wrong bound or number of items.
};

/// `token` is a name or a keyword, in a text that goes on. Null stands for an empty scope.
CallReading reading_of(std::string_view token, const Scope* scope);

/// Whether an index is written like a list, a constant or a call.
bool is_compound(std::string_view index);

/// Whether the item that follows this bracket or comma is an integer.
bool is_integer_item(const char* delimiter, const Scope* scope);

/// About how many helpers a call with a bound needs.
std::uint64_t helpers_for(Call call, std::int64_t bound, std::size_t item_count);

/// Not for a call that `has_weights`.
Formula::Node add_call(Formula& formula, Call call, std::int64_t bound,
                       std::span<const Formula::Node> items);

/// A look ahead through a call. An item's loop comes after it, but its variables must be known
/// first; and `[a | b]` is a list or an operand by what follows it.
class CallSurvey {
 public:
  CallSurvey() = default;
  /// From a bracket in the lexer's text to its end. The lexer is at the call's name.
  CallSurvey(const Lexer& lexer, const char* bracket) { add(lexer, bracket); }
  /// A call of nothing but names is one token, and needs a look of its own.
  void add(Lexer lexer, const char* bracket);

  /// The `for` of the item that follows this bracket or comma; null if it has none.
  const char* loop_after(const char* delimiter) const;
  /// Whether the bracket is all of its item.
  bool is_list(const char* bracket) const;
  /// The comma before the last item of a call with a bound; null if it has none.
  const char* last_comma(const char* bracket) const;
  /// Whether the outermost bracket has a comma, a loop or a list, as no operand could.
  bool has_items() const { return has_items_; }

 private:
  struct Delimiter {
    const char* loop = nullptr;
    const char* last_comma = nullptr;
    bool is_list = false;
  };

  std::unordered_map<const char*, Delimiter> delimiters_;
  bool has_items_ = false;
};

}  // namespace satkit
