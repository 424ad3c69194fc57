// What other programs keep in comments: names, the Model Counting Competition's format (Fichte,
// Hecher and Shaw), and the older `c ind`.

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/written_number.hpp"
#include "io/read/dimacs/dimacs.hpp"
#include "io/read/lines.hpp"

namespace satkit {
namespace {

// Calls `take` with the first word after each `c` that starts a line, and the place after that.
template <typename Take>
void for_each_comment(Source& source, Take take) {
  const std::string_view text = source.text();
  constexpr std::size_t stride = 1 << 16;
  for (std::size_t next = 0; next < text.size();) {
    const std::size_t found = text.substr(next, stride).find('c');
    source.pace(std::min(found, stride) + 1);
    if (found == text.npos) {
      next += stride;
      continue;
    }
    const char* at = source.begin() + next + found;
    if (source.starts_line(at) && take_word(at) == "c") {
      const std::string_view keyword = take_word(at);
      take(keyword, at);
    }
    next = static_cast<std::size_t>(line_end(at) - source.begin());
  }
}

// `c ind is short for independent` is prose.
bool is_variable_list(const char* at) {
  std::string_view word = take_word(at);
  if (is_integer(word)) return true;
  while (!word_at(at).empty()) word = take_word(at);
  return word == "0";
}

class CountingReader {
 public:
  CountingReader(Source& source, const Symbols& symbols) : source_(source), symbols_(symbols) {}

  void read(const std::optional<DimacsHeader>& header, Document& document) {
    for_each_comment(source_, [this](std::string_view keyword, const char* at) {
      if (keyword == "t") read_type(at);
      if (keyword == "p") read_parameter(at);
      if (keyword == "ind" && is_variable_list(at)) read_list(keyword, at, independent_);
    });
    settle_projection();
    if (header && !header->third_number.empty()) check_third_number(header->third_number);
    if (shown_.at != nullptr) document.projection = std::move(shown_.variables);
    if (!weights_.empty() || type_.ends_with("wmc")) document.weights = checked_weights();
  }

 private:
  struct VariableList {
    const char* at = nullptr;  // Its first line.
    std::vector<Variable> variables;
  };

  void read_type(const char* at) {
    const std::string_view type = take_word(at);
    const bool is_known = type == "mc" || type == "wmc" || type == "pmc" || type == "pwmc";
    if (!is_known && (type.empty() || !word_at(at).empty())) return;
    if (!is_known) {
      source_.fail(place_of(type), quoted_text(type) +
                                       " is no type of count that is read; those "
                                       "are mc, wmc, pmc and pwmc");
    }
    if (!type_.empty() && type_ != type) contradict_type(place_of(type), "another type");
    type_ = type;
  }

  void read_parameter(const char* at) {
    const std::string_view kind = take_word(at);
    if (kind == "show") return read_list(kind, at, shown_);
    if (kind == "weight") return read_weight(at);
    if (is_word(kind.substr(0, 4), "show") || is_word(kind.substr(0, 6), "weight")) {
      source_.fail(place_of(kind), quoted_text(kind) + " is neither 'show' nor 'weight'");
    }
  }

  void read_list(std::string_view keyword, const char* at, VariableList& list) {
    if (list.at == nullptr) list.at = place_of(keyword);
    while (!word_at(at).empty() && word_at(at) != "0") {
      const std::string_view word = take_word(at);
      const Literal literal = literal_of(word);
      if (literal.is_negative()) {
        source_.fail(place_of(word), "a projection lists variables, without signs");
      }
      list.variables.push_back(literal.variable());
      source_.pace(word.size());
    }
    read_end(at);
  }

  void read_weight(const char* at) {
    const Literal literal = literal_of(take_word(at));
    const std::string_view weight = take_word(at);
    if (weight.empty() || (weight == "0" && word_at(at).empty())) {
      source_.fail(place_of(weight), "this line must read 'c p weight LITERAL WEIGHT 0'");
    }
    if (!WrittenNumber::parse(weight)) {
      source_.fail(place_of(weight), explain_bad_weight(quoted_text(weight)));
    }
    read_end(at);
    const std::string_view known = weights_.emplace(literal, weight).first->second;
    if (known == weight) return;
    source_.fail(place_of(weight), fmt::format("literal {} has the weight {} already, from line {}",
                                               literal.to_dimacs(), quoted_text(known),
                                               source_.line_of(place_of(known))));
  }

