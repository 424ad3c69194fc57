#include "io/read/kb_builder.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "io/read/lines.hpp"
#include "io/read/words.hpp"

namespace satkit {
namespace {

bool has_number_names(const Symbols& symbols) {
  return symbols.find("1") || (symbols.size() != 0 && is_number_name(symbols.name(Variable(0))));
}

// Of the operators, in the order of `TokenKind`.
constexpr std::array connectives{Connective::equivalence,  Connective::implication,
                                 Connective::implication,  Connective::disjunction,
                                 Connective::exclusive_or, Connective::conjunction,
                                 Connective::negation};

}  // namespace

KbBuilder::KbBuilder(Source& source, const Setting& setting) : source_(source), setting_(setting) {
  kb_.symbols().set_definitions(setting.definitions);
}

void KbBuilder::survey(const Token& token) {
  if (token.kind != TokenKind::name || token.text == "0") return;
  if (!is_number_name(token.text)) {
    has_words_ = true;
    return;
  }
  numbers_.push_back(saturated_value(token.text));
  if (numbers_.back() > highest()) highest_text_ = token.text;
}

void KbBuilder::end_survey(bool has_other_words) {
  has_words_ = has_words_ || has_other_words;
  const bool is_empty = kb_.variable_count() == 0;
  one_is_doubtful_ = highest() > 1 && has_words_ && is_empty && !setting_.symbols;
  has_numbers_ = highest() > 1 || has_number_names(kb_.symbols()) ||
                 (setting_.symbols && has_number_names(*setting_.symbols));
  const std::vector<std::uint64_t> numbers = std::exchange(numbers_, {});
  if (!has_numbers_ || has_words_ || highest() > numbers.size() || !is_empty) return;
  // Numbers without a gap keep their places, in whatever order they come.
  std::vector<bool> used(highest());
  for (const std::uint64_t number : numbers) used[number - 1] = true;
  if (std::ranges::find(used, false) == used.end()) kb_.symbols().extend_to(highest());
}

void KbBuilder::number_like_dimacs() {
  if (has_words_ || highest() == 0 || (setting_.symbols && !has_numbers_)) return;
  if (highest() > max_variables) {
    source_.fail(place_of(highest_text_), fmt::format("{} is past the limit of {} variables",
                                                      quoted_text(highest_text_), max_variables));
  }
  has_numbers_ = true;
  kb_.symbols().extend_to(highest());
}

void KbBuilder::declare_helper(std::string_view name) {
  if (!helpers_.contains(name)) helpers_.emplace(name, kb_.symbols().add_helper());
}

std::optional<bool> KbBuilder::constant_of(const Token& atom) const {
  if (atom.kind != TokenKind::name) return atom.kind == TokenKind::constant_true;
  if (has_numbers_ && atom.text == "0") {
    source_.fail(atom.at(), "the symbols are numbers, so 0 is none and no constant; write 'false'");
  }
  if (has_numbers_ || (atom.text != "0" && atom.text != "1")) return std::nullopt;
  return atom.text == "1";
}

Variable KbBuilder::variable_of(const Token& atom) {
  if (!helpers_.empty()) {
    if (const auto helper = helpers_.find(atom.text); helper != helpers_.end()) {
      return helper->second;
    }
  }
  const auto is_loose = [](char byte) { return byte == '"' || is_blank(byte); };
  if (std::ranges::none_of(atom.text, is_loose)) return variable_named(atom.text, atom.text);
  return variable_named(name_of(atom.text), atom.text);
}

Variable KbBuilder::variable_named(std::string_view name, std::string_view written) {
  const Variable variable = kb_.symbols().intern(name);
  if (variable.index() >= places_.size() && has_words_) {
    places_.resize(variable.index());
    places_.push_back(written);
  }
  return variable;
}

void KbBuilder::set_origin(std::size_t line, std::string_view bindings, bool is_in_passage) {
  const std::string_view file =
      setting_.names_file || is_in_passage ? source_.name() : std::string_view();
  kb_.set_origin({file, source_.label_of(line), bindings});
}

void KbBuilder::require_declared() const {
  const Declarations* const declared = declarations_of(kb_.symbols());
  if (declared == nullptr) return;
  for (std::uint32_t index = 0; index < kb_.variable_count(); ++index) {
    source_.pace(16);
    const Variable variable(index);
    const std::string objection = declared->objection_to(typed_name(kb_.symbols(), variable));
    if (objection.empty()) continue;
    source_.fail(index < places_.size() ? places_[index].data() : nullptr,
                 objection + first_pass_with(variable, kb_));
  }
}

void KbBuilder::raise_doubts(bool is_guessed_clauses) const {
  if (!has_words_ && source_.text().find('%') == std::string_view::npos) return;
  satkit::raise_doubts(
      source_, {kb_, places_, setting_.symbols, vocabulary_, setting_.purpose, is_guessed_clauses});
}

Formula::Node KbBuilder::add_atom(Formula& formula, const Token& atom) {
  if (one_is_doubtful_ && atom.text == "1") {
    source_.warn("mixed names", atom.at(), "1 is read as a symbol, as other numbers are symbols");
  }
  const std::optional<bool> constant = constant_of(atom);
  if (constant && has_words_ && atom.text == "1" && source_.starts_line(atom.at()) &&
      *skip_blanks(atom.after()) == '\n' && *skip_space(atom.after()) != '\0') {
    source_.warn("digit constant", atom.at(),
                 "1 is read as the constant true; remove it if it is a count");
  }
  return constant ? formula.add_constant(*constant) : formula.add_symbol(variable_of(atom));
}

void apply_operator(Formula& formula, const Token& sign, std::vector<Formula::Node>& operands,
                    std::size_t count) {
  const std::span<Formula::Node> last = std::span(operands).last(count);
  if (sign.kind == TokenKind::reverse_implication) std::swap(last[0], last[1]);
  const Formula::Node node = formula.add(connectives[static_cast<std::size_t>(sign.kind)], last);
  operands.resize(operands.size() - count);
  operands.push_back(node);
}

std::string first_pass_with(Variable variable, const KB& kb) {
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

}  // namespace satkit
