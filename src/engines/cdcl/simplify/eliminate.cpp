#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "engines/cdcl/simplify/gates.hpp"
#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/heap.hpp"
#include "engines/cdcl/state/marks.hpp"

namespace satkit::cdcl {

namespace {

bool awaits_elimination(const Database& database, Variable variable) {
  const Variables::Flags flags = database.variables[variable];
  return flags.lost_clause && !flags.kept && database.is_free(variable);
}

class Eliminator {
 public:
  Eliminator(OccurrenceLists& occurrences, Reconstruction& reconstruction,
             const EliminationRules& rules)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        arena_(database_.arena),
        reconstruction_(reconstruction),
        rules_(rules),
        gates_(occurrences),
        marks_(database_.variables.size()) {}

  void run(const Budget& budget) {
    candidates_.grow(database_.variables.size());
    for (const Variable variable : database_.variables.all()) {
      budget.pacer().throw_if_stopped(1);
      schedule(variable);
    }
    while (!candidates_.empty() && !budget.is_spent() && occurrences_.propagate()) {
      const Variable variable = candidates_.top();
      candidates_.pop();
      if (!database_.is_free(variable)) continue;
      database_.variables[variable].lost_clause = false;
      if (resolve_within_bound(variable)) replace_clauses(variable);
    }
    occurrences_.propagate();
  }

 private:
  static constexpr std::uint32_t most_occurrences = 2000;

  void schedule(Variable variable) {
    if (!awaits_elimination(database_, variable)) return;
    const double positive = occurrences_.count(Literal(variable));
    const double negative = occurrences_.count(~Literal(variable));
    candidates_.set_score(variable, -(positive * negative + positive + negative));
    candidates_.push(variable);
  }

  // The clauses of one literal.
  struct Side {
    std::vector<std::array<Literal, 2>> binaries;
    std::vector<ClauseView> clauses;  // Those of the gate first.
    std::size_t gate_count = 0;
    std::size_t literal_count = 0;
  };

  // Returns false if a clause is too long.
  bool gather(Literal pivot, Side& side) {
    side.binaries.clear();
    side.clauses.clear();
    for (const Literal partner : occurrences_.partners(pivot)) {
      side.binaries.push_back({pivot, partner});
    }
    for (const auto& binary : side.binaries) side.clauses.emplace_back(binary);
    side.literal_count = 2 * side.binaries.size();
    side.gate_count = 0;
    for (const ClauseRef ref : occurrences_.longer(pivot)) {
      if (arena_[ref].size() > OccurrenceLists::longest_clause) return false;
      side.clauses.emplace_back(arena_[ref]);
      side.literal_count += arena_[ref].size();
    }
    database_.statistics.ticks += side.clauses.size();
    return true;
  }

  void put_first(const Gate& gate, Side& side) {
    marks_.mark(gate.inputs);
    const auto is_in_gate = [&](ClauseView clause) {
      if (clause.size() > 2) {
        return std::ranges::any_of(
            gate.clauses, [&](ClauseRef ref) { return arena_[ref].begin() == clause.data(); });
      }
      if (gate.kind != Gate::Kind::conjunction) return false;
      if (clause[0] == gate.output) return gate.clauses.empty() && marks_[~clause[1]];
      return marks_[clause[1]];
    };
    const auto rest = std::ranges::partition(side.clauses, is_in_gate);
    side.gate_count = side.clauses.size() - rest.size();
    marks_.unmark(gate.inputs);
  }

