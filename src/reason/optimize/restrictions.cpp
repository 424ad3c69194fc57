// Questions that rest on an optimum.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

#include "logic/soft_clauses.hpp"
#include "reason/explain/explain.hpp"
#include "satkit/normal_forms.hpp"
#include "satkit/optimize.hpp"

namespace satkit {
namespace {

enum class Standard { as_good, better };

Formula::Node add_counted(Formula& formula, const Objective& objective, std::size_t index) {
  const Objective::Term term = objective[index];
  const bool is_negated = objective.kind() == Objective::Kind::wishes;
  if (term.formula == nullptr && term.clause.size() == 1) {
    return formula.add_literal(is_negated ? ~term.clause[0] : term.clause[0]);
  }
  return formula.add_formula(is_negated ? ~term.to_formula() : term.to_formula());
}

// For weights that no sum can hold together. Their last two bits are summed apart, and helpers give
// what that carries over.
void add_in_two_sums(Formula& formula, std::vector<Formula::Node> operands,
                     const Objective& objective, Cost most, Symbols& symbols) {
  WeightedSum high{.bound = static_cast<std::int64_t>(most >> 2)};
  WeightedSum low{.bound = static_cast<std::int64_t>(most & 3)};
  for (std::size_t index = 0; index < objective.size(); ++index) {
    const Cost weight = signed_for(objective, objective[index].weight);
    high.weights.push_back(static_cast<std::int64_t>(weight >> 2));
    low.weights.push_back(static_cast<std::int64_t>(weight & 3));
  }
  for (std::int64_t carry = 1; std::cmp_less_equal(carry, objective.size()); carry *= 2) {
    operands.push_back(formula.add_symbol(symbols.add_helper()));
    high.weights.push_back(carry);
    low.weights.push_back(-4 * carry);
  }
  formula.add(Connective::conjunction, {formula.add_sum(std::move(high), operands),
                                        formula.add_sum(std::move(low), operands)});
}

Formula meets(const Objective& objective, Cost value, Standard standard, Symbols& symbols) {
  Formula formula;
  std::vector<Formula::Node> operands;
  WeightedSum sum{.decimal_places = objective.decimals()};
  Cost total = 0;
  for (std::size_t index = 0; index < objective.size(); ++index) {
    operands.push_back(add_counted(formula, objective, index));
    total += std::abs(sum.weights.emplace_back(objective[index].weight));
  }
  const bool is_strict = standard == Standard::better;
  const Cost bound = std::clamp(value - objective.constant(), -total - 1, total + 1);
  if (total >= INT64_MAX) {
    add_in_two_sums(formula, std::move(operands), objective,
                    signed_for(objective, bound) - (is_strict ? 1 : 0), symbols);
    return formula;
  }
  using enum SumComparison;
  if (objective.kind() == Objective::Kind::maximize) {
    sum.comparison = is_strict ? greater : at_least;
  } else {
    sum.comparison = is_strict ? less : at_most;
  }
  sum.bound = static_cast<std::int64_t>(bound);
  formula.add_sum(std::move(sum), operands);
  return formula;
}

void require_no_more(std::span<const Cost> values, std::span<const Objective> objectives) {
  if (values.size() > objectives.size()) throw Error("there are more values than objectives");
}

// The sentence's clauses, each of which holds if `dropped` does.
void add_droppable(const KB& kb, const Sentence& sentence, Literal dropped, KB& relaxed) {
  for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index) {
    Clause clause(kb[index]);
    clause.add(dropped);
    relaxed.add_clause(clause);
  }
}

}  // namespace

KB restricted_to(KB kb, std::span<const Cost> values) {
  const std::vector<Objective> objectives = kb.take_objectives();
  require_no_more(values, objectives);
  kb.set_origin({.label = "optimum"});
  for (std::size_t rank = 0; rank < values.size(); ++rank) {
    tell(kb, meets(objectives[rank], values[rank], Standard::as_good, kb.symbols()));
  }
  kb.set_origin({});
  return kb;
}

KB restricted_to_better(KB kb, std::span<const Cost> values) {
  const std::vector<Objective> objectives = kb.take_objectives();
  require_no_more(values, objectives);
  Formula better{ClauseView()};
  for (std::size_t rank = values.size(); rank-- > 0;) {
    const Formula here = meets(objectives[rank], values[rank], Standard::better, kb.symbols());
    better = rank + 1 == values.size()
                 ? here
                 : meets(objectives[rank], values[rank], Standard::as_good, kb.symbols()) &
                       (here | better);
  }
  kb.set_origin({});
  tell(kb, std::move(better));
  return kb;
}

Reason why_nothing_better(const KB& kb, std::span<const Cost> values, const Limits& limits,
                          unsigned threads) {
  return minimal_core(restricted_to_better(kb, values), kb.sentence_count(), limits, {threads});
}

Correction fewest_to_drop(const KB& kb, std::size_t first_droppable, const OptimizeOptions& options,
                          const Limits& limits) {
  KB relaxed(Symbols::numbered(kb.variable_count()));
  Objective kept(Objective::Kind::wishes);
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    if (index < first_droppable) {
      for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
        relaxed.add_clause(kb[clause]);
      }
    } else if (sentence.end_clause == sentence.first_clause + 1) {
      kept.add({}, kb[sentence.first_clause]);
    } else {
      const Literal dropped(relaxed.symbols().add_helper());
      add_droppable(kb, sentence, dropped, relaxed);
      kept.add({}, Clause{~dropped});
    }
  }
  relaxed.add_objective(std::move(kept));
  OptimizeOptions unobserved = options;
  unobserved.on_progress = {};
  const OptimizeResult best = optimize(relaxed, unobserved, limits);

  Correction correction{{best.status}, {}, best.optimal};
  if (!best.model) return correction;
  Assignment& model = correction.model.emplace(kb.variable_count());
  for (std::uint32_t index = 0; index < model.size(); ++index) {
    model.set(Variable(index), best.model->value(Variable(index)));
  }
  for (std::size_t index = first_droppable; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    const Truth truth = sentence.formula != nullptr ? sentence.formula->value(model)
                                                    : model.value(kb[sentence.first_clause]);
    if (truth != Truth::is_true) correction.removed.push_back(index);
  }
  return correction;
}

}  // namespace satkit
