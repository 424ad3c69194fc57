#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

#include "core/clause_set.hpp"
#include "satkit/proof.hpp"

namespace satkit::portfolio {

/// Lets several engines and threads write one proof, which ends with the first empty clause. A
/// clause may have several users, and is deleted when the last of them removes it (Fleury and
/// Biere). Clauses are told apart by a 64-bit hash; a collision could spoil a proof, but no answer.
class SharedProof final : public ProofObserver {
 public:
  explicit SharedProof(ProofObserver* proof) : proof_(proof) {}

  /// This, or null if there is no proof to write.
  SharedProof* if_wanted() { return proof_ != nullptr ? this : nullptr; }

  void add(ClauseView clause) override;
  void remove(ClauseView clause) override;
  bool takes_witnesses() const override { return proof_->takes_witnesses(); }
  void add_with_witness(ClauseView clause, const Witness& witness) override;

  /// Notes one more user of a clause that the proof has. Units are never deleted, and need none.
  void retain(ClauseView clause);
  /// As `remove`, but writes nothing before the next step, and so suits a destructor.
  void release(ClauseView clause);

 private:
  struct Slot {
    std::uint64_t hash = 0;  // 0 if it is free.
    std::uint32_t further_users = 0;
  };

  Slot& slot_of(std::uint64_t hash);
  void make_room();
  bool has_other_user(ClauseView clause);

  ProofObserver* proof_;
  std::mutex mutex_;
  bool ended_ = false;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t taken_count_ = 0;
  ClauseSet released_;
};

}  // namespace satkit::portfolio
