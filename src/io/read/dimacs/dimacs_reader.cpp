// DIMACS as a whole: the preamble, the choice of repair, and the header against the clauses.

#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/read/dimacs/dimacs.hpp"
#include "io/read/lines.hpp"
#include "io/read/notes.hpp"
#include "io/read/readers.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

struct Preamble {
  std::optional<DimacsHeader> header;
  const char* end = nullptr;
};

const char* skip_comment_lines(Source& source, const char* at) {
  while (*at != '\0' && classify_dimacs_line(at) == DimacsLine::comment) {
    at = next_line(at);
    source.pace(1);
  }
  return at;
}

// Whether text above the header is sure to hold no clause.
bool is_title(const char* line) {
  if (classify_dimacs_line(line) != DimacsLine::other || *skip_blanks(line) == '<') return false;
  const std::string_view first = take_word(line);
  return !is_integer(first) || !is_integer(word_at(line));
}

bool repeats_header(Source& source, const char*& at, const DimacsHeader& header) {
  const char* next = at;
  while (to_lower(*skip_blanks(next)) == 'c' || *skip_blanks(next) == '\n') next = next_line(next);
  if (classify_dimacs_line(next) != DimacsLine::header) return false;
  const DimacsHeader second = read_dimacs_header(source, next);
  if (second.variables != header.variables || second.clauses != header.clauses) return false;
  source.warn("header twice", second.at, "the header is repeated");
  at = next;
  return true;
}

Preamble read_preamble(Source& source) {
  const char* const first = skip_comment_lines(source, source.begin());
  const char* at = first;
  while (is_title(at)) at = skip_comment_lines(source, next_line(at));
  if (classify_dimacs_line(at) != DimacsLine::header) return {std::nullopt, first};
  for (const char* title = first; title < at;
       title = skip_comment_lines(source, next_line(title))) {
    source.warn("title", skip_blanks(title), "text above the header is taken as a comment");
  }
  const DimacsHeader header = read_dimacs_header(source, at);
  while (repeats_header(source, at, header)) source.pace(1);
  return {header, at};
}

std::size_t clauses_found(const DimacsScan& scan) {
  return scan.kb.clause_count() + (scan.last_lone_zero != nullptr ? 1 : 0);
}

// Line ends close clauses where the zeros give too few and the header counts the lines exactly.
void repair_missing_zeros(Source& source, const Preamble& preamble, DimacsScan& scan) {
  const std::uint64_t declared = scan.header->clauses;
  if (scan.kb.clause_count() >= declared || scan.first_open_line_end == nullptr) return;
  KB streamed;
  for (std::size_t index = 0; index < source.gap().line_count; ++index) {
    streamed.add_clause(scan.kb[index], source.gap().first_line + index);
    source.pace(scan.kb[index].size());
  }
  DimacsScan by_line = scan_dimacs(source, preamble.end, preamble.header,
                                   ClauseEnd::zero_or_line_end, std::move(streamed));
  if (by_line.kb.clause_count() == scan.kb.clause_count()) return;
  const bool lines_fit =
      clauses_found(by_line) == declared || by_line.kb.clause_count() == declared;
  if (lines_fit && !by_line.shares_lines && clauses_found(scan) < declared) {
    source.warn("missing zeros", scan.first_open_line_end,
                "no 0 ends this line; as the header counts the lines, each is read as a clause");
    scan = std::move(by_line);
  } else if (lines_fit && !by_line.shares_lines) {
    source.warn("missing zeros", scan.first_open_line_end,
                "the file's last 0 is read as an empty clause; is a 0 missing here instead?");
  } else if (!scan.has_zero) {
    source.fail(scan.first_open_line_end,
                fmt::format("no 0 ends any clause, and the header declares {} clauses but {} lines "
                            "follow",
                            declared, by_line.kb.clause_count()));
  }
}

void settle_last_zero(Source& source, DimacsScan& scan) {
  const char* const zero = std::exchange(scan.last_lone_zero, nullptr);
  if (zero == nullptr) return;
  if (scan.header && scan.kb.clause_count() >= scan.header->clauses) {
    source.warn("stray zero", zero, "a lone 0 after all declared clauses is taken as no clause");
    if (scan.crowded_zero == zero) scan.crowded_zero = nullptr;
  } else {
    scan.kb.add_clause({}, source.line_of(zero));
  }
}

// Where the header does not vouch for the clauses, an empty one may be a slip that decides all.
std::string remark_on_empty_clause(const Source& source, const DimacsScan& scan) {
  if (scan.crowded_zero != nullptr) {
    source.fail(scan.crowded_zero,
                "this 0 would be an empty clause, which the header does not count; variables are "
                "numbered from 1");
  }
  for (std::size_t index = 0; index < scan.kb.clause_count(); ++index) {
    if (!scan.kb[index].empty()) continue;
    return fmt::format("; the 0 on line {} is an empty clause, so there is no model",
                       scan.kb.sentence(index).line);
  }
  return "";
}

