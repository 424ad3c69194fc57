#include <array>
#include <utility>

#include <fmt/format.h>

#include "io/read/dimacs/dimacs.hpp"
#include "io/read/dimacs/tidy_lines.hpp"
#include "io/read/lines.hpp"

namespace satkit {
namespace {

constexpr auto foreign_line_starts = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"a e", "starts a line of quantifiers: QDIMACS is another format"},
    {"h", "marks a hard clause: weighted CNF (wcnf) is another format"},
    {"w", "starts a weight in Cachet's format; write 'c p weight LITERAL WEIGHT 0' instead"},
    {"vp", "starts a projection in an older format; write 'c p show' instead"},
    {"s v", "starts a line of a solver's answer, not of a problem"},
});

std::string explain_word(std::string_view word, bool starts_line) {
  const std::string shown = quoted_text(word);
  for (const auto& [words, advice] : foreign_line_starts) {
    if (starts_line && is_listed(word, words)) return fmt::format("{} {}", shown, advice);
  }
  if (word.find_first_of(",;") != word.npos) {
    return shown + " is not a number; only spaces stand between DIMACS literals";
  }
  return shown + " is not a number, as a DIMACS literal must be";
}

class DimacsScanner {
 public:
  DimacsScanner(Source& source, const char* start, std::optional<DimacsHeader> header,
                ClauseEnd clause_end, KB streamed)
      : source_(source), at_(start), line_(source.line_of(start)), clause_end_(clause_end) {
    scan_.header = header;
    scan_.kb = std::move(streamed);
    scan_.has_zero = scan_.kb.clause_count() > 0;
    if (header) reserve_clauses(scan_.kb, *header, static_cast<std::size_t>(source.end() - start));
  }

  DimacsScan scan() && {
    while (*at_ != '\0') {
      if (clause_end_ == ClauseEnd::zero && !scan_.last_lone_zero) take_tidy_clauses();
      take_anything();
    }
    if (size_ != 0) {
      scan_.lacks_last_zero = true;
      end_clause();
    }
    return std::move(scan_);
  }

 private:
  void take_tidy_clauses() {
    if (size_ == 0) first_line_ = line_;
    for (;; at_ += 2) {
      at_ = take_tidy_literals(at_, literals_, size_);
      if (size_ == 0 || !is_tidy_end(at_)) return;
      scan_.kb.add_clause({literals_.data(), size_}, first_line_);
      source_.pace(std::exchange(size_, 0));
      scan_.has_zero = true;
      first_line_ = ++line_;
    }
  }

  void take_anything() {
    const char* const start = at_;
    if (is_blank(*at_)) {
      at_ = skip_blanks(at_);
    } else if (*at_ == '\n') {
      take_line_end();
    } else if (starts_dimacs_comment()) {
      at_ = line_end(at_);
    } else if (*at_ == '%') {
      take_end_mark();
    } else if (is_word(word_at(at_), "p")) {
      take_header();
    } else if (starts_parity()) {
      take_parity_mark();
    } else if (*at_ != '\0') {
      take_number();
    }
    source_.pace(static_cast<std::size_t>(at_ - start));
  }

  bool starts_dimacs_comment() const {
    if (to_lower(*at_) != 'c') return starts_comment(at_);
    return source_.starts_line(at_) || word_at(at_).size() == 1;
  }

  // CryptoMiniSat's `x1 -2 3 0`, or `x 1 -2 3 0`.
  bool starts_parity() const {
    return *at_ == 'x' && source_.starts_line(at_) && is_integer(word_at(at_ + 1));
  }

  void take_parity_mark() {
    if (size_ != 0)
      source_.fail(at_, "an XOR line starts, but no 0 has ended the clause before it");
    if (word_at(at_ + 1) == "0") source_.fail(at_, "an XOR line needs a literal");
    add_held_empty_clause();
    scan_.parities.push_back(scan_.kb.clause_count());
    ++at_;
  }

  void take_line_end() {
    if (size_ != 0 && !scan_.first_open_line_end) scan_.first_open_line_end = at_;
    if (size_ != 0 && clause_end_ == ClauseEnd::zero_or_line_end) {
      end_clause();
      awaits_zero_ = true;
    }
    ++at_;
    if (++line_ == source_.gap().first_line) line_ += source_.gap().line_count;
  }

