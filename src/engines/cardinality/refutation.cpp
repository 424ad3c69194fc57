// Cook's reduction (1976) takes away one pigeon and one hole at a time: whichever hole the pigeon
// was in gets the occupant of the hole that goes. As in the proof of Grosof, Zhang and Heule
// (2022), helper variables say "at most one" in linear size, so n pigeons take O(n^3) lemmas.

#include <algorithm>
#include <array>
#include <initializer_list>
#include <iterator>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "core/numbers/subsets.hpp"
#include "engines/cardinality/groups.hpp"

namespace satkit::cardinality {
namespace {

// Constants that may stand in a lemma, which spares the edges of a table their own cases.
constexpr Literal always{Variable(max_variables)};
constexpr Literal never = ~always;

// Hands lemmas to a proof, without their constants. Each costs one unit of the budget.
class LemmaWriter {
 public:
  // Without a `proof`, the lemmas are only counted.
  LemmaWriter(ProofObserver* proof, std::size_t variable_count, EarnedBudget& budget)
      : proof_(proof), variable_count_(variable_count), budget_(&budget) {}

  Literal new_variable() {
    if (variable_count_ >= max_variables) throw OutOfBudget();
    return Literal(Variable(static_cast<std::uint32_t>(variable_count_++)));
  }

  // A RAT's pivot comes first.
  void add(ClauseView clause) {
    budget_->spend(1 + clause.size() / 4);
    if (simplify(clause)) proof_->add(simplified_);
  }

  void remove(ClauseView clause) {
    if (simplify(clause) && simplified_.size() > 1) proof_->remove(simplified_);
  }

  // Adds a lemma that the next `remove_temporaries` deletes.
  void add_temporary(ClauseView clause) {
    add(clause);
    if (!simplify(clause)) return;
    temporaries_.insert(temporaries_.end(), simplified_.begin(), simplified_.end());
    temporaries_.push_back(always);
  }

  void remove_temporaries() {
    for (auto start = temporaries_.begin(); start != temporaries_.end();) {
      const auto end = std::find(start, temporaries_.end(), always);
      remove(ClauseView(start, end));
      start = end + 1;
    }
    temporaries_.clear();
  }

  using List = std::initializer_list<Literal>;
  void add(List clause) { add(ClauseView(clause)); }
  void add_temporary(List clause) { add_temporary(ClauseView(clause)); }

 private:
  // False if there is nothing to write.
  bool simplify(ClauseView clause) {
    if (proof_ == nullptr || std::ranges::find(clause, always) != clause.end()) return false;
    simplified_.clear();
    std::ranges::remove_copy(clause, std::back_inserter(simplified_), never);
    return true;
  }

  ProofObserver* proof_;
  std::size_t variable_count_;
  EarnedBudget* budget_;
  std::vector<Literal> simplified_;
  std::vector<Literal> temporaries_;  // Each clause ends with `always`.
};

// A literal that puts a pigeon, which is a clause of the argument, in some hole.
struct Placement {
  std::uint32_t pigeon = 0;
  Literal literal;
};
// No two of these can hold, and unit propagation sees that.
using Slot = std::vector<Placement>;

// Entry t says that at least t of the members so far are true.
using Register = std::vector<Literal>;

Register define_next_register(const Register& before, Literal member, LemmaWriter& lemmas) {
  Register after = before;
  for (std::size_t count = 1; count < before.size() && before[count - 1] != never; ++count) {
    const Literal bit = after[count] = lemmas.new_variable();
    lemmas.add_temporary({~bit, before[count], member});
    lemmas.add_temporary({~bit, before[count], before[count - 1]});
    lemmas.add({bit, ~before[count]});
    lemmas.add_temporary({bit, ~member, ~before[count - 1]});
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
      lemmas.add_temporary(lemma);
    });
  }
}

// Ties our register to the KB's own counter.
void bound_by_counter(const Register& counts, const CounterCheck& check, LemmaWriter& lemmas) {
  for (std::size_t count = 1; count < counts.size(); ++count) {
    const CounterCheck::Consequences& consequences = check.given_at_least(count);
    if (!consequences) {
      lemmas.add({~counts[count]});
      continue;
    }
    for (const Literal known : *consequences) lemmas.add_temporary({~counts[count], known});
  }
}

Literal define_rise(Literal before, Literal after, LemmaWriter& lemmas) {
  const Literal rise = lemmas.new_variable();
  lemmas.add({~rise, after});
  lemmas.add({~rise, ~before});
  lemmas.add_temporary({rise, ~after, before});
  return rise;
}

// Splits a group into as many slots as its capacity, so that a true member implies one of its
// placements: slot t takes the t-th member that is true. `members` are the group's, in its order.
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
      bound_by_counter(after, check, lemmas);
    } else {
      bound_by_subsets(after, ClauseView(group.literals).subspan(index + 1), lemmas);
    }
    before = after;
  }
  lemmas.remove_temporaries();
  return slots;
}

