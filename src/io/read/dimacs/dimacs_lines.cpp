#include <array>
#include <utility>

#include <fmt/format.h>

#include "io/read/dimacs/dimacs.hpp"
#include "io/read/lines.hpp"
#include "satkit/kb.hpp"

namespace satkit {
namespace {

constexpr auto problem_kinds = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"cnf", "CNF"},
    {"wcnf", "weighted CNF (MaxSAT)"},
    {"gcnf", "group CNF"},
    {"knf", "CNF with cardinality constraints"},
    {"cnf+", "CNF with cardinality constraints"},
    {"inccnf", "incremental CNF"},
    {"dnf", "disjunctive normal form"},
    {"sat", "the DIMACS formula syntax"},
    {"edge", "a graph"},
    {"col", "a graph"},
});

std::string_view describe_problem(std::string_view kind) {
  for (const auto& [word, description] : problem_kinds) {
    if (is_word(kind, word)) return description;
  }
  return {};
}

// `p` and `cnf` are good names, so a number must follow them.
bool is_header_line(const char* at) {
  if (!is_word(take_word(at), "p")) return false;
  const std::string_view kind = take_word(at);
  const std::string_view first = take_word(at);
  if (kind == "inccnf") return true;
  if (first.empty() || !(is_digit(first.front()) || is_integer(first))) return false;
  return !describe_problem(kind).empty() ||
         (kind.size() > 2 && is_digits(first) && is_digits(take_word(at)));
}

std::uint64_t read_count(Source& source, const char*& at, std::string_view what,
                         std::uint64_t limit) {
  const char* const start = at = skip_blanks(at);
  while (is_digit(*at)) ++at;
  if (at == start || !(is_blank(*at) || is_line_end(*at) || *at == ',' || starts_comment(at))) {
    source.fail(start, fmt::format("the header needs the number of {} here: "
                                   "'p cnf VARIABLES CLAUSES'",
                                   what));
  }
  const std::uint64_t count = saturated_value({start, at});
  if (count > limit) {
    source.fail(start, fmt::format("the header is past the limit of {} {}", limit, what));
  }
  return count;
}

}  // namespace

DimacsLine classify_dimacs_line(const char* line) {
  const char* at = skip_blanks(line);
  if (is_line_end(*at) || to_lower(*at) == 'c' || *at == '%' || starts_comment(at)) {
    return DimacsLine::comment;
  }
  if (is_header_line(at)) return DimacsLine::header;
  bool all_integers = true;
  std::string_view last;
  std::string_view last_but_one;
  for (auto word = take_word(at); !word.empty(); word = take_word(at)) {
    if (starts_comment(place_of(word)) || (last == "0" && is_word(word, "c"))) break;
    if (word.find('"') != word.npos) return DimacsLine::other;
    all_integers = all_integers && is_integer(word);
    last_but_one = std::exchange(last, word);
  }
  if (last == "0" && is_integer(last_but_one)) return DimacsLine::clause;
  return all_integers ? DimacsLine::integers : DimacsLine::other;
}

DimacsHeader read_dimacs_header(Source& source, const char*& at) {
  DimacsHeader header{.at = take_word(at).data()};
  const std::string_view kind = take_word(at);
  if (!is_word(kind, "cnf")) {
    const std::string_view description = describe_problem(kind);
    source.fail(place_of(kind),
                fmt::format("{} is {}, and only 'p cnf' is read", quoted_text({header.at, at}),
                            description.empty() ? "another format" : description));
  }
  header.variables = read_count(source, at, "variables", max_variables);
  if (at = skip_blanks(at); *at == ',') source.warn("header comma", at++, "a comma in the header");
  header.clauses = read_count(source, at, "clauses", max_literals);

  // A file that lost its line ends has its clauses here, but two dialects have one more number.
  const char* rest = at;
  const std::string_view extra = take_word(rest);
  if (is_integer(extra)) {
    while (is_integer(word_at(rest)) && word_at(rest) != "0") take_word(rest);
    if (word_at(rest) == "0") {
      source.warn("header line", place_of(extra), "clauses start on the header's line");
    } else if (is_digits(extra) && rest == place_of(extra) + extra.size() &&
               has_projection_comment(source)) {
      header.third_number = take_word(at);
    } else if (extra == "0" && header.clauses > 1) {
      source.warn("header line", place_of(extra), "a 0 ends the header; it is no clause");
      take_word(at);
    } else {
      source.fail(place_of(extra), "a third number in the header: weighted CNF (wcnf) is not read");
    }
  }
  return header;
}

}  // namespace satkit