  // Given a gate, the resolvents among the other clauses follow from those with the gate's.
  bool resolve_within_bound(Variable variable) {
    literals_.clear();
    ends_.clear();
    has_gate_ = false;
    const Literal pivot(variable);
    if (occurrences_.count(pivot) == 0 || occurrences_.count(~pivot) == 0) return true;
    const std::size_t count = occurrences_.count(variable);
    if (count > most_occurrences || !gather(pivot, positive_) || !gather(~pivot, negative_)) {
      return false;
    }
    most_resolvents_ = count + rules_.extra_clauses;
    // Swapping binary clauses for as many long ones would fill the memory and slow propagation.
    most_literals_ = 2 * (positive_.literal_count + negative_.literal_count) +
                     OccurrenceLists::longest_clause * (1 + rules_.extra_clauses);
    has_gate_ = rules_.uses_gates && gates_.find(variable, [&](const Gate& gate) {
      put_first(gate, positive_);
      put_first(gate, negative_);
      // The links of an XOR chain let learnt clauses stay short, so one goes only if that saves
      // clauses.
      if (gate.kind == Gate::Kind::parity) most_resolvents_ = count - 1;
      return true;
    });
    const std::span<const ClauseView> all = negative_.clauses;
    for (std::size_t index = 0; index < positive_.clauses.size(); ++index) {
      const bool meets_all = !has_gate_ || index < positive_.gate_count;
      if (!resolve(positive_.clauses[index], pivot,
                   meets_all ? all : all.first(negative_.gate_count))) {
        return false;
      }
    }
    return true;
  }

  bool resolve(ClauseView clause, Literal pivot, std::span<const ClauseView> partners) {
    marks_.mark(clause);
    marks_.unmark(pivot);
    const bool fits = std::ranges::all_of(partners, [&](ClauseView partner) {
      ++database_.statistics.ticks;
      if (std::ranges::any_of(partner, [&](Literal other) { return marks_[~other]; })) return true;
      const std::size_t start = literals_.size();
      for (const Literal literal : clause) {
        if (literal != pivot) literals_.push_back(literal);
      }
      for (const Literal literal : partner) {
        if (literal != ~pivot && !marks_[literal]) literals_.push_back(literal);
      }
      ends_.push_back(literals_.size());
      return ends_.size() <= most_resolvents_ && literals_.size() <= most_literals_ &&
             literals_.size() - start <= OccurrenceLists::longest_clause;
    });
    marks_.unmark(clause);
    return fits;
  }

  void replace_clauses(Variable variable) {
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      occurrences_.add(ClauseView(literals_).subspan(start, end - start));
      start = end;
    }
    database_.variables.eliminate(variable);
    retire_clauses(Literal(variable));
    retire_clauses(~Literal(variable));
    for (const Variable neighbour : neighbours_) {
      marks_.unmark(Literal(neighbour));
      schedule(neighbour);
    }
    neighbours_.clear();
    ++database_.statistics.eliminated;
    if (has_gate_) ++database_.statistics.eliminated_gates;
  }

  void retire_clauses(Literal pivot) {
    occurrences_.for_each(pivot, [&](ClauseView clause) {
      reconstruction_.save(pivot, clause);
      for (const Literal literal : clause) {
        if (marks_[Literal(literal.variable())]) continue;
        marks_.mark(Literal(literal.variable()));
        neighbours_.push_back(literal.variable());
      }
      database_.statistics.ticks += clause.size();
      return true;
    });
    occurrences_.retire(pivot, rules_.may_restore);
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  Arena& arena_;
  Reconstruction& reconstruction_;
  EliminationRules rules_;
  GateFinder gates_;
  Marks marks_;
  VariableHeap candidates_;
  std::vector<Variable> neighbours_;
  // Of the variable at hand.
  Side positive_;
  Side negative_;
  bool has_gate_ = false;
  std::size_t most_resolvents_ = 0;
  std::size_t most_literals_ = 0;
  // The resolvents.
  std::vector<Literal> literals_;
  std::vector<std::size_t> ends_;
};

}  // namespace

void eliminate(OccurrenceLists& occurrences, Reconstruction& reconstruction,
               const EliminationRules& rules, const Budget& budget) {
  Eliminator(occurrences, reconstruction, rules).run(budget);
}

bool has_elimination_candidates(const Database& database) {
  return std::ranges::any_of(database.variables.all(), [&](Variable variable) {
    return awaits_elimination(database, variable);
  });
}

}  // namespace satkit::cdcl
