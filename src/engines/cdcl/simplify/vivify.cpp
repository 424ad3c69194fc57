#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/collect.hpp"
#include "engines/cdcl/state/marks.hpp"
#include "engines/cdcl/state/propagate.hpp"

namespace satkit::cdcl {

namespace {

class Vivifier {
 public:
  explicit Vivifier(Database& database)
      : database_(database),
        arena_(database.arena),
        trail_(database.trail),
        marks_(database.variables.size()) {}

  // Clauses that have not had their turn go first. Once all have, all may have another.
  template <typename Predicate>
  void run(Predicate is_wanted, const Budget& budget) {
    std::vector<ClauseRef> fresh;
    std::vector<ClauseRef> old;
    for (const ClauseRef ref : arena_) {
      if (!is_wanted(arena_[ref]) || arena_[ref].size() > longest) continue;
      (arena_[ref].vivified ? old : fresh).push_back(ref);
    }
    if (!vivify_all(fresh, budget)) return;
    for (const ClauseRef ref : old) arena_[ref].vivified = false;
    vivify_all(old, budget);
  }

 private:
  static constexpr std::uint32_t longest = 1000;

  struct Candidate {
    std::array<std::uint64_t, 3> leading_ranks{};
    ClauseRef ref;
    friend auto operator<=>(const Candidate&, const Candidate&) = default;
  };

  // Frequent literals are decided first, and clauses that begin alike follow each other, so that
  // most decisions are shared.
  std::uint64_t rank(Literal literal) const {
    return std::uint64_t{counts_[literal]} << 32 | literal.code();
  }

  bool vivify_all(std::span<const ClauseRef> refs, const Budget& budget) {
    if (budget.is_spent() || database_.is_refuted()) return false;
    // Sorting more clauses than the budget can reach would cost more than trying them.
    const std::size_t reachable = std::min<std::size_t>(refs.size(), 1 + budget.remaining() / 16);
    for (const Candidate& candidate : in_order(refs.last(reachable))) {
      if (budget.is_spent() || database_.is_refuted()) return false;
      if (!arena_[candidate.ref].garbage) vivify_clause(candidate.ref);
    }
    return reachable == refs.size();
  }

  std::vector<Candidate> in_order(std::span<const ClauseRef> refs) {
    counts_.assign(2 * database_.variables.size(), 0);
    for (const ClauseRef ref : refs) {
      for (const Literal literal : arena_[ref]) ++counts_[literal];
    }
    std::vector<Candidate> candidates;
    candidates.reserve(refs.size());
    for (const ClauseRef ref : refs) {
      Candidate& candidate = candidates.emplace_back(Candidate{.ref = ref});
      for (const Literal literal : arena_[ref]) {
        std::uint64_t carried = rank(literal);
        for (std::uint64_t& leading : candidate.leading_ranks) {
          if (carried > leading) std::swap(carried, leading);
        }
      }
    }
    std::ranges::sort(candidates, std::greater());
    database_.statistics.ticks += 2 * refs.size();
    return candidates;
  }

  void vivify_clause(ClauseRef ref) {
    StoredClause& clause = arena_[ref];
    clause.vivified = true;
    ++database_.statistics.ticks;
    if (database_.is_fixed_true(clause)) {
      database_.remove(ref);
      return;
    }
    if (const std::optional<Literal> forced = database_.forced_by(ref)) {
      trail_.backtrack(trail_.level(*forced) - 1);
    }
    sorted_.assign(clause.begin(), clause.end());
    std::ranges::sort(sorted_, std::greater(), [&](Literal literal) { return rank(literal); });

    database_.set_ignored(ref, true);
    falsify();
    const bool is_implied = conflict_ || implied_;
    collect_needed_literals(clause);
    if (!is_implied && needed_.size() == clause.size()) try_without_last();
    if (conflict_) trail_.backtrack(trail_.level() - 1);

    if (needed_.size() < clause.size()) {
      shorten(ref);
    } else if (is_implied && is_dispensable(clause)) {
      ++database_.statistics.subsumed;
      database_.remove(ref);
    } else {
      database_.set_ignored(ref, false);
    }
  }

  // Decides against the literals in turn, until there is a conflict or one of them is true.
  void falsify() {
    conflict_.reset();
    implied_.reset();
    Level level = 0;
    for (const Literal literal : sorted_) {
      if (trail_.is_false(literal) && trail_.level(literal) <= level) continue;
      if (level < trail_.level() && trail_.decision(level + 1) == ~literal) {
        ++level;
        continue;
      }
      if (trail_.is_true(literal) && trail_.level(literal) <= level) {
        implied_ = literal;
        return;
      }
      trail_.backtrack(level++);
      trail_.decide(~literal);
      conflict_ = propagate(database_);
      if (conflict_) return;
    }
  }

