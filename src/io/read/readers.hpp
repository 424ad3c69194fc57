#pragma once

#include <string_view>
#include <vector>

#include "io/read/kb_builder.hpp"
#include "io/read/lexer.hpp"
#include "io/read/source.hpp"
#include "satkit/kb.hpp"
#include "satkit/read.hpp"

namespace satkit {

/// Fails if the text starts as some other kind of file does.
void refuse_foreign_text(const Source& source);

bool looks_like_dimacs(Source& source);

/// The format of a part of the source that is not DIMACS.
InputFormat detect_format(Source& source, std::string_view text, const Setting& setting);

/// The parts of a text that may have TELL and ASK sections, or premises `|=` a query.
struct Sections {
  std::string_view told;
  std::vector<std::string_view> asked;
  bool has_turnstile = false;
};

Sections find_sections(Source& source, bool has_turnstile);

/// The start of a stream. If that is DIMACS, its first run of tidy lines is read piece by piece and
/// left out of the text, which in most files is all but the header and the last clause.
struct StreamedStart {
  Bytes text;
  Gap gap;
  KB streamed;  ///< The clauses of the gap.
};

StreamedStart stream_dimacs(ByteStream& stream, const Limits& limits);

/// `streamed` has the clauses of the source's gap.
Document read_dimacs(Source& source, KB streamed, const ReadOptions& options,
                     const Symbols* context);

/// How sure it is that a text is meant as clause lines, which nearly any words could be.
enum class Certainty {
  guessed,
  chosen,   ///< By the user.
  written,  ///< By our writer, so every word is a name.
};

void read_clause_lines(Lexer lexer, KbBuilder& builder, Certainty certainty);
void read_infix(Lexer lexer, KbBuilder& builder);
void read_sexpr(Lexer lexer, KbBuilder& builder);
void read_list(Lexer lexer, KbBuilder& builder);

}  // namespace satkit
