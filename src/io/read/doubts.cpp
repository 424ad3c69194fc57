// One pass over the finished KB. It asks of each new symbol: is another one slip away, do its
// indices hold more than values, and is it notation that was not understood?

#include "io/read/doubts.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <map>
#include <memory_resource>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/definitions.hpp"
#include "core/text/quoting.hpp"
#include "core/text/strings.hpp"
#include "io/read/folding.hpp"
#include "io/read/kb_builder.hpp"
#include "io/read/language/calls.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

bool is_capital(std::string_view word) { return to_lower(word[0]) != word[0]; }

// A letter, perhaps with digits after it.
bool is_lettered(std::string_view name) {
  return is_letter(name.front()) && (name.size() == 1 || is_digits(name.substr(1)));
}

// Such as `x` or `?y`, or, in Prolog's manner, `X`.
bool looks_like_variable(std::string_view index) {
  return index.starts_with('?') || (index.size() == 1 && is_listed(index, "u v w x y z X Y Z"));
}

// Such as `1-4`, but not `2024-01`.
bool is_dashed_range(std::string_view index) {
  const std::size_t dash = index.find('-');
  return dash != index.npos && is_digits(index.substr(0, dash)) &&
         is_digits(index.substr(dash + 1)) &&
         saturated_value(index.substr(0, dash)) < saturated_value(index.substr(dash + 1));
}

bool spells_constant(std::string_view name) {
  return name.size() <= 3 && is_listed(name, "T F Top Bot TOP BOT");
}

// Without a full stop after it, or a sign of negation that another code page turned into a letter.
// Empty if it has neither.
std::string without_stray_mark(const std::string& name) {
  for (const std::string_view garbled : {"?", "Â", "Ð", "Ø"}) {
    if (name.starts_with(garbled)) return name.substr(garbled.size());
  }
  return name.ends_with('.') ? name.substr(0, name.size() - 1) : "";
}

enum class Stand { alone, alone_as_capital, once_between, always_between };

// Words that are notation elsewhere, where they stand so. The single letters are what signs become
// when pasted from slides in the Symbol or Wingdings font.
constexpr std::string_view as_fact = " is read as a fact; the headings are TELL and ASK";
constexpr std::string_view as_facts =
    " and what follows are read as facts; the headings are TELL and ASK";
constexpr auto notations = std::to_array<std::tuple<Stand, std::string_view, std::string_view>>({
    {Stand::alone, "kb premises clauses axioms knowledgebase knowledge_base sentences", as_fact},
    {Stand::alone_as_capital, "facts rules hypotheses assumptions given", as_fact},
    {Stand::alone, "query queries conclusion", as_facts},
    {Stand::alone_as_capital, "goal goals question questions prove therefore", as_facts},
    {Stand::once_between, "nand nor xnor equiv imp if then unless Λ Ʌ ʌ Ù Ú Þ Û à è ó",
     " is read as a name, not as an operator"},
    {Stand::always_between,
     "requires require needs excludes exclude conflicts depends includes uses causes means entails "
     "equals prevents forbids precludes contradicts enables disables blocks provides follows "
     "precedes suggests is has imply because but",
     " is read as a name in a clause, not as a verb; write a formula such as 'a => b'"},
});

class Doubts {
 public:
  Doubts(Source& source, const Reading& reading)
      : source_(source),
        reading_(reading),
        kb_(reading.kb),
        has_loops_(!kb_.passages().empty() || kb_.symbols().definitions()),
        uses_(kb_.variable_count()) {
    // Names from DIMACS comments are only compared with others, however they are used.
    if (!kb_.symbols().has_aliases()) count_uses();
    // A look at a large KB is too slow for each of a thousand typed sentences.
    constexpr std::size_t small_kb = 1000;
    const bool has_index = std::ranges::any_of(
        reading.places, [](std::string_view written) { return written.ends_with(']'); });
    if (reading.context && (reading.purpose != Purpose::typed || !kb_.passages().empty() ||
                            (has_index && reading.context->size() <= small_kb))) {
      survey(*reading.context);
    }
    survey(kb_.symbols());
  }

