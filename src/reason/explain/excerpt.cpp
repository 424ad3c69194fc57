#include "reason/explain/excerpt.hpp"

#include "core/work/pacer.hpp"
#include "satkit/error.hpp"

namespace satkit {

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

}  // namespace satkit
