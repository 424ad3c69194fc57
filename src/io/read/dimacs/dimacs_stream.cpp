// A large DIMACS file is several times the size of its clauses, so what needs no second look is not
// kept. Anything out of the ordinary ends this, and is left to the reader that can explain it.

#include <algorithm>
#include <cstring>
#include <optional>
#include <string_view>
#include <vector>

#include "io/read/dimacs/tidy_lines.hpp"
#include "io/read/lines.hpp"
#include "io/read/readers.hpp"

namespace satkit {
namespace {

constexpr std::size_t piece_size = 1 << 18;

// Passes over comments that decoding would leave as they are.
const char* skip_plain_comments(const char* at) {
  while (*at == 'c' || *at == '\n') {
    const char* end = at;
    while ((*end >= ' ' && *end <= '~') || *end == '\t') ++end;
    if (*end != '\n') break;
    at = end + 1;
  }
  return at;
}

// Moves `at` to the next line, if this one is `p cnf VARIABLES CLAUSES` and no more.
std::optional<DimacsHeader> take_plain_header(const char*& at) {
  const char* next = at;
  if (take_word(next) != "p" || take_word(next) != "cnf") return std::nullopt;
  const std::string_view variables = take_word(next);
  const std::string_view clauses = take_word(next);
  next = skip_blanks(next);
  if (!is_digits(variables) || !is_digits(clauses) || *next != '\n') return std::nullopt;
  at = next + 1;
  return DimacsHeader{nullptr, saturated_value(variables), saturated_value(clauses)};
}

// The last clause of a run stays in the text, so that comments are still seen to follow clauses.
const char* take_tidy_lines(const char* line, StreamedStart& opening, Pacer& pacer) {
  std::vector<Literal> literals(64);
  while (true) {
    std::size_t size = 0;
    const char* end = take_tidy_literals(line, literals, size);
    while (size == literals.size()) {
      literals.resize(2 * size);
      end = take_tidy_literals(end, literals, size);
    }
    if (size == 0 || !is_tidy_end(end) || !(is_digit(end[2]) || end[2] == '-')) return line;
    opening.streamed.add_clause({literals.data(), size},
                                opening.gap.first_line + opening.gap.line_count++);
    if (pacer.should_stop(size, {opening.gap.line_count, "clauses read"})) throw Interrupted();
    line = end + 2;
  }
}

}  // namespace

StreamedStart stream_dimacs(ByteStream& stream, const Limits& limits) {
  StreamedStart opening{Bytes()};
  Bytes& text = opening.text;
  // Returns false at the end of the stream.
  const auto read_piece = [&] {
    std::size_t count = 1;
    for (const std::size_t enough = text.size() + piece_size; count > 0 && text.size() < enough;) {
      count = stream.read(text.room(piece_size).first(enough - text.size()));
      text.resize(text.size() + count);
    }
    return count > 0;
  };
  bool has_more = read_piece();
  const char* at = skip_plain_comments(text.data());
  const std::optional<DimacsHeader> header = take_plain_header(at);
  if (!header) return opening;
  const auto kept = static_cast<std::size_t>(skip_plain_comments(at) - text.data());
  opening.gap.first_line = 1 + std::ranges::count(text.view().substr(0, kept), '\n');
  reserve_clauses(opening.streamed, *header, stream.known_size());

  for (Pacer pacer(limits);; has_more = read_piece()) {
    char* const start = text.data() + kept;
    const char* const rest = take_tidy_lines(start, opening, pacer);
    const auto rest_size = static_cast<std::size_t>(text.data() + text.size() - rest);
    std::memmove(start, rest, rest_size);
    text.resize(kept + rest_size);
    if (!has_more || rest == start) return opening;
  }
}

}  // namespace satkit