  void raise() {
    for (std::uint32_t index = 0; index < reading_.places.size(); ++index) {
      written_ = reading_.places[index];
      variable_ = Variable(index);
      const bool is_alias = !kb_.symbols().alias(variable_).empty();
      if (written_.empty() || (index < kb_.symbols().numbered_count() && !is_alias)) continue;
      source_.pace(64);
      name_ = typed_name(kb_.symbols(), variable_);
      if (reading_.context && reading_.context->find(name_)) continue;
      // Whoever quotes a name, or lists it in a DIMACS comment, means it as it stands.
      if (has_twin() || is_typo() || is_alias || written_.starts_with('"')) continue;
      if (!holds_more()) is_notation();
    }
    if (kb_.symbols().has_aliases()) return;
    for (const std::string_view name : reading_.vocabulary.stand_ins) {
      if (!is_symbol(name) || reading_.vocabulary.words.contains(name)) continue;
      source_.warn("hidden symbol", place_of(name),
                   quoted_text(name) + " stands for its value here, which hides the symbol");
    }
    if (const char* const sign = find_cut(source_, [this](auto word) { return is_symbol(word); })) {
      source_.warn(cut_formula, sign,
                   "'%' starts a comment, so what follows is not read; write '<=>' for IFF, 'mod' "
                   "for a remainder, and '#' for a comment");
    }
  }

 private:
  struct Uses {
    std::uint32_t count = 0;
    std::uint32_t as_fact = 0;      // As all of a sentence.
    std::uint32_t between_two = 0;  // Without a sign, between other literals of a clause.
  };
  // What one index of a stem holds, apart from what looks like a variable.
  struct Column {
    bool has_number = false;
    bool has_word = false;  // Of several letters.
    bool has_small_letter = false;
    bool has_capital_letter = false;
  };
  // The names with one stem, and indices.
  struct Family {
    std::string first;
    std::size_t first_count = 0;  // Of its indices.
    std::vector<Column> columns;
    bool has_ground_fact = false;  // A member without variables that is a sentence of its own.
  };

  void count_uses() {
    for (std::size_t index = 0; index < kb_.sentence_count(); ++index) {
      source_.pace(16);
      const Sentence sentence = kb_.sentence(index);
      if (const Formula* const formula = sentence.formula) {
        for (Formula::Node node; node.index < formula->size(); ++node.index) {
          if (formula->connective(node) != Connective::symbol) continue;
          ++uses_[formula->variable(node).index()].count;
        }
        continue;
      }
      const ClauseView clause = kb_[sentence.first_clause];
      for (std::size_t place = 0; place < clause.size(); ++place) {
        Uses& uses = uses_[clause[place].variable().index()];
        ++uses.count;
        if (clause[place].is_negative()) continue;
        if (clause.size() == 1) ++uses.as_fact;
        if (place != 0 && place + 1 != clause.size()) ++uses.between_two;
      }
    }
  }

  void survey(const Symbols& symbols) {
    const bool is_context = &symbols == reading_.context;
    for (auto index = symbols.has_aliases() ? 0 : symbols.numbered_count(); index < symbols.size();
         ++index) {
      source_.pace(16);
      const Variable variable(static_cast<std::uint32_t>(index));
      const std::string name = typed_name(symbols, variable);
      if (name.empty()) continue;
      if (is_context) first_like(name, symbols, variable);
      if (!spells_constant(name)) {
        (!is_capital(name) ? has_small_ : is_lettered(name) ? has_letter_ : has_capital_) = true;
      }
      const auto [stem, indices] = split_indices(name, Brackets::chained);
      if (indices.empty()) continue;
      auto known = families_.find(stem);
      if (known == families_.end())
        known = families_.emplace(stem, Family{name, indices.size()}).first;
      Family& family = known->second;
      family.has_ground_fact |= !is_context && uses_[index].as_fact != 0 &&
                                std::ranges::none_of(indices, looks_like_variable);
      family.columns.resize(std::max(family.columns.size(), indices.size()));
      for (std::size_t place = 0; place < indices.size(); ++place) {
        const std::string_view value = indices[place];
        Column& column = family.columns[place];
        if (looks_like_variable(value)) continue;
        (is_integer(value)   ? column.has_number
         : value.size() != 1 ? column.has_word
         : is_capital(value) ? column.has_capital_letter
                             : column.has_small_letter) = true;
      }
    }
  }

