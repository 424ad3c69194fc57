// Comments that say what to count: the Model Counting Competition's (Fichte, Hecher and Shaw), the
// older `c ind`, the `c weights` of miniC2D and PySDD, and Arjun's `c MUST MULTIPLY BY`.

#include <algorithm>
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

  CountingRules read(const std::optional<DimacsHeader>& header) {
    for_each_comment(source_, [this](std::string_view keyword, const char* at) {
      if (keyword == "t") read_type(at);
      if (keyword == "p") read_parameter(at);
      if (keyword == "ind" && is_variable_list(at)) read_list(keyword, at, independent_);
      if (keyword == "weights") read_weight_pairs(keyword, at);
      if (is_word(keyword, "must")) read_factor(keyword, at);
    });
    settle_projection();
    if (header && !header->third_number.empty()) check_third_number(header->third_number);
    CountingRules rules{.factor = std::string(factor_)};
    if (shown_.at != nullptr) rules.projection = std::move(shown_.variables);
    if (!weights_.empty() || type_.ends_with("wmc") || has_fractional_factor_)
      rules.weights = checked_weights();
    return rules;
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
    add_weight(literal, weight);
    read_end(at);
  }

  // For each variable in turn, the weight of true and that of false.
  void read_weight_pairs(std::string_view keyword, const char* at) {
    std::vector<std::string_view> words;
    while (!word_at(at).empty()) words.push_back(take_word(at));
    // Prose does not start with two numbers.
    const auto is_number = [](std::string_view word) {
      return is_digit(word.front()) || WrittenNumber::parse(word);
    };
    if (words.empty() || !is_number(words[0]) || (words.size() > 1 && !is_number(words[1]))) return;
    if (words.size() % 2 == 1 && words.back() == "0" && words.size() > 2 * symbols_.size())
      words.pop_back();
    if (words.size() != 2 * symbols_.size()) {
      source_.fail(place_of(keyword), fmt::format("'c weights' needs a weight for true and one for "
                                                  "false of each variable: {} numbers, not {}",
                                                  2 * symbols_.size(), words.size()));
    }
    for (std::uint32_t code = 0; code < words.size(); ++code) {
      source_.pace(64);
      require_symbol(Literal::from_code(code).variable(), words[code]);
      add_weight(Literal::from_code(code), words[code]);
    }
  }

  void read_factor(std::string_view keyword, const char* at) {
    if (!is_word(take_word(at), "multiply") || !is_word(take_word(at), "by")) return;
    const std::string_view text = take_word(at);
    const std::optional<WrittenFactor> factor = WrittenFactor::parse(text);
    if (!factor && keyword != "MUST" && (text.empty() || !is_digit(text.front()))) return;
    if (!factor) {
      source_.fail(place_of(text),
                   fmt::format("{} is no factor; write a number, or a power from 2**0 to 2**{}",
                               quoted_text(text), WrittenFactor::most_doublings));
    }
    if (!word_at(at).empty()) read_end(at);
    if (!factor_.empty()) {
      source_.fail(place_of(text), fmt::format("the count has a factor already, from line {}",
                                               source_.line_of(place_of(factor_))));
    }
    factor_ = text;
    has_fractional_factor_ = !factor->is_whole();
  }

  void add_weight(Literal literal, std::string_view weight) {
    if (!WrittenNumber::parse(weight)) {
      source_.fail(place_of(weight), explain_bad_weight(quoted_text(weight)));
    }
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
    require_symbol(variable, word);
    return Literal(variable, !word.starts_with('-'));
  }

  void require_symbol(Variable variable, std::string_view word) const {
    if (!symbols_.is_helper(variable)) return;
    source_.fail(place_of(word), "a note makes this variable a helper, which is never counted");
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
  std::string_view factor_;
  bool has_fractional_factor_ = false;
  VariableList shown_;
  VariableList independent_;
  std::map<Literal, std::string_view> weights_;
};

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

CountingRules read_counting_comments(Source& source, const std::optional<DimacsHeader>& header,
                                     const Symbols& symbols) {
  return CountingReader(source, symbols).read(header);
}

}  // namespace satkit
