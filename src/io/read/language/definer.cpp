#include "io/read/language/definer.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <memory>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/language/expression_parser.hpp"
#include "io/read/language/loop_run.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

void require_statement_end(ExpressionParser& parser) {
  if (!is_line_end(*parser.next()) && *parser.next() != ';') parser.reject("the line's end");
}

std::size_t indentation_at(const Source& source, const char* at) {
  const char* line = at;
  while (line != source.begin() && line[-1] != '\n') --line;
  return static_cast<std::size_t>(skip_blanks(line) - line);
}

}  // namespace

Definer::Let Definer::read_let(const char* start) {
  ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::one);
  parser.require("let");
  const std::string_view name = parser.read_name();
  parser.require("=");
  Expression meaning = parser.read_value_or_set();
  require_statement_end(parser);
  return {name, std::move(meaning), parser.place()};
}

bool Definer::yields_to_data(const Let& let) const {
  if (supply_ == nullptr || supply_->data_of(let.name) == nullptr || !scope_.knows(let.name)) {
    return false;
  }
  return scope_.definitions()->entries.find(let.name)->second.is_supplied;
}

std::optional<std::string> Definer::define(const Let& let) {
  const satkit::Let* const replacement = supply_ != nullptr ? supply_->let_of(let.name) : nullptr;
  if (replacement == nullptr) {
    scope_.define(let.name, Bindings(steps_).result_of(let.meaning));
    return std::nullopt;
  }
  const bool is_bare = !let.meaning.constant.is_number() && is_bare_word(replacement->value);
  std::string value = is_bare ? in_quotes(replacement->value) : replacement->value;
  scope_.define(let.name, read_replacement(let.name, value));
  return value;
}

const char* Definer::read_given(const char* start) {
  ExpressionParser parser(source_, scope_, start, ExpressionParser::Lines::one);
  parser.require("given");
  do {
    Given given{.name = parser.read_name()};
    if (given.name == "grid" && !plain_word_at(parser.next()).empty()) {
      given = {.name = parser.read_name(), .is_grid = true};
    } else if (parser.take("(")) {
      given.columns = parser.read_column_names();
    }
    if (*parser.next() != ',') require_statement_end(parser);
    supply(given);
  } while (parser.take(","));
  return parser.place();
}

void Definer::supply(const Given& given) {
  const Data* const data = supply_ != nullptr ? supply_->data_of(given.name) : nullptr;
  const satkit::Let* const let = supply_ != nullptr ? supply_->let_of(given.name) : nullptr;
  if (data != nullptr && let != nullptr) {
    source_.fail(place_of(given.name), "both --let and --data supply " + quoted_text(given.name));
  }
  std::optional<Definitions::Entry> entry;
  if (scope_.knows(given.name)) entry = scope_.definitions()->entries.find(given.name)->second;
  if (data != nullptr) {
    // Another `given` may have taken other columns.
    const Definitions::Entry read = supply_->read(*data, given, source_);
    if (entry && (!entry->is_supplied || *entry != read)) {
      source_.fail(place_of(given.name),
                   quoted_text(given.name) + " has a value already, which its data cannot replace");
    }
    entry = read;
  } else if (!entry && let != nullptr) {
    const std::string& text = let->value;
    const bool is_bare = given.width() == 0 && !text.starts_with('[') && is_bare_word(text);
    entry = read_replacement(given.name, is_bare ? in_quotes(text) : text);
  }
  if (!entry && is_looking_ahead_) return;
  const bool is_supplied = entry.has_value();
  if (!entry) entry = look_ahead(given.name);
  if (!entry) refuse_missing(given);
  require_fit(given, *entry);
  entry->is_supplied = is_supplied;
  scope_.define(given.name, std::move(*entry));
}

void Definer::refuse_missing(const Given& given) const {
  const std::string slip = supply_ != nullptr ? supply_->near_miss_of(given.name) : "";
  source_.fail(
      place_of(given.name),
      fmt::format("{0} is not supplied{1}; give {2} {3}={4}, or a file with 'let {3} = ...'",
                  quoted_text(given.name), slip.empty() ? "" : ", though there is " + slip,
                  given.width() == 0 ? "--let" : "--data", given.name,
                  given.width() == 0 ? "VALUE" : "FILE"));
}

void Definer::require_fit(const Given& given, const Definitions::Entry& entry) const {
  if (given.width() == 0) return;
  if (entry.set && (entry.set->size() == 0 || entry.set->width() == given.width())) return;
  const auto members = [](std::size_t width) {
    return width == 1 ? "a set of single values" : fmt::format("a set of tuples of {}", width);
  };
  source_.fail(place_of(given.name), fmt::format("{} must be {}, but is supplied as {}",
                                                 quoted_text(given.name), members(given.width()),
                                                 entry.set ? members(entry.set->width())
                                                           : "one value; for a file, give --data"));
}

