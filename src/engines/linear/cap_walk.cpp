#include "engines/linear/cap_walk.hpp"

#include <algorithm>
#include <numeric>

#include "core/work/pacer.hpp"

namespace satkit::linear {
namespace {

// To break a cap at all costs as much as an excess of this many of its mean weights.
constexpr double breach_cost = 0.5;
// Where no flip does any good: how often the best is made anyway, and else how the price rises.
constexpr double chance_of_worse_flip = 0.6;
constexpr double price_rise = 0.5;
constexpr std::uint64_t raises_per_row_until_eased = 100;
constexpr std::size_t sample_size = 32;

}  // namespace

CapWalk::CapWalk(const Rows& rows, std::uint64_t seed)
    : rows_(rows),
      random_(seed),
      states_(rows.size()),
      uses_(rows.term_count()),
      starts_(rows.variables().size() + 1),
      is_true_(2 * rows.variables().size()),
      flipped_at_(rows.variables().size()) {
  for (std::uint32_t index = 0; index < rows.variables().size(); ++index) {
    is_true_[~Literal(Variable(index))] = 1;
  }
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const LinearTerm term : rows.terms(row)) ++starts_[term.literal.variable().index()];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    Row& state = states_[row];
    state.slack = static_cast<std::int64_t>(rows.most(row));
    state.unit = rows.mean_weight(row);
    state.price = 1 / state.unit;
    for (const auto [literal, weight] : rows.terms(row)) {
      const auto amount = static_cast<std::int64_t>(weight);
      uses_[--starts_[literal.variable().index()]] = {row,
                                                      literal.is_positive() ? -amount : amount};
      if (literal.is_negative()) state.slack -= amount;
    }
    state.place = static_cast<std::uint32_t>(broken_.size());
    if (state.slack < 0) broken_.push_back(row);
  }
}

bool CapWalk::run(std::uint64_t steps, const Limits& limits) {
  Pacer pacer(limits);
  for (const std::uint64_t end = steps_ + steps; !broken_.empty() && steps_ < end;) {
    const std::uint64_t before = steps_;
    step();
    if (pacer.should_stop(steps_ - before)) break;
  }
  return broken_.empty();
}

inline double CapWalk::penalty(const Row& row, std::int64_t slack) {
  return slack < 0 ? breach_cost * row.unit - static_cast<double>(slack) : 0;
}

double CapWalk::gain_of(Literal literal) {
  double gain = 0;
  const std::int64_t sign = literal.is_positive() ? 1 : -1;
  for (const Use use : uses(literal.variable())) {
    const Row& row = states_[use.row];
    gain += row.price * (penalty(row, row.slack) - penalty(row, row.slack + sign * use.change));
  }
  steps_ += 2 * uses(literal.variable()).size();
  return gain;
}

// It undoes none of the last few flips, and of equally good variables takes the one that has rested
// longest. In a long cap it is the best of a sample.
std::optional<CapWalk::Move> CapWalk::best_repair(std::uint32_t row) {
  const std::span<const LinearTerm> terms = rows_.terms(row);
  const bool is_sampled = terms.size() > 4 * sample_size;
  const std::uint64_t tenure = 2 + random_.below(4);
  std::optional<Move> best;
  std::size_t tries = 0;
  for (std::size_t seen = 0; tries < terms.size() && (!is_sampled || seen < sample_size); ++tries) {
    const Literal literal = ~terms[is_sampled ? random_.below(terms.size()) : tries].literal;
    const std::uint64_t flipped_at = flipped_at_[literal.variable()];
    if (is_true_[literal] != 0 || (flipped_at != 0 && flipped_at + tenure > clock_)) continue;
    ++seen;
    const double gain = gain_of(literal);
    if (!best || gain > best->gain ||
        (gain == best->gain && flipped_at < flipped_at_[best->literal.variable()])) {
      best = {literal, gain};
    }
  }
  steps_ += 10 + tries;
  return best;
}

void CapWalk::make_true(Literal literal) {
  is_true_[literal] = 1;
  is_true_[~literal] = 0;
  flipped_at_[literal.variable()] = ++clock_;
  ++flips_;
  for (const Use use : uses(literal.variable())) {
    Row& row = states_[use.row];
    const bool was_broken = row.slack < 0;
    row.slack += literal.is_positive() ? use.change : -use.change;
    if (was_broken == (row.slack < 0)) continue;
    if (was_broken) {
      states_[broken_.back()].place = row.place;
      broken_[row.place] = broken_.back();
      broken_.pop_back();
    } else {
      row.place = static_cast<std::uint32_t>(broken_.size());
      broken_.push_back(use.row);
    }
  }
  steps_ += 3 * uses(literal.variable()).size();
}

void CapWalk::step() {
  const std::uint32_t row = broken_[random_.below(broken_.size())];
  const std::optional<Move> move = best_repair(row);
  if (move && (move->gain > 0 || random_.chance(chance_of_worse_flip)))
    return make_true(move->literal);
  if (!move) ++clock_;
  states_[row].price += price_rise / states_[row].unit;
  if (++raises_ >= raises_per_row_until_eased * states_.size()) ease_prices();
}

// Or old prices would hem the search in.
void CapWalk::ease_prices() {
  raises_ = 0;
  for (Row& row : states_) row.price = 0.7 * row.price + 0.3 / row.unit;
  steps_ += states_.size();
}

}  // namespace satkit::linear
