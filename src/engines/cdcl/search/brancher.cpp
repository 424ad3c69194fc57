#include "engines/cdcl/search/brancher.hpp"

#include <vector>

namespace satkit::cdcl {

void Brancher::grow() {
  known_count_ = database_.variables.size();
  queue_.grow(known_count_);
  scores_.grow(known_count_);
  phases_.grow(known_count_);
}

void Brancher::admit_new_variables() {
  const std::uint32_t first = known_count_;
  if (first == database_.variables.size()) return;
  grow();
  for (std::uint32_t index = first; index < known_count_; ++index) {
    scores_.set_score(Variable(index), 1 - 1.0 / (index + 1));
    admit(Variable(index));
  }
}

void Brancher::admit(Variable variable) {
  queue_.push_front(variable);
  if (mode_ == Mode::stable) scores_.push(variable);
}

void Brancher::set_mode(Mode mode) {
  mode_ = mode;
  refresh();
}

void Brancher::refresh() {
  std::vector<Variable> order;
  for (std::uint32_t index = known_count_; index < database_.variables.size(); ++index) {
    order.emplace_back(index);
  }
  grow();
  for (const Variable variable : queue_.order()) order.push_back(variable);
  std::erase_if(order, [&](Variable variable) { return !database_.is_free(variable); });
  queue_.set_order(order);
  if (mode_ == Mode::stable) scores_.assign(order);
}

void Brancher::shuffle(Random& random) {
  std::vector<Variable> order = queue_.order();
  random.shuffle(order);
  queue_.set_order(order);
  for (const Variable variable : order) {
    scores_.set_score(variable, 1 - 1.0 / queue_.stamp(variable));
  }
  refresh();
}

Variable Brancher::best_variable() {
  if (mode_ == Mode::focused) return queue_.first_unassigned(database_.trail);
  return scores_.best_unassigned(database_.trail);
}

Literal Brancher::choose() {
  const Variable variable = best_variable();
  if (const Truth pinned = phases_.pinned(variable); pinned != Truth::unassigned) {
    return Literal(variable, pinned == Truth::is_true);
  }
  const bool aims = mode_ == Mode::stable && uses_target_;
  return Literal(variable, aims ? phases_.target(variable) : phases_.saved(variable));
}

double Brancher::priority(Variable variable) const {
  return mode_ == Mode::focused ? queue_.stamp(variable) : scores_.score(variable);
}

Level Brancher::reusable_level(Level lowest) {
  const Trail& trail = database_.trail;
  const double next = priority(best_variable());
  Level level = lowest;
  while (level < trail.level() && priority(trail.decision(level + 1).variable()) > next) ++level;
  return level;
}

void Brancher::bump(std::span<const Literal> literals) {
  if (mode_ == Mode::focused) {
    queue_.bump(literals);
    return;
  }
  constexpr double decay = 0.95;
  constexpr double largest_increment = 1e150;
  for (const Literal literal : literals) {
    scores_.set_score(literal.variable(), scores_.score(literal.variable()) + increment_);
  }
  increment_ /= decay;
  if (increment_ > largest_increment) {
    scores_.scale_scores(1 / increment_);
    increment_ = 1;
  }
}

void Brancher::backtrack(Level level) {
  if (mode_ == Mode::focused) {
    database_.trail.backtrack(level, [&](Literal literal) {
      phases_.save(literal);
      queue_.note_unassigned(literal.variable());
    });
  } else {
    database_.trail.backtrack(level, [&](Literal literal) {
      phases_.save(literal);
      scores_.push(literal.variable());
    });
  }
}

}  // namespace satkit::cdcl
