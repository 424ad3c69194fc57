#pragma once

#include <string_view>
#include <vector>

#include "satkit/symbols.hpp"

namespace satkit {

/// Whether the name fits the pattern, in which `*` stands for any text and blanks do not count.
/// Within brackets a `*` keeps to one index, so `P[1,*]` does not fit `P[1,2,3]`, but `P*` does.
bool fits_pattern(std::string_view name, std::string_view pattern);

/// The user's symbols that fit, in the order of output. A plain name is a pattern, and a stem such
/// as `P` that is no symbol stands for all of `P[...]`. Throws `Error` if there are none.
std::vector<Variable> matching_symbols(const Symbols& symbols, std::string_view pattern);

/// `P[1,a]` or `P(1,a)` in its parts. Any other name is all stem.
struct IndexedName {
  std::string_view stem;
  std::vector<std::string_view> indices;
};
IndexedName split_indices(std::string_view name);

}  // namespace satkit
