#include "engines/cardinality/stated.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/memory/indexed.hpp"
#include "core/text/wording.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/cardinality/flow.hpp"
#include "engines/cardinality/groups.hpp"
#include "satkit/error.hpp"

namespace satkit::cardinality {
namespace {

constexpr std::uint32_t nowhere = UINT32_MAX;

using Layer = std::vector<const Quota*>;

// Parts the quotas into a few layers within which they share no literal, by first fit. The rows of
// a board become one layer, and its columns another.
std::vector<Layer> layers_of(const std::vector<Quota>& quotas, std::size_t variable_count) {
  std::vector<Layer> layers;
  PerLiteral<std::uint8_t> taken(2 * variable_count);
  for (const Quota& quota : quotas) {
    std::uint8_t overlaps = 0;
    for (const Literal literal : quota.literals) overlaps |= taken[literal];
    if (overlaps == UINT8_MAX) continue;
    const auto layer = static_cast<std::size_t>(std::countr_one(overlaps));
    if (layer == layers.size()) layers.emplace_back();
    layers[layer].push_back(&quota);
    for (const Literal literal : quota.literals)
      taken[literal] |= static_cast<std::uint8_t>(1U << layer);
  }
  return layers;
}

// `cap_of` is room to work in.
std::optional<StatedArgument> find_shortage(const Layer& needs, const Layer& caps,
                                            PerLiteral<std::uint32_t>& cap_of,
                                            EarnedBudget& budget) {
  budget.spend(cap_of.size() / 8);
  std::ranges::fill(cap_of, nowhere);
  Flow flow([&](Literal literal) { return cap_of[literal]; }, budget);
  for (std::uint32_t cap = 0; cap < caps.size(); ++cap) {
    for (const Literal literal : caps[cap]->literals) cap_of[literal] = cap;
    flow.add_cap(caps[cap]->count);
  }
  for (std::size_t last = 0; last < needs.size(); ++last) {
    if (flow.add_need(needs[last]->literals, needs[last]->count)) continue;
    StatedArgument argument;
    for (std::size_t need = 0; need <= last; ++need) {
      if (flow.has_reached_need(need)) argument.needs.push_back(*needs[need]);
    }
    for (std::size_t cap = 0; cap < caps.size(); ++cap) {
      if (flow.has_reached_cap(cap)) argument.caps.push_back(*caps[cap]);
    }
    return argument;
  }
  return std::nullopt;
}

class StatedSearch {
 public:
  StatedSearch(const KB& kb, std::span<const StatedBound> bounds)
      : kb_(kb), is_capped_(2 * kb.variable_count()), refuters_(2 * kb.variable_count(), nowhere) {
    for (const StatedBound& bound : bounds) add_bound(bound);
    for (std::size_t index = 0; index < kb.sentence_count(); ++index) add_clause_of(index);
    for (Quota& need : needs_) {
      for (const Literal literal : need.literals) {
        if (refuters_[literal] != nowhere) need.facts.push_back(refuters_[literal]);
      }
      std::erase_if(need.literals, [this](Literal one) { return refuters_[one] != nowhere; });
    }
  }

  std::optional<StatedArgument> run(EarnedBudget& budget) {
    const std::vector<Layer> cap_layers = layers_of(caps_, kb_.variable_count());
    PerLiteral<std::uint32_t> cap_of(2 * kb_.variable_count());
    for (const Layer& needs : layers_of(needs_, kb_.variable_count())) {
      for (const Layer& caps : cap_layers) {
        auto argument = find_shortage(needs, caps, cap_of, budget);
        if (!argument) continue;
        complete(*argument);
        return argument;
      }
    }
    return std::nullopt;
  }

 private:
  void add_bound(const StatedBound& bound) {
    std::vector<Literal> literals = bound.literals;
    const std::size_t size = literals.size();
    if (Clause(literals).normalized().size() != size) return;
    CountRange range = bound.range;
    // So that `atleast(n-1, ~x...)` meets the clauses over x.
    if (2 * static_cast<std::size_t>(std::ranges::count_if(literals, &Literal::is_negative)) >
        size) {
      for (Literal& literal : literals) literal = ~literal;
      range = range.of_negations(size);
    }
    if (range.least > 0) needs_.push_back({bound.sentence, literals, range.least});
    if (range.most == size) return;
    for (const Literal literal : literals) is_capped_[literal] = true;
    caps_.push_back({bound.sentence, std::move(literals), range.most});
  }

  void add_clause_of(std::size_t index) {
    const Sentence sentence = kb_.sentence(index);
    if (sentence.formula != nullptr) return;
    const ClauseView clause = kb_[sentence.first_clause];
    if (clause.size() == 1) refuters_[~clause.front()] = static_cast<std::uint32_t>(index);
    if (std::ranges::all_of(clause, [this](Literal one) { return is_capped_[one]; })) {
      const Clause once = Clause(clause).normalized();
      needs_.push_back({index, {once.begin(), once.end()}, 1});
    }
  }

