#include <algorithm>
#include <array>
#include <queue>
#include <utility>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/marks.hpp"

namespace satkit::cdcl {

namespace {

// Counts the paths of three steps from one variable to others, where a step stays within a clause.
// The counts tell variables that play like parts, however they are numbered (Haberlandt, Green
// and Heule).
class PathCounts {
 public:
  explicit PathCounts(OccurrenceLists& occurrences) : occurrences_(occurrences) {}

  // Costs nothing until `to` is called. The clauses must not change until the next start.
  void start_from(Variable origin) {
    for (const Variable variable : reached_) paths_[variable] = {};
    reached_.clear();
    origin_ = origin;
  }

  std::uint64_t to(Variable end) {
    if (reached_.empty()) take_two_steps();
    if (paths_[end].three_steps == 0) {
      std::uint64_t& sum = paths_to(end).three_steps;
      for_each_neighbour(end, [&](Variable last) { sum += paths_[last].two_steps; });
    }
    return paths_[end].three_steps;
  }

 private:
  struct Paths {
    std::uint32_t one_step = 0;
    std::uint64_t two_steps = 0;
    std::uint64_t three_steps = 0;
  };

  template <typename Visit>
  void for_each_neighbour(Variable variable, Visit visit) {
    Database& database = occurrences_.database();
    for (const bool value : {true, false}) {
      const Literal pivot(variable, value);
      database.statistics.ticks += 1 + occurrences_.count(pivot);
      occurrences_.for_each(pivot, [&](ClauseView clause) {
        if (clause.size() > OccurrenceLists::longest_clause) return true;
        for (const Literal literal : clause) {
          if (literal != pivot) visit(literal.variable());
        }
        return true;
      });
    }
  }

  Paths& paths_to(Variable variable) {
    Paths& paths = paths_[variable];
    if (paths.one_step == 0 && paths.two_steps == 0) reached_.push_back(variable);
    return paths;
  }

  void take_two_steps() {
    paths_.resize(occurrences_.database().variables.size());
    for_each_neighbour(origin_, [&](Variable next) { ++paths_to(next).one_step; });
    for (const Variable middle : std::vector(reached_)) {
      const std::uint32_t ways = paths_[middle].one_step;
      for_each_neighbour(middle, [&](Variable next) { paths_to(next).two_steps += ways; });
    }
  }

  OccurrenceLists& occurrences_;
  Variable origin_;
  PerVariable<Paths> paths_;
  std::vector<Variable> reached_;
};

class Factorer {
 public:
  Factorer(OccurrenceLists& occurrences, std::uint32_t least_saving, const Budget& budget)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        arena_(database_.arena),
        least_saving_(least_saving),
        budget_(budget),
        paths_(occurrences) {}

  void run() {
    grow();
    for (const Literal literal : database_.variables.literals()) {
      budget_.pacer().throw_if_stopped(1);
      if (database_.variables[literal.variable()].to_factor) schedule(literal);
    }
    while (!candidates_.empty() && !budget_.is_spent()) {
      const auto [count, literal] = candidates_.top();
      candidates_.pop();
      if (count == occurrences_.count(literal)) {
        try_literal(literal);
      } else {
        schedule(literal);
      }
    }
    for (const Variable variable : database_.variables.all()) {
      database_.variables[variable].to_factor = false;
    }
    for (; !candidates_.empty(); candidates_.pop()) {
      database_.variables[candidates_.top().second.variable()].to_factor = true;
    }
  }

 private:
  static constexpr std::uint32_t longest = 5;

  // The clause `ref` is the clause `row` with `factor` in place of the first factor. A binary
  // row is its other literal, and has no `ref`.
  struct Match {
    Literal factor;
    RefOrLiteral row;
    ClauseRef ref;
  };

  void grow() {
    marks_.grow(database_.variables.size());
    tallies_.resize(2 * database_.variables.size());
  }

  void schedule(Literal literal) {
    if (database_.is_free(literal.variable()) && occurrences_.count(literal) > 2) {
      candidates_.emplace(occurrences_.count(literal), literal);
    }
  }

  static std::int64_t saving(std::size_t factors, std::size_t rows) {
    return static_cast<std::int64_t>(factors * rows) - static_cast<std::int64_t>(factors + rows);
  }

  void try_literal(Literal first) {
    matches_.clear();
    for (const Literal row : occurrences_.partners(first)) {
      if (budget_.is_spent()) return;
      collect_matches(first, row);
    }
    for (const ClauseRef row : occurrences_.longer(first)) {
      if (budget_.is_spent()) return;
      if (arena_[row].size() <= longest) collect_matches(first, row);
    }
    factors_ = {first};
    paths_.start_from(first.variable());
    std::size_t row_count = 0;
    while (!matches_.empty()) {
      const std::size_t rows = find_commonest_factors();
      if (rows < 2 || saving(factors_.size() + 1, rows) <= saving(factors_.size(), row_count))
        break;
      const Literal next = closest_factor(rows);
      factors_.push_back(next);
      row_count = rows;
      keep_rows_with(next);
    }
    if (saving(factors_.size(), row_count) > least_saving_) replace_product();
  }

  void collect_matches(Literal first, Literal row) {
    const std::span<const Literal> factors = occurrences_.partners(row);
    for (const Literal factor : factors) {
      if (factor.variable() == first.variable() || marks_[factor]) continue;
      marks_.mark(factor);
      matches_.push_back({factor, RefOrLiteral(row), ClauseRef::none});
    }
    marks_.unmark(factors);
    database_.statistics.ticks += 1 + factors.size() / 4;
  }

