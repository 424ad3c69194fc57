#include "reason/ask/sentences.hpp"

#include <span>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/helpers.hpp"
#include "core/memory/indexed.hpp"
#include "logic/rewrite.hpp"
#include "logic/sentence_copier.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

void set_mentioned(PerVariable<bool>& flags, const Sentence& sentence, const KB& kb, bool value) {
  for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index) {
    for (const Literal literal : kb[index]) flags[literal.variable()] = value;
  }
  if (sentence.formula == nullptr) return;
  for (const Variable variable : sentence.formula->variables()) flags[variable] = value;
}

}  // namespace

std::vector<std::uint32_t> sentence_of_each_clause(const KB& kb) {
  std::vector<std::uint32_t> sentences;
  for (std::uint32_t index = 0; index < kb.sentence_count(); ++index) {
    sentences.resize(kb.sentence(index).end_clause, index);
  }
  return sentences;
}

void cover(Symbols& symbols, const Formula& formula) {
  const std::vector<Variable> variables = formula.variables();
  if (!variables.empty()) symbols.extend_to(std::size_t{variables.back().index()} + 1);
}

Formula opposite_of(const Formula& formula) {
  const Formula::Node root = formula.root();
  const bool negates_the_rest = formula.connective(root) == Connective::negation &&
                                formula.operands(root).front().index + 1 == root.index;
  if (!negates_the_rest) return ~formula;
  return rewrite(
      formula, [&](Formula& result, Formula::Node node, std::span<const Formula::Node> operands) {
        return node == root ? operands.front() : add_like(result, formula, node, operands);
      });
}

KB with_sentence(KB kb, const Formula& sentence) {
  cover(kb.symbols(), sentence);
  kb.set_origin({});
  tell(kb, sentence);
  return kb;
}

KB without_sentence(const KB& kb, std::size_t index) {
  PerVariable<bool> stays(kb.variable_count(), true);
  set_mentioned(stays, kb.sentence(index), kb, false);
  for (std::size_t other = 0; other < kb.sentence_count(); ++other) {
    if (other != index) set_mentioned(stays, kb.sentence(other), kb, true);
  }

  KB rest;
  SentenceCopier copier(kb, rest);
  for (std::uint32_t position = 0; position < kb.variable_count(); ++position) {
    const Variable variable(position);
    if (stays[variable] || kb.symbols().name(variable) == std::to_string(position + 1)) {
      copier.image_of(variable);
    }
  }
  copier.copy_sentences([index](std::size_t other) { return other != index; });
  return rest;
}

void merge_into(KB& kb, const KB& other) {
  std::unordered_set<std::string> known;
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    known.insert(to_string(kb.sentence(index), kb));
  }
  SentenceCopier copier(other, kb);
  copier.copy_symbols();
  // Sentences that share helpers mean something only together, and the names of those are made up.
  if (!inherited_helpers(other).empty()) known.clear();
  copier.copy_sentences([&](std::size_t index) {
    return known.empty() || !known.contains(to_string(other.sentence(index), other));
  });
}

}  // namespace satkit
