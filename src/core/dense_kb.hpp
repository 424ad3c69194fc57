#pragma once

#include <optional>
#include <vector>

#include "satkit/kb.hpp"
#include "satkit/limits.hpp"
#include "satkit/proof.hpp"
#include "satkit/result.hpp"

namespace satkit {

/// Stands between a KB and a solver that has tables for each variable. If most variables are in no
/// clause, as in a short file with a huge header, the solver gets a copy without them. It sorts the
/// variables that it meets, since a table of them all is just what it is there to spare.
class DenseKb final : private ProofObserver {
 public:
  /// Both must outlive this; `proof` may be null. Throws `Interrupted`.
  DenseKb(const KB& kb, ProofObserver* proof, const Limits& limits = {});

  /// Has the same clauses, in order, over symbols of the same names.
  const KB& kb() const { return copy_ ? *copy_ : *source_; }
  /// Takes steps about `kb()`, from one thread at a time.
  ProofObserver* proof() { return copy_ && proof_ != nullptr ? this : proof_; }

  Literal original(Literal literal) const;
  Clause original(ClauseView clause) const;
  /// Makes an assignment of `kb()` one of the original, in which the other variables are false.
  void restore(std::optional<Assignment>& values) const;

 private:
  void add(ClauseView clause) override { proof_->add(original(clause)); }
  void remove(ClauseView clause) override { proof_->remove(original(clause)); }
  bool takes_witnesses() const override { return proof_->takes_witnesses(); }
  void add_with_witness(ClauseView clause, const Witness& witness) override;

  const KB* source_;
  ProofObserver* proof_;
  std::optional<KB> copy_;
  std::vector<Variable> used_;  // Ascending.
};

}  // namespace satkit
