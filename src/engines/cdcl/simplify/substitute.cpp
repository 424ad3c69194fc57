#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "engines/cdcl/simplify/techniques.hpp"
#include "engines/cdcl/state/collect.hpp"
#include "engines/cdcl/state/marks.hpp"

namespace satkit::cdcl {

namespace {

// Tarjan's strongly connected components, with a stack of its own.
class CycleFinder {
 public:
  CycleFinder(Database& database, Pacer& pacer)
      : database_(database), pacer_(pacer), low_(2 * database.variables.size(), unvisited) {
    representatives_.reserve(low_.size());
    for (const Literal literal : database.variables.literals()) representatives_.push_back(literal);
  }

  // A literal that is on a cycle with its negation refutes the formula.
  PerLiteral<Literal> find_representatives() && {
    for (const Literal literal : database_.variables.literals()) {
      if (low_[literal] == unvisited && database_.is_free(literal.variable())) explore(literal);
    }
    return std::move(representatives_);
  }

 private:
  static constexpr std::uint32_t unvisited = 0;
  static constexpr std::uint32_t finished = UINT32_MAX;

  struct Visit {
    Literal literal;
    std::uint32_t depth;  // Its place among the open literals, from 1.
    std::uint32_t next_partner = 0;
  };

  void enter(Literal literal) {
    pacer_.throw_if_stopped(1 + database_.binaries[~literal].size());
    open_.push_back(literal);
    low_[literal] = static_cast<std::uint32_t>(open_.size());
    path_.push_back({literal, low_[literal]});
    database_.statistics.ticks += 1 + database_.binaries[~literal].size() / 8;
  }

  void explore(Literal root) {
    enter(root);
    while (!path_.empty()) {
      Visit& visit = path_.back();
      const auto& partners = database_.binaries[~visit.literal];
      if (visit.next_partner == partners.size()) {
        if (low_[visit.literal] == visit.depth) close_component(visit.depth - 1);
        path_.pop_back();
        continue;
      }
      const Literal partner = partners[visit.next_partner];
      if (database_.is_free(partner.variable())) {
        if (low_[partner] == unvisited) {
          enter(partner);
          continue;
        }
        low_[visit.literal] = std::min(low_[visit.literal], low_[partner]);
      }
      ++visit.next_partner;
    }
  }

  void close_component(std::size_t start) {
    const std::span<const Literal> members = std::span(open_).subspan(start);
    const auto is_kept = [&](Literal literal) {
      return database_.variables[literal.variable()].kept;
    };
    const Literal best = std::ranges::min(
        members, {}, [&](Literal literal) { return std::pair(!is_kept(literal), literal); });
    for (const Literal member : members) {
      low_[member] = finished;
      if (!is_kept(member)) representatives_[member] = best;
      if (member == ~best) {
        database_.fix(best);
        database_.refute();
      }
    }
    open_.resize(start);
  }

  Database& database_;
  Pacer& pacer_;
  PerLiteral<std::uint32_t> low_;
  PerLiteral<Literal> representatives_;
  std::vector<Literal> open_;
  std::vector<Visit> path_;
};

void rewrite_clauses(Database& database, const PerLiteral<Literal>& representatives) {
  Marks marks(database.variables.size());
  std::vector<Literal> image;
  // Returns false for a tautology.
  const auto map = [&](ClauseView clause) {
    image.clear();
    bool is_tautology = false;
    for (const Literal literal : clause) {
      const Literal representative = representatives[literal];
      is_tautology |= marks[~representative];
      if (!marks[representative]) image.push_back(representative);
      marks.mark(representative);
    }
    marks.unmark(image);
    return !is_tautology;
  };
  const auto stays = [&](Literal literal) { return representatives[literal] == literal; };
  for (const Literal literal : database.variables.literals()) {
    if (stays(literal)) continue;
    database.retire_binaries(literal, [&](Literal partner) {
      const std::array clause{literal, partner};
      if (map(clause)) database.derive(image);
      database.note_removed(clause);
    });
  }
  for (const ClauseRef ref : database.arena) {
    if (std::ranges::all_of(database.arena[ref], stays)) continue;
    if (map(database.arena[ref])) {
      database.replace(ref, image);
    } else {
      database.remove(ref);
    }
  }
  database.purge_binaries();
}

}  // namespace

void remove_repeated_binaries(Database& database) {
  const auto has_changed = [&](Literal literal) {
    return database.variables[literal.variable()].gained_clause;
  };
  Marks is_partner(database.variables.size());
  for (const Literal literal : database.variables.literals()) {
    if (!has_changed(literal)) continue;
    auto& partners = database.binaries[literal];
    bool is_forced = false;
    Literal* kept = partners.begin();
    for (const Literal partner : partners) {
      if (is_partner[partner] && has_changed(partner) && !database.is_stale(partner)) {
        if (literal < partner) database.note_removed(std::array{literal, partner});
        continue;
      }
      *kept++ = partner;
      is_partner.mark(partner);
      is_forced |= is_partner[~partner] && database.is_free(partner.variable());
    }
    partners.truncate(kept);
    is_partner.unmark(partners);
    if (is_forced) database.fix(literal);
  }
}

bool substitute(Database& database, Reconstruction& reconstruction, bool may_restore,
                Pacer& pacer) {
  const PerLiteral<Literal> representatives = CycleFinder(database, pacer).find_representatives();
  const auto stays = [&](Literal literal) { return representatives[literal] == literal; };
  if (database.is_refuted() || std::ranges::all_of(database.variables.literals(), stays)) {
    return false;
  }

  detach_all(database);
  database.purge_binaries();
  std::vector<std::array<Literal, 2>> equivalences;  // Two clauses for each.
  for (const Literal literal : database.variables.literals()) {
    if (stays(literal)) continue;
    equivalences.push_back({literal, ~representatives[literal]});
    database.proof.add(equivalences.back());
    if (database.on_finding) database.on_finding(equivalences.back(), 1);
    reconstruction.save(literal, equivalences.back());
    if (literal.is_negative()) continue;
    database.variables.eliminate(literal.variable());
    ++database.statistics.substituted;
  }
  rewrite_clauses(database, representatives);
  if (!may_restore) {
    for (const auto& clause : equivalences) database.proof.remove_from_formula(clause);
  }
  return true;
}

}  // namespace satkit::cdcl