  // Recounts from the sentences, so that a slip in the flow cannot become a wrong answer.
  void complete(StatedArgument& argument) const {
    PerLiteral<bool> is_in_cap(2 * kb_.variable_count());
    PerLiteral<bool> is_needed(2 * kb_.variable_count());
    std::size_t allowed = 0;
    std::size_t needed = 0;
    bool is_disjoint = true;
    for (const Quota& cap : argument.caps) {
      for (const Literal literal : cap.literals) is_in_cap[literal] = true;
      allowed += cap.count;
      argument.sentences.push_back(cap.sentence);
    }
    for (const Quota& need : argument.needs) {
      for (const Literal literal : need.literals) {
        is_disjoint = is_disjoint && !is_needed[literal];
        is_needed[literal] = true;
        if (!is_in_cap[literal]) ++argument.uncapped_count;
      }
      needed += need.count;
      argument.sentences.push_back(need.sentence);
      argument.sentences.insert(argument.sentences.end(), need.facts.begin(), need.facts.end());
    }
    if (!is_disjoint || needed <= allowed + argument.uncapped_count) {
      throw Error("internal error: an argument from stated bounds does not add up");
    }
    std::ranges::sort(argument.sentences);
    argument.sentences.erase(std::unique(argument.sentences.begin(), argument.sentences.end()),
                             argument.sentences.end());
  }

  const KB& kb_;
  std::vector<Quota> needs_;
  std::vector<Quota> caps_;
  PerLiteral<bool> is_capped_;
  PerLiteral<std::uint32_t> refuters_;  // The fact that makes the literal false.
};

// A clause of the need's sentence that has its literals and, beside them, only false ones.
std::optional<std::size_t> clause_for(const Quota& need, GroupProber& prober) {
  const Sentence sentence = prober.kb().sentence(need.sentence);
  Clause wanted;
  for (const Literal literal : need.literals) {
    if (prober.value(literal) != Truth::is_false) wanted.add(literal);
  }
  wanted = wanted.normalized();
  std::vector<Literal> open;
  for (std::size_t index = sentence.first_clause; index < sentence.end_clause; ++index) {
    if (prober.open_literals(static_cast<ClauseIndex>(index), open) &&
        open.size() == wanted.size() && Clause(open).normalized() == wanted) {
      return index;
    }
  }
  return std::nullopt;
}

// Every encoding of ours shows a subset too many by propagation, but a counter has a shorter proof.
Group group_for(const Quota& cap, const PerLiteral<bool>& is_needed, GroupProber& prober) {
  Group group{{}, cap.count};
  std::ranges::copy_if(cap.literals, std::back_inserter(group.literals), [&](Literal literal) {
    return is_needed[literal] && prober.value(literal) != Truth::is_false;
  });
  if (cap.count == 1) return group;
  CounterCheck check(cap.count, prober);
  for (const Literal input : group.literals) {
    if (!check.bounds(input)) return group;
    check.add(input);
  }
  group.encoding = Encoding::counter;
  return group;
}

}  // namespace

std::optional<StatedArgument> refute_stated_bounds(const KB& kb,
                                                   std::span<const StatedBound> bounds,
                                                   const Limits& limits) {
  if (bounds.empty()) return std::nullopt;
  EarnedBudget budget(limits, "steps of the cardinality search");
  const std::uint64_t allowed = 2'500'000 + 25 * (kb.literal_count() + kb.variable_count());
  budget.renew(allowed, allowed);
  try {
    return StatedSearch(kb, bounds).run(budget);
  } catch (const OutOfBudget&) {
    return std::nullopt;
  }
}

bool write_refutation(const StatedArgument& argument, const KB& kb, ProofObserver& proof,
                      const Limits& limits) {
  if (argument.uncapped_count != 0) return false;
  EarnedBudget budget(limits, "steps of the cardinality search");
  constexpr std::uint64_t allowed = 2'000'000'000;
  budget.renew(allowed, allowed);
  try {
    GroupProber prober(kb, budget);
    if (!prober.learn_facts()) return false;
    Argument plain;
    PerLiteral<bool> is_needed(2 * kb.variable_count());
    for (const Quota& need : argument.needs) {
      const std::optional<std::size_t> clause = clause_for(need, prober);
      if (need.count != 1 || !clause) return false;
      plain.clauses.push_back(*clause);
      for (const Literal literal : need.literals) is_needed[literal] = true;
    }
    for (const Quota& cap : argument.caps)
      plain.groups.push_back(group_for(cap, is_needed, prober));
    const auto is_full = [](const Group& group) { return group.literals.size() <= group.capacity; };
    if (std::ranges::any_of(plain.groups, is_full)) return false;
    return write_refutation(plain, prober, proof);
  } catch (const OutOfBudget&) {
    return false;
  }
}

std::vector<std::string> explain(const StatedArgument& argument, const KB& kb) {
  const auto total_of = [](const std::vector<Quota>& quotas) {
    std::size_t total = 0;
    for (const Quota& quota : quotas) total += quota.count;
    return total;
  };
  const auto list = [&](std::vector<std::string>& lines, const std::vector<Quota>& quotas,
                        std::string_view side) {
    wording::list_first(quotas, lines, [&](const Quota& quota) {
      return fmt::format("at {} {} of {}", side, quota.count,
                         wording::listed(quota.literals, ", ", kb.symbols()));
    });
  };
  const std::size_t cap_count = argument.caps.size();
  std::vector<std::string> lines{
      fmt::format("{} need{} more than {}", wording::these(argument.needs.size(), "sentence"),
                  argument.needs.size() == 1 ? "s" : "",
                  cap_count == 0   ? "the facts allow"
                  : cap_count == 1 ? "this one allows"
                                   : fmt::format("these {} allow", cap_count)),
      fmt::format("with no literal in common, they need {} true ones:", total_of(argument.needs))};
  list(lines, argument.needs, "least");
  const std::size_t outside = argument.uncapped_count;
  lines.push_back(fmt::format("of their literals that can be true, {}these allow only {}:",
                              outside == 0 ? "" : fmt::format("{} are free, and ", outside),
                              total_of(argument.caps)));
  list(lines, argument.caps, "most");
  return lines;
}

}  // namespace satkit::cardinality
