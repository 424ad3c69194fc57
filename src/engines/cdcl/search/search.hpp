#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/numbers/random.hpp"
#include "engines/cdcl/engine.hpp"
#include "engines/cdcl/search/analyze.hpp"
#include "engines/cdcl/search/brancher.hpp"
#include "engines/cdcl/search/caps.hpp"
#include "engines/cdcl/search/modes.hpp"
#include "engines/cdcl/search/reduce.hpp"
#include "engines/cdcl/simplify/simplifier.hpp"
#include "engines/cdcl/state/budget.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

/// The loop of conflict-driven clause learning. All literals here are the engine's own.
class CdclSearch {
 public:
  CdclSearch(Database& database, Reconstruction& reconstruction, const SolverOptions& options,
             const Tuning& tuning);

  /// Adds a clause that the proof has, without repeats or fixed literals. Undoes only as much of
  /// the trail as it must.
  void insert(std::span<Literal> clause, Lbd lbd = {});
  void admit(Variable variable) { brancher_.admit(variable); }
  void prefer(Literal literal);
  void pin(Variable variable, Truth value);
  void connect(Exchange* exchange);
  /// `variables` are the theory's.
  void connect(Theory& theory, std::vector<Variable> variables);
  /// Its variables are kept. Returns its number.
  std::uint32_t add_cap(LinearCap cap);
  void lower_cap(std::uint32_t index, std::uint64_t most);

  /// After `sat` the trail holds a model.
  Status run(std::span<const Literal> assumptions, const Budget& budget,
             std::uint64_t max_conflicts);
  /// Whether they lead to no conflict. The trail then holds what they imply.
  bool propagate_assumptions(std::span<const Literal> assumptions);
  /// After `unsat`.
  std::span<const Literal> failed_assumptions() const { return failed_; }

 private:
  void tidy_if_cluttered();
  void set_assumptions(std::span<const Literal> assumptions);
  Level assumption_levels() const { return static_cast<Level>(assumptions_.size()); }
  void prepare(Pacer& pacer);
  Status search(const Budget& budget, std::uint64_t max_conflicts);
  std::optional<Conflict> propagate_all();
  void collect_explanations();
  bool assume_next();
  void decide();

  void resolve(const Conflict& conflict);
  void watch_highest_levels(ClauseRef ref);
  void learn();
  void strengthen_antecedents();
  void subsume_recent(ClauseView clause);
  void assert_literal(Literal literal, Level level, Antecedent antecedent);

  void reduce();
  bool is_restart_due() const;
  void restart();
  void switch_mode();
  void simplify(Pacer& pacer);
  template <typename Work>
  void outside_search(Work work);
  void count_search_ticks();

  void find_lucky_model(Pacer& pacer);
  bool is_worth_walking(std::uint64_t ticks) const;
  bool walk_phases(const Budget& budget, std::size_t most_false);
  bool walk_to_model(const Budget& budget);
  void propagate_phases(Pacer& pacer);
  void rephase(Pacer& pacer);

  void offer(ClauseView clause, std::uint32_t lbd);
  void trade_clauses();
  void note_simplified();
  bool consult_theory();
  void order_for_watching(std::span<Literal> clause) const;
  void adopt(std::span<Literal> clause);

  Database& database_;
  Trail& trail_;
  Statistics& statistics_;
  Techniques techniques_;
  Tuning tuning_;
  Random random_;
  Tiers tiers_;
  Brancher brancher_;
  Analyzer analyzer_;
  RestartPolicy restarts_;
  ModeSchedule modes_;
  Reducer reducer_;
  ConflictSchedule rephasing_;
  Share walk_share_{0.04};
  Simplifier simplifier_;
  CapPropagator caps_{database_};
  Exchange* exchange_ = nullptr;
  std::vector<Literal> traded_;   // In the caller's variables.
  std::uint64_t next_trade_ = 0;  // In conflicts.
  std::uint32_t offered_fixed_ = 0;
  Theory* theory_ = nullptr;
  std::vector<Variable> theory_variables_;
  std::vector<Truth> theory_values_;
  ClauseSet theory_clauses_;

  std::vector<Literal> assumptions_;  // The nth is the decision of level n.
  std::span<const Literal> failed_;
  std::array<ClauseRef, 4> recent_;  // The latest learnt clauses, until clauses move.
  std::size_t recent_count_ = 0;
  Marks marks_;
  std::vector<Literal> buffer_;
  MovingAverage decisions_per_conflict_{1e5};
  std::uint64_t recent_decisions_ = 0;
  std::uint64_t counted_ticks_ = 0;
  bool is_prepared_ = false;
  bool was_interrupted_ = false;
  bool has_walked_ = false;
  bool has_preferences_ = false;
};

}  // namespace satkit::cdcl
