// Feature models list their variables as `c 1 Root`, and mark those made by a tool as `c 12$ aux`.
// Z3 puts such lines after the clauses, and CNFgen writes `c varname 1 p_{1,1}`.

#include <algorithm>
#include <array>
#include <string>
#include <tuple>
#include <utility>

#include "core/text/names.hpp"
#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"
#include "io/read/dimacs/dimacs.hpp"
#include "io/read/doubts.hpp"
#include "io/read/lines.hpp"

namespace satkit {
namespace {

// From the surest to be a name, to the likeliest to be prose.
enum class NameKind { stated, word, trailing_word, phrase };

struct NameLine {
  Variable variable;
  NameKind kind;
  std::string name;
  std::string_view written;
};

bool is_tally(std::string_view word, std::uint64_t number, const KB& kb) {
  constexpr auto units = std::to_array<std::string_view>({"clauses", "variables", "vars"});
  return std::ranges::find(units, word) != units.end() ||
         (is_word(word, "clauses") && number == kb.clause_count()) ||
         (is_word(word, "variables") && number == kb.variable_count());
}

// `c 1 -2 0 is implied` is a clause, but `c 1 4 Wheel Drive` is a name.
bool is_clause(std::string_view text) {
  const std::vector<std::string_view> words = split(text, " ");
  return (text.starts_with('-') && is_integer(words.front())) ||
         std::ranges::none_of(text, [](char byte) { return is_letter(byte) || !is_ascii(byte); }) ||
         (is_integer(words.front()) && std::ranges::count(words, "0") != 0);
}

// As a formula that has the same text would name it.
std::string name_in_comment(std::string_view text) {
  if (is_in_quotes(text)) return without_quotes(text);
  std::string name(text);
  const IndexedName parts = split_indices(text);
  if (parts.indices.empty() || parts.stem.find(' ') != text.npos) return name;
  for (std::size_t at = name.find(", "); at != name.npos; at = name.find(", ", at))
    name.erase(at + 1, 1);
  return name;
}

std::optional<NameLine> as_name_line(const char* at, const KB& kb, NameKind word_kind) {
  if (take_word(at) != "c") return std::nullopt;
  std::string_view digits = take_word(at);
  const bool is_stated = digits == "varname";
  if (is_stated) digits = take_word(at);
  if (digits.ends_with('$')) digits.remove_suffix(1);
  const std::uint64_t number = is_digits(digits) ? saturated_value(digits) : 0;
  if (number == 0 || number > kb.symbols().numbered_count()) return std::nullopt;
  const std::string_view text = trimmed({at, line_end(at)});
  const std::string_view first = word_at(at);
  const bool is_phrase = first != text;
  const bool is_no_name = is_phrase ? is_clause(text) || text.starts_with("- ")
                                    : text == "0" || (text.starts_with('-') && is_clause(text));
  if (text.empty() || (!is_stated && (is_no_name || is_tally(first, number, kb))))
    return std::nullopt;
  const bool is_odd = is_phrase || is_integer(text) || text.starts_with('-');
  const NameKind kind = is_odd ? NameKind::phrase : word_kind;
  return NameLine{Variable(static_cast<std::uint32_t>(number - 1)),
                  is_stated ? NameKind::stated : kind, name_in_comment(text), text};
}

// Comments between clauses speak of the clauses, so only those before and after them are read.
std::vector<NameLine> name_lines(Source& source, const KB& kb) {
  const auto starts_clause = [](const char* line) {
    const char first = *skip_blanks(line);
    return is_digit(first) || first == '-';
  };
  std::vector<NameLine> lines;
  const auto read_from = [&](const char* line, NameKind word_kind) {
    for (; *line != '\0' && !starts_clause(line); line = next_line(line)) {
      source.pace(64);
      if (auto named = as_name_line(line, kb, word_kind)) lines.push_back(std::move(*named));
    }
    return line;
  };
  if (*read_from(source.begin(), NameKind::word) == '\0') return lines;
  const std::string_view text = source.text();
  std::size_t last_clause = text.size();
  do {
    source.pace(64);
    last_clause = last_clause < 2 ? 0 : text.rfind('\n', last_clause - 2) + 1;
  } while (!starts_clause(source.begin() + last_clause));
  read_from(next_line(source.begin() + last_clause), NameKind::trailing_word);
  return lines;
}

// Keeps for each key the surest of its lines. To pick one of two that disagree would be a guess, so
// both go. Leaves them sorted by the key, and returns the keys that went.
template <typename Key>
std::vector<Key> drop_ambiguous(std::vector<NameLine>& lines, Key NameLine::* key,
                                bool heeds_kinds) {
  std::ranges::sort(lines, {},
                    [key](const NameLine& line) { return std::tie(line.*key, line.kind); });
  std::vector<NameLine> kept;
  std::vector<Key> dropped;
  for (auto first = lines.begin(); first != lines.end();) {
    const auto end = std::find_if(first, lines.end(),
                                  [&](const NameLine& line) { return line.*key != (*first).*key; });
    const auto agrees = [&](const NameLine& line) {
      return (heeds_kinds && line.kind != first->kind) ||
             (line.variable == first->variable && line.name == first->name);
    };
    if (std::all_of(first, end, agrees)) {
      kept.push_back(std::move(*first));
    } else {
      dropped.push_back((*first).*key);
    }
    first = end;
  }
  lines = std::move(kept);
  return dropped;
}

// `c 4 pigeons` and `c 1 unit clause` are prose. A table is whole or long; one of single words may
// also start at 1. The lines are by ascending variable.
void drop_prose(std::vector<NameLine>& lines, std::size_t variable_count) {
  constexpr std::size_t long_table = 5;
  if (lines.size() >= std::min(long_table, variable_count)) return;
  const bool starts_table = lines.size() >= 2 && lines[1].variable.index() == 1;
  std::erase_if(lines, [](const NameLine& line) { return line.kind == NameKind::phrase; });
  if (starts_table && lines.size() >= 2) return;
  std::erase_if(lines, [](const NameLine& line) { return line.kind != NameKind::stated; });
}

// A comment that repeats a name of the KB's table is no prose.
void confirm_known(std::vector<NameLine>& lines, const Symbols& context) {
  for (NameLine& line : lines) {
    const std::optional<Variable> known = context.find(line.name);
    if (known && context.alias(*known) == line.name) line.kind = NameKind::stated;
  }
}

void check_join(Source& source, const KB& kb, const std::vector<NameLine>& lines,
                const Symbols& context) {
  std::vector<std::string_view> places;
  for (const NameLine& line : lines) {
    if (is_integer(line.name) && kb.symbols().has_aliases()) {
      source.warn("number as name", place_of(line.written),
                  "a number is no name, so this variable is not joined by it; add a letter");
    }
    if (kb.symbols().alias(line.variable).empty()) continue;
    places.resize(std::max<std::size_t>(places.size(), line.variable.index() + 1));
    places[line.variable.index()] = line.written;
  }
  if (!places.empty()) raise_doubts(source, {kb, places, &context, {}, Purpose::later_file, false});
}

}  // namespace

void read_name_comments(Source& source, KB& kb, const Symbols* context) {
  std::vector<NameLine> lines = name_lines(source, kb);
  if (context != nullptr) confirm_known(lines, *context);
  drop_ambiguous(lines, &NameLine::variable, true);
  drop_prose(lines, kb.symbols().numbered_count());
  // Variables that share a name stay apart, and keep their numbers.
  for (const std::string& name : drop_ambiguous(lines, &NameLine::name, false)) {
    if (!is_integer(name)) kb.symbols().add_ambiguous_name(name);
  }
  for (const NameLine& line : lines) kb.symbols().add_alias(line.variable, line.name);
  if (context != nullptr) check_join(source, kb, lines, *context);
}

}  // namespace satkit