  bool is_symbol(std::string_view name) const {
    return kb_.symbols().find(name) || (reading_.context && reading_.context->find(name));
  }
  // Or in quotes, or worked out: in each case it is meant as a value.
  bool is_word_of_set(std::string_view word) const {
    return reading_.vocabulary.words.contains(word) || written_.find('"') != written_.npos ||
           written_.find(stem_of(word)) == written_.npos || is_cell(word);
  }
  // Whether some data has the word, as a graph with the nodes a, b and c does.
  bool is_cell(std::string_view word) const {
    const auto& definitions = kb_.symbols().definitions();
    if (!definitions) return false;
    const auto [known, is_new] = cells_.try_emplace(std::string(word), false);
    if (!is_new) return known->second;
    const Value wanted(known->first);
    for (const auto& [name, entry] : definitions->entries) {
      const ValueSet* const set = entry.set.get();
      if (set == nullptr) known->second |= entry.is_supplied && entry.value == wanted;
      for (std::size_t column = 0; set != nullptr && column < set->width(); ++column) {
        if (!set->sorts(column).word && !set->sorts(column).decimal) continue;
        source_.pace(set->size());
        for (std::size_t row = 0; row < set->size() && !known->second; ++row) {
          known->second = set->at(row, column) == wanted;
        }
      }
    }
    return known->second;
  }

  // Warns of the symbol at hand. `remark` follows its name.
  bool warn(std::string_view kind, std::string_view remark) {
    const std::string pass = source_.has_warning(kind) ? "" : first_pass_with(variable_, kb_);
    source_.warn(kind, place_of(written_), fmt::format("{}{}{}", quoted_text(name_), remark, pass));
    return true;
  }

  // The first symbol whose name folds to the same, which may be this one.
  std::pair<const Symbols*, Variable> first_like(const std::string& name, const Symbols& symbols,
                                                 Variable variable) {
    fold_name(name, folded_);
    return firsts_.try_emplace(std::hash<std::u32string>{}(folded_), &symbols, variable)
        .first->second;
  }

  bool has_twin() {
    const auto [symbols, twin] = first_like(name_, kb_.symbols(), variable_);
    const bool is_own = symbols == &kb_.symbols();
    const std::string other =
        is_own && twin == variable_ ? without_stray_mark(name_) : typed_name(*symbols, twin);
    if (other.empty() || !is_symbol(other)) return false;
    const auto differ_in = [&](char byte) {
      return std::ranges::count(name_, byte) != std::ranges::count(other, byte);
    };
    // The word `"007"` is no number, and whoever types both `x1` and `x_1` in one file means two.
    const bool is_meant =
        differ_in('0') ? !is_padded(variable_) && !(is_own && is_padded(twin)) &&
                             !reading_.vocabulary.has_padded_number
                       : is_own && !differ_in('{') &&
                             (differ_in('_') || differ_in('-') || (differ_in('(') && !has_loops_));
    if (is_meant && std::ranges::all_of(name_ + other, is_ascii)) return false;
    return warn("twin", contrast(name_, other) +
                            " are read as different symbols; spell them alike if they are one");
  }

  // Tries each change of one small letter. Typos are made by hand, so the first tries are enough.
  bool is_typo() {
    constexpr std::size_t most_tries = 2'000'000;
    if (reading_.purpose != Purpose::later_file || typo_tries_ > most_tries) return false;
    const auto is_meant = [this](const std::string& other) {
      typo_tries_ += 1 + other.size() / 16;
      return reading_.context->find(other) &&
             warn("typo", " is a new symbol; the nearest is " + quoted_text(other));
    };
    for (std::size_t at = 0; at <= name_.size() && typo_tries_ <= most_tries; ++at) {
      // Short words are often close: `car` and `cat`, `cold` and `gold`.
      const auto place = name_.begin() + static_cast<std::ptrdiff_t>(at);
      const auto length =
          std::find_if_not(place, name_.end(), is_letter) -
          std::find_if_not(std::reverse_iterator(place), name_.rend(), is_letter).base();
      const bool is_small = is_letter(name_[at]) && !is_capital({&name_[at], 1});
      if (length > 3 && is_small && is_meant(std::string(name_).erase(at, 1))) return true;
      if (length > 3 && is_small && is_letter(name_[at + 1]) &&
          is_meant(std::string(name_).replace(at, 2, {name_[at + 1], name_[at]})))
        return true;
      for (char letter = 'a'; letter <= 'z' && length > 2; ++letter) {
        if (is_meant(std::string(name_).insert(at, 1, letter))) return true;
        if (length > 4 && is_small && is_meant(std::string(name_).replace(at, 1, 1, letter)))
          return true;
      }
    }
    return false;
  }

