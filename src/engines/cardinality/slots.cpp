#include <algorithm>
#include <optional>

#include "core/numbers/subsets.hpp"
#include "engines/cardinality/groups.hpp"
#include "engines/cardinality/refutation.hpp"

namespace satkit::cardinality {
namespace {

// Entry t says that at least t of the members so far are true.
using Register = std::vector<Literal>;

Register define_next_register(const Register& before, Literal member, LemmaWriter& lemmas) {
  Register after = before;
  for (std::size_t count = 1; count < before.size() && before[count - 1] != never; ++count) {
    const Literal bit = after[count] = lemmas.new_variable();
    lemmas.add_scaffolding({~bit, before[count], member});
    lemmas.add_scaffolding({~bit, before[count], before[count - 1]});
    lemmas.add({bit, ~before[count]});
    lemmas.add_scaffolding({bit, ~member, ~before[count - 1]});
  }
  return after;
}

// With t true so far, no k + 1 - t of the later members can be.
void bound_by_subsets(const Register& counts, ClauseView later, LemmaWriter& lemmas) {
  std::vector<Literal> lemma;
  for (std::size_t count = 1; count < counts.size() && counts[count] != never; ++count) {
    for_each_subset(later.size(), counts.size() - count, [&](std::span<const std::size_t> subset) {
      lemma = {~counts[count]};
      for (const std::size_t place : subset) lemma.push_back(~later[place]);
      lemmas.add_scaffolding(lemma);
    });
  }
}

// Ties our register to the KB's own counter.
void bound_by_tally(const Register& counts, const CounterCheck& check, LemmaWriter& lemmas) {
  for (std::size_t count = 1; count < counts.size(); ++count) {
    const CounterCheck::Consequences& consequences = check.given_at_least(count);
    if (!consequences) {
      lemmas.add({~counts[count]});
      continue;
    }
    for (const Literal known : *consequences) lemmas.add_scaffolding({~counts[count], known});
  }
}

Literal define_rise(Literal before, Literal after, LemmaWriter& lemmas) {
  const Literal rise = lemmas.new_variable();
  lemmas.add({~rise, after});
  lemmas.add({~rise, ~before});
  lemmas.add_scaffolding({rise, ~after, before});
  return rise;
}

}  // namespace

std::vector<Slot> split_into_slots(const Group& group, const Slot& members, LemmaWriter& lemmas,
                                   GroupProber& prober) {
  if (group.capacity == 1) return {members};
  std::vector<Slot> slots(group.capacity);
  Register before(group.capacity + 1, never);
  before.front() = always;
  CounterCheck check(group.capacity, prober);
  for (std::size_t index = 0; index < members.size(); ++index) {
    const auto [pigeon, member] = members[index];
    const Register after = define_next_register(before, member, lemmas);
    std::vector<Literal> is_placed{~member};
    for (std::size_t count = 1; count <= std::min(group.capacity, index + 1); ++count) {
      is_placed.push_back(define_rise(before[count], after[count], lemmas));
      slots[count - 1].push_back({pigeon, is_placed.back()});
    }
    lemmas.add(is_placed);
    if (group.encoding == Encoding::counter) {
      check.add(member);
      bound_by_tally(after, check, lemmas);
    } else {
      bound_by_subsets(after, ClauseView(group.literals).subspan(index + 1), lemmas);
    }
    before = after;
  }
  lemmas.remove_scaffolding();
  return slots;
}

}  // namespace satkit::cardinality
