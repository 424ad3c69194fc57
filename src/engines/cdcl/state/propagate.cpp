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
      const Literal falsified = ~trail_.next_pending();
      const Level level = trail_.level(falsified);
      if (visit_binaries(falsified, level)) visit_watches(falsified, level);
    }
    database_.statistics.propagations += propagations;
    database_.statistics.ticks += ticks_;
    return conflict_;
  }

 private:
  static constexpr std::ptrdiff_t batch_size = 32;

  Truth value(Literal literal) const { return values_[literal.code()]; }
  // Below zero if neither is true and one is false.
  int sum_of(Literal first, Literal second) const {
    return static_cast<int>(value(first)) + static_cast<int>(value(second));
  }

  // These return false at a conflict.
  bool visit_binaries(Literal falsified, Level level) {
    const auto& partners = database_.binaries[falsified];
    ticks_ += partners.size() / 16;
    for (const Literal partner : partners) {
      const Truth partner_value = value(partner);
      if (partner_value == Truth::is_true) continue;
      if (partner_value == Truth::is_false) return fail({partner, Antecedent(falsified)});
      force(partner, level, Antecedent(falsified));
    }
    return true;
  }

  // Most watches need no visit, but no processor can guess which. So a first pass without branches
  // sets the others aside, and has their clauses fetched while it goes on.
  void visit_watches(Literal falsified, Level level) {
    auto& list = database_.watches[falsified];
    Arena& arena = database_.arena;
    ticks_ += 1 + list.size() / 16;

    Watch* kept = list.begin();
    const Watch* next = list.begin();
    for (const Watch* const end = list.end(); next != end;) {
      Watch* last = unblocked_.data();
      for (const Watch* const stop = next + std::min(end - next, batch_size); next != stop;
           ++next) {
        const Watch watch = *next;
        const bool is_blocked = sum_of(watch.blocker, watch.rest.literal_or(falsified)) >= 0;
        *kept = *last = watch;
        kept += static_cast<int>(is_blocked | watch.is_ternary());
        last += static_cast<int>(!is_blocked);
        const std::uint32_t unless_blocked = static_cast<std::uint32_t>(is_blocked) - 1;
        arena.prefetch(
            ClauseRef{static_cast<std::uint32_t>(watch.rest.ref_or_first()) & unless_blocked});
      }
      for (const Watch* watch = unblocked_.data(); watch != last; ++watch) {
        if (watch->is_ternary() ? visit_ternary(*watch, falsified, level)
                                : visit_stored(watch->rest.ref(), falsified, level, kept)) {
          continue;
        }
        kept = std::remove_copy_if(watch + 1, static_cast<const Watch*>(last), kept,
                                   [](Watch rest) { return rest.is_ternary(); });
        while (next != end) *kept++ = *next++;
        break;
      }
    }
    list.truncate(kept);
  }

  bool visit_ternary(Watch watch, Literal falsified, Level level) {
    const Literal third = watch.rest.literal();
    const int sum = sum_of(watch.blocker, third);
    if (sum >= 0) return true;
    if (sum == -2) return fail({third, Antecedent(falsified, watch.blocker)});
    const Literal forced = value(third) == Truth::unassigned ? third : watch.blocker;
    const Literal cause = Literal::from_code(watch.blocker.code() ^ third.code() ^ forced.code());
    force(forced, level == current_level_ ? level : std::max(level, trail_.level(cause)),
          Antecedent(falsified, cause));
    return true;
  }

  bool visit_stored(ClauseRef ref, Literal falsified, Level level, Watch*& kept) {
    ++ticks_;
    StoredClause& clause = database_.arena[ref];
    const Literal other =
        Literal::from_code(clause[0].code() ^ clause[1].code() ^ falsified.code());
    const Truth other_value = value(other);
    if (clause.garbage) [[unlikely]]
      return true;
    if (other_value == Truth::is_true || clause.ignored) {
      *kept++ = {other, RefOrLiteral(ref)};
      return true;
    }
    if (Literal* const replacement = find_replacement(clause)) {
      const Literal literal = *replacement;
      clause[0] = other;
      clause[1] = literal;
      *replacement = falsified;
      database_.watches.push(literal, {other, RefOrLiteral(ref)});
      ++ticks_;
      return true;
    }
    *kept++ = {other, RefOrLiteral(ref)};
    if (other_value == Truth::is_false) return fail(Conflict(ref));
    force(other, level == current_level_ ? level : highest_level(clause, level), Antecedent(ref));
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

  bool fail(const Conflict& conflict) {
    conflict_ = conflict;
    return false;
  }

  void force(Literal literal, Level level, Antecedent antecedent) {
    ++ticks_;
    if (level == 0 && !database_.is_traced) [[unlikely]] {
      database_.fix(literal);
      return;
    }
    __builtin_prefetch(database_.binaries[~literal].begin());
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