  void read_end(const char* at) {
    if (word_at(at).empty()) return source_.warn("open comment", at, "no 0 ends this line");
    if (word_at(at) == "0") take_word(at);
    const std::string_view rest = word_at(at);
    if (rest.empty() || starts_comment(place_of(rest))) return;
    source_.fail(place_of(rest), quoted_text(rest) + " is too much: a single 0 ends this line");
  }

  Literal literal_of(std::string_view word) const {
    const bool has_sign = word.starts_with('-') || word.starts_with('+');
    const std::uint64_t number =
        is_integer(word) ? saturated_value(word.substr(has_sign ? 1 : 0)) : 0;
    if (number == 0) source_.fail(place_of(word), "a variable's number, from 1, must stand here");
    if (number > symbols_.size()) {
      source_.fail(place_of(word), fmt::format("{} is past the file's {} variables",
                                               quoted_text(word), symbols_.size()));
    }
    const Variable variable(static_cast<std::uint32_t>(number - 1));
    if (symbols_.is_helper(variable)) {
      source_.fail(place_of(word), "a note makes this variable a helper, which is never counted");
    }
    return Literal(variable, !word.starts_with('-'));
  }

  void settle_projection() {
    for (std::vector<Variable>* variables : {&shown_.variables, &independent_.variables}) {
      std::sort(variables->begin(), variables->end());
      variables->erase(std::unique(variables->begin(), variables->end()), variables->end());
    }
    const bool type_projects = type_.starts_with('p');
    if (!type_.empty() && !type_projects) {
      if (shown_.at != nullptr && shown_.variables.size() < symbols_.user_count()) {
        contradict_type(shown_.at, "a projection");
      }
      if (independent_.at != nullptr) {
        source_.warn(
            "ind", independent_.at,
            fmt::format("'c t {}' counts over all variables, so 'c ind' is passed over", type_));
      }
      shown_ = {};
    } else if (shown_.at == nullptr) {
      shown_ = independent_;
    } else if (independent_.at != nullptr && independent_.variables != shown_.variables) {
      source_.fail(independent_.at,
                   fmt::format("'c ind' lists other variables than 'c p show' on line {}",
                               source_.line_of(shown_.at)));
    }
    if (type_projects && shown_.at == nullptr) {
      shown_.at = place_of(type_);
      source_.warn("no show", shown_.at,
                   "no 'c p show' line goes with this type, so no variable is counted over");
    }
  }

  void check_third_number(std::string_view number) const {
    if (shown_.at == nullptr || saturated_value(number) == shown_.variables.size()) return;
    source_.fail(place_of(number),
                 fmt::format("the header declares {} shown variables, but the file lists {}",
                             saturated_value(number), shown_.variables.size()));
  }

  std::vector<LiteralWeight> checked_weights() {
    std::vector<LiteralWeight> weights;
    for (const auto& [literal, weight] : weights_) {
      if (!type_.empty() && !type_.ends_with("wmc")) contradict_type(place_of(weight), "a weight");
      if (!weights_.contains(~literal)) check_lone_weight(literal, weight);
      weights.push_back({literal, std::string(weight)});
    }
    return weights;
  }

  void check_lone_weight(Literal literal, std::string_view weight) {
    const std::string lack = fmt::format("literal {} has no weight", (~literal).to_dimacs());
    const std::optional<WrittenNumber> number = WrittenNumber::parse(weight);
    if (!number || !number->is_between_0_and_1()) {
      source_.fail(place_of(weight), lack + ", and only one between 0 and 1 implies the other");
    }
    source_.warn("lone weight", place_of(weight), lack + ", so it gets 1 less this one");
  }