  // SATLIB's files end with a "%" and a "0".
  void take_end_mark() {
    const char* const mark = at_++;
    if (classify_dimacs_line(at_) == DimacsLine::other) at_ = line_end(at_);
    for (bool seen_zero = false; *at_ != '\0'; at_ = next_line(at_)) {
      if (word_at(at_) == "0" && !std::exchange(seen_zero, true)) take_word(at_);
      if (classify_dimacs_line(at_) != DimacsLine::comment) {
        source_.fail(skip_blanks(at_), fmt::format("the '%' on line {} ends the clauses, but more "
                                                   "follows it",
                                                   source_.line_of(mark)));
      }
      source_.pace(1);
    }
  }

  void take_header() {
    const char* const start = at_;
    if (scan_.header) {
      source_.fail(start, fmt::format("a second header, after that of line {}: are two files "
                                      "joined?",
                                      source_.line_of(scan_.header->at)));
    }
    scan_.header = read_dimacs_header(source_, at_);
    scan_.has_late_header = true;
  }

  void take_number() {
    const char* const start = at_;
    const bool negative = *at_ == '-';
    if (negative || *at_ == '+') ++at_;
    const char* const digits = at_;
    while (is_digit(*at_)) ++at_;
    if (at_ == digits || !(is_blank(*at_) || is_line_end(*at_) || starts_comment(at_))) {
      source_.fail(start, explain_word(word_at(start), source_.starts_line(start)));
    }
    const std::uint64_t value = saturated_value({digits, at_});
    if (value > max_variables) {
      source_.fail(start, fmt::format("{} is past the limit of {} variables",
                                      quoted_text({start, at_}), max_variables));
    }
    if (value == 0) return take_zero(start);
    if (*digits == '0' && !scan_.first_padded_number) scan_.first_padded_number = start;
    add_literal(Literal(Variable(static_cast<std::uint32_t>(value - 1)), !negative));
  }

  void take_zero(const char* at) {
    if (at_ - at > 1) {
      source_.fail(at, quoted_text({at, at_}) + " is no literal: variables are numbered from 1");
    }
    scan_.has_zero = true;
    if (std::exchange(awaits_zero_, false)) return;
    if (size_ != 0) return end_clause();
    add_held_empty_clause();
    scan_.last_lone_zero = at;
    lone_zero_line_ = line_;
    if (!scan_.crowded_zero && (!source_.starts_line(at) || is_integer(word_at(at_)))) {
      scan_.crowded_zero = at;
    }
  }

  void add_literal(Literal literal) {
    add_held_empty_clause();
    awaits_zero_ = false;
    if (size_ == 0) {
      first_line_ = line_;
      scan_.shares_lines = scan_.shares_lines || line_ == last_closed_line_;
    }
    if (size_ == literals_.size()) literals_.resize(2 * size_);
    literals_[size_++] = literal;
  }

  void end_clause() {
    scan_.kb.add_clause({literals_.data(), std::exchange(size_, 0)}, first_line_);
    last_closed_line_ = line_;
  }

  void add_held_empty_clause() {
    if (std::exchange(scan_.last_lone_zero, nullptr)) scan_.kb.add_clause({}, lone_zero_line_);
  }

  Source& source_;
  const char* at_;
  std::size_t line_;
  ClauseEnd clause_end_;
  DimacsScan scan_;

  std::vector<Literal> literals_ = std::vector<Literal>(64);  // The open clause is at its start.
  std::size_t size_ = 0;
  std::size_t first_line_ = 0;
  std::size_t lone_zero_line_ = 0;
  std::size_t last_closed_line_ = 0;
  bool awaits_zero_ = false;  // A line end closed the last clause, so a 0 now is still its own.
};

}  // namespace

DimacsScan scan_dimacs(Source& source, const char* start, std::optional<DimacsHeader> header,
                       ClauseEnd clause_end, KB streamed) {
  return DimacsScanner(source, start, header, clause_end, std::move(streamed)).scan();
}

}  // namespace satkit
