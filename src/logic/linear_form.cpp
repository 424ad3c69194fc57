#include "logic/linear_form.hpp"

#include <cstdint>
#include <utility>

#include "core/work/pacer.hpp"
#include "logic/bounds/bounds.hpp"
#include "logic/circuit.hpp"

namespace satkit {
namespace {

bool states_bounds(const Sentence& sentence) {
  return sentence.formula != nullptr && has_bounds(*sentence.formula);
}

// A sentence mostly defines its helpers in order, so few passes over its clauses do, which cost
// less than any propagator's lists would to build.
[[gnu::flatten]] bool propagate_sentence(const KB& kb, const Sentence& sentence, Assignment& model,
                                         Pacer& pacer) {
  std::vector<std::size_t> open;
  const auto visit = [&](std::size_t index) {
    const ClauseView clause = kb[index];
    pacer.throw_if_stopped(clause.size());
    const Literal* unit = nullptr;
    bool has_two_open = false;
    for (const Literal& literal : clause) {
      const Truth value = model.value(literal);
      if (value == Truth::is_true) return;
      if (value == Truth::is_false) continue;
      has_two_open |= unit != nullptr && *unit != literal;
      unit = &literal;
    }
    if (unit == nullptr || has_two_open) {
      open.push_back(index);
    } else {
      model.make_true(*unit);
    }
  };
  for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index)
    visit(index);
  for (std::size_t before = SIZE_MAX; !open.empty() && open.size() < before;) {
    before = open.size();
    for (const std::size_t index : std::exchange(open, {})) visit(index);
  }
  return open.empty();
}

}  // namespace

std::size_t LinearForm::literal_count() const {
  std::size_t count = clauses.literal_count();
  for (const LinearCap& cap : caps) count += cap.terms.size();
  return count;
}

std::size_t literals_of_bounds(const KB& kb) {
  std::size_t count = 0;
  for (std::size_t index = 0; kb.has_formulas() && index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (!states_bounds(sentence)) continue;
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause)
      count += kb[clause].size();
  }
  return count;
}

LinearForm linear_form(const KB& kb, const Limits& limits) {
  Pacer pacer(limits);
  LinearForm form;
  Symbols symbols = Symbols::numbered(kb.variable_count());
  BoundEncoder encoder(symbols, form.clauses, form.caps);
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (states_bounds(sentence)) {
      pacer.throw_if_stopped(16 * sentence.formula->size());
      add_clauses_for_solvers(encode_bounds(*sentence.formula, encoder), symbols, form.clauses);
      continue;
    }
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      pacer.throw_if_stopped(1 + kb[clause].size());
      form.clauses.add(kb[clause]);
    }
  }
  form.variable_count = symbols.size();
  return form;
}

bool complete_model(const KB& kb, Assignment& model, const Limits& limits) {
  Pacer pacer(limits);
  Assignment whole(kb.variable_count());
  const auto keep = [&](Variable variable) { whole.set(variable, model.is_true(variable)); };
  std::vector<Sentence> with_bounds;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    for (Formula::Node node; sentence.formula && node.index < sentence.formula->size();
         ++node.index) {
      if (sentence.formula->connective(node) == Connective::symbol)
        keep(sentence.formula->variable(node));
    }
    if (states_bounds(sentence)) {
      with_bounds.push_back(sentence);
      continue;
    }
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      pacer.throw_if_stopped(1 + kb[clause].size());
      for (const Literal literal : kb[clause]) keep(literal.variable());
    }
  }
  bool all_hold = true;
  for (const Sentence& sentence : with_bounds)
    all_hold &= propagate_sentence(kb, sentence, whole, pacer);
  for (std::uint32_t index = 0; index < kb.variable_count(); ++index) {
    if (whole.value(Variable(index)) == Truth::unassigned) keep(Variable(index));
  }
  model = std::move(whole);
  return all_hold;
}

}  // namespace satkit
