#include <algorithm>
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
      if (is_worth_trying(variable) && resolve_within_bound(variable)) replace_clauses(variable);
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

  bool is_worth_trying(Variable variable) {
    const Literal literal(variable);
    if (occurrences_.count(literal) == 0 || occurrences_.count(~literal) == 0) return true;
    if (occurrences_.count(variable) > most_occurrences) return false;
    const auto is_short = [&](ClauseRef ref) {
      return arena_[ref].size() <= OccurrenceLists::longest_clause;
    };
    database_.statistics.ticks += occurrences_.count(variable);
    return std::ranges::all_of(occurrences_.of(literal), is_short) &&
           std::ranges::all_of(occurrences_.of(~literal), is_short);
  }

  // Given a gate, the resolvents among the other clauses follow from those with the gate's.
  bool resolve_within_bound(Variable variable) {
    literals_.clear();
    ends_.clear();
    gate_.clear();
    const Literal pivot(variable);
    if (occurrences_.count(pivot) == 0 || occurrences_.count(~pivot) == 0) return true;
    bool is_parity = false;
    if (rules_.uses_gates) {
      gates_.find(variable, [&](const Gate& gate) {
        gate_ = gate.clauses;
        is_parity = gate.kind == Gate::Kind::parity;
        return true;
      });
    }
    for (const ClauseRef ref : gate_) arena_[ref].in_gate = true;
    negative_gate_.clear();
    for (const ClauseRef ref : gate_) {
      if (arena_[ref].contains(~pivot)) negative_gate_.push_back(ref);
    }
    // The links of an XOR chain let learnt clauses stay short, so one goes only if that saves
    // clauses.
    const std::size_t count = occurrences_.count(variable);
    const std::size_t bound = is_parity ? count - 1 : count + rules_.extra_clauses;
    const bool fits = std::ranges::all_of(occurrences_.of(pivot), [&](ClauseRef ref) {
      const bool meets_all = gate_.empty() || arena_[ref].in_gate;
      return resolve(arena_[ref], pivot, meets_all ? occurrences_.of(~pivot) : negative_gate_,
                     bound);
    });
    for (const ClauseRef ref : gate_) arena_[ref].in_gate = false;
    return fits;
  }

  bool resolve(ClauseView clause, Literal pivot, std::span<const ClauseRef> partners,
               std::size_t bound) {
    marks_.mark(clause);
    marks_.unmark(pivot);
    const bool fits = std::ranges::all_of(partners, [&](ClauseRef ref) {
      ++database_.statistics.ticks;
      const StoredClause& partner = arena_[ref];
      if (std::ranges::any_of(partner, [&](Literal other) { return marks_[~other]; })) return true;
      const std::size_t start = literals_.size();
      for (const Literal literal : clause) {
        if (literal != pivot) literals_.push_back(literal);
      }
      for (const Literal literal : partner) {
        if (literal != ~pivot && !marks_[literal]) literals_.push_back(literal);
      }
      ends_.push_back(literals_.size());
      return ends_.size() <= bound && literals_.size() - start <= OccurrenceLists::longest_clause;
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
    ++database_.statistics.eliminated;
    if (!gate_.empty()) ++database_.statistics.eliminated_gates;
  }

  void retire_clauses(Literal pivot) {
    for (const ClauseRef ref : occurrences_.of(pivot)) {
      reconstruction_.save(pivot, arena_[ref]);
      if (rules_.may_restore) {
        occurrences_.discard(ref);
      } else {
        occurrences_.remove(ref);
      }
      for (const Literal literal : arena_[ref]) schedule(literal.variable());
      database_.statistics.ticks += arena_[ref].size();
    }
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  Arena& arena_;
  Reconstruction& reconstruction_;
  EliminationRules rules_;
  GateFinder gates_;
  Marks marks_;
  VariableHeap candidates_;
  std::vector<ClauseRef> gate_;
  std::vector<ClauseRef> negative_gate_;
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
