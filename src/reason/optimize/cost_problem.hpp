#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "core/clause_set.hpp"
#include "logic/linear_form.hpp"
#include "satkit/kb.hpp"
#include "satkit/limits.hpp"

namespace satkit::maxsat {

/// Whether counts and sums are taken as caps, or by the clauses that encode them.
enum class Sums { as_stated, as_clauses };

/// A KB with one cost: the weights of the false soft clauses. Several objectives are the digits of
/// that number, the first being the highest.
class CostProblem {
 public:
  /// `settled` are the optima of the first objectives, to which it keeps. It takes as many of the
  /// others as a `Cost` has room for. The KB must outlive it. Throws `Interrupted`.
  CostProblem(const KB& kb, std::span<const Cost> settled, const Limits& limits);

  const KB& source() const { return source_; }
  /// The source's sentences, and those that define helpers.
  const KB& hard() const { return hard_; }
  /// The same with caps. Its variables are all that the problem has.
  const LinearForm& stated() const { return stated_; }
  /// The variables that a model needs: those that both forms share, and those of soft clauses.
  std::span<const Variable> symbols() const { return symbols_; }
  /// Helpers allow shorter refutations, so the clauses are better unless they are far larger.
  Sums best_for_refuting() const;
  const ClauseSet& soft() const { return soft_; }
  Cost weight(std::size_t clause) const { return weights_[clause]; }
  /// More than any assignment costs.
  Cost ceiling() const { return ceiling_; }
  /// The objectives from this one on are left for another problem.
  std::size_t end_objective() const { return settled_.size() + digits_.size(); }

  /// `values` has one for each objective of the source.
  Cost cost_of(std::span<const Cost> values) const;
  bool keeps_settled(std::span<const Cost> values) const {
    return std::ranges::equal(settled_, values.first(settled_.size()));
  }
  /// What a lower bound on the cost says of each objective. `values` are those of a model, or none.
  std::vector<Cost> bounds_from(Cost lower, std::span<const Cost> values) const;

 private:
  struct Digit {
    Cost least;  // The objective's value, signed so that less is better, if no clause is false.
    Cost step;   // What its weights have in common.
    Cost base;   // The digit is below this.
  };

  const KB& source_;
  std::vector<Cost> settled_;
  KB hard_;
  LinearForm stated_;
  std::vector<Variable> symbols_;
  ClauseSet soft_;
  std::vector<Cost> weights_;
  std::vector<Digit> digits_;
  Cost ceiling_ = 1;
};

/// The value that an objective has if every term is as it would like.
Cost ideal_value(const Objective& objective);

}  // namespace satkit::maxsat
