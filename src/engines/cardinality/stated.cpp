#include "engines/cardinality/stated.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/memory/indexed.hpp"
#include "core/work/earned_budget.hpp"
#include "engines/cardinality/groups.hpp"
#include "engines/cardinality/refutation.hpp"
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
    std::uint8_t clashes = 0;
    for (const Literal literal : quota.literals) clashes |= taken[literal];
    if (clashes == UINT8_MAX) continue;
    const auto layer = static_cast<std::size_t>(std::countr_one(clashes));
    if (layer == layers.size()) layers.emplace_back();
    layers[layer].push_back(&quota);
    for (const Literal literal : quota.literals)
      taken[literal] |= static_cast<std::uint8_t>(1U << layer);
  }
  return layers;
}

// Each literal may carry one unit from its need to its cap. Where no augmenting path is left for a
// need, the needs and caps that the search has reached are the argument (Ford and Fulkerson, 1956).
class Flow {
 public:
  Flow(const Layer& needs, const Layer& caps, std::size_t variable_count, EarnedBudget& budget)
      : needs_(needs),
        caps_(caps),
        budget_(budget),
        edges_(2 * variable_count),
        need_marks_(needs.size()),
        cap_marks_(caps.size()),
        loads_(caps.size()) {
    budget.spend(variable_count);
    for (std::uint32_t need = 0; need < needs.size(); ++need) {
      for (const Literal literal : needs[need]->literals) edges_[literal].need = need;
    }
    for (std::uint32_t cap = 0; cap < caps.size(); ++cap) {
      for (const Literal literal : caps[cap]->literals) edges_[literal].cap = cap;
    }
  }

  std::optional<StatedArgument> find_shortage() {
    for (std::uint32_t need = 0; need < needs_.size(); ++need) {
      std::size_t lacking = needs_[need]->count;
      for (const Literal literal : needs_[need]->literals) {
        if (lacking == 0 || !has_room(literal)) continue;
        set_used(literal, true);
        --lacking;
      }
      for (; lacking > 0; --lacking) {
        if (!augment(need)) return reached();
      }
    }
    return std::nullopt;
  }

 private:
  struct Edge {
    std::uint32_t need = nowhere;
    std::uint32_t cap = nowhere;
    bool is_used = false;
  };
  struct Mark {
    std::size_t search = 0;
    Literal entry;  // By which that search came.
  };

  bool has_room(Literal literal) const {
    const std::uint32_t cap = edges_[literal].cap;
    return cap == nowhere || loads_[cap] < caps_[cap]->count;
  }

  void set_used(Literal literal, bool is_used) {
    Edge& edge = edges_[literal];
    edge.is_used = is_used;
    if (edge.cap != nowhere)
      loads_[edge.cap] = is_used ? loads_[edge.cap] + 1 : loads_[edge.cap] - 1;
  }

  bool augment(std::uint32_t start) {
    need_marks_[start].search = ++search_;
    std::vector<std::uint32_t> queue{start};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      budget_.spend(needs_[queue[next]]->literals.size());
      for (const Literal literal : needs_[queue[next]]->literals) {
        if (edges_[literal].is_used) continue;
        if (has_room(literal)) {
          shift_back_from(literal, start);
          return true;
        }
        enter_cap(literal, queue);
      }
    }
    return false;
  }

  // The needs that fill the cap could make room by moving on.
  void enter_cap(Literal entry, std::vector<std::uint32_t>& queue) {
    const std::uint32_t cap = edges_[entry].cap;
    if (cap_marks_[cap].search == search_) return;
    cap_marks_[cap] = {search_, entry};
    budget_.spend(caps_[cap]->literals.size());
    for (const Literal literal : caps_[cap]->literals) {
      const Edge& edge = edges_[literal];
      if (!edge.is_used || need_marks_[edge.need].search == search_) continue;
      need_marks_[edge.need] = {search_, literal};
      queue.push_back(edge.need);
    }
  }

  void shift_back_from(Literal literal, std::uint32_t start) {
    for (set_used(literal, true); edges_[literal].need != start; set_used(literal, true)) {
      const Literal left = need_marks_[edges_[literal].need].entry;
      set_used(left, false);
      literal = cap_marks_[edges_[left].cap].entry;
    }
  }

  StatedArgument reached() const {
    StatedArgument argument;
    for (std::size_t need = 0; need < needs_.size(); ++need) {
      if (need_marks_[need].search == search_) argument.needs.push_back(*needs_[need]);
    }
    for (std::size_t cap = 0; cap < caps_.size(); ++cap) {
      if (cap_marks_[cap].search == search_) argument.caps.push_back(*caps_[cap]);
    }
    return argument;
  }

  const Layer& needs_;
  const Layer& caps_;
  EarnedBudget& budget_;
  PerLiteral<Edge> edges_;
  std::vector<Mark> need_marks_;
  std::vector<Mark> cap_marks_;
  std::vector<std::size_t> loads_;
  std::size_t search_ = 0;
};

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
    for (const Layer& needs : layers_of(needs_, kb_.variable_count())) {
      for (const Layer& caps : cap_layers) {
        auto argument = Flow(needs, caps, kb_.variable_count(), budget).find_shortage();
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
  const std::uint64_t allowed = 10'000'000 + 100 * (kb.literal_count() + kb.variable_count());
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
    if (!prober.learn_facts(LiteralCounts(kb, budget).unit_clauses())) return false;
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

}  // namespace satkit::cardinality
