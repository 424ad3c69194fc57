#include "engines/cardinality/cardinality.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "core/text/wording.hpp"
#include "engines/cardinality/flow.hpp"
#include "engines/cardinality/groups.hpp"
#include "engines/cardinality/selection.hpp"

namespace satkit::cardinality {
namespace {

// Recounts from the KB, so that a slip in choosing or matching cannot become a wrong answer.
void recount(const Argument& argument, const GroupProber& prober) {
  std::vector<Literal> needed;
  bool holds = argument.clauses.size() > argument.capacity();
  for (const std::size_t index : argument.clauses) {
    for (const Literal literal : Clause(prober.kb()[index]).normalized()) {
      if (prober.value(literal) != Truth::is_false) needed.push_back(literal);
    }
  }
  std::vector<Literal> grouped;
  for (const Group& group : argument.groups) {
    grouped.insert(grouped.end(), group.literals.begin(), group.literals.end());
  }
  std::ranges::sort(needed);
  std::ranges::sort(grouped);
  holds = holds && needed == grouped && std::ranges::adjacent_find(needed) == needed.end();
  if (!holds) throw Error("internal error: a cardinality argument does not add up");
}

class ArgumentSearch {
 public:
  ArgumentSearch(const KB& kb, const LiteralCounts& counts, EarnedBudget& budget,
                 std::uint64_t most_work)
      : budget_(&budget),
        most_work_(most_work),
        prober_(kb, budget),
        selection_(counts, prober_),
        is_settled_(kb.clause_count()) {}

  CardinalityResult run(const std::vector<ClauseIndex>& seeds, ProofObserver* proof) {
    bool is_consistent = true;
    within_budget(2, [&] { is_consistent = prober_.learn_facts(); });
    if (!is_consistent) return {};  // That needs no argument.
    for (const Reach reach : {Reach::direct, Reach::propagated}) {
      std::optional<Argument> argument = search(seeds, reach);
      if (!argument) continue;
      recount(*argument, prober_);
      if (proof != nullptr && !write_refutation(*argument, prober_, *proof)) return {};
      return {std::move(argument)};
    }
    return {.phases = phases()};
  }

