#include <algorithm>
#include <array>
#include <functional>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "core/clause_set.hpp"
#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/simplify/techniques.hpp"

namespace satkit::cdcl {

namespace {

// What a few clauses imply.
struct SweepFindings {
  bool is_refuted = false;
  std::vector<Literal> units;
  std::vector<std::array<Literal, 2>> equivalences;
  // Steps of a proof, after which all of the above are RUP.
  ClauseSet lemmas;
  std::uint64_t ticks = 0;

  bool empty() const { return !is_refuted && units.empty() && equivalences.empty(); }
};

class LemmaKeeper final : public ProofObserver {
 public:
  explicit LemmaKeeper(ClauseSet& lemmas) : lemmas_(lemmas) {}
  void add(ClauseView clause) override { lemmas_.add(clause); }
  void remove(ClauseView /*clause*/) override {}

 private:
  ClauseSet& lemmas_;
};

Techniques plain_search() {
  Techniques techniques;
  for (const Technique& technique : all_techniques()) techniques.*technique.enabled = false;
  return techniques;
}

// Finds the backbone and equivalences of a small formula with an engine of its own. Each model
// rules out some candidates, and the rest are put to it as assumptions.
class Examiner {
 public:
  Examiner(const ClauseSet& clauses, bool needs_lemmas, Random& random, const Budget& budget)
      : clauses_(clauses),
        random_(random),
        budget_(budget),
        keeper_(findings_.lemmas),
        engine_({.proof = needs_lemmas ? &keeper_ : nullptr, .techniques = plain_search()}),
        values_(2 * clauses.variable_count()),
        is_pinned_(clauses.variable_count()) {
    for (std::size_t index = 0; index < clauses.size(); ++index) engine_.add_clause(clauses[index]);
    engine_.stop_when([&pacer = budget.pacer()] { return pacer.should_stop_now(); });
    findings_.ticks = 500 + 2 * clauses.literal_count();  // What setting up an engine costs.
  }

  SweepFindings run() && {
    const Status status = solve({});
    findings_.is_refuted = status == Status::unsat;
    if (status == Status::sat) {
      for (std::uint32_t index = 0; index < clauses_.variable_count(); ++index) {
        const Literal literal{Variable(index)};
        candidates_.push_back({engine_.is_true(literal) ? literal : ~literal, constant});
      }
      refine();
      while (!candidates_.empty() && test_last() != Status::unknown) {
      }
    }
    findings_.ticks += engine_.ticks();
    return std::move(findings_);
  }

 private:
  // The literals of a group have agreed in every model so far. Those of the first were always true.
  struct Candidate {
    Literal literal;
    std::uint32_t group;
  };
  static constexpr std::uint32_t constant = 0;

  Status solve(std::initializer_list<Literal> assumptions) {
    const std::uint64_t spent = findings_.ticks + engine_.ticks();
    if (spent >= budget_.remaining()) return Status::unknown;
    // Models far apart rule out the most.
    for (const Candidate& candidate : candidates_) {
      engine_.prefer(Literal(candidate.literal.variable(), random_.coin()));
    }
    findings_.ticks += 10 + candidates_.size();
    return engine_.solve(assumptions, {}, budget_.remaining() - spent);
  }

  Status test_last() {
    const auto [literal, group] = candidates_.back();
    Status status = Status::unknown;
    if (group == constant) {
      status = solve({~literal});
      if (status == Status::unsat) findings_.units.push_back(literal);
    } else {
      const Literal other = candidates_[candidates_.size() - 2].literal;
      status = solve({literal, ~other});
      if (status == Status::unsat) status = solve({~literal, other});
      if (status == Status::unsat) findings_.equivalences.push_back({literal, other});
    }
    if (status == Status::sat) refine();
    if (status == Status::unsat) {
      candidates_.pop_back();
      drop_loners();
    }
    return status;
  }

  // A variable that no clause depends on could be flipped, so it equals nothing.
  void read_model() {
    for (std::uint32_t index = 0; index < clauses_.variable_count(); ++index) {
      const Literal literal{Variable(index)};
      values_[literal] = engine_.is_true(literal) ? 1 : 0;
      values_[~literal] = 1 - values_[literal];
    }
    std::ranges::fill(is_pinned_, 0);
    for (std::size_t index = 0; index < clauses_.size(); ++index) {
      std::uint32_t true_count = 0;
      std::uint32_t code_sum = 0;
      for (const Literal literal : clauses_[index]) {
        true_count += values_[literal];
        code_sum += values_[literal] * literal.code();
      }
      if (true_count == 1) is_pinned_[Literal::from_code(code_sum).variable()] = 1;
    }
    findings_.ticks += clauses_.variable_count() / 2 + clauses_.size() / 2;
  }

