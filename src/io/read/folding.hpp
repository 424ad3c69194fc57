#pragma once

#include <string>

namespace satkit {

/// Sets `folded` to what the name shares with those that a person would take for the same. It drops
/// the letter case of words, separators, styles, how accents are composed, the shape of brackets,
/// leading zeros in indices, and the difference of Greek and Cyrillic twins from Latin letters.
void fold_name(const std::string& name, std::u32string& folded);

/// What follows the name in a message that sets it beside another, which may look the same.
std::string contrast(const std::string& name, const std::string& other);

/// Whether a bar runs over all of the name. In a word such as Tōkyō it is an accent.
bool has_bar(const std::string& name);

}  // namespace satkit