  // Whether this text writes it with a number that has leading zeros.
  bool is_padded(Variable variable) const {
    return has_word(reading_.places[variable.index()], is_padded_number);
  }

  bool holds_more() {
    if (has_range(name_)) {
      return warn("range",
                  " is read as one symbol; a range stands for many in a call or 'declare'");
    }
    const auto [stem, indices] = split_indices(name_, Brackets::chained);
    if (indices.empty()) return families_.contains(name_) && is_lone_item() && names_family(name_);
    const bool is_call = name_[stem.size()] == '(' && call_named(stem, '(');
    if (is_call && std::ranges::any_of(indices, [this](auto index) {
          return !is_word_of_set(index) && names_family(index);
        }))
      return true;
    if (holds_formulas(stem, indices)) return true;
    const Family& family = families_.find(stem)->second;
    for (std::size_t place = 0; place < indices.size(); ++place) {
      if (family.columns[place].has_number && is_dashed_range(indices[place]) &&
          !is_word_of_set(indices[place])) {
        return warn("range", " is read as one symbol; for a range, write '..' in place of '-'");
      }
      if (is_integer(indices[place]) || is_word_of_set(indices[place])) continue;
      if (is_variable(indices[place], family, family.columns[place])) return true;
    }
    if (family.first_count != indices.size()) {
      return has_loops_ &&
             warn("index count", fmt::format(" and {} have different numbers of indices",
                                             quoted_text(family.first)));
    }
    return std::ranges::count(name_, ',') != std::ranges::count(family.first, ',') &&
           (split_indices(name_).indices.empty() || split_indices(family.first).indices.empty()) &&
           warn("twin", contrast(name_, family.first) + " put their indices in different brackets");
  }

  // Whether its one use is as a whole item of a call.
  bool is_lone_item() const {
    const std::string_view before = trimmed({source_.begin(), place_of(written_)});
    const char after = *skip_blanks(place_of(written_) + written_.size());
    return uses_[variable_.index()].count == 1 &&
           (before.ends_with('(') || before.ends_with(',')) && (after == ')' || after == ',');
  }

  // Other languages pass a list by its name.
  bool names_family(std::string_view stem) {
    const auto family = families_.find(stem);
    return family != families_.end() &&
           warn("stem",
                fmt::format(
                    " is read as one symbol; for {} and its like, write a range such as '{}[1..4]'",
                    quoted_text(family->second.first), stem));
  }

  bool holds_formulas(std::string_view stem, const std::vector<std::string_view>& indices) {
    const char bracket = name_[stem.size()];
    const std::optional<Call> call = call_named(stem, bracket);
    const CallReading reading = call ? reading_of(name_, nullptr) : CallReading::symbol;
    if (reading == CallReading::doubtful_symbol) {
      return warn("call",
                  has_bound(*call)
                      ? " is read as one symbol, as it starts with no integer or let name"
                      : " is read as one symbol, as the call takes another number of items");
    }
    const auto is_formula = [&](std::string_view index) {
      if (is_integer(index))
        return call &&
               (is_symbol(index) || (has_bound(*call) && bracket == '(' && indices.size() > 2));
      return !is_word_of_set(index) && (is_symbol(index) || is_compound(index));
    };
    const auto count = static_cast<std::size_t>(std::ranges::count_if(indices, is_formula));
    if (reading == CallReading::call_or_symbol && count == 0) {
      return warn("call",
                  " is read as one symbol, as its names are symbols nowhere else; put it in "
                  "quotes if that is meant, or its names in a list if not");
    }
    if (reading != CallReading::symbol) {
      return !has_loops_ &&
             warn("call", " is read as one symbol; calls stand in infix formulas alone");
    }
    // Few programs print calls with square brackets, and those start them with a capital.
    const bool may_be_call = bracket == '(' || call || (is_capital(stem) && count > 1);
    if (count == 0 || !may_be_call || (call && bracket == '[' && indices.size() == 1)) return false;
    return warn("call",
                call ? " is read as one symbol; for a call, put its items in a list, as in "
                       "atmost(1, [2, 3])"
                     : fmt::format(" is read as one symbol, though it holds others: {} is no "
                                   "call that is read",
                                   quoted_text(stem)));
  }

