#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "satkit/read.hpp"

namespace satkit {

/// Receives a text piece by piece.
using TextSink = std::function<void(std::string_view)>;

/// Writes the KB so that it reads back to the same meaning. `dimacs`, `symbolic` and `list` give
/// its clauses, `infix` and `sexpr` its sentences. Throws `Error`, before anything is written, if
/// the format cannot spell one of its names.
///
/// Only `infix` has objectives as they are. `wcnf` and `opb` have one whole-numbered cost that
/// ranks the models alike, and throw `Error` if its weights overflow. The others leave them out.
void write_kb(const KB& kb, InputFormat format, const TextSink& sink);
std::string to_text(const KB& kb, InputFormat format);

}  // namespace satkit
