// Linear pseudo-Boolean problems (OPB).

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/read/costs/costs.hpp"
#include "io/read/lines.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

// Passes over blanks, line ends and the lines that start with `*`.
const char* skip_opb_space(const Source& source, const char* at) {
  while (is_blank(*at) || *at == '\n' || (*at == '*' && source.starts_line(at))) {
    at = *at == '*' ? line_end(at) : at + 1;
  }
  return at;
}

std::string_view opb_number_at(const char* at) {
  const char* end = at + (*at == '+' || *at == '-' ? 1 : 0);
  if (!is_digit(*end)) return {};
  while (is_digit(*end)) ++end;
  return {at, end};
}

// With any `~` before it.
std::string_view opb_literal_at(const char* at) {
  const char* end = at + (*at == '~' ? 1 : 0);
  if (!is_letter(*end) && *end != '_') return {};
  while (!is_blank(*end) && !is_line_end(*end) &&
         std::string_view(";<>=*+").find(*end) == std::string_view::npos) {
    ++end;
  }
  return {at, end};
}

std::string_view opb_goal_at(const char* at) {
  for (const std::string_view goal : {"min:", "max:", "soft:"}) {
    if (std::string_view(at, line_end(at)).starts_with(goal)) return goal;
  }
  return {};
}

class OpbReader {
 public:
  explicit OpbReader(Source& source) : source_(source), at_(source.begin()) {}

  KB read() && {
    const char* const header = skip_space_only(at_);
    const std::optional<std::uint64_t> constraints = header_count(header, "#constraint=");
    declare_variables(header);
    for (advance(0); *at_ != '\0'; advance(0)) {
      const char* const start = at_;
      try {
        opb_goal_at(at_).empty() ? read_constraint() : read_objective();
      } catch (const InputError&) {
        throw;
      } catch (const Interrupted&) {
        throw;
      } catch (const Error& error) {
        source_.fail(start, error.what());
      }
    }
    if (constraints && *constraints != kb_.sentence_count()) {
      source_.warn("clause count", header,
                   fmt::format("the header declares {} constraints, but the file has {}; {}",
                               *constraints, kb_.sentence_count(),
                               *constraints < kb_.sentence_count() ? "all are read"
                                                                   : "it may be cut short"));
    }
    return std::move(kb_);
  }

 private:
  static const char* skip_space_only(const char* at) {
    while (is_blank(*at) || *at == '\n') ++at;
    return at;
  }

  static std::optional<std::uint64_t> header_count(const char* header, std::string_view key) {
    const std::size_t place = std::string_view(header, line_end(header)).find(key);
    if (*header != '*' || place == std::string_view::npos) return std::nullopt;
    const std::string_view digits = word_at(header + place + key.size());
    return is_digits(digits) ? std::optional(saturated_value(digits)) : std::nullopt;
  }

  void declare_variables(const char* header) {
    constexpr std::size_t free_names = 1'000'000;  // Each takes memory.
    const std::uint64_t count = header_count(header, "#variable=").value_or(0);
    if (count > free_names + source_.text().size()) {
      source_.fail(header,
                   fmt::format("{} variables, nearly all unused, are past the limit", count));
    }
    for (std::uint64_t number = 1; number <= count; ++number) {
      source_.pace(32);
      kb_.symbols().intern(fmt::format("x{}", number));
    }
  }

  void advance(std::size_t size) { at_ = skip_opb_space(source_, at_ + size); }

  [[noreturn]] void fail_for(std::string_view what) const {
    source_.fail(at_, *at_ == '\0' ? fmt::format("the file ends where {} is needed", what)
                                   : fmt::format("{} is needed here, not {}", what,
                                                 quoted_text(word_at(at_))));
  }

  std::int64_t read_integer() {
    const std::string_view word = opb_number_at(at_);
    if (word.empty() || at_[word.size()] == '.') fail_for("a whole number");
    const std::uint64_t size = saturated_value(word.substr(is_digit(word.front()) ? 0 : 1));
    if (size > INT64_MAX) source_.fail(at_, "this number is past the limit of 2^63 - 1");
    advance(word.size());
    return static_cast<std::int64_t>(size) * (word.front() == '-' ? -1 : 1);
  }

