#include "reason/ask/sentences.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/definitions.hpp"
#include "core/helpers.hpp"
#include "core/memory/indexed.hpp"
#include "core/work/pacer.hpp"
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

constexpr std::size_t most_plain_clauses = 10'000;

std::optional<std::vector<Clause>> distributed(const Formula& formula, const Limits& limits) {
  try {
    std::vector<Clause> clauses = to_cnf(formula, limits);
    if (clauses.size() > most_plain_clauses) return std::nullopt;
    return clauses;
  } catch (const TooLarge&) {
    return std::nullopt;
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<std::uint32_t> sentence_of_each_clause(const KB& kb) {
  std::vector<std::uint32_t> sentences;
  for (std::uint32_t index = 0; index < kb.sentence_count(); ++index) {
    sentences.resize(kb.sentence(index).end_clause, index);
  }
  return sentences;
}

KB excerpt(const KB& kb, std::span<const std::size_t> sentences, const Limits& limits) {
  KB part(kb.symbols());
  Pacer pacer(limits);
  std::vector<Clause> clauses;
  for (const std::size_t index : sentences) {
    const Sentence sentence = kb.sentence(index);
    const std::size_t before = part.literal_count();
    if (sentence.formula == nullptr) {
      part.add_clause(kb[sentence.first_clause]);
    } else {
      clauses.clear();
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        clauses.emplace_back(kb[clause]);
      }
      part.add_sentence(*sentence.formula, clauses);
    }
    pacer.throw_if_stopped(1 + part.literal_count() - before);
  }
  return part;
}

std::vector<std::size_t> sentences_with(const KB& kb, std::span<const std::size_t> clauses) {
  std::vector<std::size_t> sentences;
  std::size_t sentence = 0;
  for (const std::size_t clause : clauses) {
    while (kb.sentence(sentence).end_clause <= clause) ++sentence;
    if (sentences.empty() || sentences.back() != sentence) sentences.push_back(sentence);
  }
  return sentences;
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
  for (const Objective& objective : kb.objectives()) {
    for (const Variable variable : objective.variables()) stays[variable] = true;
  }

  KB rest;
  SentenceCopier copier(kb, rest);
  const Declarations* const declared = declarations_of(kb.symbols());
  for (std::uint32_t position = 0; position < kb.variable_count(); ++position) {
    const Variable variable(position);
    const std::string name = kb.symbols().name(variable);
    if (stays[variable] || position < kb.symbols().numbered_count() ||
        name == std::to_string(position + 1) || (declared != nullptr && declared->contains(name))) {
      copier.symbols().image_of(variable);
    }
  }
  copier.copy_sentences([index](std::size_t other) { return other != index; });
  for (const Objective& objective : kb.objectives()) copier.copy_objective(objective);
  return rest;
}

void merge_into(KB& kb, const KB& other) {
  SentenceCopier copier(other, kb);
  copier.copy_symbols();
  // Sentences that share helpers mean something only together, and the names of those are made up.
  const std::size_t comparable = inherited_helpers(other).empty() ? kb.sentence_count() : 0;
  std::unordered_set<std::string> known;
  for (std::size_t index = 0; index < comparable; ++index)
    known.insert(to_string(kb.sentence(index), kb));
  const auto image = [&](Variable variable) { return copier.symbols().image_of(variable); };
  copier.copy_sentences([&](std::size_t index) {
    if (known.empty()) return true;
    const Sentence sentence = other.sentence(index);
    const Formula formula =
        sentence.formula != nullptr ? *sentence.formula : Formula(other[sentence.first_clause]);
    return !known.contains(to_string(rename_variables(formula, image), kb.symbols()));
  });
  // A file that is loaded twice must not double its costs.
  const std::size_t earlier = kb.objectives().size();
  for (const Objective& objective : other.objectives()) {
    const std::vector<std::string> text = to_statements(objective, other.symbols());
    const auto has_it = [&](const Objective& own) {
      const std::vector<std::string> own_text = to_statements(own, kb.symbols());
      return !std::ranges::search(own_text, text).empty();
    };
    if (std::ranges::none_of(kb.objectives().first(earlier), has_it))
      copier.copy_objective(objective);
  }
}

std::vector<Clause> plainest_clauses(const KB& kb, const Sentence& sentence, const Limits& limits) {
  const auto is_helper = [&kb](Literal literal) {
    return kb.symbols().is_helper(literal.variable());
  };
  std::vector<Clause> clauses;
  bool has_helpers = false;
  for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index) {
    clauses.emplace_back(kb[index]);
    has_helpers |= std::ranges::any_of(kb[index], is_helper);
  }
  if (!has_helpers || sentence.formula == nullptr) return clauses;
  return distributed(*sentence.formula, limits).value_or(std::move(clauses));
}

std::optional<KB> with_plainest_clauses(const KB& kb, const Limits& limits) {
  if (kb.symbols().helper_count() == 0 || !kb.has_formulas()) return std::nullopt;
  KB plain(kb.symbols());
  constexpr std::uint64_t work_per_sentence = 100;
  Pacer pacer(limits);
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    pacer.throw_if_stopped(work_per_sentence);
    plain.set_origin(kb.origin(index));
    const Sentence sentence = kb.sentence(index);
    if (sentence.formula == nullptr) {
      plain.add_clause(kb[sentence.first_clause], sentence.line);
    } else {
      plain.add_sentence(*sentence.formula, plainest_clauses(kb, sentence, limits), sentence.line);
    }
  }
  if (limits.reached()) throw Interrupted();
  return plain;
}

}  // namespace satkit
