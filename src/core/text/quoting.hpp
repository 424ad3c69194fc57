#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "satkit/symbols.hpp"

namespace satkit {

// A symbol has one name, which JSON shows: `Cruise Control`, or `on["Ann Lee",3]`. It has no outer
// quotes, and a word in an index has quotes just if it needs them. Text shows its spelling, which
// reads back as that name.

/// Whether it has only ASCII letters, digits and underscores.
bool is_simple_word(std::string_view text);

/// Whether all of the text is one pair of quotes. It goes on up to a zero byte.
bool is_in_quotes(std::string_view text);
/// With a backslash before each quote and backslash.
std::string in_quotes(std::string_view text);
std::string without_quotes(std::string_view quoted);

/// Of the part in quotes that starts the text; 0 if none does.
std::size_t quoted_size(std::string_view text);

/// Adds a word to a name as one index.
void append_index(std::string& name, const std::string& word);

/// The name that a token spells.
std::string name_of(std::string_view token);

std::string spelling_of(std::string name);
/// The same, where a `let` must not take the name or an index for its own.
std::string spelling_of(Variable variable, const Symbols& symbols);
/// The same as a term of a sum, where it must not look like a value either.
std::string spelling_in_sum(Variable variable, const Symbols& symbols);
/// After a `-` if it is negative.
std::string spelling_of(Literal literal, const Symbols& symbols);

/// Its alias if it has one, else its name; empty for a helper.
std::string typed_name(const Symbols& symbols, Variable variable);

}  // namespace satkit
