#include "engines/cdcl/state/propagate.hpp"

#include <algorithm>

namespace satkit::cdcl {

namespace {

class Propagator {
 public:
  explicit Propagator(Database& database)
      : database_(database),
        trail_(database.trail),
        values_(database.trail.values().data()),
        current_level_(database.trail.level()) {}

  std::optional<Conflict> run() {
    std::uint64_t propagations = 0;
    for (; !conflict_ && trail_.has_pending(); ++propagations) {
      visit_watches(~trail_.next_pending());
    }
    database_.statistics.propagations += propagations;
    database_.statistics.ticks += ticks_;
    return conflict_;
  }

 private:
  static constexpr std::ptrdiff_t batch_size = 32;

  Truth value(Literal literal) const { return values_[literal.code()]; }

  // Most blockers are true, but no processor can guess which. So a first pass without branches sets
  // the other watches aside, and has their clauses fetched while it goes on.
  void visit_watches(Literal falsified) {
    auto& list = database_.watches[falsified];
    const Level level = trail_.level(falsified);
    Arena& arena = database_.arena;
    ticks_ += 1 + list.size() / 16;

    Watch* kept = list.begin();
    const Watch* next = list.begin();
    for (const Watch* const end = list.end(); next != end;) {
      Watch* last = unblocked_.data();
      for (const Watch* const stop = next + std::min(end - next, batch_size); next != stop;
           ++next) {
        const Watch watch = *next;
        const bool is_blocked = value(watch.blocker) == Truth::is_true;
        const bool stays = is_blocked | watch.is_binary();
        *kept = *last = watch;
        kept += static_cast<int>(stays);
        last += static_cast<int>(!is_blocked);
        const std::uint32_t unless_staying = static_cast<std::uint32_t>(stays) - 1;
        arena.prefetch(ClauseRef{static_cast<std::uint32_t>(watch.ref) & unless_staying});
      }
      for (const Watch* watch = unblocked_.data(); watch != last; ++watch) {
        if (visit(*watch, falsified, level, kept)) continue;
        kept = std::remove_copy_if(watch + 1, static_cast<const Watch*>(last), kept,
                                   [](Watch rest) { return rest.is_binary(); });
        while (next != end) *kept++ = *next++;
        break;
      }
    }
    list.truncate(kept);
  }

  // Returns false at a conflict.
  bool visit(Watch watch, Literal falsified, Level level, Watch*& kept) {
    if (watch.is_binary()) {
      const Truth blocker_value = value(watch.blocker);
      if (blocker_value == Truth::is_false) {
        conflict_ = Conflict{.binary = {falsified, watch.blocker}};
        return false;
      }
      if (blocker_value == Truth::unassigned) force(watch.blocker, level, Antecedent(falsified));
      return true;
    }

    ++ticks_;
    StoredClause& clause = database_.arena[watch.ref];
    const Literal other =
        Literal::from_code(clause[0].code() ^ clause[1].code() ^ falsified.code());
    const Truth other_value = value(other);
    if (clause.garbage) [[unlikely]]
      return true;
    if (other_value == Truth::is_true || clause.ignored) {
      *kept++ = {other, watch.ref};
      return true;
    }
    if (Literal* const replacement = find_replacement(clause)) {
      const Literal literal = *replacement;
      clause[0] = other;
      clause[1] = literal;
      *replacement = falsified;
      database_.watches.push(literal, {other, watch.ref});
      ++ticks_;
      return true;
    }
    *kept++ = {other, watch.ref};
    if (other_value == Truth::is_false) {
      conflict_ = Conflict{.ref = watch.ref};
      return false;
    }
    force(other, level == current_level_ ? level : highest_level(clause, level),
          Antecedent(watch.ref));
    return true;
  }

  // An unwatched literal that is not false, or null.
  Literal* find_replacement(StoredClause& clause) const {
    Literal* const middle = clause.begin() + clause.resume;
    const auto found = [&](Literal* literal) {
      clause.resume = static_cast<std::uint32_t>(literal - clause.begin());
      return literal;
    };
    for (Literal* literal = middle; literal != clause.end(); ++literal) {
      if (value(*literal) != Truth::is_false) return found(literal);
    }
    for (Literal* literal = clause.begin() + 2; literal != middle; ++literal) {
      if (value(*literal) != Truth::is_false) return found(literal);
    }
    return nullptr;
  }

  Level highest_level(ClauseView clause, Level of_watch) const {
    Level highest = of_watch;
    for (const Literal literal : clause.subspan(2)) {
      highest = std::max(highest, trail_.level(literal));
    }
    return highest;
  }

  void force(Literal literal, Level level, Antecedent antecedent) {
    ++ticks_;
    if (level == 0 && !database_.is_traced) [[unlikely]] {
      database_.fix(literal);
      return;
    }
    __builtin_prefetch(database_.watches[~literal].begin());
    trail_.assign(literal, level, antecedent);
  }

  Database& database_;
  Trail& trail_;
  const Truth* const values_;
  const Level current_level_;
  std::uint64_t ticks_ = 0;
  std::optional<Conflict> conflict_;
  std::array<Watch, batch_size> unblocked_;
};

}  // namespace

std::optional<Conflict> propagate(Database& database) { return Propagator(database).run(); }

bool propagate_fixed(Database& database) {
  if (!database.is_refuted() && propagate(database)) database.refute();
  return !database.is_refuted();
}

}  // namespace satkit::cdcl
