#include <algorithm>
#include <utility>

#include "core/work/pacer.hpp"
#include "reason/ask/sentences.hpp"
#include "satkit/normal_forms.hpp"

namespace satkit {
namespace {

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
