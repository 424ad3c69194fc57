#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "satkit/symbols.hpp"

namespace satkit {

// Names as they are typed in options: with their quotes, or bare.

std::optional<Variable> find_typed(const Symbols& symbols, std::string_view text);
/// Throws `Error`, suggesting the nearest name, if there is no such symbol.
Variable typed_symbol(const Symbols& symbols, std::string_view text);

/// The user's symbols that fit, in the order of output. Throws `Error` if there are none. A `*`
/// stands for any text, but within brackets it keeps to one index, so `P[1,*]` does not fit
/// `P[1,2,3]` and `P*` does. A name is a pattern, and a stem such as `P` that is no symbol stands
/// for all of `P[...]`. The number of a symbol with an alias counts only if no name fits.
std::vector<Variable> matching_symbols(const Symbols& symbols, std::string_view pattern);

}  // namespace satkit
