#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/clause_set.hpp"
#include "engines/cdcl/state/database.hpp"
#include "engines/cdcl/state/reconstruction.hpp"
#include "satkit/solver.hpp"

namespace satkit::cdcl {

/// A formula as one engine has simplified it, with the way back from its models. Other engines that
/// start from it need not simplify it again. The proof has each clause just as it is here.
class Snapshot {
 public:
  Snapshot(const Database& database, Reconstruction reconstruction);

  const KB& clauses() const { return clauses_; }
  /// The learnt clauses that are in use, and the LBD of each.
  const ClauseSet& learnt() const { return learnt_; }
  std::uint32_t lbd(std::size_t index) const { return lbds_[index]; }

  /// A model of the first `variable_count` variables, from a solver that has one of `clauses`.
  Assignment model_from(const Solver& solver, std::size_t variable_count) const;

 private:
  KB clauses_;
  ClauseSet learnt_;
  std::vector<std::uint32_t> lbds_;
  // In the engine's own variables.
  PerVariable<Variable> outer_;
  Reconstruction reconstruction_;
};

}  // namespace satkit::cdcl