  void refine() {
    read_model();
    refined_.clear();
    for (auto start = candidates_.begin(); start != candidates_.end();) {
      const std::uint32_t group = start->group;
      const auto end = std::find_if(start, candidates_.end(),
                                    [&](Candidate candidate) { return candidate.group != group; });
      ++group_count_;
      for (const std::uint32_t value : {1U, 0U}) {
        for (const Candidate candidate : std::span(start, end)) {
          const Literal literal = candidate.literal;
          if (values_[literal] != value || is_pinned_[literal.variable()] == 0) continue;
          refined_.push_back({literal, value == 1 ? group : group_count_});
        }
      }
      start = end;
    }
    candidates_.swap(refined_);
    drop_loners();
  }

  void drop_loners() {
    refined_.clear();
    for (std::size_t place = 0; place < candidates_.size(); ++place) {
      const std::uint32_t group = candidates_[place].group;
      if (group == constant || (place > 0 && candidates_[place - 1].group == group) ||
          (place + 1 < candidates_.size() && candidates_[place + 1].group == group)) {
        refined_.push_back(candidates_[place]);
      }
    }
    candidates_.swap(refined_);
  }

  const ClauseSet& clauses_;
  Random& random_;
  const Budget& budget_;
  SweepFindings findings_;
  LemmaKeeper keeper_;
  Engine engine_;
  PerLiteral<std::uint32_t> values_;
  PerVariable<std::uint8_t> is_pinned_;
  std::vector<Candidate> candidates_;  // Those of a group lie side by side.
  std::vector<Candidate> refined_;
  std::uint32_t group_count_ = 0;
};

class Sweeper {
 public:
  Sweeper(OccurrenceLists& occurrences, std::uint32_t passes, Random& random)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        arena_(database_.arena),
        random_(random),
        // Neighbourhoods double with each pass, from 256 variables to 8,192.
        depth_(passes == 0 ? 2 : 3),
        most_variables_(256U << std::min(passes, 5U)),
        most_clauses_(4 * most_variables_),
        notes_(database_.variables.size()) {}

  // Returns whether every variable has had its turn.
  bool run(const Budget& budget) {
    for (const Variable variable : database_.variables.all()) {
      if (!database_.variables[variable].swept && is_candidate(variable))
        pending_.push_back(variable);
    }
    std::ranges::stable_sort(pending_, std::greater(),
                             [&](Variable variable) { return occurrences_.count(variable); });
    while (!pending_.empty() && !budget.is_spent() && occurrences_.propagate()) {
      const Variable centre = pending_.back();
      pending_.pop_back();
      if (database_.variables[centre].swept || !is_candidate(centre)) continue;
      database_.variables[centre].swept = true;
      const Budget share = budget.at_most(most_ticks_each);
      apply(Examiner(gather(centre), database_.proof.is_on(), random_, share).run());
    }
    occurrences_.propagate();
    return pending_.empty();
  }

 private:
  static constexpr std::uint32_t outside = UINT32_MAX;
  static constexpr std::uint64_t most_ticks_each = 1'000'000;

  struct Note {
    std::uint32_t place = outside;  // Among the members.
    bool is_merged = false;         // It remains only in binary clauses.
  };

  bool is_candidate(Variable variable) const {
    return database_.is_free(variable) && !notes_[variable].is_merged &&
           occurrences_.count(Literal(variable)) > 0 &&
           occurrences_.count(~Literal(variable)) > 0 &&
           occurrences_.count(variable) <= most_clauses_;
  }

  // Not an `InnerNumbering`, which cannot be emptied for each neighbourhood at the cost of its
  // size.
  Literal local(Literal literal) {
    std::uint32_t& place = notes_[literal.variable()].place;
    if (place == outside) {
      place = static_cast<std::uint32_t>(members_.size());
      members_.push_back(literal.variable());
    }
    return Literal(Variable(place), literal.is_positive());
  }

  Literal global(Literal literal) const {
    return Literal(members_[literal.variable().index()], literal.is_positive());
  }