  void read_terms() {
    weights_.clear();
    literals_.clear();
    while (!opb_number_at(at_).empty()) {
      source_.pace(32);
      weights_.push_back(read_integer());
      if (*at_ == '*') advance(1);
      const std::string_view word = opb_literal_at(at_);
      if (word.empty()) fail_for("a variable");
      const bool is_negated = word.front() == '~';
      literals_.emplace_back(kb_.symbols().intern(word.substr(is_negated ? 1 : 0)), !is_negated);
      advance(word.size());
      if (*at_ == '*' || !opb_literal_at(at_).empty()) {
        source_.fail(at_, "a product of variables: non-linear OPB is not read");
      }
    }
    if (!opb_literal_at(at_).empty()) fail_for("a coefficient");
  }

  void read_end() {
    if (*at_ != ';') fail_for("';'");
    ++at_;
  }

  void read_objective() {
    const std::string_view goal = opb_goal_at(at_);
    if (goal == "soft:") source_.fail(at_, "OPB with soft constraints (WBO) is not read");
    if (!kb_.objectives().empty()) source_.fail(at_, "OPB has one objective at most");
    const std::size_t line = source_.line_of(at_);
    Objective objective(goal == "min:" ? Objective::Kind::minimize : Objective::Kind::maximize);
    advance(goal.size());
    read_terms();
    read_end();
    for (std::size_t index = 0; index < literals_.size(); ++index) {
      objective.add({weights_[index]}, ClauseView(&literals_[index], 1), line);
    }
    kb_.add_objective(std::move(objective));
  }

  SumComparison read_comparison() {
    using enum SumComparison;
    for (const auto& [sign, comparison] :
         {std::pair<std::string_view, SumComparison>(">=", at_least),
          {"<=", at_most},
          {"=", equal}}) {
      if (at_[0] != sign[0] || (sign.size() == 2 && at_[1] != '=')) continue;
      advance(sign.size());
      return comparison;
    }
    fail_for("a term, '>=', '<=' or '='");
  }

  void read_constraint() {
    const std::size_t line = source_.line_of(at_);
    read_terms();
    const SumComparison comparison = read_comparison();
    const std::int64_t bound = read_integer();
    read_end();
    if (comparison == SumComparison::at_least && is_clause(bound)) {
      for (std::size_t index = 0; index < literals_.size(); ++index) {
        if (weights_[index] < 0) literals_[index] = ~literals_[index];
      }
      return kb_.add_clause(literals_, line);
    }
    Formula formula;
    std::vector<Formula::Node> operands;
    operands.reserve(literals_.size());
    for (const Literal literal : literals_) operands.push_back(formula.add_literal(literal));
    formula.add_sum({weights_, comparison, bound}, operands);
    const std::size_t before = kb_.literal_count();
    tell(kb_, std::move(formula), line);
    source_.pace(16 * (kb_.literal_count() - before));
  }

  // Most constraints are, and a clause takes far less room than a formula.
  bool is_clause(std::int64_t bound) const {
    const auto negative = std::ranges::count(weights_, -1);
    return negative + std::ranges::count(weights_, 1) == std::ssize(weights_) &&
           bound == 1 - negative;
  }

  Source& source_;
  const char* at_;
  KB kb_;
  std::vector<std::int64_t> weights_;
  std::vector<Literal> literals_;
};

}  // namespace

// No formula starts with `*`, or with a number, a name and then a further number or a comparison
// in a statement that ends with one and `;`.
bool looks_like_opb(Source& source) {
  const char* at = source.begin();
  while (is_blank(*at) || *at == '\n') ++at;
  if (std::string_view(at, source.end()).starts_with("* #variable=")) return true;
  at = skip_opb_space(source, at);
  const std::string_view goal = opb_goal_at(at);
  at = skip_opb_space(source, at + goal.size());
  const std::string_view number = opb_number_at(at);
  const char* const name = skip_blanks(at + number.size());
  if (number.empty() || opb_literal_at(name + (*name == '*' ? 1 : 0)).empty()) return false;
  const std::string_view rest(name, source.end());
  const std::size_t end = rest.find(';');
  if (end == rest.npos) return false;
  if (!goal.empty()) return name != at + number.size() || *name == '*';
  const std::size_t sign = rest.substr(0, end).find('=');
  if (sign == rest.npos || rest.substr(0, end).find_first_of("(:#") != rest.npos) return false;
  const char* const bound = skip_opb_space(source, name + sign + 1);
  return !opb_number_at(bound).empty() &&
         skip_opb_space(source, bound + opb_number_at(bound).size()) == name + end;
}

Document read_opb(Source& source) { return {OpbReader(source).read(), InputFormat::opb}; }

}  // namespace satkit