// Whether the text, in place of a word, can only be one: `Ann Lee`, `2024-01-05` or `007`.
bool Definer::is_bare_word(const std::string& text) const {
  if (text.empty() || text.find_first_of("\"{\n") != text.npos) return false;
  if (!date_at(text.c_str()).empty() || is_padded_number(text)) return true;
  const auto is_number = [](std::string_view word) {
    return is_digits(word) || Decimal::parse(word) || is_function_name(word) || word == "mod";
  };
  return !is_simple_word(skip_blanks(text.c_str())) && !scope_.is_mentioned_in(text) &&
         has_word(text, std::not_fn(is_number));
}

// The value that `--let` gives, which sees the earlier names.
Definitions::Entry Definer::read_replacement(std::string_view name, const std::string& value) {
  ByteStream stream(value, fmt::format("--let {}", name), source_.limits());
  Source source(stream, false, source_.limits());
  Scope own(source, scope_.definitions());
  ExpressionParser parser(source, own, source.begin(), ExpressionParser::Lines::one);
  try {
    const Expression meaning = parser.read_value_or_set();
    if (*parser.next() != '\0') parser.reject("the end of the value");
    for (const Diagnostic& warning : source.take_warnings()) {
      source_.warn("replacement", place_of(name),
                   fmt::format("{}: {}", warning.file, warning.cause));
    }
    scope_.vocabulary().words.merge(own.vocabulary().words);
    return Bindings(steps_).result_of(meaning);
  } catch (const ValueError& error) {
    error.raise(source);
  }
}

// Works out the first `let` of that name, with the statements before it that it needs. When its
// turn comes it is read again, and must then give the same.
std::optional<Definitions::Entry> Definer::look_ahead(std::string_view name) {
  if (!statements_) {
    statements_.emplace();
    find_statements(source_);
    for (std::size_t index = 0; supply_ != nullptr && index < supply_->later_count(); ++index) {
      find_statements(supply_->later(index));
    }
  }
  const auto target = std::ranges::find(*statements_, name, &Statement::name);
  if (target == statements_->end()) return std::nullopt;
  std::set<std::string_view> wanted{name};
  const auto is_wanted = [&](std::string_view word) { return wanted.contains(word); };
  std::vector<Statement> needed;
  for (auto own = std::make_reverse_iterator(target + 1); own != statements_->rend(); ++own) {
    source_.pace(16);
    if (!(own->name.empty() ? has_word(own->text, is_wanted) : is_wanted(own->name))) continue;
    needed.push_back(*own);
    if (own->name.empty()) continue;
    has_word(own->text, [&](std::string_view word) {
      if (!is_digit(word.front()) && !scope_.knows(word)) wanted.insert(word);
      return false;
    });
  }
  std::shared_ptr<const Definitions> definitions = scope_.definitions();
  for (; !needed.empty(); needed.pop_back()) {
    const Statement& statement = needed.back();
    source_.pace(statement.text.size() + (definitions ? 16 * definitions->entries.size() : 0));
    Scope scope(*statement.source, definitions);
    Definer definer(*statement.source, scope, supply_, steps_);
    definer.is_looking_ahead_ = true;
    try {
      if (statement.name.empty()) {
        definer.read_given(place_of(statement.text));
      } else if (!scope.knows(statement.name)) {
        definer.define(definer.read_let(place_of(statement.text)));
      }
    } catch (const ValueError& error) {
      error.raise(*statement.source);
    }
    definitions = scope.definitions();
  }
  return definitions->entries.find(name)->second;
}

void Definer::find_statements(const Source& source) {
  if (source.text().find("let") == std::string_view::npos &&
      source.text().find("given") == std::string_view::npos) {
    return;
  }
  ByteStream stream(source.text(), source.name(), source.limits());
  Source& copy = copies_.emplace_back(stream, false, source.limits());
  bool is_in_body = false;
  std::size_t head_indentation = 0;
  for (const char* at = skip_space(copy.begin()); *at != '\0'; at = skip_space(at)) {
    if (copy.starts_line(at) && indentation_at(copy, at) <= head_indentation) is_in_body = false;
    const std::string_view text(at, head_end(at));
    source_.pace(text.size() + 1);
    if (!is_in_body && (starts_loop(at) || starts_if(at) || starts_else(at))) {
      is_in_body = true;
      head_indentation = indentation_at(copy, at);
    } else if (!is_in_body && (starts_let(at) || starts_given(at))) {
      statements_->push_back({&copy, text, *at == 'l' ? plain_word_at(skip_blanks(at + 3)) : ""});
    }
    at += std::max<std::size_t>(text.size(), 1);
  }
}

}  // namespace satkit
