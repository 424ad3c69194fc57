// A variable that is not counted is blocked if all resolvents of its open clauses are tautologies,
// like a gate that nothing reads any more. It can then satisfy them whatever the others are, so
// they go, and the gate's inputs may be blocked next. Lagniez, Marquis and Biere's dynamic blocked
// clause elimination drops single clauses; dropping whole variables keeps the others defined.

#include <algorithm>

#include "reason/count/search/clause_splitter.hpp"

namespace satkit::counting {

void ClauseSplitter::index_occurrences(const Limits& limits) {
  const ClauseSet& clauses = problem_.clauses;
  std::vector<Item> items(clauses.size());
  Item next = variable_count_;
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    if (clauses[index].size() > 2) items[index] = next++;
  }
  const Occurrences all(clauses, limits);
  Pacer pacer(limits);
  std::vector<Literal> list;
  for (std::uint32_t code = 0; code < 2 * variable_count_; ++code) {
    const Literal literal = Literal::from_code(code);
    pacer.throw_if_stopped(1 + all[literal].size());
    list.clear();
    for (const std::uint32_t index : all[literal]) {
      const ClauseView clause = clauses[index];
      if (problem_.kind(literal.variable()) == VariableKind::counted) break;
      if (clause.size() == 2) list.push_back(clause[0] == literal ? clause[1] : clause[0]);
      if (clause.size() > 2) list.emplace_back(Variable(items[index]));
    }
    occurrences_.add(list);
  }
  // No clause has the number `next`, so it is never open. A counted variable is its own witness.
  for (Item item = 0; item < variable_count_; ++item) {
    const Item first = problem_.kind(Variable(item)) == VariableKind::counted ? item : next;
    witnesses_.emplace_back(first, first);
  }
  marks_.resize(2 * std::size_t{variable_count_});
}

void ClauseSplitter::drop_blocked_variables(const Component& rest) {
  const std::span<const Variable> variables = variables_of(rest);
  for (const Variable start : variables) {
    if (has_witness(start)) continue;
    for (suspects_.assign(1, start); !suspects_.empty();) {
      const Variable variable = suspects_.back();
      suspects_.pop_back();
      if (is_open(variable.index()) && !has_witness(variable) && !find_witness(variable))
        drop(variable);
    }
  }
}

ClauseView ClauseSplitter::others_in(const Literal& occurrence) const {
  const Item item = occurrence.variable().index();
  return item < variable_count_ ? ClauseView(&occurrence, 1) : clause_of(item);
}

// Past some number of tautologies any pair will do, since keeping a variable is always right.
bool ClauseSplitter::find_witness(Variable variable) {
  constexpr int most_pairs = 256;
  const auto is_open_at = [this](Literal occurrence) {
    return is_open(occurrence.variable().index());
  };
  const ClauseView positives = occurrences_[Literal(variable, true).code()];
  ClauseView negatives = occurrences_[Literal(variable, false).code()];
  negatives = {std::ranges::find_if(negatives, is_open_at), negatives.end()};
  work_ += 4;
  if (negatives.empty()) return false;
  int pairs = 0;
  for (const Literal& positive : positives) {
    if (!is_open_at(positive)) continue;
    for (const Literal literal : others_in(positive)) marks_[~literal] = 1;
    marks_[Literal(variable, false)] = 0;
    const auto partner = std::ranges::find_if(negatives, [&](const Literal& negative) {
      return is_open_at(negative) &&
             (++pairs > most_pairs ||
              std::ranges::none_of(others_in(negative),
                                   [this](Literal literal) { return marks_[literal] != 0; }));
    });
    for (const Literal literal : others_in(positive)) marks_[~literal] = 0;
    work_ += 4;
    if (partner == negatives.end()) continue;
    witnesses_[variable] = {positive.variable().index(), partner->variable().index()};
    return true;
  }
  return false;
}

void ClauseSplitter::drop(Variable variable) {
  stamps_[variable.index()] = 0;
  for (const bool value : {true, false}) {
    for (const Literal& occurrence : occurrences_[Literal(variable, value).code()]) {
      const Item item = occurrence.variable().index();
      if (!is_open(item)) continue;
      if (item >= variable_count_) stamps_[item] = 0;
      for (const Literal literal : others_in(occurrence)) suspects_.push_back(literal.variable());
    }
  }
}

}  // namespace satkit::counting