  // The clauses around the centre, breadth first, with their variables numbered from 0.
  ClauseSet gather(Variable centre) {
    for (const Variable member : members_) notes_[member].place = outside;
    members_.clear();
    gathered_.clear();
    local(Literal(centre));
    std::uint32_t next = 0;
    for (std::uint32_t depth = 0; depth < depth_; ++depth) {
      for (const std::size_t end = members_.size(); next < end && !is_full(); ++next) {
        gather_clauses_of(Literal(members_[next]));
        gather_clauses_of(~Literal(members_[next]));
      }
    }
    ClauseSet clauses(members_.size());
    for (std::size_t index = 0; index < gathered_.size(); ++index) clauses.add(gathered_[index]);
    return clauses;
  }

  bool is_full() const {
    return members_.size() >= most_variables_ || gathered_.size() >= most_clauses_;
  }

  void gather_clauses_of(Literal pivot) {
    // A clause with an earlier member was met there.
    const auto is_barred = [&](Literal literal) {
      const Note note = notes_[literal.variable()];
      return note.is_merged || note.place < notes_[pivot.variable()].place;
    };
    occurrences_.for_each(pivot, [&](ClauseView clause) {
      if (is_full()) return false;
      ++database_.statistics.ticks;
      if (clause.size() > OccurrenceLists::longest_clause) return true;
      if (std::ranges::any_of(clause, is_barred)) return true;
      buffer_.clear();
      for (const Literal literal : clause) buffer_.push_back(local(literal));
      gathered_.add(buffer_);
      return true;
    });
  }

  ClauseView global(ClauseView clause) {
    buffer_.clear();
    for (const Literal literal : clause) buffer_.push_back(global(literal));
    return buffer_;
  }

  void apply(const SweepFindings& findings) {
    database_.statistics.ticks += findings.ticks;
    if (findings.empty()) return;
    const ClauseSet& lemmas = findings.lemmas;
    for (std::size_t index = 0; index < lemmas.size(); ++index) {
      if (!lemmas[index].empty()) database_.proof.add(global(lemmas[index]));
    }
    if (findings.is_refuted) {
      database_.refute();
      return;
    }
    for (const Literal unit : findings.units) database_.fix(global(unit));
    for (const auto& [from, into] : findings.equivalences) {
      occurrences_.add(std::array{global(from), ~global(into)});
      occurrences_.add(std::array{~global(from), global(into)});
    }
    for (std::size_t index = 0; index < lemmas.size(); ++index) {
      if (lemmas[index].size() > 1) database_.proof.remove(global(lemmas[index]));
    }
    for (const auto& [from, into] : findings.equivalences) merge(global(from), global(into));
    database_.statistics.swept += findings.units.size() + findings.equivalences.size();
  }

  // Rewriting at once brings the readers of both together, where the next equivalence will lie.
  void merge(Literal from, Literal into) {
    if (!occurrences_.propagate()) return;
    if (!database_.is_free(from.variable()) || !database_.is_free(into.variable())) return;
    rewrite(from, into);
    rewrite(~from, ~into);
    notes_[from.variable()].is_merged = true;
    database_.variables[into.variable()].swept = false;
    pending_.push_back(into.variable());
  }

  void rewrite(Literal from, Literal into) {
    // The binary clauses stay as well, until substitution.
    for (const Literal partner : occurrences_.partners(from)) {
      if (partner == into) database_.fix(into);
      if (partner.variable() != into.variable()) occurrences_.add(std::array{into, partner});
    }
    for (const ClauseRef ref : occurrences_.longer(from)) {
      const StoredClause& clause = arena_[ref];
      if (clause.contains(~into) || clause.size() > OccurrenceLists::longest_clause) continue;
      buffer_.assign(clause.begin(), clause.end());
      std::erase(buffer_, from);
      if (!clause.contains(into)) buffer_.push_back(into);
      occurrences_.add(buffer_);
      occurrences_.remove(ref);
    }
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  const Arena& arena_;
  Random& random_;
  std::uint32_t depth_;
  std::uint32_t most_variables_;
  std::uint32_t most_clauses_;
  PerVariable<Note> notes_;
  std::vector<Variable> pending_;
  std::vector<Variable> members_;
  ClauseSet gathered_;
  std::vector<Literal> buffer_;
};

}  // namespace

void sweep(OccurrenceLists& occurrences, std::uint32_t& passes, Random& random,
           const Budget& budget) {
  if (!Sweeper(occurrences, passes, random).run(budget)) return;
  ++passes;
  Variables& variables = occurrences.database().variables;
  for (const Variable variable : variables.all()) variables[variable].swept = false;
}

}  // namespace satkit::cdcl
