// A variable that the counted ones define adds nothing to the count, unless it has weights. Gates
// show most such variables at little cost, and the solver the rest. The counted variables that are
// left are an independent support (Soos and Meel).

#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "engines/cdcl/simplify/gates.hpp"
#include "reason/count/simplify/simplify.hpp"

namespace satkit::counting {
namespace {

// A circuit is taken apart from its outputs, which needs no guess at the direction of any gate.
class OutputRemover {
 public:
  OutputRemover(CountProblem& problem, const Limits& limits)
      : problem_(problem),
        clauses_(problem.clauses),
        occurrences_(clauses_, limits),
        pacer_(limits),
        is_removed_(clauses_.size()),
        counts_(problem.variables.size()) {
    for (std::uint32_t index = 0; index < counts_.size(); ++index) {
      const Literal literal{Variable(index)};
      counts_[literal.variable()] =
          static_cast<std::uint32_t>(occurrences_[literal].size() + occurrences_[~literal].size());
      candidates_.emplace_back(index);
    }
  }

  void run() {
    while (!candidates_.empty()) {
      const Variable variable = candidates_.back();
      candidates_.pop_back();
      pacer_.throw_if_stopped(8);
      if (is_output(variable)) remove(variable);
    }
    if (std::ranges::find(is_removed_, true) == is_removed_.end()) return;
    ClauseSet rest(clauses_.variable_count());
    for (std::size_t index = 0; index < clauses_.size(); ++index) {
      pacer_.throw_if_stopped(clauses_[index].size());
      if (!is_removed_[index]) rest.add(clauses_[index]);
    }
    problem_.clauses = std::move(rest);
  }

 private:
  // A bit for each assignment to six inputs.
  using Table = std::uint64_t;
  static constexpr std::array<Table, 6> input_tables{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                                     0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                                     0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  static constexpr std::uint32_t most_clauses = 64;

  // Whether each assignment to the others in its clauses leaves it just one value. A defined input
  // might owe its definition to the variable, so a counted one needs counted inputs.
  bool is_output(Variable variable) {
    if (counts_[variable] < 2 || counts_[variable] > most_clauses ||
        problem_.variables[variable].must_stay_counted())
      return false;
    inputs_.clear();
    std::array<Table, 2> forced{};
    for (const bool value : {true, false}) {
      const auto occurrences = occurrences_[Literal(variable, value)];
      pacer_.throw_if_stopped(occurrences.size());
      for (const std::uint32_t index : occurrences) {
        if (!is_removed_[index] && !add_forcing(clauses_[index], variable, forced[value ? 1 : 0]))
          return false;
      }
    }
    const auto is_counted = [this](Variable input) {
      return problem_.kind(input) == VariableKind::counted;
    };
    return forced[0] == ~forced[1] &&
           (!is_counted(variable) || std::ranges::all_of(inputs_, is_counted));
  }

  // Returns false if that takes too many inputs.
  bool add_forcing(ClauseView clause, Variable output, Table& forced) {
    Table all_false = ~Table{0};
    for (const Literal literal : clause) {
      if (literal.variable() == output) continue;
      const auto place = static_cast<std::size_t>(std::ranges::find(inputs_, literal.variable()) -
                                                  inputs_.begin());
      if (place == input_tables.size()) return false;
      if (place == inputs_.size()) inputs_.push_back(literal.variable());
      all_false &= literal.is_positive() ? ~input_tables[place] : input_tables[place];
    }
    forced |= all_false;
    return true;
  }

  void remove(Variable variable) {
    problem_.variables[variable].kind = VariableKind::defined;
    for (const bool value : {true, false}) {
      for (const std::uint32_t index : occurrences_[Literal(variable, value)]) {
        if (is_removed_[index]) continue;
        is_removed_[index] = true;
        for (const Literal literal : clauses_[index]) --counts_[literal.variable()];
      }
    }
    candidates_.insert(candidates_.end(), inputs_.begin(), inputs_.end());
  }

  CountProblem& problem_;
  const ClauseSet& clauses_;
  Occurrences occurrences_;
  Pacer pacer_;
  std::vector<bool> is_removed_;
  PerVariable<std::uint32_t> counts_;
  std::vector<Variable> candidates_;
  std::vector<Variable> inputs_;
};

bool is_parity(const cdcl::Gate& gate) {
  return gate.kind == cdcl::Gate::Kind::parity ||
         (gate.kind == cdcl::Gate::Kind::if_then_else && gate.inputs[1] == ~gate.inputs[2]);
}

// Follows gates forward from the counted variables, taking in one more of those when it is stuck.
class GateFollower {
 public:
  GateFollower(CountProblem& problem, cdcl::OccurrenceLists& occurrences,
               const cdcl::Budget& budget)
      : problem_(problem), notes_(problem.variables.size()) {
    const cdcl::Database& database = occurrences.database();
    cdcl::GateFinder finder(occurrences);
    for (const Variable variable : database.variables.all()) {
      if (!database.is_free(variable)) continue;
      if (problem.kind(variable) == VariableKind::counted) starts_.push_back(variable);
      if (problem.variables[variable].must_stay_counted() || budget.is_spent()) continue;
      finder.find(variable, [&](const cdcl::Gate& gate) {
        for (const Literal input : gate.inputs)
          notes_[input.variable()].readers.push_back(gates_.size());
        gates_.push_back({variable, gate.inputs.size()});
        notes_[variable].is_output = true;
        notes_[variable].is_plain_output |= !is_parity(gate);
        return budget.is_spent();
      });
    }
  }

