#pragma once

#include <string>
#include <vector>

#include "satkit/kb.hpp"

namespace satkit {

/// The KB's passages as they were written, and its other sentences, in their order; then its
/// objectives.
std::vector<std::string> statements_of(const KB& kb);

}  // namespace satkit