 private:
  // Runs `work` on a budget that follows the KB's size.
  template <typename Work>
  void within_budget(double work_per_literal, Work work) {
    const auto size = static_cast<double>(prober_.kb().literal_count());
    const double least = std::min(20 * size + 1000, 100'000.0);
    const std::uint64_t ceiling = std::min(static_cast<std::uint64_t>(2e8 + 50 * size),
                                           most_work_ - std::min(most_work_, budget_->spent()));
    budget_->renew(std::min(static_cast<std::uint64_t>(least + work_per_literal * size), ceiling),
                   ceiling);
    try {
      work();
    } catch (const OutOfBudget&) {
      prober_.retract();
    }
    prober_.stop_nowhere();
  }

  std::optional<Argument> search(const std::vector<ClauseIndex>& seeds, Reach reach) {
    std::optional<Argument> argument;
    std::vector<bool> is_tried = is_settled_;
    within_budget(0.25, [&] {
      for (const ClauseIndex seed : seeds) {
        if (is_tried[seed] || !grow_from(seed, reach)) continue;
        argument = match(is_tried);
        if (argument) return;
      }
    });
    return argument;
  }

  // A seed may not spend all that is left, as the argument may lie in another part of the KB.
  bool grow_from(ClauseIndex seed, Reach reach) {
    budget_->spend(100);
    const std::uint64_t reserve = budget_->withhold_half();
    bool has_grown = false;
    try {
      has_grown = selection_.grow_from(seed, reach);
    } catch (const OutOfBudget&) {
      prober_.retract();
    }
    budget_->earn(reserve);
    return has_grown;
  }

  // An argument, unless each covered demand can have a literal within the groups' capacities.
  std::optional<Argument> match(std::vector<bool>& is_tried) {
    Flow flow([this](Literal literal) { return selection_.group_of(literal); }, *budget_);
    for (const Group& group : selection_.groups()) flow.add_cap(group.capacity);
    const std::span<const Demand> demands = selection_.demands();
    for (std::size_t last = 0; last < demands.size(); ++last) {
      if (flow.add_need(demands[last].literals, demands[last].is_covered ? 1 : 0)) continue;
      return hall_violator(flow, demands.first(last + 1));
    }
    note(flow.matched_literals(), is_tried);
    return std::nullopt;
  }

  Argument hall_violator(const Flow& flow, std::span<const Demand> demands) const {
    Argument found;
    std::vector<Literal> needed;
    for (std::size_t index = 0; index < demands.size(); ++index) {
      if (!flow.has_reached_need(index)) continue;
      found.clauses.push_back(demands[index].clause);
      needed.insert(needed.end(), demands[index].literals.begin(), demands[index].literals.end());
    }
    std::ranges::sort(found.clauses);
    std::ranges::sort(needed);
    for (std::size_t index = 0; index < selection_.groups().size(); ++index) {
      if (!flow.has_reached_cap(index)) continue;
      Group& group = found.groups.emplace_back(selection_.groups()[index]);
      std::erase_if(group.literals,
                    [&](Literal member) { return !std::ranges::binary_search(needed, member); });
    }
    return found;
  }

  // Clauses like the seed would grow the same selection again.
  void note(ClauseView matching, std::vector<bool>& is_tried) {
    const bool is_contested = selection_.is_contested();
    const bool is_whole = matching.size() == selection_.demands().size();
    if (is_contested) matched_.insert(matched_.end(), matching.begin(), matching.end());
    for (const Demand& demand : selection_.demands()) {
      if (demand.literals.size() > selection_.seed_size()) continue;
      is_tried[demand.clause] = true;
      if (is_contested && is_whole) is_settled_[demand.clause] = true;
    }
  }

  // The matched literals that agree with each other, and what they imply.
  std::vector<Literal> phases() {
    std::vector<Literal> values;
    within_budget(1, [&] {
      for (const Literal literal : matched_) {
        if (!prober_.assume(literal)) prober_.retract(values.size());
        const ClauseView added = prober_.implied().subspan(values.size());
        values.insert(values.end(), added.begin(), added.end());
      }
    });
    return values;
  }

  EarnedBudget* budget_;
  std::uint64_t most_work_;
  GroupProber prober_;
  Selection selection_;
  std::vector<bool> is_settled_;  // Clauses that were matched with nothing left to explain.
  std::vector<Literal> matched_;
};

// Tables for each literal would dwarf a short file that names a huge variable.
bool is_too_sparse(const KB& kb) { return kb.variable_count() > kb.literal_count() + (1U << 21); }

bool leaves_literals_aside(const Argument& argument, const KB& kb) {
  std::size_t in_clauses = 0;
  for (const std::size_t index : argument.clauses)
    in_clauses += Clause(kb[index]).normalized().size();
  std::size_t in_groups = 0;
  for (const Group& group : argument.groups) in_groups += group.literals.size();
  return in_clauses > in_groups;
}

}  // namespace

CardinalityResult refute_by_cardinality(const KB& kb, ProofObserver* proof, const Limits& limits,
                                        std::uint64_t most_work) {
  CardinalityResult result;
  if (is_too_sparse(kb)) return result;
  EarnedBudget budget(limits, "steps of the cardinality search");
  try {
    const LiteralCounts counts(kb, budget);
    const std::vector<ClauseIndex> seeds = counts.seeds(kb, budget);
    if (!seeds.empty()) {
      result = ArgumentSearch(kb, counts, budget, most_work).run(seeds, proof);
    }
  } catch (const Interrupted&) {
    result = {};
  }
  result.work = budget.spent();
  return result;
}

std::vector<std::string> explain(const Argument& argument, const KB& kb) {
  std::vector<std::string> lines{
      fmt::format("{} need more than {} {}", wording::these(argument.clauses.size(), "clause"),
                  wording::these(argument.groups.size(), "group"),
                  argument.groups.size() == 1 ? "allows" : "allow"),
      fmt::format("the clauses share no literal, so they need {} true ones:",
                  argument.clauses.size())};
  wording::list_first(argument.clauses, lines, [&](std::size_t index) {
    return fmt::format("clause {}: {}", index + 1, wording::listed(kb[index], " | ", kb.symbols()));
  });
  lines.push_back(fmt::format("all their literals{} lie in groups that allow only {}:",
                              leaves_literals_aside(argument, kb) ? " that can be true" : "",
                              argument.capacity()));
  wording::list_first(argument.groups, lines, [&](const Group& group) {
    return fmt::format("at most {} of {}", group.capacity,
                       wording::listed(Clause(group.literals).normalized(), ", ", kb.symbols()));
  });
  return lines;
}

}  // namespace satkit::cardinality