struct HoleEntry {
  std::uint32_t pigeon = 0;
  Literal here = never;   // The pigeon is in this hole.
  Literal taken = never;  // It or an earlier one is.
};
using Hole = std::vector<HoleEntry>;  // In the order of the pigeons.

// What lets at most one pigeon into a hole. Each pivot comes first.
std::array<std::array<Literal, 2>, 3> chain_clauses(const HoleEntry& entry, Literal taken_before) {
  return {{{entry.taken, ~entry.here}, {entry.taken, ~taken_before}, {~entry.here, ~taken_before}}};
}

// Reads a hole for each pigeon in turn, also for those that cannot be in it.
class HoleReader {
 public:
  explicit HoleReader(const Hole& hole) : rest_(hole) {}

  static constexpr std::uint32_t end = UINT32_MAX;
  std::uint32_t next_pigeon() const { return rest_.empty() ? end : rest_.front().pigeon; }

  HoleEntry read(std::uint32_t pigeon) {
    if (next_pigeon() != pigeon) return {pigeon, never, last_.taken};
    last_ = rest_.front();
    rest_ = rest_.subspan(1);
    return last_;
  }

 private:
  std::span<const HoleEntry> rest_;
  HoleEntry last_;
};

class PigeonholeReduction {
 public:
  PigeonholeReduction(std::size_t pigeon_count, LemmaWriter& lemmas)
      : lemmas_(&lemmas), pigeons_(pigeon_count) {}

  // Derives the empty clause, given fewer slots than pigeons, each of which needs a placement.
  void run(std::vector<Slot> slots) {
    for (Slot& slot : slots) add_hole(slot);
    for (std::uint32_t pigeon = 0; pigeon < pigeons_.size(); ++pigeon) {
      if (!restate(pigeon)) return;
    }
    lemmas_->remove_temporaries();
    // Taking the pigeon with the fewest holes keeps a sparse problem sparse.
    while (eliminate(by_choices_.begin()->second)) lemmas_->remove_temporaries();
  }

 private:
  struct Pigeon {
    std::map<std::size_t, Literal> choices;  // By hole.
    std::vector<Literal> clause;             // As the proof has it now.
  };

  void add_hole(Slot& slot) {
    std::ranges::stable_sort(slot, {}, &Placement::pigeon);
    Hole hole;
    for (std::span<const Placement> rest = slot; !rest.empty();) {
      const std::size_t count =
          std::ranges::equal_range(rest, rest.front().pigeon, {}, &Placement::pigeon).size();
      const Literal taken_before = hole.empty() ? never : hole.back().taken;
      hole.push_back(define_entry(rest.first(count), rest.subspan(count), taken_before));
      pigeons_[hole.back().pigeon].choices[holes_.size()] = hole.back().here;
      rest = rest.subspan(count);
    }
    holes_.push_back(std::move(hole));
  }

  HoleEntry define_entry(std::span<const Placement> own, std::span<const Placement> later,
                         Literal taken_before) {
    const HoleEntry entry{own.front().pigeon, lemmas_->new_variable(), lemmas_->new_variable()};
    std::vector<Literal> ways{~entry.here};
    for (const Placement& way : own) ways.push_back(way.literal);
    lemmas_->add_temporary(ways);
    for (const Placement& way : own) lemmas_->add_temporary({entry.here, ~way.literal});
    lemmas_->add_temporary({~entry.taken, taken_before, entry.here});
    for (const auto& clause : chain_clauses(entry, taken_before)) lemmas_->add(clause);
    for (const Placement& other : later) {
      for (const Placement& way : own.subspan(1)) {
        lemmas_->add_temporary({~way.literal, ~other.literal});
      }
      lemmas_->add_temporary({~entry.taken, ~other.literal});
    }
    return entry;
  }

  // False once that was the empty clause.
  bool restate(std::uint32_t index) {
    Pigeon& pigeon = pigeons_[index];
    std::vector<Literal> clause;
    clause.reserve(pigeon.choices.size());
    for (const auto& [hole, here] : pigeon.choices) clause.push_back(here);
    lemmas_->add(clause);
    if (clause.empty()) return false;
    withdraw(index);
    pigeon.clause = std::move(clause);
    by_choices_.emplace(pigeon.clause.size(), index);
    return true;
  }

  void withdraw(std::uint32_t pigeon) {
    lemmas_->remove(pigeons_[pigeon].clause);
    by_choices_.erase({pigeons_[pigeon].clause.size(), pigeon});
  }

