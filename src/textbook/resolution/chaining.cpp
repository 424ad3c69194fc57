#include "textbook/resolution/chaining.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/clause_set.hpp"
#include "core/work/pacer.hpp"
#include "satkit/error.hpp"

namespace satkit {
namespace {

// A clause is read as a rule: its negated symbols are the premises, the others the conclusions.
// This is unit propagation in one direction, by the figure's count of the premises still missing.
class Chainer {
 public:
  Chainer(const KB& kb, const ChainingOptions& options, const Limits& limits)
      : options_(options),
        pacer_(limits),
        rules_(merged_clauses(kb, Tautologies::keep, limits)),
        occurrences_(rules_, limits),
        missing_premises_(rules_.size()),
        inferred_(kb.variable_count(), Truth::is_false) {}

  Result run() {
    count_premises();
    while (true) {
      if (!chain()) return {};
      if (!contradiction_ && !open_case()) return {Status::sat, inferred_};
      if (!try_next_conclusion()) return {Status::unsat};
    }
  }

 private:
  using Rule = std::uint32_t;

  // A rule with several conclusions, and the state to go back to before trying the next.
  struct Case {
    std::size_t choice;  // Its place in `choices_`.
    std::size_t choice_count;
    std::size_t agenda_size;
    std::size_t next_position = 0;
  };

  void count_premises() {
    for (Rule rule = 0; rule < rules_.size(); ++rule) {
      pacer_.throw_if_stopped(rules_[rule].size());
      missing_premises_[rule] =
          static_cast<std::uint32_t>(std::ranges::count_if(rules_[rule], &Literal::is_negative));
      if (missing_premises_[rule] == 0) fire(rule);
    }
  }

  // The figure's loop. False if the limits are reached.
  bool chain() {
    while (processed_ < agenda_.size() && !contradiction_) {
      const auto rules = rules_with_premise(agenda_[processed_++]);
      for (const Rule rule : rules) {
        if (--missing_premises_[rule] == 0) fire(rule);
      }
      if (pacer_.should_stop(rules.size() + 1, {processed_, "symbols inferred"})) return false;
    }
    return true;
  }

  void fire(Rule rule) {
    const ClauseView clause = rules_[rule];
    if (contradiction_ || is_fulfilled(rule)) return;
    const auto conclusions = std::ranges::count_if(clause, &Literal::is_positive);
    if (conclusions == 0) {
      contradiction_ = true;
    } else if (conclusions == 1) {
      infer(std::ranges::find_if(clause, &Literal::is_positive)->variable(), rule);
    } else {
      choices_.push_back(rule);
    }
  }

  void infer(Variable symbol, Rule rule) {
    inferred_.set(symbol, true);
    agenda_.push_back(symbol);
    if (options_.on_inference) options_.on_inference(symbol, rule);
  }

  // Of a rule whose premises all hold.
  bool is_fulfilled(Rule rule) const { return inferred_.value(rules_[rule]) == Truth::is_true; }

  std::span<const Rule> rules_with_premise(Variable symbol) const {
    return occurrences_[Literal(symbol, false)];
  }

  bool open_case() {
    std::size_t choice = cases_.empty() ? 0 : cases_.back().choice + 1;
    while (choice < choices_.size() && is_fulfilled(choices_[choice])) ++choice;
    if (choice == choices_.size()) return false;
    cases_.push_back({choice, choices_.size(), agenda_.size()});
    return true;
  }

  bool try_next_conclusion() {
    for (; !cases_.empty(); cases_.pop_back()) {
      Case& current = cases_.back();
      go_back_to(current);
      const Rule rule = choices_[current.choice];
      while (current.next_position < rules_[rule].size()) {
        const Literal literal = rules_[rule][current.next_position++];
        if (literal.is_negative()) continue;
        infer(literal.variable(), rule);
        return true;
      }
    }
    return false;
  }

  void go_back_to(const Case& earlier) {
    for (; processed_ > earlier.agenda_size; --processed_) {
      for (const Rule rule : rules_with_premise(agenda_[processed_ - 1])) ++missing_premises_[rule];
    }
    for (; agenda_.size() > earlier.agenda_size; agenda_.pop_back()) {
      inferred_.set(agenda_.back(), false);
    }
    choices_.resize(earlier.choice_count);
    contradiction_ = false;
  }

  const ChainingOptions& options_;
  Pacer pacer_;
  ClauseSet rules_;
  Occurrences occurrences_;
  std::vector<std::uint32_t> missing_premises_;
  Assignment inferred_;
  std::vector<Variable> agenda_;
  std::size_t processed_ = 0;
  bool contradiction_ = false;
  std::vector<Rule> choices_;  // Rules with several conclusions, whose premises all hold.
  std::vector<Case> cases_;
};

}  // namespace

bool is_horn(ClauseView clause) {
  const auto first = std::ranges::find_if(clause, &Literal::is_positive);
  const auto is_another = [first](Literal other) { return other.is_positive() && other != *first; };
  return std::none_of(first, clause.end(), is_another) || Clause(clause).is_tautology();
}

void require_horn(const KB& kb) {
  for (std::size_t index = 0; index < kb.sentence_count(); ++index) {
    const Sentence sentence = kb.sentence(index);
    for (std::size_t clause = sentence.first_clause; clause < sentence.end_clause; ++clause) {
      if (is_horn(kb[clause])) continue;
      const std::string place = sentence.line == 0 ? fmt::format("sentence {}", index + 1)
                                                   : fmt::format("line {}", sentence.line);
      throw Error(fmt::format(
          "forward chaining needs Horn sentences, but {} is not Horn: {} (the clause {} has more "
          "than one unnegated symbol)",
          place, to_string(sentence, kb), to_string(kb[clause], kb.symbols())));
    }
  }
}

Result chain_by_cases(const KB& kb, const ChainingOptions& options, const Limits& limits) try {
  return Chainer(kb, options, limits).run();
} catch (const Interrupted&) {
  return {};
}

Result forward_chaining(const KB& kb, const ChainingOptions& options, const Limits& limits) {
  require_horn(kb);
  return chain_by_cases(kb, options, limits);
}

}  // namespace satkit
