#include "engines/cdcl/search/minimize.hpp"

#include <algorithm>

namespace satkit::cdcl {

void Minimizer::shorten(std::vector<Literal>& clause) {
  notes_.resize(database_.variables.size());
  if (levels_.size() <= trail_.level()) levels_.resize(trail_.level() + 1);
  take_in(std::span(clause).subspan(1));
  clause.resize(1);

  for (std::span<const Literal> rest = sorted_; !rest.empty();) {
    const std::span<const Literal> block = rest.first(levels_[trail_.level(rest[0])].count);
    rest = rest.subspan(block.size());
    if (block.size() == 1) {
      clause.push_back(block[0]);
    } else if (const std::optional<Literal> block_uip = shrink_block(block)) {
      clause.push_back(*block_uip);
    } else {
      minimize_block(block, clause);
    }
  }
  std::reverse(clause.begin() + 1, clause.end());

  for (const Literal literal : clause) levels_[trail_.level(literal)] = {};
  for (const Variable variable : marked_) notes_[variable].mark = Mark::none;
  marked_.clear();
}

void Minimizer::take_in(std::span<const Literal> literals) {
  for (const Literal literal : literals) {
    LevelNote& level = levels_[trail_.level(literal)];
    ++level.count;
    level.first_position = std::min(level.first_position, trail_.position(literal));
    set_mark(literal, Mark::implied);
    sort_.add(trail_.level(literal), literal.code());
  }
  sorted_.clear();
  sort_.drain([&](std::uint32_t code) { sorted_.push_back(Literal::from_code(code)); });
}

void Minimizer::set_mark(Literal literal, Mark mark) {
  notes_[literal.variable()].mark = mark;
  marked_.push_back(literal.variable());
}

void Minimizer::minimize_block(std::span<const Literal> block, std::vector<Literal>& clause) {
  const std::uint32_t first_position = levels_[trail_.level(block[0])].first_position;
  for (const Literal literal : block) {
    if (minimizes_ && trail_.position(literal) != first_position &&
        causes_are_implied(literal, 0)) {
      ++database_.statistics.minimized;
    } else {
      clause.push_back(literal);
    }
  }
}

// Whether the literal is false wherever the whole clause is.
inline bool Minimizer::is_implied(Literal literal, int depth) {
  constexpr int deepest = 200;
  if (const Mark mark = notes_[literal.variable()].mark; mark != Mark::none) {
    return mark == Mark::implied;
  }
  const Level level = trail_.level(literal);
  if (level == 0) return true;
  // An implied literal has a cause on its own level, so it comes after one of the clause.
  if (trail_.position(literal) <= levels_[level].first_position || depth > deepest) return false;
  const bool result = causes_are_implied(literal, depth + 1);
  set_mark(literal, result ? Mark::implied : Mark::needed);
  return result;
}

bool Minimizer::causes_are_implied(Literal literal, int depth) {
  const Antecedent antecedent = trail_.antecedent(literal);
  if (antecedent.is_short()) {
    return is_implied(antecedent.others()[0], depth) && is_implied(antecedent.others()[1], depth);
  }
  if (!antecedent.exists()) return false;
  ++database_.statistics.ticks;
  for (const Literal cause : database_.arena[antecedent.ref()]) {
    if (cause != ~literal && !is_implied(cause, depth)) return false;
  }
  return true;
}

void Minimizer::open(Literal literal) {
  Note& note = notes_[literal.variable()];
  if (note.is_open) return;
  note.is_open = true;
  opened_.push_back(literal);
}

std::optional<Literal> Minimizer::shrink_block(std::span<const Literal> block) {
  if (!shrinks_) return std::nullopt;
  std::uint32_t last_position = 0;
  for (const Literal literal : block) {
    open(literal);
    last_position = std::max(last_position, trail_.position(literal));
  }
  const Level level = trail_.level(block[0]);
  const std::optional<Literal> block_uip = find_block_uip(level, last_position);
  for (const Literal literal : opened_) {
    notes_[literal.variable()].is_open = false;
    if (block_uip) set_mark(literal, Mark::implied);
  }
  opened_.clear();
  if (block_uip) {
    levels_[level].first_position = trail_.position(*block_uip);
    database_.statistics.shrunk += block.size() - 1;
  }
  return block_uip;
}

// Resolves the open literals, the latest first, until one is left. Gives up at a cause on a lower
// level that the clause does not imply.
std::optional<Literal> Minimizer::find_block_uip(Level level, std::uint32_t last_position) {
  const auto admit = [&](Literal cause) {
    if (trail_.level(cause) != level) return is_implied(cause, 0);
    open(cause);
    return true;
  };
  std::size_t resolved = 0;
  for (std::uint32_t position = last_position;; --position) {
    const Literal literal = trail_[position];
    if (!notes_[literal.variable()].is_open) continue;
    if (++resolved == opened_.size()) return ~literal;
    const Antecedent antecedent = trail_.antecedent(literal);
    if (antecedent.is_short()) {
      if (!std::ranges::all_of(antecedent.others(), admit)) return std::nullopt;
      continue;
    }
    ++database_.statistics.ticks;
    for (const Literal cause : database_.arena[antecedent.ref()]) {
      if (cause != literal && !admit(cause)) return std::nullopt;
    }
  }
}

}  // namespace satkit::cdcl
