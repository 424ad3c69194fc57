#pragma once

#include <optional>
#include <string_view>

#include "io/read/kb_builder.hpp"
#include "satkit/read.hpp"

namespace satkit {

// Our writers keep what a format cannot say in comments at the top of the file:
//
//   c satkit symbol 1 rain      # satkit format symbolic
//   c satkit helper 7           # satkit numbers 5
//                               # satkit symbol rain
//                               # satkit helper _h7
//                               # satkit alias 1 Root
//                               # satkit count pwmc
//                               # satkit show rain
//                               # satkit weight-true rain 0.2
//                               # satkit factor 2**5

inline constexpr std::string_view note_mark = "satkit";

std::optional<InputFormat> noted_format(Source& source);
/// Before a format other than DIMACS is read.
void declare_noted_symbols(Source& source, KbBuilder& builder);
/// After such a format is read.
CountingRules noted_counting(Source& source, const Symbols& symbols);
/// After DIMACS is read.
void name_noted_variables(Source& source, KB& kb);

}  // namespace satkit
