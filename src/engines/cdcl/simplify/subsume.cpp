#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/marks.hpp"

namespace satkit::cdcl {

namespace {

class Subsumer {
 public:
  explicit Subsumer(OccurrenceLists& occurrences)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        shorter_(database_.variables.size()),
        marks_(database_.variables.size()) {}

  void run(const Budget& budget) {
    remove_repeated_binaries(database_);
    if (!occurrences_.propagate()) return;
    const std::vector<ClauseRef> candidates = candidates_by_size(budget.pacer());
    auto next = candidates.begin();
    for (; next != candidates.end() && !budget.is_spent() && !database_.is_refuted(); ++next) {
      check(*next);
      if (!database_.arena[*next].garbage) enlist(*next);
    }
    for (const Variable variable : database_.variables.all()) {
      database_.variables[variable].gained_clause = false;
    }
    shortened_.insert(shortened_.end(), next, candidates.end());
    for (const ClauseRef ref : shortened_) {
      for (const Literal literal : database_.arena[ref]) {
        database_.variables[literal.variable()].gained_clause = true;
      }
    }
    occurrences_.propagate();
  }

 private:
  struct Listed {
    Literal other;  // Another of its literals, which rules most clauses out unread.
    ClauseRef ref;
  };

  std::uint32_t count_changed(ClauseView clause) const {
    return static_cast<std::uint32_t>(std::ranges::count_if(clause, [&](Literal literal) {
      return database_.variables[literal.variable()].gained_clause;
    }));
  }

  // A new clause has all its variables marked, so what it subsumes has at least two.
  std::vector<ClauseRef> candidates_by_size(Pacer& pacer) const {
    const auto for_each_candidate = [&](auto visit) {
      for (const ClauseRef ref : database_.arena) {
        const StoredClause& clause = database_.arena[ref];
        pacer.throw_if_stopped(clause.size());
        if (clause.learnt || clause.size() > OccurrenceLists::longest_clause) continue;
        if (count_changed(clause) >= 2) visit(ref, clause.size());
      }
    };
    std::array<std::uint32_t, OccurrenceLists::longest_clause + 2> starts{};
    for_each_candidate([&](ClauseRef, std::uint32_t size) { ++starts[size + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<ClauseRef> candidates(starts.back());
    for_each_candidate(
        [&](ClauseRef ref, std::uint32_t size) { candidates[starts[size]++] = ref; });
    return candidates;
  }

  void enlist(ClauseRef ref) {
    const StoredClause& clause = database_.arena[ref];
    if (count_changed(clause) < clause.size()) return;
    const Literal rarest = std::ranges::min(
        clause, {}, [&](Literal literal) { return occurrences_.count(literal.variable()); });
    shorter_.push(rarest, {clause[clause[0] == rarest ? 1 : 0], ref});
  }

  void check(ClauseRef ref) {
    const StoredClause& clause = database_.arena[ref];
    marks_.mark(clause);
    std::optional<Literal> needless;
    const bool is_subsumed = std::ranges::any_of(clause, [&](Literal literal) {
      return find_binary(literal, needless) || find_subsuming(literal, needless) ||
             find_subsuming(~literal, needless);
    });
    marks_.unmark(clause);
    if (is_subsumed) {
      ++database_.statistics.subsumed;
      occurrences_.remove(ref);
    } else if (needless) {
      ++database_.statistics.strengthened;
      occurrences_.strengthen(ref, *needless);
      shortened_.push_back(ref);
    }
  }

  // These say whether a clause of `key` subsumes the marked one. They note a literal of the marked
  // one that resolving with such a clause would remove.
  bool find_binary(Literal key, std::optional<Literal>& needless) {
    constexpr std::size_t most_partners = 1000;
    if (database_.binaries[key].size() > most_partners) return false;
    const std::span<const Literal> partners = occurrences_.partners(key);
    database_.statistics.ticks += partners.size() / 8;
    for (const Literal partner : partners) {
      if (marks_[partner]) return true;
      if (marks_[~partner]) needless = ~partner;
    }
    return false;
  }

  bool find_subsuming(Literal key, std::optional<Literal>& needless) {
    database_.statistics.ticks += 1 + shorter_[key].size() / 8;
    for (const Listed listed : shorter_[key]) {
      if (!marks_[listed.other] && !(marks_[~listed.other] && marks_[key])) continue;
      ++database_.statistics.ticks;
      std::optional<Literal> pivot;
      const bool fits = std::ranges::all_of(database_.arena[listed.ref], [&](Literal literal) {
        if (marks_[literal]) return true;
        if (pivot || !marks_[~literal]) return false;
        pivot = ~literal;
        return true;
      });
      if (fits && !pivot) return true;
      if (fits) needless = pivot;
    }
    return false;
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  Lists<Listed> shorter_;
  Marks marks_;
  std::vector<ClauseRef> shortened_;
};

}  // namespace

void subsume(OccurrenceLists& occurrences, const Budget& budget) {
  Subsumer(occurrences).run(budget);
}

}  // namespace satkit::cdcl
