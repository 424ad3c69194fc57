#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/clause_set.hpp"
#include "core/memory/indexed.hpp"
#include "logic/bounds/linear_bound.hpp"
#include "reason/optimize/cost_problem.hpp"
#include "textbook/walksat/index_set.hpp"

namespace satkit::maxsat {

/// An assignment, and what flipping each variable would gain in hard and in soft constraints. The
/// constraints are numbered: hard clauses, soft clauses, sums.
class CostCounters {
 public:
  using Score = std::int64_t;

  /// Soft clauses that cost `upper` or more are hard. Flips hardly get through the clauses of a
  /// sum, as each must be followed by many of helpers. Throws `Interrupted`.
  CostCounters(const CostProblem& problem, Cost upper, Sums sums, const Limits& limits);

  /// Starts afresh, with each hard constraint weighing 1.
  void assign(const Assignment& values);
  void flip(Variable variable);
  /// For a constraint that is false.
  void add_weight(std::uint32_t constraint, Score amount);
  /// Takes back a part of what soft clauses have gained.
  void smooth_soft_weights();

  std::size_t variable_count() const { return clauses_.variable_count(); }
  const Assignment& values() const { return values_; }
  bool has_hard() const { return first_soft_ != 0 || !sums_.empty(); }
  /// Whether some constraint can never hold.
  bool is_hopeless() const { return is_hopeless_; }
  const local::IndexSet& false_hard() const { return false_hard_; }
  const local::IndexSet& false_soft() const { return false_soft_; }
  Cost cost() const { return cost_; }
  /// A soft clause's weight, rounded if need be so that all add up within a `Score`.
  Score soft_weight(std::uint32_t clause) const { return soft_weights_[clause - first_soft_]; }
  double mean_soft_weight() const { return mean_soft_weight_; }
  Score hard_gain(Variable variable) const { return gains_[variable].hard; }
  Score soft_gain(Variable variable) const { return gains_[variable].soft; }
  /// The literals whose flip would help a false constraint. Valid until the next call.
  ClauseView remedies(std::uint32_t constraint);

  /// Variables whose gains have grown, in no order and perhaps repeated. The caller empties it.
  std::vector<Variable>& risen() { return risen_; }
  /// About the memory accesses so far.
  std::uint64_t work() const { return work_; }

 private:
  struct Gains {
    Score hard = 0;
    Score soft = 0;
  };
  struct ClauseState {
    Score weight = 0;
    std::uint32_t true_count = 0;
    std::uint32_t true_variables = 0;  // Their indices, joined by exclusive or.
  };
  struct SumState {
    LinearCap cap;
    double units_per_weight = 0;
    Score weight = 0;
    std::uint64_t total = 0;
  };
  struct SumUse {
    std::uint32_t sum;
    std::uint64_t weight;
    Literal literal;
  };

  // What a false hard clause counts. A sum counts about so much for each flip that it is off by.
  static constexpr Score unit = 8;

  void add_hard(ClauseView clause);
  void add_sum(const LinearCap& cap);
  bool is_soft(std::uint32_t clause) const { return clause >= first_soft_; }
  void credit(Variable variable, std::uint32_t clause, Score amount);
  void credit_clause(std::uint32_t clause, Score amount);
  void set_false(std::uint32_t clause, bool is_false);
  static Score violation(const SumState& sum, std::uint64_t total);
  void credit_sum(const SumState& sum, Score weight);

  ClauseSet clauses_;
  std::optional<Occurrences> occurrences_;
  std::uint32_t first_soft_ = 0;
  std::vector<Cost> costs_;
  std::vector<Score> soft_weights_;
  double mean_soft_weight_ = 1;
  std::vector<SumState> sums_;
  PerVariable<std::vector<SumUse>> sum_uses_;
  bool is_hopeless_ = false;

  Assignment values_;
  std::vector<ClauseState> states_;
  PerVariable<Gains> gains_;
  local::IndexSet false_hard_{0};
  local::IndexSet false_soft_{0};
  Cost cost_ = 0;
  std::vector<Variable> risen_;
  std::vector<Literal> remedies_;
  std::uint64_t work_ = 0;
};

}  // namespace satkit::maxsat
