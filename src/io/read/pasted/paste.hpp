#pragma once

#include <vector>

#include "io/read/source.hpp"

namespace satkit {

/// Turns the notation of handouts and notebooks into ours, and takes the labels off sentences.
/// Messages still show the text as it was written. Places in the source from before are void.
/// Returns whether the text has a turnstile.
bool translate_pasted(Source& source);

/// One of its stages: commands, the wrappers of formulas, and indices in braces.
std::vector<Edit> translate_latex(Source& source);

}  // namespace satkit
