#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/language/expression_parser.hpp"
#include "io/read/language/program.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

// The comma or bracket that ends the index at `at`, or else the end of the line.
const char* end_of_index(const char* at) {
  for (std::size_t depth = 0; !is_line_end(*at); at = step_over(at)) {
    const bool closes = *at == ')' || *at == ']' || *at == '}';
    if (depth == 0 && (closes || *at == ',')) break;
    if (opens_index(*at) || *at == '{') ++depth;
    if (closes) --depth;
  }
  return at;
}

class TemplateReader {
 public:
  TemplateReader(Source& source, Scope& scope, Spread spread)
      : source_(source), scope_(scope), spread_(spread) {}

  NameTemplate read(const char* at) && {
    at_ = name_.spread.at = at;
    read_term(0);
    name_.written = {at, at_};
    return std::move(name_);
  }

 private:
  // A stem and its indices. An index may be a term too, as in `holds(on(a,b),t)`.
  void read_term(std::size_t depth) {
    if (const char* const end = quoted_end(at_)) {
      name_.ending = without_quotes({std::exchange(at_, end), end});
    } else {
      copy_to(name_stem_end(at_, true));
    }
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
    const bool is_worked_out = *at_ == '{' || scope_.starts_lookup(at_) || is_aggregate(stem);
    if (!is_worked_out && !stem.empty() && opens_index(*stem_end) && !is_function_name(stem) &&
        stem.find("..") == stem.npos &&
        (stem.find('-') == stem.npos || !scope_.is_mentioned_in(stem))) {
      read_term(depth + 1);
    } else if (is_worked_out || scope_.is_mentioned_in(index) ||
               (spread_ == Spread::allowed && has_range(fmt::format("x[{}]", index)))) {
      ExpressionParser parser(source_, scope_, at_, ExpressionParser::Lines::many);
      add_part(parser.read_value_or_set());
      at_ = skip_blanks(parser.place());
      if (*at_ == '%') reject("an operator");
    } else {
      copy_plain_index(index);
    }
    at_ = skip_space(at_);
  }

  // `len(S)` and `sum(i for i in 1..n)` are values, but `len(a)` and `sum(i,j)` parts of a name.
  bool is_aggregate(std::string_view stem) const {
    const char* const bracket = place_of(stem) + stem.size();
    if (*bracket != '(' || !is_aggregate_name(stem.substr(stem.rfind('-') + 1))) return false;
    const char* const first = skip_space(bracket + 1);
    const char* const end = item_end(first);
    return *end != ',' &&
           (starts_loop(end) || scope_.starts_set(first) || scope_.starts_lookup(first) ||
            std::string_view(first, end).find("..") != std::string_view::npos);
  }

  void add_part(Expression part) {
    if (!part.is_set())
      return name_.parts.push_back({std::exchange(name_.ending, {}), std::move(part)});
    if (spread_ == Spread::refused) {
      source_.fail(at_,
                   "a range or set is an index only in an item of a call, or after 'declare'; for "
                   "a set's members, write a loop such as any(x for x in S)");
    }
    const std::size_t width = std::max<std::size_t>(part.width, 1);
    for (std::size_t column = 0; column < width; ++column) {
      if (column != 0) name_.ending = ",";
      add_part(scope_.add_variable("", sorts_of(part, column)));
    }
    name_.spread.bindings.push_back({std::vector<std::string_view>(width), std::move(part)});
  }

  void copy_plain_index(std::string_view index) {
    const std::size_t first_blank = std::min(index.find_first_of(" \t"), index.size());
    const std::string bracketed = fmt::format("[{}]", index);
    if (name_index_end(bracketed.c_str()) == nullptr || first_blank == 0) {
      const std::string_view stem = stem_of({name_.spread.at, at_});
      source_.fail(at_,
                   fmt::format("this index is no name or number, and has no loop variable or let "
                               "name to be worked out; nor is {} a call that is read",
                               quoted_text(stem)));
    }
    const std::string plain = name_of(bracketed);
    name_.ending.append(plain, 1, plain.size() - 2);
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
  Spread spread_;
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
  if (meaning->kind == Expression::Kind::constant && meaning->is_integer()) {
    source.warn("let as symbol", at,
                quoted_text(token) + " is read as a symbol here, not as the number of its let");
    return std::nullopt;
  }
  scope.vocabulary().stand_ins.insert(token);
  return NameTemplate{{{"", std::move(*meaning)}}, "", token};
}

}  // namespace

std::size_t NameTemplate::byte_count(const Bindings& bindings) const {
  std::size_t count = ending.size();
  for (const auto& [text, part] : parts) {
    const Value& value =
        part.kind == Expression::Kind::variable ? bindings[part.slot] : part.constant;
    count += text.size() + (value.is_word() ? value.word().size() : 0);
  }
  return count;
}

void NameTemplate::spell(const Bindings& bindings, std::string& name) const {
  name.clear();
  for (const Part& part : parts) {
    name += part.text;
    const Value value = bindings.value_of(part.value);
    if (value.is_word() && part.text.empty()) {
      name += value.word();
    } else if (value.is_word()) {
      append_index(name, value.word());
    } else {
      const fmt::format_int digits(value.number());
      name.append(digits.data(), digits.size());
    }
  }
  name += ending;
}

std::optional<NameTemplate> read_name_template(Source& source, Scope& scope, std::string_view token,
                                               Spread spread) {
  const bool needs_reading =
      opens_index(place_of(token)[token.size()]) || (spread == Spread::allowed && has_range(token));
  if (!needs_reading) {
    if (scope.is_empty()) return std::nullopt;
    const std::string_view indices = token.substr(stem_of(token).size());
    if (!scope.is_mentioned_in(indices)) {
      scope.inspect_name(token);
      return indices.empty() ? read_bare_name(source, scope, token) : std::nullopt;
    }
  }
  NameTemplate name = TemplateReader(source, scope, spread).read(place_of(token));
  scope.inspect_name(name.written);
  if (name.parts.empty()) return std::nullopt;
  return name;
}

}  // namespace satkit
