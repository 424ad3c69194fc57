#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/read/source.hpp"
#include "satkit/read.hpp"

namespace satkit {

/// What a line would be in a DIMACS file.
enum class DimacsLine {
  comment,   ///< Or blank.
  header,    ///< `p` and a kind of problem, whether or not it is ours.
  clause,    ///< Ends with an integer and a 0, whatever comes before.
  integers,  ///< Nothing but integers, and not a `clause`.
  other,
};

DimacsLine classify_dimacs_line(const char* line);

struct DimacsHeader {
  const char* at = nullptr;
  std::uint64_t variables = 0;
  std::uint64_t clauses = 0;
  std::string_view third_number;  ///< In a file for projected counting, how many are shown.
};

/// Reads `p cnf VARIABLES CLAUSES`, and moves `at` past it.
DimacsHeader read_dimacs_header(Source& source, const char*& at);

enum class ClauseEnd { zero, zero_or_line_end };

/// The clauses of a DIMACS text, and what tells whether they are the ones that were meant.
struct DimacsScan {
  KB kb;
  std::optional<DimacsHeader> header;
  /// The indices of the clauses of `kb` that stood after an `x`, and so are parity constraints.
  std::vector<std::size_t> parities;
  /// An empty clause after all others, which is not yet in `kb`.
  const char* last_lone_zero = nullptr;
  /// The first empty clause that shares its line.
  const char* crowded_zero = nullptr;
  const char* first_padded_number = nullptr;
  /// The end of the first line that leaves a clause without its 0.
  const char* first_open_line_end = nullptr;
  /// Whether some clause starts on a line where another ends. Only known for `zero_or_line_end`.
  bool shares_lines = false;
  bool has_zero = false;
  bool has_late_header = false;
  bool lacks_last_zero = false;
};

/// Reads clauses from `start` to the end of the text. `header` is the one before `start`, and
/// `streamed` has the clauses of the source's gap.
DimacsScan scan_dimacs(Source& source, const char* start, std::optional<DimacsHeader> header,
                       ClauseEnd clause_end, KB streamed = {});

// What other programs keep in the comments of a DIMACS file.

/// Whether some comment asks for a projected count.
bool has_projection_comment(Source& source);

/// What `c t`, `c p show`, `c p weight`, `c ind`, `c weights` and `c MUST MULTIPLY BY` say.
CountingRules read_counting_comments(Source& source, const std::optional<DimacsHeader>& header,
                                     const Symbols& symbols);

/// Gives the symbols the aliases of a table of lines such as `c 1 Root`, if there is one.
/// `context` has the symbols of the KB that the file is to join, if any.
void read_name_comments(Source& source, KB& kb, const Symbols* context);

}  // namespace satkit
