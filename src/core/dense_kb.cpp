#include "core/dense_kb.hpp"

#include <algorithm>
#include <utility>

#include "core/work/pacer.hpp"

namespace satkit {

DenseKb::DenseKb(const KB& kb, ProofObserver* proof, const Limits& limits)
    : source_(&kb), proof_(proof) {
  constexpr std::size_t affordable_variables = 1 << 16;
  if (kb.variable_count() <= 2 * kb.literal_count() + affordable_variables) return;
  Pacer pacer(limits);
  for (const ClauseView clause : kb) {
    pacer.throw_if_stopped(clause.size());
    for (const Literal literal : clause) used_.push_back(literal.variable());
  }
  std::ranges::sort(used_, [&pacer](Variable left, Variable right) {
    pacer.throw_if_stopped(1);
    return left < right;
  });
  used_.erase(std::unique(used_.begin(), used_.end()), used_.end());

  copy_.emplace();
  for (const Variable variable : used_) {
    pacer.throw_if_stopped(16);
    copy_->symbols().intern(kb.symbols().name(variable));
  }
  for (const ClauseView clause : kb) {
    pacer.throw_if_stopped(16 * clause.size());
    Clause renumbered;
    for (const Literal literal : clause) {
      const auto place = std::lower_bound(used_.begin(), used_.end(), literal.variable());
      const Variable variable(static_cast<std::uint32_t>(place - used_.begin()));
      renumbered.add(Literal(variable, literal.is_positive()));
    }
    copy_->add_clause(renumbered);
  }
}

// A proof's own variables follow the KB's, in the copy as in the original.
Literal DenseKb::original(Literal literal) const {
  if (!copy_) return literal;
  const std::uint32_t index = literal.variable().index();
  const auto unused = static_cast<std::uint32_t>(source_->variable_count() - used_.size());
  const Variable variable = index < used_.size() ? used_[index] : Variable(index + unused);
  return Literal(variable, literal.is_positive());
}

Clause DenseKb::original(ClauseView clause) const {
  Clause result;
  for (const Literal literal : clause) result.add(original(literal));
  return result;
}

void DenseKb::add_with_witness(ClauseView clause, const Witness& witness) {
  std::vector<std::pair<Literal, Literal>> replaced;
  replaced.reserve(witness.replaced.size());
  for (const auto& [from, to] : witness.replaced)
    replaced.emplace_back(original(from), original(to));
  proof_->add_with_witness(original(clause), {original(witness.made_true), replaced});
}

void DenseKb::restore(std::optional<Assignment>& values) const {
  if (!copy_ || !values) return;
  Assignment restored(source_->variable_count(), Truth::is_false);
  for (std::uint32_t index = 0; index < used_.size(); ++index) {
    restored.set(used_[index], values->value(Variable(index)));
  }
  values = std::move(restored);
}

}  // namespace satkit
