#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "io/read/lexer.hpp"
#include "satkit/formula.hpp"

namespace satkit {

class Scope;

enum class Call : std::uint8_t {
  all,
  any,
  exclusive_or,
  negation,
  implies,
  nand,
  nor,
  if_then_else,
  equivalent,
  exactly_one,
  at_most_one,
  // These start with a bound.
  exactly,
  at_most,
  at_least,
};

constexpr bool has_bound(Call call) { return call >= Call::exactly; }

/// The call of this name, in which letter case and underscores do not count.
std::optional<Call> call_named(std::string_view name);

/// How many items the call must have, if that is fixed.
std::optional<std::size_t> item_count_of(Call call);

/// What a token is that starts with a call's name.
enum class CallReading {
  call,
  symbol,
  doubtful_symbol,  ///< It looks like a call, but has a wrong bound or number of items.
};

/// `token` is a name or a keyword, in a text that goes on. Null stands for an empty scope.
CallReading reading_of(std::string_view token, const Scope* scope);

Formula::Node add_call(Formula& formula, Call call, std::int64_t bound,
                       std::span<const Formula::Node> items);

/// A look ahead through a call. An item's loop comes after it, but its variables must be known
/// first; and `[a | b]` is a list or an operand by what follows it.
class CallSurvey {
 public:
  CallSurvey() = default;
  /// From a bracket in the lexer's text to its end.
  CallSurvey(Lexer lexer, const char* bracket);

  /// The `for` of the item that follows this bracket or comma; null if it has none.
  const char* loop_after(const char* delimiter) const;
  /// Whether the bracket is all of its item.
  bool is_list(const char* bracket) const;
  /// Whether the outermost bracket has a comma, a loop or a list, as no operand could.
  bool has_items() const { return has_items_; }

 private:
  struct Delimiter {
    const char* loop = nullptr;
    bool is_list = false;
  };

  std::unordered_map<const char*, Delimiter> delimiters_;
  bool has_items_ = false;
};

}  // namespace satkit
