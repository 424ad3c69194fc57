// The loop is that of Anders, Codel and Heule: simplify, order, break, repeat. Each round looks at
// the formula as it then stands, added clauses and all, so no step rests on what an earlier round
// found.

#include "engines/symmetry/symmetry.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "core/text/quoting.hpp"
#include "core/text/wording.hpp"

namespace satkit::symmetry {
namespace {

std::string describe(const BreakingStep& step, const Symbols& symbols) {
  constexpr std::size_t most_named = 4;
  const std::string leader = spelling_of(step.orbit.leader(), symbols);
  if (step.kind == BreakingStep::Kind::negation) {
    return fmt::format("a symmetry negates {0}, so let {0} be true", leader);
  }
  std::vector<Literal> members = step.followers;
  std::ranges::sort(members);
  members.insert(members.begin(), step.orbit.leader());
  if (step.kind == BreakingStep::Kind::clause) {
    return fmt::format("the literals of {} are interchangeable, so let {} be true",
                       wording::listed(members, " | ", symbols, most_named), leader);
  }
  return fmt::format("{} are interchangeable, so let {} be true if any is",
                     wording::listed(members, ", ", symbols, most_named), leader);
}

// A checker looks at each clause that a witness moves. Renaming a small symmetry by others keeps it
// small, and by chance yields one that sends the leader to each follower, or to most.
std::map<Literal, Permutation> small_witnesses(const BreakingStep& step, Random& random,
                                               EarnedBudget& budget) {
  const std::span<const Permutation> generators = step.orbit.generators();
  std::map<Literal, Permutation> witnesses;
  if (!step.small || 2 * step.small->moves().size() > generators[0].moves().size()) {
    return witnesses;
  }
  const Literal leader = step.orbit.leader();
  Permutation symmetry = *step.small;
  for (std::size_t misses = 0; misses < 20 * step.followers.size(); ++misses) {
    if (witnesses.try_emplace(symmetry(leader), symmetry).second) misses = 0;
    budget.spend(50 * symmetry.moves().size());
    symmetry = symmetry.renamed_by(generators[random.below(generators.size())]);
  }
  return witnesses;
}

// A proof keeps the links, so a witness would have to map them too.
ClauseSet clauses_to_search(const KB& kb, bool has_proof, EarnedBudget& budget) {
  ClauseSet clauses = merged_clauses(kb, Tautologies::drop, budget.limits());
  if (has_proof) return clauses;
  return without_links(clauses, budget);
}

// Past this size the passes over the formula cost more than patience does.
constexpr std::size_t most_literals_for_haste = 50'000;

}  // namespace

SymmetryBreaker::SymmetryBreaker(const KB& kb, ProofObserver* proof, const Limits& limits)
    : kb_(kb),
      proof_(proof),
      budget_(limits, "steps of the search for symmetry"),
      formula_(clauses_to_search(kb, proof != nullptr, budget_), budget_),
      pace_(kb.literal_count() <= most_literals_for_haste ? Pace::hasty : Pace::patient),
      is_done_(formula_.is_refuted()) {}

ClauseSet SymmetryBreaker::run_round() {
  // Large formulas often have a few local symmetries, which are not worth many passes.
  constexpr std::uint64_t most_minor_work = 10'000'000;
  const std::uint64_t most_work = 1'000'000'000 + 10'000 * kb_.literal_count();
  const std::uint64_t start = work();
  const Round round = find_round(formula_, pace_, proof_ != nullptr, random_, budget_);
  if (round.is_cut_short) pace_ = Pace::patient;
  is_promising_ = is_major(round);
  ClauseSet added = round.steps.empty() ? ClauseSet() : take_steps(round);
  if (!is_promising_) minor_work_ += work() - start;
  is_done_ = is_refuted() || (round.steps.empty() && !round.is_cut_short) ||
             minor_work_ > most_minor_work || work() > most_work;
  return added;
}

bool SymmetryBreaker::is_major(const Round& round) const {
  constexpr std::size_t large_orbit = 6;
  if (round.steps.empty()) return false;
  const std::size_t open_variables = kb_.variable_count() - formula_.units().size();
  return 10 * round.moved_variables >= open_variables ||
         (round.steps.front().followers.size() + 1 >= large_orbit &&
          100 * round.moved_variables >= open_variables);
}

ClauseSet SymmetryBreaker::take_steps(const Round& round) {
  prove_units();
  std::vector<Literal> units;
  std::vector<Cut> cuts;
  for (const BreakingStep& step : round.steps) {
    if (++step_count_ <= wording::most_listed) {
      first_steps_.push_back(describe(step, kb_.symbols()));
    }
    if (proof_ != nullptr) prove(step);
    if (step.kind != BreakingStep::Kind::cuts) {
      units.push_back(step.orbit.leader());
      continue;
    }
    for (const Literal follower : step.followers) cuts.push_back({step.orbit.leader(), follower});
  }
  formula_.add(units, cuts);
  prove_units();
  if (is_refuted() && proof_ != nullptr) proof_->add({});

  ClauseSet added;
  for (; returned_units_ < formula_.units().size(); ++returned_units_) {
    added.add(formula_.units().subspan(returned_units_, 1));
  }
  for (const auto [leader, follower] : cuts) {
    // Propagation has made such a cut true.
    if (formula_.is_fixed(leader.variable()) || formula_.is_fixed(follower.variable())) continue;
    added.add(Clause{leader, ~follower});
    ++cut_count_;
  }
  return added;
}

// Each cut's witness is a symmetry that gives the leader its follower's value. Earlier cuts of the
// step hold the leader, so it satisfies them.
void SymmetryBreaker::prove(const BreakingStep& step) {
  const Literal leader = step.orbit.leader();
  std::vector<Permutation::Move> replaced;
  const std::map<Literal, Permutation> small = small_witnesses(step, random_, budget_);
  for (const Literal follower : step.followers) {
    const Permutation symmetry =
        small.contains(follower) ? small.at(follower) : step.orbit.path_to(follower);
    budget_.spend(300 * symmetry.moves().size());
    replaced.assign(symmetry.moves().begin(), symmetry.moves().end());
    std::erase_if(replaced, [&](const Permutation::Move& move) {
      return move.first.variable() == leader.variable();
    });
    proof_->add_with_witness(follower == ~leader ? Clause{leader} : Clause{leader, ~follower},
                             {.replaced = replaced});
  }
  if (step.kind == BreakingStep::Kind::clause) proof_->add(Clause{leader});
}

// A pure literal is a RAT. The proof's longer clauses do no harm, as cuts and units shorten them.
void SymmetryBreaker::prove_units() {
  if (proof_ == nullptr) return;
  for (; proved_units_ < formula_.units().size(); ++proved_units_) {
    proof_->add(formula_.units().subspan(proved_units_, 1));
  }
}

std::vector<std::string> SymmetryBreaker::explain() const {
  if (step_count_ == 0) return {"no symmetry is found"};
  const std::string steps = wording::these(step_count_, "choice");
  std::vector<std::string> lines{
      is_refuted()
          ? fmt::format("symmetry allows {}, and then unit propagation finds a conflict", steps)
          : fmt::format("symmetry allows {} (variables fixed: {}, binary clauses added: {})", steps,
                        formula_.units().size(), cut_count_)};
  for (const std::string& step : first_steps_) lines.push_back("  " + step);
  if (step_count_ > first_steps_.size()) {
    lines.push_back(fmt::format("  ... and {} more", step_count_ - first_steps_.size()));
  }
  return lines;
}

}  // namespace satkit::symmetry