  // False once the empty clause is derived.
  bool eliminate(std::uint32_t pigeon) {
    const std::map<std::size_t, Literal> choices = std::move(pigeons_[pigeon].choices);
    const auto size_of_hole = [this](const auto& choice) { return holes_[choice.first].size(); };
    const std::size_t lost = std::ranges::min_element(choices, {}, size_of_hole)->first;
    std::vector<Hole> old_holes;
    std::set<std::uint32_t> moved;
    for (const auto& [hole, here] : choices) {
      for (const HoleEntry& entry : holes_[hole]) moved.insert(entry.pigeon);
      if (hole == lost) continue;
      old_holes.push_back(
          std::exchange(holes_[hole], merge(holes_[hole], holes_[lost], pigeon, here)));
      for (const HoleEntry& entry : holes_[hole]) pigeons_[entry.pigeon].choices[hole] = entry.here;
    }
    old_holes.push_back(std::move(holes_[lost]));
    moved.erase(pigeon);
    for (const std::uint32_t other : moved) {
      pigeons_[other].choices.erase(lost);
      if (!restate(other)) return false;
    }
    withdraw(pigeon);
    for (const Hole& hole : old_holes) remove_chain(hole);
    return true;
  }

  // A hole that is `lost` if `is_vacated`, and otherwise `kept`.
  Hole merge(const Hole& kept, const Hole& lost, std::uint32_t removed, Literal is_vacated) {
    Hole merged;
    HoleReader kept_entries(kept);
    HoleReader lost_entries(lost);
    while (true) {
      const std::uint32_t pigeon = std::min(kept_entries.next_pigeon(), lost_entries.next_pigeon());
      if (pigeon == HoleReader::end) return merged;
      const HoleEntry stays = kept_entries.read(pigeon);
      const HoleEntry comes = lost_entries.read(pigeon);
      if (pigeon == removed) continue;
      const HoleEntry entry{pigeon, lemmas_->new_variable(), lemmas_->new_variable()};
      lemmas_->add_temporary({~entry.here, is_vacated, stays.here});
      lemmas_->add_temporary({~entry.here, ~is_vacated, comes.here});
      lemmas_->add_temporary({entry.here, ~stays.here});
      lemmas_->add_temporary({entry.here, ~is_vacated, ~comes.here});
      lemmas_->add_temporary({~entry.taken, is_vacated, stays.taken});
      lemmas_->add_temporary({~entry.taken, ~is_vacated, comes.taken});
      const Literal taken_before = merged.empty() ? never : merged.back().taken;
      for (const auto& clause : chain_clauses(entry, taken_before)) lemmas_->add(clause);
      merged.push_back(entry);
    }
  }

  void remove_chain(const Hole& hole) {
    Literal taken_before = never;
    for (const HoleEntry& entry : hole) {
      for (const auto& clause : chain_clauses(entry, taken_before)) lemmas_->remove(clause);
      taken_before = entry.taken;
    }
  }

  LemmaWriter* lemmas_;
  std::vector<Pigeon> pigeons_;
  std::vector<Hole> holes_;
  std::set<std::pair<std::size_t, std::uint32_t>> by_choices_;  // The pigeons that are left.
};

// About as many lemmas, which is a gigabyte or two of proof.
constexpr std::uint64_t most_proof_work = 40'000'000;

void derive_contradiction(const Argument& argument, GroupProber& prober, ProofObserver* proof) {
  std::unordered_map<std::uint32_t, std::uint32_t> pigeons;  // By the codes of their literals.
  for (std::uint32_t pigeon = 0; pigeon < argument.clauses.size(); ++pigeon) {
    for (const Literal literal : prober.kb()[argument.clauses[pigeon]]) {
      pigeons[literal.code()] = pigeon;
    }
  }
  LemmaWriter lemmas(proof, prober.kb().variable_count(), prober.budget());
  std::vector<Slot> slots;
  for (const Group& group : argument.groups) {
    Slot members;
    for (const Literal member : group.literals)
      members.push_back({pigeons.at(member.code()), member});
    for (Slot& slot : split_into_slots(group, members, lemmas, prober)) {
      slots.push_back(std::move(slot));
    }
  }
  PigeonholeReduction(argument.clauses.size(), lemmas).run(std::move(slots));
}

}  // namespace

bool write_refutation(const Argument& argument, GroupProber& prober, ProofObserver& proof) {
  // A rehearsal, as half a proof would leave new variables in the way of the next engine.
  try {
    prober.budget().renew(most_proof_work, most_proof_work);
    derive_contradiction(argument, prober, nullptr);
  } catch (const OutOfBudget&) {
    return false;
  }
  prober.budget().renew(EarnedBudget::plenty, EarnedBudget::plenty);
  derive_contradiction(argument, prober, &proof);
  return true;
}

}  // namespace satkit::cardinality
