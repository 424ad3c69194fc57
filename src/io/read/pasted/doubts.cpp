#include "io/read/pasted/doubts.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "core/text/patterns.hpp"
#include "io/read/language/calls.hpp"
#include "io/read/lines.hpp"
#include "io/read/pasted/folding.hpp"
#include "io/read/pasted/name_survey.hpp"

namespace satkit {
namespace {

// A symbol that is looked at.
struct Suspect {
  const Reading& reading;
  NameSurvey& survey;
  const Source& source;
  Variable variable;
  const std::string& name;
  IndexedName parts;
  NameSurvey::Uses uses;

  bool is_symbol(std::string_view other) const {
    return reading.kb.symbols().find(other) || (reading.context && reading.context->find(other));
  }
  bool has_loops() const {
    return !reading.kb.passages().empty() || reading.kb.symbols().definitions();
  }
  bool is_always_between() const {
    return reading.is_guessed_clauses && uses.between_two == uses.count;
  }
  bool is_always_fact() const { return uses.as_fact == uses.count; }
};

// What to say after the symbol's name, if there is doubt.
using Remark = std::optional<std::string>;

Remark remark_if(bool is_doubtful, std::string_view remark) {
  return is_doubtful ? Remark(remark) : std::nullopt;
}

// The code points from where a name differs from its twin, as the two may look alike.
std::string code_points(const std::string& name, const std::string& twin) {
  const char* at = name.c_str() + (std::ranges::mismatch(name, twin).in1 - name.begin());
  while (is_continuation(*at)) --at;
  std::string text;
  for (Character next = character_at(at); next.code != 0; next = character_at(at += next.size)) {
    if (!text.empty() && (next.code < 0x300 || next.code >= 0x370)) break;
    text += fmt::format("{}U+{:04X}", text.empty() ? "" : " ", static_cast<unsigned>(next.code));
  }
  return text.empty() ? text : " (with " + text + ")";
}

Remark twin(const Suspect& suspect) {
  const std::optional<std::string> other = suspect.survey.find_twin(suspect.variable);
  if (!other) return std::nullopt;
  const std::string& name = suspect.name;
  const std::string both = name + *other;
  const bool is_plain = std::ranges::all_of(both, is_ascii);
  // Whoever types both `x1` and `x_1` means two symbols.
  const bool is_meant = is_plain && both.find('{') == both.npos &&
                        !std::ranges::equal(name, *other, {}, to_lower, to_lower) &&
                        !(suspect.has_loops() && name.size() == other->size());
  if (is_meant) return std::nullopt;
  return fmt::format("{} and {}{} are read as different symbols; spell them alike if they are one",
                     is_plain ? "" : code_points(name, *other), quoted_text(*other),
                     is_plain ? "" : code_points(*other, name));
}

// A full stop after a sentence, or a sign of negation that another code page turned into a letter.
Remark stray_mark(const Suspect& suspect) {
  std::string_view rest = suspect.name;
  if (rest.ends_with('.')) rest.remove_suffix(1);
  for (const std::string_view garbled : {"?", "Â", "Ð", "Ø"}) {
    if (rest == suspect.name && rest.starts_with(garbled)) rest.remove_prefix(garbled.size());
  }
  if (rest == suspect.name || !suspect.is_symbol(rest)) return std::nullopt;
  return fmt::format(" and {} are read as different symbols", quoted_text(rest));
}

Remark letter_as_or(const Suspect& suspect) {
  // `U V W` is a run of the alphabet.
  return remark_if(is_word(suspect.name, "v") && suspect.is_always_between() &&
                       !suspect.is_symbol(suspect.name == "v" ? "u" : "U"),
                   " is read as a name; write '|' for OR");
}

Remark tight_or(const Suspect& suspect) {
  const std::string_view name = suspect.name;
  const std::size_t sign = name.find('v', 1);
  if (sign == name.npos || !suspect.parts.indices.empty()) return std::nullopt;
  const std::string_view left = name.substr(0, sign);
  const std::string_view right = name.substr(sign + 1, name.find('v', sign + 1) - sign - 1);
  if (right.empty() || left == right) return std::nullopt;
  const auto is_capital = [](std::string_view part) { return to_lower(part[0]) != part[0]; };
  const bool are_letters =
      is_lettered(left) && is_lettered(right) &&
      ((is_capital(left) && is_capital(right)) ||
       (right[0] == left[0] + 1 && (suspect.is_symbol(left) || suspect.is_symbol(right))));
  if (!are_letters && !(suspect.is_symbol(left) && suspect.is_symbol(right))) return std::nullopt;
  return fmt::format(" is read as one name; for OR, write '{} | {}'", left, right);
}

Remark constant(const Suspect& suspect) {
  const std::string& name = suspect.name;
  const NameSurvey& others = suspect.survey;
  if (!spells_constant(name)) return std::nullopt;
  const bool stands_out = name.size() == 1
                              ? others.small_name_count != 0 && others.capital_letter_count == 0
                              : others.small_name_count + others.capital_letter_count != 0;
  if (!stands_out || others.capital_word_count != 0) return std::nullopt;
  return fmt::format(" is read as a name; for the constant, write '{}'", to_lower(name[0]) == 't');
}

Remark bar(const Suspect& suspect) {
  if (std::ranges::all_of(suspect.name, is_ascii)) return std::nullopt;
  std::u32string folded;
  fold_name(suspect.name, folded);
  const std::size_t first = folded.find(U'\u0304');
  if (first == folded.npos) return std::nullopt;
  // In a word such as Tōkyō it is an accent.
  const bool is_over_all =
      folded.find_first_not_of(U"\u03040123456789,_", 1) == folded.npos ||
      2 * static_cast<std::size_t>(std::ranges::count(folded, U'\u0304')) == folded.size();
  return remark_if(is_over_all,
                   " is read as a name of its own; for NOT, write '~' in place of the bar");
}

// The words of the second list are ordinary names too, unless they start with a capital.
bool is_heading(const Suspect& suspect, std::string_view sure, std::string_view if_capitalised) {
  const std::string& name = suspect.name;
  return suspect.is_always_fact() &&
         (is_listed_word(name, sure) ||
          (to_lower(name[0]) != name[0] && is_listed_word(name, if_capitalised)));
}

Remark told_heading(const Suspect& suspect) {
  return remark_if(
      is_heading(suspect, "kb premises clauses axioms knowledgebase knowledge_base sentences",
                 "facts rules hypotheses assumptions given"),
      " is read as a fact; the headings are TELL and ASK");
}

Remark asked_heading(const Suspect& suspect) {
  return remark_if(is_heading(suspect, "query queries conclusion",
                              "goal goals question questions prove therefore"),
                   " and what follows are read as facts; the headings are TELL and ASK");
}

Remark count_line(const Suspect& suspect) {
  return remark_if(
      is_digits(suspect.name) && suspect.is_always_fact() && !suspect.reading.is_guessed_clauses,
      " alone on a line is read as a fact; remove it if it is a count");
}

Remark line_number(const Suspect& suspect) {
  const std::string_view name = suspect.name;
  const std::size_t stop = name.find('.');
  return remark_if(stop != name.npos && is_digits(name.substr(0, stop)) &&
                       is_letter(suspect.name[stop + 1]) && suspect.uses.count == 1,
                   " is read as one name; put a space after the number of a sentence");
}

// The single letters are what signs become when pasted from slides in the Symbol or Wingdings font.
Remark foreign_operator(const Suspect& suspect) {
  return remark_if(suspect.reading.is_guessed_clauses && suspect.uses.between_two != 0 &&
                       is_listed_word(suspect.name,
                                      "nand nor xnor equiv imp if then unless "
                                      "Λ Ʌ ʌ Ù Ú Þ Û à è ó"),
                   " is read as a name, not as an operator");
}

Remark verb(const Suspect& suspect) {
  return remark_if(
      suspect.is_always_between() &&
          is_listed_word(
              suspect.name,
              "requires require needs excludes exclude conflicts depends includes uses "
              "causes means entails equals prevents forbids precludes contradicts enables "
              "disables blocks provides follows precedes suggests is has imply because but"),
      " is read as a name in a clause, not as a verb; write a formula such as 'a => b'");
}

Remark first_order(const Suspect& suspect) {
  const auto& [stem, indices] = suspect.parts;
  if (indices.empty() || suspect.name.back() != ')' || suspect.has_loops()) return std::nullopt;
  for (std::size_t place = 0; place < indices.size(); ++place) {
    const std::string_view index = indices[place];
    if (!looks_like_variable(index)) continue;
    const NameSurvey::Column& column = suspect.survey.family_of(stem).columns[place];
    const bool is_small = to_lower(index[0]) == index[0];
    // Letters may all be constants, unless a fact about `P(a)` meets a rule about `P(x)`.
    const bool is_rule = index == "x" && suspect.uses.as_fact == 0 && indices.size() == 1 &&
                         suspect.survey.family_of(stem).has_ground_fact;
    const bool has_its_like =
        is_small ? column.has_early_small && !is_rule : column.has_early_capital;
    if (has_its_like || !(column.has_word || column.has_early_small || column.has_early_capital))
      continue;
    return fmt::format(
        " is read as one symbol: first-order variables are not filled in; write "
        "'for {} in {{...}}:' before the sentence",
        index);
  }
  return std::nullopt;
}

Remark unread_call(const Suspect& suspect) {
  if (suspect.parts.indices.empty()) return std::nullopt;
  const CallReading reading = reading_of(suspect.name, nullptr);
  if (reading == CallReading::doubtful_symbol) {
    return has_bound(*call_named(suspect.parts.stem))
               ? " is read as one symbol, as it starts with no integer or let name"
               : " is read as one symbol, as the call takes another number of items";
  }
  return remark_if(reading == CallReading::call && !suspect.has_loops(),
                   " is read as one symbol; calls stand in infix formulas alone");
}

Remark unbound_index(const Suspect& suspect) {
  const auto& [stem, indices] = suspect.parts;
  const Vocabulary& vocabulary = suspect.reading.vocabulary;
  for (std::size_t place = 0; place < indices.size() && suspect.has_loops(); ++place) {
    const std::string_view index = indices[place];
    if (is_integer(index) || vocabulary.words.contains(index)) continue;
    const NameSurvey::Column& column = suspect.survey.family_of(stem).columns[place];
    if (!column.has_number && !vocabulary.variables.contains(index)) continue;
    return fmt::format(" has the word {} as an index, which no loop or let sets there",
                       quoted_text(index));
  }
  return std::nullopt;
}

Remark index_count(const Suspect& suspect) {
  const auto& [stem, indices] = suspect.parts;
  if (indices.empty() || !suspect.has_loops()) return std::nullopt;
  const NameSurvey::Family& family = suspect.survey.family_of(stem);
  if (family.first_index_count == indices.size()) return std::nullopt;
  return fmt::format(" and {} have different numbers of indices", quoted_text(family.first_name));
}

Remark label(const Suspect& suspect) {
  return remark_if(suspect.source.has_label(suspect.name),
                   " is a symbol here, and before a colon a label that says nothing of it");
}

struct Doubt {
  std::string_view kind;
  Remark (*raise)(const Suspect&);
};

// The first that is raised about a symbol is given. Twins come first, as they note every name.
constexpr auto doubts = std::to_array<Doubt>({
    {"twin", twin},
    {"stray mark", stray_mark},
    {"letter as operator", letter_as_or},
    {"tight or", tight_or},
    {"constant", constant},
    {"bar", bar},
    {"told heading", told_heading},
    {"asked heading", asked_heading},
    {"count line", count_line},
    {"line number", line_number},
    {"foreign operator", foreign_operator},
    {"verb", verb},
    {"first order", first_order},
    {"unread call", unread_call},
    {"unbound index", unbound_index},
    {"index count", index_count},
    {"label", label},
});

// Those of the first sentence that has the variable, in brackets.
std::string bindings_at(const KB& kb, Variable variable) {
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    const std::vector<Variable> variables = sentence.formula != nullptr
                                                ? sentence.formula->variables()
                                                : Formula(kb[sentence.first_clause]).variables();
    if (!std::ranges::binary_search(variables, variable)) continue;
    const std::string_view bindings = kb.origin(index).bindings;
    return bindings.empty() ? "" : fmt::format(" ({})", bindings);
  }
  return "";
}

}  // namespace

void raise_doubts(Source& source, const Reading& reading) {
  const Symbols& symbols = reading.kb.symbols();

  NameSurvey survey(source, reading);
  for (std::size_t index = symbols.numbered_count(); index < reading.places.size(); ++index) {
    const char* const at = reading.places[index];
    if (at == nullptr) continue;
    source.pace(64);
    const Variable variable(static_cast<std::uint32_t>(index));
    const std::string name = symbols.name(variable);
    if (reading.context != nullptr && reading.context->find(name)) continue;
    const Suspect suspect{
        reading, survey, source, variable, name, split_indices(name), survey.uses_of(variable)};
    for (const auto& [kind, raise] : doubts) {
      const Remark remark = raise(suspect);
      if (!remark) continue;
      source.warn(kind, at,
                  quoted_text(name) + *remark +
                      (source.has_warning(kind) ? "" : bindings_at(reading.kb, variable)));
      break;
    }
  }
}

}  // namespace satkit
