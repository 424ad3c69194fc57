#include "engines/portfolio/shared_proof.hpp"

#include <bit>
#include <utility>

#include "core/numbers/hashing.hpp"

namespace satkit::portfolio {
namespace {

// The same in any order of the literals, and never 0.
std::uint64_t hash_of(ClauseView clause) {
  std::uint64_t sum = 0;
  for (const Literal literal : clause) sum += scramble(literal.code());
  return sum | std::uint64_t{1} << 63;
}

}  // namespace

void SharedProof::add(ClauseView clause) {
  const std::lock_guard lock(mutex_);
  if (ended_) return;
  for (std::size_t index = 0; index < released_.size(); ++index) proof_->remove(released_[index]);
  released_.clear();
  proof_->add(clause);
  ended_ = clause.empty();
}

void SharedProof::remove(ClauseView clause) {
  const std::lock_guard lock(mutex_);
  if (!ended_ && !has_other_user(clause)) proof_->remove(clause);
}

void SharedProof::add_with_witness(ClauseView clause, const Witness& witness) {
  const std::lock_guard lock(mutex_);
  if (!ended_) proof_->add_with_witness(clause, witness);
}

void SharedProof::retain(ClauseView clause) {
  if (clause.size() < 2) return;
  const std::uint64_t hash = hash_of(clause);
  const std::lock_guard lock(mutex_);
  if (4 * taken_count_ >= 3 * slots_.size()) make_room();
  Slot& slot = slot_of(hash);
  if (std::exchange(slot.hash, hash) == 0) ++taken_count_;
  ++slot.further_users;
}

void SharedProof::release(ClauseView clause) {
  if (clause.size() < 2) return;
  const std::lock_guard lock(mutex_);
  if (!ended_ && !has_other_user(clause)) released_.add(clause);
}

// If so, it now has one fewer.
bool SharedProof::has_other_user(ClauseView clause) {
  Slot& slot = slot_of(hash_of(clause));
  if (slot.further_users == 0) return false;
  --slot.further_users;
  return true;
}

SharedProof::Slot& SharedProof::slot_of(std::uint64_t hash) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t place = hash & mask;
  while (slots_[place].hash != 0 && slots_[place].hash != hash) place = (place + 1) & mask;
  return slots_[place];
}

void SharedProof::make_room() {
  std::vector<Slot> used = std::move(slots_);
  std::erase_if(used, [](const Slot& slot) { return slot.further_users == 0; });
  slots_.assign(std::bit_ceil(2 * used.size() + 16), {});
  for (const Slot& slot : used) slot_of(slot.hash) = slot;
  taken_count_ = used.size();
}

}  // namespace satkit::portfolio
