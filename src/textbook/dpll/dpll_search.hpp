#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/work/pacer.hpp"
#include "satkit/dpll.hpp"
#include "textbook/dpll/branching.hpp"
#include "textbook/dpll/pure_symbols.hpp"

namespace satkit::backtracking {

/// The search of figure 7.17, with a stack of untried branches in place of the recursion.
class DpllSearch {
 public:
  /// Branches on the `shown` symbols before any others; models differ in them. Throws
  /// `Interrupted`.
  DpllSearch(const KB& kb, const DpllOptions& options, std::span<const Variable> shown,
             const Limits& limits);

  /// Goes on until every clause is true, no branch is left, or the limits are reached.
  Status find_model();
  /// Leaves a model for the next branch on a shown symbol. False if there is none.
  bool leave_model();

  const PartialModel& model() const { return model_; }
  std::uint64_t calls() const { return call_.number; }

 private:
  using Cause = DpllCall::Cause;

  struct UntriedBranch {
    Literal literal;
    std::uint32_t trail_size;
    std::uint32_t first_unassigned;
  };

  void call_with(Literal literal, Cause cause);
  void count_call();
  void branch();
  bool try_other_branch();

  const DpllOptions& options_;
  PartialModel model_;
  std::vector<Variable> order_;
  std::size_t shown_count_;
  std::uint32_t first_unassigned_ = 0;  // All before it in `order_` are assigned.
  std::optional<PureSymbols> pure_symbols_;
  std::optional<ScoredBranching> scored_branching_;
  std::vector<UntriedBranch> untried_;
  DpllCall call_;
  Pacer pacer_;
  std::uint64_t scoring_work_ = 0;
};

}  // namespace satkit::backtracking
