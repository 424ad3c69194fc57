#include "satkit/reasoner.hpp"

#include <unordered_map>
#include <utility>

#include "core/text/call_names.hpp"
#include "core/text/names.hpp"
#include "io/bytes/output_file.hpp"
#include "io/write/statements.hpp"
#include "logic/rewrite.hpp"
#include "reason/ask/oracle.hpp"
#include "reason/ask/prover.hpp"
#include "reason/ask/sentences.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {

struct Reasoner::State {
  State(KB initial, const ReasonerOptions& chosen) : kb(std::move(initial)), prover(kb, chosen) {}

  KB kb;
  Prover prover;
};

Reasoner::Reasoner(KB kb) : Reasoner(std::move(kb), {}) {}
Reasoner::Reasoner(KB kb, const ReasonerOptions& options, const Limits& limits)
    : state_(std::make_unique<State>(std::move(kb), options)) {
  state_->prover.require_fit_kb(limits);
}
Reasoner::Reasoner(Reasoner&&) noexcept = default;
Reasoner& Reasoner::operator=(Reasoner&&) noexcept = default;
Reasoner::~Reasoner() = default;

const KB& Reasoner::kb() const { return state_->kb; }

ParsedFormula Reasoner::parse(std::string_view text) const {
  const Symbols& symbols = kb().symbols();
  // These two decide whether "1" is read as a symbol or as a constant.
  Symbols own;
  if (symbols.size() != 0) own.intern(symbols.plain_name(Variable(0)));
  if (symbols.find("1")) own.intern("1");
  own.set_definitions(symbols.definitions());
  // Whether `Distinct(a, b)` is a call may depend on any symbol.
  const auto is_distinct = [](std::string_view word) {
    return call_named(word, '(') == Call::distinct;
  };
  if (has_word(std::string(text), is_distinct)) own = symbols;
  auto [formula, warnings] = parse_query(text, own);

  ParsedFormula parsed{.warnings = std::move(warnings)};
  std::unordered_map<std::uint32_t, Variable> images;
  for (const Variable variable : formula.variables()) {
    std::string name = own.name(variable);
    const Variable next(static_cast<std::uint32_t>(symbols.size() + parsed.new_names.size()));
    const std::optional<Variable> known = symbols.find(name);
    images.emplace(variable.index(), known.value_or(next));
    if (!known) parsed.new_names.push_back(std::move(name));
  }
  parsed.formula =
      rename_variables(formula, [&](Variable variable) { return images[variable.index()]; });
  return parsed;
}

std::optional<std::size_t> Reasoner::find(std::string_view sentence) const {
  const ParsedFormula parsed = parse(sentence);
  if (!parsed.new_names.empty()) return std::nullopt;
  const std::string text = to_string(parsed.formula, kb().symbols());
  for (std::size_t index = kb().sentence_count(); index-- > 0;) {
    if (to_string(kb().sentence(index), kb()) == text) return index;
  }
  return std::nullopt;
}

void Reasoner::tell(std::string_view sentence) { tell_text(state_->kb, sentence); }

std::vector<Diagnostic> Reasoner::tell(std::string_view sentence, const TellOptions& options,
                                       const Limits& limits) {
  return tell_text(state_->kb, sentence, options, limits);
}

void Reasoner::tell(Formula sentence) {
  cover(state_->kb.symbols(), sentence);
  state_->kb.set_origin({});
  satkit::tell(state_->kb, std::move(sentence));
}

void Reasoner::tell(const KB& other) {
  if (&other != &kb()) merge_into(state_->kb, other);
}

// What the solver has learnt may rest on the sentence, so it starts afresh.
void Reasoner::retract(std::size_t sentence) {
  state_ = std::make_unique<State>(without_sentence(kb(), sentence), state_->prover.options());
}

Entailment Reasoner::ask(std::string_view query, const Limits& limits) {
  return ask(parse(query).formula, limits);
}

Entailment Reasoner::ask(const Formula& query, const Limits& limits) {
  return state_->prover.ask(query, limits);
}

Explanation Reasoner::why(std::string_view query, const Limits& limits) {
  return why(parse(query).formula, limits);
}

Explanation Reasoner::why(const Formula& query, const Limits& limits) {
  return state_->prover.why(query, limits);
}

Diagnosis Reasoner::why(const Limits& limits) { return state_->prover.why(limits); }

Result Reasoner::model(const Limits& limits) { return state_->prover.model(limits); }

Facts Reasoner::facts(const Limits& limits) {
  return backbone(state_->prover.oracle(), kb().symbols(), limits);
}

CountResult Reasoner::count(const Limits& limits) const { return count_models(kb(), {}, limits); }

void Reasoner::load(const std::string& path) {
  tell(read_document(path, {.counting = true,
                            .definitions = kb().symbols().definitions(),
                            .counting_is_optional = true})
           .kb);
}

void Reasoner::save(const std::string& path) const {
  OutputFile file(path);
  write_statements(kb(), [&file](std::string_view text) { file.write(text); });
  file.commit();
}

}  // namespace satkit
