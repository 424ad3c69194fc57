#include <utility>

#include <fmt/format.h>

#include "io/read/language/expression_parser.hpp"
#include "io/read/language/program.hpp"
#include "io/read/lines.hpp"
#include "io/read/names.hpp"

namespace satkit {
namespace {

// The comma or bracket that ends the index at `at`, or else the end of the line.
const char* end_of_index(const char* at) {
  for (std::size_t depth = 0; !is_line_end(*at); ++at) {
    const bool closes = *at == ')' || *at == ']';
    if (depth == 0 && (closes || *at == ',')) break;
    if (opens_index(*at)) ++depth;
    if (closes) --depth;
  }
  return at;
}

class TemplateReader {
 public:
  TemplateReader(Source& source, Scope& scope) : source_(source), scope_(scope) {}

  NameTemplate read(const char* at) && {
    at_ = at;
    read_term(0);
    name_.end = at_;
    return std::move(name_);
  }

 private:
  // A stem and its indices. An index may be a term too, as in `holds(on(a,b),t)`.
  void read_term(std::size_t depth) {
    copy_to(name_stem_end(at_, true));
    while (opens_index(*at_)) {
      if (depth == deepest_index) source_.fail(at_, "indices nest past the limit");
      const char closing = *at_ == '(' ? ')' : ']';
      do {
        copy_to(at_ + 1);
        read_index(depth);
      } while (*at_ == ',');
      if (*at_ != closing) reject(fmt::format("',' or '{}'", closing));
      copy_to(at_ + 1);
      if (continues_name(*at_)) copy_to(name_stem_end(at_, true));
    }
  }

  void read_index(std::size_t depth) {
    at_ = skip_space(at_);
    const char* const stem_end = name_stem_end(at_, true);
    const std::string_view stem(at_, stem_end);
    const std::string_view index(at_, end_of_index(at_));
    if (!stem.empty() && opens_index(*stem_end) && !is_function_name(stem) &&
        (stem.find('-') == stem.npos || !scope_.is_mentioned_in(stem))) {
      read_term(depth + 1);
    } else if (scope_.is_mentioned_in(index)) {
      ExpressionParser parser(source_, scope_, at_, ExpressionParser::Lines::many);
      name_.parts.push_back({std::exchange(name_.ending, {}), parser.read_value()});
      at_ = parser.place();
    } else {
      copy_plain_index(index);
    }
    at_ = skip_space(at_);
  }

  void copy_plain_index(std::string_view index) {
    const std::size_t first_blank = std::min(index.find_first_of(" \t"), index.size());
    const std::string bracketed = fmt::format("[{}]", index);
    if (name_index_end(bracketed.c_str()) == nullptr || first_blank == 0) {
      source_.fail(at_,
                   "this index is no name or number, and has no loop variable or let name "
                   "to be worked out");
    }
    for (const char byte : index) {
      if (!is_blank(byte)) name_.ending += byte;
    }
    at_ += index.size();
  }

  void copy_to(const char* end) {
    name_.ending.append(at_, end);
    at_ = end;
  }

  [[noreturn]] void reject(std::string_view expected) {
    ExpressionParser(source_, scope_, at_, ExpressionParser::Lines::one).reject(expected);
  }

  Source& source_;
  Scope& scope_;
  const char* at_ = nullptr;
  NameTemplate name_;
};

std::optional<NameTemplate> read_bare_name(Source& source, Scope& scope, std::string_view token) {
  std::optional<Expression> meaning = scope.use(token);
  if (!meaning) return std::nullopt;
  const char* const at = place_of(token);
  if (meaning->is_set()) {
    source.fail(at, fmt::format("{} is a set, not a symbol; its members are 'x for x in {}'",
                                quoted_text(token), token));
  }
  if (meaning->kind == Expression::Kind::constant && meaning->is_integer) {
    source.warn("let as symbol", at,
                quoted_text(token) + " is read as a symbol here, not as the number of its let");
    return std::nullopt;
  }
  return NameTemplate{{{"", std::move(*meaning)}}, "", at + token.size()};
}

}  // namespace

void NameTemplate::spell(const Bindings& bindings, std::string& name) const {
  name.clear();
  for (const Part& part : parts) {
    name += part.text;
    const Value value = bindings.value_of(part.value);
    if (value.is_word()) {
      name += value.word();
    } else {
      const fmt::format_int digits(value.number());
      name.append(digits.data(), digits.size());
    }
  }
  name += ending;
}

std::optional<NameTemplate> read_name_template(Source& source, Scope& scope,
                                               std::string_view token) {
  const bool goes_on = opens_index(place_of(token)[token.size()]);
  if (scope.is_empty() && !goes_on) return std::nullopt;
  const std::size_t stem_size = stem_of(token).size();
  scope.note_stem(token.substr(0, stem_size));
  if (!goes_on) {
    if (stem_size == token.size()) return read_bare_name(source, scope, token);
    if (!scope.is_mentioned_in(token.substr(stem_size))) return std::nullopt;
  } else if (scope.is_empty() && place_of(token)[token.size()] == '(') {
    return std::nullopt;  // As in `a(b | c)`, where an operator is missing.
  }
  NameTemplate name = TemplateReader(source, scope).read(place_of(token));
  if (name.parts.empty()) return std::nullopt;
  return name;
}

}  // namespace satkit