  void collect_matches(Literal first, ClauseRef row) {
    const StoredClause& clause = arena_[row];
    const Literal rarest = std::ranges::min(clause, {}, [&](Literal literal) {
      return literal == first ? UINT32_MAX : occurrences_.count(literal);
    });
    marks_.mark(clause);
    const std::size_t start = matches_.size();
    for (const ClauseRef ref : occurrences_.longer(rarest)) {
      const StoredClause& other = arena_[ref];
      if (other.size() != clause.size()) continue;
      Literal factor;
      std::uint32_t differences = 0;
      for (const Literal literal : other) {
        if (marks_[literal] && literal != first) continue;
        factor = literal;
        ++differences;
      }
      if (differences != 1 || factor.variable() == first.variable()) continue;
      if (std::exchange(tallies_[factor], 1) == 0)
        matches_.push_back({factor, RefOrLiteral(row), ref});
    }
    for (const Match& match : std::span(matches_).subspan(start)) tallies_[match.factor] = 0;
    marks_.unmark(clause);
    database_.statistics.ticks += 1 + occurrences_.longer(rarest).size();
  }

  // Returns the number of rows that each of them has.
  std::size_t find_commonest_factors() {
    for (const Match& match : matches_) ++tallies_[match.factor];
    for (const Literal factor : factors_) tallies_[factor] = 0;
    std::uint32_t most_rows = 1;
    commonest_.clear();
    for (const Match& match : matches_) {
      const std::uint32_t rows = std::exchange(tallies_[match.factor], 0);
      if (rows > most_rows) commonest_.clear();
      most_rows = std::max(most_rows, rows);
      if (rows == most_rows) commonest_.push_back(match.factor);
    }
    database_.statistics.ticks += 1 + matches_.size() / 4;
    return most_rows;
  }

  // Like constraints should be cut up alike, whatever the order of their variables.
  Literal closest_factor(std::size_t rows) {
    const bool is_worth_looking = rows > 2 && commonest_.size() > 1;
    return std::ranges::max(commonest_, {}, [&](Literal factor) {
      return std::pair(is_worth_looking ? paths_.to(factor.variable()) : 0, factor);
    });
  }

  void keep_rows_with(Literal factor) {
    auto kept = matches_.begin();
    for (auto start = matches_.begin(); start != matches_.end();) {
      const auto end = std::find_if(start, matches_.end(),
                                    [&](const Match& match) { return match.row != start->row; });
      if (std::ranges::find(start, end, factor, &Match::factor) != end) {
        kept = kept == start ? end : std::copy(start, end, kept);
      }
      start = end;
    }
    matches_.erase(kept, matches_.end());
  }

  void erase_partners(ClauseView owners, ClauseView partners) {
    marks_.mark(partners);
    for (const Literal owner : owners) {
      database_.statistics.ticks += 1 + database_.binaries[owner].size() / 8;
      database_.binaries[owner].erase_if([&](Literal partner) { return marks_[partner]; });
    }
    marks_.unmark(partners);
  }

  // Each new clause is a RAT on its first literal.
  void replace_product() {
    const Literal fresh(occurrences_.add_variable());
    grow();
    marks_.mark(factors_);
    std::erase_if(matches_, [&](const Match& match) { return !marks_[match.factor]; });
    marks_.unmark(factors_);
    std::vector<Literal> binary_rows;
    std::vector<ClauseRef> longer_rows;
    for (const auto& [factor, row, ref] : matches_) {
      if (factor != factors_.back()) continue;
      if (row.is_literal()) binary_rows.push_back(row.literal());
      if (!row.is_literal()) longer_rows.push_back(row.ref());
    }
    std::ranges::sort(binary_rows);
    binary_rows.erase(std::unique(binary_rows.begin(), binary_rows.end()), binary_rows.end());
    // First, so that the lists have room for the new clauses.
    erase_partners(factors_, binary_rows);
    erase_partners(binary_rows, factors_);

    for (const Literal factor : factors_) occurrences_.add(std::array{fresh, factor});
    for (const Literal row : binary_rows) occurrences_.add(std::array{~fresh, row});
    std::vector<Literal> rest;
    for (const ClauseRef row : longer_rows) {
      rest.assign(arena_[row].begin(), arena_[row].end());
      std::erase(rest, factors_.front());
      rest.insert(rest.begin(), ~fresh);
      occurrences_.add(rest);
    }

    for (const Literal row : binary_rows) {
      for (const Literal factor : factors_) database_.note_removed(std::array{factor, row});
    }
    for (const Match& match : matches_) {
      if (match.row.is_literal()) continue;
      for (const ClauseRef ref : {match.row.ref(), match.ref}) {
        if (!arena_[ref].garbage) occurrences_.remove(ref);
      }
    }
    ++database_.statistics.factored;
    for (const Literal literal : {factors_.front(), fresh, ~fresh}) schedule(literal);
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  const Arena& arena_;
  std::int64_t least_saving_;
  const Budget& budget_;
  PathCounts paths_;
  Marks marks_;
  PerLiteral<std::uint32_t> tallies_;
  std::priority_queue<std::pair<std::uint32_t, Literal>> candidates_;
  std::vector<Literal> factors_;
  std::vector<Literal> commonest_;
  std::vector<Match> matches_;  // Those of one row lie side by side.
};

}  // namespace

void factor(OccurrenceLists& occurrences, std::uint32_t least_saving, const Budget& budget) {
  Factorer(occurrences, least_saving, budget).run();
}

}  // namespace satkit::cdcl