  bool is_variable(std::string_view index, const Family& family, const Column& column) {
    if (has_loops_) {
      return (column.has_number || reading_.vocabulary.variables.contains(index)) &&
             warn("unbound index",
                  fmt::format(" has the word {} as an index, which no loop or let sets there",
                              quoted_text(index)));
    }
    if (!looks_like_variable(index) || name_.back() != ')') return false;
    // Letters may all be constants, unless a fact about `P(a)` meets a rule about `P(x)`.
    const bool is_rule = index == "x" && uses_[variable_.index()].as_fact == 0 &&
                         family.columns.size() == 1 && family.has_ground_fact;
    const bool has_its_like =
        is_capital(index) ? column.has_capital_letter : column.has_small_letter && !is_rule;
    return !has_its_like &&
           (column.has_word || column.has_small_letter || column.has_capital_letter) &&
           warn("first order",
                fmt::format(" is read as one symbol: first-order variables are not "
                            "filled in; write 'for {} in {{...}}:' before the sentence",
                            index));
  }

  bool is_notation() {
    if (source_.has_label(name_)) {
      return warn("label", " is a symbol here, and before a colon a label that says nothing of it");
    }
    if (reading_.purpose == Purpose::typed && !has_loops_) return false;
    const Uses& uses = uses_[variable_.index()];
    const bool is_fact = uses.count != 0 && uses.as_fact == uses.count;
    const bool is_between = reading_.is_guessed_clauses && uses.between_two != 0;
    const bool is_always_between = is_between && uses.between_two == uses.count;
    const std::array stands{is_fact, is_fact && is_capital(name_), is_between, is_always_between};
    for (const auto& [stand, words, remark] : notations) {
      if (stands[static_cast<std::size_t>(stand)] && is_listed_word(name_, words)) {
        return warn(remark, remark);
      }
    }
    // `U V W` is a run of the alphabet.
    if (is_always_between && is_word(name_, "v") && !is_symbol(name_ == "v" ? "u" : "U")) {
      return warn("letter as operator", " is read as a name; write '|' for OR");
    }
    if (spells_constant(name_) && !has_capital_ &&
        (name_.size() == 1 ? has_small_ && !has_letter_ : has_small_ || has_letter_)) {
      return warn("constant",
                  fmt::format(" is read as a name; for the constant, write '{}'", name_[0] == 'T'));
    }
    if (is_fact && is_digits(name_) && !reading_.is_guessed_clauses) {
      return warn("count", " alone on a line is read as a fact; remove it if it is a count");
    }
    const std::size_t stop = name_.find('.');
    if (stop != name_.npos && uses.count == 1 && is_digits(name_.substr(0, stop)) &&
        is_letter(name_[stop + 1])) {
      return warn("number", " is read as one name; put a space after the number of a sentence");
    }
    if (has_bar(name_)) {
      return warn("bar", " is read as a name of its own; for NOT, write '~' in place of the bar");
    }
    return is_tight_or();
  }

  bool is_tight_or() {
    const std::string_view name = stem_of(name_);
    const std::size_t sign = name.find('v', 1);
    if (sign == name.npos || name != name_) return false;
    const std::string_view left = name.substr(0, sign);
    const std::string_view right = name.substr(sign + 1, name.find('v', sign + 1) - sign - 1);
    if (right.empty() || left == right) return false;
    const bool are_letters = is_lettered(left) && is_lettered(right) &&
                             ((is_capital(left) && is_capital(right)) ||
                              (right[0] == left[0] + 1 && (is_symbol(left) || is_symbol(right))));
    return (are_letters || (is_symbol(left) && is_symbol(right))) &&
           warn("tight or",
                fmt::format(" is read as one name; for OR, write '{} | {}'", left, right));
  }

  Source& source_;
  const Reading& reading_;
  const KB& kb_;
  bool has_loops_;
  std::vector<Uses> uses_;
  std::map<std::string, Family, std::less<>> families_;
  std::pmr::monotonic_buffer_resource memory_;
  // The first name of each folded form, by its hash.
  std::pmr::unordered_map<std::size_t, std::pair<const Symbols*, Variable>> firsts_{&memory_};
  mutable std::map<std::string, bool> cells_;  // What `is_cell` has found.
  std::u32string folded_;
  std::size_t typo_tries_ = 0;
  // How the names start that are no spelling of a constant.
  bool has_small_ = false;
  bool has_letter_ = false;
  bool has_capital_ = false;

  // The symbol at hand.
  Variable variable_;
  std::string name_;
  std::string_view written_;
};

}  // namespace

void raise_doubts(Source& source, const Reading& reading) { Doubts(source, reading).raise(); }

}  // namespace satkit
