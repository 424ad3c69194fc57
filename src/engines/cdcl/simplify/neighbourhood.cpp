#include "engines/cdcl/simplify/neighbourhood.hpp"

#include <algorithm>
#include <initializer_list>
#include <span>
#include <tuple>
#include <utility>

#include "core/memory/indexed.hpp"
#include "engines/cdcl/engine.hpp"

namespace satkit::cdcl {

namespace {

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

}  // namespace

SweepFindings examine_neighbourhood(const ClauseSet& clauses, bool needs_lemmas, Random& random,
                                    const Budget& budget) {
  return Examiner(clauses, needs_lemmas, random, budget).run();
}

}  // namespace satkit::cdcl
