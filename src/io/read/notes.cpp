#include "io/read/notes.hpp"

#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "core/text/written_number.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

struct Note {
  std::string_view kind;
  std::string_view first;
  std::string_view second;
};

std::string_view take_noted_word(const char*& at) {
  const char* const start = skip_blanks(at);
  const char* const end = quoted_end(start);
  if (end == nullptr || !(is_blank(*end) || is_line_end(*end))) return take_word(at);
  return {start, at = end};
}

std::string noted_name(std::string_view word) {
  return is_in_quotes(word) ? without_quotes(word) : std::string(word);
}

// Calls `take` for each note in the comments that open the text.
template <typename Take>
void for_each_note(Source& source, std::string_view comment_sign, Take take) {
  for (const char* line = source.begin(); *line != '\0'; line = next_line(line)) {
    const char* at = line;
    const std::string_view sign = take_word(at);
    if (!sign.empty() && !sign.starts_with(comment_sign) && !starts_comment(place_of(sign))) return;
    source.pace(64);
    if (sign != comment_sign || take_word(at) != note_mark) continue;
    const Note note{take_word(at), take_noted_word(at), take_noted_word(at)};
    if (!note.first.empty() && word_at(at).empty()) take(note);
  }
}

}  // namespace

std::optional<InputFormat> noted_format(Source& source) {
  std::optional<InputFormat> found;
  for_each_note(source, "#", [&found](const Note& note) {
    using enum InputFormat;
    for (const InputFormat format : {symbolic, infix, sexpr, list}) {
      if (note.kind == "format" && note.first == to_string(format)) found = format;
    }
  });
  return found;
}

void declare_noted_symbols(Source& source, KbBuilder& builder) {
  Symbols& symbols = builder.kb().symbols();
  for_each_note(source, "#", [&](const Note& note) {
    if (note.kind == "alias" && is_digits(note.first)) {
      const std::uint64_t index = saturated_value(note.first) - 1;
      if (index >= symbols.numbered_count())
        source.fail(place_of(note.first), "no note has made this a symbol");
      symbols.add_alias(Variable(static_cast<std::uint32_t>(index)), noted_name(note.second));
    }
    if (!note.second.empty()) return;
    if (note.kind == "helper") builder.declare_helper(note.first);
    if (note.kind == "symbol") symbols.intern(noted_name(note.first));
    if (note.kind != "numbers" || !is_digits(note.first)) return;
    if (symbols.size() != 0 || saturated_value(note.first) > max_variables) {
      source.fail(place_of(note.kind), "this note must come first, and be within the limit");
    }
    symbols.extend_to(saturated_value(note.first));
  });
}

CountingRules noted_counting(Source& source, const Symbols& symbols) {
  CountingRules rules;
  const auto made = [](auto& list) -> auto& { return list ? *list : list.emplace(); };
  for_each_note(source, "#", [&](const Note& note) {
    const auto symbol = [&] {
      const std::optional<Variable> found = symbols.find(noted_name(note.first));
      if (!found) source.fail(place_of(note.first), "this note names no symbol of the file");
      return *found;
    };
    if (note.kind == "count" && note.first.starts_with('p')) made(rules.projection);
    if (note.kind == "count" && note.first.ends_with("wmc")) made(rules.weights);
    if (note.kind == "show") made(rules.projection).push_back(symbol());
    if (note.kind == "weight-true" || note.kind == "weight-false") {
      if (!WrittenNumber::parse(note.second))
        source.fail(place_of(note.second), explain_bad_weight(quoted_text(note.second)));
      made(rules.weights)
          .push_back({Literal(symbol(), note.kind == "weight-true"), std::string(note.second)});
    }
    if (note.kind == "factor") rules.factor = note.first;
  });
  return rules;
}

void name_noted_variables(Source& source, KB& kb) {
  Symbols symbols;
  // After the first note, a variable without one needs memory for its name.
  std::size_t unnamed_allowed = 100'000 + kb.literal_count();
  bool has_notes = false;
  const auto number_up_to = [&](std::size_t count, const char* at) {
    if (has_notes && count - symbols.size() > unnamed_allowed) {
      source.fail(at, "the variables that no note names are past the limit");
    }
    if (has_notes) unnamed_allowed -= count - symbols.size();
    symbols.extend_to(count);
  };
  for_each_note(source, "c", [&](const Note& note) {
    const bool is_helper = note.kind == "helper" && note.second.empty();
    if (!is_digits(note.first) || !(is_helper || (note.kind == "symbol" && !note.second.empty()))) {
      return;
    }
    const std::uint64_t number = saturated_value(note.first);
    if (number <= symbols.size() || number > kb.variable_count()) {
      source.fail(place_of(note.first), "notes must name the file's variables in order, once each");
    }
    number_up_to(number - 1, place_of(note.first));
    has_notes = true;
    const Variable variable =
        is_helper ? symbols.add_helper() : symbols.intern(noted_name(note.second));
    if (variable.index() != number - 1) {
      source.fail(place_of(note.second), "two variables have the name " + quoted_text(note.second));
    }
  });
  if (!has_notes) return;
  number_up_to(kb.variable_count(), nullptr);
  kb.symbols() = std::move(symbols);
}

}  // namespace satkit