  // Any variable of a parity gate could be its output. Encoders mostly number inputs first.
  void run() {
    std::ranges::sort(starts_, {}, [this](Variable variable) {
      return std::tuple(notes_[variable].is_output, notes_[variable].is_plain_output, variable);
    });
    for (const Variable start : starts_) {
      if (notes_[start].is_known) continue;
      notes_[start].is_known = true;
      follow_from(start);
    }
  }

 private:
  struct Note {
    std::vector<std::size_t> readers;
    bool is_output = false;
    bool is_plain_output = false;
    bool is_known = false;
  };
  struct Waiting {
    Variable output;
    std::size_t unknown_inputs;
  };

  void follow_from(Variable start) {
    for (known_.assign(1, start); !known_.empty();) {
      const Variable input = known_.back();
      known_.pop_back();
      for (const std::size_t reader : notes_[input].readers) {
        Waiting& gate = gates_[reader];
        if (--gate.unknown_inputs > 0 || notes_[gate.output].is_known) continue;
        notes_[gate.output].is_known = true;
        problem_.variables[gate.output].kind = VariableKind::defined;
        known_.push_back(gate.output);
      }
    }
  }

  CountProblem& problem_;
  PerVariable<Note> notes_;
  std::vector<Waiting> gates_;
  std::vector<Variable> starts_;
  std::vector<Variable> known_;
};

// Holds the clauses twice. A counted variable has a switch that makes it equal to its twin.
class PadoaTester {
 public:
  PadoaTester(CountProblem& problem, std::uint64_t effort, const Limits& limits)
      : problem_(problem),
        size_(static_cast<std::uint32_t>(problem.variables.size())),
        solver_(effort, limits),
        occurrences_(2 * std::size_t{size_}) {
    Pacer pacer(limits);
    std::vector<Literal> copy;
    for (std::size_t index = 0; index < problem.clauses.size(); ++index) {
      const ClauseView clause = problem.clauses[index];
      pacer.throw_if_stopped(16 * clause.size());
      copy.clear();
      for (const Literal literal : clause) {
        copy.push_back(twin(literal));
        ++occurrences_[literal];
      }
      solver_.engine.add_clause(clause);
      solver_.engine.add_clause(copy);
    }
  }

