#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/clause_set.hpp"
#include "engines/lookahead/heuristics.hpp"
#include "engines/lookahead/node_formula.hpp"
#include "engines/lookahead/tree_proof.hpp"
#include "satkit/limits.hpp"
#include "satkit/result.hpp"

namespace satkit::lookahead {

/// Literals that are assumed together: one part of the search space.
using Cube = std::vector<Literal>;

struct TreePart {
  Cube cube;
  double share = 1;  ///< A guess at how much of the whole tree lies in it.
};

/// One thread's depth-first search, which can be left and taken up again.
class LookaheadSearch {
 public:
  /// No clause may hold a variable twice. Starts with the empty cube. Throws `Interrupted`.
  explicit LookaheadSearch(const ClauseSet& clauses, ProofObserver* proof = nullptr,
                           const Limits& limits = {});

  /// Turns to the assignments that agree with the part's cube.
  void start(TreePart part);
  /// Searches for about `budget` more ticks. After `unsat` the proof holds the cube's negation.
  Status run(std::uint64_t budget, const Limits& limits);
  /// Gives away the highest branch that is still to come, and narrows its own cube to the other.
  std::optional<TreePart> split();
  /// What a search just started branches on, unless it ends without. Throws `Interrupted`.
  std::optional<Literal> first_decision(const Limits& limits);

  const Cube& cube() const { return cube_; }
  /// In the residual that was last looked at.
  std::size_t free_variable_count() { return residuals_.top().variable_count(); }
  /// After `sat`.
  Assignment model() const { return path_.completed(); }

  /// The branches taken so far.
  std::uint64_t nodes() const { return nodes_; }
  /// A tick is about one literal read, a nanosecond or so.
  std::uint64_t ticks() const;
  /// A guess at how much of the whole tree this search has refuted.
  double refuted_share() const { return refuted_share_; }

 private:
  struct OpenBranch {
    Literal decision;
    double share;  // Of the other branch.
    std::size_t derived_before;
  };

  Status step(Pacer& pacer);
  bool update_residual();
  void assume_pure_literals(const NodeFormula& residual);
  std::span<const Variable> preselect(NodeFormula& residual, Pacer& pacer);
  void look_ahead(NodeFormula& residual, Pacer& pacer);
  bool learn(NodeFormula& residual, std::span<const DerivedClause> derived);
  void derive(Literal literal);
  void descend(Literal decision);
  void ascend();

  PathAssignment path_;
  NodeFormulaStack residuals_;
  TreeProof lemmas_;
  Preselection<Variable> variables_;
  Preselection<Literal> literals_;
  LaneProber prober_;
  ProbeHeuristic heuristic_;

  Cube cube_;
  std::vector<OpenBranch> branches_;
  std::vector<Literal> derived_;  // On the path, and neither decided nor found by propagation.
  double share_ = 1;
  double refuted_share_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace satkit::lookahead
