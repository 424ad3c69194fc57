#pragma once

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

#include "satkit/proof.hpp"

namespace satkit::lookahead {

/// Writes the proof of a tree search. What holds at a node is a clause with the negations of the
/// decisions above it, and is removed when the search leaves the node.
class TreeProof {
 public:
  /// Without an observer, nothing is done.
  explicit TreeProof(ProofObserver* proof) : proof_(proof) {}

  /// Starts again at the node that `cube` leads to. That node's lemmas are never removed.
  void restart(ClauseView cube) {
    negated_path_.clear();
    by_decision_.clear();
    for (const Literal literal : cube) negated_path_.push_back(~literal);
  }

  void descend(Literal decision) {
    if (proof_ == nullptr) return;
    negated_path_.push_back(~decision);
    by_decision_.emplace_back();
  }

  /// Records that the current node has no model, and returns to its parent.
  void ascend() {
    if (proof_ == nullptr) return;
    const Literal forced = negated_path_.back();
    const std::vector<Clause> spent = std::move(by_decision_.back());
    negated_path_.pop_back();
    by_decision_.pop_back();
    add({forced});
    for (const Clause& lemma : spent) proof_->remove(lemma);
  }

  /// Makes the highest decision part of the cube.
  void keep_highest_decision() {
    if (proof_ != nullptr) by_decision_.erase(by_decision_.begin());
  }

  /// Records that this clause holds at the current node.
  void add(std::initializer_list<Literal> literals) {
    if (proof_ == nullptr) return;
    std::vector<Literal> lemma(literals);
    lemma.insert(lemma.end(), negated_path_.begin(), negated_path_.end());
    proof_->add(lemma);
    if (!by_decision_.empty()) by_decision_.back().emplace_back(std::move(lemma));
  }

 private:
  ProofObserver* proof_;
  std::vector<Literal> negated_path_;
  std::vector<std::vector<Clause>> by_decision_;
};

}  // namespace satkit::lookahead