  // Those that are easy to resolve away are tried first. They come last among the assumptions, so
  // the solver keeps its trail for the others.
  void test_counted() {
    std::vector<Variable> untested = of_kind(VariableKind::counted);
    std::ranges::sort(untested, std::greater(), [this](Variable variable) {
      return std::pair(
          occurrences_[Literal(variable, true)] * occurrences_[Literal(variable, false)], variable);
    });
    std::erase_if(untested, [this](Variable variable) {
      const bool stays = problem_.variables[variable].must_stay_counted();
      if (stays) tie(variable, {});
      return stays;
    });
    std::vector<Literal> assumptions;
    for (const Variable variable : untested) {
      assumptions.push_back(switch_of(variable));
      tie(variable, {~switch_of(variable)});
    }
    for (; !untested.empty(); untested.pop_back()) {
      const Variable variable = untested.back();
      assumptions.resize(untested.size() - 1);
      assumptions.insert(assumptions.end(), {Literal(variable), ~twin(Literal(variable))});
      const bool is_defined = !solver_.is_spent() && solver_.ask(assumptions) == Status::unsat;
      if (is_defined) problem_.variables[variable].kind = VariableKind::defined;
      solver_.engine.add_clause(
          std::array{is_defined ? ~switch_of(variable) : switch_of(variable)});
    }
  }

  void test_hidden(std::uint64_t effort) {
    std::vector<Variable> untested = of_kind(VariableKind::hidden);
    if (untested.empty()) return;
    solver_.renew(effort);
    for (const Variable variable : of_kind(VariableKind::defined)) tie(variable, {});
    std::ranges::reverse(untested);
    while (!untested.empty() && !solver_.is_spent()) {
      const Literal literal(untested.back());
      untested.pop_back();
      const Status status = solver_.ask(std::array{literal, ~twin(literal)});

      if (status == Status::unsat) {
        problem_.variables[literal.variable()].kind = VariableKind::defined;
        tie(literal.variable(), {});
      } else if (status == Status::sat) {
        solver_.charge(untested.size());
        std::erase_if(untested, [this](Variable other) {
          return solver_.engine.is_true(Literal(other)) !=
                 solver_.engine.is_true(twin(Literal(other)));
        });
      }
    }
  }

 private:
  Literal twin(Literal literal) const { return Literal::from_code(literal.code() + 2 * size_); }
  Literal switch_of(Variable variable) const { return twin(twin(Literal(variable))); }

  std::vector<Variable> of_kind(VariableKind kind) const {
    std::vector<Variable> variables;
    for (std::uint32_t index = 0; index < size_; ++index) {
      if (problem_.kind(Variable(index)) == kind) variables.emplace_back(index);
    }
    return variables;
  }

  void tie(Variable variable, const Clause& unless) {
    for (const bool value : {true, false}) {
      Clause clause = unless;
      clause.add(Literal(variable, value));
      clause.add(twin(Literal(variable, !value)));
      solver_.engine.add_clause(clause);
    }
  }

  CountProblem& problem_;
  std::uint32_t size_;
  BudgetedSolver solver_;
  PerLiteral<std::uint64_t> occurrences_;
};

}  // namespace

void remove_unread_gates(CountProblem& problem, const Limits& limits) {
  OutputRemover(problem, limits).run();
}

void define_by_gates(CountProblem& problem, cdcl::OccurrenceLists& occurrences,
                     const cdcl::Budget& budget) {
  GateFollower(problem, occurrences, budget).run();
}

void define_by_padoa(CountProblem& problem, std::uint64_t effort, const Limits& limits) {
  // Such a problem has no room for its twin, and no time.
  if (problem.variables.size() > effort / 64) return;
  PadoaTester tester(problem, effort, limits);
  tester.test_counted();
  tester.test_hidden(effort);
}

}  // namespace satkit::counting