  [[noreturn]] void contradict_type(const char* at, std::string_view what) const {
    source_.fail(at, fmt::format("{} contradicts 'c t {}' on line {}", what, type_,
                                 source_.line_of(place_of(type_))));
  }

  Source& source_;
  const Symbols& symbols_;
  std::string_view type_;
  VariableList shown_;
  VariableList independent_;
  std::map<Literal, std::string_view> weights_;
};

// Feature models list their variables as `c 1 Root`, and mark those made by a tool as `c 12$ aux`.

struct NameLine {
  Variable variable;
  std::string_view name;
};

bool is_tally(std::string_view word, std::uint64_t number, const KB& kb) {
  constexpr auto units = std::to_array<std::string_view>({"clauses", "variables", "vars"});
  return std::ranges::find(units, word) != units.end() ||
         (is_word(word, "clauses") && number == kb.clause_count()) ||
         (is_word(word, "variables") && number == kb.variable_count());
}

std::optional<NameLine> as_name_line(const char* at, const KB& kb) {
  if (take_word(at) != "c") return std::nullopt;
  std::string_view digits = take_word(at);
  if (digits.ends_with('$')) digits.remove_suffix(1);
  if (!is_digits(digits)) return std::nullopt;
  const std::uint64_t number = saturated_value(digits);
  const std::string_view name = take_word(at);
  if (number == 0 || number > kb.variable_count() || name.empty() || !word_at(at).empty() ||
      is_integer(name) || name.starts_with('-') || is_tally(name, number, kb)) {
    return std::nullopt;
  }
  return NameLine{Variable(static_cast<std::uint32_t>(number - 1)), name};
}

// To pick one of two lines that disagree would be a guess, so both go. Leaves them sorted by `key`.
template <typename Key>
void drop_ambiguous(std::vector<NameLine>& lines, Key NameLine::* key) {
  std::ranges::sort(lines, {}, key);
  auto kept = lines.begin();
  for (auto first = lines.begin(); first != lines.end();) {
    const auto end =
        std::find_if(first, lines.end(), [&](NameLine line) { return line.*key != (*first).*key; });
    const auto agrees = [&](NameLine line) {
      return line.variable == first->variable && line.name == first->name;
    };
    if (std::all_of(first, end, agrees)) *kept++ = *first;
    first = end;
  }
  lines.erase(kept, lines.end());
}

// `c 4 pigeons` and `c 3 holes` are prose. A table starts at 1, or is long.
bool is_table(const std::vector<NameLine>& lines, const KB& kb) {
  constexpr std::size_t long_table = 5;
  const std::size_t least = std::min<std::size_t>(2, kb.variable_count());
  return lines.size() >= long_table ||
         (least > 0 && lines.size() >= least && lines[least - 1].variable.index() == least - 1);
}

}  // namespace

bool has_projection_comment(Source& source) {
  bool found = false;
  for_each_comment(source, [&found](std::string_view keyword, const char* at) {
    const std::string_view next = word_at(at);
    found = found || (keyword == "p" && next == "show") || (keyword == "ind" && is_digits(next)) ||
            (keyword == "t" && (next == "pmc" || next == "pwmc"));
  });
  return found;
}

void read_counting_comments(Source& source, const std::optional<DimacsHeader>& header,
                            Document& document) {
  CountingReader(source, document.kb.symbols()).read(header, document);
}

std::vector<VariableName> read_name_comments(Source& source, const KB& kb) {
  std::vector<NameLine> lines;
  for (const char* line = source.begin(); *line != '\0'; line = next_line(line)) {
    if (const char first = *skip_blanks(line); is_digit(first) || first == '-') break;
    source.pace(64);
    if (const auto named = as_name_line(line, kb)) lines.push_back(*named);
  }
  drop_ambiguous(lines, &NameLine::name);
  drop_ambiguous(lines, &NameLine::variable);
  std::vector<VariableName> names;
  if (!is_table(lines, kb)) return names;
  names.reserve(lines.size());
  for (const NameLine& line : lines) names.push_back({line.variable, std::string(line.name)});
  return names;
}

}  // namespace satkit