  // The literals whose decisions led to the outcome, by falling level.
  void collect_needed_literals(ClauseView clause) {
    needed_.clear();
    reached_.clear();
    uses_learnt_ = false;
    const auto reach = [&](Literal literal) {
      if (marks_[literal] || trail_.level(literal) == 0) return;
      marks_.mark(literal);
      reached_.push_back(literal);
    };
    if (implied_) {
      needed_.push_back(*implied_);
      reach(*implied_);
    } else {
      if (conflict_ && conflict_->ref() != ClauseRef::none)
        uses_learnt_ = arena_[conflict_->ref()].learnt;
      for (const Literal literal : conflict_ ? conflict_->literals(arena_) : clause) reach(literal);
    }
    std::size_t next = 0;
    while (next < reached_.size()) {
      const Literal literal = reached_[next++];
      const Antecedent antecedent = trail_.antecedent(literal);
      if (!antecedent.exists()) {
        needed_.push_back(literal);
        continue;
      }
      if (!antecedent.is_short()) {
        ++database_.statistics.ticks;
        uses_learnt_ |= arena_[antecedent.ref()].learnt;
      }
      database_.for_each_cause(literal, reach);
    }
    marks_.unmark(reached_);
    std::ranges::sort(needed_, std::greater(),
                      [&](Literal literal) { return trail_.position(literal); });
  }

  // If the last literal cannot be true while the others are false, it is of no use to the clause.
  void try_without_last() {
    const Literal last = needed_.front();
    const Level below = trail_.level(last) - 1;
    trail_.backtrack(below);
    trail_.decide(last);
    if (propagate(database_)) needed_.erase(needed_.begin());
    trail_.backtrack(below);
  }

  // A learnt clause that only a conflict implies still propagates what the others do not.
  bool is_dispensable(const StoredClause& clause) {
    if (!clause.learnt) return !uses_learnt_;
    if (implied_) return true;
    marks_.mark(clause);
    const bool is_subsumed = std::ranges::all_of(conflict_->literals(arena_),
                                                 [&](Literal literal) { return marks_[literal]; });
    marks_.unmark(clause);
    if (is_subsumed && conflict_->ref() != ClauseRef::none) {
      StoredClause& heir = arena_[conflict_->ref()];
      heir.lbd = std::min(heir.lbd, clause.lbd);
      heir.recency = std::max(heir.recency, clause.recency);
    }
    return is_subsumed;
  }

  void shorten(ClauseRef ref) {
    ++database_.statistics.vivified;
    if (needed_.size() < 2) {
      trail_.backtrack(0);
    } else if (trail_.is_assigned(needed_[1])) {
      trail_.backtrack(trail_.level(needed_[1]) - 1);
    }
    const StoredClause header = arena_[ref];
    const auto lbd = std::min<std::uint32_t>(header.lbd, needed_.size() - 1);
    if (needed_.size() > 2) {
      database_.proof.add(needed_);
      const ClauseRef stored = database_.store(needed_, header.learnt ? Lbd(lbd) : Lbd());
      database_.watch(stored);
      StoredClause& shorter = arena_[stored];
      shorter.vivified = true;
      shorter.recency = header.recency;
    } else {
      database_.derive(needed_);
    }
    if (database_.on_finding && needed_.size() > 1) database_.on_finding(needed_, lbd);
    database_.remove(ref);
    if (trail_.level() == 0) propagate_fixed(database_);
  }

  Database& database_;
  Arena& arena_;
  Trail& trail_;
  Marks marks_;
  PerLiteral<std::uint32_t> counts_;
  std::vector<Literal> sorted_;
  std::vector<Literal> reached_;

  // The outcome for the clause at hand.
  std::optional<Conflict> conflict_;
  std::optional<Literal> implied_;
  std::vector<Literal> needed_;
  bool uses_learnt_ = false;
};

}  // namespace

void vivify(Database& database, const Tiers& tiers, const Budget& budget) {
  const auto learnt_with_lbd = [](std::uint32_t least, std::uint32_t most) {
    return [=](const StoredClause& clause) {
      return clause.learnt && clause.lbd >= least && clause.lbd <= most;
    };
  };
  // The shares are 3 : 3 : 1 : 3, and what one kind leaves goes to the next.
  Vivifier vivifier(database);
  vivifier.run(learnt_with_lbd(0, tiers.first()), budget.part(3.0 / 10));
  vivifier.run(learnt_with_lbd(tiers.first() + 1, tiers.second()), budget.part(3.0 / 7));
  vivifier.run(learnt_with_lbd(tiers.second() + 1, UINT32_MAX), budget.part(1.0 / 4));
  vivifier.run([](const StoredClause& clause) { return !clause.learnt; }, budget);
  database.trail.backtrack(0);
  collect_garbage(database);
}

}  // namespace satkit::cdcl
