#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "engines/cdcl/simplify/neighbourhood.hpp"
#include "engines/cdcl/simplify/techniques.hpp"

namespace satkit::cdcl {

namespace {

class Sweeper {
 public:
  Sweeper(OccurrenceLists& occurrences, std::uint32_t passes, Random& random)
      : occurrences_(occurrences),
        database_(occurrences.database()),
        arena_(database_.arena),
        random_(random),
        // Neighbourhoods double with each pass, from 256 variables to 8,192.
        depth_(passes == 0 ? 2 : 3),
        most_variables_(256U << std::min(passes, 5U)),
        most_clauses_(4 * most_variables_),
        notes_(database_.variables.size()) {}

  // Returns whether every variable has had its turn.
  bool run(const Budget& budget) {
    for (const Variable variable : database_.variables.all()) {
      if (!database_.variables[variable].swept && is_candidate(variable))
        pending_.push_back(variable);
    }
    std::ranges::stable_sort(pending_, std::greater(),
                             [&](Variable variable) { return occurrences_.count(variable); });
    while (!pending_.empty() && !budget.is_spent() && occurrences_.propagate()) {
      const Variable centre = pending_.back();
      pending_.pop_back();
      if (database_.variables[centre].swept || !is_candidate(centre)) continue;
      database_.variables[centre].swept = true;
      const Budget share = budget.at_most(most_ticks_each);
      apply(examine_neighbourhood(gather(centre), database_.proof.is_on(), random_, share));
    }
    occurrences_.propagate();
    return pending_.empty();
  }

 private:
  static constexpr std::uint32_t outside = UINT32_MAX;
  static constexpr std::uint64_t most_ticks_each = 1'000'000;

  struct Note {
    std::uint32_t place = outside;  // Among the members.
    bool is_merged = false;         // It remains only in the two clauses of its equivalence.
  };

  bool is_candidate(Variable variable) const {
    return database_.is_free(variable) && !notes_[variable].is_merged &&
           occurrences_.count(Literal(variable)) > 0 &&
           occurrences_.count(~Literal(variable)) > 0 &&
           occurrences_.count(variable) <= most_clauses_;
  }

  // Not an `InnerNumbering`, which cannot be emptied for each neighbourhood at the cost of its
  // size.
  Literal local(Literal literal) {
    std::uint32_t& place = notes_[literal.variable()].place;
    if (place == outside) {
      place = static_cast<std::uint32_t>(members_.size());
      members_.push_back(literal.variable());
    }
    return Literal(Variable(place), literal.is_positive());
  }

  Literal global(Literal literal) const {
    return Literal(members_[literal.variable().index()], literal.is_positive());
  }

  // The clauses around the centre, breadth first, with their variables numbered from 0.
  ClauseSet gather(Variable centre) {
    for (const Variable member : members_) notes_[member].place = outside;
    members_.clear();
    gathered_.clear();
    local(Literal(centre));
    std::uint32_t next = 0;
    for (std::uint32_t depth = 0; depth < depth_; ++depth) {
      for (const std::size_t end = members_.size(); next < end && !is_full(); ++next) {
        gather_clauses_of(Literal(members_[next]));
        gather_clauses_of(~Literal(members_[next]));
      }
    }
    ClauseSet clauses(members_.size());
    for (const ClauseRef ref : gathered_) {
      buffer_.clear();
      for (const Literal literal : arena_[ref]) buffer_.push_back(local(literal));
      clauses.add(buffer_);
    }
    return clauses;
  }

  bool is_full() const {
    return members_.size() >= most_variables_ || gathered_.size() >= most_clauses_;
  }

  void gather_clauses_of(Literal pivot) {
    // A clause with an earlier member was met there.
    const auto is_barred = [&](Literal literal) {
      const Note note = notes_[literal.variable()];
      return note.is_merged || note.place < notes_[pivot.variable()].place;
    };
    for (const ClauseRef ref : occurrences_.of(pivot)) {
      if (is_full()) return;
      ++database_.statistics.ticks;
      const StoredClause& clause = arena_[ref];
      if (clause.size() > OccurrenceLists::longest_clause) continue;
      if (std::ranges::any_of(clause, is_barred)) continue;
      for (const Literal literal : clause) local(literal);
      gathered_.push_back(ref);
    }
  }

  ClauseView global(ClauseView clause) {
    buffer_.clear();
    for (const Literal literal : clause) buffer_.push_back(global(literal));
    return buffer_;
  }

  void apply(const SweepFindings& findings) {
    database_.statistics.ticks += findings.ticks;
    if (findings.empty()) return;
    const ClauseSet& lemmas = findings.lemmas;
    for (std::size_t index = 0; index < lemmas.size(); ++index) {
      if (!lemmas[index].empty()) database_.proof.add(global(lemmas[index]));
    }
    if (findings.is_refuted) {
      database_.refute();
      return;
    }
    for (const Literal unit : findings.units) database_.fix(global(unit));
    for (const auto& [from, into] : findings.equivalences) {
      occurrences_.add(std::array{global(from), ~global(into)});
      occurrences_.add(std::array{~global(from), global(into)});
    }
    for (std::size_t index = 0; index < lemmas.size(); ++index) {
      if (lemmas[index].size() > 1) database_.proof.remove(global(lemmas[index]));
    }
    for (const auto& [from, into] : findings.equivalences) merge(global(from), global(into));
    database_.statistics.swept += findings.units.size() + findings.equivalences.size();
  }

  // Rewriting at once brings the readers of both together, where the next equivalence will lie.
  void merge(Literal from, Literal into) {
    if (!occurrences_.propagate()) return;
    if (!database_.is_free(from.variable()) || !database_.is_free(into.variable())) return;
    rewrite(from, into);
    rewrite(~from, ~into);
    notes_[from.variable()].is_merged = true;
    database_.variables[into.variable()].swept = false;
    pending_.push_back(into.variable());
  }

  void rewrite(Literal from, Literal into) {
    for (const ClauseRef ref : occurrences_.of(from)) {
      const StoredClause& clause = arena_[ref];
      if (clause.contains(~into) || clause.size() > OccurrenceLists::longest_clause) continue;
      buffer_.assign(clause.begin(), clause.end());
      std::erase(buffer_, from);
      if (!clause.contains(into)) buffer_.push_back(into);
      occurrences_.add(buffer_);
      occurrences_.remove(ref);
    }
  }

  OccurrenceLists& occurrences_;
  Database& database_;
  const Arena& arena_;
  Random& random_;
  std::uint32_t depth_;
  std::uint32_t most_variables_;
  std::uint32_t most_clauses_;
  PerVariable<Note> notes_;
  std::vector<Variable> pending_;
  std::vector<Variable> members_;
  std::vector<ClauseRef> gathered_;
  std::vector<Literal> buffer_;
};

}  // namespace

void sweep(OccurrenceLists& occurrences, std::uint32_t& passes, Random& random,
           const Budget& budget) {
  if (!Sweeper(occurrences, passes, random).run(budget)) return;
  ++passes;
  Variables& variables = occurrences.database().variables;
  for (const Variable variable : variables.all()) variables[variable].swept = false;
}

}  // namespace satkit::cdcl
