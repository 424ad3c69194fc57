// Weighted CNF, in the MaxSAT Evaluations' forms of before 2022 and since.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/read/costs/costs.hpp"
#include "io/read/dimacs/dimacs.hpp"
#include "io/read/lines.hpp"
#include "io/read/notes.hpp"

namespace satkit {
namespace {

bool is_wcnf_comment(const char* line) {
  line = skip_blanks(line);
  return is_line_end(*line) || to_lower(*line) == 'c' || starts_comment(line);
}

bool has_wcnf_name(std::string_view name) {
  name = name.substr(name.rfind('/') + 1);
  for (std::size_t dot = name.find('.'); dot != name.npos; dot = name.find('.', dot + 1)) {
    const std::string_view rest = name.substr(dot + 1);
    const std::size_t end = std::min(rest.find('.'), rest.size());
    if (!is_word(rest.substr(0, end), "wcnf")) continue;
    if (end == rest.size() || is_listed_word(rest.substr(end + 1), "gz xz bz2 zst lzma txt"))
      return true;
  }
  return false;
}

// `h 1 -2 0`
bool is_hard_line(const char* at) {
  if (take_word(at) != "h") return false;
  std::string_view last;
  while (last != "0" && is_integer(word_at(at))) last = take_word(at);
  return last == "0";
}

class WcnfReader {
 public:
  explicit WcnfReader(Source& source) : source_(source), at_(source.begin()) {}

  KB read() && {
    for (skip_comments(); *at_ != '\0'; skip_comments()) {
      to_lower(*at_) == 'p' ? read_header() : read_clause();
    }
    if (header_ != nullptr) check_header();
    kb_.symbols().extend_to(declared_variables_);
    kb_.add_objective(std::move(wishes_));
    return std::move(kb_);
  }

 private:
  void skip_comments() {
    while (*at_ != '\0' && is_wcnf_comment(at_)) {
      at_ = next_line(at_);
      source_.pace(64);
    }
    at_ = skip_blanks(at_);
  }

  std::uint64_t read_number(std::string_view what, std::uint64_t limit) {
    const std::string_view word = take_word(at_);
    if (!is_digits(word)) {
      source_.fail(place_of(word),
                   fmt::format("{} is needed here, as a whole number from 0, not {}", what,
                               quoted_text(word)));
    }
    const std::uint64_t number = saturated_value(word);
    if (number > limit || (number == UINT64_MAX && word != "18446744073709551615")) {
      source_.fail(place_of(word), fmt::format("{} is past the limit of {}", what, limit));
    }
    return number;
  }

  void read_header() {
    if (header_ != nullptr || clause_count_ != 0) {
      source_.fail(at_, "a header comes once, before all clauses");
    }
    header_ = at_;
    if (!is_word(take_word(at_), "p") || !is_word(take_word(at_), "wcnf")) {
      source_.fail(header_, "the header of weighted CNF is 'p wcnf VARIABLES CLAUSES TOP'");
    }
    declared_variables_ = read_number("the number of variables", max_variables);
    declared_clauses_ = read_number("the number of clauses", max_literals);
    if (!is_wcnf_comment(at_)) top_ = read_number("the top weight", UINT64_MAX);
    if (!is_wcnf_comment(at_)) source_.fail(skip_blanks(at_), "the header goes on past its end");
  }

  void read_clause() {
    const char* const start = at_;
    const std::size_t line = source_.line_of(start);
    std::optional<std::uint64_t> weight;
    if (word_at(at_) == "h") {
      take_word(at_);
    } else {
      weight = read_number("a weight or 'h'", UINT64_MAX);
    }
    read_literals(start);
    ++clause_count_;
    source_.pace(static_cast<std::size_t>(at_ - start), {clause_count_, "clauses read"});
    if (!weight || (top_ && weight >= top_)) return kb_.add_clause(literals_, line);
    if (*weight > INT64_MAX) source_.fail(start, "a weight is past the limit of 2^63 - 1");
    try {
      wishes_.add({static_cast<std::int64_t>(*weight)}, literals_, line);
    } catch (const Error& error) {
      source_.fail(start, error.what());
    }
  }

  // A clause keeps to its line, or else a lost 0 would make the next weight a literal.
  void read_literals(const char* start) {
    literals_.clear();
    for (std::string_view word = take_word(at_); word != "0"; word = take_word(at_)) {
      if (word.empty()) source_.fail(start, "no 0 ends this clause on its line");
      const bool is_negative = word.front() == '-';
      const std::string_view digits = word.substr(is_negative || word.front() == '+' ? 1 : 0);
      const std::uint64_t number = is_digits(digits) ? saturated_value(digits) : 0;
      if (number == 0) source_.fail(place_of(word), quoted_text(word) + " is no literal");
      if (number > max_variables) {
        source_.fail(place_of(word), fmt::format("{} is past the limit of {} variables",
                                                 quoted_text(word), max_variables));
      }
      highest_ = std::max(highest_, number);
      literals_.emplace_back(Variable(static_cast<std::uint32_t>(number - 1)), !is_negative);
    }
  }

  void check_header() {
    if (clause_count_ != declared_clauses_) {
      source_.warn(
          "clause count", header_,
          fmt::format("the header declares {} clauses, but the file has {}; {}", declared_clauses_,
                      clause_count_,
                      clause_count_ > declared_clauses_ ? "all are read" : "it may be cut short"));
    }
    if (highest_ > declared_variables_) {
      source_.warn("variable count", header_,
                   fmt::format("the header declares {} variables, but variable {} is used",
                               declared_variables_, highest_));
    }
  }

  Source& source_;
  const char* at_;
  KB kb_;
  Objective wishes_{Objective::Kind::wishes};
  std::vector<Literal> literals_;
  const char* header_ = nullptr;
  std::optional<std::uint64_t> top_;
  std::uint64_t declared_variables_ = 0;
  std::uint64_t declared_clauses_ = 0;
  std::uint64_t clause_count_ = 0;
  std::uint64_t highest_ = 0;
};

}  // namespace

bool looks_like_wcnf(Source& source) {
  for (const char* line = source.begin(); *line != '\0'; line = next_line(line)) {
    source.pace(64);
    if (is_wcnf_comment(line)) continue;
    if (is_hard_line(line)) return true;
    const char* at = line;
    const std::string_view first = take_word(at);
    if (classify_dimacs_line(line) == DimacsLine::header) return is_word(word_at(at), "wcnf");
    if (!is_digits(first)) return is_integer(first) && has_wcnf_name(source.name());
  }
  return has_wcnf_name(source.name());
}

Document read_wcnf(Source& source, const Symbols* context) {
  KB kb = WcnfReader(source).read();
  name_noted_variables(source, kb);
  read_name_comments(source, kb, context);
  return {std::move(kb), InputFormat::wcnf};
}

}  // namespace satkit
