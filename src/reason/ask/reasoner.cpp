#include "satkit/reasoner.hpp"

#include <utility>

#include "reason/ask/kb_text.hpp"
#include "reason/ask/oracle.hpp"
#include "reason/ask/prover.hpp"
#include "reason/ask/sentences.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {

struct Reasoner::State {
  State(KB initial, const ReasonerOptions& chosen)
      : kb(std::move(initial)), options(chosen), prover(kb, {.oracle = {chosen.threads}}) {}

  KB kb;
  ReasonerOptions options;
  Prover prover;
};

Reasoner::Reasoner(KB kb) : Reasoner(std::move(kb), {}) {}
Reasoner::Reasoner(KB kb, const ReasonerOptions& options)
    : state_(std::make_unique<State>(std::move(kb), options)) {}
Reasoner::Reasoner(Reasoner&&) noexcept = default;
Reasoner& Reasoner::operator=(Reasoner&&) noexcept = default;
Reasoner::~Reasoner() = default;

const KB& Reasoner::kb() const { return state_->kb; }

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
  state_ = std::make_unique<State>(without_sentence(kb(), sentence), state_->options);
}

Entailment Reasoner::ask(std::string_view query, const Limits& limits) {
  return ask(parse_against(query, kb().symbols()).formula, limits);
}

Entailment Reasoner::ask(const Formula& query, const Limits& limits) {
  return state_->prover.ask(query, limits);
}

Explanation Reasoner::why(std::string_view query, const Limits& limits) {
  return why(parse_against(query, kb().symbols()).formula, limits);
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
  tell(read_document(path, {.definitions = kb().symbols().definitions()}).kb);
}

void Reasoner::save(const std::string& path) const { save_sentences(kb(), path); }

}  // namespace satkit