void check_clause_count(Source& source, const DimacsScan& scan) {
  const DimacsHeader& header = *scan.header;
  const std::size_t found = scan.kb.clause_count();
  // Some writers count XOR lines, and some do not.
  if (found == header.clauses || found - scan.parities.size() == header.clauses) {
    if (scan.has_late_header) source.warn("late header", header.at, "the header follows clauses");
    return;
  }
  std::string cause =
      fmt::format("the header declares {} clauses, but the file has {}", header.clauses, found);
  if (scan.has_late_header) source.fail(header.at, cause + ", some of them above the header");
  if (found > header.clauses) {
    cause += "; all are read";
  } else if (scan.first_open_line_end != nullptr && !scan.lacks_last_zero) {
    cause += fmt::format("; it may be cut short, or line {} may lack its 0",
                         source.line_of(scan.first_open_line_end));
  } else {
    cause += "; it may be cut short";
  }
  source.warn("clause count", header.at, cause + remark_on_empty_clause(source, scan));
}

void check_variable_count(Source& source, DimacsScan& scan) {
  const DimacsHeader& header = *scan.header;
  if (scan.kb.variable_count() > header.variables) {
    source.warn("variable count", header.at,
                fmt::format("the header declares {} variables, but variable {} is used",
                            header.variables, scan.kb.variable_count()));
  }
  scan.kb.symbols().extend_to(header.variables);
}

void read_without_header(Source& source, const Preamble& preamble, DimacsScan& scan) {
  if (!scan.has_zero) {
    scan = scan_dimacs(source, preamble.end, std::nullopt, ClauseEnd::zero_or_line_end);
  }
  settle_last_zero(source, scan);
  if (scan.kb.clause_count() == 0) return;
  std::string cause = scan.has_zero ? "no 'p cnf' header; read as DIMACS, where 0 ends a clause"
                                    : "no 'p cnf' header and no 0; each line is read as a clause";
  source.warn("no header", skip_blanks(preamble.end), cause + remark_on_empty_clause(source, scan));
}

Formula parity_of(ClauseView literals) {
  Formula formula;
  std::vector<Formula::Node> operands;
  for (const Literal literal : literals) operands.push_back(formula.add_literal(literal));
  if (operands.size() > 1) formula.add(Connective::exclusive_or, operands);
  return formula;
}

// This waits until all variables are known, since helpers are numbered after them.
KB with_parities(Source& source, const KB& scanned, std::span<const std::size_t> parities) {
  KB kb(scanned.symbols());
  for (std::size_t index = 0; index < scanned.clause_count(); ++index) {
    const std::size_t line = scanned.sentence(index).line;
    const std::size_t literals_before = kb.literal_count();
    if (!parities.empty() && parities.front() == index) {
      tell(kb, parity_of(scanned[index]), line);
      parities = parities.subspan(1);
    } else {
      kb.add_clause(scanned[index], line);
    }
    source.pace(16 * (1 + kb.literal_count() - literals_before));
  }
  return kb;
}

}  // namespace

Document read_dimacs(Source& source, KB streamed, const ReadOptions& options,
                     const Symbols* context) {
  const Preamble preamble = read_preamble(source);
  DimacsScan scan =
      scan_dimacs(source, preamble.end, preamble.header, ClauseEnd::zero, std::move(streamed));
  if (scan.header) {
    repair_missing_zeros(source, preamble, scan);
    settle_last_zero(source, scan);
    check_clause_count(source, scan);
    check_variable_count(source, scan);
  } else {
    read_without_header(source, preamble, scan);
  }
  if (scan.first_padded_number != nullptr) {
    source.warn("padded", scan.first_padded_number,
                "a number starts with 0, and is read as one literal");
  }
  Document document{std::move(scan.kb), InputFormat::dimacs};
  KB& kb = document.kb;
  name_noted_variables(source, kb);
  read_name_comments(source, kb, context);
  try {
    if (options.counting)
      kb.symbols().counting() = read_counting_comments(source, scan.header, kb.symbols());
  } catch (const InputError& error) {
    if (!options.counting_is_optional || options.strict) throw;
    Diagnostic warning = error.diagnostic();
    warning.severity = Diagnostic::Severity::warning;
    warning.cause += "; all comments that say what to count are passed over";
    document.warnings.push_back(std::move(warning));
  }
  if (!scan.parities.empty()) kb = with_parities(source, kb, scan.parities);
  return document;
}

}  // namespace satkit
